"""What a list of phases realises. The conventions are defined in docs/conventions.md.

Each reduces to the product e^(i p_0 X) D e^(i p_1 X) ... D e^(i p_d X) with D = diag(w, 1/w). Its top row
is (a, i b), where a and b are Laurent polynomials in w with real coefficients.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import arb, arb_poly, ctx, fmpq

from ..limits import afford, within
from ..memory import remembered
from . import balls
from .intervals import SYMMETRIC, UNIT, Interval
from .poly import Poly

# Each convention, and the entry of its product that is to equal p.
CONVENTIONS = {"zy": "|V10|^2", "wx": "Re U00", "wx-im": "Im U00", "wz": "U00", "reflection": "Re U00"}


def window_of(convention: str) -> Interval:
    """Where the signal x lies."""
    return UNIT if convention == "zy" else SYMMETRIC


def padded(f: Any, length: int) -> list[Any]:
    return [*f.coeffs(), *[0] * (length - len(f))]


def flipped(f: Any, degree: int) -> Any:
    """z^degree f(1/z), in any of FLINT's polynomial types."""
    return type(f)(padded(f, degree + 1)[::-1])


class Row(NamedTuple):
    """The top row of a product with `degree` signals: w^degree a and w^degree b as polynomials in z = w^2."""

    a: Any
    b: Any
    degree: int

    def times(self, other: "Row") -> "Row":
        a, b = flipped(other.a, other.degree), flipped(other.b, other.degree)
        return Row(self.a * other.a - self.b * b, self.a * other.b + self.b * a, self.degree + other.degree)

    def probability(self) -> Any:
        """(Im a)^2 + (Im b)^2, times z^degree: the probability of the convention zy."""
        a, b = self.a - flipped(self.a, self.degree), self.b - flipped(self.b, self.degree)
        return (a * a + b * b) * fmpq(-1, 4)


def multiply_out(rotations: Sequence[tuple[Any, Any]], ring: Any) -> Row:
    """The product, given (cos p_j, sin p_j) and a polynomial type to hold them."""
    first, *rest = rotations
    rows = [
        Row(ring([first[0]]), ring([first[1]]), 0),
        *(Row(ring([0, c]), ring([0, s]), 1) for c, s in rest),
    ]

    def product(start: int, stop: int) -> Row:
        middle = (start + stop) // 2
        return rows[start] if middle == start else product(start, middle).times(product(middle, stop))

    return product(0, len(rows))


def to_wx(phases: Sequence[arb], convention: str, direction: int = 1) -> list[arb]:
    """The same circuit in the convention wx; or with `direction` -1, from wx back to `convention`."""
    quarter, degree = arb.pi() / 4, len(phases) - 1
    if convention == "zy":
        return [-phase / fmpq(2) ** direction for phase in reversed(phases)]
    if convention == "wx-im":  # turns U00 into i conj(U00), and so is its own inverse
        return [2 * quarter - phases[0], *(-phase for phase in phases[1:])]
    if convention == "reflection":  # W = i e^(-i pi Z/4) R e^(-i pi Z/4)
        turns = [(2 * degree % 8) * (j == 0) - (j > 0) - (j < degree) for j in range(degree + 1)]
        return [phase - direction * turn * quarter for phase, turn in zip(phases, turns, strict=True)]
    return list(phases)


def ball_row(phases: Sequence[fmpq], convention: str) -> Row:
    """The product at the current precision."""
    afford(4 * within("degree", len(phases) - 1, "the degree"), ctx.prec, "the product of the phases")
    angles = to_wx([arb(phase) for phase in phases], convention)
    return multiply_out([(angle.cos(), angle.sin()) for angle in angles], arb_poly)


class Miss:
    """What the phases realise less p: a Laurent polynomial in e^(i theta), at x = window.at(cos theta)."""

    def __init__(self, phases: Sequence[fmpq], convention: str, p: Poly, bits: int) -> None:
        self._bits = bits
        target = p.on(window_of(convention)).coefficients()
        afford(4 * len(target), bits, "the polynomial in balls")
        with ctx.workprec(bits):
            row = ball_row(phases, convention)
            d, self._degree = row.degree, max(row.degree, p.degree)
            self._terms = terms = [arb(0)] * (2 * self._degree + 1)
            first, last = self._degree - d, self._degree + d
            if convention == "zy":  # x = sin^2 of half the angle of z, so 2x - 1 is the real part of -z
                realised = padded(row.probability(), 2 * d + 1)
                terms[first : last + 1] = [arb(-c if (k - d) % 2 else c) for k, c in enumerate(realised)]
            else:
                a = row.a if convention == "wz" else (row.a + flipped(row.a, d)) * fmpq(1, 2)
                terms[first : last + 1 : 2] = map(arb, padded(a, d + 1))
            for k, c in enumerate(target):
                terms[self._degree + k] -= c / 2
                terms[self._degree - k] -= c / 2

    def bound(self) -> fmpq:
        """At least the modulus of the miss, on the whole window."""
        with ctx.workprec(self._bits):
            return balls.upper(sum(map(abs, self._terms), arb(0)))

    def square(self) -> list[arb]:
        """The Chebyshev coefficients, on the window, of the squared modulus."""
        with ctx.workprec(self._bits):
            product = arb_poly(self._terms) * arb_poly(self._terms[::-1])
            return [product[2 * self._degree + k] * (2 if k else 1) for k in range(2 * self._degree + 1)]


miss_of = remembered(Miss)
