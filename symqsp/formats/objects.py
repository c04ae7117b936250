"""Python objects as lists of numbers: sequences, numpy, sympy and flint. They are never altered."""

import io
import math
import re
import sys
from array import array
from collections.abc import Callable, Iterable, Mapping, Set
from typing import IO, Any

from flint import acb_poly, arb_poly, fmpq, fmpq_poly, fmpz_poly

from ..kernel.arithmetic import chebyshev
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.poly import Poly, flushes_subnormals, pack, require_subnormals
from ..kernel.errors import InputError, excerpt
from ..kernel.exact.polynomials import RealPoly
from ..kernel.limits import afford, within
from ..kernel.targets.expressions import names
from ..numeric.polynomials import basis_of, constant
from ..numeric.rationals import is_complex, to_rational
from ..numeric.symbolic import is_sympy, sympy_node
from ..polynomial import ComplexPolynomial, Polynomial, unwrap, unwrap_complex
from .circles import angle_rows
from .damage import damaged, library_reading
from .data import Data, afford_numbers, only_real, read_numbers, read_rows, with_parts
from .laurent import from_circle, laurent_of
from .series import polynomial_of

# P_(k+1) = (a t + b) P_k - c P_(k-1), as (a, b, c).
_RECURRENCES: dict[str, Callable[[int], tuple[fmpq | int, ...]]] = {
    "Legendre": lambda k: (fmpq(2 * k + 1, k + 1), 0, fmpq(k, k + 1)),
    "Laguerre": lambda k: (fmpq(-1, k + 1), fmpq(2 * k + 1, k + 1), fmpq(k, k + 1)),
    "Hermite": lambda k: (2, 0, 2 * k),
    "HermiteE": lambda k: (1, 0, k),
}
NUMPY_SERIES = ("Polynomial", "Chebyshev", *_RECURRENCES)
_PARTS = (re.compile(r"(?i)r|re|real"), re.compile(r"(?i)i|im|imag|imaginary"))


def from_polynomial(p: RealPoly) -> Data:
    doubles = p.doubles if isinstance(p, Poly) else None
    return Data(doubles or p.coefficients(), basis_of(p), p.span, ordered=True)


def as_numpy(source: Any) -> Any:
    """Another library's array as numpy's, also inside a list. Anything else is returned as it is."""
    if isinstance(source, list | tuple):
        afford_numbers(len(source))
        return [each if isinstance(each, list | tuple) else as_numpy(each) for each in source]
    unit = getattr(source, "unit", None) or getattr(source, "units", "")  # astropy's or pint's
    if hasattr(source, "to") and str(unit) not in ("", "dimensionless", "rad", "radian"):
        raise InputError(
            f"the numbers carry the unit {excerpt(unit)}; give plain ones, with angles in radians"
        )
    protocols = ("__array__", "__array_interface__", "toarray")
    if type(source) in (float, int, str) or not any(hasattr(source, name) for name in protocols):
        return source
    import numpy as np

    is_known = isinstance(source, np.ndarray | np.generic | np.poly1d | Polynomial | ComplexPolynomial)
    if is_known or type(source).__module__.startswith(("sympy", "mpmath")):
        return source
    within("degree", math.prod(getattr(source, "shape", ())) - 1, "the degree")
    require_subnormals()  # since the library may compute as it converts
    # torch hands over no tensor that needs a gradient, is on a GPU, or is lazily conjugated.
    for step in ("detach", "cpu", "resolve_conj", "toarray"):
        if hasattr(source, step):
            source = getattr(source, step)()
    try:
        values = np.asarray(source)
    except (TypeError, ValueError, RuntimeError) as error:  # as for torch's bfloat16, or CuPy
        if not hasattr(source, "tolist"):
            raise InputError(f"numpy cannot convert the {type(source).__name__}: {error}") from None
        values = np.array(source.tolist())
    if values.dtype.name.startswith(("bfloat", "float8")):  # JAX's, which doubles hold exactly
        values = values.astype(float)
    return values if values.ndim else values[()]


