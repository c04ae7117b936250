"""Input on which a search that refines could go on for ever, or gain only a bit at each step."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp import Polynomial

from ..degenerate import Case, as_sympy, is_member, is_nonnegative, verify_range
from ..support import evaluate

ROOT_ON_A_BOUNDARY = [
    ("x(x+1e-15)(1+x^30)", "nonnegative", Fraction(-1, 10**15), 0),
    ("x(x-1e-15)(1+x^30)", "nonnegative", 0, Fraction(1, 10**15)),
    ("x(x+1e-60)(1+x^30)", "nonnegative", Fraction(-1, 10**60), 0),
    ("1-x^2/2-x^32/4-1e-16x", "bounded", Fraction(-2, 10**16), 0),
]


@pytest.mark.parametrize("method", ["auto", "sturm", "subdivision", "sos"])
@pytest.mark.parametrize(("text", "class_", "lower", "upper"), ROOT_ON_A_BOUNDARY)
def test_a_dip_that_starts_on_the_boundary_of_two_pieces_is_found(text, class_, lower, upper, method):
    assert lower < symqsp.certify(text, class_, method=method).witness.x < upper


@pytest.mark.parametrize(("text", "class_"), [row[:2] for row in ROOT_ON_A_BOUNDARY])
def test_such_a_dip_is_measured_and_repaired(text, class_):
    p = symqsp.read_polynomial(text)
    verify_range(p, (-1, 1), symqsp.range(p))
    repaired = symqsp.repair(p, class_)
    assert 0 < repaired.error < Fraction(1, 10**30)
    assert is_member(repaired.polynomial, class_, (-1, 1))


@pytest.mark.parametrize(
    ("text", "least", "greatest"),
    [("(1+z^2)^2", 0, 4), ("(1+i z)^40", 0, 2**40), ("(2+z)^3", 1, 27), ("z^7", 1, 1), ("0z", 0, 0)],
)
def test_a_simple_extreme_of_the_modulus_is_exact(text, least, greatest):
    found = symqsp.range(text)
    assert (found.minimum.lower, found.minimum.upper) == (least, least)
    assert (found.maximum.lower, found.maximum.upper) == (greatest, greatest)


@pytest.mark.parametrize(
    "text", ["(1+z+z^2)^6", "(1+z+z^2)^4+1e-20", "z^2-(1-z)^4/16+1e-12 i z", "(1+z^2)^2(2+z^201)"]
)
def test_a_flat_extreme_of_the_modulus_is_enclosed(text):
    p = symqsp.read_polynomial(text)
    found = symqsp.range(p)
    sampled = [abs(p(complex(1, k / 50) / complex(1, -k / 50) * side)) for k in range(51) for side in (1, -1)]
    assert found.minimum.lower <= min(sampled) + 1e-9
    assert found.maximum.upper >= max(sampled) - 1e-9
    assert found.minimum.upper < 1e-7
    assert found.maximum.upper - found.maximum.lower < found.maximum.upper / 10**14


@settings(max_examples=40)
@given(st.fractions(-3, 3, max_denominator=7), st.integers(1, 200), st.integers(1, 3), st.booleans())
def test_a_cluster_of_roots_is_resolved(centre, exponent, pairs, dips):
    t = Polynomial([-centre, 1])
    p = Polynomial([1, 0, 1])
    for k in range(pairs):
        p *= t * t + Fraction(-1 if dips and k == 0 else k + 1, 10**exponent)
    found = symqsp.certify(p, "nonnegative", on="-inf:inf", method="subdivision")
    assert found.member == (not dips) == is_nonnegative(as_sympy(p), (None, None))
    assert found.member or evaluate(p, found.witness.x) < 0


def test_a_lift_on_a_half_line_is_near_the_least():
    repaired = symqsp.repair("(x - 1000)^2 - 1e-50", "nonnegative", on="0:inf")
    assert 1 <= repaired.error * 10**50 <= Fraction(13, 10)


@pytest.mark.parametrize(
    ("seed", "highest"),
    [*((seed, 12) for seed in range(24)), *(pytest.param(k, 100, marks=pytest.mark.slow) for k in range(40))],
)
def test_every_command_agrees_with_sympy(seed, highest):
    case = Case(seed, highest)
    for name in case.commands():
        case.verify(name, case.run(name))


def test_a_lifted_cluster_of_roots_is_left_to_descartes():
    """With t = 2 - x, the least of t^13 (t - gap) is at t = 13 gap/14. The other factor is 5^26 there."""
    result = symqsp.repair("(2 - x)^13 (2 - 2^-128 - x) (1 + x^2)^26", "nonnegative", on="1/3:2")
    gap = Fraction(1, 2**128)
    depth = (13 * gap / 14) ** 13 * gap / 14 * 5**26
    assert depth * Fraction(999, 1000) < result.error < depth * Fraction(101, 100)
    (proof,) = result.document["proof"]["member"]
    assert {segment["test"] for segment in proof["segments"]} == {"descartes"}
