"""Sign tests: Sturm's theorem and Descartes' rule."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly, fmpz_poly

from ..errors import LimitExceeded, Refusal
from ..limits import afford, working_bits
from ..memory import remembered
from ..progress import track
from . import chebyshev
from .intervals import Region
from .poly import Poly, X

SHORT_CHAIN = 40  # a degree up to which the exact Sturm sequence is the quicker


class ChainTooLong(LimitExceeded):
    """It is a Sturm sequence that would pass the limit, so another method may still decide."""


def end_factors(f: Poly, region: Region) -> list[Poly]:
    """Those of x - lower and upper - x that divide f. Both are positive inside the region."""
    ends = ((region.lower, 1), (region.upper, -1))
    return [(X - end) * side for end, side in ends if end is not None and f(end) == 0]


def without_end_roots(f: Poly, region: Region) -> Poly:
    """Divide f once by x - lower and by upper - x, where they divide it. The sign inside is kept."""
    for factor in end_factors(f, region):
        f = f.quotient(factor) or f
    return f


def on_half_line(f: Poly, region: Region) -> fmpq_poly:
    """A polynomial whose signs on y > 0 are those of f inside a region that has a finite end."""
    interval = region.bounded()
    if interval is None:
        (end,) = region.ends()
        return f.substitute(fmpq_poly([end, 1 if region.upper is None else -1]))
    # (1 + y)^n f(a + (b - a)/(1 + y))
    on_unit = f.substitute(fmpq_poly([interval.lower, interval.upper - interval.lower]))
    return Poly(chebyshev.reverse(on_unit, f.degree)).substitute(fmpq_poly([1, 1]))


def unfolded(f: Poly, region: Region) -> Poly:
    """A polynomial that is nonnegative everywhere exactly when f is on a region with a finite end."""
    return Poly(on_half_line(f, region)(fmpq_poly([0, 0, 1])))


def passes_descartes(f: Poly, region: Region) -> bool:
    """True only if f >= 0 on the region; False proves nothing."""
    if not region.ends():
        return f.degree == 0 and f(fmpq(0)) >= 0
    return all(c >= 0 for c in on_half_line(f, region).numer().coeffs())


@remembered
def sturm_chain(f: Poly, bits: int | None) -> list[Any]:
    """The Sturm sequence of f != 0, each term scaled by a positive number: exact, or in balls of `bits`.

    In balls it is empty unless each leading coefficient has a certain sign, down to a constant.
    """
    current: Any = f.monomials().numer()
    terms, following = [current], current.derivative()
    if bits is None:
        while following:
            afford(len(following) ** 2, following.height_bits(), "the Sturm sequence")
            following = following // following.content()
            terms.append(following)
            current, following = following, -(fmpq_poly(current) % fmpq_poly(following)).numer()
        return terms
    afford(len(current) ** 2 // 2, working_bits(bits), "the Sturm sequence")
    with ctx.workprec(bits):
        terms = [arb_poly(current), arb_poly(following)]
        for _ in track(range(f.degree - 1), "Sturm sequence"):
            rest, divisor = terms[-2:]
            for shift in (1, 0):  # each step cancels the top coefficient exactly
                top = divisor.degree() + shift
                rest = (rest - divisor.left_shift(shift) * (rest[top] / divisor[top - shift])).truncate(top)
            if not abs(rest[divisor.degree() - 1]) > 0:
                return []
            terms.append(-rest)
    return terms


class Signs(NamedTuple):
    """The signs of a Sturm sequence at one point. A sign is None where a ball cannot tell it."""

    signs: list[int | None]
    changes: int


def changes_in(signs: Sequence[int | None]) -> Signs:
    return Signs(list(signs), sum(a != b for a, b in pairwise(filter(None, signs))))


class SturmCount(NamedTuple):
    """What Sturm's theorem was applied to. For a Chebyshev series, `chain` is in the span's coordinate."""

    chain: list[fmpz_poly] | None  # None if it was computed in balls, or holds irrational numbers
    bits: int | None  # of those balls
    lower: Signs
    upper: Signs

    @property
    def roots(self) -> int:
        return self.lower.changes - self.upper.changes


def _sign(value: Any) -> int | None:
    if value > 0:
        return 1
    if value < 0:
        return -1
    return 0 if value == 0 else None


def _signs_at(terms: list[Any], x: fmpq | None, direction: int) -> Signs | None:
    """At x, or at infinity in this direction. None if balls cannot tell how often they change."""
    if x is None:
        values = [term[term.degree()] * direction ** term.degree() for term in terms]
    else:
        values = [term(x if isinstance(term, fmpz_poly) else arb(x)) for term in terms]
    signs = [_sign(value) for value in values]
    known = [(k, sign) for k, sign in enumerate(signs) if sign]
    # One term between two of opposite sign changes nothing, whatever its own sign is.
    is_settled = all(k == j + 1 or (k == j + 2 and a != b) for (j, a), (k, b) in pairwise(known))
    if not (is_settled and known and (known[0][0], known[-1][0]) == (0, len(terms) - 1)):
        return None
    return changes_in(signs)


@remembered
def sturm_count(f: Poly, region: Region) -> SturmCount:
    """Sturm's theorem for f on a region whose ends are not roots."""
    span = f.span
    in_balls = [f.degree * bits for bits in (12, 24, 48, 96)] if f.degree > SHORT_CHAIN else []
    try:
        if span:  # far fewer bits cancel in the span's own coordinate
            f = Poly(f.local_monomials())
            region = Region(*(None if x is None else span.local(x) for x in region))
        for bits in [*in_balls, None]:
            terms = sturm_chain(f, bits)
            with ctx.workprec(bits or 2):
                lower, upper = _signs_at(terms, region.lower, -1), _signs_at(terms, region.upper, 1)
            if lower is not None and upper is not None:
                return SturmCount(terms if bits is None else None, bits, lower, upper)
    except LimitExceeded as error:
        raise ChainTooLong(*error.args) from None
    raise Refusal("an end of the region is a multiple root")


def count_roots(f: Poly, region: Region) -> int:
    """The number of distinct roots of f in a region whose ends are not roots."""
    return sturm_count(f, region).roots
