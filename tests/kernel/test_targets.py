"""Enclosures and Taylor models of expressions contain mpmath's values, at any precision."""

from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import product

import mpmath
import pytest
import sympy
from flint import arb, ctx, fmpq
from hypothesis import assume, given, reject, settings
from hypothesis import strategies as st
from sympy.codegen import cfunctions

from symqsp.kernel.arithmetic import balls
from symqsp.kernel.arithmetic.intervals import Interval
from symqsp.kernel.exact.text import write
from symqsp.kernel.targets import table
from symqsp.kernel.targets.expressions import parse
from symqsp.kernel.targets.functions import Singular
from symqsp.kernel.targets.models import Target
from symqsp.numeric.rationals import to_fraction, to_rational
from symqsp.numeric.symbolic import sympy_node

from ..support import mp, small_fractions, x

FUNCTIONS = {
    name: getattr(cfunctions, name, None) or getattr(sympy, "Abs" if name == "abs" else name)
    for name in table.FUNCTIONS
}
SHAPES = [
    *((f"{name}(x)", function(x)) for name, function in FUNCTIONS.items()),
    ("min(x, 1 - x, 1/3)", sympy.Min(x, 1 - x, sympy.Rational(1, 3))),
    ("max(x^2, sin(pi x))", sympy.Max(x**2, sympy.sin(sympy.pi * x))),
    ("x^(1/3)", sympy.cbrt(x)),
    ("x^(9/3) - x^-2", x**3 - x**-2),
    ("2^x x^x", 2**x * x**x),
    ("T_7(x/2)", sympy.chebyshevt(7, x / 2)),
    ("exp(-3x^2)/(2 + x)", sympy.exp(-3 * x**2) / (2 + x)),
    ("sqrt(1 - x^2)", sympy.sqrt(1 - x**2)),
    ("-arcsin(ln(x))", -sympy.asin(sympy.log(x))),
]
LIMITS = [[], [fmpq(0), fmpq(1)]]


@cache
def in_mpmath(expression):
    return sympy.lambdify(x, expression, "mpmath")


def true_value(expression, point):
    """None where the expression has no real value."""
    with mpmath.workdps(60), suppress(ZeroDivisionError, ValueError):
        value = mpmath.mpmathify(in_mpmath(expression)(mp(point)))
        return None if value.imag or not mpmath.isfinite(value) else to_rational(value.real)
    return None


def regular_point(expression):
    return next(t for t in (Fraction(3, 5), Fraction(7, 5)) if true_value(expression, t) is not None)


def assert_model_holds(value, target, span, order, y, tightened):
    model, rest = target.model(span, order, tightened)
    ball = model(arb(y)) + arb(0, rest.abs_upper())
    spare = (1 + abs(value)) * fmpq(1, 10**50)
    assert balls.lower(ball) - spare <= value <= balls.upper(ball) + spare


@pytest.mark.parametrize(("text", "expression"), SHAPES, ids=[text for text, _ in SHAPES])
@settings(max_examples=20)
@given(
    small_fractions,
    st.sampled_from([0, 2, 6, 30]),
    st.integers(0, 8),
    st.sampled_from([8, 30, 120]),
    st.fractions(-1, 1, max_denominator=7),
    st.sampled_from(LIMITS),
    st.booleans(),
)
def test_models_contain_the_function(text, expression, start, depth, order, bits, y, limits_at, tightened):
    span = Interval(to_rational(start), to_rational(start + Fraction(1, 2**depth)))
    value = true_value(expression, to_fraction(span.at(to_rational(y))))
    assume(value is not None)
    try:
        with ctx.workprec(bits):
            assert_model_holds(value, Target(parse(text), limits_at), span, order, to_rational(y), tightened)
    except Singular:
        reject()  # Hypothesis draws another case, and fails if no case has a model


@pytest.mark.parametrize(("text", "expression"), SHAPES, ids=[text for text, _ in SHAPES])
def test_there_is_a_model_near_a_regular_point(text, expression):
    point = regular_point(expression)
    value = true_value(expression, point)
    span = Interval(to_rational(point), to_rational(point) + fmpq(1, 64))
    for limits_at, tightened, order, bits in product(LIMITS, (False, True), (0, 1, 8), (30, 120)):
        with ctx.workprec(bits):
            assert_model_holds(value, Target(parse(text), limits_at), span, order, fmpq(-1), tightened)


@pytest.mark.parametrize(("text", "expression"), SHAPES, ids=[text for text, _ in SHAPES])
def test_text_and_sympy_agree_and_are_tight(text, expression):
    point = regular_point(expression)
    span = Interval(to_rational(point) - fmpq(1, 1000), to_rational(point) + fmpq(1, 1000))
    for source in (text, write(parse(text)), write(sympy_node(expression))):
        with ctx.workprec(150):
            model, rest = Target(parse(source)).model(span, 15)
            assert abs(model(arb(1)) - true_value(expression, to_fraction(span.upper))) + rest < 1e-25


@pytest.mark.parametrize(
    "text",
    ["1/x", "log(x)", "sqrt(x - 1)", "sin(1/x)", "sign(1/x)", "0/x", "x^-0.5", "asin(x + 2)", "atan(1/x)"],
)
def test_no_enclosure_where_undefined(text):
    with pytest.raises(Singular):
        Target(parse(text))(arb(0))


@pytest.mark.parametrize("text", ["abs(x)", "sign(x)", "sqrt(x^2)", "min(x, 0)", "(x^2)^(1/3)"])
def test_no_series_across_a_kink(text):
    with pytest.raises(Singular):
        Target(parse(text)).model(Interval(fmpq(-1, 8), fmpq(1, 4)), 3)
