"""Extremes that are reached many times, or are exactly 0, cost no more than others."""

from fractions import Fraction

import pytest

import symqsp


def test_each_crest_of_a_wave_takes_few_segments():
    result = symqsp.range("0.9 cos(30x)", on=(0, 1), digits=50)
    assert result.maximum.lower <= Fraction(9, 10) <= result.maximum.upper
    assert str(result.document).count("'span'") < 200  # halving towards each of ten extremes takes over 800


@pytest.mark.parametrize("text", ["(1 - x^61)(pi + T_60(x))", "(T_30(x) - 1/sqrt(7))^2 (2 + T_60(x))"])
def test_an_irrational_minimum_of_0_is_not_followed_to_the_last_written_digit(text):
    minimum = symqsp.range(text + "/3^500", digits=5).minimum
    size = Fraction(1, 3**500)
    assert minimum.lower == 0
    assert size / 10**200 < minimum.upper - minimum.lower < size / 10**30


def test_a_tiny_irrational_minimum_still_has_its_digits():
    minimum = symqsp.range("(T_9(x) - 1/sqrt(7))^2 - 1e-90", digits=5).minimum
    assert abs(minimum.lower * 10**90 + 1) < 1e-5
    assert abs(minimum.upper * 10**90 + 1) < 1e-5
