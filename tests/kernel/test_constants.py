"""The test for zero, and the signs of exact numbers, against known identities, sympy and mpmath."""

import mpmath
import pytest
import sympy
from flint import fmpq
from hypothesis import assume, given
from hypothesis import strategies as st

import symqsp
from symqsp import InputError, LimitExceeded, Undecided
from symqsp.kernel.exact.constants import digits_of, node_of, read_real, sign, text_of
from symqsp.numeric.constants import to_real
from symqsp.numeric.symbolic import sympy_expression

from ..support import x

IDENTITIES = [
    "sqrt(2) + sqrt(3) = sqrt(5 + 2 sqrt(6))",
    "sqrt(12) sqrt(15) sqrt(1/5) = 6",
    "(2 + sqrt(5))^(1/3) - (sqrt(5) - 2)^(1/3) = 1",
    "(2^(1/3) - 1)^(1/3) = (1/9)^(1/3) - (2/9)^(1/3) + (4/9)^(1/3)",  # Ramanujan
    "cos(2pi/7)^(1/3) - (-cos(4pi/7))^(1/3) - (-cos(8pi/7))^(1/3) = -((3 * 7^(1/3) - 5)/2)^(1/3)",
    "16 cos(2pi/17) = sqrt(17) - 1 + sqrt(34 - 2sqrt(17))"
    " + 2 sqrt(17 + 3sqrt(17) - sqrt(34 - 2sqrt(17)) - 2sqrt(34 + 2sqrt(17)))",  # Gauss
    "sin(pi/5)^2 = (5 - sqrt(5))/8",
    "tan(3pi/11) + 4 sin(2pi/11) = sqrt(11)",
    "cos(pi/7) cos(2pi/7) cos(3pi/7) = 1/8",
    "sec(pi/5) + csc(-pi/10) + cot(pi/4) = -1",
    "sqrt(2 + sqrt(2 + sqrt(2 + sqrt(2)))) = 2 cos(pi/32)",
    "T_43(cosh(acosh(sqrt(1000))/43)) = sqrt(1000)",
    "cosh(acosh(26)/3) = 2",
    "sinh(acosh(3)/2) = 1",
    "tanh(acosh(17)/2) = sqrt(8)/3",
    "sinh(asinh(2)/3) = 1/2",
    "cos(acos(1/2)/3) = cos(pi/9)",
    "sin(2 asin(3/5) - atan(5/12)) = 253/325",
    "sin(3 acos(1/2)) = 0",
    "cos(acos(sqrt(2)/(1 + sqrt(3)))/2)^2 = (1 + sqrt(2)/(1 + sqrt(3)))/2",
    "sqrt(1/(1 + sqrt(2))) = sqrt(sqrt(2) - 1)",
    "exp(log(2)/3) = 2^(1/3)",
    "exp(atanh(3/5)) = 2",
    "log2(8) + log10(1/100) + log(exp(2)) = 1 + 2 log(e)",
    "CRootOf(x^3 - 3x + 1, 2) = 2 cos(2pi/9)",
    "CRootOf(x^3 - 4x + 1, 0) + CRootOf(x^3 - 4x + 1, 1) = -CRootOf(x^3 - 4x + 1, 2)",
    "CRootOf((x^2 - 2)^2 (x - 1), 3) = sqrt(2)",
    "sqrt(sqrt(5) + 4 cos(pi/5) - 1)^2 = 2 sqrt(5)",  # a conjugate of the radicand is 0
    "sqrt(sqrt(2) sqrt(3) - sqrt(6)) + acos(sqrt(2)^2 - 1) = 0",
    "abs(1 - sqrt(2)) + sign(sqrt(4) - 2) + min(pi, 3) - max(e, 1) = sqrt(2) + 2 - e",
    "sqrt(pi)^2 exp(2) = pi e^2",
    "sqrt(1 + pi) (sqrt(2) + sqrt(3)) = sqrt(1 + pi) sqrt(5 + 2 sqrt(6))",
    "cos(1 + pi) + sin(pi/2 - 1) = 0",
    "cosh(1)^2 - sinh(1)^2 = expm1(0) + 1",
]


@pytest.mark.parametrize("identity", IDENTITIES)
def test_an_identity_holds_and_its_neighbours_do_not(identity):
    left, right = identity.split(" = ")
    difference = read_real(f"({left}) - ({right})")
    for offset in (0, fmpq(1, 10**60), fmpq(-1, 10**600)):
        assert sign(difference + offset) == sign(offset * fmpq(1))


def test_conjugates_are_told_apart():
    for text in ("sqrt(3 - 2 sqrt(2)) - 1 + sqrt(2)", "sqrt(5) + 4 cos(pi/5) - 1", "cosh(acosh(26)/3) + 1"):
        assert sign(read_real(text)) == 1


def test_a_near_miss_is_not_taken_for_zero():
    """Each of these units is within 1e-700 of a whole number."""
    power = (sympy.Matrix([[1, 2], [1, 1]]) ** 2001)[:, 0]
    assert sign(read_real(f"{power[0]} - {power[1]} (sqrt(5 + 2 sqrt(6)) - sqrt(3))")) == -1
    assert sign(read_real(f"(1 + sqrt(2))^2001 - 2 * {power[0]}")) == 1


