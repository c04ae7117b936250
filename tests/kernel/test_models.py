"""Containment: the local models hold at any precision, however absurd."""

import mpmath
from flint import fmpq, fmpz, fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

from symqsp import Polynomial
from symqsp.kernel.arithmetic import balls
from symqsp.kernel.arithmetic.cells import Layout, cell_models
from symqsp.kernel.arithmetic.intervals import SYMMETRIC, UNIT
from symqsp.kernel.arithmetic.pieces import Piece
from symqsp.kernel.arithmetic.poly import pack
from symqsp.kernel.arithmetic.values import Evaluator
from symqsp.numeric.rationals import to_fraction, to_rational
from symqsp.polynomial import unwrap

from ..support import evaluate, mp, small_fractions

offsets = st.fractions(-1, 1, max_denominator=50).map(to_rational)


@given(
    st.lists(small_fractions, min_size=1, max_size=30),
    st.integers(1, 9),
    st.integers(1, 30),
    st.integers(-5, 80),
    offsets,
)
def test_cells_and_their_halves_contain_the_function(coefficients, cells, order, scale, y):
    roots = cell_models(pack(map(to_rational, coefficients)), Layout(cells, order, scale), UNIT)
    assert roots[0].span.lower <= 0
    assert roots[-1].span.upper >= 1
    with mpmath.workdps(90):
        for piece in [*roots, *roots[-1].halves(), *roots[0].halves()[1].halves()]:
            angle = mp(to_fraction(piece.span.at(y)))
            true = (
                sum(mp(c) * mpmath.cospi(k * angle) for k, c in enumerate(coefficients))
                * mpmath.mpf(2) ** scale
            )
            assert abs(true - mp(to_fraction(piece.model(y)))) <= int(piece.slack)


@given(st.lists(st.integers(-50, 50), min_size=3, max_size=6), st.integers(0, 400), offsets)
def test_leaf_tests_are_lower_bounds(coefficients, bend, anchor):
    piece = Piece(fmpz_poly(coefficients) + fmpz_poly([0, 0, bend]), fmpz(3), SYMMETRIC)
    least = min(piece.model(fmpq(k, 64)) for k in range(-64, 65)) - piece.slack
    assert piece.dominant_bound() <= least
    assert piece.convex_bound(anchor) is None or piece.convex_bound(anchor) <= least
    assert not piece.passes_descartes(piece.slack) or least >= 0


def test_leaf_tests_settle_a_parabola():
    """The model is 100 (y - 1/2)^2 + 10, and the slack is 3."""
    piece = Piece(fmpz_poly([35, -100, 100]), fmpz(3), SYMMETRIC)
    assert piece.convex_bound(fmpq(1, 2)) == 7
    assert Piece(fmpz_poly([300, -100, 100]), fmpz(3), SYMMETRIC).passes_descartes(fmpz(3))


@given(st.sampled_from([3, 400]), st.sampled_from([2, 53, 200]), st.fractions(-1, 4, max_denominator=99))
def test_evaluator_contains_the_exact_value(degree, bits, point):
    p = Polynomial([fmpq((-1) ** k * (k % 7), 3) for k in range(degree)], "chebyshev", (0, 3))
    ball = Evaluator(unwrap(p), bits)(to_rational(point))
    assert balls.lower(ball) <= to_rational(evaluate(p, point)) <= balls.upper(ball)
    assert not 0 <= point <= 3 or balls.upper(ball.rad()) < fmpq(degree, 2**bits)
