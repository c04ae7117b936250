"""Draws the rows of a sweep. Exponents go on a linear axis, because errors can be too small for a double."""

import math
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple, Protocol

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..kernel.errors import InputError
from ..numeric.rationals import natural_log, to_rational
from .layout import Sheet, stacked_panels

_FITTED = 8  # points of each line, as in the paper's Figure 1
_LONGEST_LEGEND = 16  # entries; more would hide the lines


class DrawnRow(Protocol):
    """What is drawn of a `SweepRow`."""

    @property
    def degree(self) -> int | None: ...
    @property
    def eps(self) -> Fraction | None: ...
    @property
    def last_zero(self) -> Fraction | None: ...
    @property
    def error(self) -> Fraction | None: ...
    @property
    def ripple_upper(self) -> Fraction | None: ...


class Marker(NamedTuple):
    """One row: its gap or last zero, and its error or ripple."""

    degree: int
    place: Fraction
    height: Fraction

    @property
    def exponent(self) -> float:
        return natural_log(to_rational(self.height)) / math.log(10)


def draw_table(rows: Sequence[DrawnRow], law_constant: float | None, sheet: Sheet) -> Figure:
    """One panel for the rows by gap, and one for those by last zero."""
    by_gap = [Marker(row.degree, row.eps, row.error) for row in rows if row.degree and row.eps and row.error]
    by_last_zero = [
        Marker(row.degree, row.last_zero, row.ripple_upper)
        for row in rows
        if row.degree and row.last_zero and row.ripple_upper
    ]
    if not by_gap and not by_last_zero:
        raise InputError("the table has no row with an error or a ripple to draw")
    count = 2 if by_gap and by_last_zero else 1
    figure, panels = stacked_panels(count, sheet, height=4.8 * count)
    if by_gap:
        _errors(panels[0], by_gap)
    if by_last_zero:
        _ripples(panels[-1], by_last_zero, law_constant)
    for axes in panels:
        if len(axes.get_legend_handles_labels()[1]) <= _LONGEST_LEGEND:
            axes.legend(fontsize="small", ncols=2)
    return figure


def _grouped(points: list[Marker], field: str) -> list[tuple[Any, list[Marker]]]:
    groups = defaultdict(list)
    for point in sorted(points):
        groups[getattr(point, field)].append(point)
    return sorted(groups.items())


def _errors(axes: Axes, points: list[Marker]) -> None:
    """Against the degree, with a line for each gap; or the other way round, if there are more gaps."""
    by_gap = _grouped(points, "place")
    by_degree = _grouped(points, "degree")
    if len(by_gap) <= len(by_degree):
        for eps, line in by_gap:
            axes.plot(
                [p.degree for p in line], [p.exponent for p in line], ".-", label=f"eps = {float(eps):g}"
            )
        axes.set_xlabel("degree")
    else:
        for degree, line in by_degree:
            axes.plot(
                [float(p.place) for p in line], [p.exponent for p in line], ".-", label=f"degree {degree}"
            )
        axes.set_xlabel("eps")
    axes.set_ylabel("log10 of the error")


def _ripples(axes: Axes, points: list[Marker], law_constant: float | None) -> None:
    for degree, line in _grouped(points, "degree"):
        x, y = np.array(sorted((p.exponent, float(p.place)) for p in line)).T
        (filled,) = axes.plot(x[:_FITTED], y[:_FITTED], "o", markersize=4, label=f"l = {(degree - 1) // 4}")
        axes.plot(x[_FITTED:], y[_FITTED:], "o", markersize=4, color=filled.get_color(), fillstyle="none")
        if np.ptp(x[:_FITTED]) > 0:
            ends = np.array([x[0], min(x[-1], 0)])
            fit = np.polynomial.Polynomial.fit(x[:_FITTED], y[:_FITTED], 1)
            axes.plot(ends, fit(ends), color=filled.get_color(), linewidth=0.8)
    axes.axvline(math.log10(0.5), color="grey", linewidth=0.8, label="ripple 1/2")
    axes.set(xlabel="log10 of the ripple height", ylabel="last zero")
    if law_constant is not None:
        axes.set_title(f"Estimate: 1/2 - last zero = {law_constant:.3f} log(1/ripple)/l", fontsize="medium")
