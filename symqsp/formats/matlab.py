"""The variables of MATLAB's files, versions 4 to 7. See MathWorks' "MAT-File Format".

From version 5 on, a variable is a tree of tagged elements, which may be compressed. scipy loads a tree
whole and by recursion in C, so no limit could stop it, and one wrong byte can make it end the process.
We walk the tags, and unpack only the chosen array.
"""

import io
import math
import struct
import warnings
import zlib
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any, NamedTuple

from ..kernel.limits import within
from .arrays import Array, Budget, elements, skipped
from .damage import damaged
from .data import Data
from .labels import LONGEST_VALUE, may_describe, value_text
from .objects import from_array, from_parts, from_sparse

_PREFACE = 128  # bytes, of which the last two give the byte order
_MATRIX, _COMPRESSED = 14, 15  # types of element
_DTYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
_DTYPES |= {17: "u2", 18: "u4"}  # the codes of UTF-16 and UTF-32
_CELL, _STRUCT, _TEXT, _SPARSE, _OPAQUE = 1, 2, 4, 5, 17  # classes of array
_NUMERIC = range(6, 16)
_LOGICAL, _COMPLEX = 0x200, 0x800  # flags
_BLOCK = 2**16  # bytes inflated at a time
_SMALL = 256  # bytes of an array that is kept in passing, so that a cell of numbers is inflated only once
_damaged = partial(damaged, "MATLAB")


class _Stream:
    """The bytes of one variable, read forward only. What is passed over is never held in memory."""

    def __init__(self, stored: memoryview, is_compressed: bool, order: str) -> None:
        self.again = partial(_Stream, stored, is_compressed, order)
        self.order = order
        self.position = 0  # set it to skip ahead
        self._blocks = _inflated(stored) if is_compressed else iter([stored])
        self._block: bytes | memoryview = b""
        self._start = 0  # of the block

    def read(self, count: int) -> bytes:
        end = self.position + within("file", count, "the size of an array in bytes")
        pieces = []
        while self.position < end:
            while self.position >= self._start + len(self._block):
                self._start += len(self._block)
                self._block = next(self._blocks, b"")
                if not self._block:
                    raise _damaged("a variable ends too soon")
            pieces.append(self._block[self.position - self._start : end - self._start])
            self.position += len(pieces[-1])
        return b"".join(pieces)

    def tag(self) -> tuple[int, int]:
        """The type and the size in bytes of the next element."""
        (first,) = struct.unpack(self.order + "I", self.read(4))
        if first >> 16:  # a small element packs both in one word
            return first & 0xFFFF, first >> 16
        return first, struct.unpack(self.order + "I", self.read(4))[0]

    def numbers(self) -> Any:
        """The next element, as a numpy array. Names are arrays of bytes."""
        import numpy as np

        kind, size = self.tag()
        contents = self.read(size)
        self.position += -self.position % 8
        dtype = np.dtype(self.order + _DTYPES.get(kind, "V1"))
        if size % dtype.itemsize:
            raise _damaged("an element ends inside a number")
        return np.frombuffer(contents, dtype)

    def integers(self) -> list[int]:
        """The next element, which must hold some whole numbers, and none that is negative."""
        numbers = self.numbers()
        if numbers.dtype.kind not in "iu" or not numbers.size or numbers.min() < 0:
            raise _damaged("an array has no proper description")
        return list(map(int, numbers))

    def verify(self) -> None:
        """Inflate the rest, since zlib's checksum comes last."""
        for _ in self._blocks:
            pass


def _inflated(stored: memoryview) -> Iterator[bytes | memoryview]:
    inflater = zlib.decompressobj()
    for start in range(0, len(stored), _BLOCK):
        waiting: bytes | memoryview = stored[start : start + _BLOCK]
        while not inflater.eof:
            try:
                block = inflater.decompress(waiting, _BLOCK)
            except zlib.error as error:
                raise _damaged(f"zlib says {str(error)!r}") from None
            if not block:
                break
            yield block
            waiting = inflater.unconsumed_tail
    if not inflater.eof:
        raise _damaged("a compressed variable ends too soon")


class _Header(NamedTuple):
    name: str
    flags: int
    shape: tuple[int, ...]
    end: int  # of the array, in its stream

    @property
    def class_(self) -> int:
        return self.flags & 0xFF


def _text(letters: Any) -> str:
    return bytes(letters).partition(b"\0")[0].decode("utf-8", "replace")


def _header(stream: _Stream) -> _Header:
    kind, size = stream.tag()
    end = stream.position + size
    if kind != _MATRIX:
        raise _damaged("a variable is not an array")
    if size == 0:
        return _Header("", _NUMERIC[0], (0, 0), end)
    flags = stream.integers()[0]
    shape = () if flags & 0xFF == _OPAQUE else tuple(stream.integers())
    return _Header(_text(stream.numbers()), flags, shape, end)


def is_version_5(contents: bytes) -> bool:
    return contents.startswith(b"MATLAB 5.0 MAT-file") or contents[124:_PREFACE] in (b"\0\1IM", b"\1\0MI")


def version_5_arrays(contents: bytes, select: str | None) -> Iterator[Array]:
    budget = Budget()
    variables = list(_variables(contents, budget))
    wanted = (select or "").partition("/")[0]
    has_wanted = any(header.name == wanted for header, _ in variables if wanted)
    for header, stream in variables:
        if not header.name:  # MATLAB's own store for the objects, which have names of their own
            continue
        is_a_label = may_describe(header.name) and header.end <= _BLOCK
        if has_wanted and header.name != wanted and not is_a_label:
            yield skipped(header.name, "not selected")
            continue
        if not has_wanted and header.class_ in (_CELL, _STRUCT):
            within("file", header.end, "the unpacked size of a struct or cell in bytes")
        stream = stream.again()
        yield from _arrays(header.name, _header(stream), stream, cache(stream.verify), budget, 1)


