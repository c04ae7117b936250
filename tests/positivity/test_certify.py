import pickle
from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from symqsp import InputError, Polynomial, certify

from ..support import evaluate, probability_of, rotation, small_fractions, x

METHODS = ["sturm", "subdivision"]
each_method = pytest.mark.parametrize("method", [*METHODS, "auto"])


def assert_true_witness(result):
    """The witness breaks the definition of the class, by plain fractions."""
    assert not result.member
    point, value = result.witness.x, result.witness.value
    assert evaluate(result.polynomial, point) == value
    inside = (0 <= point <= 1 and not 0 <= value <= 1) or (point <= 0 and value > 0)
    assert {
        "P": inside or (point >= 1 and value < 1),
        "Q": inside or (point >= 1 and value > 0),
        "nonnegative": value < 0,
    }.get(result.class_, abs(point) <= 1 < abs(value))


@each_method
@pytest.mark.parametrize("degree", [1, 2, 3, 8, 25, 40])
def test_chebyshev_members_touch_their_bounds_at_irrational_points(degree, method):
    result = certify(f"(1 - T_{degree}(1 - 2x))/2", method=method)
    assert (result.member, result.class_) == (True, "P" if degree % 2 else "Q")
    assert certify([0] * degree + [1], "qsp", basis="chebyshev", method=method).member


@each_method
@pytest.mark.parametrize("degree", [5, 21])
def test_a_miss_of_1e_200_is_told_from_a_clearance(degree, method):
    touching = f"(1 - T_{degree}(1 - 2x))/2"
    assert certify(f"(1 - 1e-200) {touching} + 1e-200 x", "P", method=method).member
    assert_true_witness(certify(f"(1 + 1e-200) {touching} - 1e-200 x", "P", method=method))


@each_method
@pytest.mark.parametrize("side", [1, -1])
def test_a_narrow_violation_far_out_in_a_tail(side, method):
    dip = f"((x - {side} (1e12 + 1/3))^2 {{}} 1e-20)"
    shape = f"x (1 - x) {dip} / 1e24"
    assert certify(shape.format("+"), "Q", method=method).member
    result = certify(shape.format("-"), "Q", method=method)
    assert_true_witness(result)
    assert abs(result.witness.x - side * (10**12 + Fraction(1, 3))) < Fraction(1, 10**10)


@each_method
@pytest.mark.parametrize(
    ("constant", "classes"),
    [
        (0, "Q bounded qsp nonnegative"),
        (1, "bounded qsp nonnegative"),
        (-1, "bounded qsp"),
        (2, "nonnegative"),
        (-2, ""),
    ],
)
def test_constants(constant, classes, method):
    every = ["P", "Q", "bounded", "qsp", "nonnegative"]
    assert [name for name in every if certify(str(constant), name, method=method)] == classes.split()


def test_the_refusal_is_plain_to_see():
    witness = certify("3x^2 - 2x^3", "P").witness
    assert (witness.x, witness.value, witness.condition) == (-1, 5, "p(x) <= 0 on (-inf, 0]")


def test_the_witness_shows_the_worst_of_the_violation():
    # At 0 it is over by 1e-9 only, and near -0.7 by about a half.
    assert certify("1 + 1e-9 + 2x^2 (1 - x^2) - 1e-9 x^2", "bounded").witness.value > 1.25


def test_parity_is_a_condition_of_qsp_alone():
    assert certify("(x^3 + x^2)/2", "bounded")
    assert certify("(x^3 + x^2)/2", "qsp").witness.index == 2
    assert certify(Polynomial([0, 1]).to_chebyshev((0, 1)), "qsp")


@each_method
@pytest.mark.parametrize(
    ("text", "on", "member"),
    [
        ("x^3", "0:inf", True),
        ("x^3", "-inf:inf", False),
        ("-x^3", "-inf:0", True),
        ("(x^2 - 2)^2", "-inf:inf", True),
        ("(x - 1)^3 (2 - x)^5", "1:2", True),
        ("(x - 1)^3 (2 - x)^5", "1:2.000001", False),
        ("x^2 (x - 1e-30)", "0:1", False),
        ("T_30(x - 50) + 1", "0:inf", True),
        ("T_30(x - 50) + 0.999", "0:inf", False),
    ],
)
def test_nonnegative_on_any_interval(text, on, member, method):
    assert certify(text, "nonnegative", on=on, method=method).member is member


def test_a_short_interval_at_the_end_of_a_long_series():
    # Negative just beyond the interval, inside the same cell.
    p = Polynomial([0] * 2100 + ["1e-3"], "chebyshev") * "1e-12" + Polynomial(["-0.999999", -1])
    assert certify(p, "nonnegative", on="-1:-0.9999995")


factors = st.lists(
    st.tuples(st.lists(small_fractions, min_size=2, max_size=3), st.integers(1, 3)), min_size=1, max_size=4
)


@given(
    factors,
    st.sampled_from([0, Fraction(1, 10**30), -Fraction(1, 10**30)]),
    st.sampled_from(["-1:1", "0:inf", "-inf:inf", "1/2:3"]),
)
def test_both_methods_agree_with_sympy(parts, shift, on):
    f = sympy.Poly(sympy.prod(sympy.Poly(c, x) ** power for c, power in parts) + shift, x, domain="QQ")
    lower, upper = (
        sympy.oo if end == "inf" else -sympy.oo if end == "-inf" else sympy.Rational(end)
        for end in on.split(":")
    )
    odd = sympy.prod(factor for factor, power in f.sqf_list()[1] if power % 2) * sympy.Poly(f.LC(), x)
    inner = max(lower, -1) + sympy.Rational(1, 1009)
    ends = [end if end.is_finite else None for end in (lower, upper)]
    roots = odd.degree() > 0 and odd.count_roots(*ends) - [odd(e) for e in ends if e is not None].count(0)
    expected = bool(not roots and odd(inner) * (1 if f.LC() * odd.LC() >= 0 else -1) >= 0)
    assert [certify(f, "nonnegative", on=on, method=method).member for method in METHODS] == [expected] * 2


@pytest.mark.slow
@given(st.lists(small_fractions, min_size=2, max_size=9), st.fractions(-1, 1, max_denominator=10**6))
def test_exact_rotations_give_members_and_the_methods_agree_nearby(tangents, push):
    p = probability_of([rotation(t) for t in tangents])
    name = "Q" if len(tangents) % 2 else "P"
    assert all(certify(p, name, method=method) for method in METHODS)
    first, second = (certify(p + push * x * (1 - x), name, method=method) for method in METHODS)
    assert first.member == second.member
    if not first:
        assert_true_witness(first)
        assert_true_witness(second)


def test_a_notebook_gets_a_table_with_its_text_escaped():
    shown = certify("3x^2 - 2x^3")._repr_html_()
    assert shown.count("<tr>") == 3
    assert "p(x) &lt;= 0" in shown


def test_results_are_frozen_picklable_and_repeatable():
    result = certify("x^3")
    assert pickle.loads(pickle.dumps(result)) == result == certify("x^3")
    assert 'odd degree means P; for QSP or QSVT give class_="qsp"' in str(result)
    with pytest.raises(AttributeError):
        result.notes = ()
    with pytest.raises(AttributeError):
        result.member = False


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"class_": "R"}, "unknown class"),
        ({"class_": "P", "on": "0:1"}, "nonnegative"),
        ({"method": "guess"}, "method="),
        ({"class_": "nonnegative", "on": "1:0"}, "lower end"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(InputError, match=cause):
        certify("x", **options)
