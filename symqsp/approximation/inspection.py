"""A first look at the target: that it is defined, where it is rough, and that the class can approach it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from flint import arb, ctx, fmpq

from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import abbreviate, power_of_two, round_down
from ..kernel.classes import Condition
from ..kernel.errors import InputError
from ..kernel.exact.constants import Constant
from ..kernel.exact.regions import covers
from ..kernel.proofs.intervals import WrittenIntervals
from ..kernel.targets.error_models import Stretch
from ..kernel.targets.models import ONE, Target
from ..messages import Message
from ..numeric.rationals import approximately, convergents, round_nearest
from .ends import rounded_intervals
from .expansions import least_order
from .precise_maxima import chebyshev_points, sampled_maxima
from .problem import PARITIES, PEAK_ADVICE, Problem, Undefined, has_value_at, rational_midpoint
from .relative import divide_out, mirror_zeros
from .segments import rough_segments
from .singularities import MOST_LIMITS, irrational_singularities

_BITS = 256  # enough to tell whether a target leaves its class by more than `_overlooked`
_MOST_LANDMARKS = 4000  # each costs an evaluation in balls, in every later sampling
_FIRST_SAMPLES, _BLIND_SAMPLES = 32, 1024  # on each interval; a plain function has no models to find a spike
_MOST_PEAKS = 32  # of the target, that are climbed to see whether it leaves the class
_MANY_SEGMENTS = 256  # more than any kink or two needs
_SOME_SEGMENTS = 16  # more than a smooth target needs, unless it oscillates
_MODEL_BITS = 20  # of the models, which only have to show where the target is rough
_CROWDED_BITS = 60  # smooth segments that are this much shorter than the hull get no landmarks
_NEAR_KINK = 256  # radii of its segment, within which a simple point is taken for the kink
_NO_SIZE = 3000  # a target below 10^-this is taken for 0


def inspect_on(
    problems: list[Problem], written: WrittenIntervals, digits: int, may_divide: bool = False
) -> None:
    """Give the problems these intervals, in one and the same rounding, and inspect each."""
    for problem in problems:
        _take_irrational_limits(problem, written, may_divide)
    functions = [f for problem in problems for f in problem.expressions]
    intervals, ends = rounded_intervals(written, functions, digits)
    for problem in problems:
        problem.intervals, problem.ends = intervals, ends
        inspect_target(problem, may_divide)


def _take_irrational_limits(problem: Problem, written: WrittenIntervals, may_divide: bool) -> None:
    """Sampling never comes upon these points, so they are found from the formulas."""
    for c in irrational_singularities([f.node for f in problem.expressions], written)[:MOST_LIMITS]:
        if all(has_value_at(f, c) for f in problem.expressions):
            continue
        problem.take_limits(c)
        if may_divide:
            divide_out(problem, c)
        _require_value_at(problem, c)


def _require_value_at(problem: Problem, c: Constant) -> None:
    target, *of_weight = problem.expressions
    if not all(has_value_at(f, c) for f in of_weight):
        raise InputError(f"the weight must be positive and bounded, but is not at x = {c}")
    if not has_value_at(target, c):
        raise InputError(f"the target is undefined or unbounded at x = {c}")


def give_symmetric_zeros(problem: Problem) -> None:
    """For an answer that is even or odd, which has the mirror image of each zero too."""
    if mirror_zeros(problem):
        inspect_target(problem)


def inspect_target(problem: Problem, may_divide: bool = False) -> None:
    """Fill in the problem's landmarks and sizes, or say why it cannot be posed.

    With `may_divide`, a weight with poles turns it into the problem of a quotient: see `relative`.
    """
    if not problem.class_.is_free:
        home = problem.class_.exact_conditions()[0].region
        if not all(covers(home, part) for part in problem.written):
            raise InputError(
                Message(
                    "the class {} bounds values on {} only; {--on} must lie within that", problem.class_, home
                )
            )
    _explore_with_limits(problem, may_divide)
    _require_in_closure(problem)


def _explore_with_limits(problem: Problem, may_divide: bool) -> None:
    """Start again with a limit filled in, whenever the formula is undefined at a point that has one."""
    while True:
        try:
            _explore(problem)
            return
        except Undefined as failure:
            known = problem.exact_limits or []
            if not problem.is_proved or failure.x in known or len(known) >= MOST_LIMITS:
                raise
            problem.take_limits(failure.x)
            if may_divide:
                divide_out(problem, failure.x)
            with ctx.workprec(_BITS):
                problem.enclose(failure.x)  # fails again if there is no limit


def _require_in_closure(problem: Problem) -> None:
    with ctx.workprec(_BITS):
        if problem.class_.has_tails:
            for end, value in ((fmpq(0), 0), (fmpq(1), problem.class_.ends.at_one)):
                if problem.holds(end) and problem.inside(end) == end:
                    because = Message("every member is {} there ({--on} can leave that end out)", value)
                    _require(problem, end, abs(problem.at(end)[0] - value), because)
        for condition, written in zip(
            problem.class_conditions, problem.class_.exact_conditions(), strict=True
        ):
            for x, excess in _excesses(problem, condition):
                # A smaller multiple of the target can meet any bound but 0.
                advice = Message("; {}", PEAK_ADVICE) if condition.bound else ""
                _require(problem, x, excess, f"the class needs {written}", advice)


def _explore(problem: Problem) -> None:
    """Cover the intervals with rough Taylor models, whose segments crowd wherever the target is rough."""
    problem.landmarks = _spread(problem, _FIRST_SAMPLES if problem.is_proved else _BLIND_SAMPLES)
    _measure(problem)
    if not problem.is_proved:
        return
    cut = rough_segments(problem, problem.size * power_of_two(-_MODEL_BITS))
    found = list(islice(cut, _MANY_SEGMENTS))
    if len(found) == _MANY_SEGMENTS and _is_analytic(problem):
        # Its series will show any spike, and in less time than the remaining segments would.
        problem.oscillates = problem.has_many_waves = True
        problem.landmarks.update(_spread(problem, _MOST_LANDMARKS // 2))
    else:
        found += cut
        problem.oscillates = len(found) > _SOME_SEGMENTS and all(segment.order for segment in found)
        problem.kinks = sorted({_simplest(segment.span) for segment in found if not segment.order})
        problem.landmarks.update(_landmarks(found, problem.hull.radius * power_of_two(-_CROWDED_BITS)))
    _measure(problem)


def _spread(problem: Problem, count: int) -> set[fmpq]:
    return {x for part in problem.intervals for x in chebyshev_points(part, count)}


def _is_analytic(problem: Problem) -> bool:
    assert isinstance(problem.target, Target)
    return problem.weight is ONE and least_order(problem.target, problem.hull, problem.size) is not None


def _simplest(span: Interval) -> fmpq:
    """A short point in or near the span."""
    return next(x for x in convergents(span.centre) if abs(x - span.centre) <= _NEAR_KINK * span.radius)


def _landmarks(found: list[Stretch], shortest: fmpq) -> list[fmpq]:
    """Points of each segment. Too many are thinned evenly, so that they still crowd where segments do."""
    counts = [(span, 1 + order // 4) for span, order, *_ in found if order == 0 or span.radius > shortest]
    excess = 1 + sum(count for _, count in counts) // _MOST_LANDMARKS
    points = sorted({x for span, count in counts for x in chebyshev_points(span, max(count // excess, 1))})
    return points[:: 1 + len(points) // _MOST_LANDMARKS]


def _measure(problem: Problem) -> None:
    """Set the problem's sizes from its landmarks."""
    with ctx.workprec(_BITS):
        values = [problem.at(x) for x in sorted(problem.landmarks)]
        problem.least_inverse_weight = rational_midpoint(
            min(inverse_weight.mid() for _, inverse_weight in values)
        )
        # The midpoint of a ball that holds 0 is only noise, which no degree could follow.
        largest = max((f / inverse_weight).abs_lower() for f, inverse_weight in values)
    problem.size = round_nearest(rational_midpoint(largest), 3) if largest > arb(10) ** -_NO_SIZE else fmpq(1)


