import re
from fractions import Fraction

import mpmath
import pytest
import sympy
from flint import fmpq_poly
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.parsing.sympy_parser import parse_expr

from symqsp import certify, export, sos, step
from symqsp.numeric.weighted_squares import length_of
from symqsp.squares.short import short_sums

from ..support import evaluate, mp, probability_of, rotation, run, small_fractions, x

MEMBERS = {
    "zero": lambda: "0",
    "line": lambda: "x",
    "parabola": lambda: "4x (1 - x)",
    "repeated root": lambda: "x^5",
    "touching P": lambda: "(1 - T_9(1 - 2x))/2",
    "touching Q": lambda: "(1 - T_8(1 - 2x))/2",
    "lemma": lambda: step(zeros="0.1,0.3"),
    "bernstein": lambda: step(degree=21, eps="1/10", method="bernstein"),
    "step": lambda: step(degree=25, eps="1/20"),
    "tiny ripple": lambda: step(degree=29, eps="0.49"),
    "tiny top": lambda: "x (1 - x) (1 + 1e-40 x^2)",
}
each_member = pytest.mark.parametrize("member", MEMBERS.values(), ids=list(MEMBERS))


@each_member
def test_the_identities_hold_in_mpmath(member):
    result = sos(member(), digits=40)
    assert result.residual <= Fraction(1, 10**40)
    with mpmath.workdps(120):
        for t in mpmath.linspace(0, 1, 12):
            inner = mpmath.sqrt(1 - t if result.class_ == "P" else t)
            a, b = (evaluate(result.squares[name], inner, mp) for name in "ab")
            c, d = (evaluate(result.squares[name], mpmath.sqrt(t), mp) for name in "cd")
            p, factor = evaluate(result.polynomial, t, mp), 1 if result.class_ == "P" else t * (1 - t)
            worst = max(abs(p - factor * (c * c + d * d)), abs(1 - p - a * a - b * b))
            assert worst <= mp(result.residual) + 1e-100


@each_member
def test_exact_squares_expand_in_sympy(member):
    result = sos(member(), exact=True)
    first, second = (sum(w * s.to_sympy() ** 2 for w, s in terms) for terms in result.weighted_squares)
    low, high = (x, 1 - x) if result.class_ == "P" else (x * (1 - x), 1)
    p = result.polynomial.to_sympy()
    assert (p - first * sympy.Poly(low, x)).is_zero
    assert (1 - p - second * sympy.Poly(high, x)).is_zero
    assert all(w > 0 for terms in result.weighted_squares for w, _ in terms)
    assert "proof" not in result.document


@pytest.mark.parametrize(
    ("text", "row"),
    [
        ("10x^3 - 15x^4 + 6x^5", "p/x = x^2 (6 (x - 5/4)^2 + 5/8)"),
        ("(x + x^3)/2", "(1 - p)/(1 - x) = (1/2) (x + 1/2)^2 + 7/8"),
        ("4x (1 - x)", "1 - p = (2x - 1)^2"),
        ("4x (1 - x)", "p/(x(1 - x)) = 4"),
        ("0", "p/(x(1 - x)) = 0"),
    ],
)
def test_short_squares_are_printed(text, row):
    assert f"where    {row}\n" in run("sos", text, "--exact").stdout


@pytest.mark.parametrize("degree", [5, 9, 13])
@pytest.mark.parametrize("basis", ["monomial", "chebyshev"])
def test_the_printed_squares_are_true(degree, basis):
    p = step(degree=degree, eps="1/10", method="bernstein").polynomial
    text = export(certify(p), "sympy", basis=basis).data.decode().replace("chebyshevt(", "T(")
    given = re.sub(r"T\((\d+), ", r"T_\1(", text)
    rows = re.findall(r"where +(.*) = (.*)", str(sos(given, exact=True)))
    assert len(rows) == 2
    for row in rows:
        names = {"x": x, "p": p.to_sympy().as_expr()}
        left, right = (parse_expr(side.replace("^", "**"), names, "all") for side in row)
        assert sympy.cancel(left - right) == 0


def test_long_squares_are_only_counted():
    assert "p/x = a weighted sum of" in str(sos(step(degree=9, eps="1/20"), exact=True))


@settings(max_examples=25)
@given(st.lists(st.lists(st.integers(-5, 5), min_size=1, max_size=4), min_size=1, max_size=3))
def test_every_short_sum_is_right_and_one_is_short(roots):
    g = sum((fmpq_poly(s) ** 2 for s in roots), fmpq_poly([1]))
    sums = list(short_sums(g))
    for terms in sums:
        assert all(w > 0 for w, _ in terms)
        assert sum((w * s * s for w, s in terms), fmpq_poly()) == g
    assert min(map(length_of, sums)) < 400


@settings(max_examples=25)
@given(st.lists(small_fractions, min_size=1, max_size=8))
def test_any_product_of_rotations_is_a_sum_of_squares(tangents):
    p = probability_of([rotation(t) for t in tangents])
    assert certify(p, method="sos").weighted_squares is not None
    assert sos(p).residual <= 1e-30


@pytest.mark.parametrize(
    ("text", "class_", "on"),
    [
        ("T_6(x)", "qsp", None),
        ("(x + x^2)/2", "bounded", None),
        ("x^3 - x + 0.385", "nonnegative", "0:inf"),
        ("(x^2 - 2)^2 + 1e-50", "nonnegative", "-inf:inf"),
        ("-x", "nonnegative", "-inf:0"),
        ("1", "qsp", None),
    ],
)
def test_squares_prove_the_other_classes(text, class_, on):
    proofs = certify(text, class_, on=on, method="sos").document["proof"]["member"]
    assert {proof["method"] for proof in proofs} == {"squares"}


@pytest.mark.parametrize("command", [["sos"], ["sos", "--exact"], ["phases"], ["certify", "--method", "sos"]])
def test_a_non_member_gets_its_witness(command):
    outcome = run(*command, "3x^2 - 2x^3")
    assert outcome.exit_code == 1
    assert "p(-1) = 5" in outcome.stdout
