"""What there is to draw of a result, sampled in ball arithmetic so that tiny ripples come out right."""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from flint import arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.chebyshev import l1_norm
from ..kernel.arithmetic.circuits import window_of
from ..kernel.arithmetic.grid import LONG
from ..kernel.arithmetic.intervals import SYMMETRIC, UNIT, Enclosure, Interval, Region
from ..kernel.arithmetic.numbers import HALF, log2, power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.values import Evaluator
from ..kernel.claims.floors import Touch
from ..kernel.claims.steps import error_scale
from ..kernel.classes import Condition, PolynomialClass
from ..kernel.records import Document
from ..kernel.targets.expressions import parse
from ..kernel.targets.functions import Singular
from ..kernel.targets.models import Target
from ..numeric.rationals import to_float, to_rational
from ..positivity.charts import Chart
from ..positivity.witnesses import margin_at

Curve = tuple[list[float], list[float]]


class Wanted(NamedTuple):
    """What the polynomial approximates, where, and to about what size."""

    function: Callable[[fmpq], arb]
    on: list[Interval]
    size: fmpq
    weight: Callable[[fmpq], arb] | None = None
    marks: tuple[fmpq, ...] = ()  # alternation points
    is_error: bool = False  # the function gives the error itself


def sampler(chart: Chart, tolerance: fmpq) -> Callable[[fmpq], arb]:
    """The polynomial, to within about the tolerance."""
    exactly, grid = (
        cache(lambda: Evaluator(chart.local, chart.bits_to_resolve(tolerance))),
        chart.grid_for(tolerance),
    )
    return cache(lambda x: grid.values([x])[0] if grid and chart.domain.holds(x) else exactly()(x))


class Scene:
    def __init__(self, document: Document) -> None:
        self.document, self.p = document, document.read(Poly, "polynomial")
        self.kind = document.read(str, "kind")
        self.conditions = self._conditions()
        self.window = self._window()
        self.target = self._target()
        chart, finest = (
            Chart(self.p.on(self.window), self.window),
            self.target.size if self.target and not self.target.is_error else fmpq(1),
        )
        self.bits = 64 + max(0, -log2(finest)) + max(0, log2(chart.size))
        self.evaluate = sampler(chart, min(finest, chart.size or fmpq(1)) / 10**4)

    def _conditions(self) -> list[Condition]:
        return self.document.read(PolynomialClass).conditions() if "class" in self.document else []

    def _window(self) -> Interval:
        if self.kind == "range":
            return Interval(*self.document.read(Interval, "on"))
        if self.kind in ("verification", "response"):
            return window_of(self.document.read(str, "convention"))
        region = self.conditions[0].region if self.conditions else Region(None, None)
        lower, upper = self.p.span or SYMMETRIC
        if region.lower is not None:
            lower, upper = region.lower, max(upper, region.lower + 1)
        if region.upper is not None:
            lower, upper = min(lower, region.upper - 1) if region.lower is None else lower, region.upper
        return Interval(lower, upper)

    def _target(self) -> Wanted | None:
        document = self.document
        if "form" in document:
            return self._step_target()
        if "error" not in document or not (size := document.read(fmpq, "error")):
            return None
        if self.kind == "approximation" or (self.kind == "verification" and "target" in document):
            points = document.read(list[Touch] | None, "proof.best_possible.points") or []
            marks = tuple(point.x for point in points if point.on_target)
            f, weight = (
                _expression(document.read(str, key), document.read(list[fmpq] | None, "limits_at"))
                if key in document
                else None
                for key in ("target", "weight")
            )
            return f and Wanted(f, document.read(list[Interval], "intervals"), size, weight, marks)
        if self.kind == "repair":
            original = document.read(Poly, "original").on(self.window)
            change = sampler(Chart((self.p - original).on(self.window), self.window), size / 10**4)
            return Wanted(change, [self.window], size, is_error=True)
        if self.kind == "verification" and "intervals" in document:
            miss = Evaluator(document.read(Poly, "proof.near.polynomial"), 64 + max(0, -log2(size)))
            return Wanted(miss, document.read(list[Interval], "intervals"), size, is_error=True)
        if self.kind == "verification":
            square = Evaluator(document.read(Poly, "proof.square"), 64)
            return Wanted(lambda x: abs(square(x).mid()).sqrt(), [self.window], size, is_error=True)
        return None

    def _step_target(self) -> Wanted:
        document, form = self.document, self.document.read(str, "form")
        if "eps" in document:
            edge, size = HALF - document.read(fmpq, "eps"), document.read(fmpq, "error")
        else:
            edge, size = (
                document.read(list[fmpq], "zeros")[-1],
                min(document.read(Enclosure, "ripple").upper, fmpq(1)),
            )
        bands = [Interval(fmpq(0), edge), Interval(1 - edge, fmpq(1))]
        window, low = (SYMMETRIC, -1) if form == "sign" else (UNIT, 0)
        bands = [Interval(*(window.at(UNIT.local(end)) for end in band)) for band in bands]
        return Wanted(lambda x: arb(1 if x > window.centre else low), bands, size * error_scale(form))

    def points(self, part: Interval) -> list[fmpq]:
        """Enough Chebyshev points to follow every ripple, up to a limit."""
        count = min(max(600, 8 * self.p.degree), 30_000)
        # Too few points at equal steps would beat against the ripples, so they are then scattered.
        scatter = (math.sqrt(5) - 1) / 2 * (count < 8 * self.p.degree)
        steps = [*(k + k * k * scatter % 1 for k in range(count)), count]
        points = {part.at(to_rational(-math.cos(math.pi * k / count))) for k in steps}
        return sorted(points.union(filter(part.holds, self.target.marks if self.target else ())))

    def curve(self, margin: fmpq) -> Curve:
        """The polynomial on the window, and up to `margin` beyond it or until it has left the picture."""
        xs = self.points(self.window)
        ys = [_double(self.evaluate(x)) for x in xs]
        margin *= self.p.degree < 10**4  # beyond that it leaves the picture within a pixel
        reach = 1000 * max(1.0, *map(abs, ys))
        for side, end in zip((-1, 1), self.window, strict=True):
            for k in range(1, 201) if margin else ():
                x = end + side * margin * fmpq(k, 200) ** 3
                position = 0 if side < 0 else len(xs)
                xs.insert(position, x)
                ys.insert(position, max(-reach, min(reach, _double(self.evaluate(x)))))
                if abs(ys[position]) == reach:
                    break
        return list(map(to_float, xs)), ys

    def target_curve(self, part: Interval) -> Curve:
        assert self.target is not None
        xs = self.points(part)
        with ctx.workprec(self.bits):
            return list(map(to_float, xs)), [_double(self.target.function(x)) for x in xs]

    def errors(self, xs: list[fmpq]) -> list[arb]:
        assert self.target is not None
        function, weight = self.target.function, self.target.weight or (lambda _: arb(1))
        with ctx.workprec(self.bits):
            if self.target.is_error:
                return [function(x).mid() for x in xs]
            return [((self.evaluate(x) - function(x)) * weight(x)).mid() for x in xs]


