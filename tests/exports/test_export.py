import json
import re
from dataclasses import replace
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

import symqsp
from symqsp import (
    InputError,
    Polynomial,
    approx,
    certify,
    export,
    phases,
    read_polynomial,
    step,
    verify_phases,
)
from symqsp.exports import notes
from symqsp.steps import enclosed

from ..support import evaluate, mp, realised, run


@pytest.fixture(scope="module")
def result():
    return step(degree=9, eps="1/10")


@pytest.mark.parametrize("to", ["json", "csv"])
@pytest.mark.parametrize(
    ("basis", "domain"), [("monomial", None), ("chebyshev", "0:1"), ("chebyshev", "-1:1")]
)
def test_exact_lists_read_back(result, to, basis, domain):
    text = str(export(result, to, basis=basis, domain=domain, exact=True))
    assert read_polynomial(text, basis=basis, domain=domain) == result.polynomial


@pytest.mark.parametrize("to", ["npy", "json", "csv"])
def test_lists_of_doubles_read_back(result, to, tmp_path):
    export(result, to).save(tmp_path / "out")
    read = read_polynomial(tmp_path / "out", basis="chebyshev", domain="0:1", doubles=True)
    assert certify(read, "P")
    assert np.abs(read.to_numpy().coef - result.polynomial.to_numpy().coef).max() < 2e-16


@pytest.mark.parametrize("basis", ["monomial", "chebyshev"])
def test_sympy_reads_its_text(result, basis):
    text = str(export(result, "sympy", basis=basis))
    assert sympy.Poly(sympy.parse_expr(text), domain="QQ") == result.polynomial.to_sympy()


def test_latex():
    found = certify("(x + 2x^11)/3")
    assert str(export(found, "latex")) == r"\frac{1}{3} x + \frac{2}{3} x^{11}"
    assert (
        str(export(certify("1 - x"), "latex", domain="0:1"))
        == r"\frac{1}{2} - \frac{1}{2} T_{1}\left(2 x - 1\right)"
    )


@pytest.mark.parametrize(
    "make",
    [lambda: approx("exp(x)", "any", degree=12, on="100:101"), lambda: symqsp.range("x^9/3", on="100:101")],
)
def test_rounding_is_bounded_where_the_claims_hold(make):
    found = make()
    exported = export(found, "json", basis="monomial")
    bound = re.search(r"on \[100, 101\] by up to (\S+)", " ".join(exported.notes))[1]
    assert abs((Polynomial(json.loads(exported.data)) - found.polynomial)(101)) <= Fraction(bound)


def test_a_document_with_phases_lists_them_unless_a_basis_is_named():
    found = phases("x^3/2", "wx")
    listed = json.loads(export(found, "json", convention="reflection").data)
    assert verify_phases(listed, found, "reflection", tolerance="1e-14")
    assert json.loads(export(found, "json", basis="monomial").data) == [0, 0, 0, 0.5]


@pytest.mark.parametrize(
    ("make", "to", "cause"),
    [
        (lambda: certify("x"), "qasm", "no phases"),
        (lambda: phases("x"), "qsvt", "probability"),
        (lambda: certify("x"), "pdf", "to="),
    ],
)
def test_what_cannot_be_exported(make, to, cause):
    with pytest.raises(InputError, match=cause):
        export(make(), to)


def test_the_command_keeps_notes_off_the_data(result, tmp_path):
    result.save(tmp_path / "step.json")
    outcome = run("export", tmp_path / "step.json", "--to", "json")
    assert (len(json.loads(outcome.stdout)), "chebyshev coefficients on [0, 1]" in outcome.stderr) == (
        10,
        True,
    )
    assert run("export", tmp_path / "step.json", "--to", "npy").exit_code == 2
    assert run("export", tmp_path / "step.json", "--to", "npy", "-o", tmp_path / "a.npy").exit_code == 0
    assert np.load(tmp_path / "a.npy").tolist() == json.loads(outcome.stdout)


def specified_gate(name, angle):
    """A gate of stdgates.inc, built from U and gphase as the OpenQASM 3 specification defines them."""

    def u(theta, phi, lam):
        e = mpmath.expj
        rows = [
            [1 + e(theta), -1j * e(lam) * (1 - e(theta))],
            [1j * e(phi) * (1 - e(theta)), e(phi + lam) * (1 + e(theta))],
        ]
        return mpmath.matrix(rows) / 2

    half = mpmath.pi / 2
    if name in ("x", "z"):
        return mpmath.diag([1, -1]) if name == "z" else mpmath.matrix([[0, 1], [1, 0]])
    return {"rx": u(angle, -half, half), "ry": u(angle, 0, 0), "rz": u(0, 0, angle)}[name] * mpmath.expj(
        -angle / 2
    )


