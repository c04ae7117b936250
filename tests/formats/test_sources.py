"""What consoles print, what other programs save, and what their libraries return."""

import json
import struct
import warnings
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse

import symqsp
from symqsp import InputError
from symqsp.commands.reading import read_written
from symqsp.formats.matlab import is_version_5, version_5_arrays
from symqsp.formats.reading import read_angles

from ..support import DATA, run
from .test_every_number import cell, write_hdf5, write_matlab, write_npz, write_octave

VALUES = [0.5, -0.25, 0, 0.125]
COMPLEX = [0.5 + 0.25j, -0.25j]


def numbers(data):
    real = [float(value) for value in data.values]
    return [complex(a, float(b)) for a, b in zip(real, data.imag, strict=True)] if data.imag else real


def read(source, basis="monomial", **options):
    data = read_written(source, {"basis": basis, **options}, None)[1]
    return numbers(data), " ".join(data.notes)


@pytest.mark.parametrize(
    "text",
    [
        "c =\n\n   1.0e-03 *\n\n  500.0 -250.0 0 125.0",
        "c =\n  1.0e+02 *\n  Columns 1 through 3\n 0.0050 -0.0025 0\n  Column 4\n 0.00125",
        " Columns 1 and 2:\n 0.5 -0.25\n Columns 3 and 4:\n 0 0.125",
        "julia> c\n4-element Vector{Float64}:\n  0.5\n -0.25\n  0.0\n  0.125",
        "1\N{MULTIPLICATION SIGN}4 Matrix{Float64}:\n 0.5  -0.25  0.0  0.125",
        "Float32[0.5, -2.5f-1, 0.0, 0.125]",
        "[1//2, -1//4, 0, 1//8]",
        "array([ 0.5  , -0.25 ,  0.   ,  0.125], shape=(4,), dtype=float32)",
        "tensor([ 0.5, -0.25, 0., 0.125], device='cuda:0', dtype=torch.float64, grad_fn=<MulBackward0>)",
        "In [3]: c\nOut[3]: array([0.5, -0.25, 0., 0.125])",
        "Out[3]:\n[0.5, -0.25, 0, 0.125]",
        "Out[12]//InputForm= {1/2, -1/4, 0, 1/8}",
        "5.0D-1 -2.5D-1 0.0D0 1.25d-1",
        "[0.5, (-0.25), (0), 0.125]",
        "((0.5), (-0.25), 0, 0.125)",
        "0.5\n(-0.25)\n0\n0.125",
        "- 0.5\n- -0.25\n- 0\n- 0.125",
        "degree: 3\ncoefficients:\n  - 0.5\n  - -0.25\n  - 0\n  - '1/8'",
        "---\n- 0.5\n- -0.25\n- 0\n- 0.125",
        "[0.5 -0.25 0 0.125]'",
        "real,imag\n0.5,0\n-0.25,0\n0,0\n0.125,0",
        "A filter of degree 3, made 2024-01-02 at 10:30\n0.5\n-0.25\n0\n0.125",
    ],
)
def test_real_output(text):
    assert read(text)[0] == VALUES