def _excesses(problem: Problem, condition: Condition) -> Iterator[tuple[fmpq, arb]]:
    """On each interval, where the target is furthest past the condition's bound, and how far."""

    def excess(x: fmpq) -> arb:
        return (condition.bound - problem.at(x)[0]) * condition.side

    if not condition.region.bounded():
        return
    for part in map(problem.narrowed, problem.intervals):
        points = sorted({*part, *filter(part.holds, problem.landmarks)})
        values = [excess(x).mid() for x in points]
        tops = sorted(b for a, b, c in zip(values, values[1:], values[2:], strict=False) if a < b >= c)
        floor = arb(-problem.size / 10).mid()  # a peak is not that far above its samples
        if len(tops) > _MOST_PEAKS:
            floor = max(floor, tops[-_MOST_PEAKS - 1])
        found = sampled_maxima(excess, points, arb(problem.size) * 2.0**-100, floor=floor)
        if found:
            x, _ = max(reversed(found), key=lambda peak: peak[1])
            yield x, excess(x)


def _overlooked(problem: Problem) -> arb:
    """An excess this small, such as the far tail of a spike, is left for the error bound to absorb."""
    return arb(problem.size * problem.least_inverse_weight) * (1e-30 if problem.is_proved else 1e-12)


def _shown_floor(problem: Problem, error: arb) -> str:
    """In the units of the target as written."""
    return abbreviate(round_down(rational_midpoint(error.lower()) / problem.scale, 4))