@pytest.mark.parametrize("reading", [str, float])
@pytest.mark.parametrize("degree", [1, 4, 6, 7])
@pytest.mark.parametrize("convention", ["zy", "wx", "wx-im", "wz", "reflection"])
def test_the_qasm_meets_its_bound_with_the_specifications_matrices(convention, degree, reading):
    found = phases(f"(1 - T_{degree}(1 - 2x))/2" if convention == "zy" else f"x^{degree}/2", convention)
    exported = export(found, "qasm")
    with mpmath.workdps(60):
        for point in (mp("0.15"), mp("0.6")):
            theta = 2 * mpmath.asin(mpmath.sqrt(point)) if convention == "zy" else mpmath.acos(point)
            signals = {"theta": theta, "": 0}
            u = mpmath.eye(2)
            for name, text in re.findall(r"^  (\w+)(?:\((.*)\))? a;$", str(exported), re.M):
                angle = signals[text] if text in signals else mp(reading(text))
                assert 0 <= angle < 2 * mpmath.pi  # so it may as well be taken modulo 2 pi
                u = specified_gate(name, angle) * u
            value = {"zy": abs(u[1, 0]) ** 2, "wx-im": u[0, 0].imag, "wz": u[0, 0]}.get(
                convention, u[0, 0].real
            )
            bound = mp(exported.notes[0].split()[-1]) + 1e-55  # with mpmath's own rounding
            assert abs(value - evaluate(found.polynomial, point, mp)) <= bound


def test_the_qasm_of_angles_of_many_turns():
    angles = ["3.2", "-5", "40.1", "-1e6", "6.2831"]
    text = str(export(symqsp.response(angles, "wx"), "qasm"))
    u, theta = mpmath.eye(2), mpmath.acos(0.3)
    for name, angle in re.findall(r"^  (\w+)(?:\((.*)\))? a;$", text, re.M):
        u = specified_gate(name, (theta if angle == "theta" else mp(angle or 0)) % (2 * mpmath.pi)) * u
    assert abs(u[0, 0].real - realised(angles, "wx", 0.3)) < 1e-9


@pytest.mark.parametrize("to", ["json", "csv", "qsvt"])
@pytest.mark.parametrize("reading", [str, float])
def test_listed_phases_meet_their_bound_as_doubles_and_as_decimals(to, reading):
    found = phases("2x^2 - 1", "wx")
    exported = export(found, to)
    listed = [reading(text) for text in re.findall(r"-?\d+\.\d+(?:e-\d+)?", str(exported))]
    convention = "reflection" if to == "qsvt" else "wx"
    assert verify_phases(listed, found, convention, tolerance=exported.notes[0].split()[-1])


def test_no_note_on_angles_is_printed_unless_the_kernel_replays_it(monkeypatch):
    found, honest = phases("z/3"), notes.fit_claim

    def too_good(*arguments):
        fit = honest(*arguments)
        return replace(fit, error=fit.error / 2)

    monkeypatch.setattr(notes, "fit_claim", too_good)
    with pytest.raises(symqsp.Undecided, match="refused our own proof"):
        export(found, "json")


@pytest.mark.parametrize("form", ["probability", "sign"])
def test_the_distance_of_a_stand_in_is_replayed(monkeypatch, form):
    found = symqsp.step(zeros="0.1,0.3", exact=False, form=form)
    monkeypatch.setattr(enclosed, "_LONGEST_EXACT", 0)
    assert "p is an exact polynomial within" in export(found, "json").notes[0]
    honest = enclosed.distance_from_true
    monkeypatch.setattr(enclosed, "distance_from_true", lambda *arguments: honest(*arguments) / 2)
    with pytest.raises(symqsp.Undecided, match="refused our own proof"):
        export(found, "json")


def test_a_file_that_is_no_document_gets_the_right_advice(tmp_path):
    np.savez(tmp_path / "two.npz", phi=[0.0, 0.0], coef=[0.0, 1.0])
    assert "--from" in run("export", tmp_path / "two.npz", "--to", "json").stderr
    text = phases("z/3").to_json()
    for damaged, cause in [(text[:100], "not valid JSON"), (text.replace('"1/3"', '"1/4"'), "the checker")]:
        (tmp_path / "damaged.json").write_text(damaged)
        message = run("export", tmp_path / "damaged.json", "--to", "json").stderr
        assert cause in message
        assert "--from" not in message
