"""Ranges of polynomials with exact numbers or infinite ends, and extremes that are given exactly."""

import math
import subprocess
import sys
from fractions import Fraction

import mpmath
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp

from ..support import DELETE, ROOT, assert_refused, mp, x

TINY = Fraction(1, 10**60)


def holds(enclosure, value):
    with mpmath.workdps(150):
        return mp(enclosure.lower) <= mpmath.mpf(sympy.N(value, 150)) <= mp(enclosure.upper)


@pytest.mark.parametrize(
    ("text", "on", "value", "at"),
    [
        ("x - x^3", None, 2 * sympy.sqrt(3) / 9, sympy.sqrt(3) / 3),
        ("(3 sqrt(3)/2) x (1 - x^2)", None, 1, sympy.sqrt(3) / 3),
        ("pi x (1 - x)", "0:1", sympy.pi / 4, Fraction(1, 2)),
        ("-(x - pi/4)^2", None, 0, sympy.pi / 4),
        ("1e-60 - (x - pi/4)^2", "-inf:inf", TINY, sympy.pi / 4),
        ("x^2 - 2", "0:sqrt(2)", 0, sympy.sqrt(2)),
        ("x^2 - 2", "0:sqrt(2) + 1e-60", None, None),
        ("-(3x - 1)^2", None, 0, Fraction(1, 3)),
        ("-3", "-inf:inf", -3, -1),
    ],
)
def test_a_short_maximum_is_given_exactly(text, on, value, at):
    result = symqsp.range(text, on=on)
    if value is None:  # the neighbour, whose maximum is just above 0
        assert 2 * TINY < result.maximum.lower < result.maximum.upper < 3 * TINY
        return
    assert (result.exact_maximum, result.exact_maximum_at) == (value, at)
    assert holds(result.maximum, value)


def test_a_longer_extreme_is_a_root_of_its_minimal_polynomial():
    f = x**7 - 2 * x**4 + x**2 - x / 3
    result = symqsp.range(f)
    y = sympy.Symbol("y")
    eliminated = sympy.Poly(sympy.resultant(f.diff(x), f - y, x), y).monic()
    assert result.exact_maximum.poly.monic().all_coeffs() == eliminated.all_coeffs()
    assert float(result.exact_maximum) == pytest.approx(float(result.maximum))
    assert symqsp.range("T_31(x) + x^2/3", on="-0.9:0.9").exact_maximum is None


@settings(max_examples=10, derandomize=True, deadline=None)
@given(
    st.lists(st.sampled_from([0, 1, -2, sympy.sqrt(2), -sympy.pi, sympy.E / 1000]), min_size=2, max_size=6),
    st.sampled_from([(-1, 1), (-sympy.sqrt(3), sympy.pi / 7), (-sympy.oo, sympy.oo), (sympy.E, sympy.oo)]),
)
def test_the_minimum_is_that_of_mpmath(coefficients, on):
    p = sympy.Poly([sympy.sqrt(5), *coefficients[: len(coefficients) // 2 * 2]], x)  # of even degree
    ends = [None if end in (sympy.oo, -sympy.oo) else end for end in on]
    minimum = symqsp.range(p.as_expr(), on=ends, digits=25).minimum
    with mpmath.workdps(60):
        f, slope = ([mpmath.mpf(sympy.N(c, 60)) for c in g.all_coeffs()] for g in (p, p.diff()))
        while slope[-1] == 0:
            slope.pop()
        roots = [0, *(mpmath.polyroots(slope, extraprec=200) if len(slope) > 1 else [])]
        lower, upper = (
            mpmath.mpf(sympy.N(sympy.S(end).subs({sympy.oo: 1e9, -sympy.oo: -1e9}), 60)) for end in on
        )
        places = [t for t in (lower, upper, *map(mpmath.re, roots)) if lower <= t <= upper and abs(t) < 1e9]
        least = min(mpmath.polyval(f, t) for t in places)
        assert mp(minimum.lower) - 1e-50 <= least <= mp(minimum.upper) + 1e-50
        assert mp(minimum.upper - minimum.lower) <= max(abs(least), 1e-30) * 1e-25


def test_an_unbounded_side_is_infinite():
    result = symqsp.range("x^4 - 2x + 2", on="-inf:inf")
    assert f"{float(result.minimum):.9f}" == "0.809449211"
    assert result.maximum.lower == float(result.norm) == math.inf
    assert result.maximum_at is result.norm_at is result.exact_maximum is None
    assert math.inf in result.maximum
    assert 10**99 not in result.maximum
    falling = symqsp.range("1e-60 pi x^3 + x^2", on="-inf:0")
    assert falling.minimum.upper == -math.inf
    assert falling.maximum.lower > 10**118


def test_a_long_series_with_an_irrational_factor():
    result = symqsp.range("sqrt(1/2) T_1201(x) + 1/10", on="-1/3:sqrt(1/2)", digits=20)
    assert holds(result.maximum, sympy.sqrt(2) / 2 + sympy.Rational(1, 10))
    assert result.maximum.upper - result.maximum.lower < 1e-20


def test_the_modulus_of_a_complex_polynomial_is_as_written():
    result = symqsp.range("exp(i pi/5)/2 + z/pi", digits=30)
    assert holds(result.maximum, sympy.S.Half + 1 / sympy.pi)
    assert holds(result.minimum, sympy.S.Half - 1 / sympy.pi)
    assert result.minimum.upper - result.minimum.lower < 1e-31
    assert_refused(result, "maximum.upper", result.document["maximum"]["lower"])
    assert symqsp.range("(1 + z)/sqrt(2)").minimum.lower == 0


@pytest.mark.parametrize(
    ("text", "on", "changes"),
    [
        (
            "x - x^3",
            None,
            [
                ("exact_maximum", "2 sqrt(3)/9 + 1e-60"),
                ("exact_maximum", "2 sqrt(3)/9 - 1e-60"),
                ("exact_maximum_at", "sqrt(3)/3 + 1e-60"),
                ("exact_maximum_at", "-2 sqrt(3)/3"),  # the same value, outside the interval
                ("exact_maximum", DELETE),
                ("norm", "inf"),
            ],
        ),
        (
            "x^4 - 2x + 2",
            "-inf:inf",
            [
                ("on", ["-2", "2"]),
                ("maximum", "-inf"),
                ("proof.maximum.leading", {"lower": "2", "upper": "3"}),
                ("proof.maximum.leading", {"lower": "0", "upper": "3"}),
                ("norm", {"lower": "0", "upper": "9"}),
                ("minimum", {"lower": "0.80945", "upper": "0.81"}),
            ],
        ),
        ("x^3", "-inf:0", [("on", ["0", "inf"])]),
        ("pi x", "0:sqrt(2)", [("on.1", "sqrt(2) + 1e-10"), ("maximum_at", "1.41421356237309504881")]),
    ],
)
def test_an_altered_range_is_refused(text, on, changes):
    result = symqsp.range(text, on=on)
    for path, change in changes:
        assert_refused(result, path, change)


def test_rational_input_does_not_import_sympy():
    script = "import sys, symqsp; print(symqsp.range('x - x^3'), 'sympy' in sys.modules)"
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT).stdout
    assert "exactly 2*sqrt(3)/9" in output
    assert output.endswith("False\n")
