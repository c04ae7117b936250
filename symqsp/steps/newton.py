"""Newton's method for level ripples, which doubles their digits in each round. Nothing here is proved.

Put t = 2x - 1 and g = p - 1/2, which is odd, and whose critical points are the +-t_k. Every odd polynomial of
its degree is g' R, where R = alpha t + the sum of rho_k (1/(t - t_k) + 1/(t + t_k)), and its value at t_k is
rho_k g''(t_k). So the change that levels the ripples is written down at once, and multiplied out by a product
tree. Each critical point then moves by minus the change's slope, over g''.
"""

from collections.abc import Sequence
from operator import truediv

from flint import arb, arb_mat, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.intervals import UNIT
from ..kernel.arithmetic.numbers import HALF, log2, power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.values import value_ball, values_at
from ..kernel.progress import track
from ..numeric.products import interleaved_product
from .limbs import partial_products

Quotient = tuple[fmpz_poly, fmpz_poly]

_MANY_FACTORS = 4000  # from which arrays of limbs are quicker than FLINT
_LONGEST_IN_LIMBS = 320  # bits; the cost of limbs grows with the square of this


def _working_bits(count: int, bits: int) -> int:
    """For a product of `count` factors that is good to about 2^-bits."""
    return bits + 2 * count.bit_length() + 8


