"""Certificates, ranges, repairs and exports at high degree."""

import base64
import json
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import symqsp
from symqsp import InputError, Polynomial, certify, check, read_polynomial
from symqsp.kernel.arithmetic import grid

from ..support import altered, assert_refused, cosine_series, evaluate, mp, plus, run

pytestmark = pytest.mark.slow

PACKED = 100_002


@pytest.fixture(scope="module")
def packed():
    return certify(cosine_series(PACKED, 0.9), "qsp", basis="chebyshev")


def test_doubles_are_packed_only_past_degree_100000(packed):
    stored = packed.document["polynomial"]
    assert list(stored) == ["basis", "domain", "float64"]
    assert np.array_equal(
        np.frombuffer(base64.b64decode(stored["float64"]), "<f8"), cosine_series(PACKED, 0.9)
    )
    assert packed.polynomial.coefficients[2] == Fraction(cosine_series(PACKED, 0.9)[2])
    assert read_polynomial(packed.to_json()) == read_polynomial(stored) == packed.polynomial
    assert "coefficients" in certify("T_100000(x)/2", "qsp").document["polynomial"]
    assert "float64" in certify("T_100001(x)/2", "qsp").document["polynomial"]
    assert "coefficients" in certify("T_100001(x)/3", "qsp").document["polynomial"]


@pytest.mark.parametrize("change", [0.2, np.nan, np.inf])
def test_altered_doubles_are_refused(packed, change):
    doubles = cosine_series(PACKED, 0.9)
    doubles[4] += change
    assert not check(altered(packed, "polynomial.float64", base64.b64encode(doubles.tobytes()).decode()))


@pytest.mark.parametrize("text", ["", "AAAA", "not base64!", "\N{MINUS SIGN}"])
def test_damaged_base64_is_refused(packed, text):
    damaged = altered(packed, "polynomial.float64", text)
    assert not check(damaged)
    with pytest.raises(InputError):
        read_polynomial(damaged)


def test_a_tiny_term_of_the_wrong_parity_is_found():
    coefficients = cosine_series(PACKED, 0.9)
    coefficients[777] = 5e-324
    assert certify(coefficients, "qsp", basis="chebyshev").witness.index == 777


@pytest.mark.parametrize("length", [3500, 8000, 13000])
def test_a_witness_whose_value_is_too_long_has_an_enclosure(length):
    source = "0.7 T_3000(x) - 0.4 T_1777(x) + 0.2 x"
    assert isinstance(certify(source, "bounded").witness.value, Fraction)
    with symqsp.limits(length=length):
        result = certify(source, "bounded")
    witness = result.witness
    with mpmath.workdps(40):
        assert evaluate(result.polynomial, mp(witness.x), mp) in witness.value
    assert_refused(result, "witness.value.lower", lambda _: result.document["witness"]["value"]["upper"])
    assert_refused(result, "witness.x", plus("1e-7"))


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("0.999 T_90000(x)", {90000: "0.999"}),
        ("T_2000(x)^2 - x T_1500(-x)/2", {0: "1/2", 4000: "1/2", 1499: "-1/4", 1501: "-1/4"}),
        ("T_3(T_1001(x)) - (T_2(x) + 1)", {3003: 1, 2: -1, 0: -1}),
    ],
)
def test_a_chebyshev_expression_stays_in_its_basis(text, terms):
    p = read_polynomial(text)
    assert (p.basis, p.domain) == ("chebyshev", (-1, 1))
    assert {k: c for k, c in enumerate(p.coefficients) if c} == {k: Fraction(c) for k, c in terms.items()}


@pytest.mark.parametrize(
    "text", ["(1 - T_7(1 - 2x))/2", "(T_3(x) + T_2(x)/3 + x)^3 T_4(x/2)", "T_3(T_2(x) + x)"]
)
def test_a_short_expression_is_in_the_basis_asked_for(text):
    assert (read_polynomial(text).basis, read_polynomial(text, basis="chebyshev").basis) == (
        "monomial",
        "chebyshev",
    )
    assert read_polynomial(text, basis="chebyshev") == read_polynomial(text)


@pytest.mark.parametrize(
    ("text", "name", "member"),
    [
        ("0.999 T_90000(x)", "bounded", True),
        ("T_90000(x)", "qsp", True),
        ("1.000001 T_90001(x)", "qsp", False),
        ("(T_20001(x) + T_3(x) + T_7777(x) - x/5)/2.8", "qsp", False),
        ("(T_3000(x) + 4 T_1500(x) + 3)/4 - 1", "bounded", True),  # touches -1 to fourth order
    ],
)
def test_chebyshev_expressions_are_decided(text, name, member):
    assert certify(text, name).member is member


@pytest.mark.parametrize("stride", [1, 2])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_bound_that_is_met_at_an_end_needs_no_exact_factor(stride, sign):
    """Fejer's kernel is largest at an end. A negative term keeps the plain sum of moduli from proving it."""
    coefficients = [Fraction(0)] * (stride * 300)
    coefficients[::stride] = [Fraction(300 - k - 200 * (k == 150)) * sign**k for k in range(300)]
    p = Polynomial(coefficients, "chebyshev") / sum(c * sign**k for k, c in enumerate(coefficients[::stride]))
    result = certify(p, "bounded")
    assert [proof["method"] for proof in result.document["proof"]["member"]] == ["grid", "grid"]
    assert check(result, balls=True)
    for excess in ("1e-9", "1e-40"):
        assert_refused(result, "polynomial.coefficients.0", plus(excess))


@pytest.mark.parametrize("on", ["-1:1", "0.1:0.7", "-0.9:-0.2", "-0.3:0.8"])
@pytest.mark.parametrize("parity", [0, 1])
def test_a_range_against_the_roots_of_the_derivative(on, parity):
    coefficients = np.random.default_rng(1).normal(size=150) * (np.arange(150) % 2 <= parity)
    series, (a, b) = np.polynomial.Chebyshev(coefficients), map(float, on.split(":"))
    values = series(np.array([a, b, *(r.real for r in series.deriv().roots() if a < r.real < b)]))
    result = symqsp.range(series, on=on)
    assert float(result.minimum) == pytest.approx(values.min(), rel=1e-11)
    assert float(result.maximum) == pytest.approx(values.max(), rel=1e-11)


def test_a_command_transforms_once(monkeypatch):
    built, build = [], grid.Grid.__init__
    monkeypatch.setattr(
        grid.Grid, "__init__", lambda self, p, bits: build(self, p, built.append(bits) or bits)
    )
    symqsp.range(cosine_series(3000, 0.9), basis="chebyshev")
    assert sorted(built, key=bool) == [None, 96]


@pytest.mark.parametrize("degree", [PACKED, 10**6])
def test_repair_export_and_plot(degree, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.save("over.npy", given := cosine_series(degree, 1 + 1e-8))
    assert run("repair", "over.npy", "--basis", "chebyshev", "--class", "qsp", "-o", "p.json").exit_code == 0
    assert 1e-8 < Fraction(json.loads((tmp_path / "p.json").read_text())["error"]) < 1.2e-8
    assert run("export", "p.json", "--to", "npy", "-o", "p.npy").exit_code == 0
    assert np.load("p.npy") == pytest.approx(given, rel=2e-8)
    if degree > PACKED:
        assert run("plot", "p.json", "-o", "p.png").exit_code == 0
