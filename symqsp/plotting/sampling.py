"""What there is to draw of a result, sampled in ball arithmetic so that tiny ripples come out right."""

import math
from collections.abc import Callable, Sequence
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
from ..kernel.classes import AnyCondition, Condition, PolynomialClass
from ..kernel.documents import judgements_in, read_claims
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import ExactPoly, RealPoly
from ..kernel.exact.regions import AnyRegion
from ..kernel.judgements import Cited, Entry, Lemma, Near, NoneBelow, Value
from ..kernel.proofs.aims import Aim, factor_of
from ..kernel.proofs.floors import Reference
from ..kernel.proofs.gaps import error_scale
from ..kernel.proofs.originals import Original, difference
from ..kernel.proofs.witnesses import Breach
from ..kernel.records import Document
from ..kernel.targets.functions import Singular
from ..kernel.targets.models import Target
from ..numeric.rationals import to_float, to_rational
from ..positivity.charts import Chart
from ..positivity.witnesses import margin_at
from .choosing import every, first, largest_distance
from .exact import GUARD_BITS, drawn_condition, drawn_polynomial, inside, nearby, region_inside

Curve = tuple[list[float], list[float]]

_POINTS_PER_RIPPLE = 8
_FEWEST_POINTS = 600
_MOST_POINTS = 30_000
_MOST_WORK = 2**31  # points times the square of their bits
_GOLDEN = (math.sqrt(5) - 1) / 2  # its multiples are spread most evenly modulo 1
RESOLUTION = 10**4  # samples are this much finer than what is drawn, which is well under a pixel
_STEEP_DEGREE = 10**4  # from here on, p leaves the picture within a pixel of the window's end
TAIL = fmpq(1, 5)  # of the window's radius: what is shown beside it, if a condition goes on for ever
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


