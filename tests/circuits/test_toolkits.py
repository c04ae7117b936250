"""The toolkits' own conventions, held to their circuits at every degree modulo 4, and to their real lists."""

import io
import json
import re
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq

import symqsp
from symqsp import InputError, convert_phases, export, phases, response, verify_phases
from symqsp.kernel.arithmetic.circuits import sensitivity
from symqsp.kernel.conventions import ALL_CONVENTIONS, PHASE_CONVENTIONS

from ..support import DATA, ROOT, assert_refused, plus, realised, run, times
from .toolkits import FOR_ANGLES, FOR_PHASES, X, Z, amplitude, qetu_function, qetu_method, rx, rz

POINTS = (-0.83, 0.15, 0.6)
ON_CIRCLE = tuple(np.exp([0.4j, 2j, -1.3j]))

each_degree = pytest.mark.parametrize("degree", range(8))
each_residue = pytest.mark.parametrize("degree", [4, 5, 6, 7])
each_list = pytest.mark.parametrize("convention", FOR_PHASES)
each_gqsp = pytest.mark.parametrize("convention", FOR_ANGLES)


def member(degree):
    return f"T_{degree}(x)/3 - x^{degree % 2}/2"


def complex_member(degree):
    return f"(1 + 2i) z^{degree}/5 - z^{degree // 2}/4 + i/7"


def floats(values):
    return [float(value) for value in values]


def random_angles(*shape):
    return np.random.default_rng(shape).uniform(-7, 7, shape)


def real_list(name):
    path = DATA / "tools" / f"{name}.json"
    return path, json.loads(path.read_text())["function"]


def assert_realises(convention, angles, p):
    for x in POINTS:
        assert FOR_PHASES[convention](floats(angles), x) == pytest.approx(float(p(x)), abs=1e-12)


def assert_realises_on_circle(convention, angles, p):
    for z in ON_CIRCLE:
        assert FOR_ANGLES[convention](angles, z) == pytest.approx(p(z), abs=1e-12)


def test_every_toolkit_in_the_table_has_a_circuit_here():
    assert [name for name, row in ALL_CONVENTIONS.items() if row.tool] == [*FOR_PHASES, *FOR_ANGLES]


@each_degree
@each_list
def test_found_phases_run_in_the_toolkits_circuit(convention, degree):
    found = phases(member(degree), convention.upper())
    assert found.convention == convention
    assert_realises(convention, found.phases, found.polynomial)
    assert verify_phases(found, found, tolerance="1e-29")


@each_list
@pytest.mark.parametrize("p", ["0", "-1", "x", "T_6(x)", "-T_7(x)", "x^8"])
def test_members_at_the_edge_of_the_class(convention, p):
    found = phases(p, convention)
    assert_realises(convention, found.phases, found.polynomial)


@each_degree
@each_list
def test_the_response_of_any_list_is_the_circuits(convention, degree):
    angles = random_angles(degree + 1)
    found = response(angles, convention)
    for x in POINTS:
        value = FOR_PHASES[convention](angles, x)
        assert value.real == pytest.approx(float(found.polynomial(x)), abs=1e-12)
        assert abs(value.imag) <= found.error + 1e-12


@each_residue
@each_list
@pytest.mark.parametrize("other", ["wx", "wx-im", "wz", "reflection", *FOR_PHASES])
def test_converting_keeps_the_polynomial(convention, other, degree):
    found = phases(member(degree), other, digits=16)
    converted = convert_phases(found, to=convention)
    assert_realises(convention, converted, found.polynomial)
    if other not in FOR_PHASES:
        back = convert_phases(converted, convention, to=other)
        assert complex(realised(back, other, 0.6)) == pytest.approx(float(found.polynomial(0.6)), abs=1e-12)


@pytest.mark.parametrize("degree", [4, 6])
def test_qetu_gets_symmetric_phases_at_even_degree(degree):
    found = floats(phases(member(degree), "qetu").phases)
    assert found == pytest.approx(found[::-1], abs=1e-15)


