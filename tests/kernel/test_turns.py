"""Bounds from turning points, judged by exact arithmetic, and the values that they rest on."""

import copy
import math
import random
from fractions import Fraction

import pytest
from flint import arb, ctx, fmpq, fmpq_poly
from hypothesis import given
from hypothesis import strategies as st

import symqsp
from symqsp.kernel.arithmetic import balls
from symqsp.kernel.arithmetic.grid import Grid
from symqsp.kernel.arithmetic.intervals import SYMMETRIC, UNIT, Interval
from symqsp.kernel.arithmetic.multipoint import series_at
from symqsp.kernel.arithmetic.poly import Poly
from symqsp.kernel.classes import at_least, at_most
from symqsp.kernel.errors import Refusal, RefusedDocument
from symqsp.kernel.proofs.signs import ByTurns


def with_turns(turns):
    return Poly(math.prod(fmpq_poly([-x, 1]) for x in turns).integral())


def is_proved(p, condition, points):
    try:
        ByTurns(points, 200).replay(p, condition)
    except Refusal:
        return False
    return True


@given(
    st.lists(st.integers(-19, 19), min_size=1, max_size=7, unique=True),
    st.lists(st.integers(-30, 30), min_size=2, max_size=2, unique=True),
    st.sampled_from([1, -1]),
    st.sampled_from([None, SYMMETRIC]),
    st.booleans(),
    st.randoms(use_true_random=False),
)
def test_no_false_bound_is_proved_and_a_true_one_is(places, ends, side, span, is_odd, generator):
    if is_odd:
        places = {sign * (abs(k) + 1) for k in places for sign in (1, -1)}
    turns = [fmpq(k, 21) for k in sorted(places)]
    p, part = with_turns(turns).on(span), Interval(*(fmpq(3 * k + 1, 90) for k in sorted(ends)))
    least = min(side * p(x) for x in [*part, *filter(part.holds, turns)])
    bounded = at_least if side > 0 else at_most
    for blur in (fmpq(1, 50), fmpq(1, 1000), fmpq(1, 10**20)):
        points = [
            fmpq(-1),
            *(x + blur * fmpq(2 * generator.randint(-50, 49) + 1, 100) for x in turns),
            fmpq(1),
        ]
        if is_odd and span:
            points = [*(x for x in points if x < 0), fmpq(0)]
        assert not is_proved(p, bounded(side * (least + fmpq(1, 10**55)), part), points)
    lowest = min(side * p(x) for x in [*part, *turns])  # a dip beside the part may count too
    assert is_proved(p, bounded(side * (lowest - fmpq(1, 10**33)), part), points)


def test_a_dip_that_the_points_miss_is_not_overlooked():
    p = with_turns([fmpq(-1, 2), fmpq(0), fmpq(1, 2)]).on(SYMMETRIC) + fmpq(1, 100)
    assert p(fmpq(1, 2)) < 0
    for points in ([-1, 0, 1], [-1, fmpq(-1, 10), 0], [-1, fmpq(-1, 10), 0, fmpq(1, 10), 1]):
        assert all(p(fmpq(x)) > 0 for x in points)
        assert not is_proved(p, at_least(0, SYMMETRIC), list(map(fmpq, points)))


@pytest.fixture(scope="module")
def document():
    return symqsp.step(degree=25, eps="1/20", digits=60).document


def test_a_step_to_many_digits_rests_on_its_turns(document):
    assert [proof["method"] for proof in document["proof"]["error"]] == ["turns", "mirror"]
    assert document["proof"]["member"][0]["method"] == "turns"


def lower_error(document):
    document["error"] = document["best_possible"]


def push_zeros_below_0(document):
    """It keeps p(0) = 0 and the symmetry."""
    coefficients = document["polynomial"]["coefficients"]
    for k, sign in ((1, 1), (25, -1)):
        coefficients[k] = str(Fraction(coefficients[k]) - Fraction(sign, 10**60))


def move_a_peak(document):
    points = document["proof"]["error"][0]["points"]
    points[3] = str(Fraction(points[3]) + Fraction(1, 10**20))


def drop_a_ripple(document):
    del document["proof"]["member"][0]["points"][3:5]


def use_few_bits(document):
    document["proof"]["error"][0]["bits"] = 2


@pytest.mark.parametrize(
    "falsify", [lower_error, push_zeros_below_0, move_a_peak, drop_a_ripple, use_few_bits]
)
def test_a_falsified_proof_is_refused(document, falsify):
    falsified = copy.deepcopy(document)
    falsify(falsified)
    with pytest.raises(RefusedDocument, match="is not proved"):
        symqsp.load(falsified)


@given(
    st.lists(st.integers(-(10**30), 10**30) | st.just(0), max_size=70),
    st.sampled_from([2, 60, 700]),
    st.lists(st.fractions(-1, 1, max_denominator=1000) | st.just(Fraction(2**199, 3**126)), max_size=3),
)
def test_values_at_many_points_are_sharp_enclosures(coefficients, bits, fractions):
    p = Poly(fmpq_poly(coefficients, 7), SYMMETRIC)
    ts = [fmpq(-1), fmpq(0), *(fmpq(*t.as_integer_ratio()) for t in fractions)]
    for t, value in zip(ts, series_at(p.terms, ts, bits), strict=True):
        assert balls.enclosure(value).holds(p(t))
        assert value.rad() <= arb(2) ** (p.top_bit() - bits)


@pytest.mark.parametrize("tolerance_bits", [40, 72, 85])
def test_values_from_doubles_enclose_those_from_balls(tolerance_bits):
    """A step is tiny on one band, where doubles serve, and near 1 on the other, where they may not."""
    coefficients = symqsp.step(degree=401, eps="1/40").document["polynomial"]["coefficients"]
    p = Poly(fmpq_poly([fmpq(*Fraction(c).as_integer_ratio()) for c in coefficients]), UNIT)
    generator, tolerance = random.Random(0), fmpq(1, 2**tolerance_bits)
    xs = [fmpq(0), fmpq(1), *(fmpq(generator.randrange(10**9), 10**9) for _ in range(600))]
    values = Grid(p, 96).values(xs, tolerance)
    with ctx.workprec(300):
        for value, sharp in zip(values, series_at(p.terms, list(map(UNIT.local, xs)), 200), strict=True):
            assert value.contains(sharp)
            assert value.rad() < 2 * tolerance
