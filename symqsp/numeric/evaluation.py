"""Values of an exact polynomial at inexact points: balls, rounded numbers, and arrays of doubles.

The precision is raised until cancellation no longer shows. No claim rests on these values.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import zip_longest
from typing import Any

from flint import acb, acb_poly, arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.errors import InputError
from ..kernel.exact.circles import ComplexPoly, parts_of
from ..kernel.exact.constants import Real, node_of
from ..kernel.exact.enclosures import ball_of, precisions
from ..kernel.exact.polynomials import RealPoly
from .rationals import to_complex, to_float, to_rational

DOUBLE_BITS = 53
_BLOCK = 128  # steps of Horner's rule in a row; each may widen a complex ball by half a bit
_GUARD_BITS = _BLOCK  # for that widening, and for the sum of the blocks
_ZERO_BITS = 4096  # a value that is still not told from 0 at 2^-this is taken for 0
_HIGHEST_ORDER = 64  # of a Taylor model of a ball; a higher one could only narrow a very wide enclosure
_CANCELLATION = 2.0**10  # by which the terms may exceed their sum, for doubles to be good enough


class PolynomialValues:
    """Those of z^lowest_power times a sum of powers, or of a Chebyshev series on a span."""

    def __init__(self, p: RealPoly | ComplexPoly) -> None:
        if isinstance(p, RealPoly):
            self.is_real, self.span, self.lowest_power = True, p.span, 0
            self._parts = p.coefficients(), list[Real]()
        else:
            self.is_real, self.span, self.lowest_power = False, None, p.lowest_power
            real, imag = parts_of(p)
            self._parts = list(real), list(imag)
        self._known: dict[int, list[acb]] = {}

    def _coefficients(self) -> list[acb]:
        """At the current precision."""
        if ctx.prec not in self._known:
            pairs = zip_longest(*self._parts, fillvalue=fmpq(0))
            self._known[ctx.prec] = [acb(_ball(real), _ball(imag)) for real, imag in pairs]
        return self._known[ctx.prec]

    def _local(self, x: acb) -> acb:
        return (x - self.span.centre) / self.span.radius if self.span else x

    def _sum(self, coefficients: Sequence[acb], t: acb) -> acb:
        if self.span is None:
            return _power_sum(coefficients, t)
        z = t + (t - 1).sqrt() * (t + 1).sqrt()  # so that T_k(t) = (z^k + z^-k)/2
        return (_power_sum(coefficients, z) + _power_sum(coefficients, 1 / z)) / 2

    def _derivative(self, coefficients: Sequence[acb]) -> list[acb]:
        """In the local variable."""
        slopes = [k * c for k, c in enumerate(coefficients)][1:]
        if self.span and slopes:
            for k in reversed(range(len(slopes) - 2)):
                slopes[k] += slopes[k + 2]
            slopes[1:] = [2 * c for c in slopes[1:]]
        return slopes

    def _majorant(self, coefficients: Sequence[acb], t: acb) -> arb:
        """At least the modulus of the sum, all over the ball t."""
        growth = t.abs_upper()
        if self.span:
            # |T_k| <= rho^k within the ellipse with foci -1 and 1 whose semiaxes add up to rho.
            major = growth if t.imag.is_zero() else ((abs(t - 1) + abs(t + 1)) / 2).abs_upper()
            growth = arb(1) if major <= 1 else (major + (major * major - 1).abs_upper().sqrt()).abs_upper()
        return _power_sum([acb(c.abs_upper()) for c in coefficients], acb(growth)).abs_upper()

    def at(self, real: Real, imag: Real, bits: int) -> acb:
        """Enclose the value at an exact point, with so many correct bits unless it is all but 0."""
        if self.lowest_power < 0 and not real and not imag:
            raise InputError("a polynomial with negative powers has no value at 0")
        return self._settled(real, imag, bits)[0]

    def _settled(self, real: Real, imag: Real, bits: int) -> tuple[acb, int]:
        """The value, and the precision that it took."""
        for precision in precisions(bits + _GUARD_BITS):
            with ctx.workprec(precision):
                x = acb(_ball(real), _ball(imag))
                value = self._sum(self._coefficients(), self._local(x)) * x**self.lowest_power
                is_negligible = value.contains(0) and value.rad() < arb(2) ** -(bits + _ZERO_BITS)
                if value.is_finite() and (value.rel_accuracy_bits() > bits or is_negligible):
                    break
        return acb(value.real) if self.is_real and not imag else value, precision

    def rounded(self, real: Real, imag: Real, bits: int) -> tuple[fmpq, fmpq]:
        """The two parts of the value, each within the last of so many bits of its modulus."""
        value = self.at(real, imag, bits + _GUARD_BITS // 4)
        first, second = (fmpq(0) if y.contains(0) else balls.midpoint(y) for y in (value.real, value.imag))
        return first, second

    def over(self, x: acb) -> acb:
        """Enclose every value on a ball, at the current precision, by Taylor's theorem at its midpoint."""
        if not x.is_finite() or (self.lowest_power < 0 and x.contains(0)):
            return acb(arb.nan(), arb.nan())
        value, precision = self._settled(to_rational(x.real.mid()), to_rational(x.imag.mid()), ctx.prec)
        if not x.is_exact():
            with ctx.workprec(precision):
                value = self._sum_over(x) * x**self.lowest_power
        return +value

    def _sum_over(self, x: acb) -> acb:
        coefficients, t = self._coefficients(), self._local(x)
        centre = t.mid()
        radius = (t - centre).abs_upper()
        value = self._sum(coefficients, centre)
        size = self._majorant(coefficients, t)
        # The terms so far change the value by at most `change`, and `weight` is radius^order/order!.
        change, weight, least = arb(0), arb(1), size + value.abs_upper()
        for order in range(1, _HIGHEST_ORDER):
            coefficients, weight = self._derivative(coefficients), weight * radius / order
            remainder = self._majorant(coefficients, t) * weight
            least = least.min(change + remainder).abs_upper()
            if not coefficients or remainder < change or change > least:
                break
            change += self._sum(coefficients, centre).abs_upper() * weight
        if size < least:
            value, least = acb(0), size
        is_real = self.is_real and x.imag.is_zero()
        return value + acb(arb(0, least), 0 if is_real else arb(0, least))

    @cached_property
    def _doubles(self) -> list[complex]:
        with ctx.workprec(4 * DOUBLE_BITS):
            return list(map(complex, self._coefficients()))

    def on_array(self, points: Any) -> Any:
        """At each entry of an array of real or complex doubles. Where those would cancel, balls are used."""
        import numpy as np
        from numpy.polynomial.chebyshev import chebval
        from numpy.polynomial.polynomial import polyval

        x = points.ravel()
        c = np.real(self._doubles) if self.is_real else np.array(self._doubles)
        with np.errstate(all="ignore"):
            if self.span:
                centre = to_float(self.span.centre)
                rest = to_float(self.span.centre - to_rational(centre))
                t = (x - centre - rest) / to_float(self.span.radius)
                values = chebval(t, c)
                major = np.maximum((abs(t - 1) + abs(t + 1)) / 2, 1)
                sizes = chebval(major, abs(c))
            else:
                values, sizes = polyval(x, c), polyval(abs(x), abs(c))
            # On its span or its circle, a series is wanted only to the last bits of its coefficients.
            scale = abs(c).sum() if self.span or not self.is_real else 0
            is_good = np.isfinite(sizes) & (sizes <= _CANCELLATION * np.maximum(abs(values), scale))
            values = values * x**self.lowest_power
        has_value = np.isfinite(x) & ((x != 0) | (self.lowest_power >= 0))
        values[~has_value] = math.nan
        for k in np.flatnonzero(has_value & ~(is_good & np.isfinite(values))):
            real, imag = map(to_float, self.rounded(*to_complex(x[k].item()), DOUBLE_BITS))
            values[k] = complex(real, imag) if np.iscomplexobj(values) else real
        return values.reshape(points.shape)


def _ball(value: Real) -> arb:
    return arb(value) if isinstance(value, fmpq) else ball_of(node_of(value), ctx.prec)


def _power_sum(coefficients: Sequence[acb], z: acb) -> acb:
    starts = range(0, len(coefficients), _BLOCK)
    return sum((acb_poly(list(coefficients[k : k + _BLOCK]))(z) * z**k for k in starts), acb(0))
