"""What there is to draw of a result, sampled in ball arithmetic so that tiny ripples come out right."""

import math
from collections.abc import Callable
from dataclasses import replace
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
from ..kernel.circuits.comparisons import Comparison, Substitute, Wanted
from ..kernel.circuits.deviations import BySquare, ByTriangle
from ..kernel.circuits.hardware import HeldEntry, HeldPhases
from ..kernel.circuits.phases import Variant
from ..kernel.claims.interpolants import Zeros
from ..kernel.classes import Condition, PolynomialClass
from ..kernel.documents import judgements_in, read_claims
from ..kernel.judgements import Cited, Entry, Lemma, Near, NoneBelow, Value
from ..kernel.proofs.aims import Aim, factor_of
from ..kernel.proofs.floors import Reference
from ..kernel.proofs.gaps import error_scale
from ..kernel.proofs.originals import Original
from ..kernel.records import Document
from ..kernel.targets.functions import Singular
from ..kernel.targets.models import Target
from ..numeric.rationals import to_float, to_rational
from ..positivity.charts import Chart
from ..positivity.witnesses import margin_at
from .choosing import every, first, largest_distance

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
        self.judgements = judgements_in(read_claims(document))
        self.near = first(Near, self.judgements)
        subject = self.near and self.near.subject
        self.is_of_circuit = isinstance(subject, HeldEntry)
        self.p = (
            _multiplied_out(subject) if isinstance(subject, HeldEntry) else document.read(Poly, "polynomial")
        )
        self.scale = factor_of(document.read(fmpq | None, "scale"))
        self.conditions = self._conditions()
        self.window = self._window()
        # Enclosed coefficients show neither a tiny error nor the tails, so the true polynomial is drawn.
        self.is_bernstein = any(each.lemma is Lemma.BERNSTEIN for each in every(Cited, self.judgements))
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
        if (
            not self.conditions
            and (value := first(Value, self.judgements))
            and isinstance(value.on, Interval)
        ):
            return value.on
        if not self.conditions and (entry := first(Entry, self.judgements)):
            return window_of(entry.comparison.variant.convention)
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
        if "form" in self.document:
            return self._step_target()
        match self.near or largest_distance(self.judgements):
            case Near(_, Aim() as aim, error) if error:
                return self._beside(aim, error)
            case Near(_, Original(Poly() as original), error) if error:
                change = Chart((self.p - original.on(self.window)).on(self.window), self.window)
                return ErrorPanel(sampler(change, error / RESOLUTION), [self.window], error, is_error=True)
            case Entry(Comparison(wanted=Wanted(str()) as wanted), error) if error:
                return self._beside(wanted.aim, error)
            case Entry(comparison, error, ByTriangle(Substitute(Poly() as near))) if error:
                residual = Evaluator(near, 64 + max(0, -log2(error)))
                return ErrorPanel(residual, comparison.wanted.aim.intervals, error, is_error=True)
            case Entry(_, error, BySquare(squared)) if error:
                square = Evaluator(squared, 64)
                return ErrorPanel(lambda x: abs(square(x).mid()).sqrt(), [self.window], error, is_error=True)
        return None

    def _beside(self, aim: Aim, error: fmpq) -> ErrorPanel:
        """The target and the weight as they were written, with no zeros divided out."""
        target, weight = replace(aim, zeros=None).functions
        floors = (each.proof for each in every(NoneBelow, self.judgements) if not each.is_strict)
        points = [point for proof in floors if isinstance(proof, Reference) for point in proof.points]
        marks = tuple(point.x for point in points if point.on_target)
        weighted = None if aim.weight is None else at_rationals(weight)
        return ErrorPanel(at_rationals(target), aim.intervals, error * self.scale, weighted, marks)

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


def _multiplied_out(entry: HeldEntry) -> Poly:
    assert isinstance(entry.held, HeldPhases)
    circuit, convention = entry.held.circuit, entry.convention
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
