from fractions import Fraction

import mpmath
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from symqsp import InputError, constructible, unitary

from ..support import mp, probability_of, rotation, small_fractions

t = sympy.Symbol("t")
COSINE, SINE = (t + 1 / t) / 2, sympy.I * (t - 1 / t) / 2
tangent_lists = st.lists(small_fractions, min_size=1, max_size=7)


def product(phases, theta):
    def z(phi):
        return mpmath.diag([mpmath.expj(-mp(phi) / 2), mpmath.expj(mp(phi) / 2)])

    c, s = mpmath.cos(theta / 2), mpmath.sin(theta / 2)
    v = z(phases[0])
    for phi in phases[1:]:
        v = z(phi) * mpmath.matrix([[c, -s], [s, c]]) * v
    return v


def matrix_of(found, theta):
    a, b, c, d = (
        sum(mpmath.mpc(mp(re), mp(im)) * mpmath.expj(-k * theta / 2) for k, (re, im) in terms.items())
        for terms in (found.A, found.B, found.C, found.D)
    )
    return mpmath.matrix([[a + 1j * d, 1j * b + c], [1j * b - c, a - 1j * d]])


@given(tangent_lists)
def test_rational_rotations_are_exact(tangents):
    rotations = [rotation(tangent) for tangent in tangents]
    found = unitary(rotations=rotations)
    assert found.error == 0
    assert (found.probability.to_sympy() - probability_of(rotations)).is_zero


@settings(max_examples=20)
@given(tangent_lists)
def test_phases_multiply_out_as_matrices_do(phases):
    found = unitary(phases, digits=25)
    assert found.error <= Fraction(1, 10**25)
    with mpmath.workdps(60):
        theta = mpmath.mpf("0.7")
        assert max(map(abs, matrix_of(found, theta) - product(phases, theta))) <= 2 * mp(found.error) + 1e-50


@settings(max_examples=30)
@given(tangent_lists, st.sampled_from([0, 2, 4]))
def test_a_product_is_constructible_and_its_phases_give_it_back(tangents, spare):
    found, uses = unitary(rotations=map(rotation, tangents)), len(tangents) - 1 + spare
    answer = constructible(*found.to_sympy(), uses=uses)
    assert len(answer.phases) == uses + 1
    assert answer.error <= 1e-30
    with mpmath.workdps(60):
        theta = mpmath.mpf("1.3")
        assert (
            max(map(abs, matrix_of(found, theta) - product(answer.phases, theta))) <= mp(answer.error) + 1e-50
        )


@pytest.mark.parametrize(
    ("four", "uses", "condition"),
    [
        ((COSINE, 0, SINE / 2, 0), 1, "(i)"),
        ((COSINE, 0, SINE, 0), 0, "(ii)"),
        ((COSINE, 0, SINE, 0), 2, "(iii)"),
        ((SINE, 0, COSINE, 0), 1, "(iv)"),
        (("5/4", 0, 0, 0.75j), 0, "(real)"),
        ((0, 0, 0, 0), 0, "(i)"),
    ],
)
def test_the_failing_condition_is_named(four, uses, condition):
    answer = constructible(*four, uses=uses)
    assert not answer
    assert answer.failed.startswith(condition + ":")


def test_bad_input():
    with pytest.raises(InputError, match="unit circle"):
        unitary(rotations=[(0.6, 0.8)])
    with pytest.raises(InputError, match="not an integer"):
        constructible(sympy.sqrt(t), 0, 0, 0, uses=1)
