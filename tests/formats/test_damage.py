"""A file is blamed for its own damage, and for nothing else."""

import contextlib
import random
import sys

import numpy as np
import pytest
import scipy.sparse

from symqsp import InputError, SymqspError
from symqsp.formats import spreadsheets
from symqsp.formats.objects import from_sparse
from symqsp.formats.reading import read_angles

from .test_every_number import cell, write_hdf5, write_matlab, write_npz, write_workbook

PLAIN = {"c": [0.5, 0.25, 2.0], "unit": "degrees"}
SPARSE = {"c": scipy.sparse.csc_array([PLAIN["c"]]), "unit": "degrees"}
WRITERS = {
    "mat": lambda path: write_matlab(path, {"s": PLAIN, "k": cell(1.0)}),
    "compressed": lambda path: write_matlab(path, PLAIN, do_compression=True),
    "sparse": lambda path: write_matlab(path, SPARSE),
    "mat 4": lambda path: write_matlab(path, PLAIN, format="4"),
    "npz": lambda path: write_npz(path, PLAIN),
    "xlsx": lambda path: write_workbook(path, {"c": PLAIN["c"]}),
}


@pytest.mark.parametrize("name", WRITERS)
def test_damage_raises_only_our_own_errors(name, tmp_path):
    WRITERS[name](path := tmp_path / "input")
    whole, draw = path.read_bytes(), random.Random(1)
    path.write_bytes(whole[:-9])
    with pytest.raises(InputError, match="damaged or cut short"):
        read_angles(path, False)
    for _ in range(40):
        changed = bytearray(whole)
        changed[draw.randrange(len(whole))] = draw.randrange(256)
        path.write_bytes(changed)
        with contextlib.suppress(SymqspError):  # any other exception fails the test
            read_angles(path, False)


def test_sparse_columns_that_overrun_are_refused():
    with pytest.raises(InputError, match="sparse"):  # scipy checks no index of an array that seems empty
        from_sparse((1, 2), np.array([0]), np.array([0, 10**9, 0]), np.array([0.5]))


def test_our_own_fault_is_not_called_damage(tmp_path, monkeypatch):
    WRITERS["xlsx"](path := tmp_path / "a.xlsx")
    monkeypatch.setattr(spreadsheets, "_BYTES_PER_CELL", 0)
    with pytest.raises(ZeroDivisionError):
        read_angles(path, False)


def test_a_missing_h5py_is_named(tmp_path, monkeypatch):
    (path := tmp_path / "a.h5").write_bytes(b"\x89HDF\r\n\x1a\n")
    monkeypatch.setitem(sys.modules, "h5py", None)
    with pytest.raises(InputError, match="pip install h5py"):
        read_angles(path, False)


def test_a_damaged_hdf5_file(tmp_path):
    write_hdf5(path := tmp_path / "a.h5", PLAIN)
    path.write_bytes(path.read_bytes()[:600])
    with pytest.raises(InputError, match="damaged or cut short: h5py says"):
        read_angles(path, False)
