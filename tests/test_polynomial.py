import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest
import sympy
from flint import fmpq, fmpq_poly
from hypothesis import example, given
from hypothesis import strategies as st

from symqsp import InputError, Polynomial, read_polynomial
from symqsp.kernel.arithmetic.numbers import parse_number, round_down, round_up
from symqsp.kernel.arithmetic.poly import Poly
from symqsp.numeric.polynomials import rounded_to
from symqsp.numeric.rationals import format_number, to_rational
from symqsp.polynomial import unwrap

from .support import evaluate, small_fractions, x

coefficient_lists = st.lists(small_fractions, min_size=1, max_size=20)
domains = st.sampled_from([(-1, 1), (0, 1), ("-1/3", 7)])
polynomials = st.builds(Polynomial, coefficient_lists) | st.builds(
    Polynomial, coefficient_lists, st.just("chebyshev"), domains
)


@given(polynomials, domains, small_fractions)
def test_every_basis_gives_the_same_function(p, domain, point):
    forms = [p, p.to_monomial(), p.to_chebyshev(domain)]
    assert (
        {evaluate(form, point) for form in forms} == {form(point) for form in forms} == {evaluate(p, point)}
    )
    assert len(set(forms)) == 1


@given(polynomials, polynomials)
def test_arithmetic_agrees_with_sympy(p, q):
    assert (p * q - 3 * q + 1).to_sympy() == p.to_sympy() * q.to_sympy() - 3 * q.to_sympy() + 1
    assert p.derivative().to_sympy() == p.to_sympy().diff(x)


@given(polynomials, polynomials)
def test_division_is_exact_or_refused(p, q):
    if q.degree > 0:
        assert unwrap(p * q).quotient(unwrap(q)) == unwrap(p)
        assert unwrap(p * q + 1).quotient(unwrap(q)) is None


@given(polynomials)
def test_text_and_pickle_give_the_polynomial_back(p):
    assert read_polynomial(str(p)) == p
    copy = pickle.loads(pickle.dumps(p))
    assert (copy.coefficients, copy.domain) == (p.coefficients, p.domain)


def test_conversion_at_high_degree():
    t = Polynomial([0] * 1500 + [1], "chebyshev")
    assert t.to_sympy() == sympy.chebyshevt_poly(1500, x, polys=True).set_domain("QQ")
    assert t.to_monomial().to_chebyshev().coefficients == t.coefficients
    assert t("12345/65536") == t.to_monomial()("12345/65536")


def test_it_is_immutable():
    p = Polynomial([1, 2])
    with pytest.raises(AttributeError):
        p.degree = 3
    p.to_flint()[0] = 9
    assert p.coefficients == (1, 2)


def test_conversions_out():
    p = Polynomial(["1/2", "1/4"], "chebyshev", (0, 4))
    assert p.to_numpy()(3.0) == float(p(3)) == 0.625
    assert p.to_mpmath() == [0.5, 0.25]


@pytest.mark.parametrize(
    ("value", "exact"),
    [
        ("0.1", fmpq(1, 10)),
        (0.1, fmpq(3602879701896397, 2**55)),
        (Decimal("-2.5E+3"), fmpq(-2500)),
        (mpmath.mpf(-0.375), fmpq(-3, 8)),
        (Fraction(2, 6), fmpq(1, 3)),
        ("-.5", fmpq(-1, 2)),
    ],
)
def test_numbers_are_read_exactly(value, exact):
    assert to_rational(value) == exact


@pytest.mark.parametrize(
    "bad", ["1 2", "1/0", "", "1e", "\N{ARABIC-INDIC DIGIT ONE}", float("nan"), mpmath.inf, 1j, True]
)
def test_bad_numbers_are_refused(bad):
    with pytest.raises(InputError):
        to_rational(bad)


@given(st.fractions(), st.integers(-60, 60), st.integers(1, 12))
def test_writing_is_exact_and_rounding_is_outward(value, exponent, digits):
    q = to_rational(value * Fraction(10) ** exponent)
    assert parse_number(format_number(q)) == q
    assert (
        round_down(q, digits) <= q <= round_up(q, digits) <= round_down(q, digits) + abs(q) * 10 / 10**digits
    )


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("3x^2 - 2x^3", 3 * x**2 - 2 * x**3),
        ("-x**2", -(x**2)),
        ("x(1-x)/2", x * (1 - x) / 2),
        ("2^-2x", x / 4),
        ("2^3^2", 512),
        ("1e2x", 100 * x),
        ("T_3(x) - -1", 4 * x**3 - 3 * x + 1),
        ("11/3x", 11 * x / 3),
    ],
)
def test_expressions(text, meaning):
    assert sympy.expand(read_polynomial(text).to_sympy().as_expr() - meaning) == 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("__import__('os')", "expected a number"),
        ("y + 1", "unknown name 'y'"),
        ("x +", "found the end"),
        ("(x", r"expected '\)'"),
        ("1/x", "not a polynomial"),
        ("x^0.5", "whole number"),
        ("x/0", "zero"),
        ("x 2", "operator"),
    ],
)
def test_bad_expressions_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read_polynomial(text)


@given(st.lists(st.fractions(-3, 3, max_denominator=40), max_size=6))
@example([Fraction(-7, 5)])
def test_rounding_takes_the_nearest_multiple(terms):
    p = Poly(fmpq_poly([fmpq(*term.as_integer_ratio()) for term in terms]))
    assert all(abs(2 * c) <= 1 for c in (rounded_to(p, fmpq(1)) - p).coefficients())
