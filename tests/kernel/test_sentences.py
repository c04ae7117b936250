"""What is printed says no more than what was proved."""

import re
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import symqsp
from proofs_checks.stored import DOCUMENTS

from ..support import altered, evaluate

NUMBER = r"(-?\d[\d./]*(?:e-?\d+)?)"


@pytest.mark.parametrize("path", DOCUMENTS, ids=lambda path: path.stem)
def test_a_summary_proves_only_what_check_verifies(path):
    claims = symqsp.check(path).claims
    rows = re.findall(r"^  (?:proved|refuted) +(.*)", summary := str(symqsp.load(path)), re.M)
    assert rows
    assert [row for row in rows if row not in claims and "peak in" not in row] == []
    assert not re.search("about|no exception", summary + " ".join(claims))


@pytest.mark.parametrize("digits", [8, 20, 130])
def test_printed_bounds_round_outward(digits):
    result = symqsp.step(degree=25, eps="1/20", digits=digits)
    text = str(symqsp.check(result))
    upper, lower = (Fraction(re.search(f"{words} {NUMBER}", text)[1]) for words in ("is at most", "below"))
    assert lower <= result.best_possible <= result.error <= upper < lower * Fraction("1.00000001")


@given(st.fractions(0, 1).filter(bool), st.integers(0, 40), st.sampled_from([1, -1]))
def test_a_witness_is_rounded_towards_its_bound(excess, exponent, side):
    value = side * (1 + excess / 10**exponent)
    said = str(symqsp.certify([value], "bounded").witness)
    relation, first, sign, second = re.search(rf"\) ([<>]?=) {NUMBER}(?: ([+-]) {NUMBER})?$", said).groups()
    shown = Fraction(first) + Fraction((sign or "") + (second or "0"))
    assert shown == value if relation == "=" else 1 < side * shown <= side * value


def test_each_line_about_an_approximation_is_a_whole_claim():
    result = symqsp.approx("exp(x)", "any", error="1e-3", on=["-1:-0.5", "0.25:1"], weight="2 + x", digits=2)
    lines = symqsp.check(result).claims[1:]
    assert len(lines) == 3
    assert all("exp(x) on [-1, -0.5] and [0.25, 1], with the weight 2 + x" in line for line in lines)


def test_a_targets_text_cannot_add_a_line():
    result = symqsp.approx("x^2", "any", degree=2)
    assert len(str(symqsp.check(altered(result, "target", "x\n\n^2"))).splitlines()) == 3


def test_a_range_does_not_say_where_the_extreme_is():
    result = symqsp.range("1-(x-0.3)^40", on="0:1")
    assert "at x" not in str(result)
    point = Fraction(re.search(rf"maximum .* so is p\({NUMBER}\)", str(result))[1])
    assert evaluate(result.polynomial, point) in result.maximum
