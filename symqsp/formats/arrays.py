"""Files that hold named arrays: MATLAB's, HDF5 and numpy's .npz. Only the chosen array is loaded."""

import io
import math
import zipfile
from collections.abc import Callable, Collection, Iterator
from functools import partial
from typing import Any, NamedTuple

from ..kernel.errors import InputError, SymqspError, excerpt
from ..kernel.limits import within
from .data import Data
from .objects import from_npy, from_object

_HDF5 = b"\x89HDF\r\n\x1a\n"
_MATLAB_NUMBERS = ("double", "single", *(f"{u}int{bits}" for u in ("", "u") for bits in (8, 16, 32, 64)))


class Array(NamedTuple):
    name: str
    size: int
    load: Callable[[], Data]


def listing(names: Collection[str]) -> str:
    return ", ".join(excerpt(name) for name in list(names)[:20]) + ", ..." * (len(names) > 20)


def choose(arrays: list[Array], select: str | None) -> Data:
    """The array of that name, or else the only one. Single numbers beside it are taken for settings."""
    named = [array for array in arrays if array.name == select]
    fitting = named or [array for array in arrays if array.size > 1] or arrays
    if not fitting:
        raise InputError("the file holds no array of numbers")
    names = tuple(array.name for array in arrays)
    if len(fitting) > 1:
        missing = "" if select is None else f"there is no array {excerpt(select)}; "
        raise InputError(f"{missing}name one of the arrays {listing(names)} with --select")
    name, size, load = fitting[0]
    within("degree", size - 1, "the degree")
    notes = (f"of {listing(names)}, the array {excerpt(name)} was read",) * (len(arrays) > 1 and not named)
    return load()._replace(selected=bool(named), names=names, notes=notes)


def _npz(file: io.BytesIO) -> Iterator[Array]:
    import numpy as np

    archive = zipfile.ZipFile(file)
    for member in archive.infolist():
        if member.filename.endswith(".npy"):
            within("file", member.file_size, "the size of an array in bytes")
            with archive.open(member) as stream:
                npy = np.lib.format
                is_old = npy.read_magic(stream)[0] == 1
                shape, _, dtype = (npy.read_array_header_1_0 if is_old else npy.read_array_header_2_0)(stream)
            if dtype.kind in "iufc":
                load = partial(lambda member: from_npy(archive.read(member)), member)
                yield Array(member.filename[:-4], math.prod(shape), load)


def _hdf5(file: io.BytesIO) -> Iterator[Array]:
    import h5py

    def load(dataset: Any) -> Data:
        if dataset.external or dataset.is_virtual:
            raise InputError("the array is stored in another file; give that one")
        values = dataset[()].T if "MATLAB_class" in dataset.attrs else dataset[()]  # stored by columns
        return from_object(values["real"] + 1j * values["imag"] if dataset.dtype.names else values)

    items: list[tuple[str, Any]] = []
    h5py.File(file, "r").visititems(lambda *item: items.append(item))
    for name, item in items:
        if isinstance(item, h5py.Dataset) and item.size and not name.startswith("#"):
            kind = item.attrs.get("MATLAB_class", "double")  # MATLAB stores text as integers
            is_numeric = (kind.decode() if isinstance(kind, bytes) else kind) in _MATLAB_NUMBERS
            has_numbers = item.dtype.kind in "iufc" or item.dtype.names == ("real", "imag")
            if is_numeric and has_numbers and "MATLAB_empty" not in item.attrs:
                yield Array(name, item.size, partial(load, item))


def _matlab(file: io.BytesIO) -> Iterator[Array]:
    from scipy.io import loadmat, whosmat

    def value(name: str) -> Any:
        return loadmat(file, variable_names=[name], simplify_cells=True)[name]

    def fields(name: str, item: Any) -> Iterator[Array]:
        if isinstance(item, dict):
            yield from (array for key, field in item.items() for array in fields(f"{name}/{key}", field))
        elif hasattr(item, "dtype") and item.dtype.kind in "iufc" and item.size:
            yield Array(name, item.size, partial(from_object, item))

    for name, shape, kind in whosmat(file):
        if kind == "struct":
            yield from fields(name, value(name))
        elif kind in _MATLAB_NUMBERS and math.prod(shape):
            yield Array(name, math.prod(shape), partial(lambda name: from_object(value(name)), name))


# Where a file has its mark, the mark, the format's name, and its reader. MATLAB 7.3 is HDF5 with a preface.
_FORMATS: list[tuple[int, bytes, str, Callable[[io.BytesIO], Iterator[Array]]]] = [
    (0, b"PK\x03\x04", ".npz", _npz),
    (0, _HDF5, "HDF5", _hdf5),
    (0, b"MATLAB 7.3 MAT-file", "MATLAB", _hdf5),
    (512, _HDF5, "HDF5", _hdf5),
    (0, b"MATLAB 5.0 MAT-file", "MATLAB", _matlab),
]


def from_binary(contents: bytes, select: str | None) -> Data | None:
    """None if the file is in none of the binary formats."""
    if contents.startswith(b"\x93NUMPY"):
        return from_npy(contents)
    for offset, mark, name, arrays in _FORMATS:
        if contents.startswith(mark, offset):
            try:
                return choose(list(arrays(io.BytesIO(contents))), select)
            except (SymqspError, MemoryError, ImportError):
                raise
            except Exception:  # each library has many of its own
                raise InputError(f"the {name} file is damaged or cut short") from None
    return None
