"""Pickles the arguments of a call for a child process of our own, and its answer for the way back."""

import io
from itertools import islice
from types import GeneratorType
from typing import Any

import cloudpickle  # type: ignore[import-untyped]
from flint import acb, acb_poly, arb, arb_poly, ctx, fmpq_poly, fmpz_poly

from ...kernel.limits import in_force

_RADIUS_BITS = 30  # Arb's, in the mantissa of a radius


def packed(value: Any) -> bytes:
    file = io.BytesIO()
    _Pickler(file).dump(value)
    return file.getvalue()


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    """cloudpickle takes a notebook's functions. This adds python-flint's objects, and generators."""

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, fmpz_poly | fmpq_poly | arb_poly | acb_poly):
            return type(value), (value.coeffs(),)
        if isinstance(value, acb):
            return acb, (value.real, value.imag)
        if isinstance(value, arb):
            return (
                (_ball, (value.mid().man_exp(), value.rad().man_exp()))
                if value.is_finite()
                else (arb, ("nan",))
            )
        if isinstance(value, GeneratorType):
            too_many = in_force.get()["degree"] + 2  # so an endless one ends, and is then refused
            return iter, (list(islice(value, too_many)),)
        return super().reducer_override(value)


def _ball(middle: Any, radius: Any) -> arb:
    """Arb rounds a given radius up, even an exact one. So one just below it is tried, and compared."""
    mantissa, exponent = radius
    if not mantissa:
        return arb(middle)
    with ctx.workprec(4 * _RADIUS_BITS):
        ball = arb(middle, ((mantissa << _RADIUS_BITS) - 1, exponent - _RADIUS_BITS))
        return ball if ball.rad() == arb(radius) else arb(middle, radius)
