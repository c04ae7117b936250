"""Exact rationals: from Python's numbers and back, to text, and rounded to the nearest."""

import math
import numbers
import struct
import sys
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any

from flint import acb, arb, ctx, fmpq, fmpz

from ..kernel.arithmetic.numbers import (
    HALF,
    abbreviate,
    decimal_text,
    floor_log10,
    parse_number,
    power_of_ten,
    power_of_two,
)
from ..kernel.arithmetic.poly import require_subnormals
from ..kernel.errors import InputError, excerpt
from ..kernel.limits import within

Number = int | float | str | Fraction | Decimal | fmpz | fmpq

_LEAST_NORMAL, _LEAST_DOUBLE = power_of_two(-1022), power_of_two(-1074)
_SIGN_BIT = 1 << 63


def to_rational(value: Any) -> fmpq:
    """Convert any Python real number exactly. A float is its binary value; text means what it says.

    A ball or an interval is a number only if it holds one point.
    """
    if isinstance(value, float):
        return _from_double(value)
    if isinstance(value, fmpq | fmpz) or type(value) is int:
        return fmpq(value)
    if isinstance(value, str):
        return parse_number(value.strip())
    if isinstance(value, bool):
        raise InputError(f"{value} is not a number")
    if isinstance(value, numbers.Rational):
        return fmpq(int(value.numerator), int(value.denominator))
    if isinstance(value, Decimal):
        return parse_number(str(value))
    if isinstance(value, arb):
        if not value.is_finite():
            raise InputError(f"{value} is not a finite number")
        _require_a_point(value, value.is_exact())
        return _dyadic(*map(int, value.man_exp()))
    if hasattr(value, "_mpi_"):  # mpmath's interval
        lower, upper = value._mpi_
        _require_a_point(value, lower == upper)
        return _from_mpf(value, lower)
    if hasattr(value, "_mpf_"):  # mpmath's mpf and sympy's Float
        return _from_mpf(value, value._mpf_)
    if hasattr(value, "as_integer_ratio"):
        return _from_ratio(value)
    if is_complex(value):
        if to_rational(value.imag):
            raise InputError(f"{value} has a nonzero imaginary part")
        return to_rational(value.real)
    if (entry := scalar_of(value)) is not value:
        return to_rational(entry)
    raise InputError(f"{excerpt(value)} is not a rational number")


def scalar_of(value: Any) -> Any:
    """The entry of an array of no dimensions, unless it has a unit or a mask. Else `value` itself."""
    if getattr(value, "shape", None) != () or not hasattr(value, "__len__"):
        return value
    if any(hasattr(value, name) for name in ("unit", "units", "mask")):
        return value
    import numpy as np

    return np.asarray(value.detach().cpu() if hasattr(value, "detach") else value)[()]


def _require_a_point(ball: object, is_a_point: bool) -> None:
    if not is_a_point:
        raise InputError(
            f"{excerpt(ball)} has a radius, and a proof about its midpoint would not hold for the rest; "
            "give an exact number, such as its .mid()"
        )


