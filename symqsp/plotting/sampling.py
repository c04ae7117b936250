"""What there is to draw of a result, sampled in ball arithmetic so that tiny ripples come out right."""

import math
from collections.abc import Callable
from typing import NamedTuple

from flint import arb, ctx, fmpq

from ..helpers.rationals import to_float, to_rational
from ..kernel.arithmetic import balls
from ..kernel.arithmetic.cells import Evaluator
from ..kernel.arithmetic.chebyshev import l1_norm
from ..kernel.arithmetic.circuits import window_of
from ..kernel.arithmetic.intervals import SYMMETRIC, UNIT, Enclosure, Interval, Region
from ..kernel.arithmetic.numbers import HALF, log2, power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.floors import Touch
from ..kernel.claims.steps import error_scale
from ..kernel.classes import Condition, PolynomialClass
from ..kernel.records import Document
from ..kernel.targets.expressions import parse
from ..kernel.targets.models import Target

Curve = tuple[list[float], list[float]]


class Wanted(NamedTuple):
    """What the polynomial approximates, where, and to about what size."""

    function: Callable[[fmpq], arb]
    on: list[Interval]
    size: fmpq
    weight: Callable[[fmpq], arb] | None = None
    marks: tuple[fmpq, ...] = ()  # alternation points


class Scene:
    def __init__(self, document: Document) -> None:
        self.document, self.p = document, document.read(Poly, "polynomial")
        self.kind = document.read(str, "kind")
        self.conditions = self._conditions()
        self.window = self._window()
        self.target = self._target()
        self.bits = 64 + max(0, -log2(self.target.size) if self.target else 0)
        local = self.p.on(self.window)
        self.bits += max(0, log2(l1_norm(local.terms)))
        self.evaluate = Evaluator(local, self.bits)

    def _conditions(self) -> list[Condition]:
        return self.document.read(PolynomialClass).conditions() if "class" in self.document else []

    def _window(self) -> Interval:
        if self.kind == "range":
            return Interval(*self.document.read(Interval, "on"))
        if self.kind == "verification":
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
        if self.kind == "approximation":
            points = document.read(list[Touch] | None, "proof.best_possible.points") or []
            marks = tuple(point.x for point in points if point.on_target)
            f, weight = (
                _expression(document.read(str, key)) if key in document else None
                for key in ("target", "weight")
            )
            return f and Wanted(f, document.read(list[Interval], "intervals"), size, weight, marks)
        if self.kind == "repair":
            original = document.read(Poly, "original").on(self.window)
            bits = 64 + max(0, log2(l1_norm(original.terms) / size))
            return Wanted(Evaluator(original, bits), [self.window], size)
        if self.kind == "verification":  # drawn as p less the modulus of the miss
            square = Evaluator(document.read(Poly, "proof.square"), 64)
            return Wanted(lambda x: self.evaluate(x) - abs(square(x).mid()).sqrt(), [self.window], size)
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
        """Enough Chebyshev points to follow every ripple."""
        count = min(max(600, 8 * self.p.degree), 30_000)
        points = {part.at(to_rational(-math.cos(math.pi * k / count))) for k in range(count + 1)}
        return sorted(points.union(filter(part.holds, self.target.marks if self.target else ())))

    def curve(self, margin: fmpq) -> Curve:
        """The polynomial on the window, and up to `margin` beyond it or until it has left the picture."""
        xs = self.points(self.window)
        ys = [_double(self.evaluate(x)) for x in xs]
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
            return [((self.evaluate(x) - function(x)) * weight(x)).mid() for x in xs]


def _expression(text: str) -> Callable[[fmpq], arb]:
    function = Target(parse(text))
    return lambda x: function(arb(x))


def _double(ball: arb) -> float:
    return max(-1e300, min(1e300, float(ball.mid())))


def log10_size(ball: arb) -> float:
    """Far beyond the range of doubles if need be."""
    return (
        float(abs(ball).log().mid()) / math.log(10) if ball.is_finite() and not ball.is_zero() else -math.inf
    )


def close_up(margin: Poly, x: fmpq) -> tuple[fmpq, fmpq, Curve]:
    """(width, depth, curve): the margin near its witness, in units that make the violation 1 deep."""
    depth, width = -margin(x), power_of_two(max(log2(x), 0))
    growth = margin.degree * (max(log2((margin.span or SYMMETRIC).local(x)), 0) + 3)
    evaluate = Evaluator(margin, 64 + max(0, log2(l1_norm(margin.terms) / depth)) + growth)
    while max(abs(balls.midpoint(evaluate(x + side * width))) for side in (-1, 1)) > 8 * depth:
        width /= 2
    offsets = [fmpq(k, 100) for k in range(-100, 101)]
    values = [to_float(balls.midpoint(evaluate(x + y * width)) / depth) for y in offsets]
    return width, depth, (list(map(to_float, offsets)), values)
