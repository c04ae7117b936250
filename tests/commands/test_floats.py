"""A float in an option is the decimal that was typed. A coefficient or an angle is its double."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import symqsp
from symqsp.numeric.constants import option_number
from symqsp.numeric.rationals import to_fraction

SERIES = {"basis": "chebyshev"}
# Each takes the type of its numbers: str for decimals as written, or a kind of float.
CALLS = {
    "bound": lambda n: symqsp.certify("0.99 T_3(x)", "qsp", bound=n("0.99")),
    "complex bound": lambda n: symqsp.repair("z", bound=n("0.99")),
    "on": lambda n: symqsp.certify("x - 0.1", "nonnegative", on=(n("0.1"), n("inf"))),
    "on of range": lambda n: symqsp.range("x", on=[n("-0.3"), n("0.1")]),
    "domain": lambda n: symqsp.range([0, 1], domain=(n("0.1"), 1), **SERIES),
    "domain of a Polynomial": lambda n: symqsp.Polynomial([0, 1]).to_chebyshev((n("0.1"), 1)).domain,
    "domain of export": lambda n: symqsp.export(
        symqsp.certify("x"), "json", domain=(n("0.1"), 1), exact=True, **SERIES
    ),
    "eps and error": lambda n: symqsp.step(eps=n("0.3"), error=n("0.01")),
    "last zero": lambda n: symqsp.step(degree=5, last_zero=n("0.2")),
    "zeros": lambda n: symqsp.step(zeros=np.array([n("0.1"), n("0.2")])),
    "kappa": lambda n: symqsp.step(degree=9, eps="1/5", method="algorithm1", kappa=n("0.001")),
    "sweep": lambda n: symqsp.sweep(degree=5, eps=[n("0.1"), n("0.2")]).rows,
    "tolerance": lambda n: symqsp.verify_phases([0, 0], "0.8x", "wx", tolerance=n("0.3")),
    "weight and peak": lambda n: symqsp.approx(
        "exp(x)", degree=2, on=[(n("0.1"), n("0.3"))], weight=n("0.1"), peak=n("0.9")
    ),
    "design": lambda n: symqsp.design("x/2", error=n("0.001"), bound=n("0.9")),
    "poles": lambda n: symqsp.equal_ripple([n("1.45"), (n("0.1"), 1), (n("0.1"), -1)], 3),
    "factor": lambda n: symqsp.approx_composite("exp(x)", 2, factor=n("0.3"), offset=n("0.1")).polynomial,
}


def content(result):
    return getattr(result, "document", result)


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_a_float_option_is_its_decimal(call):
    written = content(call(str))
    for kind in (float, np.float64, np.float32):
        assert content(call(kind)) == written


def test_the_decimal_is_what_is_proved_and_shown():
    assert symqsp.certify("0.99 T_3(x)", "qsp", bound=0.99).member
    assert "[0.1, 1]" in str(symqsp.range("x", on=(0.1, 1)))
    assert symqsp.equal_ripple([0.1 + 1j, 0.1 - 1j], 2) == symqsp.equal_ripple([("0.1", 1), ("0.1", -1)], 2)


def test_saved_zeros_mean_what_their_array_does(tmp_path):
    np.save(tmp_path / "zeros.npy", [0.1, 0.2])
    assert symqsp.step(zeros=tmp_path / "zeros.npy").zeros == (Fraction(1, 10), Fraction(1, 5))


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_every_double_is_read_as_python_prints_it(value):
    assert to_fraction(option_number(value)) == Fraction(repr(value))


def test_the_print_options_of_numpy_do_not_matter():
    with np.printoptions(legacy="1.13"):
        assert to_fraction(option_number(np.float64(1 / 3))) == Fraction("0.3333333333333333")
        assert to_fraction(option_number(np.float32(1 / 3))) == Fraction("0.33333334")


@pytest.mark.parametrize("value", [float("nan"), float("inf"), np.float32("nan")])
def test_a_float_that_is_no_number_is_refused(value):
    with pytest.raises(symqsp.InputError, match="not a finite number"):
        symqsp.certify("x", "qsp", bound=value)


@pytest.mark.parametrize("holder", [list, np.array, lambda values: list(np.float32(values))])
def test_coefficients_and_angles_stay_doubles(holder):
    values = holder([0.1, 0.3])
    exact = tuple(Fraction(float(value)) for value in values)
    assert symqsp.Polynomial(values).coefficients == exact
    assert symqsp.read_polynomial(values, domain=(0.1, 1), **SERIES).coefficients == exact
    assert symqsp.read_polynomial({"coefficients": values, **SERIES}).coefficients == exact
    assert symqsp.certify(values, "bounded", bound=0.9, **SERIES).polynomial.coefficients == exact
    assert symqsp.read_polynomial(values[0]).coefficients == exact[:1]
    assert symqsp.response(values, "wx").phases == exact
    assert symqsp.verify_phases(values, "x", "wx", tolerance=0.1).phases == exact
