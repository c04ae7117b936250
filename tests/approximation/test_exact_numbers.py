"""Approximations whose ends, bounds, goals, coefficients and zeros are irrational."""

from fractions import Fraction

import mpmath
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp import InputError, approx
from symqsp.kernel.exact.constants import real_of
from symqsp.kernel.exact.terms import number
from symqsp.kernel.targets.expressions import parse
from symqsp.kernel.targets.places import derivative, is_zero_at, substituted
from symqsp.kernel.targets.table import FUNCTIONS

from ..support import altered, assert_refused, close, evaluate, mp, times, x

HAIR = "1e-60"


def exactly(text):
    return sympy.parse_expr(text.replace("^", "**"), {"x": x, "e": sympy.E, "abs": sympy.Abs})


def largest_error(result, is_relative=False):
    """By mpmath, at points that include the ends as written; or for a relative error, come near to them."""
    f = sympy.lambdify(x, exactly(result.target).evalf(160), "mpmath")
    with mpmath.workdps(150):
        p, gap = result.polynomial, mpmath.mpf(10) ** (-40 if is_relative else -140)
        points = [t for a, b in result.intervals for t in mpmath.linspace(mp(a) + gap, mp(b) - gap, 200)]
        errors = (abs(evaluate(p, t, mp) - f(t)) / (abs(f(t)) if is_relative else 1) for t in points)
        return Fraction(mpmath.nstr(max(errors), 30))


def assert_tight(result, is_relative=False, digits=4):
    assert result.defined
    assert not [note for note in result.notes if "round" in note]
    assert result.error * Fraction(99, 100) < largest_error(result, is_relative) <= result.error
    assert result.error <= result.best_possible * (1 + Fraction(1, 10**digits))


def relative(target, class_=None, **options):
    return approx(target, class_, weight=f"1/abs({target})", **{"digits": 4, **options})


@pytest.fixture(scope="module")
def root():
    return approx("sqrt(pi/2 - x)", on="0:pi/2", degree=2, digits=4)


@pytest.fixture(scope="module")
def cosine():
    return relative("cos(x)", on="0:pi/2", degree=3, digits=9)


def test_the_error_holds_up_to_an_end_where_the_formula_stops(root):
    assert root.intervals == ((0, sympy.pi / 2),)
    assert_tight(root)


def test_the_formula_is_not_shown_to_be_defined_a_hair_further(root):
    assert symqsp.check(altered(root, "intervals.0.1", "pi - pi/2"))
    assert_refused(root, "intervals.0.1", f"pi/2 + {HAIR}")
    assert_refused(root, "target", f"sqrt(pi/2 - {HAIR} - x)")
    assert_refused(root, "intervals.0.1", "inf")


def test_segments_must_reach_the_end_and_a_reference_must_not_pass_it():
    result = approx("exp(x)", on="0:sqrt(2)", degree=2, digits=4)
    proof = result.document["proof"]
    assert_refused(result, "intervals.0.1", f"{proof['error']['segments'][-1]['span'][1]} + pi*{HAIR}")
    last = proof["best_possible"]["points"][-1]["x"]
    assert symqsp.check(altered(result, "intervals.0.1", f"{last} + pi*{HAIR}"))
    assert_refused(result, "intervals.0.1", f"{last} - pi*{HAIR}")


def test_a_proof_by_series_takes_exact_ends():
    result = approx("cos(500*x)", on="-pi/4:pi/4", error="1e-3", digits=2)
    assert "ellipse" in result.document["proof"]["error"]
    assert result.least_degree == result.degree
    assert_refused(result, "intervals.0.1", "pi/4 + 1e-10")


@pytest.mark.parametrize(
    ("target", "on"),
    [
        ("exp(x)", "1e6 pi - 1e6*3.14159:1e6 pi - 1e6*3.14159 + 1e-30"),
        ("log(x)", "exp(-9):1"),
        ("x^2", "0:1e20 pi"),
        ("x^2", "0:1e20"),
        ("sin(x)", "sqrt(6) - sqrt(2) sqrt(3):cos(pi/3)"),
        ("exp(x)", "0:sqrt(4 + 4e-30 + 1e-60)"),
        ("exp(x)", ["-1:1/pi", "1/pi + 1e-40:1"]),
        ("exp(x)", ["0:sqrt(2)", "2/sqrt(2):e"]),
        ("sqrt(2 - x^2)", "1:sqrt(2)"),
        ("abs(x - pi/4)*x", "0:pi/4"),
        ("(pi - x)*log(pi - x)", "2:pi"),
        ("sin(x)/(x - pi)", "0:4"),
        ("CRootOf(x^5 - x - 1, 0)*sin(x)", "0:CRootOf(x^3 - 2, 0)"),
    ],
)
def test_ends_and_limits_of_each_kind(target, on):
    assert_tight(approx(target, on=on, degree=1, digits=3), digits=3)


