"""Squares and angles where roots cluster, lie far out, or touch the circle."""

from fractions import Fraction

import mpmath
import pytest
import sympy
from flint import acb, arb, ctx, fmpq, fmpq_poly
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp.kernel.arithmetic.chebyshev import from_monomials
from symqsp.squares import aberth, exact, graeffe
from symqsp.squares.clusters import Clusters, on_circle
from symqsp.squares.roots import Roots

from ..circuits.test_gqsp import entry
from ..support import evaluate, mp, realised, x


def unit():
    return mpmath.mpc(3, 4) / 5


TOUCHES = {
    "(0.3+0.4i)+z^2/2": lambda z: (unit() + z**2) / 2,
    "(0.3+0.4i)+z^16/2": lambda z: (unit() + z**16) / 2,
    "(0.3+0.4i)+z^15/2": lambda z: (unit() + z**15) / 2,
    "(1-1e-40)((0.3+0.4i)+z^8/2)+1e-40z": lambda z: (unit() + z**8) / 2,  # which moves it by under 1e-39
    "z^6-((0.6+0.8i)-z)^12(0.15-0.2i)^6": lambda z: z**6 - (unit() - z) ** 12 / (4 * unit()) ** 6,
}


@pytest.mark.parametrize("text", TOUCHES)
def test_a_complex_polynomial_may_touch_the_circle_anywhere_to_any_order(text):
    result = symqsp.phases(text, "gqsp-xz")
    with mpmath.workdps(50):
        z = mpmath.expj(mpmath.mpf("0.7"))
        assert abs(entry(result.angles, z) - TOUCHES[text](z)) < 1e-30


def test_evenly_spaced_touches_cost_no_more_bits_than_one(monkeypatch):
    widths = []
    monkeypatch.setattr(graeffe, "working_bits", lambda bits: widths.append(bits) or bits)
    symqsp.phases("(0.3+0.4i)+z^32/2")
    assert max(widths) < 2500  # merged, the 32 of them would take 200 each


@settings(max_examples=6)
@given(st.integers(-12, 12), st.integers(2, 5), st.sampled_from([15, 40]))
def test_a_cluster_is_resolved_in_a_few_sweeps(tenths, count, exponent):
    gap = fmpq(1, 10**exponent)
    places = [fmpq(tenths, 10) + k * gap for k in range(count)]
    f = fmpq_poly([3, 1, 1])
    for place in places:
        f *= fmpq_poly([-place, 1]) ** 2 + gap**2
    series, sweeps, sweep = from_monomials(f), [], aberth._sweep
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(aberth, "_sweep", lambda *arguments: sweeps.append(1) or sweep(*arguments))
        found = Roots(series).of(series, 1500)
    assert len(sweeps) < 100  # closing in on it step by step takes about 1.2 for each digit and root
    with ctx.workprec(2000):
        for place in places:
            for side in (1, -1):
                assert any(abs(t - acb(place, side * gap)) < gap / 10**20 for t in found)


def test_a_cluster_does_not_restart_from_the_same_circles_again():
    f = fmpq_poly([1, 0, 1]) * fmpq_poly([-1, 2]) ** 4 + fmpq(1, 10**40) * fmpq_poly([1, 0, 1])
    guesses = [acb(0.5, 0) + z for z in on_circle(arb("1e-3"), 4)] + [acb(0, 1), acb(0, -1)]
    clusters, steps = Clusters(from_monomials(f), 400), {0: acb(1e-3)}
    restarted = clusters.restart(guesses, steps)
    assert sorted(restarted) == [0, 1, 2, 3]
    assert all(4e-11 < abs(t - 0.5) < 6e-11 for t in restarted.values())  # the roots are 1e-10/2 from 1/2
    assert not clusters.restart(guesses, steps)


MEMBERS = [
    "x(1-x)((x-1/3)^2+1e-80)((x-1/3-1e-40)^2+1e-80)((x-1/3)^4+1e-160)",
    "x(1-x)(x-1/2)^2((x-1/2-1e-15)^2+1e-40)",
    "x(1-x)(1+1e-40x^2)^5",
    "x(1-x)(1+1e-40x)^2(x-1/3)^4",
    "(1-1e-40)(1-T_12(1-2x))/2",
    "1e-60x(1-x)(1+x^2)",
]


@pytest.mark.parametrize("text", MEMBERS)
def test_squares_and_phases_of_a_degenerate_member(text):
    result = symqsp.sos(text, exact=True)
    p = result.polynomial
    assert sum(w * s.to_sympy() ** 2 for w, s in result.weighted_squares[1]) == 1 - p.to_sympy()
    assert (
        sum(w * s.to_sympy() ** 2 for w, s in result.weighted_squares[0]) * sympy.Poly(x - x**2)
        == p.to_sympy()
    )
    assert symqsp.sos(text).residual <= Fraction(1, 10**30)
    with mpmath.workdps(50):
        value = evaluate(p, mpmath.mpf("0.47"), mp)
        assert abs(realised(symqsp.phases(text, "zy").phases, "zy", "0.47") - value) < 1e-30


def test_a_dip_far_out_is_measured_and_not_found_by_doubling(monkeypatch):
    tries, product = [], exact.half_product
    monkeypatch.setattr(exact, "half_product", lambda *arguments: tries.append(1) or product(*arguments))
    result = symqsp.certify("1+(1+1e-40x)^2x^18", "nonnegative", on="-inf:inf", method="sos")
    assert {proof["method"] for proof in result.document["proof"]["member"]} == {"squares"}
    assert len(tries) == 2  # at -1e40 the polynomial is 2^-2400 of its terms


def test_a_search_that_gains_nothing_gives_up(monkeypatch):
    monkeypatch.setattr("symqsp.circuits.phases.strip", lambda row, bits: [acb(0).real] * (row.degree + 1))
    with pytest.raises(symqsp.Undecided, match=r"found no angles with \d+ bits, and more would not help"):
        symqsp.phases("x/2", "wx")
    monkeypatch.setattr(exact, "half_product", lambda *_: (fmpq_poly(), fmpq_poly()))
    with pytest.raises(symqsp.Undecided, match="more would not help"):
        symqsp.sos("x(1-x)((x-1/3)^2+1e-4)", exact=True)
