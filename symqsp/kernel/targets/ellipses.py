"""A Chebyshev interpolant of an analytic target, with a bound on its error from a Bernstein ellipse.

If f is analytic inside the ellipse with foci -1 and 1 whose semi-axes add up to rho, and |f| <= M there, then
its interpolant at the extrema of T_n is within 4 M rho^-n/(rho - 1) of it. See Trefethen, "Approximation
Theory and Approximation Practice", Theorem 8.2.
"""

import math

from flint import acb, arb, ctx, fmpq, fmpq_poly, fmpz_poly

from ..arithmetic import balls, transform
from ..arithmetic.intervals import UNIT, Interval
from ..arithmetic.numbers import log2, power_of_two
from ..arithmetic.poly import Poly
from ..errors import require
from ..limits import afford, within, working_bits
from ..memory import remembered
from ..progress import track
from .expressions import Node, names
from .functions import Singular
from .models import Target
from .values import evaluate, whole_exponent

_LEAST_ORDER = 32  # that the transform takes
_BOXES = 64  # that cover the ellipse; more would tighten M, which matters little beside rho^-n


def _on_box(node: Node, z: acb) -> acb:
    """Enclose the expression's continuation. Singular unless every operation is analytic there."""
    operation = node.operation
    if "x" not in names(node):
        if not Target(node).is_defined_on(UNIT):  # a real ball may be cut back to the edge of a domain
            raise Singular
        return acb(evaluate(node, arb(0)))
    values = [_on_box(argument, z) for argument in node.arguments]
    count = whole_exponent(node)
    if operation == "x":
        value = z
    elif operation == "sum":
        value = sum(values, acb(0))
    elif operation == "product":
        value = math.prod(values, start=acb(1))
    elif count is not None:
        value = values[0] ** within("exponent", abs(count), "an exponent")
        value = value if count >= 0 else 1 / value
    elif operation == "power":
        value = (values[1] * values[0].log(analytic=True)).exp()
    elif operation == "negate":
        value = -values[0]
    elif operation == "invert":
        value = 1 / values[0]
    elif (function := node.function) and function.analytic:
        value = function.analytic(values[0])
    else:
        raise Singular
    if not value.is_finite():
        raise Singular
    return value


def largest_on_ellipse(node: Node, span: Interval, rho: fmpq) -> arb:
    """At least |f| on the ellipse of `span`, where f is then analytic. Singular if that is not shown."""
    if rho <= 1:
        raise Singular
    long, short = (rho + 1 / rho) / 2, (rho - 1 / rho) / 2
    heights, largest = balls.hull(-short * span.radius, short * span.radius), arb(0)
    for k in range(_BOXES):
        ends = (span.at(long * fmpq(2 * j - _BOXES, _BOXES)) for j in (k, k + 1))
        largest = largest.max(_on_box(node, acb(balls.hull(*ends), heights)).abs_upper())
    return largest


def interpolation_error(node: Node, span: Interval, order: int, rho: fmpq) -> arb:
    return 4 * largest_on_ellipse(node, span, rho) / (arb(rho) ** order * (rho - 1))


@remembered
def interpolant(node: Node, span: Interval, order: int, bits: int, scale: int) -> tuple[Poly, fmpq]:
    """Multiples of 2^-scale near the interpolant's coefficients, and a bound on the sum of their errors."""
    require(order >= _LEAST_ORDER and order.bit_count() == 1, "the order must be a power of two, from 32 up")
    within("degree", order, "the degree of the target's series")
    within("precision", abs(scale) // 8, "the scale of a series")
    afford(2 * order, working_bits(bits), "the target's series")
    guard = transform.guard_bits(order)
    with ctx.workprec(bits):
        # Coefficient k is the sum of samples[j] cos(pi j k/order), halved at both ends of j and of k.
        centre, radius, factor = arb(span.centre), arb(span.radius), arb(2) ** (scale + guard + 1) / order
        nodes = (centre + radius * arb.cos_pi_fmpq(fmpq(j, order)) for j in range(order + 1))
        samples = [evaluate(node, x) * factor for x in track(nodes, "sampling the target")]
        samples[0], samples[-1] = samples[0] / 2, samples[-1] / 2
        size = balls.upper(sum(map(abs, samples), arb(0)))  # raises on a NaN or an absurd exponent
        afford(2 * order, max(log2(size), 0), "the target's series")
        spread = balls.upper(sum(map(arb.rad, samples), arb(0))) * power_of_two(-guard)
    *integers, last = (balls.floor_of_midpoint(sample) for sample in samples)
    del samples
    sums, last = transform.cosine_sums(integers, order), last >> guard
    terms = [total - last if k % 2 else total + last for k, total in enumerate(sums)]
    terms[0], terms[-1] = terms[0] // 2, terms[-1] // 2
    # Each coefficient is off by `spread`, and by under 1 for the transform, the last sample and the halving.
    unit = power_of_two(-scale)
    return Poly(fmpq_poly(fmpz_poly(terms)) * unit, span), len(terms) * (spread + 3) * unit
