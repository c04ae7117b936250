"""Members of P and Q whose derivative has complex roots, and series that fail only outside [0, 1]."""

import random
from fractions import Fraction

import mpmath
import pytest
from flint import arb, ctx, fmpq, fmpq_poly, fmpz
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp.kernel.arithmetic.intervals import Interval
from symqsp.kernel.arithmetic.poly import Poly
from symqsp.kernel.arithmetic.tails import _Blocks
from symqsp.kernel.arithmetic.values import value_ball
from symqsp.numeric.rationals import to_rational

from ..support import DELETE, ROOT, assert_refused, evaluate, mp, small_fractions

X = symqsp.Polynomial([0, 1])


def mean_of_step_and_x(degree):
    return (symqsp.step(degree=degree, eps=Fraction(10, degree - 1)).polynomial + X) / 2


def with_bump(p, order, size):
    """p plus size T_order x (1 - x), in the Chebyshev basis of [0, 1]. That keeps the values at 0 and 1."""
    wave = symqsp.Polynomial([*[0] * order, Fraction(size)], basis="chebyshev", domain=(0, 1))
    return p + wave * (X - X * X)


def value_at(p, x):
    with mpmath.workdps(120):
        return evaluate(p, mp(x), mp)


@given(st.lists(st.integers(-99, 99), min_size=1, max_size=40), st.integers(1, 9), st.integers(2, 80))
def test_blocks_give_the_taylor_coefficients(terms, order, bits):
    span = Interval(fmpq(3, 4), fmpq(7, 8))
    exact = fmpq_poly(terms)(fmpq_poly([span.centre, span.radius]))
    with ctx.workprec(bits):
        found = _Blocks(list(map(fmpz, terms))).taylor(len(terms), span, order)
    with ctx.workprec(400):
        assert all(found[j].contains(arb(exact[j])) for j in range(order))


@given(st.lists(small_fractions, min_size=1, max_size=30), st.fractions(-50, 50), st.integers(2, 80))
def test_a_value_beyond_the_domain_is_enclosed(terms, x, bits):
    exact = evaluate(symqsp.Polynomial(terms, basis="chebyshev", domain=(0, 1)), x)
    series = Poly(fmpq_poly(list(map(to_rational, terms))), Interval(fmpq(0), fmpq(1)))
    ball = value_ball(series, to_rational(x), bits)
    assert abs(ball.mid().fmpq() - to_rational(exact)) <= ball.rad().fmpq()


@settings(max_examples=6)
@given(st.integers(0, 10**6))
def test_a_bump_decides_the_tails(seed):
    """The bump's top term is -size x^(order + 2), and it outgrows the rest."""
    dice = random.Random(seed)
    size = dice.choice([-1, 1]) * Fraction(1, 10 ** dice.randint(14, 150))
    p = with_bump(mean_of_step_and_x(421), 421, size)
    result = symqsp.certify(p, "P")
    assert result.member == (size < 0)
    if result.refuted:
        x = result.witness.x
        assert value_at(p, x) > 0 > x or value_at(p, x) < 1 < x


def test_a_value_too_long_to_write_is_given_by_its_exponent():
    p = with_bump(mean_of_step_and_x(421), 421, "1e-40")
    with symqsp.limits(length=5000):
        result = symqsp.certify(p, "P")
    witness = result.witness
    assert witness.value is None
    assert witness.exponent < mpmath.log10(abs(value_at(p, witness.x))) < witness.exponent + 2
    assert str(witness) in str(result)
    with pytest.raises(symqsp.InputError, match="covers none"):
        symqsp.export(result, "coq")
    assert len(symqsp.plot(result).axes) == 1


@pytest.mark.parametrize(
    ("path", "change"),
    [
        ("witness.exponent", 10),
        ("witness.exponent", 10**30),
        ("witness.exponent", DELETE),
        ("witness.x", "2"),
        ("witness.x", "-1000"),
        ("witness.condition", "p(x) <= 0 on (-inf, 0]"),
        ("class", "P"),
    ],
)
def test_an_altered_far_witness_is_refused(path, change):
    stored = symqsp.load(ROOT / "proofs_checks" / "documents" / "v3" / "membership-far-witness.json")
    assert_refused(stored, path, change)


@pytest.mark.slow
def test_at_a_degree_that_monomials_cannot_hold():
    p = mean_of_step_and_x(30001)
    assert symqsp.certify(p, "P")
    assert symqsp.certify(with_bump(p, 30001, "1e-200"), "P").witness.exponent > 2_000_000
