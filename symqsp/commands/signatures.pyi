"""For type checkers only: the functions whose class says whether the result's polynomial is real.

Each first form gives a Polynomial. In the last, the input may decide, so it gives the union.
tests/runtime/test_types.py holds the parameters to those of the functions themselves.
"""

from typing import Any, Literal, TypeAlias, overload

from typing_extensions import Unpack

from ..formats.reading import ReadOptions
from ..numeric.rationals import Number
from ..polynomial import ComplexPolynomial, Polynomial
from ..results import Approximation, Membership, Repair
from ..results.estimates import DegreeEstimate

_Real: TypeAlias = Literal["P", "Q", "bounded", "qsp", "nonnegative"]

@overload
def certify(
    polynomial: Any,
    class_: _Real,
    *,
    on: Any = ...,
    method: str = ...,
    strict: bool = ...,
    **reading: Unpack[ReadOptions],
) -> Membership[Polynomial]:
    """Decide whether a polynomial is in a class: P, Q, bounded, qsp, gqsp or nonnegative."""

@overload
def certify(
    polynomial: Any,
    class_: Literal["gqsp"],
    *,
    on: Any = ...,
    method: str = ...,
    strict: bool = ...,
    **reading: Unpack[ReadOptions],
) -> Membership[ComplexPolynomial]: ...
@overload
def certify(
    polynomial: Any,
    class_: str | None = ...,
    *,
    on: Any = ...,
    method: str = ...,
    strict: bool = ...,
    **reading: Unpack[ReadOptions],
) -> Membership: ...
@overload
def repair(
    polynomial: Any, class_: _Real, *, on: Any = ..., **reading: Unpack[ReadOptions]
) -> Repair[Polynomial]:
    """A nearby exact member of the class, with a proved bound `error` on the distance."""

@overload
def repair(
    polynomial: Any, class_: Literal["gqsp"], *, on: Any = ..., **reading: Unpack[ReadOptions]
) -> Repair[ComplexPolynomial]: ...
@overload
def repair(
    polynomial: Any, class_: str | None = ..., *, on: Any = ..., **reading: Unpack[ReadOptions]
) -> Repair: ...
@overload
def approx(
    target: Any,
    class_: _Real | Literal["any"] | None = ...,
    *,
    degree: int | None = ...,
    error: Number | None = ...,
    on: Any = ...,
    method: str = ...,
    weight: Any = ...,
    digits: int = ...,
    parity: str | None = ...,
    nodes: str | None = ...,
    seed: int | None = ...,
    estimate: Literal[False] = ...,
) -> Approximation[Polynomial]:
    """Approximate a function inside a class: P, Q, qsp, bounded, nonnegative, gqsp, or by default any."""

@overload
def approx(
    target: Any,
    class_: Literal["gqsp"],
    *,
    degree: int | None = ...,
    error: Number | None = ...,
    on: Any = ...,
    method: str = ...,
    weight: Any = ...,
    digits: int = ...,
    parity: str | None = ...,
    nodes: str | None = ...,
    seed: int | None = ...,
    estimate: Literal[False] = ...,
) -> Approximation[ComplexPolynomial]: ...
@overload
def approx(
    target: Any,
    class_: str | None = ...,
    *,
    degree: int | None = ...,
    error: Number | None = ...,
    on: Any = ...,
    method: str = ...,
    weight: Any = ...,
    digits: int = ...,
    parity: str | None = ...,
    nodes: str | None = ...,
    seed: int | None = ...,
    estimate: Literal[True],
) -> DegreeEstimate: ...
@overload
def approx(
    target: Any,
    class_: str | None = ...,
    *,
    degree: int | None = ...,
    error: Number | None = ...,
    on: Any = ...,
    method: str = ...,
    weight: Any = ...,
    digits: int = ...,
    parity: str | None = ...,
    nodes: str | None = ...,
    seed: int | None = ...,
    estimate: Literal[False] = ...,
) -> Approximation: ...
