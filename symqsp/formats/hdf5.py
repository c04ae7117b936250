"""The variables of an HDF5 file, which is also what MATLAB writes from version 7.3 on."""

import io
import math
from collections.abc import Iterator
from functools import partial
from typing import Any

from ..kernel.errors import InputError, excerpt
from ..kernel.limits import within
from .arrays import Array, Budget, elements, skipped
from .data import Data
from .objects import from_array, from_sparse, holds_numbers

_MATLAB_NUMBERS = ("double", "single", *(f"{u}int{bits}" for u in ("", "u") for bits in (8, 16, 32, 64)))
_MATLAB_STORES = ("#refs#", "#subsystem#")  # of what cells and objects point to
_OWN_ATTRIBUTES = ("MATLAB_", "H5PATH", "OCTAVE_")


def hdf5_arrays(contents: bytes, select: str | None) -> Iterator[Array]:
    import h5py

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
            skipped(f"{name}@{key}", "an attribute")
            for key in item.attrs
            if not key.startswith(_OWN_ATTRIBUTES)
        ]
        kind = item.attrs.get("MATLAB_class", "double")  # MATLAB stores text as integers
        kind = kind.decode() if isinstance(kind, bytes) else kind
        if kind not in (*_MATLAB_NUMBERS, "cell", "struct"):
            found = [skipped(name, f"of MATLAB's class {excerpt(kind)}")]
        elif "MATLAB_sparse" in item.attrs:
            shape = (int(item.attrs["MATLAB_sparse"]), item["jc"].size - 1)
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
            found = [
                skipped(name, f"a table of {excerpt(', '.join(fields))}" if fields else "text or the like")
            ]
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
        if self._select is None:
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


def _load(dataset: Any) -> Data:
    values = _values(dataset)
    return from_array(values.T if "MATLAB_class" in dataset.attrs else values)  # MATLAB stores by columns


def _load_sparse(group: Any, shape: tuple[int, int]) -> Data:
    starts = _values(group["jc"])
    if "data" not in group:  # all zero
        return from_sparse(shape, starts[:0], starts, starts[:0])
    values = _values(group["data"])
    if values.dtype.names:
        values = values["real"] + 1j * values["imag"]
    return from_sparse(shape, _values(group["ir"]), starts, values)
