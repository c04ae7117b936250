"""The rows of a summary. Bounds appear only in a claim's own sentence."""

import re
from collections.abc import Sequence
from fractions import Fraction

from flint import fmpq_poly

from ..helpers.polynomials import polynomial_text
from ..helpers.rationals import approximately, round_nearest, to_rational
from ..kernel.arithmetic.numbers import abbreviate
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.approximations import Floor
from ..kernel.claims.interpolants import TrueNonMember
from ..kernel.claims.membership import Member, NonMember
from ..kernel.claims.phases import Tolerance
from ..kernel.records import Claim

Row = tuple[str, str]  # a status such as "proved" or "estimate", and a statement


def claim_row(claim: Claim) -> Row | None:
    """The claim in its own words, unless it says nothing."""
    is_empty = (isinstance(claim, Member) and claim.class_.name == "any") or (
        isinstance(claim, Floor) and not claim.best_possible
    )
    is_refutation = isinstance(claim, NonMember | TrueNonMember) or (
        isinstance(claim, Tolerance) and not claim.within_tolerance
    )
    sentence = "" if is_empty else claim.sentence()
    return ("refuted" if is_refutation else "proved", sentence) if sentence else None


def shown(value: Fraction) -> str:
    return approximately(to_rational(value), 20)


def polynomial_row(p: Poly, name: str = "p") -> Row:
    """The polynomial if it is short, otherwise its first terms, rounded."""
    coefficients = p.coefficients()
    kept = [k for k, c in enumerate(coefficients) if c]
    if sum(coefficients[k].height_bits() + 20 for k in kept) < 400 and len(text := written(p)) <= 160:
        return f"{name} =", text
    first = [round_nearest(c, 6) for c in coefficients[: kept[:3][-1] + 1]]
    more = " + ..." * (len(kept) > 3)
    return (
        f"{name} ~",
        f"{written(Poly(fmpq_poly(first), p.span))}{more} (in full with --json or -o FILE)",
    )


def written(p: Poly) -> str:
    """With brackets round a fraction that multiplies, so that (1/20) x is not taken for 1/(20x)."""
    return re.sub(r"([0-9]+/[0-9]+)(?= [xT])", r"(\1)", polynomial_text(p))


def roughly(value: Fraction) -> str:
    return abbreviate(round_nearest(to_rational(value), 8))


def some_of(values: Sequence[Fraction]) -> str:
    """A list to 8 digits, with the middle of a long one left out."""
    if len(values) <= 6:
        return ", ".join(map(roughly, values))
    return f"{roughly(values[0])}, {roughly(values[1])}, ..., {roughly(values[-1])}"
