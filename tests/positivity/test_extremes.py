"""The search for an extreme: wrong first estimates, extremes of 0, and the domain of its series."""

from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq, fmpq_poly
from hypothesis import given
from hypothesis import strategies as st

import symqsp
from symqsp.kernel.arithmetic.circle import CirclePoly
from symqsp.kernel.arithmetic.intervals import SYMMETRIC, Interval
from symqsp.kernel.arithmetic.poly import Poly, X
from symqsp.kernel.claims.extremes import extreme
from symqsp.kernel.errors import Undecided
from symqsp.kernel.proofs.bounds import Point
from symqsp.positivity import extremes
from symqsp.positivity.charts import Chart

from ..support import evaluate


@pytest.mark.parametrize("climbs", [1, 2])
def test_on_the_circle_a_counterexample_leads_to_the_extreme(monkeypatch, climbs):
    p = CirclePoly(Poly(fmpq_poly([4, 1, 4])), X * 0)  # |P| has local maxima of 9 at 1, and of 7 at -1
    monkeypatch.setattr(extremes, "sampled_extreme", lambda *_: (Point(fmpq(-1), fmpq(0)), fmpq(7)))
    monkeypatch.setattr(extremes, "_SIMPLE_DEGREE", 0)  # so that it climbs, as for a long polynomial
    monkeypatch.setattr(extremes, "_CLIMBS", climbs)
    found = extremes.extreme_modulus(p, 1, 8)
    assert found.enclosure.holds(fmpq(9))
    for judgement in extreme(p, None, 1, *found):
        judgement.replay()


def test_on_an_interval_a_counterexample_leaves_it_undecided(monkeypatch):
    monkeypatch.setattr(extremes, "locate_minimum", lambda *_: (fmpq(0), fmpq(0), fmpq(1, 10**9)))
    with pytest.raises(Undecided, match="fell short"):
        extremes.enclose_extreme(X, SYMMETRIC, 1, 8)


def test_a_long_polynomial_with_many_deep_dips_needs_no_branch_and_bound(monkeypatch):
    real, imag = np.random.default_rng(0).normal(size=(2, 301))
    terms = real + 1j * imag
    monkeypatch.delattr("symqsp.positivity.extremes.located_extreme")
    least = symqsp.range(terms, basis="circle").minimum
    assert 0 < least.lower <= np.abs(np.fft.fft(terms, 2**20)).min() < least.upper * 1.01


@pytest.mark.parametrize(
    ("text", "on"),
    [
        ("T_150(x)^2", None),
        ("(x - 1/3)^200", None),
        ("(T_60(x) - x/3)^4 (2 - x)", (0, "0.7")),
        ("x^151", (0, 1)),
    ],
)
@pytest.mark.parametrize("side", [1, -1])
def test_a_long_polynomial_that_touches_0_has_that_end_exactly(text, on, side):
    result = symqsp.range(f"{side} ({text})", on=on)
    enclosure, at = (result.minimum, result.minimum_at) if side > 0 else (result.maximum, result.maximum_at)
    near, far = (enclosure.lower, enclosure.upper)[::side]
    assert near == 0
    assert 0 <= side * evaluate(result.polynomial, at) <= side * far <= Fraction(result.norm.upper) / 10**40


@pytest.mark.parametrize(
    ("text", "least"),
    [
        ("T_80(x)^2 + 1e-25", Fraction(1, 10**25)),
        ("T_80(x)^2 - 1e-25", Fraction(-1, 10**25)),
        ("(x^2 + 1e-10)^2 (1 + x^100)", Fraction(1, 10**20)),  # a square with no real root
        ("x^2 (x^100 + (x - 1/8)^2 - 1e-30)", Fraction(-1, 64 * 10**30)),  # it touches, and also dips
    ],
)
def test_a_tiny_minimum_is_not_taken_for_0(text, least):
    minimum = symqsp.range(text, digits=8).minimum
    assert abs(minimum.lower / least - 1) < 1e-7
    assert abs(minimum.upper / least - 1) < 1e-7


def test_a_domain_is_widened_only_where_the_polynomial_stays_small():
    part = Interval(fmpq(1, 10), fmpq(1))
    wave = fmpq_poly([1]).left_shift(120)
    assert Chart(Poly(wave, SYMMETRIC).on(None), part).domain == (0, 1)
    assert Chart(Poly(wave, part).on(None), part).domain == part
    result = symqsp.range("T_120(x) + x/10", on=("0.1", 1), digits=6)
    assert result.maximum.lower <= Fraction(11, 10) <= result.maximum.upper
    assert -0.99 < result.minimum.lower < result.minimum.upper < -0.985  # the first dip past 0.1


@given(st.lists(st.integers(-9, 9), max_size=40), st.fractions(-2, 2, max_denominator=9))
def test_a_change_of_basis_keeps_the_values(numerators, x):
    series = Poly(fmpq_poly(numerators, 7)).on(SYMMETRIC)
    expected = sum(Fraction(c, 7) * x**k for k, c in enumerate(numerators))
    assert series(fmpq(x.numerator, x.denominator)) == fmpq(*expected.as_integer_ratio())