@each_residue
def test_a_symmetric_list_becomes_one_of_qetu_whose_entry_is_real(degree):
    half = random_angles(degree + 1)
    symmetric = half + half[::-1]
    assert_realises("qetu", convert_phases(symmetric, "wx", to="qetu"), response(symmetric, "wx").polynomial)


@each_residue
@each_list
@pytest.mark.parametrize("to", ["json", "npy", "csv"])
def test_exported_phases(convention, to, degree):
    found = phases(member(degree), "wx")
    exported = export(found, to, convention=convention)
    readers = {
        "json": json.load,
        "npy": np.load,
        "csv": lambda file: np.loadtxt(file, delimiter=",", skiprows=1)[:, 1],
    }
    angles = readers[to](io.BytesIO(exported.data))
    assert_realises(convention, angles, found.polynomial)
    assert verify_phases(angles, found, convention, tolerance=exported.notes[0].split()[-1])


def qasm_entry(program, theta):
    fixed = {"x": X, "y": 1j * X @ Z, "z": Z}
    turning = {
        "rx": rx,
        "ry": lambda t: rz(np.pi / 2) @ rx(t) @ rz(-np.pi / 2),
        "rz": rz,
        "p": lambda t: np.diag([1, np.exp(1j * t)]),
    }
    gates = []
    for name, text in re.findall(r"^  (\w+)(?:\((.*)\))? a;$", str(program), re.M):
        gates.append(turning[name](theta if text == "theta" else float(text)) if text else fixed[name])
    return amplitude(gates)


@each_residue
@each_list
def test_the_qasm_of_phases(convention, degree):
    angles = random_angles(degree + 1)
    entry = qasm_entry(export(angles, "qasm", from_=convention), np.arccos(0.6))
    value = entry if convention == "qetu" else entry.real
    assert value == pytest.approx(FOR_PHASES[convention](angles, 0.6), abs=1e-12)


@each_degree
@each_gqsp
def test_found_angles_run_in_the_toolkits_circuit(convention, degree):
    found = phases(complex_member(degree), convention)
    p, angles = found.polynomial, found.angles.to_numpy()
    assert_realises_on_circle(convention, angles, p)
    assert verify_phases(angles, p, convention, tolerance="1e-14")
    written = export(found, "json")
    assert_realises_on_circle(convention, json.loads(written.data), p)
    assert verify_phases(str(written), p, convention, tolerance=written.notes[0].split()[-1])
    assert qasm_entry(export(found, "qasm"), 0.4) == pytest.approx(p(np.exp(0.4j)), abs=1e-12)


@each_degree
def test_the_response_of_any_angles_is_the_circuits(degree):
    steps = random_angles(degree + 1, 3)  # each step has a lambda, and at degree 2 the array is square
    assert_realises_on_circle("classiq-gqsp", steps, response(steps, "classiq-gqsp").polynomial)
    triple = (steps[:, 0], steps[:, 1], 0.7)
    assert_realises_on_circle("qrisp-gqsp", triple, response(triple, "qrisp-gqsp").polynomial)


@each_residue
@each_gqsp
@pytest.mark.parametrize("other", ["gqsp", "gqsp-xz", *FOR_ANGLES])
def test_converting_keeps_the_complex_polynomial(convention, other, degree):
    found = phases(complex_member(degree), other, digits=16)
    converted = convert_phases(found, to=convention)
    assert_realises_on_circle(convention, converted.to_numpy(), found.polynomial)
    assert verify_phases(convert_phases(converted, to=other), found, other, tolerance="1e-15")


@pytest.mark.parametrize("degree", [0, 2, 5])
@pytest.mark.parametrize("to", ["npy", "csv"])
def test_classiqs_array_has_a_row_for_each_step(to, degree, tmp_path):
    found, path = phases(complex_member(degree), "gqsp"), tmp_path / f"angles.{to}"
    export(found, to, convention="classiq-gqsp").save(path)
    steps = np.load(path) if to == "npy" else np.loadtxt(path, delimiter=",", ndmin=2)
    assert steps.shape == (degree + 1, 3)
    assert_realises_on_circle("classiq-gqsp", steps, found.polynomial)
    assert verify_phases(path, found.polynomial, "classiq-gqsp")