@pytest.mark.parametrize(
    "text",
    [
        "[0.5-0.25i, 0.25i]'",
        "c = [0.5+0.25i, -0.25i].';",
        "[0.5+0.25i; -0.25i]''",
        "ComplexF64[0.5 + 0.25im, 0.0 - 0.25im]",
        "2-element Vector{ComplexF64}:\n 0.5 + 0.25im\n 0.0 - 0.25im",
        "{0.5 + 0.25 I, 0. - 0.25 I}",
        "{1/2 + I/4, (-1/4)*I}",
        "{5.*^-1 + 0.25`20. I, -I/4}",
        "0.5 + 0.25 I\n-0.25 I",
        "1.0e-02 *\nColumn 1\n 50.0 +25.0i\nColumn 2\n 0.0 -25.0i".replace(" +", " + ").replace(" -", " - "),
        "imag part,real part\n0.25,0.5\n-0.25,0",
        "imag part  real part\n0.25 0.5\n-0.25 0",
        "Im(c)\tRe(c)\n0.25 0.5\n-0.25 0",
        "# imag real\n0.25 0.5\n-0.25 0",
    ],
)
def test_complex_output(text):
    assert read(text, "circle")[0] == COMPLEX


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("c = 0.9\n0.3\n0.4", "'0.9'.*title or of the list"),
        ("phases: 0.7\n0.3\n0.4", "title or of the list"),
        ("Chebyshev coefficients 0.9 0.1\n0.3\n0.4", "title or of the list"),
        ("kappa = 0.7\n0.5\n0.25", "title or of the list"),
        ("degree 1\n1 0.5", "title or of the list"),
        ("Koeffizienten: 1 (konstant)\n0.5", "title or of the list"),
        ("mes valeurs 0.9\n0.5", "title or of the list"),
        ("c [0.9, 0.1]\n0.5", "title or of the list"),
        ("phase [0.9]\n0.5", "title or of the list"),
        ("c(1) = 1\n0.3\n0.4", "title or of the list"),
        ("c = [1, 2]\nc = 3", "second time"),
        ("very nearly 0.5,0.25\n1,2", "title or of the list"),
        ("0,0.5 `0.3\n1,0.25", "line 1"),
        ("(0.5)\n(0.25)", "one constant or several"),
        ("+ 0.5\n+ 0.25", "one constant or several"),
        ("- - 0.5\n  - 0.25", "flat list"),
        ("Columns 1 through 3\n1 2\nColumn 4\n3", "not columns 1 to 3"),
        ("Columns 4 through 5\n1 2", "column 1 should come next"),
        ("3-element Vector{Float64}:\n1\n2", "announces 3 numbers, but 2"),
        ("90-element Vector{Float64}:\n1\n\N{VERTICAL ELLIPSIS}\n2", "hides numbers"),
        ("array([1, 2], shape=(3,))", "shape"),
        ("Out[1]: [1, 2]\nOut[2]: [3]", "after the list"),
        ("{1 2 I, 3}", "not one complex number"),
        ("0.5\n(0.25)", "line 2"),
        ("0 0.5\n1\n2 0.25", "1 of 2 cells$"),
        ("real,imag\n0,0.5\n1,0.25", "imaginary part"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("text", "values", "note"),
    [
        ("[0,5, -0,25]", [0, 5, 0, 25], "two numbers; if it is a decimal comma, write '0.5'"),
        ("0,5, -0,25", [0, 5, 0, 25], "decimal comma"),
        ("0\n0.5\n0", [0, 0.5, 0], "pandas"),
        ("kappa = 0.7\nc\n0.5\n0.25", [0.5, 0.25], "'kappa = 0.7' was read as a title"),
        ("k,eps=0.1\n0,0.5\n1,0.25", [0.5, 0.25], "'k,eps=0.1' was read as a title"),
        ("0.5 # 0.3\n0.25", [0.5, 0.25], "'# 0.3' was read as a comment"),
        ('{"coefficients": [1, 2], "kappa": 0.5}', [1, 2], "'kappa'"),
        ('{"coefficients": [1, 2], "polynomial": [3]}', [1, 2], "'polynomial'"),
        ("mu = 0.7\nc = [1, 2]", [1, 2], "'mu = 0.7'"),
        ("c = [1, 2]\nmu = 0.7", [1, 2], "'mu = 0.7'"),
        ("x/2\n- 0.5\n- 0.25", [-0.75, 0.5], ""),
        ("x\n- 0.5\n- 0.25", [-0.75, 1], ""),
        ("Fit on [-0.5, 0.5]\n1\n2", [1, 2], "Fit on"),
        ("Of degree 1\n1 0.5", [1, 0.5], "'Of degree 1'"),
        ("# the real part, with imag dropped\n0 0.5\n1 2", [0.5, 2], ""),
        ("index,value\n2,0.5", [0, 0, 0.5], ""),
    ],
)
def test_notes(text, values, note):
    found, notes = read(text)
    assert (found, note in notes) == (values, True)


@pytest.mark.parametrize("target", ["sinn(x)", "besselq(3, x)", "foo(x, 2) / 2"])
def test_an_unknown_function_is_named(target):
    assert "unknown name" in run("verify-phases", "[0, 0]", target).output


