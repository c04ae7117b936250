"""Options that several commands share, and how a result is shown."""

import os
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

import click

from ..formats.files import check_writable, write_atomically
from ..kernel.classes import ANY, DEFINITIONS
from ..kernel.errors import InputError
from .flags import with_flags
from .running import DONE, REFUTED

if TYPE_CHECKING:
    from ..results import Result
    from ..results.estimates import DegreeEstimate

F = TypeVar("F", bound=Callable[..., Any])

STEP_METHODS = ["equiripple", "bernstein", "algorithm1"]

# What people type for a convention that has another name here.
_OTHER_NAMES = {
    "qsvt": "the convention of QSVT is called reflection",
    "pennylane": "PennyLane's conventions are reflection for QSVT, wx for QSP, and gqsp",
    "qualtran": "Qualtran's convention is called gqsp",
    "pyqsp": "pyqsp's conventions are wx, or wx-im for its method sym_qsp",
    "qsppack": "QSPPACK's conventions are wx, or wx-im with targetPre=False",
}


class Name(click.Choice):  # type: ignore[type-arg]
    """A choice in any letter case. Click's own option for that would print P as p in the help."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if str(value).lower() in _OTHER_NAMES and "reflection" in self.choices:
            self.fail(_OTHER_NAMES[str(value).lower()], param, ctx)
        listed = (choice for choice in self.choices if choice.lower() == str(value).lower())
        return super().convert(next(listed, value), param, ctx)


def _together(*decorators: Callable[[F], F]) -> Callable[[F], F]:
    def apply(function: F) -> F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def single(flag: str, metavar: str, help_text: str) -> Callable[[F], F]:
    """An option that other commands let the user repeat. Click would keep the last value, and say nothing."""

    def only(_context: click.Context, _option: click.Parameter, values: tuple[str, ...]) -> str | None:
        if len(values) > 1:
            raise click.UsageError(f"this command takes {flag} only once")
        return values[0] if values else None

    return click.option(flag, metavar=metavar, help=help_text, multiple=True, callback=only)


doubles = click.option("--doubles", is_flag=True, help="Read each number as the nearest double.")
select = single("--select", "NAME", "The array or column to read, if a file has several.")
bound = click.option(
    "--bound", metavar="B", help="Ask for |p| <= B, in the class bounded, qsp or gqsp.  [default: 1]"
)
for_parameter = click.option(
    "--for",
    "for_",
    multiple=True,
    metavar="NAME[=A:B]",
    help="Find all the values of this parameter that give a member.",
)
peak = click.option(
    "--peak",
    metavar="H",
    help="Scale the target so that its largest modulus is H, or up to 1% less. "
    "Errors stay in the units of the target as written.",
)


def polynomial_input(function: F) -> F:
    return _together(click.argument("polynomial", metavar="POLY"), list_options, select)(function)


def list_options(function: F) -> F:
    return _together(
        click.option(
            "--basis",
            type=Name(["monomial", "chebyshev", "circle"]),
            help="Basis of a bare list; circle is powers of z.",
        ),
        click.option(
            "--lowest-power",
            type=int,
            metavar="N",
            help="The power of z at which a list starts.  [default: 0]",
        ),
        click.option("--domain", metavar="A:B", help="Interval of the Chebyshev basis.  [default: -1:1]"),
        click.option("--order", type=Name(["ascending", "descending"]), help="Order of a bare list."),
        click.option("--parity", type=Name(["even", "odd"]), help="The list holds only these terms."),
        doubles,
    )(function)


def class_choice(function: F) -> F:
    classes = Name([name for name in DEFINITIONS if name != ANY.name])
    return _together(
        click.option(
            "--class",
            "class_",
            type=classes,
            help="Use qsp for a QSP or QSVT polynomial; P and Q are probabilities on [0, 1].  "
            "[default: a document's; else P at odd degree, Q at even, gqsp for a polynomial in z]",
        ),
        single("--on", "A:B", "Interval of the class nonnegative; an end may be inf or -inf."),
        bound,
    )(function)


def document_output(function: F) -> F:
    return _together(
        click.option("--json", "as_json", is_flag=True, help="Print the result and its proof as JSON."),
        click.option("-o", "--output", metavar="FILE", help="Save the result and its proof as a document."),
    )(function)


def digits(default: object) -> Callable[[F], F]:
    return click.option("--digits", type=int, metavar="N", help=f"Digits of accuracy.  [default: {default}]")


def given(options: dict[str, Any]) -> dict[str, Any]:
    """The options that the user set; the function's own defaults serve for the rest."""
    return {name: value for name, value in options.items() if value is not None and value != ()}


def check_output(output: str | None, *inputs: object) -> None:
    """Refuse, before the work starts, a file that cannot be written or that is one of the inputs."""
    if output is None:
        return
    check_writable(output)
    files = [source for source in inputs if isinstance(source, str) and os.path.isfile(source)]
    if os.path.isfile(output) and any(os.path.samefile(source, output) for source in files):
        raise InputError(f"-o {output} would overwrite the input; choose another name")


def emit(data: bytes, output: str | None) -> None:
    """Write to the file, or else to standard output."""
    if output is None or output == "-":
        click.echo(data, nl=False)
    else:
        write_atomically(output, data)


def show_notes(notes: tuple[str, ...]) -> None:
    """On standard error, where standard output is taken by a file's contents."""
    for note in notes:
        click.echo(f"note: {with_flags(note)}", err=True)


def answer(function: Callable[..., "Result | DegreeEstimate"], options: dict[str, Any]) -> int:
    """Call a command's function, and show and save its result."""
    as_json, output = options.pop("as_json"), options.pop("output")
    check_output(output, *map(options.get, ("polynomial", "phases", "target")))
    if output == "-":
        as_json, output = True, None
    result = function(**given(options))
    if output is not None:
        result.save(output)
    if as_json:
        click.echo(result.to_json(), nl=False)
        show_notes(result.notes)
    else:
        from ..results.display import IN_FULL

        summary = str(replace(result, notes=tuple(map(with_flags, result.notes))))
        click.echo(summary.replace(f"({IN_FULL})", "(in full with --json or -o FILE)"))
    return REFUTED if result.refuted else DONE
