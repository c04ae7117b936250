"""Reads the polynomial that a command is given."""

from collections.abc import Iterable
from typing import Any, Literal, overload

from ..formats.data import Data, noted
from ..formats.formulas import BracketNote
from ..formats.objects import from_polynomial
from ..formats.reading import ReadOptions, as_polynomial, read_coefficients
from ..kernel.exact.polynomials import RealPoly
from ..kernel.records import WrittenPoly
from ..numeric.rationals import nearest_double
from ..polynomial import ComplexPolynomial, Polynomial, wrap, wrap_complex
from ..runtime.calls import command
from ..runtime.contexts import warn_caller


@overload
def read_polynomial(
    source: Any,
    *,
    basis: Literal["monomial", "chebyshev"],
    domain: Any = ...,
    order: str | None = ...,
    parity: str | None = ...,
    doubles: bool = ...,
    select: str | None = ...,
) -> Polynomial: ...


@overload
def read_polynomial(
    source: Any,
    *,
    basis: str | None = ...,
    domain: Any = ...,
    order: str | None = ...,
    parity: str | None = ...,
    doubles: bool = ...,
    select: str | None = ...,
    lowest_power: int | None = ...,
) -> Polynomial | ComplexPolynomial: ...


@command
def read_polynomial(
    source: Any,
    *,
    basis: str | None = None,
    domain: Any = None,
    order: str | None = None,
    parity: str | None = None,
    doubles: bool = False,
    select: str | None = None,
    lowest_power: int | None = None,
) -> Polynomial | ComplexPolynomial:
    """Read a polynomial from a file, an expression, a list, a result, or a numpy, sympy or flint object.

    A bare list runs lowest degree first unless `order` is "descending", and needs `basis`. With `parity`
    "even" or "odd" it holds only the coefficients of that parity. `doubles` reads each number as the
    nearest double, and `select` names one array or column of a file. Raises InputError, naming the
    place, for anything ambiguous or damaged. An expression in z, or the basis "circle", gives a
    ComplexPolynomial in place of a Polynomial; a bare list then starts at z^`lowest_power`. What a command
    would say in a note, such as numbers that were passed over, comes as a UserWarning.

    >>> read_polynomial("[0.5, -0.25]", basis="chebyshev", parity="odd")
    Polynomial(['0', '0.5', '0', '-0.25'], 'chebyshev', ('-1', '1'))
    """
    options = ReadOptions(
        basis=basis,
        domain=domain,
        order=order,
        parity=parity,
        doubles=doubles,
        select=select,
        lowest_power=lowest_power,
    )
    p, data = read_written(source, options, None)
    warn_of(data.notes)
    return wrap(p) if isinstance(p, RealPoly) else wrap_complex(p)


def warn_of(notes: Iterable[str]) -> None:
    """For a public function whose result has no place for the notes on reading its input."""
    for note in notes:
        if not isinstance(note, BracketNote):  # the result itself shows that
            warn_caller(note)


def read_written(source: Any, options: ReadOptions, on_circle: bool | None) -> tuple[WrittenPoly, Data]:
    """A polynomial on the circle or a real one, as `on_circle` says. If None, the input decides."""
    data = read_coefficients(source, options, on_circle)
    if data.enclosed is not None:  # its midpoints are no member, so the polynomial is made afresh
        from ..steps.enclosed import stand_in  # brings numpy

        p, note = stand_in(data.enclosed)
        data = from_polynomial(p)._replace(document=data.document, notes=(note, *data.notes))
        if options.get("doubles"):
            rounded = data._replace(values=list(map(nearest_double, data.rationals())))
            data = noted(rounded, "its coefficients were then rounded to doubles")
    return as_polynomial(data, options, on_circle)
