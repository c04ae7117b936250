"""Draws the range of a target that is no polynomial: its graph, and its extremes."""

from flint import ctx, fmpq
from matplotlib.figure import Figure

from ..kernel.claims.target_ranges import TargetMaximum, TargetMinimum
from ..kernel.records import Document
from ..numeric.rationals import to_float
from .exact import GUARD_BITS, inside
from .layout import CURVE, WITNESS, Sheet, mark_constants, stacked_panels
from .sampling import as_float, at_rationals, points_on

_RIPPLES = 250  # that are followed, since a formula does not say how many it has; each is four pixels wide


def draw_function(document: Document, sheet: Sheet) -> Figure:
    extremes = [document.read(TargetMinimum), document.read(TargetMaximum)]
    ranged, places = extremes[0].function, [each.at for each in extremes]
    function = at_rationals(ranged.aim.functions[0])
    xs: list[fmpq] = sorted([*points_on(inside(ranged.on), _RIPPLES), *places])
    with ctx.workprec(GUARD_BITS):
        ys = [as_float(function(x)) for x in xs]
    figure, (axes,) = stacked_panels(1, sheet)
    axes.plot(list(map(to_float, xs)), ys, color=CURVE, linewidth=1.2, label="f(x)")
    heights = [to_float(each.enclosure.centre) for each in extremes]
    axes.plot(list(map(to_float, places)), heights, "o", color=WITNESS, label="extremes")
    mark_constants(axes, ranged.on)
    axes.set_xlabel("x")
    axes.legend(fontsize="small")
    return figure
