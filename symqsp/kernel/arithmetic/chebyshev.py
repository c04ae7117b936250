"""Exact kernels for Chebyshev series. A series sum c_k T_k is held as the fmpq_poly of its c_k."""

from operator import add

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from ..limits import afford
from .numbers import power_of_two

_BITS_PER_DEGREE = 1.3  # above log2(1 + sqrt 2), the rate at which the monomial coefficients of T_k grow


def height(f: fmpq_poly) -> int:
    """Bits in the largest numerator and in the common denominator, together."""
    return f.numer().height_bits() + f.denom().bit_length()


def l1_norm(f: fmpq_poly) -> fmpq:
    """The sum of the coefficients' moduli: in either basis, a bound on |f| on [-1, 1]."""
    numerators, _ = f.numer().deflation()  # which drops the zeros of an even series
    return fmpq(sum(map(abs, numerators.coeffs()), fmpz(0)), f.denom())


def growth(variable: fmpq_poly) -> float:
    """About how many bits a coefficient gains per degree when `variable` is substituted."""
    largest = max(l1_norm(variable) * variable.denom(), fmpq(variable.denom()))
    if largest <= 1:
        return 0
    return largest.p.bit_length() - 0.5  # the middle of its binade


def reverse(f: fmpq_poly, degree: int) -> fmpq_poly:
    """x^degree f(1/x), for degree >= deg f."""
    return fmpq_poly(fmpz_poly(f.numer().coeffs()[::-1]), f.denom()).left_shift(degree - f.degree())


def to_palindrome(series: fmpq_poly) -> fmpq_poly:
    """z^n f((z + 1/z)/2) for f of degree n. Products and quotients of series are those of these."""
    if series.is_zero():
        return fmpq_poly()
    return (series.left_shift(series.degree()) + reverse(series, series.degree())) / 2


def from_palindrome(palindrome: fmpq_poly) -> fmpq_poly:
    if palindrome.is_zero():
        return fmpq_poly()
    half = palindrome.right_shift(palindrome.degree() // 2)
    return 2 * half - half[0]


def evaluate(series: fmpq_poly, t: fmpq) -> fmpq:
    """Clenshaw's recurrence, kept in integers by clearing the denominator of t."""
    if abs(t) == 1:  # T_k(t) is then t^k
        return series(t)
    # The loop below is quadratic in the length of the answer, so a long answer is found by halves.
    if series.degree() > 500 and t.height_bits() > 8:
        return expand(series, fmpq_poly([t]))[0]
    # With t = p/q and degree n, `current` is q^(n - k) b_k, where b_k = c_k + 2t b_(k+1) - b_(k+2).
    # The value is b_0 - t b_1, and `power` ends at q^(n + 1).
    twice_p, q_squared, power = 2 * t.p, t.q * t.q, fmpz(1)
    current = previous = fmpz(0)
    for c in reversed(series.numer().coeffs()):
        current, previous = c * power + twice_p * current - q_squared * previous, current
        power *= t.q
    return fmpq((current - t.p * previous) * t.q, power * series.denom())


def expand(series: fmpq_poly, variable: fmpq_poly) -> fmpq_poly:
    """The monomial coefficients of sum c_k T_k(variable), by divide and conquer."""
    degree = max(series.degree(), 0)
    bits = height(series) + int(degree * (growth(variable) + _BITS_PER_DEGREE))
    afford(degree * max(variable.degree(), 0) + 1, bits, "a polynomial in the monomial basis")
    doubled = [variable]  # T_1, T_2, T_4, ...
    while 2 ** len(doubled) <= degree:
        doubled.append(2 * doubled[-1] ** 2 - 1)

    def halves(part: fmpq_poly) -> fmpq_poly:
        if part.degree() <= 1:
            return part(variable)
        level = part.degree().bit_length() - 1
        m = 2**level
        low, high = part.truncate(m), part.right_shift(m)
        # T_(m+j) = 2 T_m T_j - T_(m-j) for j >= 1.
        reflected = reverse(high - high[0], m)
        cofactor = 2 * high - high[0]  # of T_m
        return halves(low - reflected) + doubled[level] * halves(cofactor)

    return halves(fmpq_poly(series.numer())) / series.denom()


def from_monomials(f: fmpq_poly) -> fmpq_poly:
    """The Chebyshev series of f, in integers, by one Taylor shift for each half of its terms.

    With w = z + 1/z = 2t, the even part is a polynomial in w^2 = (z^2 + 1/z^2) + 2, and so is the odd part
    once it is divided by w. Each of those is the same problem at half the degree.
    """
    degree = max(f.degree(), 0)
    afford(2 * degree + 1, height(f) + degree, "a polynomial in the Chebyshev basis")
    plus_two = fmpz_poly([2, 1])

    def powers_of_z(g: list[fmpz]) -> list[fmpz]:
        """The coefficients of z^0, z^1, ... in g(z + 1/z). Those of z^-k and z^k are equal."""
        if len(g) <= 2:
            return g
        even, odd = (powers_of_z(fmpz_poly(g[start::2])(plus_two).coeffs()) for start in (0, 1))
        terms = [fmpz(0)] * len(g)
        terms[: 2 * len(even) : 2] = even
        terms[1 : 2 * len(odd) : 2] = map(add, odd, [*odd[1:], 0])  # times z + 1/z
        return terms

    in_w = [c << (degree - k) for k, c in enumerate(f.numer().coeffs())]  # 2^degree f(w/2)
    half = fmpz_poly(powers_of_z(in_w))
    return fmpq_poly(2 * half - half[0], f.denom() << degree)


def derivative(series: fmpq_poly) -> fmpq_poly:
    c = series.numer().coeffs()
    d = [fmpz(0)] * (len(c) + 2)
    for k in range(len(c) - 1, 0, -1):
        d[k - 1] = d[k + 1] + 2 * k * c[k]
    return (fmpq_poly(fmpz_poly(d)) - fmpq(d[0], 2)) / series.denom()


def alternate(f: fmpq_poly) -> fmpq_poly:
    """Negate the odd coefficients: f(-t) in either basis."""
    return f(fmpq_poly([0, -1]))


def scaled_integers(f: fmpq_poly, bits: int) -> fmpz_poly:
    """2^bits f, with each coefficient moved to an integer by less than 1."""
    scaled = f * power_of_two(bits)
    return scaled.numer() // scaled.denom()
