"""The working of Sturm's theorem with irrational numbers, against sympy's sequences over their fields."""

import pickle

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp import InputError, certify, sturm_working
from symqsp.exports.sturm import by_sturm
from symqsp.kernel.documents import read_claims
from symqsp.results.base import opened

from ..support import x

NUMBERS = ["0", "1", "-3", "sqrt(2)", "1 - sqrt(2)", "1/(1 - sqrt(3))", "sqrt(8) - 2 sqrt(2)", "-sqrt(6)"]
TOUCHING = "(3 sqrt(3)/2) x (1 - x^2)"
LONG = "x^24 - sqrt(2) x + 2"


def latex_of(result):
    return by_sturm(read_claims(opened(result))[0], True)


def assert_agrees_with_sympy(count, field):
    def over_field(f):
        return sympy.Poly(sympy.expand(sympy.radsimp(f.to_sympy().as_expr())), x, domain=field)

    expected = [over_field(count.polynomial)]
    following = expected[0].diff()
    while not following.is_zero:
        expected.append(following)
        following = -expected[-2].rem(following)
    for ours, theirs in zip(map(over_field, count.chain), expected, strict=True):
        assert (ours.monic() - theirs.monic()).is_zero
        assert sympy.N(ours.LC() / theirs.LC(), 30) > 0
    for end, far, signs in zip(count.on, (-(10**30), 10**30), count.signs, strict=True):
        values = (sympy.expand(term.as_expr().subs(x, far if end is None else end)) for term in expected)
        assert list(signs) == [sympy.sign(sympy.N(value, 30)) for value in values]


@pytest.mark.slow
@settings(max_examples=40)
@given(
    st.lists(st.sampled_from(NUMBERS), min_size=2, max_size=4),
    st.sampled_from(["", "(x - sqrt(2))^2", "(x + sqrt(3))"]),
    st.sampled_from(["-sqrt(3):1", "-sqrt(3):inf", "-inf:sqrt(2)"]),
)
def test_the_working_is_what_sympy_finds(coefficients, factor, on):
    terms = " + ".join(f"({c}) x^{k}" for k, c in enumerate([*coefficients, "sqrt(2)"]))
    result = certify(f"{factor} (9 + {terms})", "nonnegative", on=on, method="sturm")
    (step,) = result.working.steps
    product = step.count.polynomial
    for each in [*step.end_factors, *([step.square] * 2 if step.square else [])]:
        product *= each
    assert product == result.polynomial
    assert_agrees_with_sympy(step.count, sympy.QQ.algebraic_field(sympy.sqrt(2) + sympy.sqrt(3)))


def test_a_transcendental_sequence():
    result = certify("x^5 - pi x^2 + x/(3 - pi) + 40", "nonnegative", on="-1:inf", method="sturm")
    assert_agrees_with_sympy(result.working.steps[0].count, sympy.QQ.frac_field(sympy.pi))


def test_a_tangency_keeps_its_numbers_everywhere():
    result = certify(TOUCHING, "qsp", method="sturm")
    assert result.working.steps[0].square.coefficients == (-sympy.sqrt(3) / 3, 1)
    assert "g = 3 + (3*sqrt(3)/2) x" in str(result)
    assert r"$g_{0} = \tfrac{3\,\sqrt{3}}{2}\,x" in latex_of(result).text
    assert latex_of(result).is_by_hand
    assert sturm_working(result.to_json()) == pickle.loads(pickle.dumps(result)).working == result.working
    neighbour = certify(TOUCHING + " (1 + 1e-60)", "qsp", method="sturm")
    assert (neighbour.member, neighbour.working.steps[0].count.roots) == (False, 2)


def test_a_long_sequence_is_that_of_a_polynomial_below():
    result = certify(LONG, "nonnegative", on="-1:pi", method="sturm")
    (step,) = result.working.steps
    assert (step.count, step.cofactor, step.minorant.count.roots) == (None, result.polynomial, 0)
    gap = step.cofactor - step.minorant.count.polynomial
    assert all(0 <= sympy.N(gap(point), 30) < 1e-6 for point in (-1, 0, 1, 3))
    assert "a rational polynomial below it" in str(result)
    assert "a rational polynomial below it" in latex_of(result).text
    assert not latex_of(result).is_by_hand


def test_the_strict_classes():
    member = certify("pi x (1 - x)", "Q", method="sturm", strict=True)
    assert len(member.working.steps) == 4
    assert "so p is 0 or 1 only at 0 and 1" in str(member)
    assert "No margin has a square factor" in latex_of(member).text
    (step,) = certify("x (1 - x) (x - pi/4)^2", "Q", method="sturm", strict=True).working.steps
    assert (step.count.polynomial(sympy.pi / 4), step.count.roots) == (0, 1)


@pytest.mark.parametrize(
    ("p", "options", "line"),
    [
        ("0", {"on": "0:pi"}, "p is the constant 0"),
        ("(x - 1 + pi)^3", {"on": "1 - pi:inf"}, "p = (x + pi - 1) h^2 g"),
        ("x/2", {"class_": "bounded", "bound": "pi - 5/2"}, "p + pi - 5/2 = g"),
        ("x^2 + (sin(1)^2 + cos(1)^2 - 1) x + 1", {"on": "0:1"}, "a rational polynomial below it"),
        ("pi x + x^2", {"class_": "qsp"}, "the parity settles it"),
        ("pi T_45(x)", {"class_": "qsp"}, "the value at the witness settles it"),
    ],
)
def test_degenerate_cases(p, options, line):
    assert line in str(certify(p, method="sturm", **{"class_": "nonnegative"} | options))


def test_the_checker_replays_the_exact_sequence():
    document = certify("(x - 1/2)^2", "nonnegative", on="0:pi", method="sturm").document
    (proof,) = document["proof"]["member"]
    assert proof["exact_sequence"] is True
    # The rounded proof can divide by the square itself. The cofactor then has a root.
    proof["proof"]["square"] = proof.pop("factors")["square"]
    with pytest.raises(InputError, match="the exact Sturm sequence counts a root"):
        symqsp.load(document)
    del proof["exact_sequence"]
    assert "g >= k^2 r" in str(sturm_working(document))