LEAVES = st.one_of(
    st.fractions(-5, 5, max_denominator=4).map(sympy.Rational),
    st.sampled_from([2, 3, 5, 6, 8, 12]).map(sympy.sqrt),
    st.sampled_from([sympy.cbrt(2), sympy.cos(sympy.pi / 7), sympy.sin(2 * sympy.pi / 9), sympy.GoldenRatio]),
)
ALGEBRAIC = st.recursive(
    LEAVES,
    lambda parts: st.one_of(
        st.tuples(parts, parts).map(lambda pair: pair[0] + pair[1]),
        st.tuples(parts, parts).map(lambda pair: pair[0] * pair[1]),
        parts.map(lambda u: sympy.sqrt(1 + u * u)),
        parts.map(lambda u: u / (1 + u * u)),
    ),
    max_leaves=3,
)


@pytest.mark.slow
@given(ALGEBRAIC)
def test_a_number_is_a_root_of_sympys_minimal_polynomial(number):
    least = sympy.minimal_polynomial(number, x, polys=True)
    assume(least.degree() <= 24)
    value, residue = to_real(number), fmpq(0)
    for c in least.all_coeffs():
        residue = residue * value + int(c)
    assert sign(residue) == 0
    assert sign(residue - fmpq(1, 10**60)) == -1


@given(ALGEBRAIC, st.sampled_from([1, sympy.pi, -1 / sympy.E**2, sympy.log(3) - 1]))
def test_text_sympy_and_digits_agree(number, factor):
    value = to_real(number * factor)
    lower, upper = digits_of(value, 40)
    assert read_real(text_of(value)) == value
    with mpmath.workdps(60):
        for each in (number * factor, sympy_expression(node_of(value))):
            exact = mpmath.mpf(sympy.N(each, 60))
            assert mpmath.mpf(int(lower.p)) / int(lower.q) - 1e-55 <= exact
            assert exact <= mpmath.mpf(int(upper.p)) / int(upper.q) + 1e-55
    assert upper - lower <= abs(upper) / 10**38


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1/(sqrt(2) sqrt(3) - sqrt(6))", "divides by zero"),
        ("0/(1 - 1)", "zero"),
        ("0 sqrt(-1)", "not real"),
        ("sqrt(sqrt(2) - sqrt(2 + 1e-90))", "not real"),
        ("(-8)^(1/3)", "not real"),
        ("acos(1 + 1e-90)", "not real"),
        ("acosh(1/2)", "not real"),
        ("log(cos(pi/2))", "undefined"),
        ("tan(pi/2)", "divides by zero"),
        ("atanh(1)", "undefined"),
        ("0^0 + 0^(-1/2)", "divides by zero"),
        ("CRootOf(x^2 + 1, 0)", "real roots number 0"),
        ("CRootOf(0, 0)", "real roots number 0"),
        ("CRootOf(x^2 - pi, 0)", "rational"),
        ("CRootOf(x^2 - 2)", "takes a polynomial and an index"),
    ],
)
def test_what_is_no_real_number_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_real(text)


@pytest.mark.parametrize(
    "text",
    ["exp(1e9)", "exp(exp(exp(10)))", "exp(-1e9)", "pi^(10^9)", "CRootOf(x^2000 - 2, 0)", "T_99999999(pi)"],
)
def test_an_absurd_number_is_past_a_limit(text):
    with pytest.raises(LimitExceeded):
        read_real(text)


def test_an_unknown_relation_is_undecided():
    with pytest.raises(Undecided, match=r"relation that involves .*sin\(1\)"):
        sign(read_real("sin(1)^2 + cos(1)^2 - 1"))


def test_a_generator_past_the_limit_has_no_equation():
    zero = read_real("T_5(cosh(acosh(3)/5)) - 3")
    assert sign(zero) == 0
    with symqsp.limits(field=4), pytest.raises(Undecided, match="field=4"):
        sign(zero)


@pytest.mark.parametrize(
    "text",
    [
        "4 atan(1) - pi",
        "acos(0) - pi/2",
        "asin(-1/2) + pi/6",
        "asin(1) - pi/2",
        "atan(2 - sqrt(3)) - pi/12",
        "acos(cos(8 pi/7)) - 6 pi/7",
        "sqrt(2 pi) - sqrt(2) sqrt(pi)",
        "sqrt(1/pi) - 1/sqrt(pi)",
        "(8 pi^3 e)^(1/3) - 2 pi exp(1/3)",
    ],
)
def test_common_identities_with_pi(text):
    assert sign(read_real(text)) == 0
    assert sign(read_real(f"{text} + 1e-60")) == 1


@pytest.mark.parametrize("text", ["acos(1/2 - 1e-60) - pi/3", "pi/2 - atan(1e60)", "asin(1e-60)"])
def test_an_angle_near_a_multiple_of_pi_is_not_taken_for_it(text):
    assert sign(read_real(text)) == 1
