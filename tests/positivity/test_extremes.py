"""What the search for an extreme does when its first estimate is wrong."""

import numpy as np
import pytest
from flint import fmpq, fmpq_poly

import symqsp
from symqsp.kernel.arithmetic.circle import CirclePoly
from symqsp.kernel.arithmetic.intervals import SYMMETRIC
from symqsp.kernel.arithmetic.poly import Poly, X
from symqsp.kernel.claims.extremes import extreme
from symqsp.kernel.errors import Undecided
from symqsp.kernel.proofs.bounds import Point
from symqsp.positivity import extremes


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