def _expression(text: str, limits_at: list[fmpq] | None) -> Callable[[fmpq], arb]:
    function = Target(parse(text), limits_at)

    def at(x: fmpq) -> arb:
        try:
            return function(arb(x))
        except Singular:  # a pole of the weight, where p and the target both vanish
            return arb(0)

    return at


def _double(ball: arb) -> float:
    return max(-1e300, min(1e300, float(ball.mid())))


def log10_size(ball: arb) -> float:
    """Far beyond the range of doubles if need be."""
    return (
        float(abs(ball).log().mid()) / math.log(10) if ball.is_finite() and not ball.is_zero() else -math.inf
    )


def close_up(p: Poly, condition: Condition, x: fmpq) -> tuple[fmpq, fmpq, Curve]:
    """(width, depth, curve): the margin near its witness, in units that make the violation 1 deep."""
    depth, width, span = -margin_at(p, condition, x), power_of_two(max(log2(x), 0)), p.span or SYMMETRIC
    if p.degree > 20 * LONG and span.holds(x):
        inside, width = sampler(Chart(p, span), depth / 8), span.radius / p.degree
        value: Callable[[fmpq], arb] = lambda y: inside(max(span.lower, min(span.upper, y)))  # noqa: E731
    else:
        growth = p.degree * (max(log2(span.local(x)), 0) + 3)
        value = Evaluator(p, 64 + max(0, log2(l1_norm(p.terms) / depth)) + growth)

    def margin(y: fmpq) -> fmpq:
        return condition.side * (balls.midpoint(value(x + y * width)) - condition.bound) / depth

    while max(abs(margin(fmpq(side))) for side in (-1, 1)) > 8:
        width /= 2
    offsets = [fmpq(k, 100) for k in range(-100, 101)]
    return width, depth, (list(map(to_float, offsets)), [to_float(margin(y)) for y in offsets])
