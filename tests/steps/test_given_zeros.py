"""The factored form of the step with given zeros, and zeros from files."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from symqsp import InputError, step
from symqsp.kernel.arithmetic import balls
from symqsp.kernel.arithmetic.interpolant import BallInterpolant, BallZeros, chebyshev_series
from symqsp.kernel.arithmetic.intervals import UNIT
from symqsp.steps.exact_interpolants import exact_interpolant

from ..support import assert_refused, mp

MANY = [Fraction(k * k, 15_000) for k in range(1, 81)]  # more than two blocks


@settings(max_examples=30)
@given(st.sets(st.integers(1, 49), min_size=1, max_size=6), st.integers(-20, 120), st.sampled_from([20, 200]))
def test_the_balls_hold_the_polynomial_that_the_conditions_define(percents, point, bits):
    zeros, x = [fmpq(k, 100) for k in sorted(percents)], fmpq(point, 100)
    p = exact_interpolant(zeros)
    slope = p.derivative()
    assert p + p.reflected(fmpq(1)) - 1 == p * 0
    assert all(p(a) == 0 == slope(a) for a in zeros)
    true = BallInterpolant(BallZeros(zeros, fmpq(0), bits))
    assert balls.enclosure(true.value(x)).holds(p(x))
    for k, exact in enumerate([p(x), slope(x), slope.derivative()(x) / 2]):
        assert balls.enclosure(true.taylor(x, 3)[k]).holds(exact)
    series, radius = chebyshev_series(true.zeros)
    assert max(map(abs, (series - p.on(UNIT)).coefficients())) <= radius


def test_many_zeros_against_an_integral():
    """With t = 1 - 2x, the error of interpolating 1/t in t^2 is an integral over the imaginary axis."""
    found = step(zeros=MANY, digits=12)

    def vanishing(u):
        return (1 - u) * mpmath.fprod((u - node) ** 2 for node in nodes)

    with mpmath.workdps(20):
        nodes, peak = [mp(1 - 2 * a) ** 2 for a in MANY], found.peaks[40]
        t = 1 - 2 * mp(peak.x.lower)
        integral = mpmath.quad(
            lambda y: vanishing(0) / vanishing(-y * y) / (t * t + y * y), [0, 0.03, 0.1, 0.3, 1]
        )
        assert t / mpmath.pi * vanishing(t * t) / vanishing(0) * integral in peak.value


@pytest.mark.slow
def test_coefficients_that_fall_below_the_radius():
    found = step(zeros=[a / 2 for a in step(degree=2001, eps="1/250").zeros])
    assert found.member
    assert found.polynomial.degree < found.degree


def test_a_moved_zero_among_many_is_refused():
    found = step(zeros=MANY, digits=5)
    assert_refused(found, "zeros.50", lambda a: str(Fraction(a) + Fraction(1, 10**6)))
    assert_refused(found, "polynomial.radius", lambda radius: str(Fraction(radius) / 100))


@pytest.mark.parametrize("text", ["0.3\n1/10\n", "[0.1, 0.3]", "zeros\n0.1\n0.3\n", '{"zeros": [0.1, 0.3]}'])
def test_zeros_from_text_files(text, tmp_path):
    (path := tmp_path / "zeros.txt").write_text(text)
    assert step(zeros=path).zeros == step(zeros=str(path)).zeros == (Fraction(1, 10), Fraction(3, 10))


def test_a_number_that_is_not_used_is_named(tmp_path):
    (path := tmp_path / "zeros.txt").write_text("0.25\n# 0.4\n")
    found = step(zeros=path)
    assert found.zeros == (Fraction(1, 4),)
    assert "0.4" in found.notes[0]


def test_one_array_of_several(tmp_path):
    np.savez(path := tmp_path / "zeros.npz", first=[0.125], second=[0.25, 0.375])
    assert step(zeros=path, select="first").zeros == (Fraction(1, 8),)
    assert "passed over 'first'" in step(zeros=path).notes[0]


def test_what_is_no_list_of_zeros(tmp_path):
    step(degree=5, eps="1/10").save(path := tmp_path / "step.json")
    with pytest.raises(InputError, match="polynomial"):
        step(zeros=path)
    with pytest.raises(InputError, match="missing"):
        step(zeros=str(tmp_path / "missing.txt"))
    with pytest.raises(InputError, match="not a file"):
        step(zeros="0.1", select="a")