def _variables(contents: bytes, budget: Budget) -> Iterator[tuple[_Header, _Stream]]:
    order = {b"IM": "<", b"MI": ">"}.get(contents[_PREFACE - 2 : _PREFACE])
    if order is None:
        raise _damaged("its preface gives no byte order")
    start = _PREFACE
    while start < len(contents):
        budget.open(1, 0)
        kind, size = _Stream(memoryview(contents)[start:], False, order).tag()
        end = start + 8 + size
        if end > len(contents):
            raise _damaged("a variable ends too soon")
        is_compressed = kind == _COMPRESSED
        stream = _Stream(
            memoryview(contents)[start + 8 if is_compressed else start : end], is_compressed, order
        )
        yield _header(stream.again()), stream
        start = end


def _arrays(
    name: str, header: _Header, stream: _Stream, verify: Callable[[], None], budget: Budget, depth: int
) -> list[Array]:
    """The arrays in the one whose header was just read. The stream is left at its end."""
    size = math.prod(header.shape)
    if header.class_ in (_CELL, _STRUCT):
        names = [name] if header.class_ == _CELL else [f"{name}/{field}" for field in _fields(stream, budget)]
        budget.open(size * len(names), depth)
        members: list[list[list[Array]]] = [[] for _ in names]
        for k in range(size * len(names)):
            field = k % len(names)
            members[field].append(_arrays(names[field], _header(stream), stream, verify, budget, depth + 1))
        found = [
            array
            for each, member in zip(names, members, strict=True)
            for array in elements(each, header.shape, member)
        ]
    elif header.class_ not in (_TEXT, _SPARSE, *_NUMERIC):
        found = [skipped(name, "a MATLAB object")]
    elif not size:
        found = [skipped(name, "empty", str)]
    elif header.class_ == _TEXT or header.flags & _LOGICAL:
        is_short = header.class_ != _SPARSE and header.end - stream.position <= LONGEST_VALUE
        text = partial(str, _as_text(header, stream.numbers())) if is_short else None
        found = [skipped(name, "text" if header.class_ == _TEXT else "logical", text)]
    else:
        start, length = stream.position, header.end - stream.position
        if length <= _SMALL:
            again = _Stream(memoryview(stream.read(max(length, 0))), False, stream.order).again
            found = [Array(name, size, partial(_load, header, again, 0, verify))]
        else:
            found = [Array(name, size, partial(_load, header, stream.again, start, verify))]
    stream.position = max(stream.position, header.end)
    return found


def _as_text(header: _Header, codes: Any) -> str:
    if header.class_ != _TEXT:
        return str(any(bytes(codes)))
    if codes.itemsize == 1:
        return _text(codes)
    return codes.astype("<u4").tobytes().decode("utf-32-le", "replace")  # type: ignore[no-any-return]


def _fields(stream: _Stream, budget: Budget) -> list[str]:
    width, letters = stream.integers()[0], stream.numbers()
    budget.open(len(letters) // max(width, 1), 0)
    return [_text(letters[k : k + width]) for k in range(0, len(letters), max(width, 1))]


def _load(header: _Header, again: Callable[[], _Stream], start: int, verify: Callable[[], None]) -> Data:
    verify()
    stream = again()
    stream.position = start
    places = (stream.numbers(), stream.numbers()) if header.class_ == _SPARSE else None
    parts = [stream.numbers() for _ in range(2 if header.flags & _COMPLEX else 1)]
    count = parts[0].size if places else math.prod(header.shape)
    if any(part.size != count or part.dtype.kind == "V" for part in parts):
        raise _damaged("an array does not hold the numbers that it announces")
    if places:
        return from_sparse(header.shape, *places, parts[0] if len(parts) == 1 else parts[0] + 1j * parts[1])
    return from_parts(*(part.reshape(header.shape, order="F").squeeze() for part in parts))


def is_version_4(contents: bytes) -> bool:
    """This version has no mark, so we ask whether the file starts with a plausible header and name."""
    for order, machine in (("<", 0), (">", 1)):
        if len(contents) > 20:
            kind, rows, columns, is_complex, length = struct.unpack_from(order + "5i", contents)
            has_name = length > 1 and contents[20 : 20 + length].find(b"\0") == length - 1
            if kind // 1000 == machine and min(rows, columns) >= 0 and is_complex in (0, 1) and has_name:
                return True
    return False


def version_4_arrays(contents: bytes, select: str | None) -> Iterator[Array]:
    """These files are flat and never compressed, so scipy can be left to read them."""
    from scipy.io import loadmat, whosmat

    def stored(name: str) -> Any:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of the class that it gives a sparse array, as either will do
            return loadmat(io.BytesIO(contents), variable_names=[name])[name]

    def text(name: str) -> str:
        return value_text(stored(name))

    def load(name: str) -> Data:
        values = stored(name)
        return from_array((values.toarray() if hasattr(values, "toarray") else values).squeeze())

    for name, shape, kind in whosmat(io.BytesIO(contents)):
        size = math.prod(map(int, shape))
        if kind == "char" or not size:
            yield skipped(name, "text" if size else "empty", partial(text, name))
        else:
            yield Array(name, size, partial(load, name))
