"""Sarkar and Yoder's Theorem 1.3: between phases and the Laurent polynomials of A + iBX + iCY + iDZ.

With t = e^(-i theta/2) = 1/w, the top row of `kernel.arithmetic.circuits` has a = A - iC and b = D + iB.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from flint import arb, ctx, fmpq, fmpz_poly

from ..kernel.arithmetic.chebyshev import height, scaled_integers
from ..kernel.arithmetic.circuits import Row, multiply_out, padded, rational_row, rotation_rows
from ..kernel.arithmetic.gaussian import flipped
from ..kernel.arithmetic.intervals import UNIT
from ..kernel.arithmetic.numbers import power_of_ten, round_up
from ..kernel.arithmetic.poly import pack
from ..kernel.circuits.expansions import named_row
from ..kernel.circuits.roundings import rational_angles
from ..kernel.claims.unitaries import ProbabilityFit, ProductFit, row_distance
from ..kernel.exact.constants import Real, is_shown_zero
from ..kernel.exact.neighbours import rounded_polynomial
from ..kernel.exact.polynomials import RealPoly, polynomial_with
from ..kernel.limits import afford
from ..numeric.rationals import bits_for, round_to
from ..numeric.reals import approximant, simplest, trimmed
from ..squares.attempts import attempts
from .exact_series import ExactSeries, series_type
from .phases import from_wx, places_for, product_bits, rounded_angles
from .stripping import DOUBLES, strip

Terms = Mapping[int, tuple[Real, Real]]  # a power of t, and its coefficient's real and imaginary parts
_ZERO = (fmpq(0), fmpq(0))
_CONSTANT_BITS = 64  # what a constant counts for, beside its size, where a rational's length is needed


def exact_row(rotations: Sequence[tuple[Real, Real]]) -> Row:
    """The product for the points (cos, sin) of phi_k / 2."""
    bits = sum(approximant(cosine, _CONSTANT_BITS).height_bits() for cosine, _ in rotations)
    afford(len(rotations), bits, "the exact product")
    series = series_type(part for point in rotations for part in point)
    return multiply_out(rotation_rows(((cosine, -sine) for cosine, sine in reversed(rotations)), series))


def row_with_names(phases: Sequence[Real]) -> Row:
    """The product for phases that hold names."""
    *row, ring = named_row(phases, "zy")
    a, b = (ExactSeries(f.polynomial(ring).coefficients()) for f in row)
    return Row(a, b, len(phases) - 1)


def rounded_product(phases: Sequence[Real], digits: int) -> ProbabilityFit:
    """The product with decimal coefficients, in a claim that bounds its error and that of its probability."""
    places = places_for(digits, len(phases))
    bits, unit = _bits_for_product(places, len(phases)), power_of_ten(-places)
    rational, _ = rational_angles(phases, bits)
    product, _ = rational_row(tuple(rational), "zy", bits)
    a, b = (pack(round_to(c, unit) for c in f.coeffs()) for f in (product.a, product.b))
    fit = _product_fit(phases, Row(a, b, product.degree), bits)
    return ProbabilityFit(fit, round_up(fit.error * (2 + fit.error), 2))


def _bits_for_product(places: int, count: int) -> int:
    """The claim counts the product's drift once for each coefficient, and so needs more bits than a `Fit`."""
    return product_bits(places, count) + 2 * count.bit_length() + 32


def _product_fit(phases: Sequence[Real], row: Row, bits: int) -> ProductFit:
    return ProductFit(phases, row, bits, round_up(row_distance(phases, row, bits), 2))


def laurent_terms(row: Row) -> list[Terms]:
    """A, B, C and D."""
    d = row.degree

    def part(f: Any, is_real: bool) -> Terms:
        combined = (f + flipped(f, d) if is_real else f - flipped(f, d)) / 2
        present = ((k, simplest(c)) for k, c in enumerate(combined.coeffs()) if not is_shown_zero(c))
        return {d - 2 * k: (c, fmpq(0)) if is_real else (fmpq(0), c) for k, c in present}

    return [part(row.a, True), part(-row.b, False), part(row.a, False), part(row.b, True)]


def probability(row: Row) -> RealPoly:
    """B^2 + C^2 as a polynomial in x = sin^2(theta/2)."""
    a, b = (f - flipped(f, row.degree) for f in (row.a, row.b))
    upper_half = ((a * a + b * b) / -4).coeffs()[row.degree :]
    # The powers z^k and z^-k make 2 T_k(Re z), and Re z is 1 - 2x.
    terms = [c * (2 * (-1) ** k if k else 1) for k, c in enumerate(upper_half)]
    return trimmed(polynomial_with(terms, UNIT))


def failed_condition(four: Sequence[Terms], uses: int) -> str | None:
    """The first condition of the theorem, as corrected, that A, B, C and D do not meet."""
    named = list(zip("ABCD", four, strict=True))
    for name, terms in named:
        if any(abs(power) > uses for power in terms):
            return f"(ii): {name} has degree above {uses}"
    for name, terms in named:
        if any((power - uses) % 2 for power in terms):
            return f"(iii): {name} is not {'odd' if uses % 2 else 'even'}"
    for name, terms in named:
        sign = 1 if name in "AD" else -1
        if any(terms.get(-power, _ZERO) != (sign * re, sign * im) for power, (re, im) in terms.items()):
            return f"(iv): {name} is not {'reciprocal' if sign > 0 else 'anti-reciprocal'}"
    for name, terms in named:
        if any(im if name in "AD" else re for re, im in terms.values()):
            return f"(real): {name} is not real on the unit circle"
    a, b, _ = _row_of(four, uses)
    squares = padded(a * flipped(a, uses) + b * flipped(b, uses), 2 * uses + 1)
    if any(c != int(k == uses) for k, c in enumerate(squares)):
        return "(i): the squares do not add up to 1"
    return None


def _row_of(four: Sequence[Terms], degree: int) -> Row:
    A, B, C, D = ([terms.get(degree - 2 * k, _ZERO) for k in range(degree + 1)] for terms in four)
    a = [re + im for (re, _), (_, im) in zip(A, C, strict=True)]
    b = [re - im for (re, _), (_, im) in zip(D, B, strict=True)]
    series = series_type(a + b)
    return Row(series(a), series(b), degree)


def _in_fixed_point(f: Any, bits: int) -> fmpz_poly:
    return scaled_integers(rounded_polynomial(polynomial_with(f.coeffs()), bits).polynomial.terms, bits)


def phases_of(four: Sequence[Terms], uses: int, digits: int) -> ProductFit:
    """Phases for a constructible unitary, in a claim that bounds the operator norm of their error."""
    degree, places = max(abs(power) for terms in four for power in terms), places_for(digits, uses + 1)
    a, b, _ = _row_of(four, degree)
    # Each rotation is read off the row's ends, which are no smaller than its common denominator allows.
    longest = max(height(pack(approximant(c, _CONSTANT_BITS) for c in f.coeffs())) for f in (a, b))
    precisions = attempts(max(bits_for(places), DOUBLES) + 64, degree * longest, "phases")
    while True:
        bits = next(precisions)
        with ctx.workprec(bits):
            angles = strip(Row(_in_fixed_point(a, bits), _in_fixed_point(b, bits), degree), bits)
            angles += [arb.pi() / 2, -arb.pi() / 2] * ((uses - degree) // 2)  # S Z(pi) S Z(-pi) = I
            phases = rounded_angles(from_wx(angles, "zy"), places, revolutions=2)
        fit = _product_fit(phases, _row_of(four, uses), _bits_for_product(places, len(phases)))
        if fit.error <= power_of_ten(-digits):
            return fit
