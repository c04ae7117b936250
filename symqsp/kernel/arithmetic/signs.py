"""Exact sign tests: Sturm's theorem and Descartes' rule."""

from itertools import pairwise

from flint import fmpq, fmpq_poly, fmpz_poly

from ..limits import afford
from . import chebyshev
from .intervals import Region
from .poly import Poly, X


def without_end_roots(f: Poly, region: Region) -> Poly:
    """Divide f once by x - lower and by upper - x, where they divide it. The sign inside is kept."""
    for end, side in ((region.lower, 1), (region.upper, -1)):
        if end is not None and f(end) == 0:
            f = f.quotient((X - end) * side) or f
    return f


def on_half_line(f: Poly, region: Region) -> fmpq_poly:
    """A polynomial whose signs on y > 0 are those of f inside a region that has a finite end."""
    if (interval := region.bounded()) is None:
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


class SturmChain:
    """The Sturm sequence of a nonzero polynomial, each term scaled by a positive number."""

    def __init__(self, f: Poly) -> None:
        current = f.monomials().numer()
        self.terms: list[fmpz_poly] = [current]
        following = current.derivative()
        while following:
            afford(len(following) ** 2, following.height_bits(), "the Sturm sequence")
            following = following // following.content()
            self.terms.append(following)
            current, following = following, -(fmpq_poly(current) % fmpq_poly(following)).numer()

    def _changes(self, x: fmpq | None, direction: int) -> int:
        values = [
            fmpq(term.leading_coefficient() * direction ** term.degree()) if x is None else term(x)
            for term in self.terms
        ]
        return sum(a != b for a, b in pairwise(value > 0 for value in values if value))

    def count_roots(self, region: Region) -> int:
        """The number of distinct roots in a region whose ends are not roots."""
        return self._changes(region.lower, -1) - self._changes(region.upper, 1)
