"""Draws a design in generalised QSP against x = Re z or theta: the two parts of its entry, and its error.

The entry is the polynomial P, which is sampled in balls, plus the circuit's residual. That is so small that
doubles resolve it.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from flint import acb, arb, ctx, fmpq
from matplotlib.figure import Figure

from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.intervals import SYMMETRIC, Interval
from ..kernel.arithmetic.laurent import AngleModels
from ..kernel.arithmetic.numbers import abbreviate, log2
from ..kernel.circuits.comparisons import Comparison
from ..kernel.judgements import Entry
from ..kernel.proofs.aims import ComplexAim, part_in_x
from ..kernel.records import Document
from ..numeric.polynomials import complex_array
from ..numeric.rationals import to_float
from ..positivity.charts import Chart
from .exact import inside
from .figure import draw_errors
from .layout import CURVE, GUIDE, WITNESS, Sheet, mark_constants, stacked_panels
from .sampling import RESOLUTION, at_rationals, points_on, proved_errors, sampler

_PI = fmpq(355, 113)  # as near as a picture shows
_OVERSAMPLING = 32  # samples of the residual for each of its terms, so that straight lines join them well


def draw_complex_design(document: Document, response: Entry, sheet: Sheet) -> Figure:
    """From the judgement that the entry is near P."""
    aim: ComplexAim = document.read(ComplexAim)
    p, bounds, scale = response.comparison.circuit.polynomial, proved_errors(document), aim.factor
    assert isinstance(p, CirclePoly)
    size = min(bounds, default=fmpq(0)) * scale or fmpq(1)
    parts = list(map(inside, aim.intervals))
    window = SYMMETRIC
    if aim.is_in_angle:
        window = Interval(min(-_PI, parts[0].lower), max(_PI, parts[-1].upper))
    (real, weight), (imag, _) = (aim.part(index).functions for index in (0, 1))
    wanted_real, wanted_imag, weight_at = map(at_rationals, (real, imag, weight))
    value, residual = (
        _sampler(p, aim, size / RESOLUTION),
        _residual(response.comparison, max(-p.lowest_power, 0)),
    )
    ripples = max(-p.lowest_power, p.lowest_power + p.width) * (2 if aim.is_in_angle else 1)

    def entry(xs: list[fmpq]) -> list[acb]:
        angles = _doubles(xs) if aim.is_in_angle else np.arccos(_doubles(xs))
        return [value(x) + acb(rest) for x, rest in zip(xs, residual(angles), strict=True)]

    figure, (top, bottom) = stacked_panels(2, sheet)
    curves: list[tuple[list[fmpq], list[arb]]] = []
    with ctx.workprec(64 + max(0, -log2(size))):
        xs = points_on(window, ripples)
        values = np.array(list(map(complex, entry(xs))))
        top.plot(_doubles(xs), values.real, color=CURVE, linewidth=1.2, label="the entry's real part")
        top.plot(_doubles(xs), values.imag, color=WITNESS, linewidth=1.2, label="its imaginary part")
        name = "target" if scale == 1 else f"{abbreviate(scale)} times the target"
        for index, part in enumerate(parts):
            xs = points_on(part, ripples)
            wanted = [acb(wanted_real(x), wanted_imag(x)) for x in xs]
            values = np.array(list(map(complex, wanted)))
            for heights, label in ((values.real, None if index else name), (values.imag, None)):
                top.plot(_doubles(xs), heights, color=GUIDE, linestyle="--", linewidth=0.9, label=label)
            triples = zip(xs, entry(xs), wanted, strict=True)
            curves.append((xs, [(abs(a - b) * weight_at(x)).mid() / scale for x, a, b in triples]))
    limits, measure = tuple(map(to_float, window)), "|error|" if scale == 1 else "|error of entry/scale|"
    top.set(xlim=limits, xlabel=aim.variable)
    mark_constants(top, (end for part in aim.intervals for end in part))
    top.legend(loc="upper left", fontsize="small")
    draw_errors(bottom, curves, size / scale, bounds)
    bottom.set(
        xlim=limits, xlabel=aim.variable, ylabel=measure if aim.weight is None else f"weight times {measure}"
    )
    return figure


def _sampler(p: CirclePoly, aim: ComplexAim, tolerance: fmpq) -> Callable[[fmpq], acb]:
    """P as a function of the target's variable."""
    if aim.is_in_angle:
        bits = max(-log2(tolerance), 0)
        models = AngleModels(p, bits)
        return lambda angle: models.on(Interval(angle, angle), bits)[0](acb(0))
    real, imag = (sampler(Chart(part_in_x(p, index), SYMMETRIC), tolerance) for index in (0, 1))
    return lambda x: acb(real(x), imag(x))


def _residual(comparison: Comparison, shift: int) -> Callable[[Any], list[complex]]:
    """U00/z^shift less P, at an array of angles."""
    terms = comparison.residual_on_circle().polynomial
    count = _OVERSAMPLING << terms.width.bit_length()
    grid = np.linspace(0, 2 * np.pi, count, endpoint=False)
    samples = np.fft.ifft(complex_array(terms), count, norm="forward")
    samples *= np.exp(1j * (terms.lowest_power - shift) * grid)
    return lambda angles: list(map(complex, np.interp(angles, grid, samples, period=2 * np.pi)))


def _doubles(xs: list[fmpq]) -> Any:
    return np.array(list(map(to_float, xs)))
