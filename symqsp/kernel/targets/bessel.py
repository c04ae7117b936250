"""Entire functions that come from the hypergeometric function 0F1, such as Bessel's of whole order.

Arb has no Taylor series for them, and most of its enclosures are good only at an exact point. So each is
computed at a ball's midpoint, and the mean value theorem covers the rest, from a bound on each derivative.
The formulas are proved in docs/arguments.md, under "Bessel functions and sinc".
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from flint import acb, arb, arb_series, ctx, fmpq

from ..limits import afford, working_bits
from .functions import Singular, Value, head

Point = Any  # an arb or an acb, of radius 0

_LEAST_GUARD = 32  # bits
_LAST_GUARD = 4096  # bits beyond twice the precision, which is more than the highest order cancels
_ASYMPTOTIC = 1.42  # times the precision; for a larger 2 sqrt|w|, Arb takes its asymptotic series
_NARROW = 2.0**-20  # a radius
_BITS_PER_TERM = 4  # that the recurrence and the products may lose


class Entire(NamedTuple):
    """A function that is known by its Taylor coefficients at points, and by bounds on them in boxes."""

    coefficients: Callable[[Point, int], list[Any]]  # the first few; a complex point takes only one
    bounds: Callable[[acb, int], list[arb]]  # their upper ends bound the moduli of those, all over the box
    shortcut: Callable[[arb], arb | None] | None = None  # Arb's own value on a ball, where that is tight

    def on_reals(self, v: Value) -> Value:
        """The function of a ball, or of a series."""
        ball, is_series = head(v), isinstance(v, arb_series)
        if not ball.is_finite():
            raise Singular
        if not is_series and self.shortcut and (value := self.shortcut(ball)) is not None:
            return value
        length = min(v.prec, ctx.cap) if is_series else 1
        terms = self.coefficients(ball.mid(), length)
        if not ball.is_exact():
            bounds, offset = self.bounds(acb(ball), length + 1), arb(0, ball.rad())
            over = arb(0, bounds[length].abs_upper())
            for k in reversed(range(length)):
                by_mean_value = terms[k] + (k + 1) * over * offset
                terms[k] = over = min(arb(0, bounds[k].abs_upper()), by_mean_value, key=arb.rad)  # both hold
        if not is_series:
            return terms[0]
        return _composed(terms, v.coeffs()[1:length])

    def on_box(self, z: acb) -> acb:
        """The function of a complex ball."""
        if not z.is_finite():
            raise Singular
        size, slope = self.bounds(z, 2)
        centre, spread = acb(0), size
        if slope * z.rad() < size:
            centre, spread = self.coefficients(z.mid(), 1)[0], slope * z.rad()
        error = arb(0, spread.abs_upper())
        return centre + acb(error, error)


class Form(NamedTuple):
    """The function (z/2)^n/n! 0F1(; b; sign z^2/4), or its negative. It has the parity of n."""

    n: int
    b: fmpq
    sign: int
    is_negated: bool = False

    def coefficients(self, z: Point, length: int) -> list[Any]:
        """The first Taylor coefficients at z."""
        n, b, sign, is_negated = self
        bits = _bits_for(length)
        with ctx.workprec(2 * z.bits() + bits):  # so that the square of a real z is exact
            half = z / 2
            w = sign * half * half
        with ctx.workprec(bits):
            terms = _hyp0f1_coefficients(b, w, length)
            factor = (-1 if is_negated else 1) / arb.fac_ui(n)
            if length == 1:
                return [terms[0] * half**n * factor if n else terms[0] * factor]
            power = arb_series([_binomial_term(half, n, k) for k in range(min(n + 1, length))], prec=length)
            series = _composed(terms, [sign * half, fmpq(sign, 4)]) * power * factor
            return [series[k] for k in range(length)]


def j_far_out(order: int, ball: arb) -> arb | None:
    """Arb's own J_n, where its asymptotic series is tight. It is valid anywhere, and quicker."""
    is_tight = ball.rad() < _NARROW and abs(ball) > 2 * ctx.prec + order * order
    return ball.bessel_j(order) if is_tight else None


def _composed(outer: list[arb], change: list[Any]) -> arb_series:
    """The series `outer`, of the series whose constant term is 0 and whose others are `change`."""
    inner = arb_series([0, *change], prec=len(outer))
    if not inner.coeffs():  # FLINT's wrapper will not compose with 0
        return arb_series(outer[:1], prec=len(outer))
    return arb_series(outer, prec=len(outer))(inner)


def _bits_for(length: int) -> int:
    bits = working_bits(ctx.prec + _BITS_PER_TERM * length)
    afford(16 * length, bits, "a Taylor series and its working space")
    return bits


