"""The rows of a summary. Bounds appear only in a claim's own sentence."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import islice

from flint import fmpq

from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import abbreviate
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.approximations import Floor
from ..kernel.claims.circles import CircleNonMember
from ..kernel.claims.circuits import Tolerance
from ..kernel.claims.interpolants import TrueNonMember
from ..kernel.claims.membership import Member, NonMember
from ..kernel.claims.strict import StrictNonMember
from ..kernel.records import Claim
from ..numeric.polynomials import coefficient, complex_terms_text, terms_text
from ..numeric.rationals import approximately, round_nearest, to_rational

Row = tuple[str, str]  # a status such as "proved" or "estimate", and a statement


def claim_row(claim: Claim) -> Row | None:
    """The claim in its own words, unless it says nothing."""
    is_empty = (isinstance(claim, Member) and claim.class_.name == "any") or (
        isinstance(claim, Floor) and not claim.best_possible
    )
    is_refutation = isinstance(claim, NonMember | TrueNonMember | StrictNonMember | CircleNonMember) or (
        isinstance(claim, Tolerance) and not claim.within_tolerance
    )
    sentence = "" if is_empty else claim.sentence()
    return ("refuted" if is_refutation else "proved", sentence) if sentence else None


def shown(value: Fraction) -> str:
    return approximately(to_rational(value), 20)


def polynomial_row(p: Poly, name: str = "p") -> Row:
    """The polynomial if it is short, otherwise its first terms, rounded."""
    numerators, _ = p.numerators()
    kept = list(islice((k for k, c in enumerate(numerators) if c), 21))
    terms = {k: coefficient(p, k) for k in kept}
    if sum(c.height_bits() + 20 for c in terms.values()) < 400 and len(text := written(terms, p.span)) <= 160:
        return f"{name} =", text
    first, more = {k: round_nearest(terms[k], 6) for k in kept[:3]}, " + ..." * (len(kept) > 3)
    return f"{name} ~", f"{written(first, p.span)}{more} (in full with --json or -o FILE)"


def circle_row(p: CirclePoly) -> Row:
    """As `polynomial_row`, for a complex polynomial."""
    kept = sorted(
        {k for part in p[:2] for k in islice((k for k, c in enumerate(part.numerators()[0]) if c), 21)}
    )
    terms = {
        p.lowest_power + k: (*(coefficient(part, k) if k <= part.degree else fmpq(0) for part in p[:2]),)
        for k in kept
    }
    is_short = sum(a.height_bits() + b.height_bits() + 20 for a, b in terms.values()) < 400
    shown = terms if is_short else {k: tuple(round_nearest(c, 6) for c in terms[k]) for k in list(terms)[:2]}
    text = re.sub(r"([0-9]+/[0-9]+)(?= [iz])", r"(\1)", complex_terms_text(shown))  # type: ignore[arg-type]
    if is_short:
        return "P =", text
    return "P ~", f"{text}{' + ...' * (len(kept) > 2)} (in full with --json or -o FILE)"


def written(terms: Mapping[int, fmpq], span: Interval | None) -> str:
    """With brackets round a fraction that multiplies, so that (1/20) x is not taken for 1/(20x)."""
    return re.sub(r"([0-9]+/[0-9]+)(?= [xT])", r"(\1)", terms_text(terms, span))


def roughly(value: Fraction) -> str:
    return abbreviate(round_nearest(to_rational(value), 8))


def some_of(values: Sequence[Fraction]) -> str:
    """A list to 8 digits, with the middle of a long one left out."""
    if len(values) <= 6:
        return ", ".join(map(roughly, values))
    return f"{roughly(values[0])}, {roughly(values[1])}, ..., {roughly(values[-1])}"
