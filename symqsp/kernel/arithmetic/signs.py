"""Sign tests: Sturm's theorem and Descartes' rule."""

from itertools import pairwise
from typing import Any

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly, fmpz_poly

from ..errors import Refusal
from ..limits import afford, working_bits
from ..memory import remembered
from ..progress import track
from . import chebyshev
from .intervals import Region
from .poly import Poly, X

_SHORT_CHAIN = 40  # a degree up to which the exact Sturm sequence is the quicker


def without_end_roots(f: Poly, region: Region) -> Poly:
    """Divide f once by x - lower and by upper - x, where they divide it. The sign inside is kept."""
    for end, side in ((region.lower, 1), (region.upper, -1)):
        if end is not None and f(end) == 0:
            f = f.quotient((X - end) * side) or f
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


def _sign_changes(terms: list[Any], x: fmpq | None, direction: int) -> int | None:
    """At x, or at infinity in this direction. None if balls cannot tell."""
    if x is None:
        values = [term[term.degree()] * direction ** term.degree() for term in terms]
    else:
        values = [term(x if isinstance(term, fmpz_poly) else arb(x)) for term in terms]
    known = [(k, value > 0) for k, value in enumerate(values) if value > 0 or value < 0]
    # One term between two of opposite sign changes nothing, whatever its own sign is.
    is_settled = all(k == j + 1 or (k == j + 2 and a != b) for (j, a), (k, b) in pairwise(known))
    if not (is_settled and known and (known[0][0], known[-1][0]) == (0, len(terms) - 1)):
        return None
    return sum(a != b for (_, a), (_, b) in pairwise(known))


def count_roots(f: Poly, region: Region) -> int:
    """The number of distinct roots of f in a region whose ends are not roots, by Sturm's theorem."""
    span = f.span
    if span:  # far fewer bits cancel in the span's own coordinate
        f, region = Poly(f.local_monomials()), Region(*(None if x is None else span.local(x) for x in region))
    in_balls = [f.degree * bits for bits in (12, 24, 48, 96)] if f.degree > _SHORT_CHAIN else []
    for bits in [*in_balls, None]:
        terms = sturm_chain(f, bits)
        with ctx.workprec(bits or 2):
            before, after = _sign_changes(terms, region.lower, -1), _sign_changes(terms, region.upper, 1)
        if before is not None and after is not None:
            return before - after
    raise Refusal("an end of the region is a multiple root")
