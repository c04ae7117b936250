"""The commands and their options. Each calls the function of the same name in `symqsp`."""

from typing import Any

import click

import symqsp

from .batches import check, sweep
from .conventions import CONVENTION
from .design import design
from .options import (
    STEP_METHODS,
    Name,
    answer,
    bound,
    check_output,
    class_choice,
    digits,
    document_output,
    doubles,
    emit,
    for_parameter,
    given,
    list_options,
    peak,
    polynomial_input,
    select,
    show_notes,
    single,
)
from .running import DONE, Command


class _Group(click.Group):
    command_class = Command

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(cls=_Group, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(symqsp.__version__, message="symqsp %(version)s")
def symqsp_group() -> None:
    """Prove things about the polynomials of quantum signal processing.

    POLY is a file, - for standard input, or an expression in x, as in `symqsp range "3x^2 - 2x^3"`. A complex
    polynomial for generalised QSP is written in z, as in `symqsp certify "(z + i/z)/2"`.

    A DOCUMENT is the JSON file that -o writes. It holds a result and its proof.

    Exit codes: 0 proved or done, 1 refuted, 2 bad input, 3 undecided or past a limit.
    """


@symqsp_group.command()
@class_choice
@click.option("--method", type=Name(["auto", "sturm", "subdivision", "sos"]), help="[default: auto]")
@click.option(
    "--strict/--no-strict",
    default=None,
    help="In P or Q, also forbid the values 0 and 1, except at x = 0, 1.  [default: as a document says]",
)
@for_parameter
@click.option(
    "--for-all",
    multiple=True,
    metavar="NAME=A:B",
    help="Prove it for every value of this parameter; repeat it for several.",
)
@polynomial_input
@document_output
def certify(**options: Any) -> int:
    """Prove that POLY is in a class, or show where it fails.

    POLY is a list of coefficients, a file, or an expression, as in `symqsp certify "0.5 T_3(x)" --class qsp`.
    A document supplies the class, interval and bound that you leave out.
    """
    return answer(symqsp.certify, options)


@symqsp_group.command()
@click.option("--degree", type=int, metavar="L", help="The degree; equiripple rounds it down to 4l + 1.")
@click.option("--eps", metavar="E", help="Half-width of the gap around 1/2.")
@click.option("--error", metavar="D", help="Find the least degree with this error.")
@click.option("--last-zero", metavar="A", help="Fix the last point below 1/2 where the step touches 0.")
@click.option(
    "--zeros",
    metavar="A1,A2,...",
    help="The points where the step touches 0, or where algorithm1 starts. It may name a file, "
    "or hold parameters.",
)
@single("--select", "NAME", "The array or column of that file.")
@click.option(
    "--exact/--no-exact",
    default=None,
    help="Exact coefficients for --zeros or bernstein.  [default: while cheap]",
)
@click.option("--method", type=Name(STEP_METHODS), help="[default: equiripple]")
@click.option("--kappa", metavar="K", help="The smallest move of a zero in algorithm1.  [default: 1e-4]")
@click.option(
    "--form",
    type=Name(["probability", "sign"]),
    help="A step from 0 to 1 on [0, 1], or sign(x) on [-1, 1] for QSVT.  [default: probability]",
)
@for_parameter
@digits("8, or 30 with --zeros")
@document_output
def step(**options: Any) -> int:
    """Find a threshold polynomial, and prove its error.

    It steps from 0 to 1 at x = 1/2. Give --eps with --degree or --error, as in
    `symqsp step --eps 1/20 --error 1e-6`. You can instead give --degree with --last-zero, or --zeros.
    """
    return answer(symqsp.step, options)


@symqsp_group.command()
@click.option(
    "--class",
    "class_",
    type=Name(["P", "Q", "nonnegative", "gqsp"]),
    help="[default: a document's; else P at odd degree, Q at even]",
)
@single("--on", "A:B", "Interval of the class nonnegative; an end may be inf or -inf.  [default: -1:1]")
@click.option(
    "--exact", is_flag=True, help="Weighted squares, with no residual. In nonnegative they always are."
)
@digits(30)
@polynomial_input
@document_output
def sos(**options: Any) -> int:
    """Write a member of P, Q or nonnegative as sums of squares, or complement one of gqsp."""
    return answer(symqsp.sos, options)


@symqsp_group.command()
@click.option(
    "--convention",
    type=CONVENTION,
    help="Use wx, wx-im or wz for QSP, reflection for QSVT, zy for a probability in P or Q, "
    "and gqsp or gqsp-xz for generalised QSP. The other names give the list as that toolkit takes it.  "
    "[default: by a document's class; else zy, or wx for an even or odd polynomial outside P and Q, "
    "or gqsp for a polynomial in z]",
)
@click.option(
    "--split/--no-split",
    default=None,
    help="For a polynomial with no parity: an even and an odd list.  [default: for a document about bounded]",
)
@digits(30)
@polynomial_input
@document_output
def phases(**options: Any) -> int:
    """Find phases that realise POLY, and prove their error.

    POLY is a list of coefficients, a file, or an expression, as in `symqsp phases "0.5 T_3(x)"`.
    """
    return answer(symqsp.phases, options)


@symqsp_group.command("verify-phases")
@click.argument("phases")
@click.argument("target")
@click.option("--convention", type=CONVENTION, help="[default: what PHASES states, or the best fit]")
@click.option(
    "--on",
    multiple=True,
    metavar="A:B",
    help="The interval to compare on; repeat it for several. For z or theta, an arc in radians.  "
    "[default: -1:1, or 0:1 in zy]",
)
@click.option("--tolerance", metavar="T", help="The largest error to accept.  [default: 1e-9]")
@digits(6)
@list_options
@click.option(
    "--select",
    multiple=True,
    metavar="NAME",
    help="The array or column to read. Give it twice to choose in PHASES and then in TARGET.",
)
@document_output
def verify_phases(**options: Any) -> int:
    """Prove how far PHASES are from TARGET, and look for why.

    PHASES is a list of angles from any tool, or a file of them. TARGET is a polynomial, or a function,
    as in `symqsp verify-phases "[0, 0]" "sin(x)" --convention wx --on 0:0.1 --tolerance 1e-3`.
    """
    return answer(symqsp.verify_phases, options)


@symqsp_group.command()
@click.argument("phases")
@click.option("--convention", type=CONVENTION, help="Needed unless PHASES states it.")
@digits(30)
@doubles
@select
@document_output
def response(**options: Any) -> int:
    """Find the polynomial that PHASES realise.

    PHASES is a list of angles from any tool, or a file of them. The error of the polynomial is proved.
    """
    return answer(symqsp.response, options)


@symqsp_group.command()
@click.argument("target", metavar="EXPRESSION")
@click.option(
    "--class",
    "class_",
    type=Name(["P", "Q", "qsp", "bounded", "nonnegative", "gqsp", "any"]),
    help="Use qsp for a QSP or QSVT polynomial; with any, it need not be bounded.  "
    "[default: any, or gqsp for a target in z or theta]",
)
@click.option("--degree", type=int, metavar="N", help="The degree; in gqsp, the highest power of z and 1/z.")
@click.option(
    "--error",
    multiple=True,
    metavar="D",
    help="Search for the degree that has this error; or one for each --on.",
)
@click.option(
    "--on",
    multiple=True,
    metavar="A:B",
    help="The interval to approximate on; repeat it for several. For z or theta, an arc in radians.  "
    "[default: 0:1 in P and Q, else -1:1]",
)
@click.option(
    "--method",
    metavar="M",
    help="best (the default); density for P and Q; jackson, square-root or fejer "
    "for nonnegative; interpolate, truncate or darlington for any.",
)
@bound
@peak
@click.option("--weight", metavar="W", help="A positive expression that multiplies the error.")
@click.option(
    "--parity",
    type=Name(["even", "odd", "best"]),
    help="Its parity, in the class qsp, bounded or any; best takes the one that does better.",
)
@click.option(
    "--lowest-power", type=int, metavar="M", help="For z or theta: the lowest power of z.  [default: -N]"
)
@click.option("--estimate", is_flag=True, help="Only estimate the degree that --error needs, at any size.")
@click.option(
    "--nodes",
    type=Name(["first", "second"]),
    help="The kind of Chebyshev nodes for --method interpolate.  [default: second]",
)
@click.option("--seed", type=int, metavar="N", help="Start fejer at random, not from the square root.")
@digits(8)
@document_output
def approx(**options: Any) -> int:
    """Approximate a function, and prove the error.

    Give --degree or --error, as in `symqsp approx "0.5 cos(10x)" --class qsp --error 1e-6`.
    """
    return answer(symqsp.approx, options)


@symqsp_group.command("range")
@single(
    "--on",
    "A:B",
    "The interval; for a polynomial an end may be inf or -inf.  "
    "[default: a document's, or the Chebyshev domain, or -1:1]",
)
@digits(15)
@polynomial_input
@document_output
def range_(**options: Any) -> int:
    """Bound the minimum, maximum and sup norm of POLY.

    POLY may also be any target of approx. A short extreme of a polynomial is given exactly too.
    For a polynomial in z, the bounds are on its modulus on the unit circle.
    """
    return answer(symqsp.range, options)


@symqsp_group.command()
@class_choice
@polynomial_input
@document_output
def repair(**options: Any) -> int:
    """Move POLY into a class, and prove how far it moved.

    A document supplies the class, interval and bound that you leave out. If only the degree chose the class,
    a move of more than 1e-3 is refused.
    """
    return answer(symqsp.repair, options)


@symqsp_group.command()
@click.argument("document")
@click.option(
    "--to",
    required=True,
    type=Name(["npy", "json", "csv", "sympy", "latex", "qsvt", "gqsp", "qasm", "coq", "proof"]),
)
@click.option(
    "--basis", type=Name(["monomial", "chebyshev", "circle"]), help="Write the polynomial in this basis."
)
@click.option("--domain", metavar="A:B", help="Interval of the Chebyshev basis.")
@click.option("--convention", type=CONVENTION, help="Write the phases in this convention.")
@click.option(
    "--from", "from_", type=CONVENTION, help="DOCUMENT is a bare list of phases in this convention."
)
@select
@click.option("--exact", is_flag=True, help="List exact numbers as text, not doubles.")
@click.option("-o", "--output", metavar="FILE", help="Write to FILE.")
def export(output: str | None, **options: Any) -> int:
    """Write a saved result in the format of another tool.

    DOCUMENT is a result saved with -o. You can export its polynomial, its phases or its proof.
    """
    check_output(output, options["document"])
    if options["to"] == "npy" and output is None:
        raise symqsp.InputError("a .npy file is binary; name it with -o FILE")
    exported = symqsp.export(**given(options))
    emit(exported.data, output)
    show_notes(exported.notes)
    return DONE


@symqsp_group.command()
@click.argument("document")
@click.option("-o", "--output", required=True, metavar="PICTURE", help="A .png, .svg or .pdf file.")
def plot(document: str, output: str) -> int:
    """Draw a saved result, or a table from sweep.

    DOCUMENT is a result saved with -o. Its picture shows the curve, the regions that its class forbids,
    the error, and any point where a bound fails.
    """
    check_output(output, document)
    symqsp.plot(document, output)
    return DONE


symqsp_group.add_command(design)
symqsp_group.add_command(check)
symqsp_group.add_command(sweep)
