"""What there is to draw of a result, sampled in ball arithmetic so that tiny ripples come out right."""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from flint import arb, ctx, fmpq

from ..circuits.response import real_part
from ..kernel.arithmetic import balls
from ..kernel.arithmetic.bernstein import bernstein_value
from ..kernel.arithmetic.chebyshev import l1_norm
from ..kernel.arithmetic.circuits import window_of
from ..kernel.arithmetic.grid import LONG
from ..kernel.arithmetic.intervals import SYMMETRIC, UNIT, Interval, Region, ValueBounds
from ..kernel.arithmetic.numbers import HALF, log2, power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.values import Evaluator
from ..kernel.claims.approximations import factor_of, scaled
from ..kernel.claims.floors import Touch
from ..kernel.claims.hardware import HeldPhases
from ..kernel.claims.interpolants import Zeros
from ..kernel.claims.phases import Variant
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

_POINTS_PER_RIPPLE = 8
_FEWEST_POINTS = 600
_MOST_POINTS = 30_000
_GOLDEN = (math.sqrt(5) - 1) / 2  # its multiples are spread most evenly modulo 1
RESOLUTION = 10**4  # samples are this much finer than what is drawn, which is well under a pixel
_STEEP_DEGREE = 10**4  # from here on, p leaves the picture within a pixel of the window's end
_POINTS_BEYOND = 200  # on each side of the window
_VALUE_BITS = 64  # a double's, and some for a power as high as the degree
_LARGEST = 1e300  # a double that matplotlib can still do arithmetic on


class ErrorPanel(NamedTuple):
    """What the error panel compares p with, where, and about how large the error is."""

    function: Callable[[fmpq], arb]
    on: list[Interval]
    size: fmpq
    weight: Callable[[fmpq], arb] | None = None
    marks: tuple[fmpq, ...] = ()  # alternation points
    is_error: bool = False  # the function gives the error itself


def sampler(chart: Chart, tolerance: fmpq) -> Callable[[fmpq], arb]:
    """The polynomial, to within about the tolerance."""
    grid = chart.grid_for(tolerance)

    @cache
    def evaluator() -> Evaluator:
        return Evaluator(chart.local, chart.bits_to_resolve(tolerance))

    @cache
    def value(x: fmpq) -> arb:
        if grid and chart.domain.holds(x):
            return grid.values([x])[0]
        return evaluator()(x)

    return value


def points_on(part: Interval, degree: int) -> list[fmpq]:
    """Enough Chebyshev points to follow every ripple, up to a limit."""
    needed = _POINTS_PER_RIPPLE * degree
    count = min(max(_FEWEST_POINTS, needed), _MOST_POINTS)
    # Too few points at equal steps would beat against the ripples, so they are then scattered.
    scatter = _GOLDEN if count < needed else 0.0
    steps = [*(k + k * k * scatter % 1 for k in range(count)), count]
    return [part.at(to_rational(-math.cos(math.pi * k / count))) for k in steps]


