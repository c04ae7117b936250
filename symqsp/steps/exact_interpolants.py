"""The polynomial of Lemma 3.3 with its exact coefficients, which are rational functions of the zeros.

Algebraic zeros are worked with in their field, so that no radical is left in a denominator. Beside a
transcendental number, all constants are treated as unknowns. Nothing here is proved.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

from flint import fmpq, fmpq_mpoly, fmpq_poly

from ..kernel.arithmetic.interpolant import cofactor
from ..kernel.arithmetic.numbers import HALF
from ..kernel.arithmetic.poly import Poly, pack
from ..kernel.errors import LimitExceeded
from ..kernel.exact import terms
from ..kernel.exact.constants import Real, node_of
from ..kernel.exact.polynomials import Expanded, RealPoly
from ..kernel.exact.rings import Quotient, Ring
from ..kernel.exact.towers import Tower
from ..kernel.limits import afford
from ..kernel.proofs.double_zeros import all_rational
from ..numeric.fields import NumberField
from ..numeric.rationals import convergents
from .bands import bits_written

_CHANCE = 10**8  # a fraction that fits a coefficient this much better than its length explains is no accident


def exact_height(zeros: Sequence[Real]) -> int:
    """About how many bits each exact coefficient takes, for rational zeros. Others take more."""
    return 4 * len(zeros) * sum(map(bits_written, zeros))


def is_shorter(zeros: Sequence[Real], bits: int) -> bool:
    """Whether each exact coefficient seems to take at most so many bits."""
    if exact_height(zeros) > bits:  # which spares a look at the field of many zeros
        return False
    return all_rational(zeros) is not None or _Numbers(zeros).height <= bits


def are_algebraic(zeros: Sequence[Real]) -> bool:
    """Whether they are shown to be, so that any question about them is decided."""
    return _Numbers(zeros).is_algebraic


def rational_interpolant(zeros: Sequence[fmpq]) -> Poly:
    """The polynomial for rational zeros.

    >>> rational_interpolant([fmpq(1, 4)]).coefficients()
    [0, 11/3, -328/9, 1072/9, -1280/9, 512/9]
    """
    afford(4 * len(zeros) + 2, exact_height(zeros), "the exact polynomial")
    vanishing = math.prod((fmpq_poly([-a, 1]) for a in zeros), start=fmpq_poly([1]))
    rest = cofactor(zeros, fmpq, fmpq_poly)(fmpq_poly([HALF, -1]))
    return Poly((vanishing * vanishing * rest).left_shift(1))


def exact_interpolant(zeros: Sequence[Real]) -> RealPoly:
    """The polynomial in powers of x, for any zeros."""
    if rationals := all_rational(zeros):
        return rational_interpolant(rationals)
    _Numbers(zeros).require_affordable()
    (top, bottom), ring = interpolant_in_ring(zeros)
    return Expanded(ring.in_powers(top, ring.variables.index(terms.VARIABLE)), bottom).polynomial(ring)


def interpolant_in_ring(zeros: Sequence[Real]) -> tuple[Quotient, Ring]:
    """As a quotient of polynomials in x and the generators of the zeros."""
    numbers = _Numbers(zeros)
    ring, number = numbers.ring, numbers.element
    x = _Element(ring.of(terms.VARIABLE), numbers)
    y = number(HALF) + x * number(-1)

    def in_y(coefficients: list[_Element | int]) -> _Element:
        elements = (number(c) if isinstance(c, int) else c for c in reversed(coefficients))
        return reduce(lambda value, c: value * y + c, elements)

    vanishing = reduce(_Element.__mul__, (x + number(-a) for a in zeros))
    return (x * vanishing * vanishing * cofactor(zeros, number, in_y)).value, ring


def recognised(series: Poly, radius: fmpq) -> Poly | None:
    """The polynomial with short rational coefficients that an enclosure seems to hold, in powers of x.

    Irrational zeros give one if all their conjugates are zeros too, or mirror images of zeros.
    """
    fractions = []
    for c in series.coefficients():
        fraction = next(each for each in convergents(c) if abs(each - c) <= radius)
        if fraction.q**2 * radius * _CHANCE > 1:
            return None
        fractions.append(fraction)
    return Poly(pack(fractions), series.span).on(None)


class _Numbers:
    """Arithmetic on x and some zeros. `height` estimates the bits of a coefficient of their polynomial."""

    def __init__(self, zeros: Sequence[Real]) -> None:
        nodes = [terms.VARIABLE, *map(node_of, zeros)]
        self._tower = tower = Tower(nodes)
        self._generators = tower.needed_for(*(f for node in nodes[1:] for f in tower.ring.of(node)))
        self.is_algebraic = all(map(tower.is_algebraic, self._generators))
        self._length = 4 * len(zeros) + 2
        self._field: NumberField | None = None
        self._inverses: dict[str, fmpq_mpoly] = {}
        if self.is_algebraic:
            self.ring = tower.ring
            # A coefficient has this many parts, and clearing a denominator makes each as many times longer.
            growth = math.prod(map(self.ring.degree, self._generators)) ** 2
        else:
            self.ring = Ring(terms.atoms_of(nodes))
            powers = (2 * len(zeros) + 1) ** 2  # of each unknown, above and below the line together
            growth = len(zeros) * powers ** (len(self.ring.variables) - 1)
        self.height = growth * exact_height(zeros)

    def require_affordable(self) -> None:
        """Where a constant has no equation, that is the likelier cause of the size, and is named."""
        try:
            afford(self._length, self.height, "the exact polynomial")
        except LimitExceeded:
            if self.is_algebraic:
                raise
            unknowns = map(self._tower.ring.context.gen, self._generators)
            raise self._tower.undecided("what the exact polynomial is", *unknowns) from None

    def element(self, value: Real | int) -> "_Element":
        top, bottom = self.ring.of(node_of(value))
        return _Element(self.ring.product(self.ring.whole(top), self.inverse(self.ring.whole(bottom))), self)

    def inverse(self, value: Quotient) -> Quotient:
        if not self.is_algebraic:
            return self.ring.power(value, -1)
        key = str(value.top)
        if key not in self._inverses:
            self._field = self._field or NumberField(self._tower, self._generators)
            linear = [self.ring.one, self.ring.reduced(value.top)]
            self._inverses[key] = self._field.gcd(linear, linear)[0]  # which makes 1 + top X monic
        return self.ring.whole(self.ring.reduced(self._inverses[key] * value.bottom))


@dataclass(frozen=True)
class _Element:
    """What `cofactor` needs of a number, or of a polynomial in x."""

    value: Quotient
    numbers: _Numbers

    def __add__(self, other: "_Element") -> "_Element":
        return _Element(self.numbers.ring.sum(self.value, other.value), self.numbers)

    def __mul__(self, other: "_Element") -> "_Element":
        top, bottom = self.numbers.ring.product(self.value, other.value)
        scale = bottom.leading_coefficient()  # which would else swell above and below the line
        return _Element(Quotient(top / scale, bottom / scale), self.numbers)

    def __truediv__(self, other: "_Element") -> "_Element":
        return self * _Element(self.numbers.inverse(other.value), self.numbers)