@settings(max_examples=8, deadline=None, derandomize=True)
@given(st.sampled_from(["pi", "e", "sqrt(3)", "cos(pi/7)", "log(3)"]), st.integers(1, 9), st.integers(1, 4))
def test_random_ends(constant, divisor, degree):
    assert_tight(approx("atan(x)", on=f"-1/3:{constant}/{divisor}", degree=degree, digits=4))


@pytest.mark.parametrize(
    ("target", "on", "message"),
    [
        ("tan(x)", "0:2", "undefined or unbounded at x = pi/2"),
        ("1/(x^2 - 2)", "0:sqrt(2)", r"undefined or unbounded at x = sqrt\(2\)"),
        ("sign(x - pi/4)", "pi/4:1", "jumps"),
        ("x", "0:log(1 - pi)", "undefined"),
        ("x", "pi:inf", "finite ends"),
        ("x", "sqrt(2):2/sqrt(2)", "lower end below"),
    ],
)
def test_what_has_no_answer_is_refused(target, on, message):
    with pytest.raises(InputError, match=message):
        approx(target, on=on, degree=1)


def test_the_member_is_nonnegative_on_the_region_as_written():
    result = approx("sin(x)", "nonnegative", on="0:pi", degree=4, digits=4)
    assert result.document["on"] == ["0", "pi"]
    assert_tight(result)
    assert result.polynomial(sympy.pi) >= 0
    assert_refused(result, "on.1", "pi + 1/10")


def test_the_lower_bounds_are_about_the_bound_as_written():
    result = approx("sign(x)/sqrt(2)", "qsp", on="sin(1/2):1", bound="1/sqrt(2)", error="0.01", digits=4)
    assert result.bound == 1 / sympy.sqrt(2)
    assert result.least_degree == result.degree
    assert_tight(result)
    assert_refused(result, "bound", "1/sqrt(2) + 1e-4")  # a rival then does better
    assert_refused(result, "bound", "1/sqrt(2) - 1e-4")


def test_a_complex_target_with_an_exact_bound_peak_and_end():
    result = approx("exp(2 i x)", "gqsp", on="0:pi/4", bound="1/sqrt(2)", peak="1/e", error="pi/1000")
    assert (result.bound, result.goal) == (1 / sympy.sqrt(2), sympy.pi / 1000)
    assert 0.99 < result.scale * sympy.E < 1
    assert not result.notes


def test_a_peak_is_compared_with_the_bound_exactly():
    options = {"class_": "qsp", "bound": "1/sqrt(2)", "degree": 1, "digits": 2}
    assert approx("sqrt(2) sin(pi x/2)", peak="sqrt(2)/2", **options).scale == Fraction(1, 2)
    with pytest.raises(InputError, match="at most"):
        approx("sin(pi x/2)", peak=f"sqrt(2)/2 + {HAIR}", **options)


def test_the_least_degree_is_about_the_goal_as_written():
    """The best line misses pi x^2 by exactly pi/2."""
    options = {"target": "pi x^2", "parity": "even", "digits": 65}
    below = approx(error=f"pi/2 - {HAIR}", **options)
    assert (below.least_degree, below.goal) == (2, sympy.pi / 2 - sympy.Rational(HAIR))
    assert_refused(below, "goal", "pi/2")
    above = approx(error=f"pi/2 + {HAIR}", **options)
    assert above.least_degree == 0
    assert "degree below 0" not in str(above)
    assert_refused(above, "goal", f"pi/2 - {HAIR}")


def test_a_polynomial_with_exact_coefficients_is_its_own_best_member():
    target = "(3 sqrt(3)/2) x (1 - x^2)"
    result = approx(target, "qsp", error="1e-6")
    assert (result.error, result.least_degree) == (0, 3)
    assert result.polynomial(1 / sympy.sqrt(3)) == 1
    assert_refused(result, "target", f"{target} + {HAIR} x^7")
    assert_refused(result, "target", f"{target} + sqrt(-1)")
    assert_refused(result, "target", f"{target} + sin(pi x)")
    assert approx(target, "qsp", degree=1, digits=2).error > 0
    assert approx(target, degree=5, parity="odd").error == 0


def test_a_weighted_polynomial_keeps_its_least_degree():
    result = approx("x^3", weight=1000, error="0.5")
    assert (result.least_degree, result.weight) == (3, "1000")


