"""A small file can describe a huge input. The limit is met from the description, before anything is built."""

import base64
import struct
import zlib

import numpy as np
import pytest

import symqsp
from symqsp import LimitExceeded, read_polynomial

from ..runtime.test_limits import pytestmark  # noqa: F401

PREFACE = b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM"
HUGE = 180_000_000  # doubles
STRUCT, CELL, DOUBLE = 2, 1, 6


def element(kind, contents):
    return struct.pack("<II", kind, len(contents)) + contents + bytes(-len(contents) % 8)


def opening(class_, length, name, rest):
    """The start of a MATLAB row, after which `rest` bytes follow."""
    start = element(6, struct.pack("<II", class_, 0)) + element(5, struct.pack("<ii", 1, length))
    start += element(1, name)
    if class_ == STRUCT:
        start += element(5, struct.pack("<i", 8)) + element(1, b"f".ljust(8, b"\0"))
    return struct.pack("<II", 14, len(start) + rest) + start


def compressed(contents):
    packed = zlib.compress(contents)
    return struct.pack("<II", 15, len(packed)) + packed


SMALL = opening(DOUBLE, 2, b"c", 24) + element(9, struct.pack("<2d", 0.5, 0.25))
# These stop after their headers, so a reader that went on would call them damaged.
HUGE_ARRAY = opening(DOUBLE, HUGE, b"big", 8 + 8 * HUGE)
HUGE_STRUCT = opening(STRUCT, 1, b"big", len(HUGE_ARRAY) + 8 + 8 * HUGE) + HUGE_ARRAY


def nested_structs(path):
    step = len(opening(STRUCT, 1, b"s", 0))
    levels = (opening(STRUCT, 1, b"s", k * step + len(SMALL)) for k in reversed(range(50_000)))
    path.write_bytes(PREFACE + compressed(b"".join(levels) + SMALL))


def nested_groups(path):
    with pytest.importorskip("h5py").File(path, "w") as file:
        file["g/" * 3000 + "c"] = [0.5, 0.25]


def cell_that_holds_itself(path):
    h5py = pytest.importorskip("h5py")
    with h5py.File(path, "w") as file:
        cell = file.create_dataset("c", (1,), h5py.ref_dtype)
        cell[0] = cell.ref


def dataset(length, chunk):
    def write(path):
        with pytest.importorskip("h5py").File(path, "w") as file:
            file.create_dataset(
                "big", (length,), float, chunks=(chunk,), maxshape=(None,), compression="gzip"
            )

    return write


def matlab(variable):
    return lambda path: path.write_bytes(PREFACE + compressed(variable))


def text(piece, count=1, start="", end=""):
    return lambda path: path.write_text(start + piece * count + end)


OVERSIZED = {
    "nested structs": (nested_structs, "nesting"),
    "nested groups": (nested_groups, "nesting"),
    "cyclic cell": (cell_that_holds_itself, "nesting"),
    "huge array": (matlab(HUGE_ARRAY), "degree"),
    "huge struct": (matlab(HUGE_STRUCT), "file"),
    "many elements": (matlab(opening(CELL, 10**7, b"big", 8 * 10**7)), "size"),
    "huge chunk": (dataset(2, HUGE), "file"),
    "many chunks": (dataset(10**7, 1), "size"),
    "far index": (text("0,0.5\n16000000,1e-9999\n"), "size"),
    "long number at an index": (text("0,0.5\n1000000,1e-9999\n"), "size"),
    "far support": (text('{"@type": "@qspx/polynomial", "support_start": 16000000, "coeffs": [1]}'), "size"),
    "lines": (text("1\n", 17_000_000), "size"),
    "blank lines": (text("\n", 17_000_000), "size"),
    "row": (text("1 ", 3_000_000), "size"),
    "empty cells": (text(",", 17_000_000), "size"),
    "list": (text("1,", 3_000_000, "[", "1]"), "size"),
    "record": (text("1,", 3_000_000, '{"coefficients": [', "1]}"), "size"),
    "letters": (text("a", 9_000_000), "length"),
    "digits": (text("1", 9_000_000, "[", "]"), "length"),
}


@pytest.mark.parametrize("name", OVERSIZED)
def test_the_limit_is_named(name, tmp_path):
    write, limit = OVERSIZED[name]
    write(path := tmp_path / "input")
    with pytest.raises(LimitExceeded, match=rf"symqsp\.limits\({limit}="):
        read_polynomial(path, basis="monomial")


def test_nested_structs_do_not_end_the_process(tmp_path, assert_past_a_limit):
    nested_structs(path := tmp_path / "nested.mat")
    assert_past_a_limit("certify", path)


def test_what_is_not_selected_is_not_loaded(tmp_path):
    for k, variable in enumerate((HUGE_ARRAY, HUGE_STRUCT)):
        (tmp_path / f"{k}.mat").write_bytes(PREFACE + compressed(variable) + SMALL)
    for k, write in enumerate((nested_groups, dataset(HUGE, HUGE))):
        write(path := tmp_path / f"{k}.h5")
        with pytest.importorskip("h5py").File(path, "a") as file:
            file["c"] = [0.5, 0.25]
    np.savez(tmp_path / "0.npz", big=np.zeros(10_000), c=[0.5, 0.25])
    for path in tmp_path.iterdir():
        with symqsp.limits(degree=100):
            assert read_polynomial(path, basis="monomial", select="c") == symqsp.Polynomial([0.5, 0.25])


@pytest.mark.parametrize(("basis", "parts"), [("monomial", 1), ("circle", 2)])
def test_packed_doubles_are_counted_before_they_are_decoded(basis, parts):
    for count in (4, 5, 6):
        packed = base64.b64encode(np.ones(count * parts).tobytes()).decode()
        with symqsp.limits(degree=count - 1):
            read_polynomial({"basis": basis, "float64": packed})
        with symqsp.limits(degree=count - 2), pytest.raises(LimitExceeded, match="degree"):
            read_polynomial({"basis": basis, "float64": "?" * len(packed)})
