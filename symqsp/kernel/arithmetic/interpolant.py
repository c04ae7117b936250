"""The polynomial of Sarkar and Yoder's Lemma 3.3, as a product in which nothing cancels.

It is p = x V(x)^2 R(y), where V has the given zeros and y = 1/2 - x. The cofactor R is a Hermite interpolant
with positive coefficients, so the precision need not grow with the degree. See docs/document.md.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from flint import acb, arb, arb_poly, ctx, fmpq, fmpq_poly

from ..limits import afford, within, working_bits
from ..memory import remembered
from ..progress import track
from . import balls
from .intervals import UNIT, Interval
from .numbers import HALF
from .poly import Poly

BLOCK = 32  # zeros that are multiplied out together; more would save calls, but lose more bits


def cofactor(zeros: Sequence[Any], number: Callable[[Any], Any], ring: Callable[[Any], Any]) -> Any:
    """R as a polynomial in y, in the arithmetic of `number`.

    With x V^2 = W(y), the product of all y_i - y, R interpolates 1/W at the points -y_k. Let D(i, k) be the
    divided difference of the factors of 1/W up to i, on the points up to k. By Leibniz's rule it is
    (D(i - 1, k) + D(i, k - 1))/(y_i + y_k). That is symmetric in i and k, so only k >= i is computed.
    """
    ys = [number(HALF), *(number(HALF - a) for a in zeros for _ in range(2))]
    row = [number(HALF), *[number(0)] * (len(ys) - 1)]  # the half is doubled by the symmetry
    differences = []
    for i in track(range(len(ys)), "divided differences"):
        y_i, entry = ys[i], row[i]  # D(i, i - 1) is D(i - 1, i)
        for k in range(i, len(ys)):
            row[k] = entry = (row[k] + entry) / (y_i + ys[k])
        differences.append(entry)

    def expanded(start: int, stop: int) -> tuple[Any, Any]:
        """These terms of Newton's form, and the product of their factors."""
        if stop - start == 1:
            return ring([differences[start]]), ring([ys[start], 1])
        middle = (start + stop) // 2
        (low, low_factors), (high, high_factors) = expanded(start, middle), expanded(middle, stop)
        return low + low_factors * high, low_factors * high_factors

    return expanded(0, len(ys))[0]


def _taylor_polynomials(f: arb_poly, direction: int) -> list[arb_poly]:
    """Their values at s are the first three Taylor coefficients of f(s + direction h) in h."""
    slope = f.derivative()
    return [f, slope * direction, slope.derivative() * arb(HALF)]


class BallZeros(NamedTuple):
    """Each true zero is within `radius` of its centre. The balls are to have a precision of `bits`."""

    centres: list[fmpq]
    radius: fmpq
    bits: int


class BallInterpolant:
    """The polynomial in balls, at a fixed precision."""

    def __init__(self, given: BallZeros) -> None:
        zeros, radius, bits = given
        afford(within("degree", 4 * len(zeros) + 1, "the degree"), working_bits(bits), "the interpolant")
        self.zeros, self.bits = given, bits
        with ctx.workprec(bits):
            error = arb(0, 1) * radius
            rest = cofactor(zeros, lambda value: arb(value) + error, arb_poly)
            self.cofactor: list[arb_poly] = _taylor_polynomials(rest, -1)
            self._blocks = []  # factors of V, each in the distance from its middle zero
            for start in range(0, len(zeros), BLOCK):
                block = zeros[start : start + BLOCK]
                centre = block[len(block) // 2]
                factor = arb_poly.from_roots([arb(a - centre) + error for a in block])
                self._blocks.append((arb(centre), _taylor_polynomials(factor, 1)))

    def taylor(self, x: fmpq | arb, terms: int) -> arb_poly:
        """Up to three Taylor coefficients of p at x. They hold for any x, and are tight up to 1/2."""
        with ctx.workprec(self.bits):
            point, y, product = arb(x), arb(HALF - x), arb_poly([1])
            for centre, factor in self._blocks:
                distance = point - centre
                product = (product * arb_poly([f(distance) for f in factor[:terms]])).truncate(terms)
            rest = arb_poly([point, 1]) * arb_poly([f(y) for f in self.cofactor[:terms]])
            return (product * product * rest).truncate(terms)

    def value(self, x: fmpq) -> arb:
        with ctx.workprec(self.bits):
            return self.taylor(x, 1)[0] if x <= HALF else 1 - self.taylor(1 - x, 1)[0]

    def peak_height(self, bracket: Interval) -> Interval | None:
        """Enclose the peak in `bracket`, which lies between two neighbouring zeros; None if unproved.

        All roots of p' are real and simple, so p'' changes sign at most once between a zero and the
        next peak. If p'' < 0 at the bracket's lower end, p stays under its tangent up to the peak.
        """
        before, after = self.taylor(bracket.lower, 3), self.taylor(bracket.upper, 2)
        if not (before[1] > 0 and before[2] < 0 and after[1] < 0):
            return None
        with ctx.workprec(self.bits):
            tangent = before[0] + before[1] * (bracket.upper - bracket.lower)
        return Interval(balls.lower(before[0]), balls.upper(tangent))


@remembered
def ball_interpolant(zeros: BallZeros) -> BallInterpolant:
    return BallInterpolant(zeros)


@remembered
def peak_heights(zeros: BallZeros, brackets: Sequence[Interval]) -> list[Interval | None]:
    """The `peak_height` of each bracket."""
    true = ball_interpolant(zeros)
    return [true.peak_height(bracket) for bracket in track(brackets, "peaks")]


@remembered
def chebyshev_series(zeros: BallZeros) -> tuple[Poly, fmpq]:
    """A Chebyshev series on [0, 1], and a bound on the error of each of its coefficients.

    With x = (1 + cos t)/2, p is a cosine sum of degree below n, so 2n equally spaced values determine it.
    """
    true, n = ball_interpolant(zeros), 4 * len(zeros.centres) + 2
    with ctx.workprec(true.bits):
        sines = [arb.sin_pi_fmpq(fmpq(k, 2 * n)) for k in range(n // 2)]
        low = [true.taylor(sine * sine, 1)[0] for sine in track(sines, "coefficients")]
        values = [*(1 - value for value in low), arb(HALF), *reversed(low)]  # from x = 1 down to 0
        spectrum = acb.dft([*values, *values[-2:0:-1]])
        odd = [entry.real / n for entry in spectrum[1:n:2]]  # p - 1/2 is odd about x = 1/2
    radius = max(balls.upper(c.rad()) for c in odd)
    terms = fmpq_poly([term for c in odd for term in (fmpq(0), balls.midpoint(c))])
    return Poly(terms + HALF, UNIT), radius