def test_a_relative_error_at_an_irrational_end(cosine):
    assert close(cosine.error, "0.00349242443", 8)
    assert cosine.document["zeros"] == ["pi/2"]
    assert sympy.expand(cosine.polynomial(sympy.pi / 2)) == 0
    assert_tight(cosine, is_relative=True, digits=9)


@pytest.mark.parametrize(
    ("path", "change"),
    [
        ("error", times("0.99999")),
        ("best_possible", times("1.00001")),
        ("polynomial.coefficients.0", lambda c: f"{c} + {HAIR}"),
        ("zeros.0", f"pi/2 - {HAIR}"),
        ("limits_at.0", f"pi/2 - {HAIR}"),
        ("target", f"cos(x) + {HAIR}"),
        ("weight", f"1/abs(cos(x + {HAIR}))"),
        ("intervals.0.1", f"pi/2 - {HAIR}"),
    ],
)
def test_an_altered_relative_error_is_refused(cosine, path, change):
    assert_refused(cosine, path, change)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("target", "options", "zeros"),
    [
        ("sin(x)", {"on": "0:pi", "degree": 4}, ["0", "pi"]),
        ("cos(x)", {"on": "-pi/2:pi/2", "error": "1e-3"}, ["-pi/2", "pi/2"]),
        ("cos(x)", {"on": "0:pi/2", "degree": 4, "parity": "even"}, ["-pi/2", "pi/2"]),
        ("cos(2*x)/2", {"class_": "qsp", "degree": 4}, ["-pi/4", "pi/4"]),
        ("x^2 - 2", {"on": "1:2", "degree": 1}, ["sqrt(2)"]),
        ("x^3 - x - 1", {"on": "1:2", "degree": 2}, ["CRootOf(x^3 - x - 1, 0)"]),
        ("log(x) - 1", {"on": "2:3", "degree": 2}, ["e"]),
        ("exp(2*x) - 3", {"on": "0:1", "degree": 2}, ["log(3)/2"]),
        ("1 - sin(x)", {"on": "0:2", "degree": 3}, ["pi/2", "pi/2"]),
        ("sin(x) - cos(x)", {"on": "0:1", "degree": 2}, ["pi/4"]),
    ],
)
def test_relative_errors_of_each_kind(target, options, zeros):
    result = relative(target, **options)
    assert result.document["zeros"] == zeros
    assert_tight(result, is_relative=True)


def test_a_mirrored_zero_binds_only_rivals_with_a_parity():
    document = dict(relative("cos(x)", on="0:pi/2", degree=4, parity="even").document)
    del document["parity"]
    assert not symqsp.check(document)


def test_a_polynomial_has_no_relative_error_against_itself():
    assert relative("x^2 - 2", on="1:2", degree=2).error == 0


@pytest.mark.parametrize(
    "text",
    [
        *(f"{name}(x^2/2)" for name, row in FUNCTIONS.items() if row.slope),
        "-x^x/(1 + x)",
        "2^x*(x + 1)^(1/3)",
    ],
)
def test_derivatives_agree_with_mpmath(text):
    own = real_of(substituted(derivative(parse(text)), number(1)))
    f = sympy.lambdify(x, exactly(text), [{"expm1": mpmath.expm1}, "mpmath"])
    assert float(own) == pytest.approx(float(mpmath.diff(f, 1)), rel=1e-12)


def test_no_zero_is_shown_where_the_expression_is_undefined_or_has_a_kink():
    pi = parse("pi")
    assert is_zero_at(parse("1 + cos(x)"), pi, 1)
    assert not is_zero_at(parse("1 + cos(x)"), pi, 2)
    assert not is_zero_at(parse("0/(x - pi)"), pi, 1)
    assert not is_zero_at(parse("abs(x - pi)"), pi, 1)


def test_the_near_minimax_functions_take_exact_numbers():
    pair = 1 + sympy.I * sympy.pi
    _, q = symqsp.equal_ripple(["sqrt(2)", pair, ("1", "-pi")], 3, digits=20)
    assert abs(q(sympy.sqrt(2))) < 1e-18
    form = symqsp.approx_composite("exp(x)", 2, factor=sympy.sqrt(2), on="0:pi/4", digits=3)
    assert form.certificate.intervals == ((0, sympy.pi / 4),)
    best = approx("exp(x)", on="0:pi/4", degree=2, digits=3).error
    assert close(form.error, best, 2)
    assert close(symqsp.estimate_errors("exp(x)", 2, on="0:pi/4")[2], best, 2)
