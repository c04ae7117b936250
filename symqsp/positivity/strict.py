"""Decides whether a member of P or Q is strict, and finds where it touches if not.

A member touches 0 or 1 at a real root of a repeated factor. Sturm counts and bisection isolate that root.
"""

from itertools import count

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic.intervals import UNIT, Region, ValueBounds
from ..kernel.arithmetic.numbers import power_of_ten, power_of_two, round_down, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.signs import count_roots
from ..kernel.claims.membership import NonMember, Verdict
from ..kernel.claims.strict import StrictMember, StrictNonMember, repeated_factor
from ..kernel.proofs.witnesses import STRICTLY_INSIDE, Breach, Contact, FarBreach
from ..numeric.regions import REAL_LINE
from ..numeric.searching import first_true

_DIGITS = 12  # to which an irrational place is enclosed


def strict_verdict(decided: Verdict) -> StrictMember | StrictNonMember:
    """The verdict on the strict class, given the one on P or Q."""
    p, class_ = decided.polynomial, decided.class_
    if isinstance(decided, NonMember):
        assert isinstance(decided.witness, FarBreach | Breach)
        return StrictNonMember(class_, p, decided.witness)
    for level in (0, 1):
        repeated = repeated_factor(p, level).terms
        if not repeated:  # p equals the level everywhere, so x = 1/2, the root of 2x - 1, is a witness
            repeated = fmpq_poly([-1, 2])
        for factor in sorted((f for f, _ in repeated.factor()[1]), key=fmpq_poly.degree):
            x = _real_root(factor)
            if x is not None:
                contact = Contact(STRICTLY_INSIDE.format(level), x, fmpq(level), Poly(factor))
                return StrictNonMember(class_, p, contact)
    return StrictMember(decided)


def _real_root(irreducible: fmpq_poly) -> fmpq | ValueBounds | None:
    """The root itself if it is rational, and otherwise a short enclosure that holds neither 0 nor 1."""
    if irreducible.degree() == 1:
        return -irreducible[0] / irreducible[1]
    f = Poly(irreducible)
    if count_roots(f, REAL_LINE) == 0:
        return None

    def has_root_within(exponent: int) -> bool:
        return count_roots(f, Region(-power_of_two(exponent), power_of_two(exponent))) > 0

    upper = power_of_two(first_true(has_root_within, 0))
    lower = -upper
    # Halve by Sturm counts until f changes sign and 0 and 1 are outside. This ends, as f is irreducible:
    # its roots are simple and irrational.
    while any(lower <= end <= upper for end in UNIT) or f(lower) * f(upper) > 0:
        middle = (lower + upper) / 2
        lower, upper = (lower, middle) if count_roots(f, Region(lower, middle)) else (middle, upper)
    # Now signs suffice. Rounding outward may take in 0, 1 or another root, and then a digit is added.
    for digits in count(_DIGITS):
        while upper - lower > abs(lower) * power_of_ten(-digits):
            middle = (lower + upper) / 2
            lower, upper = (lower, middle) if f(lower) * f(middle) < 0 else (middle, upper)
        place = ValueBounds(round_down(lower, digits), round_up(upper, digits))
        if f(place.lower) * f(place.upper) < 0 and not any(map(place.holds, UNIT)):
            break
    return place
