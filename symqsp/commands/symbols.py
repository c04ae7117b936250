"""The caller's own sympy symbols: what is assumed of them, and their return in a result."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from flint import fmpq

from ..kernel.errors import InputError, Undecided
from ..kernel.exact.regions import AnyRegion, region_between
from ..messages import Message
from ..numeric.symbolic import atoms_in

Parameters = ParamSpec("Parameters")
T = TypeVar("T")


def in_callers_symbols(function: Callable[Parameters, T]) -> Callable[Parameters, T]:
    """To sympy, symbols of one name differ if their assumptions do. A document holds only the names."""

    @wraps(function)
    def call(*args: Parameters.args, **kwargs: Parameters.kwargs) -> T:
        result: Any = function(*args, **kwargs)
        if hasattr(result, "_symbols"):
            result = replace(result, _symbols=tuple(symbols_in(args, kwargs).values()))
        return result  # type: ignore[no-any-return]

    return call


def symbols_in(*arguments: Any) -> dict[str, Any]:
    """By their names."""
    found: dict[str, Any] = {}
    for symbol in atoms_in(arguments, "Symbol"):
        if found.setdefault(symbol.name, symbol) != symbol:
            raise InputError(f"two different symbols are named {symbol.name}; give them the same assumptions")
    return found


def as_assumed(
    regions: Mapping[str, AnyRegion], symbols: Mapping[str, Any]
) -> tuple[dict[str, AnyRegion], list[str]]:
    """The regions, cut down to the signs that the symbols have; and the names that cannot be 0."""
    narrowed = dict(regions)
    declared = {name: symbols[name] for name in regions if name in symbols}
    for name, symbol in declared.items():
        import sympy

        sign = -1 if symbol.is_nonpositive else 1
        if not (_may_be(symbol, sympy.Integer(sign)) and _may_be(symbol, sign * sympy.pi)):
            raise InputError(
                f"{name} is assumed to take only some real values, as integers do, but its values are sought "
                "among all of them; use a real symbol, and intersect the result's values with your set"
            )
        lower, upper = regions[name]
        if symbol.is_nonnegative and (lower is None or lower < 0):
            lower = fmpq(0)
        if symbol.is_nonpositive and (upper is None or upper > 0):
            upper = fmpq(0)
        if lower is not None and upper is not None and lower >= upper:
            raise InputError(f"{name} is assumed to have a sign that no part of {regions[name]} has")
        narrowed[name] = region_between(lower, upper)
    return narrowed, [name for name, symbol in declared.items() if symbol.is_zero is False]


def require_assumed(witness: Mapping[str, Any], symbols: Mapping[str, Any]) -> None:
    """A proof for a box covers any part of it, but a witness must be a value that its symbol can take."""
    for name, value in witness.items():
        if name in symbols and not _may_be(symbols[name], value):
            raise Undecided(
                Message(
                    "it fails at {} = {}, which the symbol's assumptions leave out; {--for-all} takes whole "
                    "closed intervals, so narrow that one, or certify the values one by one",
                    name,
                    value,
                )
            )


def _may_be(symbol: Any, value: Any) -> bool:
    import sympy

    number = value if isinstance(value, sympy.Expr) else sympy.Rational(value.numerator, value.denominator)
    return bool(sympy.check_assumptions(number, against=symbol))
