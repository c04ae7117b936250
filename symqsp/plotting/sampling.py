"""What there is to draw of a result, sampled in ball arithmetic so that tiny ripples come out right."""

import math
from collections.abc import Callable
from typing import NamedTuple

from flint import arb, ctx, fmpq

from ..core import balls, steps, targets
from ..core.cells import Evaluator
from ..core.chebyshev import l1_norm
from ..core.circuits import window_of
from ..core.classes import Condition, PolynomialClass
from ..core.document import Fields
from ..core.expressions import parse
from ..core.intervals import SYMMETRIC, UNIT, Interval, Region
from ..core.numbers import HALF, log2, power_of_two, to_float, to_rational
from ..core.polynomial import Polynomial, series_of, span_of, value_at

Curve = tuple[list[float], list[float]]


class Target(NamedTuple):
    """What the polynomial approximates, where, and to about what size."""

    function: Callable[[fmpq], arb]
    on: list[Interval]
    size: fmpq
    weight: Callable[[fmpq], arb] | None = None
    marks: tuple[fmpq, ...] = ()  # alternation points


class Scene:
    def __init__(self, document: Fields) -> None:
        self.document, self.p = document, document.polynomial("polynomial")
        self.kind = document.text("kind")
        self.conditions = self._conditions()
        self.window = self._window()
        self.target = self._target()
        self.bits = 64 + max(0, -log2(self.target.size) if self.target else 0)
        local = self.p.to_chebyshev(self.window)
        self.bits += max(0, log2(l1_norm(series_of(local))))
        self.evaluate = Evaluator(local, self.bits)

    def _conditions(self) -> list[Condition]:
        name = self.document.text("class") if "class" in self.document else "any"
        region = self.document.region("on") if name == "nonnegative" else None
        return [] if name == "any" else PolynomialClass(name, region).conditions()

    def _window(self) -> Interval:
        if self.kind == "range":
            return self.document.interval("on")
        if self.kind == "verification":
            return window_of(self.document.text("convention"))
        region = self.conditions[0].region if self.conditions else Region(None, None)
        lower, upper = span_of(self.p) or SYMMETRIC
        if region.lower is not None:
            lower, upper = region.lower, max(upper, region.lower + 1)
        if region.upper is not None:
            lower, upper = min(lower, region.upper - 1) if region.lower is None else lower, region.upper
        return Interval(lower, upper)

    def _target(self) -> Target | None:
        document = self.document
        if "form" in document:
            return self._step_target()
        if "error" not in document or not (size := document.number("error")):
            return None
        if self.kind == "approximation":
            proof = document.fields("proof")
            points = proof.fields("best_possible").records("points") if "best_possible" in proof else []
            marks = tuple(point.number("x") for point in points if point.flag("on_target"))
            f, weight = (
                _expression(document.text(key)) if key in document else None for key in ("target", "weight")
            )
            return f and Target(f, document.intervals("intervals"), size, weight, marks)
        if self.kind == "repair":
            original = document.polynomial("original").to_chebyshev(self.window)
            bits = 64 + max(0, log2(l1_norm(series_of(original)) / size))
            return Target(Evaluator(original, bits), [self.window], size)
        if self.kind == "verification":  # drawn as p less the modulus of the miss
            square = Evaluator(document.fields("proof").polynomial("square"), 64)
            return Target(lambda x: self.evaluate(x) - abs(square(x).mid()).sqrt(), [self.window], size)
        return None

    def _step_target(self) -> Target:
        document, form = self.document, self.document.text("form")
        if "eps" in document:
            edge, size = HALF - document.number("eps"), document.number("error")
        else:
            edge, size = document.numbers("zeros")[-1], min(document.enclosure("ripple").upper, fmpq(1))
        bands = [Interval(fmpq(0), edge), Interval(1 - edge, fmpq(1))]
        window, low = (SYMMETRIC, -1) if form == "sign" else (UNIT, 0)
        bands = [Interval(*(window.at(UNIT.local(end)) for end in band)) for band in bands]
        return Target(lambda x: arb(1 if x > window.centre else low), bands, size * steps.error_scale(form))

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
    function = targets.Target(parse(text))
    return lambda x: function(arb(x))


def _double(ball: arb) -> float:
    return max(-1e300, min(1e300, float(ball.mid())))


def log10_size(ball: arb) -> float:
    """Far beyond the range of doubles if need be."""
    return (
        float(abs(ball).log().mid()) / math.log(10) if ball.is_finite() and not ball.is_zero() else -math.inf
    )


def close_up(margin: Polynomial, x: fmpq) -> tuple[fmpq, fmpq, Curve]:
    """(width, depth, curve): the margin near its witness, in units that make the violation 1 deep."""
    depth, width = -value_at(margin, x), power_of_two(max(log2(x), 0))
    growth = margin.degree * (max(log2((span_of(margin) or SYMMETRIC).local(x)), 0) + 3)
    evaluate = Evaluator(margin, 64 + max(0, log2(l1_norm(series_of(margin)) / depth)) + growth)
    while max(abs(balls.midpoint(evaluate(x + side * width))) for side in (-1, 1)) > 8 * depth:
        width /= 2
    offsets = [fmpq(k, 100) for k in range(-100, 101)]
    values = [to_float(balls.midpoint(evaluate(x + y * width)) / depth) for y in offsets]
    return width, depth, (list(map(to_float, offsets)), values)
