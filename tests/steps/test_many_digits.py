"""Steps to many digits, against an exchange in mpmath that shares no code with the package."""

import math
from fractions import Fraction
from itertools import pairwise

import mpmath
import pytest

from symqsp import Polynomial, certify, step

from ..support import close, evaluate, mp


def optimal_error(result, edge):
    """Remez's exchange for the odd part, in powers of t = 1 - 2x. It starts from the zeros, in doubles."""
    angles = [0.0, *(math.acos(1 - 2 * float(x)) for x in result.zeros)]
    ts = [mpmath.cos(angle) for a, b in pairwise(angles) for angle in (a, (a + b) / 2)]
    ts += [mpmath.cos(angles[-1]), 1 - 2 * edge]
    count = len(ts) - 1
    for _ in range(12):
        rows = [[*(t ** (2 * j + 1) for j in range(count)), k % 2] for k, t in enumerate(ts)]
        *c, error = mpmath.lu_solve(rows, [mpmath.mpf(1) / 2] * len(ts))
        slope = [(2 * j + 1) * a for j, a in enumerate(c)][::-1]  # in t^2
        for k in [*range(1, count)] * 3:
            value, derivative = mpmath.polyval(slope, ts[k] ** 2, derivative=True)
            ts[k] -= value / (2 * ts[k] * derivative)
    return error


@pytest.mark.parametrize(
    ("eps", "degree", "form"),
    [("1/20", 25, "probability"), ("sqrt(2)/10", 9, "sign"), ("0.4999", 5, "probability")],
)
def test_the_bounds_hold_the_optimum_to_300_digits(eps, degree, form):
    result = step(degree=degree, eps=eps, digits=300, form=form)
    assert close(result.error, result.best_possible, 300)
    with mpmath.workdps(400):
        optimum = optimal_error(result, mpmath.mpf(1) / 2 - mp(result.eps)) * (2 if form == "sign" else 1)
        assert mp(result.best_possible) < optimum < mp(result.error)


@pytest.mark.parametrize("last_zero", ["2/5", "0.47", "1e-30", "0.4999999999999999999999"])
def test_a_last_zero_gives_level_peaks_to_100_digits(last_zero):
    result = step(degree=13, last_zero=last_zero, digits=100)
    assert close(result.true_ripple.lower, result.true_ripple.upper, 99)
    for zero in map(Fraction, result.zeros):
        assert abs(evaluate(result.polynomial, zero)) < result.true_ripple.upper / 10**99


@pytest.mark.slow
@pytest.mark.parametrize(
    ("eps", "degree", "digits"), [("1/20", 25, 10_000), ("1/100", 1001, 300), ("1/1000", 5001, 40)]
)
def test_the_bounds_agree_to_the_digits_asked_for(eps, degree, digits):
    result = step(degree=degree, eps=eps, digits=digits)
    assert close(result.error, result.best_possible, digits)


def test_dips_that_are_far_below_a_rough_model_are_settled_by_convexity():
    """Halving towards them would end at the exact method, which takes ten times as long."""
    p = step(degree=61, eps="1/20", digits=150).polynomial
    (segment,) = certify(p, "P").document["proof"]["member"][0]["segments"]
    assert segment["test"] == "cells"
    assert len(segment["anchors"]) >= 15  # one for each zero
    lowered = Polynomial([p.coefficients[0] - Fraction(1, 10**153), *p.coefficients[1:]], p.basis, p.domain)
    assert not certify(lowered, "nonnegative", on=("1/100", "1/2")).member