def test_three_rows_are_not_classiqs_shape():
    found = phases(complex_member(4), "gqsp")
    result = verify_phases(found.angles.to_numpy(), found.polynomial, "classiq-gqsp")
    assert any("takes their transpose" in note for note in result.notes)


@pytest.mark.parametrize(
    ("convention", "to", "message"),
    [
        ("qrisp-gqsp", "npy", "two lists and a number"),
        ("qrisp-gqsp", "csv", "two lists and a number"),
        ("classiq-gqsp", "gqsp", "is for qml.GQSP"),
        ("classiq", "json", "is one of gqsp, gqsp-xz, classiq-gqsp, qrisp-gqsp"),
    ],
)
def test_a_format_that_cannot_hold_the_shape_is_refused(convention, to, message):
    with pytest.raises(InputError, match=message):
        export(phases("z/2"), to, convention=convention)


@pytest.mark.parametrize(
    "name",
    ["pyliqtr_d18", "pyliqtr_d19", "pyliqtr_d28", "pyliqtr_d29", "classiq_d19", "qrisp_d21", "qrisp_gqsp_d5"],
)
def test_real_lists_fit_in_their_own_convention(name):
    convention = name.rpartition("_")[0].replace("_", "-")
    outcome = run("verify-phases", *real_list(name), "--convention", convention, "--tolerance", "1e-7")
    assert outcome.exit_code == 0, outcome.output


def test_classiqs_own_gqsp_angles_leave_a_sign_in_its_circuit():
    path, function = real_list("classiq_gqsp_d6")
    steps, p = json.loads(path.read_text())["angles"], symqsp.read_polynomial(function, basis="circle")
    assert_realises_on_circle("classiq-gqsp", steps, lambda z: -p(z))
    result = verify_phases(path, function, "classiq-gqsp")
    assert not result
    assert result.guesses[0].convention == "classiq-gqsp"
    assert complex(result.guesses[0].scale) == pytest.approx(-1)


@pytest.mark.parametrize("name", ["pyliqtr_d18", "pyliqtr_d19", "pyliqtr_d29", "classiq_d19"])
def test_with_no_convention_a_real_list_is_refuted_and_its_toolkit_is_named(name):
    convention = name.partition("_")[0]
    outcome = run("verify-phases", *real_list(name))
    assert outcome.exit_code == 1
    assert f"proved   as Re U00 in the convention {convention}, these phases realise" in outcome.output
    assert f"give --convention {convention}" in outcome.output


@pytest.mark.parametrize("name", ["pyliqtr_d28", "qrisp_d21"])
def test_a_list_that_fits_a_general_convention_needs_nothing_new(name):
    result = verify_phases(*real_list(name))
    assert result
    assert result.convention == "reflection"


@pytest.mark.parametrize("on", [None, "0.2:0.9"])
@pytest.mark.parametrize(("convention", "degree"), [("pyliqtr", 6), ("pyliqtr", 7), ("classiq", 5)])
def test_the_toolkit_is_named_beside_a_polynomial(convention, degree, on):
    result = verify_phases(phases(member(degree), convention).phases, member(degree), on=on)
    assert not result
    assert PHASE_CONVENTIONS[result.convention].tool is None
    assert result.alternatives[convention] < 1e-20


@each_residue
def test_the_real_part_of_qetus_entry_is_that_of_reflection(degree):
    angles = random_angles(degree + 1)
    assert FOR_PHASES["qetu"](angles, 0.6).real == pytest.approx(float(realised(angles, "reflection", 0.6)))
    p = response(angles, "reflection").polynomial
    assert not verify_phases(angles, p, "qetu")
    assert not verify_phases(angles, p, "qetu", on="0:1")


