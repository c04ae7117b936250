"""Exact rationals: from text, to text, and rounded in a chosen direction."""

import re
from functools import lru_cache

from flint import fmpq, fmpz

from ..errors import InputError, excerpt
from ..limits import within

DECIMAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
# Its groups are the digits that come first, and then a divisor, or else a fraction and an exponent.
NUMBER = re.compile(r"(?:\+(?!-))?(-?(?=\.?[0-9])[0-9]*)(?:/([0-9]+)|(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?)")
HALF = fmpq(1, 2)


def parse_number(text: str) -> fmpq:
    """Read an integer, `p/q` or a decimal, exactly as written.

    >>> parse_number("-1.25e-1"), parse_number("6/8")
    (-1/8, 3/4)
    """
    within("length", len(text), "the length of a number")
    parts = NUMBER.fullmatch(text)
    if parts is None:
        raise InputError(f"{excerpt(text)} is not a number; write an integer, p/q or a decimal")
    whole, divisor, fraction, exponent = parts.groups("")
    if divisor:
        if not divisor.strip("0"):
            raise InputError(f"{excerpt(text)} divides by zero")
        return fmpq(fmpz(whole), fmpz(divisor))
    power = int(fmpz(exponent.removeprefix("+"))) if exponent else 0
    within("exponent", abs(power), "the exponent of a number")
    return power_of_ten(power - len(fraction)) * fmpz(whole + fraction)


def is_double(value: fmpq) -> bool:
    """Whether this is an odd number of at most 53 bits, times a power of two that IEEE doubles reach."""
    top, bottom = abs(int(value.p)), int(value.q)
    odd = top // (top & -top) if top else 0
    return bottom.bit_count() == 1 and odd < 2**53 and top < 2**1024 and bottom <= 2**1074


def power_of_two(exponent: int) -> fmpq:
    return fmpq(2) ** exponent


@lru_cache(maxsize=256)
def power_of_ten(exponent: int) -> fmpq:
    return fmpq(10) ** exponent


def log2(value: fmpq) -> int:
    """The binary logarithm of |value| to within 1, for choosing precisions; 0 for 0."""
    return value.p.bit_length() - value.q.bit_length() if value else 0


def floor_log10(value: fmpq) -> int:
    """The largest e with 10^e <= |value|, for value != 0."""
    exponent = (log2(value) - 1) * 30_102_999_566 // 10**11 - 1
    while power_of_ten(exponent + 1) <= abs(value):
        exponent += 1
    return exponent


def round_up(value: fmpq, digits: int) -> fmpq:
    """The least decimal of `digits` significant digits that is at least `value`."""
    if not value:
        return value
    unit = power_of_ten(floor_log10(value) + 1 - digits)
    return (value / unit).ceil() * unit


def round_down(value: fmpq, digits: int) -> fmpq:
    return -round_up(-value, digits)


@lru_cache(maxsize=1024)  # a long list has few denominators
def _decimal_scale(denominator: int) -> tuple[int, fmpz] | None:
    """A number of decimal places, and 10^places over the denominator, if that can be whole."""
    places = denominator.bit_length()  # enough for every factor 2 and 5
    factor, remainder = divmod(fmpz(10) ** places, denominator)
    return None if remainder else (places, factor)


def decimal_text(value: fmpq) -> str | None:
    scale = _decimal_scale(int(value.q))
    if scale is None:
        return None
    places, factor = scale
    signed = str(value.p * factor)
    sign, padded = ("-", signed[1:]) if signed[0] == "-" else ("", signed)
    digits, exponent = padded.rstrip("0"), len(padded) - 1 - places
    if -5 < exponent < 0:
        text = "0." + "0" * (-exponent - 1) + digits
    elif 0 <= exponent < len(digits) + 6:
        text = f"{padded[: exponent + 1]}.{digits[exponent + 1 :]}".rstrip(".")
    else:
        text = f"{digits[0]}.{digits[1:]}".rstrip(".") + f"e{exponent}"
    return sign + text


def abbreviate(value: fmpq) -> str:
    """Write `value` exactly, for a person: as a decimal if it is one, and 10^12 as 1e12."""
    return (decimal_text(value) if value else None) or str(value)


def _shortened(bound: fmpq) -> fmpq:
    return bound if bound.height_bits() < 40 or round_up(bound, 110) == bound else round_up(bound, 15)


def upward(bound: fmpq) -> str:
    """Write an upper bound: as it stands if it is short, otherwise rounded up."""
    return abbreviate(_shortened(bound))


def downward(bound: fmpq) -> str:
    """Write a lower bound likewise."""
    return abbreviate(-_shortened(-bound))
