import math
from fractions import Fraction

import mpmath
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp import InputError, LimitExceeded, approx, certify, step

from ..support import close, largest_sampled_error, run, small_fractions, x


def assert_closed(result, digits=8):
    assert 0 < result.best_possible <= result.error
    assert close(result.error, result.best_possible, digits)


# Optima on a grid of 4000 points, by linear programming: slightly below the true ones.
@pytest.mark.parametrize(
    ("target", "function", "on", "class_", "degree", "reference"),
    [
        ("sqrt(x)", mpmath.sqrt, None, "P", 9, "0.025103"),
        ("sqrt(x)", mpmath.sqrt, None, "P", 21, "0.010738"),
        ("sin(pi x/2)^2", lambda t: mpmath.sinpi(t / 2) ** 2, None, "P", 9, "3.236e-4"),
        ("sin(pi x)", mpmath.sinpi, None, "Q", 6, "7.82e-6"),
        ("1 - abs(2x - 1)", lambda t: 1 - abs(2 * t - 1), None, "Q", 20, "0.015593"),
        ("(1 + sign(x - 0.3))/2", lambda t: t > 0.3, ["0:0.25", "0.35:1"], "P", 21, "0.056742"),
        ("(1 + sign(x - 0.5))/2", lambda t: t > 0.5, ["0:0.4", "0.6:1"], "P", 9, "0.074173"),
        ("(1 + sign(x - 0.5))/2", lambda t: t > 0.5, [(0, "0.4"), ("0.6", 1)], "P", 11, "0.074173"),
    ],
)
def test_reference_errors(target, function, on, class_, degree, reference):
    result = approx(target, class_, degree=degree, on=on)
    assert_closed(result)
    assert close(result.error, reference, 3)
    assert largest_sampled_error(result, function) <= result.error
    assert certify(result, class_, method="sturm")


def test_the_exchange_agrees_with_the_step_solver():
    found = approx("sign(x)", "qsp", degree=25, on=["-1:-0.1", "0.1:1"], digits=20)
    assert close(found.error, step(degree=25, eps="1/20", form="sign", digits=20).error, 19)


@pytest.mark.parametrize(
    ("target", "on", "degree"),
    [
        ("1/(20x)", "0.1:1", 41),
        ("0.09/x", ["-1:-0.1", "0.1:1"], 41),
        ("0.05/x", "-1:-0.1", 21),
        ("cos(10x)", None, 30),
        ("sin(10x)", None, 25),
        ("cos(x)", None, 40),
        ("(1 - sign(abs(x) - 1/2))/2", ["0:0.45", "0.55:1"], 40),
    ],
)
def test_qsvt_targets_close_the_gap_and_have_phases(target, on, degree):
    result = approx(target, "qsp", degree=degree, on=on)
    assert_closed(result)
    assert symqsp.phases(result, "wx", digits=15).error <= 1e-15


@pytest.mark.slow
@pytest.mark.parametrize(
    ("class_", "method", "least"),
    [
        ("P", "best", 0.2499),
        ("any", "best", 0.2499),
        ("any", "interpolate", 0.4999),
        ("nonnegative", "jackson", 0.4),
    ],
)
def test_a_spike_does_not_escape(class_, method, least):
    result = approx("x + exp(-((x - 0.3123)/1e-9)^2)/2", class_, degree=9, on="0:1", method=method)
    assert result.error >= abs(result.polynomial("0.3123") - Fraction("0.8123")) >= least


@pytest.mark.slow
@settings(max_examples=12)
@given(
    small_fractions, small_fractions, st.integers(0, 8), st.sampled_from(["any", "nonnegative", "bounded"])
)
def test_bounds_meet_on_random_targets(a, b, degree, class_):
    target = abs(sympy.sin(a * x + b) * sympy.cos(x)) / 2 + sympy.exp(x) / 9
    result = approx(target, class_, degree=degree, digits=4)
    assert_closed(result, 4)
    assert largest_sampled_error(result, sympy.lambdify(x, target, "mpmath"), count=60) <= result.error


@pytest.mark.parametrize(
    ("target", "class_", "on", "goal", "step_"),
    [
        ("sqrt(x)", "P", None, "0.02", 2),
        pytest.param("sin(pi x)", "Q", None, "1e-30", 2, marks=pytest.mark.slow),
        ("cos(5x)", "qsp", None, "1e-9", 2),
        ("1/(4x)", "qsp", "0.5:1", "1e-6", 2),
        ("exp(x)", "any", None, "1e-12", 1),
    ],
)
def test_the_least_degree(target, class_, on, goal, step_):
    result = approx(target, class_, error=goal, on=on)
    assert result.least_degree == result.degree
    assert (
        result.error
        <= Fraction(goal)
        < approx(target, class_, degree=result.degree - step_, on=on).best_possible
    )


@pytest.mark.parametrize(("target", "degree"), [("cos(x)", 6), ("x^2", 2), ("1/2", 0), ("sin(x)", 7)])
def test_a_search_follows_the_parity_of_the_formula(target, degree):
    assert approx(target, "qsp", on="0.01:1", error="1e-6").degree == degree


