"""Complex polynomials on the unit circle, against 2 by 2 products that share no code with the package."""

import json
import pickle
import re
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp import ComplexPolynomial, InputError

from ..support import DATA, DELETE, ROOT, altered, assert_refused, mp, plus, run, times

CASES = sorted((DATA / "gqsp").glob("*.json"))
STORED = sorted((ROOT / "proofs_checks" / "documents" / "v2").glob("gqsp-*.json"))
CONVENTIONS = ["gqsp", "gqsp-xz"]
P = "0.1 + 0.2i - 0.3z + 0.25i z^2"
VALUES = np.array([0.5 + 0.25j, -0.125, 0.0625j])


def rotation(theta, phi, lam):
    c, s, e = mpmath.cos(theta), mpmath.sin(theta), mpmath.expj
    return mpmath.matrix([[e(phi + lam) * c, e(phi) * s], [e(lam) * s, -c]])


def entry(angles, z):
    """U00, from the products of docs/conventions.md."""
    signal, lam = mpmath.diag([z, 1]), mp(angles.lambda_)
    u = mpmath.eye(2) if angles.convention == "gqsp" else mpmath.diag([mpmath.expj(lam), mpmath.expj(-lam)])
    for k, (theta, phi) in enumerate(zip(map(mp, angles.theta), map(mp, angles.phi), strict=True)):
        if angles.convention == "gqsp":
            u = rotation(theta, phi, 0) * signal * u if k else rotation(theta, phi, lam)
        else:
            c, s = mpmath.cos(phi), 1j * mpmath.sin(phi)
            turn = mpmath.diag([mpmath.expj(theta), mpmath.expj(-theta)])
            u = (u * signal if k else u) * mpmath.matrix([[c, s], [s, c]]) * turn
    return u[0, 0]


def value(p, z):
    return sum(
        mpmath.mpc(mp(c.real), mp(c.imag)) * z**k for k, c in enumerate(p.coefficients, p.lowest_power)
    )


def point(z):
    assert z.real**2 + z.imag**2 == 1
    return mpmath.mpc(mp(z.real), mp(z.imag))


def miss(result, z, angles=None):
    p = result.polynomial
    return abs(entry(angles or result.angles, z) - z ** max(-p.lowest_power, 0) * value(p, z))


def assert_realised(result, digits):
    with mpmath.workdps(60):
        assert max(miss(result, mpmath.expj(t)) for t in range(5)) <= mp(result.error) <= 10.0**-digits


@pytest.mark.parametrize("convention", CONVENTIONS)
@pytest.mark.parametrize(
    "source",
    [
        P,
        "z/3 + i z^2/4",
        "[0.5, 0.25j, 0]",
        "0",
        "0.2 + 0.8i",
        "0.6 + 0.8i",
        "z^4",
        "i/z^2",
        "[0.5, -0.25]",
        "(1/z + i z^2)/3",
        "(1 + z)/2",
        "1/2 + (0.3 + 0.4i) z^3",
    ],
)
def test_angles_realise_the_polynomial(source, convention):
    assert_realised(symqsp.phases(source, convention, digits=20), 20)


parts = st.fractions(-1, 1, max_denominator=5)


@settings(max_examples=25, deadline=None)
@given(
    st.lists(st.tuples(parts, parts), min_size=1, max_size=4),
    st.integers(-3, 2),
    st.sampled_from(CONVENTIONS),
)
def test_every_answer_holds_in_independent_arithmetic(pairs, lowest, convention):
    p = ComplexPolynomial([a / 2 for a, _ in pairs], [b / 2 for _, b in pairs], lowest)
    assert symqsp.read_polynomial(str(p), basis="circle") == p == pickle.loads(pickle.dumps(p))
    result, extent = symqsp.phases(p, convention, digits=12), symqsp.range(p, digits=6)
    with mpmath.workdps(60):
        for t in range(12):
            assert mp(extent.minimum.lower) <= abs(value(p, mpmath.expj(t))) <= mp(extent.norm.upper)
        if not result:
            square = abs(value(p, point(result.witness.z))) ** 2
            assert square > 1
            assert abs(square - mp(result.witness.value)) < 1e-50
            result = symqsp.phases(symqsp.repair(p), convention, digits=12)
    assert_realised(result, 12)


def test_touching_needs_no_long_exact_value():
    with symqsp.limits(length=2000):
        assert symqsp.certify("z^500")