def _middles(points: Sequence[fmpq], bits: int) -> list[int]:
    """2^bits (2 - 4 t_k^2). As a palindrome in z^2, 4 (t^2 - t_k^2) has this between two ones."""
    twice = 2 << bits
    fixed = ((int(x.p) << bits + 4) // int(x.q) for x in points)  # 16 x
    return [x - (x * x >> bits + 4) - twice for x in fixed]


def _factors(points: Sequence[fmpq], bits: int) -> list[fmpz_poly]:
    one = fmpz(1) << bits
    return [fmpz_poly([one, middle, one]) for middle in _middles(points, bits)]


def from_critical_points(points: Sequence[fmpq], bits: int) -> Poly:
    """The symmetric p with p(0) = 0 and these critical points, to about 2^-bits."""
    working = _working_bits(len(points), bits)
    if len(points) >= _MANY_FACTORS and working <= _LONGEST_IN_LIMBS:
        factors = partial_products(_middles(points, working), working)
    else:
        factors = _factors(points, working)
    steps = track(range(len(factors)), "multiplying out")

    def multiply(f: fmpz_poly, g: fmpz_poly) -> fmpz_poly:
        next(steps)
        product = f * g
        return product // (fmpz(1) << max(product.height_bits() - working, 0))

    half = interleaved_product(factors, multiply).right_shift(len(points))
    # p' is proportional to half[0] + 2 sum half[j] T_2j; integrate term by term.
    odd = fmpz_poly([c // (2 * j + 1) for j, c in enumerate((half - half.right_shift(1)).coeffs())])
    series = (odd * (fmpz(1) << bits) // (2 * odd(1))).inflate(2).left_shift(1)
    return Poly(fmpq_poly(series) * power_of_two(-bits) + HALF, UNIT)


def levelled_knots(p: Poly, knots: list[fmpq], values: list[arb], end_is_zero: bool, bits: int) -> list[fmpq]:
    """One round, from p's values at the knots. The moves are good to 2^-bits, less the depth of the ripples.

    The inner knots are p's critical points, and so is the last one if `end_is_zero`.
    """
    points = tuple(knots[1:] if end_is_zero else knots[1:-1])
    slope = p.derivative() / 2  # in t
    curvatures = [value.mid() for value in values_at(slope.derivative() / 2, points, bits)]
    with ctx.workprec(_working_bits(len(points), bits)):
        alpha, rhos = _levelling_change(slope, knots, values, curvatures, bits)
        change = _multiplied_out(slope, points, alpha, rhos, bits)
        pulls = values_at(change.derivative() / 4, points, bits)  # a move in x is half of that in t
        moves = [pull.mid() / curvature for pull, curvature in zip(pulls, curvatures, strict=True)]
    moved = (x - balls.midpoint(move) for x, move in zip(knots[1:-1], moves, strict=False))
    return [knots[0], *moved, knots[-1]]


def _levelling_change(
    slope: Poly, knots: list[fmpq], values: list[arb], curvatures: list[arb], bits: int
) -> tuple[arb, list[arb]]:
    """alpha and the rho_k. There is a curvature for each critical point."""
    points = knots[1 : len(curvatures) + 1]
    low, high = values[0].mid(), values[1].mid()
    wanted = [(high if k % 2 else low) - value.mid() for k, value in enumerate(values)]
    # The two levels may drift too. Scaling g moves them along (low, high) - 1/2, so they drift across that.
    drifts = [HALF - low if k % 2 else high - HALF for k in range(len(values))]
    plain = list(map(truediv, wanted[1:], curvatures))
    by_drift = list(map(truediv, drifts[1:], curvatures))

    def equation(end: int) -> tuple[arb, arb, arb]:
        """The factors of alpha and of the drift, and the right side, that an end of the band gives."""
        x = knots[end]
        if x == points[-1]:  # a last zero must stay critical
            weights, per_value = _slope_weights(points), arb(0)
        else:
            weights, per_value = _value_weights(points, x), 1 / value_ball(slope, x, bits).mid()
        of_drift = _dot(weights, by_drift) - drifts[end] * per_value
        return arb(2 * x - 1), of_drift, wanted[end] * per_value - _dot(weights, plain)

    (a, b, first), (c, d, second) = equation(0), equation(-1)
    determinant = (a * d - b * c).mid()
    alpha, drift = (first * d - b * second) / determinant, (a * second - c * first) / determinant
    return alpha, [rho + drift.mid() * share for rho, share in zip(plain, by_drift, strict=True)]


def _dot(first: list[arb], second: list[arb]) -> arb:
    return (arb_mat([first]) * arb_mat([second]).transpose())[0, 0]


def _value_weights(points: Sequence[fmpq], x: fmpq) -> list[arb]:
    """The share of each rho_k in R, at x. The differences are exact, since points may be very close."""
    t = arb(2 * x - 1)
    return [t / arb(2 * (x - y) * (x + y - 1)) for y in points]


def _slope_weights(points: Sequence[fmpq]) -> list[arb]:
    """The share of each rho_k in the slope of g' R at the last point, over g'' there."""
    others = _value_weights(points[:-1], points[-1])
    return [*others, sum(others, 1 / arb(2 * points[-1] - 1))]


def _multiplied_out(slope: Poly, points: Sequence[fmpq], alpha: arb, rhos: list[arb], bits: int) -> Poly:
    """g' R. The tree adds up the quotients 8 rho_k/(4 (t^2 - t_k^2)), over a multiple of g'."""
    working = _working_bits(len(points), bits)
    unit = power_of_two(log2(balls.midpoint(max(rho.abs_upper() for rho in rhos))))
    scale = arb(8 * power_of_two(working) / unit)
    numerators = [fmpz_poly([0, balls.floor_of_midpoint(rho * scale)]) for rho in rhos]
    steps = track(range(len(points)), "levelling")

    def add(first: Quotient, second: Quotient) -> Quotient:
        next(steps)
        top, bottom = first[0] * second[1] + first[1] * second[0], first[1] * second[1]
        excess = fmpz(1) << max(bottom.height_bits() - working, 0)
        return top // excess, bottom // excess

    quotients = list(zip(numerators, _factors(points, working), strict=True))
    top, bottom = (f.right_shift(len(points)) for f in interleaved_product(quotients, add))
    largest = max(range(len(bottom)), key=lambda j: abs(bottom[j]))
    series, multiple = (fmpq_poly((2 * f - f[0]).inflate(2)) for f in (top, bottom))
    with ctx.workprec(working):
        ratio = balls.midpoint(arb(slope.terms[2 * largest]) / multiple[2 * largest])
    even = (series * unit + multiple * balls.midpoint(alpha)) * ratio
    return Poly(even, UNIT) * Poly(fmpq_poly([0, 1]), UNIT)
