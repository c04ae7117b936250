"""The exchange, the error's proof and the lower bounds, where the arrays and the grid take over."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import arb, ctx, fmpq, fmpq_poly
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import jv

import symqsp
from symqsp import LimitExceeded, approx
from symqsp.kernel.arithmetic.intervals import SYMMETRIC, Interval
from symqsp.kernel.arithmetic.local import LocalModels
from symqsp.kernel.arithmetic.poly import Poly

from ..support import DELETE, assert_refused, close, near_least_cosine, plus, times

pytestmark = pytest.mark.slow


def sampled_error(result, function):
    series = result.polynomial.to_numpy()
    shares = (1 + np.cos(np.linspace(0, np.pi, 40 * result.degree))) / 2
    grid = np.concatenate([float(a) + float(b - a) * shares for a, b in result.intervals])
    return np.abs(series(grid) - function(grid)).max()


@pytest.fixture(scope="module")
def inverse():
    return approx("1/(40x)", "qsp", on="0.05:1", error="1e-6", digits=5)


@pytest.fixture(scope="module")
def cosine():
    return near_least_cosine(250)


def test_an_inverse_has_the_error_that_is_claimed(inverse):
    assert inverse.least_degree == inverse.degree == 263
    assert close(inverse.best_possible, inverse.error, 5)
    assert 0.999 < sampled_error(inverse, lambda x: 1 / (40 * x)) / inverse.error <= 1 + 1e-8


def test_chebyshevs_closed_form_at_high_degree():
    """The best error for 1/(a - x) is (a - sqrt(a^2 - 1))^n / (a^2 - 1), here far below what doubles see."""
    result = approx("1/(1.02 - x)", "any", degree=200, digits=10)
    with mpmath.workdps(40):
        a = mpmath.mpf("1.02")
        exact = Fraction(str((a - mpmath.sqrt(a * a - 1)) ** 200 / (a * a - 1)))
    assert result.best_possible <= exact <= result.error
    assert close(result.error, exact, 10)


def test_a_threshold_with_two_bands():
    result = approx("0.999 (1 - sign(x - 0.3))/2", "qsp", on=["0:0.29", "0.31:1"], degree=1200, digits=3)
    assert close(result.error, "3.81e-7", 2)
    assert close(result.best_possible, result.error, 3)


def test_a_cosine_is_within_a_few_degrees_of_the_least(cosine):
    assert cosine.error <= Fraction(1, 10**8)
    assert 0.999 < sampled_error(cosine, lambda x: np.cos(250 * x)) / cosine.error <= 1 + 1e-5
    assert cosine.degree - 4 <= cosine.degree_at_least <= cosine.degree
    assert abs(2 * jv(cosine.degree_at_least, 250)) > 1e-8 > abs(2 * jv(cosine.degree_at_least + 2, 250))


@pytest.mark.parametrize(
    ("target", "class_", "on"),
    [("sin(250x)", "qsp", None), ("cos(250x)", "qsp", "0:1"), ("cos(250x + 1)", "bounded", None)],
)
def test_other_waves(target, class_, on):
    result = approx(target, class_, on=on, error="1e-5", digits=3)
    assert result.error <= Fraction(1, 10**5)
    assert result.degree == result.least_degree == result.degree_at_least


@pytest.mark.parametrize(
    ("target", "class_", "on"),
    [("0.5sin(300x)", "qsp", None), ("cos(300x)", "any", None), ("cos(100x)", "any", "1:7")],
)
def test_a_wave_clear_of_its_bound_needs_no_exchange(monkeypatch, target, class_, on):
    monkeypatch.setattr(
        "symqsp.approximation.best.continuation.exchange", lambda *_: pytest.fail("exchanged")
    )
    result = approx(target, class_, on=on, error="1e-7")
    assert result.least_degree == result.degree
    assert close(result.best_possible, result.error, 8)


def test_a_corrected_series_agrees_with_the_exchange(monkeypatch):
    found = approx("0.9cos(300x + 1)", "bounded", degree=330, digits=4)
    assert 0.999 < sampled_error(found, lambda x: 0.9 * np.cos(300 * x + 1)) / found.error <= 1 + 1e-8
    monkeypatch.setattr("symqsp.approximation.best.members.corrected", lambda *_: None)
    assert close(approx("0.9cos(300x + 1)", "bounded", degree=330, digits=4).error, found.error, 4)


def test_a_wave_at_a_given_degree():
    result = approx("cos(250x)", "qsp", degree=290, digits=3)
    assert result.error / 1.001 < result.best_possible < result.error < 1e-5


@pytest.mark.parametrize(
    ("path", "change"),
    [
        ("error", times("0.999")),
        ("polynomial.coefficients.101", plus("1e-9")),
        ("best_possible", times("1.001")),
        ("proof.error.segments.3.order", 2),
        ("proof.error.segments.3", DELETE),
        ("proof.error.segments.3.above", {"tree": "d", "anchors": []}),
        ("parity", "even"),
    ],
)
def test_an_altered_inverse_is_refused(inverse, path, change):
    assert_refused(inverse, path, change)


@pytest.mark.parametrize(
    ("path", "change"),
    [
        ("degree_at_least", lambda degree: degree + 2),
        ("degree_at_least", lambda degree: degree - 1),
        ("proof.degree_at_least.order", lambda order: order + 2),
        ("proof.degree_at_least.order", lambda order: order - 2),
        ("proof.degree_at_least.order", lambda order: order + 1),
        ("proof.degree_at_least.span", ["0", "1.01"]),
        ("proof.degree_at_least.span", ["0.01", "1"]),
        ("best_possible", times(2)),
    ],
)
def test_an_altered_bound_on_the_degree_is_refused(cosine, path, change):
    assert_refused(cosine, path, change)


def test_a_target_that_meets_the_bound_at_an_angle_is_told_what_a_scale_saves():
    with symqsp.limits(search=3000), pytest.raises(LimitExceeded, match=r"touches 1 at x = 0\.3; 0\.9 times"):
        approx("0.3/x", "qsp", on="0.3:1", error="1e-6", digits=2)


@settings(max_examples=25)
@given(st.integers(101, 400), st.integers(-1000, 999), st.integers(0, 6), st.randoms(use_true_random=False))
def test_a_local_model_encloses_the_polynomial(degree, start, halvings, random):
    p = Poly(fmpq_poly([random.randint(-9, 9) for _ in range(degree)] + [1000]), SYMMETRIC)
    span = Interval(fmpq(start, 1000), min(fmpq(start, 1000) + fmpq(1, 16 << halvings), fmpq(1)))
    model, rest = LocalModels(p).on(span, 200, 20)
    assert rest < 2.0**-19
    with ctx.workprec(300):
        for y in (fmpq(-1), fmpq(1), fmpq(0), fmpq(random.randint(-99, 99), 100)):
            assert (model(arb(y)) + arb(0, rest.upper())).overlaps(arb(p(span.at(y))))
