"""The variables of an HDF5 file, which is also what MATLAB writes from version 7.3 on."""

import io
import math
from collections.abc import Iterator
from functools import partial
from typing import Any

from ..kernel.errors import InputError, excerpt
from ..kernel.limits import within
from .arrays import Array, Budget, elements, skipped
from .damage import damaged
from .data import Data
from .labels import LONGEST_VALUE, UNREADABLE, may_describe, value_text
from .objects import from_array, from_sparse, holds_numbers

_MATLAB_NUMBERS = ("double", "single", *(f"{u}int{bits}" for u in ("", "u") for bits in (8, 16, 32, 64)))
_MATLAB_STORES = ("#refs#", "#subsystem#")  # of what cells and objects point to
_OWN_ATTRIBUTES = ("MATLAB_", "H5PATH", "OCTAVE_")


def hdf5_arrays(contents: bytes, select: str | None) -> Iterator[Array]:
    try:
        import h5py
    except ModuleNotFoundError:
        raise InputError("HDF5 and MATLAB 7.3 files need the package h5py; run: pip install h5py") from None

    file = h5py.File(io.BytesIO(contents), "r")
    wanted = (select or "").partition("/")[0]
    walk = _Walk(file, select if wanted and wanted in file else None)
    yield from walk.arrays("", file, 0)


class _Walk:
    """Lists a file. If `select` is given, it opens nothing that is off the way there."""

    def __init__(self, file: Any, select: str | None) -> None:
        self._file, self._select = file, select
        self._budget = Budget()
        self._seen = {file.id}  # hard links can form cycles

    def arrays(self, name: str, item: Any, depth: int) -> list[Array]:
        import h5py

        attributes = [
            skipped(f"{name}@{key}", "an attribute", partial(_attribute, item, key))
            for key in item.attrs
            if isinstance(key, str) and not key.startswith(_OWN_ATTRIBUTES)
        ]
        kind = value_text(item.attrs.get("MATLAB_class", "double"))  # MATLAB stores text as integers
        if kind not in (*_MATLAB_NUMBERS, "cell", "struct"):
            found = [skipped(name, f"of MATLAB's class {excerpt(kind)}", partial(_text, item, kind))]
        elif "MATLAB_sparse" in item.attrs:
            shape = _sparse_shape(item)
            found = [Array(name, math.prod(shape), partial(_load_sparse, item, shape))]
        elif isinstance(item, h5py.Group):
            found = list(self._members(name, item, depth))
        elif not getattr(item, "size", 0) or "MATLAB_empty" in item.attrs:
            found = [skipped(name, "empty")]
        elif h5py.check_ref_dtype(item.dtype) is h5py.Reference:
            self._budget.open(item.size, depth)
            members = [self.arrays(name, self._file[each], depth + 1) for each in _values(item).flat]
            found = elements(name, item.shape, members)
        elif holds_numbers(item.dtype):
            found = [Array(name, item.size, partial(_load, item))]
        else:
            fields = item.dtype.names
            what = f"a table of {excerpt(', '.join(fields))}" if fields else "text or the like"
            found = [skipped(name, what, partial(_text, item, kind))]
        return found + attributes

    def _members(self, name: str, group: Any, depth: int) -> Iterator[Array]:
        import h5py

        self._budget.open(len(group), depth)
        for key in group:
            path = f"{name}/{key}" if name else key
            if path in _MATLAB_STORES:
                continue
            if self._is_off_the_way(path):
                yield skipped(path, "not selected")
            elif not isinstance(group.get(key, getlink=True), h5py.HardLink):
                yield skipped(path, "a link")
            elif (item := group[key]).id not in self._seen or path == self._select:
                self._seen.add(item.id)
                yield from self.arrays(path, item, depth + 1)

    def _is_off_the_way(self, path: str) -> bool:
        if self._select is None or any(map(may_describe, path.split("/")[-2:])):
            return False
        is_at_top = "/" not in path
        is_sure = is_at_top or self._select in self._file  # an element of a cell has no path in the file
        return (
            is_sure
            and not f"{self._select}/".startswith(f"{path}/")
            and not path.startswith(f"{self._select}/")
        )


def _values(dataset: Any) -> Any:
    import h5py

    if dataset.external or dataset.is_virtual:
        raise InputError("the array is stored in another file; give that one")
    within("degree", dataset.size - 2, "the degree")
    if dataset.chunks:  # each is unpacked whole, however little of it is in use
        within("file", math.prod(dataset.chunks) * dataset.dtype.itemsize, "the size of a chunk in bytes")
        counts = [-(-length // chunk) for length, chunk in zip(dataset.shape, dataset.chunks, strict=True)]
        Budget().open(math.prod(counts), 0)
    try:
        return dataset[...]
    except OSError:
        properties = dataset.id.get_create_plist()
        for k in range(properties.get_nfilters()):
            code, _, _, label = properties.get_filter(k)
            if not h5py.h5z.filter_avail(code):
                called = f", {excerpt(label.decode(errors='replace'))}," if label else ","
                raise InputError(
                    f"the array is compressed with the HDF5 filter {code}{called} which is not installed; "
                    "set HDF5_PLUGIN_PATH, or save it with gzip or no compression"
                ) from None
        raise


def _attribute(item: Any, key: str) -> str:
    return value_text(item.attrs[key])


def _text(item: Any, kind: str) -> str:
    """The value of a dataset that is no array of numbers. `kind` is its class in MATLAB."""
    is_short = 0 < (getattr(item, "size", 0) or 0) <= LONGEST_VALUE and item.nbytes <= 8 * LONGEST_VALUE
    if not is_short or kind not in ("double", "char", "logical"):
        return UNREADABLE
    values = _values(item)
    if kind == "char" and values.dtype.kind == "u":
        return str(values.astype("<u4").tobytes().decode("utf-32-le", "replace"))
    return value_text(values)


def _load(dataset: Any) -> Data:
    values = _values(dataset)
    return from_array(values.T if "MATLAB_class" in dataset.attrs else values)  # MATLAB stores by columns


def _sparse_shape(group: Any) -> tuple[int, int]:
    import h5py

    height = value_text(group.attrs["MATLAB_sparse"])
    has_parts = isinstance(group, h5py.Group) and all(
        isinstance(each, h5py.Dataset) for each in group.values()
    )
    if not (has_parts and height.isdecimal() and group["jc"].size):
        raise damaged("MATLAB", "a sparse array has no proper indices")
    return int(height), group["jc"].size - 1


def _load_sparse(group: Any, shape: tuple[int, int]) -> Data:
    starts = _values(group["jc"])
    if "data" not in group:  # all zero
        return from_sparse(shape, starts[:0], starts, starts[:0])
    values = _values(group["data"])
    if values.dtype.names:
        values = values["real"] + 1j * values["imag"]
    return from_sparse(shape, _values(group["ir"]), starts, values)
