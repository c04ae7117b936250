"""Greatest common divisors of polynomials over a number field, modulo one large prime.

Euclid's algorithm runs modulo the prime, where numbers cannot grow, and rational reconstruction lifts its
result. Nothing rests on this: the kernel divides by what is found.
"""

import itertools
import math
from collections.abc import Sequence
from random import Random
from typing import Any

from flint import (
    fmpq,
    fmpq_mat,
    fmpq_mpoly,
    fmpq_poly,
    fmpz,
    fmpz_mod_ctx,
    fmpz_mod_mat,
    fmpz_mod_mpoly_ctx,
    nmod,
    nmod_poly,
)

from ..kernel.errors import LimitExceeded
from ..kernel.exact.polynomials import Expanded
from ..kernel.exact.quotients import divided
from ..kernel.exact.towers import Tower, least_polynomial, variables_in
from ..kernel.limits import within
from ..kernel.progress import track

Coefficients = list[fmpq_mpoly]  # lowest degree first, with a last one that is not 0

_FIRST_SPLIT = 2**61 + 12345  # an odd start for primes, none of which is likely to divide a denominator
_MERSENNE = (521, 1279, 3217, 9689, 23209)  # exponents of primes, each over twice the one before
_DEGREE = "the degree of the field of the exact numbers"


