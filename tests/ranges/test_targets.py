"""Ranges of expressions that are no polynomials."""

import mpmath
import pytest
import sympy
from mpmath import mpf

import symqsp

from ..support import DELETE, assert_refused, mp, run, x


def lowest_sinc():
    return mpmath.sinc(mpmath.findroot(lambda t: mpmath.tan(t) - t, 4.49))


@pytest.mark.parametrize(
    ("text", "on", "digits", "extremes"),
    [
        ("x - x^3/6 - sin(x)", "0:1", 15, lambda: (mpf(5) / 6 - mpmath.sin(1), 0)),
        ("x exp(-x)", "1/2:3", 60, lambda: (3 * mpmath.exp(-3), mpmath.exp(-1))),
        ("abs(x - 1/3) + 1", "-1:1", 15, lambda: (1, mpf(7) / 3)),
        ("sin(x)/x", "-1:5", 15, lambda: (lowest_sinc(), 1)),
        ("x log(x)", "0:1", 6, lambda: (-mpmath.exp(-1), 0)),
        ("cos(x)", "0:pi/2", 10, lambda: (0, 1)),
        ("cos(x)", "0:pi/2 + 1e-60", 10, lambda: (mpf("-1e-60"), 1)),
        ("1 + sqrt(2 - x^2)", "0:sqrt(2)", 6, lambda: (1, 1 + mpmath.sqrt(2))),
        ("cos(x)/(x - pi/2)", "0:pi/2", 8, lambda: (-1, -2 / mpmath.pi)),
        ("exp(-x^2)", "0:12", 6, lambda: (mpmath.exp(-144), 1)),
        ("exp(-1e8 x^2)", "-1:1", 6, lambda: (0, 1)),  # its minimum is too small to be told from 0
        ("sin(x)^2 + cos(x)^2 - 1", "0:1", 6, lambda: (0, 0)),
    ],
)
def test_the_extremes_are_those_of_mpmath(text, on, digits, extremes):
    result = symqsp.range(text, on=on, digits=digits)
    assert result.defined
    assert (result.target, result.polynomial) == (text, None)
    with mpmath.workdps(200):
        least, greatest = extremes()
        pairs = (result.minimum, least), (result.maximum, greatest), (result.norm, max(-least, greatest))
        for enclosure, value in pairs:
            assert mp(enclosure.lower) <= value <= mp(enclosure.upper)
            assert mp(enclosure.upper - enclosure.lower) <= (abs(value) or 1e-30) * mpf(10) ** -digits


def test_a_domain_that_is_not_shown_is_assumed():
    result = symqsp.range("1 + sqrt(sin(4x) sin(4x))", on="0:1", digits=3)
    assert not result.defined
    assert "if f is defined throughout" in str(result)
    assert_refused(result, "defined", True)


def test_a_target_comes_from_sympy_or_from_a_result():
    result = symqsp.range(x - x**3 / 6 - sympy.sin(x), on=(0, 1), digits=9)
    assert f"{float(result.norm):.10f}" == "0.0081376515"
    for saved in (result, result.document):
        assert symqsp.range(saved, digits=3).norm_at == 1


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["1/(x - 0.3)"], "undefined or unbounded at x = 0.3"),
        (["tan(x)", "--on", "0:2"], "unbounded near x = 1.5707963"),
        (["tan(x)", "--on", "0:pi/2"], "unbounded at x = pi/2"),
        (["sqrt(x)"], "undefined or unbounded at x = -1"),
        (["sin(x)", "--on", "0:inf"], "finite ends"),
        (["sin(x)", "--doubles"], "--doubles describes a polynomial"),
        (["sine(x)"], "did you mean sin"),
    ],
)
def test_what_has_no_range_is_refused(args, message):
    outcome = run("range", *args)
    assert outcome.exit_code == 2
    assert message in outcome.stderr


def test_an_altered_range_is_refused():
    result = symqsp.range("sin(x)/x", on="-1:5", digits=8)
    for path, change in [
        ("target", "1.000001 sin(x)/x"),
        ("on.1", "6"),
        ("on.1", "inf"),
        ("limits_at", DELETE),
        ("minimum.lower", "-0.2172336282"),
        ("maximum", {"lower": "0.9", "upper": "0.99999999999"}),
        ("minimum_at", "4.49"),
        ("minimum_at", "-" + result.document["minimum_at"]),  # the same value, outside the interval
        ("maximum_at", "0.001"),
        ("norm_at", result.document["minimum_at"]),
        ("norm.upper", "1"),
        ("proof.minimum.bits", 0),
        ("proof.bounds.segments", []),
    ]:
        assert_refused(result, path, change)