def test_touching_is_decided_exactly():
    assert symqsp.certify("1/2 + (0.3 + 0.4i) z^3").class_ == "gqsp"
    over = symqsp.certify("1/2 + 1e-30 + (0.3 + 0.4i) z^3")
    assert not over
    assert 'repair(..., class_="gqsp")' in str(over)
    assert str(over.witness) in str(over)
    assert symqsp.repair(over, doubles=True).error < 1e-12


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_other_tools_angles(path):
    result = symqsp.verify_phases(path, path, doubles=True, digits=3)
    assert bool(result) == ("WRONG" not in path.name)
    with mpmath.workdps(50):
        assert mp(result.deviation.lower) <= miss(result, point(result.at)) <= mp(result.error)
    if "simulation" in path.name:
        assert abs(complex(result.guesses[0].scale)) == pytest.approx(1)  # a constant phase
        assert result.guesses[0].error < 1e-6


def test_mix_ups_are_noticed():
    found = symqsp.phases(P, digits=14)
    theta, phi, lam = found.angles.theta, found.angles.phi, found.angles.lambda_
    (scaled,) = symqsp.verify_phases(found, f"2i ({P})").guesses
    assert complex(scaled.scale) == -0.5j
    assert list(symqsp.verify_phases(found, P, "gqsp-xz").alternatives) == ["gqsp"]
    backwards = symqsp.verify_phases({"theta": theta[::-1], "phi": phi[::-1], "lambda": lam}, P, "gqsp")
    assert backwards.guesses[0].layout == "reversed"
    other = symqsp.convert_phases(found, to="gqsp-xz")
    bare = symqsp.verify_phases({"theta": other.theta, "phi": other.phi, "lambda": other.lambda_}, P)
    assert (bare.convention, bool(bare)) == ("gqsp-xz", True)


@pytest.mark.slow  # it needs the extra `peers`
def test_nlft_files_and_its_reversed_lists(tmp_path):
    nlft = pytest.importorskip("nlft_qsp")
    found = nlft.GQSPPhaseFactors.solve(p := nlft.Polynomial(list(VALUES)))
    for name, item in (("angles", found), ("p", p), ("laurent", nlft.Polynomial(list(VALUES), -1))):
        item.dump_json(str(tmp_path / f"{name}.json"))
    for name in ("p", "laurent"):
        assert symqsp.verify_phases(tmp_path / "angles.json", tmp_path / f"{name}.json").within_tolerance
    result = symqsp.verify_phases(
        dict(zip(("theta", "phi", "lambda"), found.to_mw_gqsp(), strict=True)), VALUES, "gqsp"
    )
    assert result.guesses[0].layout == "reversed"
    assert result.guesses[0].error < 1e-9


def test_pennylane_runs_what_we_export_and_we_read_what_it_runs(tmp_path):
    qml = pytest.importorskip("pennylane")

    def corner(angles, t):
        def circuit():
            qml.GQSP(qml.PhaseShift(t, wires=1), angles, control=0)

        return qml.matrix(circuit, wire_order=[0, 1])()[1, 1]

    result = symqsp.phases(P, "gqsp-xz")
    symqsp.export(result, "npy", convention="gqsp").save(tmp_path / "angles.npy")
    for angles in (
        np.load(tmp_path / "angles.npy"),
        np.array(json.loads(symqsp.export(result, "gqsp").data)),
    ):
        assert abs(corner(angles, 0.7) - result.polynomial(np.exp(0.7j))) < 1e-14
    anything = np.random.default_rng(0).normal(size=(3, 5))  # with a lambda in every column
    assert abs(corner(anything, 0.7) - symqsp.response(anything).polynomial(np.exp(0.7j))) < 1e-14


@pytest.mark.parametrize("convention", CONVENTIONS)
def test_openqasm_runs(convention):
    pytest.importorskip("qiskit_qasm3_import")
    from qiskit import qasm3
    from qiskit.quantum_info import Operator

    result = symqsp.phases(P)
    circuit = qasm3.loads(str(symqsp.export(result, "qasm", convention=convention)))
    assert (
        abs(Operator(circuit.assign_parameters([0.7])).data[0, 0] - result.polynomial(np.exp(0.7j))) < 1e-14
    )


def test_exports_are_read_back(tmp_path):
    result = symqsp.phases("(1/z + (0.5 + 0.25i) z)/4")
    for to in ("json", "csv", "npy"):
        symqsp.export(result, to).save(path := tmp_path / f"list.{to}")
        assert symqsp.verify_phases(path, result, "gqsp", tolerance="1e-14")
        symqsp.export(result, to, basis="circle").save(path)
        assert symqsp.read_polynomial(path, lowest_power=-1) == result.polynomial
    assert symqsp.read_polynomial(str(symqsp.export(result, "sympy"))) == result.polynomial
    other = symqsp.export(result.angles.to_numpy(), "json", from_="gqsp", convention="gqsp-xz")
    assert symqsp.verify_phases(str(other), result, tolerance="1e-14").convention == "gqsp-xz"
    assert "still in gqsp" in " ".join(symqsp.export(symqsp.certify("0.6 + 0.8i z^0"), "npy").notes)


