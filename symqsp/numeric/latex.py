"""A polynomial as one line of LaTeX, in its own basis: in full, or short enough for a notebook."""

import re
from collections.abc import Sequence

from flint import fmpq

from ..kernel.arithmetic.numbers import abbreviate
from ..kernel.exact.circles import ComplexPoly, parts_of
from ..kernel.exact.constants import Constant, Real
from ..kernel.exact.polynomials import RealPoly
from .polynomials import is_written, local_variable, signed_sum
from .rationals import format_number, round_nearest
from .reals import approximant
from .symbolic import sympy_expression

_MOST_TERMS = 12  # that a notebook shows in full
_LONGEST_FORMULA = 600  # characters of LaTeX, which fill about two lines
_FIRST_TERMS = 3  # of a longer polynomial, which are shown with its last
_DIGITS = 6  # of a coefficient that is not shown in full
_SMALL = 1000  # a denominator below this reads better than a decimal does

Summand = tuple[fmpq, str]  # the sign as it is written, and what follows it


def formula(p: RealPoly | ComplexPoly) -> str:
    """Exactly."""
    return signed_sum(_term(p, k, parts) for k, parts in _terms(p))


def short_formula(p: RealPoly | ComplexPoly) -> str:
    """Exactly if that is short. Otherwise its first terms and its last, rounded, and marked as such."""
    terms = _terms(p)
    if len(terms) <= _MOST_TERMS and len(exact := formula(p)) <= _LONGEST_FORMULA:
        return exact
    shown = terms[:_FIRST_TERMS] + terms[_FIRST_TERMS:][-1:]
    rounded = [
        (k, [round_nearest(approximant(c, 4 * _DIGITS), _DIGITS) for c in parts]) for k, parts in shown
    ]
    summands = [_term(p, k, parts) for k, parts in rounded if any(parts)]
    if len(shown) < len(terms):
        summands.insert(-1, (fmpq(1), r"\cdots"))
    return (r"{} \approx " if rounded != shown else "") + signed_sum(summands)


def _terms(p: RealPoly | ComplexPoly) -> list[tuple[int, list[Real]]]:
    """Each index that has a term, with the real and the imaginary part of its coefficient."""
    if isinstance(p, RealPoly):
        return [(k, [c, fmpq(0)]) for k, c in enumerate(p.coefficients()) if is_written(c)]
    pairs = enumerate(zip(*parts_of(p), strict=True), p.lowest_power)
    return [(k, list(parts)) for k, parts in pairs if any(map(is_written, parts))]


def _term(p: RealPoly | ComplexPoly, k: int, parts: Sequence[Real]) -> Summand:
    (real, imag), name = parts, _name(p, k)
    if not is_written(imag):
        return _times(real, name)
    if not is_written(real):
        return _times(imag, f"i {name}".strip())
    return fmpq(1), rf"\left({signed_sum([_times(real, ''), _times(imag, 'i')])}\right) {name}".strip()


def _name(p: RealPoly | ComplexPoly, k: int) -> str:
    if k == 0:
        return ""
    if isinstance(p, RealPoly) and p.span:
        t = local_variable(p.span)
        inner = signed_sum(_times(c, name) for c, name in ((t[1], "x"), (t[0], "")) if c)
        return rf"T_{{{k}}}\left({inner}\right)"
    variable = "x" if isinstance(p, RealPoly) else "z"
    return variable if k == 1 else f"{variable}^{{{k}}}"


def _times(c: Real, name: str) -> Summand:
    if not isinstance(c, Constant):
        return c, name if name and abs(c) == 1 else f"{_rational(abs(c))} {name}".strip()
    import sympy

    number = sympy_expression(c.node)
    is_negated = not number.is_Add and number.could_extract_minus_sign()
    text = sympy.latex(-number if is_negated else number)
    text = rf"\left({text}\right)" if number.is_Add else text
    return fmpq(-1 if is_negated else 1), f"{text} {name}".strip()


def _rational(c: fmpq) -> str:
    is_plain = c.q < _SMALL and c.p < _SMALL**2
    text = str(c) if is_plain else min(abbreviate(c), format_number(c), key=len)
    text = re.sub(r"(.*)/(.*)", r"\\frac{\1}{\2}", text)
    return re.sub(r"e\+?(-?[0-9]+)", r" \\cdot 10^{\1}", text)
