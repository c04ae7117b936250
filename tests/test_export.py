import json
import re
from fractions import Fraction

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

from .support import run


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
    assert read == read_polynomial(result.polynomial.to_numpy())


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


def test_rounding_that_loses_the_proof_is_said():
    assert any("NOT in P" in note for note in export(certify("(x + 2x^3)/3"), "json").notes)
    assert any("still in qsp" in note for note in export(certify("x/3", "qsp"), "json").notes)
    assert len(export(certify("x"), "json").notes) == 1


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
        (lambda: certify("x"), "pdf", "--to"),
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
