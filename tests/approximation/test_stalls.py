"""Searches that can gain nothing end at once, with the reason."""

import math
from fractions import Fraction

import numpy as np
import pytest

from symqsp import InputError, LimitExceeded, Undecided, approx


def test_a_noisy_function_is_not_followed_for_ever():
    with pytest.raises(Undecided, match="noisy"):
        approx(lambda t: float(np.float32(math.exp(t))), degree=5)


@pytest.mark.parametrize("method", ["best", "interpolate"])
def test_goals_that_no_degree_reaches_for_a_function(method):
    with pytest.raises(Undecided, match="below the rounding"):
        approx(math.exp, error="1e-30", method=method)
    with pytest.raises(InputError, match=r"jumps.* near x = 0\.3;"):
        approx(lambda t: float(t > 0.3), error="0.1", method=method)


def test_the_bernstein_stage_foresees_its_degree():
    """Its error for x^2 is 1/(4n), and it may use 11/20 of the goal."""
    with pytest.raises(LimitExceeded, match=r"45\d{7},"):
        approx("x^2", "P", error="1e-9", method="density")


def test_an_error_that_is_exactly_attained_is_noted():
    result = approx("x^3", "any", error="1/4")
    assert result.error <= Fraction(1, 4)
    assert result.least_degree is None
    assert "least degree is not proved" in result.notes[0]


def test_a_very_short_interval():
    result = approx("sign(x)", "qsp", on=[(1 - Fraction(1, 10**100), 1)], error="1e-6")
    assert (result.degree, result.member) == (1, True)
    assert result.error < Fraction(1, 10**6)


@pytest.mark.parametrize("target", ["sin(x)^2+cos(x)^2-1", "exp(x)exp(-x)-1", "erf(x)+erfc(x)-1"])
@pytest.mark.parametrize("goal", [{"degree": 4}, {"error": "1e-6"}])
def test_the_rounding_noise_of_a_target_that_is_zero_is_not_followed(target, goal):
    result = approx(target, "any", **goal)
    assert result.polynomial.degree <= 0
    assert result.error < Fraction(1, 10**30)
