"""Lays a scene out as panels: the curve, the error, and a close-up of a witness too small to see."""

import math

from flint import arb, fmpq
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ..kernel.arithmetic.intervals import Enclosure
from ..kernel.arithmetic.numbers import abbreviate, round_up
from ..kernel.claims.membership import Breach
from ..kernel.claims.strict import Contact
from ..kernel.classes import Condition
from ..numeric.rationals import approximately, to_float
from ..positivity.witnesses import margin_at
from .sampling import Scene, close_up, log10_size

CURVE, FORBIDDEN, WITNESS, GUIDE = "#1f5fa8", "#f3d9d7", "#c0271d", "#555555"


def draw(scene: Scene, title: str) -> Figure:
    failure = _failure(scene)
    needs_close_up = failure is not None and not _visible(scene, *failure)
    count = 1 + (scene.target is not None) + needs_close_up
    figure = Figure(figsize=(8, 1.2 + 2.5 * count), layout="constrained")
    panels = list(figure.subplots(count, squeeze=False)[:, 0])
    panels[0].set_title(title, parse_math=False, wrap=True)
    _curve(panels[0], scene, failure)
    if scene.target is not None:
        _error(panels[1], scene)
        panels[1].set_xlim(panels[0].get_xlim())
    if failure is not None and needs_close_up:
        _close_up(panels[-1], scene, *failure)
    return figure


def _failure(scene: Scene) -> tuple[Condition, fmpq] | None:
    if "witness.condition" not in scene.document or "witness.factor" in scene.document:
        return None
    witness = scene.document.read(Breach, "witness")
    return next((c, witness.x) for c in scene.conditions if str(c) == witness.condition)


def _visible(scene: Scene, condition: Condition, x: fmpq) -> bool:
    return abs(scene.window.local(x)) <= 3 and fmpq(1, 50) < -margin_at(scene.p, condition, x) < 100


def _curve(axes: Axes, scene: Scene, failure: tuple[Condition, fmpq] | None) -> None:
    window = scene.window
    has_tails = any(condition.region.bounded() is None for condition in scene.conditions)
    margin = window.radius / 5 if has_tails else fmpq(0)
    marked = []
    if failure is not None and _visible(scene, *failure):
        x = failure[1]
        margin = max(margin, (abs(x - window.centre) - window.radius) * 9 / 8)
        marked = [to_float(failure[0].bound + failure[0].side * margin_at(scene.p, *failure))]
        axes.plot(to_float(x), marked[0], "o", color=WITNESS, label=f"witness x = {x}", zorder=5)
    xs, ys = scene.curve(margin)
    axes.plot(xs, ys, color=CURVE, linewidth=1.2, label="p(x)")

    if scene.kind == "approximation" and scene.target is not None:
        for index, part in enumerate(scene.target.on):
            label = None if index else "target"
            axes.plot(*scene.target_curve(part), color=GUIDE, linestyle="--", linewidth=0.9, label=label)
    if "witness.factor" in scene.document:
        contact = scene.document.read(Contact, "witness")
        x = contact.x.centre if isinstance(contact.x, Enclosure) else contact.x
        axes.plot(to_float(x), to_float(contact.value), "o", color=WITNESS, label="it touches here", zorder=5)
    if scene.kind == "range":
        places = [scene.document.read(fmpq, f"{name}_at") for name in ("minimum", "maximum")]
        axes.plot(
            list(map(to_float, places)),
            [float(scene.evaluate(x)) for x in places],
            "o",
            color=WITNESS,
            label="extremes",
        )

    inside = [y for x, y in zip(xs, ys, strict=True) if to_float(window.lower) <= x <= to_float(window.upper)]
    heights = [*inside, *marked, *(to_float(condition.bound) for condition in scene.conditions)]
    pad = (max(heights) - min(heights)) * 0.2 or 1.0
    bottom, top = min(heights) - pad, max(heights) + pad
    left, right = to_float(window.lower - margin), to_float(window.upper + margin)
    for index, (side, bound, (lower, upper)) in enumerate(scene.conditions):
        ends = [left if lower is None else to_float(lower), right if upper is None else to_float(upper)]
        label = None if index else "forbidden"
        axes.fill_between(
            ends, to_float(bound), bottom if side > 0 else top, color=FORBIDDEN, lw=0, label=label
        )
    axes.set(xlim=(left, right), ylim=(bottom, top), xlabel="x")
    axes.legend(
        loc="upper right" if marked and failure and failure[1] < 0 else "upper left", fontsize="small"
    )


def _error(axes: Axes, scene: Scene) -> None:
    """Exponents are plotted on a linear axis, because errors can be too small for a double."""
    assert scene.target is not None
    level = top = log10_size(arb(scene.target.size))
    for part in scene.target.on:
        xs = scene.points(part)
        sizes = list(map(log10_size, scene.errors(xs)))
        top = max(top, *sizes)
        axes.plot(
            list(map(to_float, xs)), [max(size, level - 9) for size in sizes], color=CURVE, linewidth=0.7
        )
    if marks := list(scene.target.marks):
        sizes = list(map(log10_size, scene.errors(marks)))
        axes.plot(
            list(map(to_float, marks)), sizes, "o", color=WITNESS, markersize=3, label="alternation points"
        )
    if "error" in scene.document and (error := scene.document.read(fmpq, "error")):
        label = f"proved bound, {abbreviate(round_up(error, 4))}"
        axes.axhline(log10_size(arb(error)), color=GUIDE, linestyle="--", linewidth=0.8, label=label)
        axes.legend(loc="upper center", ncols=2, fontsize="small")
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda exponent, _: f"$10^{{{exponent:.0f}}}$"))
    axes.set(ylim=(math.floor(level) - 3, top + 1), xlabel="x")
    axes.set_ylabel("|error|" if scene.target.weight is None else "weight times |error|")


def _close_up(axes: Axes, scene: Scene, condition: Condition, x: fmpq) -> None:
    width, depth, (offsets, margins) = close_up(scene.p, condition, x)
    axes.plot(offsets, [condition.side * margin for margin in margins], color=CURVE)
    axes.plot(0, -condition.side, "o", color=WITNESS)
    ends = [side if end is None else to_float(max(-width, min(width, end - x)) / width)
            for side, end in zip((-1, 1), condition.region, strict=True)]  # fmt: skip
    axes.fill_between(ends, 0, -10 * condition.side, color=FORBIDDEN, lw=0)
    heights = [0, *(condition.side * margin for margin in margins)]
    axes.set(xlim=(-1, 1), ylim=(min(heights) - 0.5, max(heights) + 0.5))
    axes.set_title(f"Near the witness, where {condition} fails", fontsize="medium")
    axes.set_xlabel(f"distance from x = {approximately(x, 16)}, in units of {approximately(width, 3)}")
    axes.set_ylabel(f"p(x) less its bound, in\nunits of {approximately(depth, 3)}")
