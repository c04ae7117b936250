"""The claims of `range` about a target that is no polynomial: survey it, and prove bounds just beyond."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import count, pairwise

from flint import ctx, fmpq, fmpq_poly

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.intervals import Interval, Region, ValueBounds
from ..kernel.arithmetic.numbers import log2, power_of_two, round_down, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.trees import Tree
from ..kernel.claims.target_ranges import RangedTarget, TargetMaximum, TargetMinimum, TargetNorm
from ..kernel.errors import InputError, Undecided
from ..kernel.exact.constants import Real, node_of
from ..kernel.exact.regions import AnyRegion
from ..kernel.proofs.extremes import norm_of
from ..kernel.proofs.intervals import finite_ends
from ..kernel.proofs.nearness import BySegments, ProvedSegment
from ..kernel.records import Claim
from ..kernel.targets.error_models import ErrorModels
from ..kernel.targets.expressions import Node, parse
from ..kernel.targets.functions import Singular
from ..kernel.targets.models import ONE, Target, bits_on
from ..numeric.growth import grow_tree
from ..numeric.rationals import approximately
from ..numeric.reals import rounded_region
from .surveys import SCALE_BITS, Lowest, NoValue, Survey, halves, limited, midpoint, no_value

_END_DIGITS = 8  # beyond those asked for, to which an irrational end is first rounded
_FINER_ENDS = 6  # doublings of those digits; a root at an end needs several times as many as its value has
_MOST_LIMITS = 64  # points at which a removable singularity is filled in
_DOMAIN_CUTS = 64  # that are spent on showing that the target is defined, before that is assumed
_SLIVER_BITS = 128  # of precision beside an irrational end, beyond those of its rounding
_SPARE = 256  # how far below the room that a bound leaves a model's remainder should be


def target_claims(text: str, on: AnyRegion, digits: int) -> list[Claim]:
    """The minimum, the maximum and the norm on a bounded interval."""
    limits_at: list[Real] = []
    while True:  # start again whenever the formula is undefined at a point that may have a limit
        try:
            return _claims(text, on, digits, limits_at)
        except NoValue as failure:
            if failure.x in limits_at or len(limits_at) >= _MOST_LIMITS:
                raise InputError(str(failure)) from None
            limits_at = sorted([*limits_at, failure.x])


def _claims(text: str, on: AnyRegion, digits: int, limits_at: list[Real]) -> list[Claim]:
    """The survey stays inside irrational ends, and the proof reaches beyond them. Both must come close."""
    node = parse(text)
    written_bits = max(map(_written_bits, [node, *map(node_of, on.ends())]))
    end_digits = digits + _END_DIGITS + written_bits // 3
    for doublings in range(1 if isinstance(on, Region) else _FINER_ENDS):
        inner, outer = (
            Interval(*rounded_region(on, side, end_digits << doublings).ends()) for side in (-1, 1)
        )
        if inner.radius <= 0:
            continue
        target = Target(node, limits_at)
        beyond = list(_in_slivers(target, on, inner, outer))
        survey = Survey(target, inner, digits, written_bits)
        low, high = survey.lowest(1), survey.lowest(-1)
        minimum, negated = _enclosure(low, digits), _enclosure(high, digits)
        maximum = ValueBounds(-negated.upper, -negated.lower)
        values = Interval(minimum.lower, maximum.upper)
        if all(map(values.covers, beyond)):
            break
    else:
        raise Undecided("the target is too steep at an end of the interval to be enclosed")
    bounds, defined = _bounds(survey, on, outer, values, [low, high])
    function = RangedTarget(text, on, defined, limits_at or None)
    shared = (function, minimum, maximum, bounds)
    least, greatest = TargetMinimum(*shared, low.x, survey.bits), TargetMaximum(*shared, high.x, survey.bits)
    farthest = high if maximum.lower >= -minimum.upper else low
    return [least, greatest, TargetNorm(least, greatest, norm_of(minimum, maximum), farthest.x)]


def _written_bits(node: Node) -> int:
    return max([node.value.height_bits(), *map(_written_bits, node.arguments)])


def _in_slivers(target: Target, on: AnyRegion, inner: Interval, outer: Interval) -> Iterator[ValueBounds]:
    """Enclose the target between the two roundings of each irrational end."""
    for end, a, b in zip(on.ends(), inner, outer, strict=True):
        if a == b:
            continue
        with ctx.workprec(2 * bits_on(inner, _SLIVER_BITS)):
            try:
                ball = target(balls.hull(a, b))
            except Singular:
                raise no_value(end) from None
        lower, upper = balls.enclosure(ball)
        yield ValueBounds(2 * lower - upper, 2 * upper - lower)  # with room for a model's rounding


def _enclosure(found: Lowest, digits: int) -> ValueBounds:
    lower = round_down(found.least - found.tolerance, digits + 3)
    return ValueBounds(lower, round_up(found.least + found.tolerance / 1000, digits + 3))


def _bounds(
    survey: Survey, on: AnyRegion, outer: Interval, values: Interval, extremes: list[Lowest]
) -> tuple[BySegments, bool]:
    """A proof that the target stays within `values`, and whether it is shown to be defined."""
    tolerance = min(each.tolerance for each in extremes)
    proved: list[ProvedSegment] = []
    cuts = [outer.lower, *(span.upper for span in survey.cover[:-1]), outer.upper]
    waiting = [Interval(*ends) for ends in pairwise(cuts)][::-1]
    domain_cuts, is_defined = 0, True
    for _ in limited(count(), "bounding the target"):
        if not waiting:
            break
        span = waiting.pop()
        inside = Interval(max(span.lower, survey.on.lower), min(span.upper, survey.on.upper))
        cut = halves(inside)[0].upper
        points = [cut, *inside, *(each.x for each in extremes if span.holds(each.x))]
        segment = _plainly(survey, span, values) or _by_model(survey, span, values, points, tolerance)
        if segment:
            with ctx.workprec(bits_on(span, survey.bits)), suppress(Singular):
                is_defined_here = is_defined and survey.target.is_defined_on(span, finite_ends(on))
                domain_cuts += not is_defined_here
                if is_defined_here or domain_cuts > _DOMAIN_CUTS:
                    is_defined = is_defined_here
                    proved.append(segment)
                    continue
        survey.require_progress(inside, tolerance)
        waiting += [Interval(cut, span.upper), Interval(span.lower, cut)]
    return BySegments(survey.bits, proved), is_defined


def _plainly(survey: Survey, span: Interval, values: Interval) -> ProvedSegment | None:
    """A model of order 0, if that leaves room for a checker whose balls round differently."""
    plain = survey.plain(span)
    if plain is None:
        return None
    room = min(plain.lower - values.lower, values.upper - plain.upper)
    if room <= plain.radius / _SPARE:
        return None
    survey.resolve(room)
    dominant = Tree("d", [])
    return ProvedSegment(span, 0, SCALE_BITS - log2(room), dominant, dominant)


def _by_model(
    survey: Survey, span: Interval, values: Interval, points: list[fmpq], tolerance: fmpq
) -> ProvedSegment | None:
    """A Taylor model as fine as the room at these points suggests, or else as the extremes themselves need.

    The second is for a target that reaches an extreme again between the points, as a wave does.
    """
    seen = min(_room(survey, x, values, tolerance) for x in points)
    for room in [seen, tolerance] if seen > _SPARE * tolerance else [seen]:
        stretch = survey.stretch(span, room / _SPARE)
        models = ErrorModels(Poly(fmpq_poly([values.centre])), survey.target, ONE, survey.bits)
        with suppress(Singular):
            pieces = list(models.pieces(stretch, values.radius))
            above, below = (grow_tree([piece], span) for piece in pieces)
            if isinstance(above, Tree) and isinstance(below, Tree):
                return ProvedSegment(
                    span, stretch.order, stretch.scale, above, below, stretch.tightened or None
                )
            if pieces[0].slack > room * power_of_two(stretch.scale):  # the span is too long for any finer one
                break
    return None


def _room(survey: Survey, x: fmpq, values: Interval, tolerance: fmpq) -> fmpq:
    """About how far the target is from the nearer bound."""
    value = midpoint(survey.value(x, tolerance))
    room = min(value - values.lower, values.upper - value)
    if room <= 0:
        raise Undecided(f"the search fell short: the target is beyond its bound at x = {approximately(x)}")
    return room
