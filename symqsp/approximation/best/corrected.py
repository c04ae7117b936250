"""The best member for a target with many waves that stays clear of its bound, by Caratheodory and Fejer.

The series' tail is short beside its degree. One eigenvector u then continues the tail downwards, to an error
lambda cos((n + s) theta + 2 arg u), where s is the step between the terms. That equioscillates, so no
exchange is needed. Doubles hold only the error, and never the member, so they have digits to spare.

See Gutknecht and Trefethen, "Real polynomial Chebyshev approximation by the Caratheodory-Fejer method".
"""

from typing import NamedTuple

import numpy as np
from flint import arb, arb_poly, fmpq

from ...kernel.arithmetic.numbers import power_of_ten, power_of_two
from ...kernel.arithmetic.poly import Poly
from ...kernel.proofs.floors import Touch
from ...numeric.rationals import round_to, to_float, to_rational
from ...numeric.sampling import Vector, as_terms, as_vector
from ..darlington.eigenvector import LONGEST_TAIL, dominant_pair
from .finished import Finished
from .scaled import ScaledSeries
from .spaces import Space

_MOST_DIGITS = 11  # that the sums in doubles keep
_SPARE = 256  # how far below the last digit asked for each neglected part is kept
_CELLS_PER_TERM = 4  # at least; the quotient's series then does not wrap round the grid
_FEWEST_CELLS = 2**16  # on which straight lines follow arg u closely enough to place the peaks
_PLACE_BITS = 20  # of a peak's place within its ripple; its height then has twice as many


class Corrected(NamedTuple):
    """The member is the cut series less `unit` times `correction`. `error` is an estimate."""

    series: ScaledSeries
    space: Space
    error: fmpq
    unit: fmpq
    correction: Vector
    peaks: Vector  # of the error, in the window's own coordinate

    def touches(self) -> list[Touch]:
        """The peaks as a certificate. The narrowest ripple is about 1/degree^2 wide."""
        grain = power_of_two(-2 * self.space.degree.bit_length() - _PLACE_BITS)
        places = (round_to(to_rational(t), grain) for t in self.peaks.tolist())
        return [Touch(self.space.window.at(t), True) for t in places]

    def finished(self, digits: int) -> Finished:
        cut = self.series.truncated(self.space.degree)
        p = cut - Poly(as_terms(self.correction, self.unit), cut.span)
        slack = self.error * power_of_ten(-digits) / _SPARE
        return Finished(p, self.error + 4 * slack, slack, self.touches())


def corrected(series: ScaledSeries, space: Space, digits: int) -> Corrected | None:
    """None unless the error equioscillates to these digits, and leaves the member inside its class."""
    degree, step = space.degree, space.step
    rest = Poly(series.expansion.series.terms.right_shift(degree + step), space.window)
    if digits > _MOST_DIGITS or not rest or not series.clearance:
        return None
    unit = power_of_two(rest.top_bit())
    tail = as_vector(rest, unit)[::step]
    negligible = np.abs(tail).max() * 10.0**-digits / _SPARE
    rounding = to_float(series.expansion.tolerance / unit)
    length = np.count_nonzero(np.cumsum(np.abs(tail[::-1])) > max(negligible, rounding))
    if not 0 < length <= LONGEST_TAIL:
        return None
    eigenvalue, u = dominant_pair([arb(c) for c in tail[:length].tolist()], arb_poly([1]), 0)
    count = space.dimension
    angles, arguments, below = _on_circle(np.array([float(c) for c in u]), count)
    kept, dropped = np.split(float(eigenvalue) * below[1 : 2 * count + 1], 2)
    error = to_rational(abs(float(eigenvalue))) * unit
    if np.abs(dropped).sum() > negligible or to_float(error) >= series.clearance:
        return None
    correction = np.zeros(degree + 1)
    correction[degree::-step] = kept
    phases = (degree + step) / step * angles + arguments
    first = round((phases[0] + phases[1]) / (2 * np.pi))  # the angle 0 lies between those two
    peaks = np.cos(np.interp(np.pi * (first + np.arange(count + 1)), phases, angles) / step)
    return Corrected(series, space, error, unit, correction, peaks[::-1])


def _on_circle(u: Vector, count: int) -> tuple[Vector, Vector, Vector]:
    """Angles of w, the argument of u(w)/u(1/w) there, and its coefficients of 1, 1/w, 1/w^2, and so on.

    The angles begin half a cell below 0, so that they miss 1 and -1, where u may vanish.
    """
    cells = max(_FEWEST_CELLS, 1 << (_CELLS_PER_TERM * count).bit_length())
    half_turns = np.exp(-1j * np.pi * np.arange(cells) / cells)
    values = np.fft.ifft(u * half_turns[: len(u)], cells)
    quotient = values / values.conj()
    angles = 2 * np.pi * (np.arange(cells) - 0.5) / cells
    return angles, np.unwrap(np.angle(quotient)), (np.fft.ifft(quotient) * half_turns).real