class Jax:
    def __init__(self, values):
        self._values = np.array(values)
        self.shape, self.dtype = self._values.shape, self._values.dtype

    def __array__(self, dtype=None, copy=None):
        return self._values

    @property
    def flat(self):
        raise NotImplementedError


class Tensor(Jax):
    def __array__(self, dtype=None, copy=None):
        raise RuntimeError("Can't call numpy() on Tensor that requires grad")

    def detach(self):
        return Jax(self._values)


class HalfTensor(Jax):
    def __array__(self, dtype=None, copy=None):
        raise TypeError("Got unsupported ScalarType BFloat16")

    def tolist(self):
        return self._values.tolist()


@pytest.mark.parametrize("kind", [Jax, Tensor, HalfTensor])
def test_arrays_of_other_libraries(kind):
    for source in (kind(VALUES), list(map(kind, VALUES)), {"c": kind(VALUES)}):
        assert read(source)[0] == numbers(read_angles(source, False)) == VALUES
    assert read(kind(COMPLEX), "circle")[0] == COMPLEX


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_angles_of_gqsp_in_every_arrangement(tmp_path, count):
    theta, phi = [k / 8 for k in range(1, count + 1)], [-k / 16 for k in range(1, count + 1)]
    lambdas = [0.75] + [0.0] * (count - 1)
    steps = np.transpose([theta, phi, lambdas])
    rows = [",".join(map(str, step)) for step in steps]
    sources = [
        steps.T,
        (theta, phi, 0.75),
        (Jax(theta), Tensor(phi), Jax(0.75)),
        repr((np.array(theta), np.array(phi), 0.75)),
        f"[{'; '.join(rows)}].'",
        f"lambda = 0.75\ntheta = np.array({theta},\n dtype=float)\nphi = {phi};",
        "\n".join(["theta,phi,lambda", *rows]),
        "\n".join(["# theta phi lambda", *rows]),
        "\n".join(["Lambda,phi (rad),thetas", *(",".join(map(str, step[::-1])) for step in steps)]),
    ]
    if count in (2, 4):
        sources += [steps, steps.tolist(), str(steps)]
    named = {"phi": phi, "lambd": 0.75, "theta": theta}
    for write in (write_matlab, write_hdf5, write_npz, write_octave):
        write(path := tmp_path / write.__name__, named)
        sources.append(path)
    for source in sources:
        for on_circle in (True, None) if count > 1 else (True,):
            data = read_angles(source, False, on_circle=on_circle)
            assert (data.shape, numbers(data)) == ((3, count), theta + phi + lambdas), source
    assert ("3 by 3" in " ".join(symqsp.response(steps.T, "gqsp").notes)) == (count == 3)


def test_columns_with_other_names_are_not_taken_for_angles():
    with pytest.raises(InputError, match="head them theta, phi and lambda"):
        symqsp.response("step,theta,phi\n0,0.1,0.2\n1,0.3,0.4\n2,0.5,0.6", "gqsp")


def test_matlab_files_with_more_than_arrays(tmp_path):
    for name in ("cell_and_scalar.mat", "sparse_and_scalar.mat"):
        assert read(DATA / "matlab" / name)[0] == VALUES
    values, notes = read(DATA / "matlab" / "with_object.mat")
    assert (values, "'label'" in notes) == ([0.1, 0.2, 0.1], True)
    write_matlab(path := tmp_path / "a.mat", {"c": "0.5 0.25", "kappa": 0.7})
    with pytest.raises(InputError, match="'c' cannot be read as numbers: it is text"):
        read(path)
    assert read(path, select="kappa")[0] == [0.7]
    write_matlab(path, {"runs": cell([1.0, 2.0], COMPLEX)})
    assert read(path, "circle", select="runs/2")[0] == COMPLEX


def test_a_flipped_bit_in_a_compressed_matlab_file_is_found(tmp_path):
    write_matlab(
        path := tmp_path / "a.mat", {"c": np.random.default_rng(0).random(20_000)}, do_compression=True
    )
    contents = bytearray(path.read_bytes())
    contents[-1] ^= 1
    path.write_bytes(contents)
    with pytest.raises(InputError, match="damaged"):
        read(path)


