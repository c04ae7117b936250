"""Targets as people write them: limits, tangencies, constants, and names in any case."""

import json
from contextlib import suppress
from fractions import Fraction
from itertools import product

import mpmath
import pytest
import sympy
from flint import arb, ctx, fmpq
from mpmath import cos, cot, exp, expm1, log, pi, sin, sqrt

import symqsp
from symqsp import InputError, approx
from symqsp.commands.targets import pose
from symqsp.kernel.arithmetic import balls
from symqsp.kernel.arithmetic.intervals import Interval
from symqsp.kernel.targets.expressions import parse
from symqsp.kernel.targets.functions import Singular
from symqsp.kernel.targets.models import Target
from symqsp.numeric.rationals import to_fraction, to_rational

from ..support import assert_refused, evaluate, mp, plus, run, times

ANALYTIC_LIMITS = [
    ("sin(x)/x", "0", 1, lambda x: sin(x) / x),
    ("(sin(x) - x) x^-3", "0", "-1/6", lambda x: (sin(x) - x) / x**3),
    ("x/expm1(x)", "0", 1, lambda x: x / expm1(x)),
    ("1/x - cot(x)", "0", 0, lambda x: 1 / x - cot(x)),
    ("sin(x - 0.3)/(x - 0.3)", "0.3", 1, lambda x: mpmath.sinc(x - mp("0.3"))),
    ("cos(pi x/2)/(pi (1 - x))", "1", "1/2", lambda x: cos(pi * x / 2) / (pi * (1 - x))),
    ("log((1 + x)^(1/x))", "0", 1, lambda x: log(1 + x) / x),
]
LIMITS = [
    *ANALYTIC_LIMITS,
    ("x^x", "0", 1, lambda x: x**x),
    ("x^-x", "0", 1, lambda x: x**-x),
    ("sqrt(x) log2(3x)^2", "0", 0, lambda x: sqrt(x) * log(3 * x, 2) ** 2),
    ("(1 - x)(5 - log(abs(1 - x)))", "1", 0, lambda x: (1 - x) * (5 - log(abs(1 - x)))),
    ("x^2/abs(x)", "0", 0, abs),
]


def document(result):
    return json.loads(result.to_json())


def assert_true_error(result, function, a, b, weight=lambda _: 1):
    with mpmath.workdps(50):
        xs = [a + (b - a) * (1 - cos(pi * (k + 0.001) / 200.003)) / 2 for k in range(201)]
        worst = max(abs(evaluate(result.polynomial, x, mp) - function(x)) * weight(x) for x in xs)
        assert 0.95 * mp(result.error) < worst <= mp(result.error)
    assert result.defined


@pytest.mark.parametrize(("text", "point", "limit", "function"), LIMITS, ids=[row[0] for row in LIMITS])
def test_models_about_a_limit_contain_the_function(text, point, limit, function):
    target, built = Target(parse(text), [c := to_rational(point)]), set()
    with ctx.workprec(200):
        assert abs(target(arb(c)) - to_rational(limit)) < 1e-20
    for bits in (10, 53, 200):
        for width in (fmpq(1, 4), fmpq(1, 100), fmpq(1, 10**9)):
            for span in (Interval(c, c + width), Interval(c - width / 3, c + width)):
                for order in (0, 1, 5):
                    with ctx.workprec(bits), mpmath.workdps(150), suppress(Singular):
                        model, rest = target.model(span, order)
                        for y in (fmpq(-1, 3), fmpq(0), fmpq(1)):
                            ball = model(arb(y)) + arb(0, rest.abs_upper())
                            value = to_rational(function(mp(to_fraction(span.at(y)))))
                            assert balls.lower(ball) <= value <= balls.upper(ball)
                        built.add((bits, width, order))
    orders = (0, 1, 5) if (text, point, limit, function) in ANALYTIC_LIMITS else (0,)
    assert built >= set(product((53, 200), (fmpq(1, 100), fmpq(1, 10**9)), orders))


