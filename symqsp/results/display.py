"""The rows of a summary. Bounds appear only in a claim's own sentence."""

import html
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import islice
from typing import TypeVar

from flint import fmpq

from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import abbreviate
from ..kernel.arithmetic.poly import Poly
from ..kernel.exact.circles import parts_of
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import ExactCirclePoly, ExactPoly, RealPoly
from ..kernel.records import Claim, WrittenPoly
from ..numeric.polynomials import coefficient, complex_terms_text, is_written, terms_text
from ..numeric.rationals import approximately, round_nearest, to_rational
from ..numeric.reals import approximant

T = TypeVar("T")

Row = tuple[str, str]  # a status such as "proved" or "estimate", and a statement

LONGEST_LIST = 6  # numbers that a summary shows in full
# A polynomial is written out if its terms cost less than the budget: their bits, and some for each term.
_BUDGET = 400
_COST_OF_TERM = 20
_TOO_MANY_TERMS = _BUDGET // _COST_OF_TERM + 1  # so no more need be looked at
_LONGEST_TEXT = 160  # characters
_DIGITS = 6  # of a coefficient that is not written in full
_LONGEST_LABEL = 40  # characters of a polynomial in a legend
IN_FULL = "in full in .document"  # the command line names its own options in place of this


def summary(title: str, rows: Iterable[Row]) -> str:
    return "\n".join([title, *(f"  {status:<9}{text}" for status, text in rows)])


def html_summary(title: str, rows: Iterable[Row]) -> str:
    cell = '<td style="text-align: left">{}</td>'.format
    body = "".join(f"<tr>{cell(status)}{cell(html.escape(text))}</tr>" for status, text in rows)
    return f"<p><b>{html.escape(title)}</b></p><table>{body}</table>"


def claim_row(claim: Claim) -> Row | None:
    """The claim in its own words, unless it says nothing."""
    sentence = "" if claim.is_trivial else claim.sentence()
    return ("refuted" if claim.is_refutation else "proved", sentence) if sentence else None


def shown(value: Fraction) -> str:
    return approximately(to_rational(value), 20)


def polynomial_row(p: WrittenPoly, name: str | None = None, remark: str = IN_FULL) -> Row:
    """The polynomial if it is short, otherwise its first terms, rounded. It is called p, or P if complex.

    The `remark` follows a polynomial that is cut short.
    """
    name = name or ("p" if isinstance(p, RealPoly) else "P")
    if isinstance(p, ExactPoly | ExactCirclePoly):
        return _exact_row(p, name, remark)
    terms = _first_terms(p)
    cost = sum(_COST_OF_TERM + sum(part.height_bits() for part in parts) for parts in terms.values())
    if cost < _BUDGET:
        text = _terms_written(p, terms)
        if isinstance(p, CirclePoly) or len(text) <= _LONGEST_TEXT:
            return f"{name} =", text
    count = _count_shown(p)
    first = {k: [round_nearest(part, _DIGITS) for part in terms[k]] for k in islice(terms, count)}
    more = " + ..." if len(terms) > count else ""
    return f"{name} ~", f"{_terms_written(p, first)}{more} ({remark})"


def polynomial_label(p: WrittenPoly) -> str:
    """For a legend: the polynomial if it is very short, and otherwise its degree."""
    name, text = polynomial_row(p)
    if name.endswith("=") and len(text) <= _LONGEST_LABEL:
        return text
    return f"degree {p.degree if isinstance(p, RealPoly) else p.lowest_power + p.width}"


def _count_shown(p: WrittenPoly) -> int:
    return 3 if isinstance(p, RealPoly) else 2  # complex terms are longer


def _exact_row(p: ExactPoly | ExactCirclePoly, name: str, remark: str) -> Row:
    parts, start = ([p.coefficients()], 0) if isinstance(p, ExactPoly) else (parts_of(p), p.lowest_power)
    present = ((k, c) for k, c in enumerate(zip(*parts, strict=True), start) if any(map(is_written, c)))
    terms = dict(islice(present, _TOO_MANY_TERMS))
    text = _terms_written(p, terms)
    if len(terms) < _TOO_MANY_TERMS and len(text) <= _LONGEST_TEXT:
        return f"{name} =", text
    near = (
        (k, [round_nearest(approximant(part, 4 * _DIGITS), _DIGITS) for part in c]) for k, c in terms.items()
    )
    first = dict(islice(((k, c) for k, c in near if any(c)), _count_shown(p)))
    more = " + ..." if max(first, default=start) < start + len(parts[0]) - 1 else ""
    return f"{name} ~", f"{_terms_written(p, first)}{more} ({remark})"


def _first_terms(p: Poly | CirclePoly) -> dict[int, list[fmpq]]:
    """The lowest nonzero terms by power. Each has its coefficient, or that one's real and imaginary parts."""
    parts = [p] if isinstance(p, Poly) else [p.real, p.imag]
    start = 0 if isinstance(p, Poly) else p.lowest_power
    indices: set[int] = set()
    for part in parts:
        numerators, _ = part.numerators()
        indices.update(islice((k for k, c in enumerate(numerators) if c), _TOO_MANY_TERMS))
    return {
        start + k: [coefficient(part, k) if k <= part.degree else fmpq(0) for part in parts]
        for k in sorted(indices)
    }


def _terms_written(p: WrittenPoly, terms: Mapping[int, Sequence[Real]]) -> str:
    if isinstance(p, RealPoly):
        return written({k: c for k, (c,) in terms.items()}, p.span)
    return _bracketed(complex_terms_text({k: (real, imag) for k, (real, imag) in terms.items()}))


def written(terms: Mapping[int, Real], span: Interval | None) -> str:
    return _bracketed(terms_text(terms, span))


def _bracketed(text: str) -> str:
    """With brackets round a fraction that multiplies, so that (1/20) x is not taken for 1/(20x)."""
    return re.sub(r"([0-9]+/[0-9]+)(?= [xTiz])", r"(\1)", text)


def roughly(value: Fraction) -> str:
    return abbreviate(round_nearest(to_rational(value), 8))


def some_of(values: Sequence[T], show: Callable[[T], str]) -> str:
    """A list, with the middle of a long one left out."""
    if len(values) <= LONGEST_LIST:
        return ", ".join(map(show, values))
    return f"{show(values[0])}, {show(values[1])}, ..., {show(values[-1])}"
