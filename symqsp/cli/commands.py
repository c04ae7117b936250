"""The commands and their options. Each calls the function of the same name in `symqsp`."""

from typing import Any

import click

import symqsp

from .batches import check, sweep
from .options import (
    STEP_METHODS,
    Name,
    answer,
    check_output,
    class_choice,
    digits,
    document_output,
    doubles,
    emit,
    given,
    list_options,
    polynomial_input,
    select,
    show_notes,
)
from .running import DONE, Command

_CONVENTIONS = Name(["zy", "wx", "wx-im", "wz", "reflection", "gqsp", "gqsp-xz"])


class _Group(click.Group):
    command_class = Command

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(cls=_Group, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(symqsp.__version__, message="symqsp %(version)s")
def symqsp_group() -> None:
    """Prove things about the polynomials of quantum signal processing.

    POLY is a file, - for standard input, or an expression in x such as "3x^2 - 2x^3". A complex
    polynomial for generalised QSP is written in z, such as "(z + i/z)/2".

    Exit codes: 0 proved or done, 1 refuted, 2 bad input, 3 undecided or past a limit.
    """


@symqsp_group.command()
@class_choice
@click.option("--method", type=Name(["auto", "sturm", "subdivision", "sos"]), help="[default: auto]")
@click.option("--strict", is_flag=True, help="The paper's P' or Q': never 0 or 1, except at 0 and 1.")
@polynomial_input
@document_output
def certify(**options: Any) -> int:
    """Decide whether POLY is in a class, with a proof or a witness."""
    return answer(symqsp.certify, options)


@symqsp_group.command()
@click.option("--degree", type=int, metavar="L", help="The degree; equi-ripple steps use 4l + 1.")
@click.option("--eps", metavar="E", help="Half-width of the gap around 1/2.")
@click.option("--error", metavar="D", help="Find the least degree with this error.")
@click.option("--last-zero", metavar="A", help="Level the ripples up to this double zero.")
@click.option(
    "--zeros", metavar="A1,A2,...", help="The double zeros of Lemma 3.3, or where Algorithm 1 starts."
)
@click.option(
    "--exact/--no-exact", default=None, help="Exact coefficients for --zeros.  [default: while cheap]"
)
@click.option("--method", type=Name(STEP_METHODS), help="[default: equiripple]")
@click.option("--kappa", metavar="K", help="Smallest move of Algorithm 1.  [default: 1e-4]")
@click.option("--form", type=Name(["probability", "sign"]), help="[default: probability]")
@digits("8, or 30 with --zeros")
@document_output
def step(**options: Any) -> int:
    """Solve for a step polynomial, and prove its error."""
    return answer(symqsp.step, options)


@symqsp_group.command()
@click.option("--class", "class_", type=Name(["P", "Q"]), help="[default: P at odd degree, Q at even]")
@click.option("--exact", is_flag=True, help="Rational weighted squares, with no residual.")
@digits(30)
@polynomial_input
@document_output
def sos(**options: Any) -> int:
    """Write a member of P or Q as sums of squares."""
    return answer(symqsp.sos, options)


@symqsp_group.command()
@click.option(
    "--convention",
    type=_CONVENTIONS,
    help="zy for P and Q; gqsp and gqsp-xz for gqsp; the others for qsp.  "
    "[default: zy; wx for a qsp document; gqsp for a polynomial in z]",
)
@digits(30)
@polynomial_input
@document_output
def phases(**options: Any) -> int:
    """Find phases that realise POLY, and prove their error."""
    return answer(symqsp.phases, options)


@symqsp_group.command("verify-phases")
@click.argument("phases")
@click.argument("polynomial", metavar="TARGET")
@click.option("--convention", type=_CONVENTIONS, help="[default: what PHASES states, or the best fit]")
@click.option("--on", multiple=True, metavar="A:B", help="Repeat for a union.  [default: -1:1, or 0:1 in zy]")
@click.option("--tolerance", metavar="T", help="The largest error to accept.  [default: 1e-9]")
@digits(6)
@list_options
@click.option(
    "--select", multiple=True, metavar="NAME", help="An array or column; twice for PHASES and TARGET."
)
@document_output
def verify_phases(**options: Any) -> int:
    """Enclose the error with which any PHASES realise TARGET, a POLY or any expression."""
    return answer(symqsp.verify_phases, options)


@symqsp_group.command()
@click.argument("phases")
@click.option("--convention", type=_CONVENTIONS, help="Needed unless PHASES states it.")
@digits(30)
@doubles
@select
@document_output
def response(**options: Any) -> int:
    """Find the polynomial that any PHASES realise, and prove its error."""
    return answer(symqsp.response, options)


@symqsp_group.command()
@click.argument("target", metavar="EXPRESSION")
@click.option(
    "--class",
    "class_",
    type=Name(["P", "Q", "qsp", "bounded", "nonnegative", "gqsp", "any"]),
    help="[default: any]",
)
@click.option("--degree", type=int, metavar="N", help="The degree; in gqsp, the highest power of z and 1/z.")
@click.option("--error", metavar="D", help="Search for the degree that has this error.")
@click.option(
    "--on", multiple=True, metavar="A:B", help="Repeat for a union.  [default: 0:1 in P and Q, else -1:1]"
)
@click.option(
    "--method",
    metavar="M",
    help="best (the default); density for P and Q; jackson, square-root or fejer "
    "for nonnegative; interpolate, truncate or darlington for any.",
)
@click.option("--weight", metavar="W", help="A positive expression that multiplies the error.")
@click.option("--parity", type=Name(["even", "odd"]), help="Of the polynomial, in qsp, bounded or any.")
@click.option("--nodes", type=Name(["first", "second"]), help="For interpolate.  [default: second]")
@click.option("--seed", type=int, metavar="N", help="Start fejer at random, not from the square root.")
@digits(8)
@document_output
def approx(**options: Any) -> int:
    """Approximate a function inside a class, and prove the error."""
    return answer(symqsp.approx, options)


@symqsp_group.command("range")
@click.option("--on", metavar="A:B", help="[default: the Chebyshev domain, or -1:1]")
@digits(15)
@polynomial_input
@document_output
def range_(**options: Any) -> int:
    """Enclose the minimum, maximum and sup norm of POLY, or of its modulus on the unit circle."""
    return answer(symqsp.range, options)


@symqsp_group.command()
@class_choice
@polynomial_input
@document_output
def repair(**options: Any) -> int:
    """Move POLY into a class, and prove how far it moved."""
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
@click.option("--convention", type=_CONVENTIONS, help="Write the phases in this convention.")
@click.option(
    "--from", "from_", type=_CONVENTIONS, help="DOCUMENT is a bare list of phases in this convention."
)
@select
@click.option("--exact", is_flag=True, help="List exact numbers as text, not doubles.")
@click.option("-o", "--output", metavar="FILE", help="Write to FILE.")
def export(output: str | None, **options: Any) -> int:
    """Write the polynomial, the phases or the proof of DOCUMENT for another tool."""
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
    """Draw DOCUMENT: the curve, the forbidden regions, the error, any witness. Or draw a table from sweep."""
    check_output(output, document)
    symqsp.plot(document, output)
    return DONE


symqsp_group.add_command(check)
symqsp_group.add_command(sweep)