def test_files_that_matlab_wrote_are_read_as_scipy_reads_them():
    paths = sorted((Path(scipy.io.matlab.__file__).parent / "tests" / "data").glob("test*.mat"))
    if not paths:
        pytest.skip("scipy is installed without its test data")
    compared = 0
    for path in paths:
        if not is_version_5(contents := path.read_bytes()):
            continue
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            variables = scipy.io.loadmat(path, simplify_cells=True)
        for array in version_5_arrays(contents, None):
            value = variables
            for key in array.name.split("/") if array.size else ():
                value = value.get(key) if isinstance(value, dict) else None
            value = value.toarray() if scipy.sparse.issparse(value) else value
            if isinstance(value, np.ndarray) and value.dtype.kind in "iufc" and len(value) in (3, value.size):
                assert numbers(array.load()) == value.ravel().tolist(), path.name
                compared += 1
    assert compared


def test_matlab_7_3(tmp_path):
    h5py = pytest.importorskip("h5py")
    with h5py.File(path := tmp_path / "a.mat", "w") as file:
        members = [file.create_dataset(f"#refs#/{k}", data=[[value]]).ref for k, value in enumerate(VALUES)]
        file.create_dataset("cell", data=[members], dtype=h5py.ref_dtype).attrs["MATLAB_class"] = "cell"
        file.update({"s/data": [0.5, -0.25, 0.125], "s/ir": [0, 1, 3], "s/jc": [0, 3]})
        file["s"].attrs.update(MATLAB_class="double", MATLAB_sparse=4)
    assert read(path, select="cell")[0] == read(path, select="s")[0] == VALUES


def test_parts_of_two_types():
    parts = np.array([(1, 0.25), (2, 0)], [("re", np.uint8), ("im", float)])
    assert read(parts, "circle", doubles=True)[0] == [1 + 0.25j, 2]


def test_hdf5_attributes_and_filters(tmp_path):
    h5py = pytest.importorskip("h5py")
    with h5py.File(path := tmp_path / "a.h5", "w") as file:
        file["kappa"], file.attrs["c"] = 0.7, VALUES
    with pytest.raises(InputError, match=r"'@c'.*attribute"):
        read(path)
    with h5py.File(path, "w") as file:
        packed = file.create_dataset("c", (4,), float, compression=32001, allow_unknown_filter=True)
        packed.id.write_direct_chunk((0,), struct.pack("4d", *VALUES))
    with pytest.raises(InputError, match=r"filter 32001.*not installed"):
        read(path)


def workbook(path, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path


def test_workbooks(tmp_path):
    path = tmp_path / "a.xlsx"
    assert read(workbook(path, [["My filter"], [], *([value] for value in VALUES)]))[0] == VALUES
    assert read(workbook(path, [[], [None, *VALUES]]))[0] == VALUES
    workbook(path, [["k", "c", "error"], *([k, value, 0.75] for k, value in enumerate(VALUES))])
    assert read(path, select="c")[0] == read(path, select="Sheet/c")[0] == VALUES
    for rows, cause in [([[1], [], [2]], "line 2.*empty"), ([[1], ["=1/3"]], "no saved value")]:
        with pytest.raises(InputError, match=cause):
            read(workbook(path, rows))


def test_a_tagged_array_must_have_its_stated_shape():
    record = {"@type": "@qspx/chebyshev_t", "coeffs": {"shape": [3], "values": [1, 2]}}
    with pytest.raises(InputError, match="shape"):
        read(json.dumps(record), "chebyshev")


def test_functions_with_no_summary_still_name_what_they_passed_over():
    with pytest.warns(UserWarning, match="passed over the numbers under 'kappa'") as caught:
        symqsp.read_polynomial({"coefficients": [0, 1], "kappa": 7}, basis="chebyshev")
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="'kappa'"):
        symqsp.convert_phases({"phases": [0, 1], "kappa": 7}, "wx", to="wz")
    assert "'kappa'" in symqsp.unitary({"phases": [0, 1], "kappa": 7}).notes[0]
