"""What a list of phases realises. The conventions are defined in docs/conventions.md.

Each reduces to the product e^(i p_0 X) D e^(i p_1 X) ... D e^(i p_d X) with D = diag(w, 1/w). Its top row
is (a, i b), where a and b are Laurent polynomials in w with real coefficients.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from flint import arb, ctx, fmpq, fmpq_poly, fmpz

from ..conventions import PHASE_CONVENTIONS, phase_convention
from ..limits import afford, within, working_bits
from ..memory import map_once, remembered
from ..progress import track
from .chebyshev import alternate, height, l1_norm, reverse, to_palindrome
from .fixed_point import nearest_integers
from .gaussian import flipped
from .intervals import SYMMETRIC, UNIT, Interval
from .numbers import power_of_two
from .poly import Poly
from .rotations import drift, fixed_product

# Each convention, and the entry of its product that is to equal p.
CONVENTIONS = {name: convention.entry for name, convention in PHASE_CONVENTIONS.items()}

_TARGET_GUARD = 16  # bits, so that rounding a target adds next to nothing to the product's drift


def window_of(convention: str) -> Interval:
    """Where the signal x lies."""
    return UNIT if phase_convention(convention).is_probability else SYMMETRIC


def sensitivity(convention: str) -> fmpq:
    """The most by which the entry moves for each radian by which one listed angle does.

    A rotation e^(i p Z) moves by at most the change in p, and its neighbours are unitary. A probability is
    the square of an entry of modulus at most 1, so it moves by at most twice as much as that entry.
    """
    row = phase_convention(convention)
    return fmpq(2 if row.is_probability else 1, abs(row.factor))


def padded(f: Any, length: int) -> list[Any]:
    return [*f.coeffs(), *[0] * (length - len(f))]


class Row(NamedTuple):
    """The top row of a product with `degree` signals: w^degree a and w^degree b as polynomials in z = w^2."""

    a: Any
    b: Any
    degree: int

    def times(self, other: "Row") -> "Row":
        a, b = flipped(other.a, other.degree), flipped(other.b, other.degree)
        return Row(self.a * other.a - self.b * b, self.a * other.b + self.b * a, self.degree + other.degree)

    def probability(self) -> fmpq_poly:
        """(Im a)^2 + (Im b)^2, times z^degree: the probability of the convention zy."""
        a, b = self.a - flipped(self.a, self.degree), self.b - flipped(self.b, self.degree)
        return fmpq_poly(a * a + b * b) / -4


def multiply_out(rows: Sequence[Row]) -> Row:
    """The exact product, by a balanced tree."""
    if len(rows) == 1:
        return rows[0]
    return multiply_out(rows[: len(rows) // 2]).times(multiply_out(rows[len(rows) // 2 :]))


def rotation_rows(rotations: Iterable[tuple[Any, Any]], ring: Any) -> list[Row]:
    """The factors, given (cos p_j, sin p_j) and a polynomial type to hold them."""
    return [
        Row(ring([0, c]), ring([0, s]), 1) if j else Row(ring([c]), ring([s]), 0)
        for j, (c, s) in enumerate(rotations)
    ]


def to_wx(phases: Sequence[Any], convention: str, quarter: Any = None) -> list[Any]:
    """The same circuit in the convention wx. Where the entry is Im U00, that becomes the real part.

    The phases are balls, unless pi/4 is given as a number of another kind.
    """
    row, quarter = phase_convention(convention), arb.pi() / 4 if quarter is None else quarter
    if row.lists_gates:
        phases = [phase / row.factor for phase in reversed(phases)]
    shifts = row.shifts(len(phases) - 1)
    angles = [
        phase + shift * quarter if shift else phase for phase, shift in zip(phases, shifts, strict=True)
    ]
    if row.part == "imaginary":  # turns U00 into i conj(U00)
        return [2 * quarter - angles[0], *(-angle for angle in angles[1:])]
    return angles


def fixed_row(phases: Sequence[fmpq], convention: str, bits: int, entries: int = 2) -> tuple[list[Any], fmpq]:
    """2^bits times the first entries of the product's top row, and a bound on the product's error in norm."""
    afford(4 * within("degree", len(phases) - 1, "the degree"), bits, "the product of the phases")

    def rotations(angles: list[arb]) -> list[tuple[fmpz, fmpz]]:
        parts = nearest_integers(
            [part for angle in track(angles, "taking sines") for part in angle.sin_cos()], bits
        )
        return list(zip(parts[1::2], parts[::2], strict=True))

    largest = max(map(abs, map(fmpq.floor, phases))) + 1
    with ctx.workprec(working_bits(bits + 16 + len(phases).bit_length() + largest.bit_length())):
        angles = to_wx(map_once(lambda distinct: list(map(arb, distinct)), phases), convention)
        factors = map_once(rotations, angles)
    is_exact = all(angle.is_zero() for angle in angles)
    return fixed_product(factors, bits, entries), fmpq(0) if is_exact else drift(len(angles), bits)


@remembered
def rational_row(phases: Sequence[fmpq], convention: str, bits: int) -> tuple[Row, fmpq]:
    """The product with rational coefficients, and a bound on its error in norm."""
    (a, b), error = fixed_row(phases, convention, bits)
    unit = power_of_two(-bits)
    return Row(fmpq_poly(a) * unit, fmpq_poly(b) * unit, len(phases) - 1), error


class Wave(NamedTuple):
    """A function on the circle, within `slack` of the sum of terms[k] w^(k - reach)."""

    terms: fmpq_poly
    reach: int
    slack: fmpq

    def widened(self, amount: fmpq) -> "Wave":
        return self._replace(slack=self.slack + amount)

    def plus(self, other: "Wave") -> "Wave":
        reach = max(self.reach, other.reach)
        terms = self.terms.left_shift(reach - self.reach) + other.terms.left_shift(reach - other.reach)
        return Wave(terms, reach, self.slack + other.slack)

    def minus(self, p: Poly) -> "Wave":
        """Subtract a Chebyshev series in Re w."""
        reach = max(self.reach, p.degree)
        afford(2 * reach, height(p.terms) + height(self.terms), "the error of the phases")
        own = self.terms.left_shift(reach - self.reach)
        return Wave(own - to_palindrome(p.terms).left_shift(reach - p.degree), reach, self.slack)

    def bound(self) -> fmpq:
        """At least the modulus, on the whole circle."""
        return l1_norm(self.terms) + self.slack

    def square(self) -> tuple[fmpq_poly, fmpq]:
        """A Chebyshev series in Re w near the squared modulus, and a bound on its error."""
        product = self.terms * reverse(self.terms, 2 * self.reach) if self.terms else self.terms
        half = product.right_shift(2 * self.reach)
        return 2 * half - half[0], 2 * self.slack * self.bound()


@remembered
def response_of(phases: Sequence[fmpq], convention: str, bits: int) -> Wave:
    """The entry that the convention names, at x = window.at(Re w)."""
    part, degree = phase_convention(convention).part, len(phases) - 1
    if part == "probability":  # x = sin^2 of half the angle of z, so 2x - 1 is the real part of -z
        (a, b), slack = fixed_row(phases, convention, bits)
        terms = alternate(Row(a, b, degree).probability()) * (-1) ** degree * power_of_two(-2 * bits)
        return Wave(terms, degree, slack * (2 + slack))
    (a,), slack = fixed_row(phases, convention, bits, entries=1)
    entry = a * 2 if part == "complex" else a + flipped(a, degree)
    return Wave(fmpq_poly(entry.inflate(2)) * power_of_two(-bits - 1), degree, slack)


@remembered
def residual_of(phases: Sequence[fmpq], convention: str, p: Poly, bits: int) -> Wave:
    """What the phases realise, less p."""
    wave, p = response_of(phases, convention, bits), p.on(window_of(convention))
    if wave.slack:  # one tiny coefficient would otherwise make them all long
        unit = power_of_two(-bits - _TARGET_GUARD)
        wave = wave.widened((p.degree + 1) * unit)
        p = Poly(fmpq_poly(p.scaled_integers(bits + _TARGET_GUARD)) * unit, p.span)
    return wave.minus(p)