def from_object(source: Any) -> Data:
    if isinstance(source, Polynomial):
        return from_polynomial(unwrap(source))
    if isinstance(source, ComplexPolynomial):
        return from_circle(unwrap_complex(source))
    if isinstance(source, fmpq_poly | fmpz_poly):
        return from_polynomial(Poly(fmpq_poly(source)))
    if isinstance(source, arb_poly | acb_poly):
        return read_numbers(source.coeffs() or [0])._replace(basis="monomial", ordered=True)
    if getattr(source, "shape", ()):
        return from_array(source)
    if is_sympy(source) and not isinstance(source, Iterable):
        if "i" in names(node := sympy_node(source)):
            return from_circle(laurent_of(node))
        return from_polynomial(polynomial_of(node, None))
    if "numpy" in sys.modules and (data := _from_numpy_class(source)) is not None:
        return data
    if isinstance(source, Mapping | Set | bytes):
        raise InputError(f"cannot read numbers in order from a {type(source).__name__}")
    if hasattr(source, "ndim"):  # numpy's scalars
        source = source[()]
    if isinstance(source, Iterable):
        return from_items(source)
    if is_complex(source) and (data := read_numbers([source])).imag:
        return data
    return from_polynomial(constant(to_rational(source)))


def from_items(items: Iterable[Any], what: str = "entry") -> Data:
    """Numbers, or rows of them."""
    if isinstance(items, list | tuple) and len(items) == 3 and all(map(_is_row, items[:2])):
        theta, phi, last = items
        lambda_ = last if _is_row(last) else [last]
        if len(lambda_) == 1 and (len(theta) > 1 or lambda_ is not last):  # as Qualtran returns them
            return angle_rows(*(read_numbers(as_numpy(row)) for row in (theta, phi, lambda_)))
    if isinstance(items, list | tuple) and items and all(map(_is_row, items)):
        afford_numbers(sum(map(len, items)))
        rows = [[(f"row {k}", item) for item in as_numpy(row)] for k, row in enumerate(items)]
        return read_rows(rows, f"{what} 0: {excerpt(items[0])} is not a rational number; give one flat list")
    return read_numbers(items, what)


def _is_row(item: Any) -> bool:
    return isinstance(item, list | tuple) or len(getattr(item, "shape", ())) == 1


def _part_names(dtype: Any) -> list[str] | None:
    """The fields for the real and the imaginary part, if a compound type has just those."""
    fields = dtype.names or ()
    found = [name for part in _PARTS for name in fields if part.fullmatch(name) and dtype[name].kind in "iuf"]
    return (
        found
        if len(fields) == len(found) == 2 and _PARTS[0].fullmatch(found[0]) and _PARTS[1].fullmatch(found[1])
        else None
    )


def holds_numbers(dtype: Any) -> bool:
    return dtype.kind in "iufc" or _part_names(dtype) is not None


def from_parts(real: Any, imag: Any = None) -> Data:
    """From arrays of the real and imaginary parts. Adding them in numpy would round long integers."""
    return from_array(real) if imag is None else with_parts(from_array(real), from_array(imag))


def from_sparse(shape: tuple[int, ...], rows: Any, starts: Any, values: Any) -> Data:
    """From compressed columns, as MATLAB keeps them."""
    from scipy.sparse import csc_array

    is_indexed = rows.dtype.kind in "iu" and starts.dtype.kind in "iu" and starts.size > 0
    if not is_indexed or {rows.ndim, starts.ndim, values.ndim} != {1} or (starts[1:] < starts[:-1]).any():
        raise damaged("MATLAB", "a sparse array has no proper indices")
    count = int(starts[-1])
    matrix = csc_array((values[:count], rows[:count], starts), shape=shape)
    matrix.check_format(full_check=True)  # toarray trusts the indices
    return from_array(matrix.toarray().squeeze())


def from_array(numbers: Any) -> Data:
    if hasattr(getattr(numbers, "dtype", None), "names") and (parts := _part_names(numbers.dtype)):
        return from_parts(numbers[parts[0]], numbers[parts[1]])
    shape = tuple(numbers.shape)
    if sum(length > 1 for length in shape) <= 1:
        return _flattened(numbers)._replace(shape=shape)
    unreal = f"the array has shape {shape}; give one row or one column"
    if len(shape) > 2 or not (shape[0] == 3 or shape[1] in (2, 3)):  # neither angles of gqsp nor two parts
        raise InputError(unreal)
    flat = numbers.reshape(-1) if hasattr(numbers, "dtype") else list(numbers)
    return _flattened(flat)._replace(shape=shape, unreal=unreal)


