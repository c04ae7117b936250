"""The complementary polynomial of a member of gqsp."""

import json
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp import InputError, sos

from ..support import DELETE, ROOT, altered, assert_refused, plus, run, times

FOLDER = ROOT / "proofs_checks" / "documents" / "v4"


def sampled_defect(result):
    def squared(f, z):
        terms = [mpmath.mpc(*map(mpmath.mpmathify, pair)) for pair in zip(f.real, f.imag, strict=True)]
        return abs(mpmath.polyval(terms[::-1], z)) ** 2

    with mpmath.workdps(80):
        points = [mpmath.expj(k) for k in range(12)]
        return max(abs(squared(result.polynomial, z) + squared(result.complement, z) - 1) for z in points)


def assert_complements(result, digits):
    assert result.residual <= Fraction(1, 10**digits)
    assert sampled_defect(result) <= mpmath.mpmathify(result.residual) + mpmath.mpf("1e-70")
    assert result.complement.lowest_power == result.polynomial.lowest_power


@pytest.mark.parametrize(
    "p",
    [
        "0z",
        "1/2 + 0z",
        "i z^3",
        "(1 + z)^4/16",
        "(1 - 1e-40)(1 + i z^2)/2",
        "z^2/2 + z^3/4",
        "0.5/z + 0.25i z",
    ],
)
@pytest.mark.parametrize("digits", [3, 14, 16, 50])
def test_the_defect_is_within_its_bound(p, digits):
    assert_complements(sos(p, "gqsp", digits=digits), digits)


@settings(max_examples=20)
@given(
    st.lists(st.tuples(st.integers(-9, 9), st.integers(-9, 9)), min_size=1, max_size=8), st.integers(-3, 0)
)
def test_any_member_has_a_complement(terms, lowest_power):
    total = max(sum(abs(a) + abs(b) for a, b in terms), 1)
    real, imag = ([Fraction(c, total) for c in part] for part in zip(*terms, strict=True))
    assert_complements(sos(symqsp.ComplexPolynomial(real, imag, lowest_power), "gqsp"), 30)


def test_a_closed_form():
    result = sos("(1 + i z)/2")
    assert (str(result.complement), result.residual) == ("1/2 i + 1/2 z", 0)


def test_the_claim_is_about_the_constants_as_written():
    result = sos("(1 + exp(i pi/4) z)/2", digits=20)
    assert 0 < result.residual <= 1e-20
    assert result.complement.to_numpy() == pytest.approx([-np.exp(-0.25j * np.pi) / 2, 0.5])


def test_a_design_gets_doubles_whose_stripping_is_stable():
    result = sos(symqsp.design("0.9 exp(10i x)", error="1e-6"), digits=14)
    assert_complements(result, 14)
    assert all(Fraction(float(c)) == c for c in result.complement.real + result.complement.imag)
    column = np.array([result.polynomial.to_numpy(), result.complement.to_numpy()])
    while column.shape[1] > 1:  # from the highest power down, as Qualtran does
        a, b = column[:, -1] / np.linalg.norm(column[:, -1])
        top, bottom = np.array([[a.conj(), b.conj()], [b, -a]]) @ column
        column = np.array([top[1:], bottom[:-1]])
    assert np.linalg.norm(column) == pytest.approx(1, abs=1e-12)


def test_a_non_member_gets_its_witness():
    result = sos("0.6 + 0.5z", "gqsp")
    assert (result.member, result.complement, result.witness.z is None) == (False, None, False)


@pytest.mark.parametrize("option", [{"exact": True}, {"on": "0:1"}])
def test_options_for_real_polynomials_are_refused(option):
    with pytest.raises(InputError, match="does not apply"):
        sos("z/2", **option)


def test_the_command_and_the_proof_name_q():
    assert "|P|^2 + |Q|^2 is within" in run("sos", "[0.5, 0.25j]", "--class", "gqsp").output
    assert "Let $Q$ be" in str(symqsp.export(sos("z/2"), "proof"))


@pytest.mark.parametrize("name", ["squares-complement", "squares-complement-exact"])
@pytest.mark.parametrize(
    ("place", "change"),
    [
        ("residual", times("1e-3")),
        ("residual", DELETE),
        ("complement", DELETE),
        ("complement.real.0", plus("1e-9")),
        ("complement.imag.1", plus("1e-3")),
        ("polynomial.real.0", times("0.999")),
        ("class", "bounded"),
    ],
)
def test_an_altered_claim_is_refused(name, place, change):
    assert_refused(json.loads((FOLDER / f"{name}.json").read_text()), place, change)


def test_coarser_constants_cost_more():
    document = json.loads((FOLDER / "squares-complement-exact.json").read_text())
    assert not symqsp.check(altered(document, "proof.places", 10))