class Scene:
    """A document about a real polynomial p: its `window`, its class's `conditions`, and any `target`.

    The target is multiplied by the document's `scale`, to lie beside p. The errors are divided by it.
    Of a design, p is what its circuit realises.
    """

    def __init__(self, document: Document) -> None:
        self.document = document
        self.kind = document.read(str, "kind")
        self.p = _entry_of(document) if self.kind == "design" else document.read(Poly, "polynomial")
        self.scale = factor_of(document.read(fmpq | None, "scale"))
        self.conditions = self._conditions()
        self.window = self._window()
        # Enclosed coefficients show neither a tiny error nor the tails, so the true polynomial is drawn.
        self.is_bernstein = self.kind == "step" and "polynomial.radius" in document
        self.target = self._target()
        chart = Chart(self.p.on(self.window), self.window)
        finest = self.target.size if self.target and not self.target.is_error else fmpq(1)
        self.bits = 64 + max(0, -log2(finest)) + max(0, log2(chart.size))
        self.evaluate = sampler(chart, min(finest, chart.size or fmpq(1)) / RESOLUTION)
        if self.is_bernstein:
            self.evaluate = self._true_value

    def _true_probability(self, x: fmpq) -> arb:
        """The probability form of a step whose coefficients are only enclosed."""
        if self.is_bernstein:
            return bernstein_value(self.document.read(int, "degree"), x, _VALUE_BITS)
        given: Zeros = self.document.read(Zeros)
        return given.true.value(x)

    def _true_value(self, x: fmpq) -> arb:
        value = self._true_probability(UNIT.at(self.window.local(x)))
        return 2 * value - 1 if self.window == SYMMETRIC else value

    def _true_error(self, x: fmpq) -> arb:
        """By symmetry it is a value on the lower band, where nothing cancels."""
        mirrored = UNIT.at(-abs(self.window.local(x)))
        return self._true_probability(mirrored) * error_scale(self.document.read(str, "form"))

    def _conditions(self) -> list[Condition]:
        return self.document.read(PolynomialClass).conditions() if "class" in self.document else []

    def _window(self) -> Interval:
        if self.kind == "range":
            return Interval(*self.document.read(Interval, "on"))
        if self.kind in ("verification", "response"):
            return window_of(self.document.read(str, "convention"))
        region = self.conditions[0].region if self.conditions else Region(None, None)
        lower, upper = self.p.span or SYMMETRIC
        if region.lower is not None and region.upper is not None:
            return Interval(region.lower, region.upper)
        # Of a half-line, at least a unit is shown.
        if region.lower is not None:
            return Interval(region.lower, max(upper, region.lower + 1))
        if region.upper is not None:
            return Interval(min(lower, region.upper - 1), region.upper)
        return Interval(lower, upper)

    def _target(self) -> ErrorPanel | None:
        document = self.document
        if "form" in document:
            return self._step_target()
        error = document.read(fmpq | None, "error")
        if not error:
            return None
        size = error * self.scale
        if self.kind in ("approximation", "design") or (self.kind == "verification" and "target" in document):
            points = document.read(list[Touch] | None, "proof.best_possible.points") or []
            marks = tuple(point.x for point in points if point.on_target)
            target = self._function("target", self.scale)
            if target is None:  # it was a Python function
                return None
            intervals = document.read(list[Interval], "intervals")
            return ErrorPanel(target, intervals, size, self._function("weight", fmpq(1)), marks)
        if self.kind == "repair":
            original = document.read(Poly, "original").on(self.window)
            change = sampler(Chart((self.p - original).on(self.window), self.window), size / RESOLUTION)
            return ErrorPanel(change, [self.window], size, is_error=True)
        if self.kind == "verification" and "intervals" in document:
            residual = Evaluator(document.read(Poly, "proof.near.polynomial"), 64 + max(0, -log2(size)))
            return ErrorPanel(residual, document.read(list[Interval], "intervals"), size, is_error=True)
        if self.kind == "verification":
            square = Evaluator(document.read(Poly, "proof.square"), 64)
            return ErrorPanel(lambda x: abs(square(x).mid()).sqrt(), [self.window], size, is_error=True)
        return None

    def _function(self, key: str, factor: fmpq) -> Callable[[fmpq], arb] | None:
        if key not in self.document:
            return None
        limits_at = self.document.read(list[fmpq] | None, "limits_at")
        return at_rationals(Target(scaled(parse(self.document.read(str, key)), factor), limits_at))

    def _step_target(self) -> ErrorPanel:
        document, form = self.document, self.document.read(str, "form")
        if "eps" in document:
            edge = HALF - document.read(fmpq, "eps")
            size = document.read(fmpq, "error")
        else:
            edge = document.read(list[fmpq], "zeros")[-1]
            size = min(document.read(ValueBounds, "ripple").upper, fmpq(1))
        bands = [Interval(fmpq(0), edge), Interval(1 - edge, fmpq(1))]
        window, low = (SYMMETRIC, -1) if form == "sign" else (UNIT, 0)
        bands = [Interval(*(window.at(UNIT.local(end)) for end in band)) for band in bands]
        if "polynomial.radius" in document:
            return ErrorPanel(self._true_error, bands, size * error_scale(form), is_error=True)
        return ErrorPanel(lambda x: arb(1 if x > window.centre else low), bands, size * error_scale(form))

    def points(self, part: Interval) -> list[fmpq]:
        points = set(points_on(part, 1 if self.is_bernstein else self.p.degree))  # it has no ripples
        return sorted(points.union(filter(part.holds, self.target.marks if self.target else ())))

    def curve(self, margin: fmpq) -> Curve:
        """The polynomial on the window, and up to `margin` beyond it or until it has left the picture."""
        xs = self.points(self.window)
        ys = [_double(self.evaluate(x)) for x in xs]
        if not margin or (self.p.degree >= _STEEP_DEGREE and not self.is_bernstein):
            return list(map(to_float, xs)), ys
        reach = 1000 * max(1.0, *map(abs, ys))
        for side, end in zip((-1, 1), self.window, strict=True):
            for k in range(1, _POINTS_BEYOND + 1):
                x = end + side * margin * fmpq(k, _POINTS_BEYOND) ** 3  # densest near the end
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
            return [((self.evaluate(x) - function(x)) * weight(x) / self.scale).mid() for x in xs]


def _entry_of(document: Document) -> Poly:
    """The entry of a design's circuit, multiplied out from its phases."""
    circuit, convention = document.read(HeldPhases).circuit, document.read(str, "convention")
    places = circuit.precision * 3 // 10  # a bit is about 3/10 of a digit
    return real_part(circuit.response(Variant(convention)), convention, places)


def at_rationals(function: Target) -> Callable[[fmpq], arb]:
    def at(x: fmpq) -> arb:
        try:
            return function(arb(x))
        except Singular:  # a pole of the weight, where p and the target both vanish
            return arb(0)

    return at


def _double(ball: arb) -> float:
    return max(-_LARGEST, min(_LARGEST, float(ball.mid())))


def log10_size(ball: arb) -> float:
    """Far beyond the range of doubles if need be."""
    if ball.is_zero() or not ball.is_finite():
        return -math.inf
    return float(abs(ball).log().mid()) / math.log(10)


def close_up(p: Poly, condition: Condition, x: fmpq) -> tuple[fmpq, fmpq, Curve]:
    """(width, depth, curve): the margin near its witness, in units that make the violation 1 deep."""
    depth = -margin_at(p, condition, x)
    span = p.span or SYMMETRIC
    value: Callable[[fmpq], arb]
    if p.degree > 20 * LONG and span.holds(x):
        inside = sampler(Chart(p, span), depth / 8)
        width = span.radius / p.degree  # about one ripple

        def value(y: fmpq) -> arb:
            return inside(max(span.lower, min(span.upper, y)))

    else:
        width = power_of_two(max(log2(x), 0))
        growth = p.degree * (max(log2(span.local(x)), 0) + 3)
        value = Evaluator(p, 64 + max(0, log2(l1_norm(p.terms) / depth)) + growth)

    def margin(y: fmpq) -> fmpq:
        return condition.side * (balls.midpoint(value(x + y * width)) - condition.bound) / depth

    while max(abs(margin(fmpq(side))) for side in (-1, 1)) > 8:
        width /= 2
    offsets = [fmpq(k, 100) for k in range(-100, 101)]
    return width, depth, (list(map(to_float, offsets)), [to_float(margin(y)) for y in offsets])
