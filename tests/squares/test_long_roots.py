"""The roots of a long series, from Taylor models, and the squares and phases that they give."""

import mpmath
import numpy as np
import pytest
from flint import acb, ctx, fmpq, fmpq_poly

import symqsp
from symqsp.squares import guesses
from symqsp.squares.rings import Rings
from symqsp.squares.roots import Roots

from ..support import evaluate, mp, realised


@pytest.fixture
def short_is_long(monkeypatch):
    monkeypatch.setattr(guesses, "_LONGEST_BY_MATRIX", 20)


@pytest.mark.parametrize("ring", [0, 1, 4])
def test_a_model_is_the_series_up_to_one_factor(ring):
    terms = np.random.default_rng(ring).integers(1, 9, 38).tolist()
    rings = Rings(fmpq_poly(terms))
    models = rings.models(ring, 80)
    ratios = []
    for cell, y in [(0, 0.3 - 0.9j), (3, -1 + 1j), (rings.cells - 1, 0.5j)]:
        t = np.cosh(rings.half_width * (2 * ring + (2 * cell + 1) * 1j + y))
        with ctx.workprec(80):
            ratios.append(complex(models[cell](acb(y))) / np.polynomial.chebyshev.chebval(t, terms))
    assert np.allclose(np.array(ratios) / ratios[0], 1, 0, 1e-10)


@pytest.mark.parametrize("level", [fmpq(3), fmpq(10**12), 1 + fmpq(1, 10**14)])
def test_the_roots_of_a_shifted_chebyshev_polynomial(level):
    """T_n(cosh s) = -level where n s = acosh(level) + i pi (2k + 1)."""
    n = 520
    found = Roots(fmpq_poly([level]) + fmpq_poly([1]).left_shift(n)).to(120)
    height = float(mpmath.acosh(mp(str(level)))) if level > 2 else np.sqrt(2e-14)
    upper = np.cosh((height + 1j * np.pi * np.arange(1, n, 2)) / n)
    for side in (1, -1):
        half = np.sort_complex([complex(t) for t in found if side * t.imag > 0])
        assert np.allclose(half, np.sort_complex(upper.real + side * 1j * upper.imag), 0, 1e-13)


MEMBERS = {
    "step": lambda: symqsp.step(degree=101, eps="1/20").polynomial,
    "wide step": lambda: symqsp.step(degree=61, eps="1/4").polynomial,
    "bump in Q": lambda: 3 * (s := symqsp.step(degree=41, eps="1/10").polynomial) * (1 - s),
    "root": lambda: symqsp.approx("sqrt(x)", "P", degree=41, digits=3).polynomial,
}


@pytest.mark.parametrize("name", MEMBERS)
def test_phases_from_the_models(short_is_long, name):
    p = MEMBERS[name]()
    result = symqsp.phases(p, "zy", digits=20)
    with mpmath.workdps(40):
        assert abs(realised(result.phases, "zy", "0.47") - evaluate(p, mpmath.mpf("0.47"), mp)) < 1e-20


def test_roots_that_the_rings_miss_are_still_found(short_is_long, monkeypatch):
    monkeypatch.setattr(guesses, "_STRAGGLERS", 60)
    assert symqsp.sos(MEMBERS["step"](), digits=12).residual < 1e-12


@pytest.mark.slow
def test_a_step_past_the_colleague_matrix():
    step = symqsp.step(degree=5001, eps="1/500")
    result = symqsp.phases(step, digits=12)
    with mpmath.workdps(30):
        value = evaluate(step.polynomial, mpmath.mpf("0.5001"), mp)
        assert abs(realised(result.phases, "zy", "0.5001") - value) < 1e-12


@pytest.mark.parametrize(
    "text", ["x^151", "1 - (1 - x)^201", "(4x(1 - x))^81", "x^151 sqrt(1/2) + x (1 - sqrt(1/2))"]
)
def test_a_member_with_far_roots_is_mixed_within_the_digits(text):
    phases, squares = symqsp.phases(text, "zy", digits=15), symqsp.sos(text, digits=15)
    with mpmath.workdps(300):
        for x in map(mpmath.mpf, ("0.01", "0.49", "0.99")):
            value = evaluate(phases.polynomial, x, mp)
            assert abs(realised(phases.phases, "zy", x) - value) < 1e-15
            c, d = (evaluate(squares.squares[name], mpmath.sqrt(x), mp) for name in "cd")
            factor = 1 if phases.polynomial.degree % 2 else x * (1 - x)
            assert abs(factor * (c * c + d * d) - value) < 1e-15
