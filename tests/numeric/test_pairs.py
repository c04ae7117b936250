"""Places that have more bits than a double, on any machine."""

from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp.numeric.pairs import Pairs
from symqsp.numeric.sampling import Series


def value(pairs):
    return Fraction(pairs.heads[0]) + Fraction(pairs.tails[0])


def pair(number):
    return Pairs.of([fmpq(number.numerator, number.denominator)])


@settings(max_examples=30)
@given(st.fractions(0, 1, max_denominator=10**20), st.fractions(-1, 1, max_denominator=10**20))
def test_pairs_keep_a_hundred_bits(a, b):
    close = Fraction(1, 2**100)
    assert abs(value(pair(a).plus(pair(b))) - (a + b)) < close
    assert abs(value(pair(a).times(pair(b))) - a * b) < close
    assert abs(value(pair(a).sqrt()) ** 2 - a) <= a * close


def test_numbers_with_one_head_are_told_apart():
    third, tiny = fmpq(1, 3), fmpq(1, 10**25)
    counts = Pairs.of([fmpq(0), third]).count_below(Pairs.of([fmpq(-1), third - tiny, third + tiny, fmpq(1)]))
    assert counts.tolist() == [0, 1, 2, 2]


@pytest.mark.parametrize("degree", [5, 3001])
def test_a_steep_series_is_as_accurate_as_it_says(degree):
    series = Series(np.eye(1, degree + 1, degree)[0])
    near_one = [1 - fmpq(1, 3 * 10**k) for k in range(1, 24)]
    ts = [fmpq(k, 97) for k in range(-97, 98)] + near_one + [-t for t in near_one]
    with mpmath.workdps(60):
        true = [float(mpmath.cos(degree * mpmath.acos(mpmath.mpf(int(t.p)) / int(t.q)))) for t in ts]
    assert np.abs(series(Pairs.of(ts)) - true).max() < 4 * series.rounding < 4e-15


def test_no_search_takes_long_doubles():
    """They are plain doubles on Windows and on Arm Macs."""
    sources = Path(symqsp.__file__).parent.rglob("*.py")
    assert [path.name for path in sources if "np.longdouble" in path.read_text(encoding="utf-8")] == []
