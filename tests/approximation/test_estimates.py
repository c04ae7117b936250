"""Estimates of the least degree are within 10%, or are refused."""

import math

import mpmath
import pytest

from symqsp import Undecided, approx

slow = pytest.mark.slow
BERNSTEIN = 0.2801694990  # the limit of n times the best error of |x| at degree n


def estimate(target, class_, error, on=None):
    return approx(target, class_, on=on, error=error, estimate=True).degree


@pytest.mark.parametrize(
    ("target", "class_", "on", "error", "degree"),
    [
        ("exp(-1e6 (x + 1))", "bounded", None, "1e-6", 4756),
        pytest.param("0.9 exp(-501000x)", "nonnegative", "0:1", "1e-8", 2830, marks=slow),
        pytest.param("0.8 exp(328000 (x - 1))", "any", None, "1e-2", 1290, marks=slow),
        pytest.param("0.99 exp(679000 (x - 1))", "qsp", "0:1", "1e-3", 2549, marks=slow),
        pytest.param("0.99 exp(-7.42x)", "qsp", "0:1", "1e-3", 2058, marks=slow),
        pytest.param("1 - exp(-474000x)", "P", None, "1e-4", 1863, marks=slow),
        pytest.param(lambda t: math.exp(-1e6 * (t + 1)), "bounded", None, "1e-6", 4756, marks=slow),
    ],
)
def test_gibbs_weights_against_solved_jobs(target, class_, on, error, degree):
    assert estimate(target, class_, error, on) == pytest.approx(degree, rel=0.02)


@pytest.mark.parametrize(("rate", "error"), [(1, "1e-100"), (10, "1e-40"), (1000, "1e-100")])
def test_errors_that_doubles_cannot_see(rate, error):
    """The Chebyshev coefficients are 2 exp(-b) I_k(b), and they fall fast enough to stand for the error."""
    degree = estimate(f"exp(-{rate} (x + 1))", "any", error)
    before, after = (
        2 * mpmath.exp(-rate) * mpmath.besseli(int(share * degree), rate) for share in (0.97, 1.05)
    )
    assert before > mpmath.mpf(error) > after


@slow
def test_a_gibbs_weight_grows_as_the_root_of_its_rate():
    assert estimate("exp(-1e12 (x + 1))", "bounded", "1e-6") == pytest.approx(4_756_000, rel=0.02)


@slow
@pytest.mark.parametrize(
    ("target", "degree"),
    [
        ("abs(x)", BERNSTEIN / 1e-7),
        ("abs(x - 0.6)/2 + exp(-1e4 (x + 1))", 0.4 * BERNSTEIN / 1e-7),
        ("exp(-1e4 (x + 1)) + abs(x)/1000", BERNSTEIN / 1e-4),
    ],
)
def test_a_kink_is_found_beside_a_steep_end(target, degree):
    assert estimate(target, "any", "1e-7") == pytest.approx(degree, rel=0.02)


@slow
def test_a_rounded_kink_is_not_taken_for_a_sharp_one():
    """Only the scale of the rounding matters, so a job that is 1000 times smaller gives the degree."""
    small = approx("sqrt(x^2 + 1e-4)", "any", error="1e-6", digits=3).degree
    assert estimate("sqrt(x^2 + 1e-10)", "any", "1e-9") == pytest.approx(1000 * small, rel=0.02)


@slow
def test_no_estimate_where_a_wide_gap_moves_the_ripples():
    with pytest.raises(Undecided, match="estimate"):
        estimate("1/(1 + 1e10 (x - 0.7)^2)", "any", "1e-3", on=["-1:-0.5", "0.5:1"])


def test_a_job_whose_lowest_degree_does_not_settle_in_doubles():
    assert estimate("2.92x", "qsp", "1e-3", on="0:0.171") == 7