def test_angles_may_hold_pi():
    result = symqsp.response("[[pi/3, 0], [0, pi/2], [0, 0]]", "gqsp")
    assert result.polynomial == ComplexPolynomial([0], [0, "1/2"])
    assert result.document["angles"] == {"theta": ["pi/3", "0"], "phi": ["0", "pi/2"], "lambda": "0"}


@pytest.mark.parametrize(
    "source",
    [
        VALUES,
        VALUES.astype(np.complex64),
        list(VALUES),
        str(VALUES),
        repr(VALUES),
        str(VALUES.tolist()),
        np.column_stack([VALUES.real, VALUES.imag]),
        np.polynomial.Polynomial(VALUES),
        np.poly1d(VALUES[::-1]),
        "[0.5 + 0.25i, -0.125, 0.0625i]",
        "0.5+0.25j\n-0.125\n0.0625j",
        "0.5000 + 0.2500i\n-0.1250 + 0.0000i\n0.0000 + 0.0625i",
        "0.5 0.25\n-0.125 0\n0 0.0625",
        "imag,real\n0.25,0.5\n0,-0.125\n0.0625,0",
        "index,value\n0,0.5+0.25j\n1,-0.125\n2,0.0625j",
        "[[0.5, 0.25], [-0.125, 0], [0, 0.0625]]",
        "0.5 + 0.25j\n- z/8\n+ (i/16) z^2",
        {"basis": "circle", "real": [0.5, -0.125, 0], "imag": [0.25, 0, 0.0625]},
        sympy.sympify("1/2 + I/4 - z/8 + I*z**2/16"),
    ],
)
def test_spellings(source):
    assert symqsp.certify(source, "gqsp").polynomial == ComplexPolynomial(VALUES.real, VALUES.imag)