def _dyadic(mantissa: int, exponent: int) -> fmpq:
    within("exponent", abs(exponent + mantissa.bit_length()) * 3 // 10, "an exponent")
    return fmpq(mantissa) * power_of_two(exponent)


def _from_mpf(value: object, parts: tuple[int, int, int, int]) -> fmpq:
    sign, mantissa, exponent, _ = parts
    if mantissa == 0 and exponent != 0:
        raise InputError(f"{value} is not a finite number")
    return _dyadic(int(-mantissa if sign else mantissa), int(exponent))


def _from_double(value: float) -> fmpq:
    """A subnormal number is read from its bits, since the processor may be set to take it for 0."""
    if not math.isfinite(value):
        raise InputError(f"{value} is not a finite number")
    if abs(value) >= sys.float_info.min:
        return fmpq(*value.as_integer_ratio())
    (bits,) = struct.unpack("Q", struct.pack("d", value))
    is_negative, steps = divmod(bits, _SIGN_BIT)
    return fmpq(-steps if is_negative else steps) * _LEAST_DOUBLE


def _from_ratio(value: Any) -> fmpq:
    """A float of another width, such as numpy's float32."""
    if hasattr(value, "tobytes") and abs(value) == 0 and value.itemsize < 8 and any(abs(value).tobytes()):
        require_subnormals()
    try:
        return fmpq(*value.as_integer_ratio())
    except (OverflowError, ValueError):
        raise InputError(f"{value} is not a finite number") from None


def is_complex(value: object) -> bool:
    """Whether it is of a type that has a real and an imaginary part."""
    return isinstance(value, numbers.Complex | acb) and not isinstance(value, numbers.Real)


def to_complex(value: Any) -> tuple[fmpq, fmpq]:
    """The real and imaginary parts of a number, or of a pair of them."""
    if is_complex(value):
        value = value.real, value.imag
    re, im = value if isinstance(value, tuple) and len(value) == 2 else (value, 0)
    return to_rational(re), to_rational(im)


def to_fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def to_float(value: fmpq) -> float:
    """The nearest double, infinite past the largest."""
    try:
        return int(value.p) / int(value.q)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def nearest_double(value: fmpq) -> fmpq:
    if abs(value) < _LEAST_NORMAL:  # where the processor may be set to give 0
        return round(to_fraction(value / _LEAST_DOUBLE)) * _LEAST_DOUBLE
    double = to_float(value)
    if math.isinf(double):
        raise InputError(f"{approximately(value)} is too large for a double")
    return to_rational(double)


def bits_for(digits: int) -> int:
    """How many bits hold this many decimal digits."""
    return math.ceil(digits * math.log2(10))


def round_to(value: fmpq, unit: fmpq) -> fmpq:
    """The nearest multiple of `unit`."""
    return (value / unit + HALF).floor() * unit


def round_nearest(value: fmpq, digits: int) -> fmpq:
    """The nearest decimal of this many significant digits."""
    return round_to(value, power_of_ten(floor_log10(value) + 1 - digits)) if value else value


def convergents(value: fmpq) -> Iterator[fmpq]:
    """Ever better simple fractions near `value`, ending with `value` itself."""
    p, q, previous_p, previous_q = fmpz(1), fmpz(0), fmpz(0), fmpz(1)
    numerator, denominator = value.p, value.q
    while denominator:
        term, remainder = divmod(numerator, denominator)
        numerator, denominator = denominator, remainder
        p, q, previous_p, previous_q = term * p + previous_p, term * q + previous_q, p, q
        yield fmpq(p, q)


def format_number(value: fmpq) -> str:
    """Write `value` exactly: as a decimal if it has a short enough one, otherwise as `p/q`.

    >>> [format_number(fmpq(p, q)) for p, q in [(1, 3), (-5, 4), (3, 10**9), (1, 64)]]
    ['1/3', '-1.25', '3e-9', '1/64']
    """
    denominator = int(value.q)
    decimal = None if denominator == 1 else decimal_text(value)
    if decimal is None:
        return str(value)
    fraction_is_plainer = denominator < 2**16 and len(str(value)) + 2 < len(decimal)
    return str(value) if fraction_is_plainer else decimal


def approximately(value: fmpq, digits: int = 8) -> str:
    """Write `value` for a person: exactly if that is short, otherwise marked as rounded."""
    if value.height_bits() < 2000:  # spare writing out a huge number only to measure it
        text = abbreviate(value)
        if len(text) <= digits + 12:
            return text
    rounded = round_nearest(value, digits)
    return abbreviate(value) if rounded == value else f"about {abbreviate(rounded)}"


def natural_log(value: fmpq) -> float:
    """Accurate near 1 too, and for values beyond the range of doubles."""
    with ctx.workprec(64):
        return float(arb(value - 1).log1p() if abs(value - 1) < HALF else arb(value).log())
