"""Draws polynomials over one another, with the error of each that has a target."""

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from flint import arb, fmpq
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..kernel.arithmetic.intervals import SYMMETRIC, Interval
from ..kernel.errors import InputError
from ..kernel.exact.circles import ComplexPoly
from ..kernel.exact.polynomials import RealPoly
from ..kernel.records import Document, WrittenPoly
from ..positivity.charts import Chart
from .circles import draw_modulus
from .exact import drawn_on_circle, drawn_polynomial
from .figure import draw_error_sizes, frame_errors
from .layout import Sheet, stacked_panels
from .sampling import RESOLUTION, Curve, Scene, continued, log10_size, points_on, sampler


class Layer(NamedTuple):
    """A polynomial, its name in the legend, and the document that holds it if there is one."""

    polynomial: WrittenPoly
    label: str
    document: Document | None = None


def draw_layers(layers: Sequence[Layer], sheet: Sheet) -> Figure:
    """No class is shaded, since each layer may have another."""
    real = [each.polynomial for each in layers if isinstance(each.polynomial, RealPoly)]
    if real and len(real) < len(layers):
        raise InputError("polynomials in x and polynomials in z cannot share a picture")
    scenes = {
        k: Scene(each.document, p)
        for k, (each, p) in enumerate(zip(layers, real, strict=False))
        if each.document is not None
    }
    with_errors = {k: scene for k, scene in scenes.items() if scene.target is not None}
    figure, panels = stacked_panels(2 if with_errors else 1, sheet)
    axes = panels[0]
    # Go on from any lines that the axes hold, so that a second call takes other colours.
    colours = [f"C{k}" for k, _ in zip(count(len(axes.lines)), layers)]
    window = _shared_window([scene.window for scene in scenes.values()] or [p.span for p in real if p.span])
    for k, (p, label, _) in enumerate(layers):
        label = label.replace("$", r"\$")  # it may quote a user, and is not TeX
        if isinstance(p, ComplexPoly):
            draw_modulus(axes, drawn_on_circle(p), colours[k], label=label)
            axes.set_ylabel("|P(z)|")
        else:
            curve = scenes[k].curve(fmpq(0)) if k in scenes else _curve(p, p.span or window)
            axes.plot(*curve, color=colours[k], linewidth=1.2, label=label)
            axes.set_xlabel("x")
    axes.legend(fontsize="small")
    if with_errors:
        _errors(panels[1], [(scene, colours[k]) for k, scene in with_errors.items()])
        panels[1].set_xlim(axes.get_xlim())
    return figure


def _shared_window(windows: Sequence[Interval]) -> Interval:
    """For a polynomial that has no interval of its own."""
    if not windows:
        return SYMMETRIC
    return Interval(min(each.lower for each in windows), max(each.upper for each in windows))


def _curve(written: RealPoly, window: Interval) -> Curve:
    p = drawn_polynomial(written, window)
    chart = Chart(p.on(window), window)
    evaluate = sampler(chart, (chart.size or fmpq(1)) / RESOLUTION)
    return continued(evaluate, points_on(window, p.degree), window, fmpq(0))


def _errors(axes: Axes, scenes: Sequence[tuple[Scene, str]]) -> None:
    levels, tops = [], []
    for scene, colour in scenes:
        assert scene.target is not None
        curves = [(xs, scene.errors(xs)) for xs in map(scene.points, scene.target.on)]
        levels.append(log10_size(arb(scene.target.size / scene.scale)))
        tops.append(draw_error_sizes(axes, curves, levels[-1], colour))
    frame_errors(axes, min(levels), max(tops))
    is_weighted = any(scene.target and scene.target.weight for scene, _ in scenes)
    axes.set_ylabel("|error|, times any weight" if is_weighted else "|error|")