@pytest.mark.parametrize(
    "text",
    [
        *("1/x", "sin(x)/x^2", "abs(x)/x", "sign(x)/x", "log(x)", "log(x)/x", "x/(x - x)", "sin(1/x)"),
        *("x^(x - 1)", "x^(-1/x)", "0^x", "x log(x)/x", "sqrt(x)/x", "exp(1/x)", "atan(1/x)"),
        *("(sin(x) + 1e-900)/x", "(exp(x + 1e-900) - 1)/x", "sign(sin(x)/x - 1)", "sign(x log(abs(x)))"),
    ],
)
def test_poles_and_jumps_have_no_limit(text):
    with pytest.raises(Singular):
        Target(parse(text), [fmpq(0)])(arb(0))
    with pytest.raises(InputError, match="undefined"):
        approx(text, degree=2)


def test_a_limit_is_taken_only_where_it_is_listed():
    for points in ([], [fmpq(1)]):
        with pytest.raises(Singular):
            Target(parse("sin(x)/x"), points)(arb(0, 0.25))


@pytest.mark.parametrize(
    ("text", "a", "b", "function"),
    [
        ("sin(x)/x", -1, 2, lambda x: sin(x) / x),
        ("x^x", 0, 1, lambda x: x**x),
        ("erfi(2x)", -1, 1, lambda x: mpmath.erfi(2 * x)),
        ("x log(x)", 0, 1, lambda x: x * log(x)),
        ("max(x, sin(x))", -1, 1, lambda x: max(x, sin(x))),
        ("asin(sin(2x))", 0, 1, lambda x: mpmath.asin(sin(2 * x))),
        ("sqrt(1 - cos(x))", -1, 1, lambda x: sqrt(1 - cos(x))),
        ("sqrt(x - sin(x))", 0, 1, lambda x: sqrt(x - sin(x))),
        (
            "e^x + expm1(x) log1p(x) - log2(1 + x)",
            0,
            1,
            lambda x: exp(x) + expm1(x) * log(1 + x) - log(1 + x, 2),
        ),
    ],
)
def test_results_against_mpmath(text, a, b, function):
    result = approx(text, degree=2, on=(a, b), digits=2)
    assert_true_error(result, function, a, b)


def test_a_filled_singularity_is_stated_and_cannot_be_altered():
    result = approx("(exp(x) - 1)/x", degree=2, on="-1/512:1/512")
    assert f"{float(result.error):.3e}" == "7.761e-11"
    assert "at x = 0 stands for its limit" in str(result)
    assert "stands for its limit" in str(symqsp.export(result, "proof"))
    assert_refused(result, "limits_at", lambda _: [])
    assert_refused(result, "target", lambda _: "(exp(x) - 1 + 1e-99)/x")
    assert_refused(result, "error", times("0.999"))
    assert_refused(result, "best_possible", times("1.001"))


@pytest.mark.parametrize(
    "text", ["sqrt(1 - cos(x) - 1e-99)", "asin((1 + 1e-99) cos(x))", "sqrt(sin(x))", "x log(x)", "sqrt(x^3)"]
)
def test_a_slip_past_the_edge_is_not_called_defined(text):
    def is_defined(text, start):
        try:
            with ctx.workprec(100):
                return Target(parse(text), [fmpq(0)]).is_defined_on(Interval(start, fmpq(1, 8)))
        except Singular:
            return False

    assert not is_defined(text, fmpq(-1, 2**200))
    assert is_defined(text.replace("1e-99", "0"), fmpq(0))  # the same without the slip


@pytest.mark.parametrize(("text", "degree"), [("sin(x)/x", 6), ("sin(x)^2/x", 7)])
def test_the_parity_follows_a_formula_that_is_undefined_at_0(text, degree):
    assert approx(text, "qsp", on="0.1:1", error="1e-5" if degree % 2 else "1e-6").degree == degree


def test_irrational_ends_are_kept():
    result = approx("sin(x)", on="-pi:pi", degree=9)
    assert f"{float(result.error):.3e}" == "5.852e-06"
    assert len(result.notes) == 1
    assert document(result)["intervals"] == [["-pi", "pi"]]


