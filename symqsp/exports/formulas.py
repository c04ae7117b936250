"""The exact polynomial as text for sympy or LaTeX."""

from collections.abc import Sequence

from flint import fmpq

from ..helpers.polynomials import local_variable
from ..kernel.arithmetic.poly import Poly


def write_formula(p: Poly, to: str) -> bytes:
    """The exact polynomial as text for sympy, or for LaTeX."""
    is_latex, span = to == "latex", p.span

    def number(c: fmpq) -> str:
        return rf"\frac{{{c.p}}}{{{c.q}}}" if is_latex and c.q != 1 else str(c)

    def total(terms: Sequence[tuple[fmpq, str]]) -> str:
        text = ""
        for c, name in terms:
            factors = [number(abs(c))] * (abs(c) != 1 or not name) + [name] * bool(name)
            text += ((" - " if c < 0 else " + ") + (" " if is_latex else "*").join(factors)) * bool(c)
        return "-" * text.startswith(" -") + text[3:] or "0"

    def basis(k: int) -> str:
        if span is None:
            return "x" if k == 1 else f"x^{{{k}}}" if is_latex else f"x**{k}"
        t = local_variable(span)
        inner = total([(t[1], "x"), (t[0], "")])
        return rf"T_{{{k}}}\left({inner}\right)" if is_latex else f"chebyshevt({k}, {inner})"

    return (total([(c, basis(k) if k else "") for k, c in enumerate(p.coefficients())]) + "\n").encode()
