"""Attacks on the rounding bound for doubles, judged by balls and by closed forms."""

import ctypes
import ctypes.util
import platform
from array import array
from fractions import Fraction

import numpy as np
import pytest
from flint import acb, arb, ctx, fmpq, fmpq_poly, fmpz_mat
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp.kernel.arithmetic import doubles
from symqsp.kernel.arithmetic.grid import Grid
from symqsp.kernel.arithmetic.intervals import SYMMETRIC
from symqsp.kernel.arithmetic.poly import DoublePoly
from symqsp.kernel.arithmetic.stencils import stencil_for
from symqsp.kernel.errors import Refusal
from symqsp.numeric.rationals import to_rational

from ..support import cosine_series

RANDOM = np.random.default_rng(0)
COUNT = 1000
SIGNS = RANDOM.choice([-1.0, 1.0], COUNT)
HARD = {
    "every term adds up at one point": np.ones(COUNT),
    "every sum rounds the same way": np.full(COUNT, 1 + 2.0**-52) + (np.arange(COUNT) == 0) * 2.0**53,
    "large terms that cancel": np.convolve(RANDOM.normal(size=COUNT - 8), np.poly(np.ones(8))) * 1e15,
    "all sizes at once": SIGNS * 2.0 ** RANDOM.integers(-1074, 1000, COUNT),
    "near overflow": SIGNS * 1.7e308,
    "subnormal": SIGNS * RANDOM.integers(1, 1000, COUNT) * 5e-324,
    "subnormal beside 1": np.r_[1.0, SIGNS[1:] * 5e-324],
    "the highest frequency": np.r_[np.zeros(1023), 1.0],
    "even": cosine_series(COUNT, 1),
}
each_hard_case = pytest.mark.parametrize("coefficients", HARD.values(), ids=HARD.keys())


def packed(coefficients):
    return DoublePoly(array("d", coefficients), SYMMETRIC)


def truth(grid, s):
    """2^scale G(s), term by term."""
    angle = s / grid.stride
    return (
        sum(arb(c) * arb.cos_pi_fmpq(k * angle) for k, c in enumerate(grid._p.coefficients()))
        * arb(2) ** grid.scale
    )


@each_hard_case
def test_every_sample_is_within_the_bound(coefficients):
    scaled = np.ldexp(coefficients, 100 - np.frexp(np.abs(coefficients).max())[1])
    values, bound = doubles.cosine_sums(scaled, 0, cells := 4096)
    assert len(values) == cells + 1
    with ctx.workprec(200):
        exact = acb.dft([*scaled.tolist(), *[0] * (2 * cells - len(scaled))])
        assert all(
            abs(ball.real - value) < bound for ball, value in zip(exact, values.tolist(), strict=False)
        )
    assert float(bound) < 2e-14 * np.abs(scaled).sum()


@each_hard_case
@pytest.mark.parametrize("bits", [None, 8, 96])
def test_models_contain_the_function(coefficients, bits):
    grid = Grid(packed(coefficients), bits)
    cells = [0, 1, grid.stencil.reach, 777, grid.cells - 1, grid.cells]
    with ctx.workprec(300):
        for _, piece in zip(cells, grid.pieces(cells), strict=True):
            for y in (fmpq(-1), fmpq(1, 3), fmpq(1)):
                value = truth(grid, piece.span.at(y))
                assert abs(value - piece.model(y)) < piece.slack
                assert abs(value) < grid.peak


@pytest.mark.slow
@each_hard_case
@pytest.mark.parametrize(("bits", "side"), [(None, 1), (None, -1), (96, 1)])
def test_floors_in_doubles_are_below_models_in_integers(coefficients, bits, side):
    grid, sharp = Grid(p := packed(coefficients), bits), Grid(p, 200)
    level, finer = grid.peak // 3, fmpq(2) ** (grid.scale - sharp.scale)
    assert grid.cells == sharp.cells
    found = doubles.cell_floors(grid.samples, side, level, 4 * grid.peak, grid.slack, grid.stencil)
    floors = np.concatenate([floors for _, floors in found])
    assert len(floors) == grid.cells + 1
    for piece, floor in zip(sharp.pieces(range(0, len(floors), 7)), floors[::7].tolist(), strict=True):
        least = min(side * (piece.model(fmpq(k, 8)) * finer - level) for k in range(-8, 9))
        assert to_rational(floor) <= least


@given(
    st.lists(st.integers(-(10**6), 10**6), min_size=4, max_size=12),
    st.integers(0, 10**8),
    st.integers(-80, 80),
)
def test_a_floor_is_below_the_polynomial(integers, bend, exponent):
    model = np.array(integers, float) + bend * (np.arange(len(integers)) == 2)
    (floor,) = doubles._floors(np.ldexp(model, exponent)[:, None], np.array([np.inf]))
    least = min(sum(int(c) * Fraction(j, 50) ** k for k, c in enumerate(model)) for j in range(-50, 51))
    assert Fraction(floor) / Fraction(2) ** exponent <= least + Fraction(14 * 12 + 24, 2**53) * int(
        np.abs(model).sum()
    )


