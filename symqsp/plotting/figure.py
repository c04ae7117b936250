"""Draws a real polynomial in panels: the curve, the error, and a close-up of a witness too small to see."""

import math
from collections.abc import Sequence

from flint import arb, fmpq
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ..kernel.arithmetic.intervals import Interval, ValueBounds
from ..kernel.arithmetic.numbers import abbreviate, round_up
from ..kernel.classes import AnyCondition, Condition
from ..kernel.judgements import Breaks
from ..kernel.proofs.aims import Aim
from ..kernel.proofs.witnesses import Contact
from ..numeric.rationals import approximately, to_float
from ..positivity.witnesses import margin_at
from .choosing import first
from .exact import drawn_condition
from .layout import CURVE, FORBIDDEN, GUIDE, WITNESS, Sheet, mark_constants, stacked_panels
from .sampling import TAIL, Curve, Scene, Violation, close_up, log10_size, proved_errors


def draw_real(scene: Scene, sheet: Sheet) -> Figure:
    failure = scene.failure
    has_error = scene.target is not None
    needs_close_up = failure is not None and not _visible(scene, failure)
    figure, panels = stacked_panels(sum([True, has_error, needs_close_up]), sheet)
    _curve(panels[0], scene, None if needs_close_up else failure)
    if has_error:
        _error(panels[1], scene)
        panels[1].set_xlim(panels[0].get_xlim())
    if failure is not None and needs_close_up:
        _close_up(panels[-1], scene, failure)
    return figure


def _visible(scene: Scene, failure: Violation) -> bool:
    """Whether the witness can be seen in the main panel, without dwarfing the rest of the curve."""
    if scene.is_bernstein:  # a close-up would be of the listed polynomial
        return True
    is_near = abs(scene.window.local(failure.x)) <= 3
    return is_near and fmpq(1, 50) < -margin_at(scene.p, failure.condition, failure.x) < 100


def margin_for(window: Interval, conditions: Sequence[AnyCondition]) -> fmpq:
    """How much is shown on each side of the window."""
    has_tails = any(len(condition.region.ends()) < 2 for condition in conditions)
    return window.radius * TAIL if has_tails else fmpq(0)


def _curve(axes: Axes, scene: Scene, failure: Violation | None) -> None:
    """The main panel. A `failure` is marked, and the picture is widened to hold it."""
    window, heights = scene.window, []
    margin = margin_for(window, scene.conditions)
    if failure is not None:
        _, condition, x, _ = failure
        overhang = abs(x - window.centre) - window.radius
        margin = max(margin, overhang * 9 / 8)
        if scene.is_bernstein:
            value = float(scene.evaluate(x))
        else:
            value = to_float(condition.bound + condition.side * margin_at(scene.p, condition, x))
        axes.plot(to_float(x), value, "o", color=WITNESS, label=f"witness x = {x}", zorder=5)
        heights.append(value)
    curve = scene.curve(margin)
    axes.plot(
        *curve, color=CURVE, linewidth=1.2, label="the circuit's entry" if scene.is_of_circuit else "p(x)"
    )
    _annotate(axes, scene)
    frame_curves(axes, [curve], window, margin, scene.conditions, heights)
    mark_constants(axes, scene.landmarks())
    is_witness_left = failure is not None and failure.x < 0
    axes.legend(loc="upper right" if is_witness_left else "upper left", fontsize="small")


def frame_curves(
    axes: Axes,
    curves: Sequence[Curve],
    window: Interval,
    margin: fmpq,
    conditions: Sequence[AnyCondition],
    heights: Sequence[float] = (),
) -> None:
    """Set limits that hold the curves, the bounds and the `heights`; and shade what is forbidden."""
    drawn = [drawn_condition(condition, fmpq(1)) for condition in conditions]
    lower, upper = map(to_float, window)
    heights = [*heights, *(to_float(condition.bound) for condition in drawn)]
    heights += [y for xs, ys in curves for x, y in zip(xs, ys, strict=True) if lower <= x <= upper]
    pad = (max(heights) - min(heights)) * 0.2 or 1.0
    axes.set_xlim(to_float(window.lower - margin), to_float(window.upper + margin))
    axes.set_ylim(min(heights) - pad, max(heights) + pad)
    axes.set_xlabel("x")
    _shade_forbidden(axes, drawn)
    mark_constants(axes, [], [condition.bound for condition in conditions])