def _require(problem: Problem, x: fmpq, excess: arb, because: str, advice: str = "") -> None:
    if excess > _overlooked(problem):
        f, inverse_weight = problem.at(x)
        value = approximately(rational_midpoint(f))
        unbeatable = _shown_floor(problem, excess / inverse_weight)
        subject = "the target" if problem.scale == 1 else f"{abbreviate(problem.scale)} times the target"
        place = approximately(x)
        finding = f"{subject} is outside the closure of {problem.class_}: it is {value} at x = {place}"
        raise InputError(
            Message("{}, but {}, so no degree has an error below {}{}", finding, because, unbeatable, advice)
        )


def parity_obstacle(problem: Problem, parity: int) -> str | None:
    """Why no even (0), or odd (1), polynomial approaches the target; None if the samples show no reason."""
    with ctx.workprec(_BITS):
        # An odd function must also vanish at 0.
        points = problem.landmarks | {fmpq(0)} if parity else problem.landmarks
        mirrored = [x for x in points if problem.holds(x) and problem.holds(-x)]
        gaps = [(abs(problem.at(x)[0] - problem.at(-x)[0] * (-1) ** parity), x) for x in mirrored]
        gap, x = max(((gap.lower(), x) for gap, x in gaps), default=(arb(0), fmpq(0)))
        if not gap > _overlooked(problem):
            return None
        unbeatable = _shown_floor(problem, gap / (problem.at(x)[1] + problem.at(-x)[1]))
    name = PARITIES[parity]
    return f"it is not {name} at x = {approximately(x)}, so no {name} degree has an error below {unbeatable}"


def looks_even(problem: Problem) -> bool:
    """Whether the target's own formula, taken beyond its intervals, gives f(-x) = f(x)."""
    top = max(map(abs, problem.hull))
    mirrored = replace(problem, intervals=[Interval(-top, top)], weight=ONE)
    try:
        return parity_obstacle(mirrored, 0) is None
    except InputError:
        return False