@pytest.mark.parametrize("side", [1, -1])
def test_floors_are_sharp_on_ripples_of_full_height(side):
    grid = Grid(packed(np.r_[np.zeros(1001), 1.0]), 96)
    level = -side * 2**grid.scale
    for margin, are_settled in [(2**grid.scale // 10**14, True), (-1, False)]:
        arguments = side, level - side * margin, grid.dip, grid.slack, grid.stencil
        floors = np.concatenate([floors for _, floors in doubles.cell_floors(grid.samples, *arguments)])
        unsettled = np.count_nonzero(floors <= 0)
        assert unsettled == 0 if are_settled else unsettled >= 501  # every ripple on this side


@given(st.integers(0, 2**32), st.sampled_from([0, 40, 80]))
def test_a_floor_allows_for_its_own_rounding(seed, offset):
    """With no slack, against the exact model of noise on a parabola."""
    stencil = stencil_for(fmpq(3, 8), 96)
    noise = np.random.default_rng(seed).integers(-(2**60), 2**60, 2 * stencil.reach + 1).tolist()
    samples = [v + ((k - stencil.reach) ** 2 << 60 + offset) for k, v in enumerate(noise)]
    ((_, (floor,)),) = doubles.cell_floors(samples, 1, 0, 2**200, 0, stencil)
    model = fmpq_poly((fmpz_mat([samples]) * stencil.weights).entries(), 2**stencil.shift)
    assert all(to_rational(floor) <= model(fmpq(k, 8)) for k in range(-8, 9))


def one_high_ripple(degree, place, excess):
    """Ripples of height 1 - 1e-13, and a bump that lifts ripple number `place` alone by `excess`."""
    k = np.arange(degree)
    bump = np.cos(np.pi * (k * place % (2 * degree)) / degree) * (1 - k / degree)  # Fejer's kernel, twice
    return np.r_[bump * (4 * excess / degree) * np.where(k, 1, 0.5) * (-1) ** place, 1 - 1e-13]


@pytest.mark.parametrize("degree", [3000, pytest.param(10**6, marks=pytest.mark.slow)])
def test_a_violation_of_1e_13_in_one_ripple(degree):
    place = degree // 3 + 1
    refuted = symqsp.certify(one_high_ripple(degree, place, 2e-13), "bounded", basis="chebyshev")
    assert not refuted
    assert abs(np.arccos(float(refuted.witness.x)) * degree / np.pi - place) < 1e-5
    proved = symqsp.certify(one_high_ripple(degree, place, 0.9e-13), "bounded", basis="chebyshev")
    assert proved
    assert not symqsp.check(proved.document | {"polynomial": refuted.document["polynomial"]})


@settings(max_examples=12)
@given(
    st.integers(101, 260), st.integers(0, 2**32), st.sampled_from([3, 9, 12, 14, 16, 25, 70]), st.booleans()
)
def test_the_grid_decides_on_both_sides_of_the_norm(degree, seed, digits, is_even):
    coefficients = np.random.default_rng(seed).normal(size=degree + 1)
    coefficients[1::2] *= not is_even
    p = symqsp.Polynomial(coefficients, "chebyshev")
    norm = symqsp.range(p, digits=digits + 3).norm
    for factor in (1 - Fraction(1, 10**digits), 1 + Fraction(1, 10**digits)):
        result = symqsp.certify(p * (factor / norm.lower), "bounded")
        assert result.member == (factor < 1)
        assert symqsp.check(result, balls=True)


ROUNDING_BIT = {"x86_64": 0x400, "aarch64": 0x400000}.get(platform.machine())


@pytest.mark.skipif(ROUNDING_BIT is None or platform.system() != "Linux", reason="sets the rounding mode")
@pytest.mark.parametrize("mode", [1, 2, 3])
def test_another_rounding_mode_is_noticed_and_balls_take_over(mode, monkeypatch):
    document, libm = (
        symqsp.certify(cosine_series(300, 0.9), "qsp", basis="chebyshev"),
        ctypes.CDLL(ctypes.util.find_library("m")),
    )
    assert doubles.is_trustworthy()
    monkeypatch.delattr(doubles, "cosine_sums")
    monkeypatch.delattr(doubles, "cell_floors")
    libm.fesetround(mode * ROUNDING_BIT)
    try:
        trusted, outcome = doubles.is_trustworthy(), symqsp.check(document)
    finally:
        libm.fesetround(0)
    assert (trusted, outcome.valid) == (False, True)


def test_a_transform_past_the_theorem_is_refused():
    assert doubles.can_transform(2**32)  # eight cosets, each of 2^30 points
    with pytest.raises(Refusal, match="too long"):
        doubles.cosine_sums([1.0], 0, 2**33)


def test_integers_take_over_past_the_longest_transform(monkeypatch):
    document = symqsp.certify(cosine_series(300, 0.9), "qsp", basis="chebyshev")
    monkeypatch.setattr(doubles, "_LONGEST_TRANSFORM", 64)
    monkeypatch.delattr(doubles, "cosine_sums")
    assert symqsp.check(document).valid