def _flattened(numbers: Any) -> Data:
    if not (hasattr(numbers, "dtype") and hasattr(numbers, "flat") and not hasattr(numbers, "mask")):
        return read_numbers(numbers)
    if numbers.dtype.itemsize > {"f": 8, "c": 16}.get(numbers.dtype.kind, -1) or not numbers.size:
        return read_numbers(numbers.flat)
    if flushes_subnormals():  # and numpy would lose them
        return read_numbers(numbers.flat)
    import numpy as np

    within("degree", numbers.size - 1, "the degree")
    doubles = np.asarray(numbers, dtype=complex if numbers.dtype.kind == "c" else float).ravel()
    if not (finite := np.isfinite(doubles)).all():
        raise InputError(f"entry {finite.argmin()}: {doubles[finite.argmin()]} is not a finite number")
    real = Data(array("d", doubles.real.tobytes()))
    return with_parts(real, Data(array("d", doubles.imag.tobytes()))) if doubles.imag.any() else real


def _from_numpy_class(source: Any) -> Data | None:
    import numpy as np

    if isinstance(source, np.poly1d):
        return read_numbers(source.coeffs[::-1])._replace(basis="monomial", ordered=True)
    for kind in NUMPY_SERIES:
        if isinstance(source, series := getattr(np.polynomial, kind)):
            data, domain, window = (
                read_numbers(source.coef),
                read_numbers(source.domain).rationals(),
                read_numbers(source.window).rationals(),
            )
            if kind == "Polynomial" and type(source) is not series and domain == window:
                return data  # pyqsp keeps Chebyshev coefficients in such a subclass: ask
            return from_series(kind, data, domain, window)
    return None


def from_series(kind: str, data: Data, domain: list[fmpq], window: list[fmpq]) -> Data:
    """A numpy.polynomial series, whose argument is x after the affine map from `domain` to `window`."""
    if len(domain) != 2 or len(window) != 2 or domain[0] == domain[1] or window[0] == window[1]:
        raise InputError("the domain and the window must each be two different numbers")
    if data.imag and kind == "Polynomial" and domain == window:
        return data._replace(basis="monomial", ordered=True)
    values = only_real(data).rationals()
    slope = (window[1] - window[0]) / (domain[1] - domain[0])
    t, series = fmpq_poly([window[0] - slope * domain[0], slope]), pack(values)
    if kind == "Chebyshev":
        span = Interval(*sorted((end - t[0]) / slope for end in (-1, 1)))
        return from_polynomial(Poly(series if slope > 0 else chebyshev.alternate(series), span))
    if kind in _RECURRENCES:
        afford(len(values), len(values) * len(values).bit_length(), "the series in the monomial basis")
        series, current, previous = fmpq_poly(), fmpq_poly([1]), fmpq_poly()
        for k, value in enumerate(values):
            series += value * current
            a, b, c = _RECURRENCES[kind](k)
            current, previous = fmpq_poly([b, a]) * current - c * previous, current
    is_plain = kind == "Polynomial" and t.is_gen()
    return from_polynomial(Poly(Poly(series).substitute(t)))._replace(literal=is_plain)


def npy_header(file: IO[bytes]) -> tuple[tuple[int, ...], Any]:
    """The shape and the type of a .npy array."""
    from numpy.lib import format as npy

    with library_reading(".npy"):
        read_header = npy.read_array_header_1_0 if npy.read_magic(file)[0] == 1 else npy.read_array_header_2_0
        shape, _, dtype = read_header(file)
    return shape, dtype


def from_npy(data: bytes) -> Data:
    """A .npy array of numbers. The header is judged first, and pickles are never loaded."""
    from numpy.lib import format as npy

    shape, dtype = npy_header(file := io.BytesIO(data))
    if not holds_numbers(dtype):
        raise InputError(f"the .npy file holds {dtype.name} values, not numbers; pickles are never loaded")
    within("degree", math.prod(shape) - 1, "the degree")
    if min(shape, default=0) < 0 or len(data) - file.tell() != math.prod(shape) * dtype.itemsize:
        raise InputError("the .npy file is cut short, or holds more than one array")
    with library_reading(".npy"):
        return from_array(npy.read_array(io.BytesIO(data), allow_pickle=False))
