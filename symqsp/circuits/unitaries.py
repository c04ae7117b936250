"""Sarkar and Yoder's Theorem 1.3: between phases and the Laurent polynomials of A + iBX + iCY + iDZ.

With t = e^(-i theta/2) = 1/w, the top row of `kernel.arithmetic.circuits` has a = A - iC and b = D + iB.
"""

from collections.abc import Mapping, Sequence

from flint import arb, ctx, fmpq, fmpq_poly

from ..kernel.arithmetic.chebyshev import alternate, from_palindrome, l1_norm, scaled_integers
from ..kernel.arithmetic.circuits import Row, fixed_row, multiply_out, padded, rotation_rows
from ..kernel.arithmetic.gaussian import flipped
from ..kernel.arithmetic.intervals import UNIT
from ..kernel.arithmetic.numbers import power_of_ten, power_of_two, round_up
from ..kernel.arithmetic.poly import Poly, pack
from ..kernel.limits import afford
from ..numeric.rationals import bits_for, round_to
from ..numeric.searching import doubling
from .phases import from_wx, places_for, product_bits, rounded_angles
from .stripping import DOUBLES, strip

Terms = Mapping[int, tuple[fmpq, fmpq]]  # a power of t, and its coefficient's real and imaginary parts
_ZERO = (fmpq(0), fmpq(0))


def exact_row(rotations: Sequence[tuple[fmpq, fmpq]]) -> Row:
    """The product for rational points (cos, sin) of phi_k / 2."""
    afford(len(rotations), sum(cosine.height_bits() for cosine, _ in rotations), "the exact product")
    return multiply_out(rotation_rows(((cosine, -sine) for cosine, sine in reversed(rotations)), fmpq_poly))


def rounded_row(phases: Sequence[fmpq], digits: int) -> tuple[Row, fmpq]:
    """The product with rational coefficients, and a bound on the sum of all their errors."""
    places = places_for(digits, len(phases))
    near, slack = _product(phases, places)
    a, b = (pack(round_to(c, power_of_ten(-places)) for c in f.coeffs()) for f in near[:2])
    row = Row(a, b, near.degree)
    return row, _distance(near, slack, row)


def _product(phases: Sequence[fmpq], places: int) -> tuple[Row, fmpq]:
    """The product, and a bound on the error of each coefficient."""
    bits = product_bits(places, len(phases)) + 2 * len(phases).bit_length() + 32
    (a, b, degree), slack = fixed_row(phases, "zy", bits)
    return Row(fmpq_poly(a) * power_of_two(-bits), fmpq_poly(b) * power_of_two(-bits), degree), slack


def _distance(near: Row, slack: fmpq, row: Row) -> fmpq:
    return round_up(l1_norm(near.a - row.a) + l1_norm(near.b - row.b) + 2 * (near.degree + 1) * slack, 2)


def laurent_terms(row: Row) -> list[Terms]:
    """A, B, C and D."""
    d = row.degree

    def part(f: fmpq_poly, is_real: bool) -> Terms:
        combined = enumerate(padded((f + flipped(f, d) * (1 if is_real else -1)) / 2, d + 1))
        return {d - 2 * k: (c, fmpq(0)) if is_real else (fmpq(0), c) for k, c in combined if c}

    return [part(row.a, True), part(-row.b, False), part(row.a, False), part(row.b, True)]


def probability(row: Row) -> Poly:
    """B^2 + C^2 as a polynomial in x = sin^2(theta/2)."""
    palindrome = row.probability()
    trimmed = palindrome.right_shift(2 * row.degree - palindrome.degree())
    return Poly(alternate(from_palindrome(trimmed)), UNIT)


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
            return f"(iv): {name} is not {'anti-' * (sign < 0)}reciprocal"
    for name, terms in named:
        if any(im if name in "AD" else re for re, im in terms.values()):
            return f"(real): {name} is not real on the unit circle"
    a, b, _ = _row_of(four, uses)
    if a * flipped(a, uses) + b * flipped(b, uses) != fmpq_poly([1]).left_shift(uses):
        return "(i): the squares do not add up to 1"
    return None


def _row_of(four: Sequence[Terms], degree: int) -> Row:
    A, B, C, D = ([terms.get(degree - 2 * k, _ZERO) for k in range(degree + 1)] for terms in four)
    a = pack(re + im for (re, _), (_, im) in zip(A, C, strict=True))
    b = pack(re - im for (re, _), (_, im) in zip(D, B, strict=True))
    return Row(a, b, degree)


def phases_of(four: Sequence[Terms], uses: int, digits: int) -> tuple[list[fmpq], fmpq]:
    """Phases for a constructible unitary, and a bound on the operator norm of their error."""
    degree, places = max(abs(power) for terms in four for power in terms), places_for(digits, uses + 1)
    a, b, _ = _row_of(four, degree)
    attempts = doubling(max(bits_for(places), DOUBLES) + 64)
    while True:
        with ctx.workprec(bits := next(attempts)):
            angles = strip(Row(scaled_integers(a, bits), scaled_integers(b, bits), degree), bits)
            angles += [arb.pi() / 2, -arb.pi() / 2] * ((uses - degree) // 2)  # S Z(pi) S Z(-pi) = I
            phases = rounded_angles(from_wx(angles, "zy"), places, turns=2)
        error = _distance(*_product(phases, places), _row_of(four, uses))
        if error <= power_of_ten(-digits):
            return phases, error
