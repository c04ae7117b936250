"""Telling binary files apart by their first bytes, and listing the arrays of numpy's .npz."""

import io
import math
import zipfile
from collections.abc import Callable, Iterator
from functools import partial

from ..kernel.arithmetic.poly import require_subnormals
from ..kernel.errors import InputError
from ..kernel.limits import within
from .arrays import Array, Budget, choose, skipped
from .damage import library_reading
from .data import Data
from .hdf5 import hdf5_arrays
from .labels import LONGEST_VALUE, value_text
from .matlab import is_version_4, is_version_5, version_4_arrays, version_5_arrays
from .objects import from_npy, holds_numbers, npy_header
from .spreadsheets import from_workbook

_HDF5 = b"\x89HDF\r\n\x1a\n"
_ZIP = b"PK\x03\x04"
_NOT_READ = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook; save it as .xlsx or CSV",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"Octave-1-": "in Octave's binary format; save it with -v7 or -text",
}


def from_binary(
    contents: bytes, select: str | None, for_angles: bool, read_text: Callable[[str, str | None], Data]
) -> Data | None:
    """None if the file is in none of the binary formats. `read_text` reads a sheet, as CSV."""
    if contents.startswith(b"\x93NUMPY"):
        return from_npy(contents)
    for mark, what in _NOT_READ.items():
        if contents.startswith(mark):
            raise InputError(f"the file is {what}")
    if (found := _format(contents)) is None:
        return None
    name, arrays = found
    require_subnormals()  # since the libraries compute as they read
    with library_reading(name):
        if arrays is _npz_arrays and "xl/workbook.xml" in zipfile.ZipFile(io.BytesIO(contents)).namelist():
            with library_reading(".xlsx"):
                return from_workbook(contents, select, read_text)
        return choose(list(arrays(contents, select)), select, for_angles)


def _format(contents: bytes) -> tuple[str, Callable[[bytes, str | None], Iterator[Array]]] | None:
    if contents.startswith(_ZIP):
        return ".npz or .xlsx", _npz_arrays
    if contents.startswith(b"MATLAB 7.3 MAT-file"):  # HDF5 with a preface
        return "MATLAB", hdf5_arrays
    if contents.startswith(_HDF5) or contents.startswith(_HDF5, 512):
        return "HDF5", hdf5_arrays
    if is_version_5(contents):
        return "MATLAB", version_5_arrays
    if is_version_4(contents):
        return "MATLAB", version_4_arrays
    return None


def _npz_arrays(contents: bytes, select: str | None) -> Iterator[Array]:
    archive = zipfile.ZipFile(io.BytesIO(contents))

    def load(member: zipfile.ZipInfo) -> Data:
        within("file", member.file_size, "the size of an array in bytes")
        return from_npy(archive.read(member))

    def text(member: zipfile.ZipInfo) -> str:
        from numpy.lib.format import read_array

        return value_text(read_array(archive.open(member), allow_pickle=False))

    if not any(name.endswith(".npy") for name in archive.namelist()):
        raise InputError("the file is a zip archive, but neither .npz nor .xlsx; save the numbers as CSV")
    Budget().open(len(archive.infolist()), 0)
    for member in archive.infolist():
        name = member.filename.removesuffix(".npy")
        if name == member.filename:
            yield skipped(name, "not a .npy array")
            continue
        with archive.open(member) as stream:
            shape, dtype = npy_header(stream)
        if not holds_numbers(dtype):
            is_text = dtype.kind in "USb" and math.prod(shape) * dtype.itemsize <= 4 * LONGEST_VALUE
            kind = f"an array of {dtype.name} values, and pickles are never loaded"
            yield skipped(name, kind, partial(text, member) if is_text else None)
        elif not math.prod(shape):
            yield skipped(name, "empty")
        else:
            yield Array(name, math.prod(shape), partial(load, member))
