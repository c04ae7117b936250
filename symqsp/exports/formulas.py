"""The exact polynomial as text for sympy or LaTeX."""

from collections.abc import Sequence
from functools import partial

from flint import fmpq

from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.poly import Poly
from ..numeric.polynomials import local_variable, padded_parts


def _total(terms: Sequence[tuple[fmpq, str]], is_latex: bool) -> str:
    def number(c: fmpq) -> str:
        return rf"\frac{{{c.p}}}{{{c.q}}}" if is_latex and c.q != 1 else str(c)

    text = ""
    for c, name in terms:
        factors = [number(abs(c))] * (abs(c) != 1 or not name) + [name] * bool(name)
        text += ((" - " if c < 0 else " + ") + (" " if is_latex else "*").join(factors)) * bool(c)
    return "-" * text.startswith(" -") + text[3:] or "0"


def write_complex_formula(p: CirclePoly, to: str) -> bytes:
    """The exact polynomial in z as text for sympy, or for LaTeX."""
    is_latex, terms = to == "latex", []
    for k, (a, b) in enumerate(zip(*padded_parts(p), strict=True), p.lowest_power):
        power = "" if k == 0 else "z" if k == 1 else f"z^{{{k}}}" if is_latex else f"z**({k})"
        terms += [(a, power), (b, f"i {power}".strip() if is_latex else f"I*{power}".strip("*"))]
    return (_total(terms, is_latex) + "\n").encode()


def write_formula(p: Poly, to: str) -> bytes:
    """The exact polynomial as text for sympy, or for LaTeX."""
    is_latex, span = to == "latex", p.span
    total = partial(_total, is_latex=is_latex)

    def basis(k: int) -> str:
        if span is None:
            return "x" if k == 1 else f"x^{{{k}}}" if is_latex else f"x**{k}"
        t = local_variable(span)
        inner = total([(t[1], "x"), (t[0], "")])
        return rf"T_{{{k}}}\left({inner}\right)" if is_latex else f"chebyshevt({k}, {inner})"

    return (total([(c, basis(k) if k else "") for k, c in enumerate(p.coefficients())]) + "\n").encode()
