"""Draws a design in generalised QSP against x = Re z: the two parts of its entry, and its error.

The entry is the polynomial P, which is sampled in balls, plus the circuit's residual. That is so small that
doubles resolve it.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from flint import acb, arb, ctx, fmpq
from matplotlib.figure import Figure

from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.intervals import SYMMETRIC
from ..kernel.arithmetic.numbers import abbreviate, log2
from ..kernel.circuits.comparisons import Comparison
from ..kernel.judgements import Entry, Near
from ..kernel.proofs.aims import ComplexAim, part_in_x
from ..numeric.polynomials import complex_array
from ..numeric.rationals import to_float
from ..positivity.charts import Chart
from .exact import inside
from .figure import draw_errors
from .layout import CURVE, GUIDE, WITNESS, mark_constants, stacked_panels
from .sampling import RESOLUTION, at_rationals, points_on, sampler

_OVERSAMPLING = 32  # samples of the residual for each of its terms, so that straight lines join them well


def draw_complex_design(design: Near, response: Entry, title: str) -> Figure:
    """From the judgements that the entry is near the target, and that it is near P."""
    aim, p = design.aim, response.comparison.circuit.polynomial
    assert isinstance(aim, ComplexAim)
    assert isinstance(p, CirclePoly)
    scale, degree = aim.factor, -p.lowest_power
    size = design.error * scale or fmpq(1)
    real, imag = (sampler(Chart(part_in_x(p, index), SYMMETRIC), size / RESOLUTION) for index in (0, 1))
    wanted_real, wanted_imag = (at_rationals(aim.part(index).functions[0]) for index in (0, 1))
    residual = _residual(response.comparison, degree)

    def entry(xs: list[fmpq]) -> list[acb]:
        return [acb(real(x), imag(x)) + acb(rest) for x, rest in zip(xs, residual(xs), strict=True)]

    figure, (top, bottom) = stacked_panels(2, title)
    curves: list[tuple[list[fmpq], list[arb]]] = []
    with ctx.workprec(64 + max(0, -log2(size))):
        xs = points_on(SYMMETRIC, degree)
        values = np.array(list(map(complex, entry(xs))))
        top.plot(_doubles(xs), values.real, color=CURVE, linewidth=1.2, label="the entry's real part")
        top.plot(_doubles(xs), values.imag, color=WITNESS, linewidth=1.2, label="its imaginary part")
        name = "target" if scale == 1 else f"{abbreviate(scale)} times the target"
        for index, part in enumerate(map(inside, aim.intervals)):
            xs = points_on(part, degree)
            wanted = [acb(wanted_real(x), wanted_imag(x)) for x in xs]
            values = np.array(list(map(complex, wanted)))
            for heights, label in ((values.real, None if index else name), (values.imag, None)):
                top.plot(_doubles(xs), heights, color=GUIDE, linestyle="--", linewidth=0.9, label=label)
            curves.append((xs, [abs(a - b).mid() / scale for a, b in zip(entry(xs), wanted, strict=True)]))
    top.set(xlim=(-1, 1), xlabel="x")
    mark_constants(top, (end for part in aim.intervals for end in part))
    top.legend(loc="upper left", fontsize="small")
    draw_errors(bottom, curves, size / scale, design.error)
    bottom.set(xlim=(-1, 1), ylabel="|error|" if scale == 1 else "|error of entry/scale|")
    return figure


def _residual(comparison: Comparison, degree: int) -> Callable[[list[fmpq]], list[complex]]:
    """U00/z^degree less P, at the points z of the upper half of the circle with these real parts."""
    terms = comparison.residual_on_circle().polynomial
    count = _OVERSAMPLING << terms.width.bit_length()
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    shift = np.exp(1j * (terms.lowest_power - degree) * angles)
    samples = np.fft.ifft(complex_array(terms), count, norm="forward") * shift
    return lambda xs: list(map(complex, np.interp(np.arccos(_doubles(xs)), angles, samples)))


def _doubles(xs: list[fmpq]) -> Any:
    return np.array(list(map(to_float, xs)))
