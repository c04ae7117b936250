"""The class gqsp, where a coefficient or the bound is irrational."""

import pickle
from fractions import Fraction

import mpmath
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp import ComplexNumber, ComplexPolynomial, Enclosure
from symqsp.kernel.exact.circles import real_margin
from symqsp.numeric.constants import to_real
from symqsp.polynomial import unwrap_complex, wrap

from ..support import DELETE, assert_refused, mp, plus, rotation

z = sympy.Symbol("z")
DIGITS = 300

# The greatest modulus of each is its bound.
TOUCHING = [
    ("(1 + exp(i pi/4) z)/2", "1"),
    ("(1 - z) (1 + sqrt(2) i)/sqrt(12)", "1"),  # at z = -1
    ("(z + 1/z)/sqrt(8) + i/sqrt(2)", "1"),
    ("(x + i)/sqrt(2)", "1"),
    ("exp(i pi/7)/z^3", "1"),
    ("(1 - exp(i pi/3) z^4)/2", "1"),
    ("((1 + exp(i pi/3) z)/2)^6", "1"),
    ("(1 + i)/4 + (1 - i) z/4", "sqrt(2)/2"),
    ("(pi + i z)/5", "(pi + 1)/5"),
    ("exp(0.3 i) z", "1"),
    ("(exp(i) + exp(i sqrt(2)) z)/2", "1"),
    ("(1 + i z)/4", "sqrt(6)/(2 sqrt(2) sqrt(3))"),
]


def number(value):
    return mp(value) if isinstance(value, Fraction) else mpmath.mpf(sympy.N(value, DIGITS))


def squared_modulus(p, point):
    parts = [mpmath.mpc(number(c.real), number(c.imag)) for c in p.coefficients]
    return abs(mpmath.polyval(parts[::-1], point)) ** 2


@mpmath.workdps(DIGITS)
def assert_witnessed(result):
    witness = result.witness
    value = squared_modulus(result.polynomial, mpmath.mpc(mp(witness.z.real), mp(witness.z.imag)))
    assert value > number(result.bound) ** 2
    if isinstance(witness.value, Enclosure):
        assert mp(witness.value.lower) <= value <= mp(witness.value.upper)
    else:
        assert mpmath.almosteq(value, mp(witness.value), 1e-280)
    assert str(witness) in str(result)


@pytest.mark.parametrize(("text", "bound"), TOUCHING)
def test_a_member_that_touches_is_beside_one_that_is_not(text, bound):
    assert symqsp.certify(text, "gqsp", bound=bound).member
    assert symqsp.certify(f"(1 - 1e-60) ({text})", "gqsp", bound=bound).member
    assert_witnessed(symqsp.certify(f"(1 + 1e-60) ({text})", "gqsp", bound=bound))
    assert_witnessed(symqsp.certify(text, "gqsp", bound=f"{bound} - 1e-60"))


def test_an_excess_below_the_first_roundings_has_a_witness():
    assert_witnessed(symqsp.certify("(1 + 1e-200 + exp(i pi/4) z)/2", "gqsp"))


def test_a_huge_value_is_enclosed_to_a_few_digits():
    result = symqsp.certify("exp(2000) z + i", "gqsp")
    assert_witnessed(result)
    assert result.witness.value.upper > result.witness.value.lower * (1 + Fraction("1e-12"))


@pytest.mark.parametrize(
    "source",
    [
        "[1/2, i/sqrt(8)]",
        '{"real": ["1/2", "0"], "imag": ["0", "sqrt(2)/4"]}',
        [sympy.S.Half, sympy.I / sympy.sqrt(8)],
    ],
    ids=str,
)
def test_a_list_holds_exact_numbers(source):
    assert symqsp.certify(source, "gqsp").polynomial == symqsp.read_polynomial("1/2 + i z/sqrt(8)")


def test_a_rational_value_is_given_exactly():
    witness = symqsp.certify("(1 + i z)/sqrt(2)", "gqsp").witness
    assert (witness.z, witness.value) == (ComplexNumber(0, -1), 2)


def test_no_method_may_be_chosen():
    with pytest.raises(symqsp.InputError, match="does not apply to a complex polynomial"):
        symqsp.certify("pi z/4", method="sos")


def test_an_unknown_relation_is_undecided():
    with pytest.raises(symqsp.Undecided, match="relation"):
        symqsp.certify("sin(1)^2 + (1 - sin(1)^2) z (log(1 + pi) + log(2))/log(2 + 2 pi)", "gqsp")


CONSTANTS = st.sampled_from(
    [0, 1, sympy.sqrt(2), -sympy.pi, sympy.cos(sympy.pi / 7), 1 / (1 + sympy.cbrt(2)), sympy.exp(-90)]
    + [sympy.sqrt(3 + 2 * sympy.sqrt(2)) - sympy.sqrt(2) - k for k in (0, 1)]  # 1 and 0 in disguise
)
POLYNOMIALS = st.lists(st.tuples(CONSTANTS, CONSTANTS), min_size=1, max_size=4).map(
    lambda pairs: ComplexPolynomial(*zip(*pairs, strict=True), lowest_power=-1)
)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(POLYNOMIALS, st.sampled_from([3, 6, 40]))
def test_verdicts_agree_with_samples(p, divisor):
    scaled = symqsp.read_polynomial(f"({p})/{divisor}", basis="circle")
    result = symqsp.certify(scaled, "gqsp", bound="sqrt(3)/2")
    if result.member:
        assert max(abs(scaled([mpmath.expjpi(k / 50) for k in range(100)]))) <= 3**0.5 / 2 + 1e-12
    else:
        assert_witnessed(result)


