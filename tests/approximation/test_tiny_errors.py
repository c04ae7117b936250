"""The exchange in balls, against closed forms and against the exchange in doubles."""

from fractions import Fraction

import mpmath
import pytest
from flint import arb, ctx, fmpq, fmpq_poly
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp import InputError, approx, step
from symqsp.approximation.best.precise import PreciseExchange
from symqsp.approximation.precise_series import PreciseSeries
from symqsp.commands.targets import pose
from symqsp.kernel.arithmetic import chebyshev
from symqsp.numeric.rationals import to_fraction

from ..support import assert_refused, close, times
from .test_exchange import inversion_error


@settings(max_examples=15)
@given(st.integers(0, 250), st.fractions(-1.5, 1.5, max_denominator=2**10), st.sampled_from([60, 300]))
def test_a_precise_series_has_the_exact_values(degree, place, bits):
    terms = fmpq_poly([(5 * k * k) % 13 - 6 for k in range(degree)] + [1])
    series = PreciseSeries(terms, bits)
    for u in (fmpq(round(place * 2**20), 2**20), fmpq(1), fmpq(-1)):
        growth = abs(chebyshev.evaluate(fmpq_poly([1]).left_shift(degree), u)) + 1
        with ctx.workprec(2 * bits):
            assert abs(series(arb(u)) - chebyshev.evaluate(terms, u)) < growth * arb(2) ** (16 - bits)


@pytest.mark.parametrize(
    ("target", "class_", "on", "degree"),
    [
        ("1/(10x)", "qsp", ["0.1:1"], 41),
        ("sign(x - 0.2)", "bounded", ["-0.8:0.1", "0.3:1"], 30),
        ("x exp(-9x^2)", "qsp", ["-0.9:-0.4", "0.1:0.3"], 15),
        ("cos(20x)", "qsp", ["0:0.6"], 24),
        ("sqrt(x)", "P", ["0:1"], 21),
        ("1 - abs(2x - 1)", "Q", ["0:1"], 16),
        ("max(x, 0)", "nonnegative", ["-1:1"], 19),
    ],
)
def test_balls_agree_with_doubles(target, class_, on, degree):
    exchange = PreciseExchange(pose(target, class_, on, None), degree, 8)
    exchange.run()
    assert exchange.is_level
    assert close(to_fraction(exchange.level), approx(target, class_, on=on, degree=degree).error, 7)


def test_inversion_has_its_closed_form_at_a_tiny_error():
    result = approx("1/(400x)", "qsp", on="0.5:1", error="1e-40", digits=30)
    exact = inversion_error(Fraction(1, 2), result.degree) / 400
    assert result.best_possible <= exact <= result.error <= Fraction(1, 10**40) < 3 * exact
    assert result.least_degree == result.degree
    assert close(result.error, result.best_possible, 30)


def test_a_pole_beside_the_interval_has_the_error_that_chebyshev_found():
    result = approx("1/(2 - x)", degree=120, digits=20)
    with mpmath.workdps(50):
        assert close(result.error, str((2 - mpmath.sqrt(3)) ** 120 / 3), 20)
    assert_refused(result, "error", times(1 - Fraction(1, 10**19)))


def test_an_entire_function_far_past_the_grid_is_proved_by_its_series():
    result = approx("exp(x)", degree=120)
    assert "ellipse" in result.document["proof"]["error"]
    with mpmath.workdps(30):  # the error is the next Chebyshev coefficient, but for terms of second order
        assert close(result.error, str(2 * mpmath.besseli(121, 1)), 4)
    assert close(result.error, result.best_possible, 8)


def test_an_exchange_settles_where_a_loose_bound_runs_into_a_tail(monkeypatch):
    rounds, measure = [], PreciseExchange._level_and_measure
    monkeypatch.setattr(PreciseExchange, "_level_and_measure", lambda self: rounds.append(measure(self)))
    result = approx("1.5x", "P", on="0:0.272", error="1e-30", digits=5)
    assert result.least_degree == 43
    assert close(result.error, result.best_possible, 5)
    assert len(rounds) < 100


@pytest.mark.slow
def test_a_tiny_threshold_in_P_agrees_with_the_step_solver():
    found = approx("(1 + sign(x - 1/2))/2", "P", on=["0:0.4", "0.6:1"], error="1e-25")
    best = step(eps="0.1", error="1e-25")
    assert found.least_degree == best.degree
    assert close(found.error, best.error, 7)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("target", "class_", "options"),
    [
        ("1/(20x)", "qsp", {"on": "0.1:1", "error": "1e-16"}),
        ("erf(10x)", "qsp", {"error": "1e-100"}),
        ("exp(-100x^2)", "nonnegative", {"degree": 300}),
        ("cos(100x)", "qsp", {"on": "0:0.5", "error": "1e-25"}),
        ("0.5cos(300x)", "qsp", {"degree": 200}),
        ("1/x", "any", {"on": "0.1:1", "weight": "x", "error": "1e-30"}),
    ],
)
def test_a_job_past_doubles_is_closed(target, class_, options):
    result = approx(target, class_, **options)
    assert close(result.error, result.best_possible, 8)
    assert "degree" in options or result.least_degree == result.degree
    assert symqsp.check(result, balls=True)


def test_an_irrational_pole_is_refused_without_closing_in_on_it():
    with symqsp.limits(segments=100), pytest.raises(InputError, match=r"unbounded near x = about -0\.7853"):
        approx("1/sinc(4x)", degree=2)