def test_a_target_may_stop_at_an_irrational_end_but_not_have_a_pole_there():
    result = approx("(pi - x)^2.5", on="3:pi", degree=1, digits=2)
    assert result.defined
    assert document(result)["intervals"] == [["3", "pi"]]
    for text in ("log(pi - x)", "1/(pi - x)"):
        with pytest.raises(InputError, match="unbounded"):
            approx(text, on="3:pi", degree=1)


def test_constants_serve_as_numbers():
    assert Fraction(document(approx("exp(x)", error="2^-10", digits=2))["goal"]) == Fraction(1, 1024)
    assert document(symqsp.step(degree=5, eps="pi/30"))["eps"] == "pi/30"
    assert document(symqsp.range("x", on="0:sqrt(2)"))["on"] == ["0", "sqrt(2)"]
    for bad in ("x", "1/2pi", "log(0)", "sin(pi)", "1e-", "2e - 3"):
        with pytest.raises(InputError):
            approx("x", error=bad)
    on_domain = symqsp.read_polynomial([0, 1], basis="chebyshev", domain="0:pi")
    assert on_domain.to_monomial().coefficients == (-1, 2 / sympy.pi)


def test_names_are_taken_in_any_case():
    assert run("certify", "x", "--class", "p", "--method", "STURM").exit_code == 0
    assert run("approx", "x/2", "--class", "QSP", "--method", "Best", "--degree", 1).exit_code == 0
    assert symqsp.certify("x", "p", method="Sturm").member
    assert document(symqsp.step(degree=5, eps="0.1", form="SIGN", method="Bernstein"))["form"] == "sign"
    assert document(symqsp.phases("x", convention="WX"))["convention"] == "wx"


@pytest.mark.parametrize("method", ["best", "interpolate", "truncate"])
def test_parity_outside_qsp(method):
    result = approx("sin(3x)", error="1e-4", parity="odd", method=method, digits=3)
    assert result.degree % 2 == 1
    assert not any(result.polynomial.coefficients[::2])
    assert_true_error(result, lambda x: sin(3 * x), -1, 1)
    with pytest.raises(InputError, match="not even"):
        approx("sin(3x)", degree=4, parity="even", method=method)


def test_the_survey_of_a_fast_oscillation_stays_small():
    assert len(pose("cos(20000x)", "qsp", None, None).landmarks) < 4100
    with pytest.raises(InputError, match="outside the closure"):
        pose("1.001 cos(20000x)", "qsp", None, None)


@pytest.mark.parametrize(
    ("text", "weight", "function", "options"),
    [
        ("sin(x)", "1/abs(sin(x))", sin, {"degree": 5}),
        ("sin(x)", "abs(sin(x))^-1", sin, {"class_": "qsp", "error": "1e-5"}),
        ("1 - cos(x)", "1/(1 - cos(x))", lambda x: 1 - cos(x), {"degree": 5, "parity": "even"}),
        ("log(x + 1.5)", "1/abs(log(x + 1.5))", lambda x: log(x + 1.5), {"error": "1e-2"}),
    ],
)
def test_relative_error_through_a_zero(text, weight, function, options):
    result = approx(text, weight=weight, digits=4, **options)
    assert_true_error(result, function, -1, 1, lambda x: 1 / abs(function(x)))
    assert result.error < result.best_possible * Fraction(1001, 1000)
    assert_refused(result, "error", times("0.99"))
    assert_refused(result, "best_possible", times("1.01"))
    assert_refused(result, "polynomial.coefficients.0", plus("1e-60"))
    assert_refused(result, "degree", lambda degree: degree + 2)
    for change in (lambda _: [], lambda zeros: [*zeros, zeros[0]], lambda zeros: zeros[1:]):
        assert_refused(result, "zeros", change)


def test_a_pole_of_the_weight_needs_a_zero_of_the_target():
    for text, weight in (("cos(x)", "1/abs(x)"), ("sin(x)", "1/x^2"), ("sin(x) + 1e-99", "1/abs(x)")):
        with pytest.raises(InputError, match="weight"):
            approx(text, weight=weight, degree=3)