def hyp0f1_coefficients(b: fmpq, w: Point, length: int) -> list[Any]:
    """The first Taylor coefficients of 0F1(; b; w) at w."""
    with ctx.workprec(_bits_for(length)):
        return _hyp0f1_coefficients(b, w, length)


def _binomial_term(half: arb, n: int, k: int) -> arb:
    """The coefficient of h^k in (half + h/2)^n."""
    return arb(fmpq(math.comb(n, k), 2**k)) * half ** (n - k)


def _hyp0f1_coefficients(b: fmpq, w: Point, length: int) -> list[Any]:
    """Derivative k of 0F1(; b; w) is 0F1(; b + k; w) over b (b + 1) ... (b + k - 1)."""
    values = [_hyp0f1(b + k, w) for k in reversed(range(max(length - 2, 0), length))]
    for k in reversed(range(length - 2)):  # downwards, the recurrence does not divide by w
        values.append(values[-1] + values[-2] * w / ((b + k) * (b + k + 1)))
    return [value * scale for value, scale in zip(values[::-1], _hyp0f1_scales(b, length), strict=True)]


def _hyp0f1_scales(b: fmpq, length: int) -> list[arb]:
    """The Taylor coefficients of 0F1(; b; w) at 0."""
    scales = [arb(1)]
    for k in range(length - 1):
        scales.append(scales[-1] / ((b + k) * (k + 1)))
    return scales


def _hyp0f1(b: fmpq, w: Point) -> Any:
    """Arb's enclosure, with more precision for as long as its terms cancel."""
    bits, guard = ctx.prec, _LEAST_GUARD + _likely_loss(b, w)
    while True:
        with ctx.workprec(bits + guard):
            value = w.hypgeom_0f1(arb(b))
        if value.rel_accuracy_bits() >= bits or guard > bits + _LAST_GUARD:
            return value
        guard *= 2


def _likely_loss(b: fmpq, w: Point) -> int:
    """About how many bits cancel in Arb's sum. This guess only chooses a precision."""
    z, order = 2 * math.sqrt(float(abs(w))), float(b)
    asymptotic_loss = order**2 / max(z, 1)
    if z > _ASYMPTOTIC * (ctx.prec + _LEAST_GUARD + asymptotic_loss):
        return int(asymptotic_loss)
    return 0 if w.real > 0 else int(min(z, z * z / (2 * order)) / math.log(2))


def j_bounds(n: int, z: acb, length: int) -> list[arb]:
    """Bounds on the Taylor coefficients of J_n, for n >= 0."""
    derivatives = _besselj_derivatives(n, z.real.abs_upper(), z.imag.abs_upper(), length)
    return [bound / arb.fac_ui(k) for k, bound in enumerate(derivatives)]


def i_bounds(n: int, z: acb, length: int) -> list[arb]:
    """|I_n(z)| = |J_n(iz)|, and so for each derivative. The bounds ignore the signs of the two parts."""
    return j_bounds(n, acb(z.imag, z.real), length)


def _besselj_derivatives(n: int, x: arb, y: arb, length: int) -> list[arb]:
    """Bounds for |Re z| <= x and |Im z| <= y, by Cauchy's estimate on circles of radius 1 and t."""
    on_unit_circle = y.exp()
    t = ((n + (n * n - x * x + y * y).sqrt()) / (x + y)).mid() if x < n else arb(1)  # the best; any is valid
    if not (t.is_finite() and t > 1):
        return [on_unit_circle] * length
    short, long = (t - 1 / t) / 2, (t + 1 / t) / 2
    size = (x * short + y * long).exp() / t**n
    return [min(on_unit_circle.upper(), (size * long**k).upper()) for k in range(length)]  # both hold


def hyp0f1_bounds(b: fmpq, w: acb, length: int) -> list[arb]:
    """Bounds on the Taylor coefficients of 0F1(; b; w), for b >= 1."""
    scales = _hyp0f1_scales(b, length)
    if not w.imag.is_zero():
        # Twice the real part of sqrt(w). It grows with Re w and with |Im w|, so a corner has the largest.
        corner = acb(w.real.upper(), w.imag.abs_upper())
        return [scale * (2 * corner.sqrt().real).exp() for scale in scales]
    top = w.real.upper()
    if not top < 0:  # each derivative is largest at the top, which is exact and so at least 0
        with ctx.workprec(ctx.prec + _BITS_PER_TERM * length):
            return _hyp0f1_coefficients(b, top, length)
    root = (-top).sqrt()
    decays = (arb(b + k).gamma() / root ** arb(b + k - 1) for k in range(length))
    return [scale * min(arb(1), decay.upper()) for scale, decay in zip(scales, decays, strict=True)]