class NumberField:
    """The field of some algebraic generators of a tower, whose equations it replaces by irreducible ones."""

    def __init__(self, tower: Tower, generators: Sequence[int]) -> None:
        self._tower = tower
        self._generators: list[int] = []
        for index in generators:
            self._make_irreducible(index)
            self._generators.append(index)
            within("field", len(self._basis(self._generators)), _DEGREE)

    def _basis(self, generators: Sequence[int]) -> list[tuple[int, ...]]:
        """The exponents of the monomials that no equation reduces."""
        ring = self._tower.ring
        ranges = (range(ring.degree(k) if k in generators else 1) for k in range(len(ring.variables)))
        return list(itertools.product(*ranges))

    def _make_irreducible(self, index: int) -> None:
        """Trager's method: the equation is irreducible if the norm of a random element's equation is."""
        ring, generators, random = self._tower.ring, [*self._generators, index], Random(index)
        if len(self._basis(self._generators)) == 1 and variables_in(ring.equations[index]) == [index]:
            return  # the kernel has factored it over the rationals
        while ring.degree(index) > 1:
            dimension = math.prod(map(ring.degree, generators))
            within("field", dimension // 2, f"half of a bound on {_DEGREE}")  # as a square root may be spare
            element = sum((random.randint(1, 20) * ring.context.gen(k) for k in generators), ring.zero)
            norm = least_polynomial(self._characteristic(element, generators), ring.node(element))
            if norm.degree() == dimension:
                return
            value = ring.zero
            for c in reversed(norm.coeffs()):
                value = ring.reduced(value * element + c)
            factor = self.gcd(ring.in_powers(value, index), ring.in_powers(ring.equations[index], index))
            ring.equations[index] = sum(
                (c * ring.context.gen(index) ** k for k, c in enumerate(factor)), ring.zero
            )

    def _characteristic(self, element: fmpq_mpoly, generators: Sequence[int]) -> fmpq_poly:
        ring, basis = self._tower.ring, self._basis(generators)
        rows = (ring.reduced(element * ring.context.term(exp_vec=b)).to_dict() for b in basis)
        return fmpq_mat([[row.get(b, 0) for b in basis] for row in rows]).charpoly()

    def gcd(self, f: Coefficients, g: Coefficients) -> Coefficients:
        """The monic one. Both must be reduced, and g must not be 0."""
        one = self._tower.ring.one
        for exponent in _MERSENNE:
            found = _Residues(self._tower, self._generators, 2**exponent - 1).gcd(
                f, g, self._basis(self._generators)
            )
            if found is not None and all(
                divided(Expanded(h, one), Expanded(found, one), self._tower) for h in (f, g)
            ):
                return found
        raise LimitExceeded("the common factor of the exact polynomials has numbers of over 3000 digits")

    def most_square_degree(self, f: Coefficients) -> int:
        """At least the degree of the `square_part`, since an image modulo a prime can only gain squares."""
        primes = (n for n in itertools.count(_FIRST_SPLIT, 2) if fmpz(n).is_prime())
        # By Chebotarev's theorem, the share of primes with a point is at least 1 over the field's degree.
        points = filter(None, map(self._point_modulo, primes))
        images = (nmod_poly([_value_at(c, point) for c in f], point[0].modulus()) for point in points)
        _, factors = next(image for image in images if len(image) == len(f)).factor_squarefree()
        return sum(factor.degree() * (times // 2) for factor, times in factors)

    def _point_modulo(self, prime: int) -> list[nmod] | None:
        """Residues for the variables that meet the generators' equations, and are otherwise random."""
        ring, random = self._tower.ring, Random(prime)
        point = [nmod(random.randrange(prime), prime) for _ in ring.variables]
        for index in sorted(self._generators, reverse=True):  # each equation holds only later variables
            equation = ring.in_powers(ring.equations[index], index)
            roots = nmod_poly([_value_at(c, point) for c in equation], prime).roots()
            if not roots:
                return None
            point[index] = roots[0][0]
        return point

    def square_part(self, f: Coefficients) -> Coefficients:
        """The monic h of highest degree whose square divides f."""
        one = self._tower.ring.one
        repeated = self.gcd(_derivative(f), f)
        if len(repeated) == 1:
            return repeated
        again = self.gcd(_derivative(repeated), repeated)  # each factor occurs twice less than in f
        once = divided(Expanded(repeated, one), Expanded(again, one), self._tower)
        assert once is not None
        return self._tower.ring.convolution(once.tops, self.square_part(again))


def _value_at(f: fmpq_mpoly, point: list[nmod]) -> Any:
    terms = (math.prod(map(pow, point, map(int, powers))) * c for powers, c in f.terms())
    return sum(terms)


def _derivative(f: Coefficients) -> Coefficients:
    return [k * c for k, c in enumerate(f)][1:]


class _Residues:
    """The field modulo a prime."""

    def __init__(self, tower: Tower, generators: Sequence[int], prime: int) -> None:
        self._ring, self._prime = tower.ring, prime
        self._context = fmpz_mod_mpoly_ctx.get(tower.ring.context.names(), modulus=prime)
        self._equations = [self._image(tower.ring.equations[k]) for k in reversed(generators)]

    def _image(self, f: fmpq_mpoly) -> Any:
        prime = self._prime
        return self._context.from_dict({m: c.p * pow(int(c.q), -1, prime) % prime for m, c in f.terms()})

    def _reduced(self, f: Any) -> Any:
        for equation in self._equations:
            f %= equation
        return f

    def gcd(
        self, first: Coefficients, second: Coefficients, basis: list[tuple[int, ...]]
    ) -> Coefficients | None:
        """None if the prime is too small to show the rationals."""
        f, g = (list(map(self._image, each)) for each in (second, first))
        for _ in track(range(len(f) + 1), "common factor"):
            if not g:
                break
            f, g = g, self._remainder(f, g)
        if len(f) == 1:
            return [self._ring.one]
        inverse = self._inverse(f[-1], basis)
        lifted = [self._lifted(self._reduced(c * inverse)) for c in f]
        return None if None in lifted else [c for c in lifted if c is not None]

    def _remainder(self, f: list[Any], g: list[Any]) -> list[Any]:
        """Up to a factor, which spares an inverse at each step."""
        *lower, lead = g
        while len(f) >= len(g):
            *rest, top = f
            start = len(rest) - len(lower)
            f = [
                self._reduced(c * lead - (top * lower[k - start] if k >= start else 0))
                for k, c in enumerate(rest)
            ]
            while f and f[-1].is_zero():
                f.pop()
        return f

    def _inverse(self, element: Any, basis: list[tuple[int, ...]]) -> Any:
        residues = fmpz_mod_ctx(self._prime)
        columns = [self._reduced(element * self._context.term(exp_vec=b)).to_dict() for b in basis]
        matrix = fmpz_mod_mat([[column.get(b, 0) for column in columns] for b in basis], residues)
        solution = matrix.solve(fmpz_mod_mat([[int(not any(b))] for b in basis], residues))
        return self._context.from_dict({b: int(c) for b, c in zip(basis, solution.entries(), strict=True)})

    def _lifted(self, f: Any) -> fmpq_mpoly | None:
        fractions = {monomial: _fraction(int(c), self._prime) for monomial, c in f.terms()}
        short = {monomial: c for monomial, c in fractions.items() if c is not None}
        return self._ring.context.from_dict(short) if len(short) == len(fractions) else None


def _fraction(residue: int, prime: int) -> fmpq | None:
    """Wang's rational reconstruction. A fraction that is not clearly shorter than the prime is chance."""
    bound = math.isqrt(prime >> 32)
    previous, remainder, before, denominator = prime, residue, 0, 1
    while remainder > bound:
        q = previous // remainder
        previous, remainder = remainder, previous - q * remainder
        before, denominator = denominator, before - q * denominator
    return fmpq(remainder, denominator) if abs(denominator) <= bound else None
