"""Elementary operations on balls and on power series of balls, from which `table` builds its functions.

A series is returned only where the function is analytic on the whole ball. A ball that reaches past the
edge of a function's domain is cut back to the edge, so that sqrt(1 - x^2) can be enclosed at 1.
"""

from collections.abc import Callable
from typing import Any

from flint import arb, arb_series

Value = Any  # an arb, or an arb_series


class Singular(Exception):
    """No enclosure can be given here."""


def head(v: Value) -> arb:
    return v[0] if isinstance(v, arb_series) else v


def on_domain(name: str, lower: int, upper: int | None) -> Callable[[Value], Value]:
    """A function that is monotone and continuous on a closed domain, and analytic inside it."""

    def function(v: Value) -> Value:
        if head(v) > lower and (upper is None or head(v) < upper):
            return getattr(v, name)()
        if isinstance(v, arb_series) or v < lower or (upper is not None and v > upper):
            raise Singular
        ends = [max(end, arb(lower)) for end in (v.lower(), v.upper())]  # exact, so max is right
        first, last = (getattr(end if upper is None else min(end, arb(upper)), name)() for end in ends)
        return first.union(last)

    return function


sqrt = on_domain("sqrt", 0, None)


def log(v: Value) -> Value:
    if not head(v) > 0:
        raise Singular
    return v.log()


def invert(v: Value) -> Value:
    if not (head(v) > 0 or head(v) < 0):
        raise Singular
    return 1 / v


def by_sign(v: Value, positive: Value, negative: Value, either: Callable[[], arb]) -> Value:
    """The branch for the sign of v. A ball of no certain sign gets `either`, and such a series has none."""
    if head(v) > 0 or head(v) < 0:
        return positive if head(v) > 0 else negative
    if isinstance(v, arb_series):
        raise Singular
    return either()


def whole_power(v: Value, count: int) -> Value:
    if count <= 0:
        return whole_power(invert(v), -count) if count else arb(1)
    if count == 1:
        return v
    half = whole_power(v, count // 2)
    return half * half * v if count % 2 else half * half


def power(base: Value, exponent: Value) -> Value:
    if head(base) > 0:
        return (exponent * base.log()).exp()
    if isinstance(base, arb_series) or isinstance(exponent, arb_series) or base < 0 or not exponent > 0:
        raise Singular
    # Of either sign, in case the exponent is a whole number in disguise.
    return arb(0) if base.is_zero() else arb(0, (base.abs_upper() ** exponent).abs_upper())


def chebyshev_t(v: Value, degree: int) -> Value:
    current, following = arb(1), v
    for bit in f"{degree:b}":
        mixed = 2 * current * following - v
        current, following = (
            (mixed, 2 * following * following - 1) if bit == "1" else (2 * current * current - 1, mixed)
        )
    return current


def odd(function: Callable[[Value], Value]) -> Callable[[Value], Value]:
    """An odd function, from a formula that is right everywhere but keeps balls tight on one side only."""
    return lambda v: -function(-v) if head(v) < 0 else function(v)


def asinh(v: Value) -> Value:
    return log(v + sqrt(v * v + 1))


def acosh(v: Value) -> Value:
    return log(v + sqrt(v - 1) * sqrt(v + 1))
