"""Draws the rows of a sweep. Exponents go on a linear axis, because errors can be too small for a double."""

import math
from collections import defaultdict
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..kernel.errors import InputError
from ..numeric.rationals import natural_log, to_rational

_FITTED = 8  # points of each line, as in the paper's Figure 1


class Point(NamedTuple):
    """One row: its gap or last zero, and its error or ripple."""

    degree: int
    place: Fraction
    height: Fraction

    @property
    def exponent(self) -> float:
        return natural_log(to_rational(self.height)) / math.log(10)


def draw_table(by_gap: list[Point], by_last_zero: list[Point], law_constant: float | None) -> Figure:
    if not by_gap and not by_last_zero:
        raise InputError("the table has no row with an error or a ripple to draw")
    figure = Figure(figsize=(8, 4.8 * (bool(by_gap) + bool(by_last_zero))), layout="constrained")
    panels = list(figure.subplots(bool(by_gap) + bool(by_last_zero), squeeze=False)[:, 0])
    if by_gap:
        _errors(panels[0], by_gap)
    if by_last_zero:
        _ripples(panels[-1], by_last_zero, law_constant)
    for axes in panels:
        if len(axes.get_legend_handles_labels()[1]) <= 16:
            axes.legend(fontsize="small", ncols=2)
    return figure


def _grouped(points: list[Point], field: str) -> list[tuple[Any, list[Point]]]:
    groups = defaultdict(list)
    for point in sorted(points):
        groups[getattr(point, field)].append(point)
    return sorted(groups.items())


def _errors(axes: Axes, points: list[Point]) -> None:
    """Against the degree, with a line for each gap; or the other way round, if there are more gaps."""
    if len(lines := _grouped(points, "place")) <= len(by_degree := _grouped(points, "degree")):
        for eps, line in lines:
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


def _ripples(axes: Axes, points: list[Point], law_constant: float | None) -> None:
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