@pytest.mark.parametrize("side", [1, -1])
@mpmath.workdps(50)
def test_the_real_margin_is_the_margin_times_a_positive_factor(side):
    p = symqsp.read_polynomial("sqrt(2) + (pi - i) z + exp(i pi/5) z^2 - i z^3")
    margin, region = real_margin(unwrap_complex(p), side, to_real("sqrt(3)"))
    assert not region.ends()
    for t in map(Fraction, ("-7/2", "-1/3", "0", "5/4")):
        expected = side * (squared_modulus(p, mpmath.mpc(*map(mp, rotation(t)))) - 3) * mp(1 + t * t) ** 3
        assert mpmath.almosteq(number(wrap(margin)(t)), expected, 1e-40)


def test_a_wide_polynomial_that_stays_clear_is_only_rounded():
    real = [f"sqrt({k + 2})/{10**6}" for k in range(500)]
    assert "places" in symqsp.certify(ComplexPolynomial(real, real[::-1])).document["proof"]["member"]


@pytest.mark.parametrize(
    ("text", "path", "change"),
    [
        ("(1 + exp(i pi/4) z)/2.001", "polynomial.real.0", plus("0.001")),
        ("(1 + exp(i pi/4) z)/2.001", "proof.member.places", 8),
        ("(1 + exp(i pi/4) z)/2.001", "proof.member.places", DELETE),
        ("(1 + exp(i pi/4) z)/2.001", "bound", "sqrt(0.998)"),
        ("(1 + exp(i pi/4) z)/2", "polynomial.real.0", plus("1e-60")),
        ("(1 + exp(i pi/4) z)/2", "polynomial.imag.1", "sin(pi/4)/2 + 1e-60"),
        ("(1 + exp(i pi/4) z)/2", "bound", "cos(1e-30)"),
        ("(1 + exp(i pi/4) z)/2", "proof.member.places", 300),
        ("(1 + exp(i pi/4) z)/2", "proof.member.bits", 300),
        ("(1 + exp(i pi/4) z)/2", "proof.member.margins", []),
        ("(x + i)/sqrt(2)", "polynomial.imag.1", "1/sqrt(2) + 1e-60"),
        ("(1 + i z)/sqrt(2)", "witness.value", plus("1e-60")),
        ("(1 + i z)/sqrt(2)", "witness.z.imag", "1"),
        ("(pi + i z)/4", "polynomial.real.0", "pi/4 - 1e-6"),
    ],
)
def test_an_altered_document_is_refused(text, path, change):
    assert_refused(symqsp.certify(text, "gqsp"), path, change)


def test_a_witness_must_exceed_the_bound_as_written():
    assert_refused(symqsp.certify("(1 + i) z/2", bound="sqrt(2)/2 - 1e-60"), "bound", "sqrt(2)/2")


@pytest.mark.parametrize(
    "expression",
    [
        (1 + sympy.exp(sympy.I * sympy.pi / 5) / z) / 2,
        (sympy.sqrt(2) + sympy.I * z) ** 5 / z**2,
        z**3 / (sympy.pi + sympy.I),
        1 / ((sympy.sqrt(2) * z) ** 2 * sympy.exp(sympy.I)),
        sympy.chebyshevt(3, (z + 1 / z) / sympy.sqrt(8)) - sympy.I * (1 - sympy.sqrt(3)) * z,
    ],
    ids=str,
)
def test_an_expression_is_read_and_printed_exactly(expression):
    p = symqsp.read_polynomial(expression, basis="circle")
    assert abs(p(0.6 + 0.8j) - complex(expression.subs(z, 0.6 + 0.8j))) < 1e-12
    copies = [symqsp.read_polynomial(str(p)), pickle.loads(pickle.dumps(p)), symqsp.certify(p).polynomial]
    assert all(copy == p and hash(copy) == hash(p) for copy in copies)
    assert p != symqsp.read_polynomial(f"{p} + 1e-60 i")


def test_a_part_is_a_fraction_or_one_of_sympys_numbers():
    p = symqsp.read_polynomial("exp(i pi/3) z/2 + (sqrt(6) - sqrt(2) sqrt(3))/z")
    assert (p.lowest_power, p.real, p.imag) == (0, (0, Fraction(1, 4)), (0, sympy.sqrt(3) / 4))
    assert isinstance(p.real[1], Fraction)
    assert complex(p.coefficients[1]) == complex(0.25, 3**0.5 / 4)
    assert str(ComplexNumber(Fraction(1, 4), -sympy.pi / 4)) == "(1/4 - (pi/4) i)"
    assert repr(p) == "ComplexPolynomial(['0', '0.25'], ['0', 'sin(pi/3)/2'], 0)"


def test_the_sine_of_i_is_imaginary():
    assert symqsp.certify("z sin(i)/sinh(1)", "gqsp")
    assert symqsp.certify("z sin(i)", "gqsp").refuted  # its modulus is sinh(1), though sin(1) < 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("z/(sqrt(6) - sqrt(2) sqrt(3))", "divides by zero"),
        ("1/((sqrt(6) - sqrt(2) sqrt(3)) z)", "divides by zero"),
        ("1/(pi + z)", "a sum of powers"),
        ("pi z^(1/2)", "not a whole number"),
        ("z^pi", "not a whole number"),
        ("exp(i z)", "uses exp"),
        ("z sqrt(-1)", "not real"),
        ("z erf(i)", "may stand only in sums"),
    ],
)
def test_what_is_no_polynomial_is_refused(text, message):
    with pytest.raises(symqsp.InputError, match=message):
        symqsp.certify(text, "gqsp")