def test_a_wrong_sign_does_not_pass():
    negated = phases(f"-({member(6)})", "reflection").phases
    assert verify_phases(negated, member(6), "pyliqtr")
    assert not verify_phases(negated, member(6))


@each_list
def test_a_general_list_in_a_toolkits_convention_is_explained(convention):
    result = verify_phases(phases(member(5), "wx").phases, member(5), convention)
    assert not result
    assert "wx" in result.alternatives


@each_list
def test_a_scale_is_found_in_a_toolkits_convention(convention):
    result = verify_phases(phases(member(5), convention), f"({member(5)})/0.8")
    assert (result.guesses[0].convention, result.guesses[0].scale) == (convention, Fraction(4, 5))


@pytest.mark.parametrize("convention", PHASE_CONVENTIONS)
def test_the_sensitivity_bounds_what_one_angle_does(convention):
    assert sensitivity(convention) == (fmpq(1, 2) if convention == "classiq" else 1)
    angles, step = random_angles(6), 1e-3
    before = response(angles, convention).polynomial
    for moved in angles + step * np.eye(6):
        after = response(moved, convention).polynomial
        assert abs(after(0.6) - before(0.6)) <= step * float(sensitivity(convention))


def test_a_radius_costs_half_as_much_in_gate_angles():
    # The entry is cos(p/2), whose slope at pi is exactly -1/2.
    document = response(["pi"], "classiq").document | {"phase_radius": "1e-6"}
    assert symqsp.check(document | {"error": "5.1e-7"})
    assert not symqsp.check(document | {"error": "4.9e-7"})


@pytest.mark.parametrize(
    ("name", "path", "change"),
    [
        ("phases-classiq", "convention", "qrisp"),
        ("phases-classiq", "convention", "zy"),
        ("phases-classiq", "convention", "classiq-gqsp"),
        ("phases-classiq", "convention", "Classiq"),
        ("phases-classiq", "phases.1", plus("6.283185307179586")),
        ("phases-classiq", "error", times("1/10")),
        ("gqsp-phases-qrisp", "convention", "classiq-gqsp"),
        ("gqsp-phases-qrisp", "convention", "qrisp"),
        ("gqsp-phases-qrisp", "angles.lambda", plus("1e-6")),
        ("verification-tool", "convention", "pyliqtr"),
        ("verification-tool", "guesses.-1.convention", "qrisp"),
        ("verification-tool", "guesses.-1.entry", "imaginary"),
        ("verification-tool", "guesses.-1.scale", "-1"),
    ],
)
def test_an_altered_claim_is_refused(name, path, change):
    document = json.loads((ROOT / "proofs_checks" / "documents" / "v3" / f"{name}.json").read_text())
    assert_refused(document, path, change)


@pytest.mark.parametrize(
    ("convention", "product"),
    [
        ("pyliqtr", r"U = e^{i\phi_0 Z} (-iR) e^{i\phi_1 Z} \cdots (-iR) e^{i\phi_d Z}"),
        ("classiq", r"U = e^{-i\phi_d Z/2} R \cdots R e^{-i\phi_0 Z/2}"),
        ("qrisp", r"U = e^{i\phi_0 Z} R e^{i\phi_1 Z} \cdots R e^{i\phi_d Z}"),
        ("qetu", r"U = e^{i\phi_0 X} D_1 e^{i\phi_1 X} \cdots D_d e^{i\phi_d X}"),
    ],
)
def test_the_latex_proof_defines_the_product(convention, product):
    assert product in " ".join(str(export(phases("x^3/2", convention), "proof")).split())


@each_degree
def test_the_manuals_list_for_qetu_realises_the_polynomial(degree):
    found = phases(member(degree), "wz")
    given = found.to_numpy()
    given[0] -= np.pi / 4
    given[-1] += np.pi / 4
    assert given == pytest.approx(given[::-1])
    for x in POINTS:
        value = pytest.approx(float(found.polynomial(x)))
        assert qetu_method(given, x) == value
        if degree and degree % 2 == 0:
            assert qetu_function(given, x) == value
            assert qetu_function(found.to_numpy(), x) != value
