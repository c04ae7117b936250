"""Draws the modulus of a complex polynomial round the unit circle, from samples in doubles."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from flint import fmpq
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.numbers import upward
from ..kernel.classes import PolynomialClass
from ..kernel.documents import judgements_in, read_claims
from ..kernel.exact.circles import ComplexPoly
from ..kernel.judgements import Breaks, Entry, Near, Value
from ..kernel.proofs.bounds import Point
from ..kernel.proofs.originals import Original, difference
from ..kernel.proofs.witnesses import ModulusBreach
from ..kernel.records import Document, Judgement
from ..numeric.polynomials import complex_array
from ..numeric.rationals import to_float
from .choosing import every, first, largest_distance
from .exact import drawn_on_circle, nearby
from .layout import CURVE, FORBIDDEN, GUIDE, WITNESS, Sheet, mark_constants, stacked_panels

_COLUMNS = 4096  # more than a picture has pixels across, and a power of two, as the transform's size is


def draw_modulus(
    axes: Axes, p: CirclePoly, color: Any = CURVE, linewidth: float = 1.0, **style: Any
) -> tuple[Any, Any]:
    """Draw |p|, and return the samples. More ripples than columns are drawn as the band that they fill."""
    size = max(_COLUMNS, 8 << p.width.bit_length())
    values = np.fft.fftshift(np.abs(np.fft.ifft(complex_array(p), size, norm="forward")))
    angles = np.linspace(-np.pi, np.pi, size, endpoint=False)
    columns = values.reshape(_COLUMNS, -1)
    column_angles = angles[:: size // _COLUMNS]
    axes.fill_between(column_angles, columns.min(1), columns.max(1), color=color, lw=0)
    axes.plot(column_angles, columns.max(1), color=color, linewidth=linewidth, **style)
    _label_angles(axes)
    return angles, values


def _label_angles(axes: Axes) -> None:
    axes.set(xlim=(-np.pi, np.pi), xlabel="theta, where z = exp(i theta)")


def frame_circle(axes: Axes, highest: float, class_: PolynomialClass | None) -> None:
    """Set the limits for moduli up to `highest`, and shade what the class forbids."""
    ceiling = to_float(nearby(class_.exact_ceiling)) if class_ else 0.0
    top = 1.25 * max(highest, ceiling) or 1.0
    if class_:
        axes.fill_between([-np.pi, np.pi], ceiling, top, color=FORBIDDEN, lw=0, label="forbidden", zorder=0)
        mark_constants(axes, [], [class_.exact_ceiling])
    _label_angles(axes)
    axes.set_ylim(0, top)


def draw_circle(document: Document, p: ComplexPoly, sheet: Sheet) -> Figure:
    judgements = judgements_in(read_claims(document))
    residual = _residual(p, judgements)
    figure, panels = stacked_panels(2 if residual else 1, sheet)
    axes = panels[0]
    angles, values = draw_modulus(axes, drawn_on_circle(p), label="|P(z)|")
    frame_circle(axes, values.max(), document.read(PolynomialClass) if "class" in document else None)
    for label, z in _marks(judgements):
        angle = math.atan2(to_float(z.imag), to_float(z.real))
        height = np.interp(angle, angles, values, period=2 * np.pi)
        axes.plot(angle, height, "v" if label == "least" else "o", color=WITNESS, label=label, clip_on=False)
    if residual:
        name, change, error = residual
        draw_modulus(panels[1], change, label=name)
        label = f"proved bound, {upward(error)}"
        panels[1].axhline(to_float(error), color=GUIDE, linestyle="--", label=label)
    for axes in panels:
        axes.legend(loc="best" if p.width < 100 else "lower left", fontsize="small")
    return figure


def _residual(p: ComplexPoly, judgements: list[Judgement]) -> tuple[str, CirclePoly, fmpq] | None:
    """The label, the polynomial and the bound of the error's panel, if there is one."""
    match first(Near, judgements) or largest_distance(judgements):
        case Near(_, Original(original), error):
            change = difference(p, original)
            assert isinstance(change, ComplexPoly)
            return "|P - original|", drawn_on_circle(change, error or fmpq(1)), error
        case Entry(comparison, error) if comparison.wanted.target is None:
            return "|error|", comparison.residual_on_circle().polynomial, error
    return None


def _marks(judgements: list[Judgement]) -> Iterator[tuple[str, Point]]:
    for broken in every(Breaks, judgements):
        if isinstance(broken.witness, ModulusBreach):
            yield "witness", broken.witness.z
    for label, value in zip(("least", "greatest"), every(Value, judgements), strict=False):
        if isinstance(value.at, Point):
            yield label, value.at