@pytest.mark.slow
def test_noise_does_not_derail_an_exchange_that_starts_far_below_its_final_level():
    assert_closed(approx("sin(pi x)^2", "Q", degree=168, digits=3), 3)


def test_an_unreachable_error_meets_the_limit():
    with symqsp.limits(search=12), pytest.raises(LimitExceeded, match="degree"):
        approx("sqrt(x)", "P", error="1e-9")


@pytest.mark.parametrize(
    ("target", "class_", "on"),
    [
        ("sqrt(x)", "P", None),
        ("1 - abs(2x - 1)", "Q", None),
        ("sin(2 pi x)^2", "Q", None),
        ("0", "Q", None),
        ("(1 + sign(x - 1/2))/2", "P", ["0:0.3", "0.7:1"]),
        ("1/2", "P", "0.3:0.6"),
    ],
)
def test_the_density_construction(target, class_, on):
    result = approx(target, class_, error="0.2", method="density", on=on, digits=3)
    assert result.error <= Fraction("0.2")
    assert certify(result, class_)
    assert "Bernstein degree" in result.notes[0]


@pytest.mark.parametrize("options", [{"degree": 9}, {"error": 0.03}])
def test_a_plain_function_gets_an_estimate(options):
    result = approx(math.sqrt, "P", **options)
    assert (result.member, result.error, result.best_possible) == (True, None, None)
    assert close(result.estimates["error"], "0.025103", 3)
    assert "estimate" in str(result)


def test_a_member_is_its_own_best_approximation():
    result = approx("x (3 - 4x)^2", "P", degree=8)
    assert (result.error, result.degree, result.polynomial) == (0, 7, symqsp.read_polynomial("x (3 - 4x)^2"))
    assert "may be 0" in str(approx("x exp(x - x)", "any", degree=3))


@pytest.mark.parametrize(
    ("target", "options", "cause"),
    [
        ("cos(x)", {"class_": "P"}, "closure of P: it is 1 at x = 0.*below 1"),
        ("x", {"class_": "Q"}, "at x = 1"),
        ("2 sin(pi x)", {"class_": "Q"}, r"at x = 0.5, but the class needs p\(x\) <= 1"),
        ("x + exp(-((x - 0.7)/1e-9)^2)", {"class_": "P"}, "0.7.*<= 1"),
        ("exp(x)/3", {"class_": "qsp"}, "not even"),
        ("1/2", {"class_": "qsp", "degree": 3, "on": "0:1"}, "not odd at x = 0"),
        ("x", {"class_": "nonnegative"}, "-1 at x = -1"),
        ("1/(x - 0.3)", {}, "unbounded at x = 0.3"),
        ("log(x)", {"on": "0:1"}, "undefined or unbounded at x = 0"),
        ("sqrt((x - 0.3)^2 - 1e-30)", {}, "undefined.*0.3"),
        ("sign(x - 1/3)", {}, "jumps.*1/3"),
        ("sinn(x)", {}, "'sinn' at character 1"),
        ("y", {}, "unknown name 'y'"),
        ("step(x - 0.3)", {}, "write a step at a as"),
        ("np.tanh(x)/2", {}, "without its module"),
        ("1/20x", {}, "brackets"),
        ("min(x)", {}, "','"),
        ("x", {"weight": "x"}, "weight must be positive"),
        ("x", {"weight": "(x - 0.3)^2"}, "weight.*0.3"),
        ("x", {"class_": "P", "on": "0:2"}, "on="),
        ("x", {"on": "0:inf"}, "finite"),
        ("sin(3x)", {"class_": "qsp"}, "needs an odd degree"),
        ("1", {"class_": "qsp", "parity": "odd"}, "4 is not odd"),
        ("sqrt(x - 0.3)", {"on": (0.29, 1)}, "undefined"),
        ("x", {"weight": math.exp}, "as an expression"),
        ("E^x", {}, "did you mean exp"),
        ("x", {"method": "jackson"}, "method="),
        ("x", {"error": "0.1"}, "either"),
        ("x", {"nodes": "first"}, "interpolate"),
        ("x", {"method": "truncate", "on": ["0:1", "2:3"]}, "single interval"),
        (math.log, {}, "fails at x = -1"),
        (sympy.gamma(x), {}, "gamma"),
    ],
)
def test_bad_targets_say_which_and_where(target, options, cause):
    with pytest.raises(InputError, match=cause):
        approx(target, **{"class_": "any", "degree": 4, **options})


def test_the_command_line():
    outcome = run(
        "approx", "-x^2 + 1", "--class", "nonnegative", "--degree", 1, "--on", "-1:-1/2", "--on", "-0.7:1"
    )
    assert outcome.exit_code == 0
    assert "on [-1, 1]" in outcome.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("target", "on", "error"),
    [
        ("log(x)", "1e-60:1", "69.0775528"),
        ("log(x - 1)", f"1.{'0' * 99}1:2", "115.1292546"),
        ("log(-x)", "-1:-1e-300", "345.3877639"),
    ],
    ids=range(3),
)
def test_an_end_very_near_a_singularity_is_not_called_undefined(target, on, error):
    assert close(approx(target, "any", degree=0, on=on).error, error, 8)