def _annotate(axes: Axes, scene: Scene) -> None:
    """Add the target, a point where p touches a strict bound, or the extremes, if the document has them."""
    if scene.near and isinstance(scene.near.aim, Aim) and scene.target is not None:
        name = "target" if scene.scale == 1 else f"{abbreviate(scene.scale)} times the target"
        for index, part in enumerate(scene.target.on):
            label = None if index else name
            axes.plot(*scene.target_curve(part), color=GUIDE, linestyle="--", linewidth=0.9, label=label)
    broken = first(Breaks, scene.judgements)
    if broken and isinstance(contact := broken.witness, Contact):
        x = contact.x.centre if isinstance(contact.x, ValueBounds) else contact.x
        axes.plot(to_float(x), to_float(contact.value), "o", color=WITNESS, label="it touches here", zorder=5)
    if places := scene.extremes:
        values = [float(scene.evaluate(x)) for x in places]
        axes.plot(list(map(to_float, places)), values, "o", color=WITNESS, label="extremes")


def _shade_forbidden(axes: Axes, conditions: list[Condition]) -> None:
    """Shade from each bound to the edge of the picture, whose limits are already set."""
    left, right = axes.get_xlim()
    bottom, top = axes.get_ylim()
    for index, (side, bound, (lower, upper), _) in enumerate(conditions):
        ends = [left if lower is None else to_float(lower), right if upper is None else to_float(upper)]
        edge = bottom if side > 0 else top
        label = None if index else "forbidden"
        axes.fill_between(ends, to_float(bound), edge, color=FORBIDDEN, lw=0, label=label)


def _error(axes: Axes, scene: Scene) -> None:
    assert scene.target is not None
    marks = list(scene.target.marks)
    if marks:
        sizes = list(map(log10_size, scene.errors(marks)))
        axes.plot(
            list(map(to_float, marks)), sizes, "o", color=WITNESS, markersize=3, label="alternation points"
        )
    curves = [(xs, scene.errors(xs)) for xs in map(scene.points, scene.target.on)]
    draw_errors(axes, curves, scene.target.size / scene.scale, proved_errors(scene.document))
    subject = "entry" if scene.is_of_circuit else "p"
    name = "|error|" if scene.scale == 1 else f"|error of {subject}/scale|"
    axes.set_ylabel(name if scene.target.weight is None else f"weight times {name}")


def draw_errors(
    axes: Axes, curves: list[tuple[list[fmpq], list[arb]]], size: fmpq, bounds: Sequence[fmpq]
) -> None:
    """Errors of about this size, by their exponents on a linear axis: they can be too small for a double.

    There is one bound for all the curves, or one for each.
    """
    level = log10_size(arb(size))
    top = draw_error_sizes(axes, curves, level, CURVE)
    for bound, (xs, _) in zip(bounds, curves, strict=False):
        if not bound:
            continue
        label, height = f"proved bound, {abbreviate(round_up(bound, 4))}", log10_size(arb(bound))
        if len(bounds) == 1:
            axes.axhline(height, color=GUIDE, linestyle="--", linewidth=0.8, label=label)
        else:
            ends, top = [to_float(xs[0]), to_float(xs[-1])], max(top, height)
            axes.plot(ends, [height, height], color=GUIDE, linestyle="--", linewidth=0.8, label=label)
        axes.legend(loc="upper center", ncols=2, fontsize="small")
    frame_errors(axes, level, top)


def draw_error_sizes(
    axes: Axes, curves: list[tuple[list[fmpq], list[arb]]], level: float, colour: str
) -> float:
    """The exponents of errors that are about 10^level. Returns the highest, or the level if that is more."""
    top = level
    for xs, errors in curves:
        sizes = list(map(log10_size, errors))
        top = max(top, *sizes)
        finite = [max(size, level - 9) for size in sizes]  # a zero of the error goes far below the picture
        axes.plot(list(map(to_float, xs)), finite, color=colour, linewidth=0.7, zorder=1)
    return top


def frame_errors(axes: Axes, level: float, top: float) -> None:
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda exponent, _: f"$10^{{{exponent:.0f}}}$"))
    axes.set(ylim=(math.floor(level) - 3, top + 1), xlabel="x")


def _close_up(axes: Axes, scene: Scene, failure: Violation) -> None:
    written, condition, x, _ = failure
    width, depth, (offsets, margins) = close_up(scene.p, condition, x)
    axes.plot(offsets, [condition.side * margin for margin in margins], color=CURVE)
    axes.plot(0, -condition.side, "o", color=WITNESS)
    lower, upper = condition.region

    def offset_of(end: fmpq) -> float:
        return to_float(max(-width, min(width, end - x)) / width)

    ends = [-1 if lower is None else offset_of(lower), 1 if upper is None else offset_of(upper)]
    axes.fill_between(ends, 0, -10 * condition.side, color=FORBIDDEN, lw=0)
    heights = [0, *(condition.side * margin for margin in margins)]
    axes.set(xlim=(-1, 1), ylim=(min(heights) - 0.5, max(heights) + 0.5))
    axes.set_title(f"Near the witness, where {written} fails", fontsize="medium")
    axes.set_xlabel(f"distance from x = {approximately(x, 16)}, in units of {approximately(width, 3)}")
    axes.set_ylabel(f"p(x) less its bound, in\nunits of {approximately(depth, 3)}")
