"""Polynomials among other libraries' numbers: algebra, values of each kind, and formulas."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from flint import acb, arb, ctx, fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from symqsp import ComplexPolynomial, InputError, LimitExceeded, Polynomial, read_polynomial
from symqsp.kernel.arithmetic import balls

x, y, z = sympy.symbols("x y z")
SMOOTHSTEP = Polynomial([0, 0, 3, -2])
WITH_ROOTS = Polynomial(["sqrt(2)", "pi", "1 + sqrt(3)"], "chebyshev", (0, 2))
LAURENT = ComplexPolynomial(["1/2", 0, "sqrt(2)"], [0, 1, "1/4"], lowest_power=-1)
LAURENT_FORMULA = 1 / (2 * z) + sympy.I + (sympy.sqrt(2) + sympy.I / 4) * z

small = st.fractions(-4, 4, max_denominator=8)
polynomials = st.builds(
    lambda coefficients, basis: Polynomial(coefficients, *basis),
    st.lists(small, max_size=7),
    st.sampled_from([(), ("chebyshev",), ("chebyshev", ("1/3", 2))]),
)
quickly = settings(max_examples=40, derandomize=True, deadline=None)


def chebyshev(degree):
    return Polynomial([0] * degree + [1], "chebyshev")


def rational(value):
    return fmpq(int(value.numerator), int(value.denominator))


@quickly
@given(polynomials, polynomials, small, st.integers(0, 5))
def test_algebra_agrees_with_values(p, q, point, exponent):
    assert p(q)(point) == p(q(point))
    assert (p**exponent)(point) == p(point) ** exponent
    assert (p(q).domain, (p**exponent).domain) == (q.domain, p.domain)
    if q:
        quotient, remainder = divmod(p, q)
        assert quotient * q + remainder == p
        assert not remainder or remainder.degree < q.degree
        assert (p // q, p % q) == (quotient, remainder)


def test_algebra_with_constants():
    line = Polynomial(["-sqrt(2)", 1])
    assert divmod(Polynomial([-2, 0, 1]), line) == (Polynomial(["sqrt(2)", 1]), Polynomial([0]))
    quotient, remainder = divmod(WITH_ROOTS**2, line * sympy.pi)
    assert quotient * line * sympy.pi + remainder == WITH_ROOTS**2 == WITH_ROOTS * WITH_ROOTS
    assert remainder.degree == 0
    expected = sympy.sympify(WITH_ROOTS).subs(x, x - sympy.sqrt(2))
    assert sympy.expand(sympy.sympify(WITH_ROOTS(line)) - expected) == 0
    assert chebyshev(20)(chebyshev(30)) == chebyshev(600)


def test_bad_algebra_is_refused():
    for exponent in (-1, 0.5, "pi"):
        with pytest.raises(InputError, match="whole number"):
            SMOOTHSTEP**exponent
    for base in (SMOOTHSTEP, Polynomial([3])):
        with pytest.raises(LimitExceeded):
            base ** (10**15)
    with pytest.raises(ZeroDivisionError):
        divmod(SMOOTHSTEP, Polynomial([0]))


def test_sympy_in_and_out():
    assert sympy.sympify(SMOOTHSTEP.to_chebyshev((0, 1))) == 3 * x**2 - 2 * x**3
    assert SMOOTHSTEP(sympy.cos(y)) == 3 * sympy.cos(y) ** 2 - 2 * sympy.cos(y) ** 3
    assert SMOOTHSTEP(sympy.Rational(1, 2)) is sympy.S.Half
    assert SMOOTHSTEP(1 + sympy.I) == 4 + 2 * sympy.I
    assert SMOOTHSTEP(sympy.Poly(2 * y)) == sympy.Poly(12 * y**2 - 16 * y**3)
    assert sympy.sympify(LAURENT) == LAURENT(z) == LAURENT_FORMULA
    assert LAURENT(sympy.I) == sympy.expand(LAURENT_FORMULA.subs(z, sympy.I))
    for factor in (sympy.sqrt(2), sympy.Rational(1, 2), sympy.Integer(3)):
        assert factor * SMOOTHSTEP == SMOOTHSTEP * factor
        assert isinstance(factor * SMOOTHSTEP + (factor - SMOOTHSTEP), Polynomial)
    for bad in (sympy.oo, sympy.nan, x > 0):
        with pytest.raises(InputError):
            SMOOTHSTEP(bad)


@pytest.mark.parametrize("p", [chebyshev(600), chebyshev(600).to_monomial()], ids=["series", "powers"])
def test_a_high_degree_loses_no_digits(p):
    with mpmath.workdps(80):

        def true(point):
            return mpmath.cos(600 * mpmath.acos(point))

        points = np.array([[-1, -0.7, 0], [0.3, 0.99, 1.01]])
        assert p(points).dtype == float
        expected = [[float(true(each).real) for each in row] for row in points]
        np.testing.assert_allclose(p(points), expected, rtol=1e-11, atol=1e-11)
        assert p(0.9 + 0.001j) == pytest.approx(complex(true(0.9 + 0.001j)), rel=3e-16)
        assert p(np.array([0.9 + 0.001j]))[0] == pytest.approx(complex(true(0.9 + 0.001j)), rel=1e-11)
        assert p(sympy.Float(0.9)) == sympy.Float(float(true(0.9)))
        with mpmath.workdps(40):
            point = mpmath.mpf(9) / 10
            value, off_axis = p(point), p(mpmath.mpc(point, 1))
        assert isinstance(value, mpmath.mpf)
        assert abs(value - true(point)) < 1e-40
        assert abs(off_axis / true(mpmath.mpc(point, 1)) - 1) < 1e-40
    assert p(arb("0.9")).rad() < 1e-12
    assert p(arb("0.9")).contains(arb(rational(p("0.9"))).mid())
    assert (ctx.prec, mpmath.mp.prec) == (53, 53)


@quickly
@given(polynomials, small, small, st.sampled_from([0, 2**-30, 2**-4, 3]), st.sampled_from([2, 10, 53, 200]))
def test_a_ball_holds_every_value(p, real, imag, radius, bits):
    with ctx.workprec(bits):
        a, b = arb(rational(real), radius), arb(rational(imag), radius)
        on_line, in_plane = p(a), p(acb(a, b))
    across, up = balls.enclosure(a), balls.enclosure(b)
    for point in (*across, across.centre, across.at(fmpq(1, 3))):
        assert balls.enclosure(on_line).holds(rational(p(point)))
        for height in up:
            exact = p(sympy.Rational(str(point)) + sympy.I * sympy.Rational(str(height))).as_real_imag()
            for part, value in zip((in_plane.real, in_plane.imag), exact, strict=True):
                assert balls.enclosure(part).holds(rational(value))


def test_wide_balls_and_balls_of_other_polynomials():
    assert abs(chebyshev(300)(arb(0.25, 0.5))) < 1.001
    assert not SMOOTHSTEP(arb.nan()).is_finite()
    assert not LAURENT(acb(arb(0, 1))).is_finite()
    with ctx.workprec(200):
        assert WITH_ROOTS(arb(2)).overlaps(arb(2).sqrt() + arb.pi() + 1 + arb(3).sqrt())
        assert WITH_ROOTS(arb(2)).rad() < 1e-58
        for point in (0.5, 0.75, 1):
            value = acb(1) / (2 * acb(point, 1)) + acb(0, 1) + acb(arb(2).sqrt(), 0.25) * acb(point, 1)
            assert LAURENT(acb(arb(0.75, 0.25), 1)).contains(value)


def test_other_kinds_and_odd_points():
    assert SMOOTHSTEP(0.5) == SMOOTHSTEP(np.float64(0.5)) == Fraction(1, 2)
    assert isinstance(SMOOTHSTEP(0.5), Fraction)
    assert list(SMOOTHSTEP([Fraction(1, 3), 1])) == [Fraction(7, 27), 1]
    assert SMOOTHSTEP(np.array(2)).shape == ()
    assert SMOOTHSTEP(np.array([])).shape == (0,)
    np.testing.assert_equal(SMOOTHSTEP(np.array([np.nan, 1e200, 1.5])), [np.nan, -np.inf, 0])
    assert SMOOTHSTEP(mpmath.mpf(1.5)) == Polynomial(["-1/3", "1/3"])(1 + 0j) == 0
    assert Polynomial([0])(1j) == Polynomial([0])(mpmath.pi) == 0
    assert WITH_ROOTS(np.array([2]))[0] == pytest.approx(2**0.5 + np.pi + 1 + 3**0.5)
    expected = complex(LAURENT_FORMULA.subs(z, 2))
    for value in (LAURENT(2), LAURENT(mpmath.mpf(2)), LAURENT([2])[0], LAURENT([Fraction(2)])[0]):
        assert complex(value) == pytest.approx(expected)
    for zero in (0, mpmath.mpf(0), sympy.S.Zero):
        with pytest.raises(InputError, match="negative powers"):
            LAURENT(zero)


def test_formulas():
    assert sympy.latex(SMOOTHSTEP) == "3 x^{2} - 2 x^{3}"
    assert sympy.latex(Polynomial([])) == "0"
    assert sympy.latex(Polynomial(["-3e-9", -1, "-pi/2"])) == r"-3 \cdot 10^{-9} - x - \frac{\pi}{2} x^{2}"
    assert sympy.latex(WITH_ROOTS).endswith(r"\left(1 + \sqrt{3}\right) T_{2}\left(x - 1\right)")
    assert sympy.latex(LAURENT) == r"\frac{1}{2} z^{-1} + i + \left(\sqrt{2} + \frac{1}{4} i\right) z"
    assert SMOOTHSTEP._repr_latex_() == r"$\displaystyle 3 x^{2} - 2 x^{3}$"
    long = Polynomial([Fraction(1, 3)] * 5001)
    shortened = r"0.333333 + 0.333333 x + 0.333333 x^{2} + \cdots + 0.333333 x^{5000}$"
    assert long._repr_latex_().endswith(r"\approx " + shortened)
    assert sympy.latex(long).count("frac") == 5001
    assert len(Polynomial([Fraction(3**20000, 2**30000)])._repr_latex_()) < 60


def test_pyqsps_printed_polynomial_needs_a_basis():
    printed = "TargetPolynomial([0.  , 0.5 , 0.  , 0.25], domain=[-1.,  1.], window=[-1.,  1.], symbol='x')"
    for basis in ("monomial", "chebyshev"):
        assert read_polynomial(printed, basis=basis) == Polynomial([0, 0.5, 0, 0.25], basis)
    with pytest.raises(InputError, match="basis"):
        read_polynomial(printed)