def test_binary_files(tmp_path):
    from scipy.io import savemat

    np.save(tmp_path / "p.npy", VALUES)
    np.savetxt(tmp_path / "p.txt", VALUES)
    savemat(tmp_path / "p.mat", {"p": VALUES})
    with pytest.importorskip("h5py").File(tmp_path / "p.h5", "w") as file:
        file["p"] = VALUES
    for path in tmp_path.iterdir():
        p = symqsp.read_polynomial(path, basis="circle", lowest_power=-2)
        assert (p.lowest_power, list(p.to_numpy())) == (-2, list(VALUES))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("certify|z/2|--class|qsp", "class gqsp"),
        ("sos|z/2|--class|P", "class gqsp"),
        ("phases|z/2|--convention|wx", "class gqsp"),
        ("certify|[0.5, 0.1j]|--basis|monomial", "entry 1.*class gqsp"),
        ("certify|x z/2|--class|gqsp", "the variable is z"),
        ("certify|[1, 0]|--class|gqsp|--basis|chebyshev|--lowest-power|1", "not a Chebyshev"),
        ("certify|[1, 0]|--class|P|--lowest-power|1", "belong to the class gqsp"),
        ("certify|z/2|--lowest-power|-1", "bare list"),
        ("certify|z/2|--on|0:1", "--on does not apply"),
        ("certify|z/2|--strict", "--strict does not apply"),
        ("certify|1/(1 + z)", "divides by a sum"),
        ("certify|z/2j", "two ways"),
        ("certify|[0.5 -0.25i]|--class|gqsp", "commas"),
        ("certify|0.5 -0.25i|--class|gqsp", "commas"),
        ("certify|0 0.5\n1 0.25|--class|gqsp", "index or the real parts"),
        ("certify|(i/2)\n-(i/2)|--class|gqsp", "one constant or several"),
        ("approx|exp(i x)|--class|gqsp|--degree|3|--parity|odd", "--parity does not apply"),
        ("approx|exp(i x)|--class|qsp|--degree|3", "class gqsp"),
        ("response|[0, 0, 0]|--convention|gqsp", "shape"),
        ("response|[[0, 0], [0, 0], [0, 1]]|--convention|gqsp-xz", "nonzero lambda"),
        ('response|{"theta": [0], "phi": [0], "lambda": 0}', "--convention"),
        ('response|{"theta": [0], "phi": [0], "lambda": 0}|--convention|wx', "generalised QSP"),
        ("verify-phases|[[0, 0], [0, 0], [0, 0]]|exp(i x)", "--lowest-power"),
        ("verify-phases|[0, 0]|z", "class gqsp"),
        (f"export|{STORED[0]}|--to|coq", "does not cover"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    outcome = run(*arguments.split("|"))
    assert outcome.exit_code == 2
    assert re.search(cause, outcome.output), outcome.output


def test_hamiltonian_simulation():
    result = symqsp.approx("exp(5 i x)", "gqsp", error="1e-6")
    with mpmath.workdps(40):
        errors = [
            abs(value(result.polynomial, mpmath.expj(t)) - mpmath.expj(5 * mpmath.cos(t))) for t in range(60)
        ]
        assert mp(result.error) / 2 <= max(errors) <= mp(result.error) <= 1e-6
    assert len(symqsp.phases(result, digits=10).angles.theta) == 2 * result.degree + 1
    with pytest.raises(InputError, match="expression"):
        symqsp.approx(np.cos, "gqsp", degree=2)


ALTERATIONS = {
    "quotient": {"error": times("0.5"), "target": "(x + i)^3/(8 + i x) - 2^(i x)/4"},
    "membership": {
        "member": False,
        "class": "bounded",
        "polynomial.real.0": plus("1e-30"),
        "polynomial.imag.3": plus("1e-30"),
        "polynomial.basis": "monomial",
        "polynomial.lowest_power": DELETE,
        "proof.member.margins": [],
    },
    "witness": {
        "member": True,
        "witness.value": plus("1e-30"),
        "witness.z.real": plus("1e-30"),
        "witness.z.imag": times(-1),
        "polynomial.real.0": "0",
    },
    "range": {
        "minimum.lower": times("1.001"),
        "minimum.upper": times("0.999"),
        "maximum.lower": times("1.001"),
        "maximum.upper": times("0.999"),
        "norm.upper": times("0.999"),
        "maximum_at.imag": times(-1),
        "minimum_at.real": times(-1),
    },
    "repair": {
        "error": times("0.9"),
        "original.real.0": plus(1),
        "original.lowest_power": 1,
        "polynomial.real.0": plus("0.01"),
        "member": False,
    },
    "phases": {
        "convention": "gqsp-xz",
        "error": times("0.5"),
        "angles.theta.1": plus("1e-9"),
        "angles.phi.0": plus("1e-9"),
        "angles.lambda": plus("1e-9"),
        "angles.phi": lambda phi: phi[1:],
        "polynomial.lowest_power": 1,
        "angles": DELETE,
    },
    "response": {
        "convention": "gqsp",
        "error": times("0.5"),
        "phase_radius": "1e-9",
        "polynomial.imag.0": plus("1e-9"),
        "angles.lambda": plus("1e-9"),
    },
    "verification": {
        "convention": "gqsp-xz",
        "deviation.lower": times("1.00001"),
        "deviation.upper": times("0.99999"),
        "error": times("0.9"),
        "at.real": times(-1),
        "within_tolerance": True,
        "tolerance": "3",
        "angles.theta.0": plus("0.01"),
        "polynomial.real.0": plus("0.01"),
        "proof.maximum.upper": times("0.999"),
        "guesses.0.error": times("0.5"),
        "guesses.0.scale.imag": plus("1e-6"),
        "guesses.0.scale.real": plus("1e-6"),
        "guesses.0.layout": "reversed",
        "guesses.0.convention": "gqsp-xz",
    },
    "approximation": {
        "target": "exp(3 i x)",
        "error": times("0.9"),
        "goal": "1e-9",
        "degree": lambda n: n - 1,
        "intervals": [["-1", "2"]],
        "polynomial.lowest_power": 0,
        "polynomial.imag.0": plus("1e-9"),
        "proof.error.0.error": times("0.5"),
        "proof.error.1.error": times("0.5"),
    },
}


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_stored_documents_are_drawn_and_refuse_every_alteration(path):
    result = symqsp.load(path)
    assert str(pickle.loads(pickle.dumps(result))) == str(result)
    assert symqsp.plot(result).axes[0].lines
    for key, change in {**ALTERATIONS[path.stem.removeprefix("gqsp-")], "extra": "1"}.items():
        assert_refused(result, key, change)


def test_a_negative_radius_cannot_shrink_an_error():
    assert not symqsp.check(altered(symqsp.phases(P), "phase_radius", str(Fraction(-1))))


@pytest.mark.parametrize(
    ("given", "options"),
    [("1/4 + (2x^2 - 1) i/2", {}), ([0.25, 0, 0.5j], {"basis": "chebyshev"})],
)
def test_a_polynomial_in_x_is_read_on_the_circle(given, options):
    result = symqsp.certify(given, "gqsp", **options)
    assert result.polynomial == symqsp.read_polynomial("1/4 + (z^2 + z^-2) i/4")
    assert "x = (z + 1/z)/2" in result.notes[-1]
