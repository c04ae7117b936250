"""Repairs in which a coefficient, the bound or an end is irrational."""

from fractions import Fraction

import mpmath
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp import ComplexPolynomial, Polynomial

from ..support import assert_refused, evaluate, mp, times

CUBIC = "(3 sqrt(3)/2) x (1 - x^2)"
SEARCH = "1 - T_3(cosh(acosh(10)/3) sqrt(1 - x))^2/100"
PHASE = "(1 + exp(i pi/4) z)/2"
DIGITS = 120


def number(value):
    return mp(value) if isinstance(value, Fraction) else mpmath.mpf(sympy.N(value, DIGITS))


def value(p, t):
    """At x = t, or at z = exp(i pi t)."""
    if isinstance(p, Polynomial):
        return evaluate(p, t, number)
    terms = enumerate(p.coefficients, p.lowest_power)
    return sum(mpmath.mpc(number(c.real), number(c.imag)) * mpmath.expjpi(k * t) for k, c in terms)


@mpmath.workdps(DIGITS)
def assert_near(result, points=(0, 0.25, 0.5, 1)):
    assert result.member
    for t in map(mpmath.mpf, points):
        assert abs(value(result.polynomial, t) - value(result.original, t)) <= mp(result.error)


@pytest.mark.parametrize(
    ("member", "outside", "class_", "options"),
    [
        (CUBIC, f"(1 + 1e-60) {CUBIC}", "qsp", {}),
        (CUBIC, f"{CUBIC} + 1e-60", "qsp", {}),
        (SEARCH, f"{SEARCH} + 1e-60", "P", {}),
        ("x - x^3", "(1 + 1e-60 sqrt(27)/2) (x - x^3)", "bounded", {"bound": "2 sqrt(3)/9"}),
        ("(x - pi)^2", "(x - pi)^2 - 1e-60", "nonnegative", {"on": "0:4"}),
        ("(x - pi)^2", "(x - pi)^2 - 1e-60", "nonnegative", {"on": "-inf:inf"}),
        ("2 - x^2", "2 - x^2 - 1e-60", "nonnegative", {"on": "0:sqrt(2)"}),
        ("x^2 - 2", "x^2 - 2 - 1e-60", "nonnegative", {"on": "sqrt(2):inf"}),
        (PHASE, f"{PHASE} + 1e-60", "gqsp", {}),
        (
            "(1 + i)/4 + (1 - i)/(4 z)",
            "(1 + 1e-60 sqrt(2)) (1 + i + (1 - i)/z)/4",
            "gqsp",
            {"bound": "1/sqrt(2)"},
        ),
    ],
)
def test_a_member_is_kept_and_its_neighbour_moves_no_more_than_it_must(member, outside, class_, options):
    kept = symqsp.repair(member, class_, **options)
    assert kept.error == 0
    assert kept.document["polynomial"] == kept.document["original"]
    moved = symqsp.repair(outside, class_, **options)
    assert moved.original == symqsp.read_polynomial(outside)
    assert Fraction("0.99e-60") < moved.error < Fraction("1.3e-60")
    assert_near(moved)
    assert_refused(moved, "error", times("0.7"))


@pytest.mark.parametrize(
    ("text", "class_", "most"),
    [(CUBIC, "qsp", 1e-15), (SEARCH, "P", 1e-13), (PHASE, "gqsp", 1e-15), ("pi z/10^100", "gqsp", 1e-115)],
)
def test_doubles_are_given_if_they_are_asked_for(text, class_, most):
    result = symqsp.repair(text, class_, doubles=True)
    p = result.polynomial
    parts = p.coefficients if isinstance(p, Polynomial) else p.real + p.imag
    assert all(Fraction(float(c)) == c for c in parts)
    assert 0 < result.error < most
    assert_near(result)


def test_on_an_unbounded_region_only_the_constant_changes():
    result = symqsp.repair("pi x^2/10^60 - x", "nonnegative", on="0:inf", doubles=True)
    assert (result.polynomial - result.original).degree == 0
    assert not result.doubles
    assert 1 < result.error * 4 * sympy.pi / 10**60 < 1.3
    with pytest.raises(symqsp.InputError, match="falls without bound"):
        symqsp.repair("x - (pi - 3) x^2/10^60", "nonnegative", on="sqrt(2):inf")


@pytest.mark.parametrize("on", ["0:1", "0:inf"])
def test_a_polynomial_whose_verdict_is_undecided_is_repaired(on):
    result = symqsp.repair("(x - log(2 + 2 pi)/4) (x - log(1 + pi)/4 - log(2)/4)", "nonnegative", on=on)
    assert result.error < 1e-17
    assert_near(result)


def test_a_guessed_class_allows_only_a_small_move():
    assert symqsp.repair("x + pi/10^9").class_ == "P"
    with pytest.raises(symqsp.InputError, match="would move p"):
        symqsp.repair("sqrt(2) x")


CONSTANTS = st.lists(
    st.sampled_from(["0", "1/3", "-sqrt(2)", "pi/7", "exp(-90)", "10^30 pi", "sqrt(6) - sqrt(2) sqrt(3)"]),
    min_size=1,
    max_size=4,
)


@settings(max_examples=20, deadline=None, derandomize=True)
@given(CONSTANTS, st.sampled_from(["P", "Q", "qsp", "nonnegative", "gqsp"]), st.booleans(), st.booleans())
def test_any_polynomial_is_repaired(coefficients, class_, is_series, doubles):
    if class_ == "gqsp":
        p = ComplexPolynomial(coefficients, coefficients[::-1], -1)
    else:
        p = Polynomial(coefficients, "chebyshev", "0:1/2") if is_series else Polynomial(coefficients)
    options = {"qsp": {"bound": "1/e"}, "gqsp": {"bound": "1/e"}, "nonnegative": {"on": "-1/pi:sqrt(2)"}}
    assert_near(symqsp.repair(p, class_, doubles=doubles, **options.get(class_, {})))


@pytest.mark.parametrize(
    ("text", "options", "path", "change"),
    [
        (CUBIC, {"class_": "qsp"}, "original.coefficients.1", "3 sqrt(3)/2 + 1e-60"),
        (CUBIC, {"class_": "qsp"}, "doubles", True),
        (PHASE, {}, "original.imag.1", "sin(pi/4)/2 + 1e-60"),
        (PHASE, {}, "original.lowest_power", -1),
        ("pi x", {"class_": "nonnegative", "on": "-1/e:inf"}, "original.coefficients.1", "pi + 1e-60"),
        ("pi x", {"class_": "nonnegative", "on": "-1/e:1"}, "on.1", "10^30 pi"),
    ],
)
def test_an_altered_document_is_refused(text, options, path, change):
    assert_refused(symqsp.repair(text, **options), path, change)