def points_on(part: Interval, degree: int, bits: int = _VALUE_BITS) -> list[fmpq]:
    """Enough Chebyshev points to follow every ripple, up to a limit, which is lower at many `bits`."""
    needed = _POINTS_PER_RIPPLE * degree
    affordable = min(_MOST_POINTS, _MOST_WORK // bits**2)
    count = max(_FEWEST_POINTS, min(needed, affordable))
    # Too few points at equal steps would beat against the ripples, so they are then scattered.
    scatter = _GOLDEN if count < needed else 0.0
    steps = [*(k + k * k * scatter % 1 for k in range(count)), count]
    return [part.at(to_rational(-math.cos(math.pi * k / count))) for k in steps]


def window_in(region: Region, span: Interval | None, places: Sequence[fmpq] = ()) -> Interval:
    """A bounded region itself. Of any other, at least a unit, with the polynomial's span and these places."""
    lower, upper = span or SYMMETRIC
    lower = min([lower, *(x - abs(x) / 4 for x in places)])
    upper = max([upper, *(x + abs(x) / 4 for x in places)])
    if region.lower is not None and region.upper is not None:
        return Interval(region.lower, region.upper)
    if region.lower is not None:
        return Interval(region.lower, max(upper, region.lower + 1))
    if region.upper is not None:
        return Interval(min(lower, region.upper - 1), region.upper)
    return Interval(lower, upper)


def with_tails(window: Interval, degree: int) -> Interval:
    """The window, and as much beside it as may be drawn of a polynomial."""
    reach = window.radius * TAIL if degree < _STEEP_DEGREE else 0
    return Interval(window.lower - reach, window.upper + reach)


def continued(evaluate: Callable[[fmpq], arb], xs: list[fmpq], window: Interval, margin: fmpq) -> Curve:
    """A function at these points, and up to `margin` beyond the window or until it leaves the picture."""
    xs, ys = list(xs), [as_float(evaluate(x)) for x in xs]
    reach = 1000 * max(1.0, *map(abs, ys))
    for side, end in zip((-1, 1), window, strict=True):
        for k in range(1, _POINTS_BEYOND + 1 if margin else 0):
            x = end + side * margin * fmpq(k, _POINTS_BEYOND) ** 3  # densest near the end
            position = 0 if side < 0 else len(xs)
            xs.insert(position, x)
            ys.insert(position, max(-reach, min(reach, as_float(evaluate(x)))))
            if abs(ys[position]) == reach:
                break
    return list(map(to_float, xs)), ys


class Violation(NamedTuple):
    """The `written` condition fails at x. `condition` is its rational copy, which fails by about `depth`."""

    written: AnyCondition
    condition: Condition
    x: fmpq
    depth: fmpq


class Scene:
    """A document about a real polynomial: its `window`, its class's `conditions`, and any `target`.

    `p` is a rational polynomial that no panel can tell from the `written` one. Of a design, it is what the
    circuit realises. The target is multiplied by the document's `scale`, to lie beside p. The errors are
    divided by it.
    """

    def __init__(self, document: Document, written: RealPoly) -> None:
        self.document = document
        self.judgements = judgements_in(read_claims(document))
        self.near = first(Near, self.judgements)
        subject = self.near and self.near.subject
        self.is_of_circuit = isinstance(subject, HeldEntry)
        self.written = _multiplied_out(subject) if isinstance(subject, HeldEntry) else written
        self.scale = factor_of(document.read(fmpq | None, "scale"))
        self.conditions = document.read(PolynomialClass).exact_conditions() if "class" in document else []
        self.extremes = self._extremes()
        self.window = self._window()
        self.failure = self._failure()
        # Enclosed coefficients show neither a tiny error nor the tails, so the true polynomial is drawn.
        self.is_bernstein = any(each.lemma is Lemma.BERNSTEIN for each in every(Cited, self.judgements))
        self.target = self._target()
        finest = self.target.size if self.target and not self.target.is_error else fmpq(1)
        self.p = self._drawn(finest)
        chart = Chart(self.p.on(self.window), self.window)
        self.bits = 64 + max(0, -log2(finest)) + max(0, log2(chart.size))
        self.evaluate = sampler(chart, min(finest, chart.size or fmpq(1)) / RESOLUTION)
        if self.is_bernstein:
            self.evaluate = self._true_value
        elif isinstance(written, ExactPoly) and self.target and self.target.weight:
            self.bits += GUARD_BITS  # a sample may lie right beside an irrational pole of the weight
            self.evaluate = Evaluator(self.p, self.bits)

    def _drawn(self, finest: fmpq) -> Poly:
        lower, upper = with_tails(self.window, self.written.degree)
        if self.failure:
            lower, upper = min(lower, self.failure.x), max(upper, self.failure.x)
            finest = min(finest, self.failure.depth)
        return drawn_polynomial(self.written, Interval(lower, upper), finest)

    def _failure(self) -> Violation | None:
        if "witness.value" not in self.document or "witness.factor" in self.document:
            return None
        witness = self.document.read(Breach, "witness")
        written = next(each for each in self.conditions if str(each) == witness.condition)
        depth = min(abs(nearby(value - written.bound)) for value in witness.enclosure())
        return Violation(written, drawn_condition(written, depth), witness.x, depth)

    def _extremes(self) -> list[fmpq]:
        values = (each for each in every(Value, self.judgements) if each.polynomial is self.written)
        return [each.at for each in values if isinstance(each.at, fmpq) and not each.is_modulus]

    def landmarks(self) -> list[Real | None]:
        """The numbers on the axis of x that the user wrote."""
        document = self.document
        regions = document.read(list[AnyRegion] | None, "intervals") or []
        if "on" in document:
            regions = [*regions, document.read(AnyRegion, "on")]
        places = document.read(list[Real] | None, "zeros") or []
        if "last_zero" in document:
            places = [document.read(Real, "last_zero")]
        is_sign = document.read(str | None, "form") == "sign"
        if is_sign:
            places = [2 * place - 1 for place in places]
        if "eps" in document:
            offsets = [document.read(Real, "eps") * side for side in (-1, 1)]
            places = [*places, *(2 * offset if is_sign else HALF + offset for offset in offsets)]
        return [*places, *(end for region in regions for end in region)]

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

    def _window(self) -> Interval:
        span = self.written.span
        if self.conditions:
            return window_in(region_inside(self.conditions[0].region), span)
        if "on" in self.document:
            return window_in(region_inside(self.document.read(AnyRegion, "on")), span, self.extremes)
        if entry := first(Entry, self.judgements):
            return window_of(entry.comparison.variant.convention)
        if span is None and self.near and isinstance(self.near.aim, Aim):
            parts = _intervals(self.document.read(Aim))
            return Interval(parts[0].lower, parts[-1].upper)
        return span or SYMMETRIC

    def _target(self) -> ErrorPanel | None:
        if "form" in self.document:
            return self._step_target()
        if "errors" in self.document:
            errors = list(filter(None, proved_errors(self.document)))
            return self._beside(self.document.read(Aim), min(errors)) if errors else None
        match self.near or largest_distance(self.judgements):
            case Near(_, Aim() as aim, error) if error:
                return self._beside(aim, error)
            case Near(_, Original(original), error) if error:
                exact = difference(self.written, original)
                assert isinstance(exact, RealPoly)
                change = Chart(drawn_polynomial(exact, self.window, error).on(self.window), self.window)
                return ErrorPanel(sampler(change, error / RESOLUTION), [self.window], error, is_error=True)
            case Entry(Comparison(wanted=Wanted(str()) as wanted), error) if error:
                return self._beside(wanted.aim, error)
            case Entry(comparison, error, ByTriangle(Substitute(Poly() as near))) if error:
                residual = Evaluator(near, 64 + max(0, -log2(error)))
                return ErrorPanel(residual, _intervals(comparison.wanted.aim), error, is_error=True)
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
        return ErrorPanel(at_rationals(target), _intervals(aim), error * self.scale, weighted, marks)

    def _step_target(self) -> ErrorPanel:
        document, form = self.document, self.document.read(str, "form")
        if "eps" in document:
            edge = nearby(HALF - document.read(Real, "eps"))
            size = document.read(fmpq, "error")
        else:
            edge = nearby(document.read(list[Real], "zeros")[-1])
            size = min(document.read(ValueBounds, "ripple").upper, fmpq(1))
        bands = [Interval(fmpq(0), edge), Interval(1 - edge, fmpq(1))]
        window, low = (SYMMETRIC, -1) if form == "sign" else (UNIT, 0)
        bands = [Interval(*(window.at(UNIT.local(end)) for end in band)) for band in bands]
        if "polynomial.radius" in document:
            return ErrorPanel(self._true_error, bands, size * error_scale(form), is_error=True)
        return ErrorPanel(lambda x: arb(1 if x > window.centre else low), bands, size * error_scale(form))

    def points(self, part: Interval) -> list[fmpq]:
        ripples = 1 if self.is_bernstein else self.p.degree
        points = set(points_on(part, ripples, self.bits))
        return sorted(points.union(filter(part.holds, self.target.marks if self.target else ())))

    def curve(self, margin: fmpq) -> Curve:
        """The polynomial on the window, and up to `margin` beyond it or until it has left the picture."""
        is_steep = self.p.degree >= _STEEP_DEGREE and not self.is_bernstein
        return continued(
            self.evaluate, self.points(self.window), self.window, fmpq(0) if is_steep else margin
        )

    def target_curve(self, part: Interval) -> Curve:
        assert self.target is not None
        xs = self.points(part)
        with ctx.workprec(self.bits):
            return list(map(to_float, xs)), [as_float(self.target.function(x)) for x in xs]

    def errors(self, xs: list[fmpq]) -> list[arb]:
        assert self.target is not None
        function, weight = self.target.function, self.target.weight or (lambda _: arb(1))
        with ctx.workprec(self.bits):
            if self.target.is_error:
                return [function(x).mid() for x in xs]
            return [((self.evaluate(x) - function(x)) * weight(x) / self.scale).mid() for x in xs]


def proved_errors(document: Document) -> list[fmpq]:
    """One for each interval, or one for all, or none."""
    errors: list[fmpq] | None = document.read(list[fmpq] | None, "errors")
    return errors or list(filter(None, [document.read(fmpq | None, "error")]))


def _intervals(aim: Aim) -> list[Interval]:
    return list(map(inside, aim.intervals))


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


def as_float(ball: arb) -> float:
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
        sampled = sampler(Chart(p, span), depth / 8)
        width = span.radius / p.degree  # about one ripple

        def value(y: fmpq) -> arb:
            return sampled(max(span.lower, min(span.upper, y)))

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
