"""The commands and their options. Each calls the function of the same name in `symqsp`."""

from functools import partial
from typing import Any

import click

import symqsp

from .options import answer, check_output, digits, document_output, emit, given, polynomial_input
from .running import DONE, REFUTED, Command, guarded

_CLASSES = ["P", "Q", "bounded", "qsp", "nonnegative"]
_STEP_METHODS = ["equiripple", "bernstein", "algorithm1"]


class _Group(click.Group):
    command_class = Command

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(cls=_Group, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(symqsp.__version__, message="symqsp %(version)s")
def symqsp_group() -> None:
    """Prove things about the polynomials of quantum signal processing.

    POLY is a file, - for standard input, or an expression in x such as "3x^2 - 2x^3".

    Exit codes: 0 proved or done, 1 refuted, 2 bad input, 3 undecided or past a limit.
    """


@symqsp_group.command()
@click.option("--class", "class_", type=click.Choice(_CLASSES), help="[default: P at odd degree, Q at even]")
@click.option("--on", metavar="A:B", help="Interval of the class nonnegative; an end may be inf or -inf.")
@click.option("--method", type=click.Choice(["auto", "sturm", "subdivision"]), help="[default: auto]")
@polynomial_input
@document_output
def certify(**options: Any) -> int:
    """Decide whether POLY is in a class, with a proof or a witness."""
    return answer(symqsp.certify, options)


@symqsp_group.command()
@click.argument("documents", metavar="DOCUMENT...", nargs=-1, required=True)
def check(documents: tuple[str, ...]) -> int:
    """Replay every claim of each DOCUMENT."""

    def replay(name: str) -> int:
        outcome = symqsp.check(name)
        click.echo(f"{name}: {'valid' if outcome else 'not valid'}\n  " + str(outcome).replace("\n", "\n  "))
        return DONE if outcome else REFUTED

    return max([guarded(partial(replay, name), f"{name}: ") for name in documents])


@symqsp_group.command()
@click.option("--degree", type=int, metavar="L", help="The degree; equi-ripple steps use 4l + 1.")
@click.option("--eps", metavar="E", help="Half-width of the gap around 1/2.")
@click.option("--error", metavar="D", help="Find the least degree with this error.")
@click.option("--last-zero", metavar="A", help="Level the ripples up to this double zero.")
@click.option("--zeros", metavar="A1,A2,...", help="The polynomial of Lemma 3.3 with these double zeros.")
@click.option(
    "--exact/--no-exact", default=None, help="Exact coefficients for --zeros.  [default: while cheap]"
)
@click.option("--method", type=click.Choice(_STEP_METHODS), help="[default: equiripple]")
@click.option("--kappa", metavar="K", help="Smallest move of Algorithm 1.  [default: 1e-4]")
@click.option("--form", type=click.Choice(["probability", "sign"]), help="[default: probability]")
@digits("8, or 30 with --zeros")
@document_output
def step(**options: Any) -> int:
    """Solve for a step polynomial, and prove its error."""
    return answer(symqsp.step, options)


@symqsp_group.command()
@click.option(
    "--degree", required=True, metavar="L1,L2,...", help="Degrees; FIRST:LAST[:STEP] goes in fours."
)
@click.option("--eps", metavar="E1,E2,...", help="Half-widths of the gap.")
@click.option("--last-zero", metavar="A1,A2,...", help="Last zeros, in place of --eps.")
@click.option("--method", type=click.Choice(_STEP_METHODS), help="[default: equiripple]")
@digits(8)
@click.option("--jobs", type=int, metavar="N", help="Worker processes.  [default: 1]")
@click.option("-o", "--output", metavar="FILE", help="Write the table to FILE.")
def sweep(output: str | None, **options: Any) -> int:
    """Tabulate proved steps over degrees and gaps, as CSV."""
    check_output(output)
    table = symqsp.sweep(**given(options))
    emit(table.to_csv().encode(), output)
    if failures := sum(row.failure is not None for row in table.rows):
        raise symqsp.Undecided(f"{failures} of {len(table.rows)} rows failed; the column 'failure' says why")
    return DONE


@symqsp_group.command()
@click.argument("document")
@click.option("-o", "--output", required=True, metavar="PICTURE", help="A .png, .svg or .pdf file.")
def plot(document: str, output: str) -> int:
    """Draw DOCUMENT: the curve, the forbidden regions, the error, any witness."""
    check_output(output, document)
    symqsp.plot(document, output)
    return DONE
