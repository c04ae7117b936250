"""The weights of a divided difference: 1/l'(u_i), where l is the product of u - u_j over all the nodes."""

import math
from collections.abc import Sequence
from itertools import pairwise

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly, fmpz_poly

from ..limits import afford
from ..progress import track
from . import balls, chebyshev
from .grid import FINEST_BITS, grid_of
from .intervals import SYMMETRIC, Interval
from .numbers import log2, power_of_two
from .poly import Poly
from .values import grid_bits

_FEW = 600  # nodes up to which the plain products are the quicker
_PAIRS_PER_NUMBER = 32  # the plain products take no memory, so this counts their time against the limit size
_PROBES = 8
_MOST_OUTLIERS = 8
_FAR = 32  # an outlier is further from its neighbour than this many of the next gaps together


def weights(nodes: Sequence[fmpq], bits: int) -> list[arb]:
    """Each to about `bits` bits, at the current precision. Two equal nodes give balls that are not finite."""
    order = sorted(range(len(nodes)), key=nodes.__getitem__)
    ordered = [nodes[k] for k in order]
    is_distinct = all(a < b for a, b in pairwise(ordered))
    products = _by_tree(ordered, bits) if len(nodes) > _FEW and is_distinct else None
    if products is None:
        afford(len(nodes) ** 2 // _PAIRS_PER_NUMBER, 0, "the differences of a reference")
        points = list(map(arb, ordered))
        products = [_product_at(k, points) for k in track(range(len(points)), "bounding every rival")]
    found = dict(zip(order, products, strict=True))
    return [1 / found[k] for k in range(len(nodes))]


def _product_at(index: int, points: list[arb]) -> arb:
    return math.prod(map(points[index].__sub__, points[:index] + points[index + 1 :]), start=arb(1))


def _inner(nodes: Sequence[fmpq]) -> range:
    """All but a few far nodes at each end, as the tails of P and Q have. Any choice is valid."""
    first, last = 0, len(nodes) - 1
    for k in range(1, _MOST_OUTLIERS + 1):
        if nodes[k] - nodes[k - 1] > nodes[k + _FAR] - nodes[k]:
            first = k
        if nodes[-k] - nodes[-k - 1] > nodes[-k - 1] - nodes[-k - 1 - _FAR]:
            last = len(nodes) - 1 - k
    return range(first, last + 1)


def _by_tree(nodes: Sequence[fmpq], bits: int) -> list[arb] | None:
    """l'(u_i) in nearly linear time, from l's Chebyshev series. None if its values span too many bits."""
    inner, points = _inner(nodes), list(map(arb, nodes))
    span, count = Interval(nodes[inner[0]], nodes[inner[-1]]), len(inner)
    places = [span.local(nodes[k]) for k in inner]
    # The plain products lose about this many bits too. Small values then need more, beside the largest.
    bits = max(bits - count.bit_length(), 1)
    accuracy = bits + _spread(points[inner.start : inner.stop]) + 4
    while grid_bits(accuracy) <= FINEST_BITS:
        fine = grid_bits(accuracy)
        slope, error = _slope(places, fine)
        values = [value + arb(0, error.upper()) for value in grid_of(slope, fine).values(places)]
        shortfall = bits - min(value.rel_accuracy_bits() for value in values)
        if shortfall <= 0:
            break
        accuracy = fine + max(min(shortfall, bits) - 15, 0)  # `grid_bits` adds at least 16
    else:
        return None
    # The series is that of the product of 2 (t - t_j), in the span's own coordinate t.
    factor = arb(span.radius) ** (count - 1) / arb(2) ** count
    outliers = points[: inner.start] + points[inner.stop :]
    return [
        math.prod(map(point.__sub__, outliers), start=values[k - inner.start] * factor)
        if k in inner
        else _product_at(k, points)
        for k, point in enumerate(points)
    ]


def _spread(points: list[arb]) -> int:
    """About the binary logarithm of the largest |l'| over the least, from a few nodes. Any guess is valid."""
    with ctx.workprec(64):
        last = len(points) - 1
        sizes = [abs(_product_at(last * k // _PROBES, points)).log() for k in range(_PROBES + 1)]
        if not all(size.is_finite() for size in sizes):  # the balls do not even tell the nodes apart
            return FINEST_BITS
        return int(float(max(size.mid() for size in sizes) - min(size.mid() for size in sizes)) / math.log(2))


def _slope(places: Sequence[fmpq], bits: int) -> tuple[Poly, arb]:
    """A series near the derivative of the product of 2 (t - t_j), and a bound on its error on [-1, 1]."""
    count = len(places)
    precision = bits + count.bit_length() ** 2 // 2 + 32  # each level of the tree widens the balls
    afford(2 * count, precision, "the product of a reference")
    with ctx.workprec(precision):
        # With t = (z + 1/z)/2, the factor 2 (t - t_j) is (1 - 2 t_j z + z^2)/z.
        product = _interleaved([arb_poly([1, arb(-2 * t), 1]) for t in track(places, "bounding every rival")])
        terms = [2 * c for c in product.coeffs()[count:]]  # the constant term is wrong, and is not used
        scale = precision - log2(balls.upper(sum(map(abs, terms), arb(0))))
        unit = arb(2) ** scale
        integers = fmpz_poly([(term.mid() * unit).floor().mid().fmpz() for term in terms])
        # By Markov's inequality, the slope of T_k is at most k^2.
        error = sum((term.rad() for term in terms), len(terms) * 8 / unit) * count**2
    return Poly(chebyshev.derivative(fmpq_poly(integers)) * power_of_two(-scale), SYMMETRIC), error


def _interleaved(factors: list[arb_poly]) -> arb_poly:
    """Every partial product takes roots from all along the list, so its coefficients barely cancel later."""
    while len(factors) > 1:
        half = (len(factors) + 1) // 2
        odd_one = [factors[half - 1]] if len(factors) % 2 else []
        factors = [a * b for a, b in zip(factors[:half], factors[half:], strict=False)] + odd_one
    return factors[0]
