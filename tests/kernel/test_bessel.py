"""Enclosures of Bessel functions and sinc hold mpmath's values, at any precision and on any ball."""

from fractions import Fraction

import mpmath
import pytest
from flint import acb, arb, ctx, fmpq
from hypothesis import given, reject, settings
from hypothesis import strategies as st

import symqsp
from symqsp.kernel.arithmetic import balls
from symqsp.kernel.arithmetic.intervals import SYMMETRIC, Interval
from symqsp.kernel.targets.ellipses import largest_on_ellipse
from symqsp.kernel.targets.expressions import Node, parse
from symqsp.kernel.targets.functions import Singular
from symqsp.kernel.targets.models import Target
from symqsp.kernel.targets.table import HYP0F1
from symqsp.numeric.rationals import to_rational

from ..support import mp

DIGITS = 150
orders = st.sampled_from([0, 1, 2, 3, 8, 41, 300, -1, -2, -7, -300])
nodes = st.one_of(
    st.builds(lambda name, n: Node(name, value=fmpq(n)), st.sampled_from(["besselj", "besseli"]), orders),
    st.just(Node("sinc")),
    st.sampled_from([fmpq(1), fmpq(3, 2), fmpq(3), fmpq(41)]).map(lambda b: Node(HYP0F1, value=b)),
)
centres = st.builds(
    lambda share, size: share * size,
    st.fractions(-1, 1, max_denominator=9),
    st.sampled_from([Fraction(1, 2**40), 1, 5, 40, 400, 10_000]),
)
radii = st.sampled_from([0, Fraction(1, 2**60), Fraction(1, 1000), Fraction(1, 4), 3, 200])
shares = st.sampled_from([-1, Fraction(-1, 3), 0, Fraction(4, 5), 1])
precisions = st.sampled_from([2, 8, 30, 120])


def derivative(node, z, k):
    """By formulas that the kernel does not use, but for that of 0F1."""
    if node.operation == HYP0F1:
        b = mp(str(node.value))
        return mpmath.hyp0f1(b + k, z) / mpmath.rf(b, k)
    if node.operation == "sinc":  # half the integral of (it)^k exp(izt) over [-1, 1]
        halves = [sign**k * mpmath.hyp1f1(k + 1, k + 2, sign * 1j * z) for sign in (1, -1)]
        return mpmath.j**k * sum(halves) / (2 * k + 2)
    n, sign = int(node.value), -1 if node.operation == "besselj" else 1
    function = getattr(mpmath, node.operation)
    terms = ((mpmath.binomial(k, j) * sign**j, n - k + 2 * j) for j in range(k + 1))
    return sum(c * sign ** min(m, 0) * function(abs(m), z, maxprec=10**5) for c, m in terms) / 2**k


def holds(ball, value, size=0):
    spare = (abs(value) + size) * mpmath.mpf(10) ** (30 - DIGITS)
    return ball.is_finite() and abs(value - mpmath.mpf(ball.mid())) <= mpmath.mpf(ball.rad()) + spare


def around(centre, radius):
    return balls.hull(to_rational(centre - radius), to_rational(centre + radius))


@pytest.mark.slow
@settings(max_examples=400)
@given(nodes, centres, radii, shares, precisions, st.sampled_from([1, 2, 3, 9]))
def test_taylor_coefficients_hold_on_all_of_a_ball(node, centre, radius, share, bits, length):
    target = Target(node._replace(arguments=(Node("x"),)))
    with ctx.workprec(bits):
        ball = around(centre, radius)
        value, terms = target(ball), target.taylor(ball, fmpq(1), length)
    assert len(terms) == length
    with mpmath.workdps(DIGITS):
        z = mp(centre + radius * share)
        assert holds(value, derivative(node, z, 0).real)
        for k, term in enumerate(terms):
            size = node.operation == "sinc"  # whose two halves cancel
            assert holds(term, derivative(node, z, k).real / mpmath.factorial(k), size)


@pytest.mark.slow
@settings(max_examples=400)
@given(nodes, st.tuples(centres, radii, shares), st.tuples(centres, radii, shares), precisions)
def test_a_complex_box_holds_every_value(node, real, imag, bits):
    with ctx.workprec(bits):
        box = node.function.analytic(acb(around(*real[:2]), around(*imag[:2])))
    with mpmath.workdps(DIGITS):
        value = derivative(node, mpmath.mpc(*(mp(c + r * share) for c, r, share in (real, imag))), 0)
        assert holds(box.real, value.real, abs(value))
        assert holds(box.imag, value.imag, abs(value))


def over_x(function, limit):
    return lambda t: function(t) / t if t else mpmath.mpf(limit)


COMPOSITES = {
    "besseli(0, 8 sqrt(1 - x^2))": lambda t: mpmath.besseli(0, 8 * mpmath.sqrt(1 - t * t)),
    "besseli(-2, -sqrt(x) pi/3)": lambda t: mpmath.besseli(2, mpmath.sqrt(t) * mpmath.pi / 3),
    "besselj(6, 40 x^(1/2))": lambda t: mpmath.besselj(6, 40 * mpmath.sqrt(t)),
    "besselj(2, x sqrt(x) sqrt(x - 1))": lambda t: mpmath.besselj(2, t * mpmath.sqrt(t) * mpmath.sqrt(t - 1)),
    "sinc(9 sqrt(1/2 - x))": lambda t: mpmath.sinc(9 * mpmath.sqrt(0.5 - t)),
    "sinc(30 sin(x))^2": lambda t: mpmath.sinc(30 * mpmath.sin(t)) ** 2,
    "1/sinc(x/2)": lambda t: 1 / mpmath.sinc(t / 2),
    "besselj(3, exp(x)) besseli(1, 2)": lambda t: mpmath.besselj(3, mpmath.exp(t)) * mpmath.besseli(1, 2),
    "besselj(1, 20x)/x": over_x(lambda t: mpmath.besselj(1, 20 * t), 10),
    "besselj(-1, -x/2)/(4x)": over_x(lambda t: mpmath.besselj(1, t / 2) / 4, 1 / 16),
    "besseli(-3, 2x)/(-x)": over_x(lambda t: -mpmath.besseli(3, 2 * t), 0),
    "besseli(1, x) besselj(1, x)/(x*x)": over_x(lambda t: mpmath.besseli(1, t) * mpmath.j1(t) / t, 0.25),
    "besselj(2, 4x)/x^2": over_x(lambda t: mpmath.besselj(2, 4 * t) / t, 2),
    "(1 - sinc(3x))/x^2": over_x(lambda t: (1 - mpmath.sinc(3 * t)) / t, 1.5),
}


@pytest.mark.parametrize("text", COMPOSITES)
@settings(max_examples=30)
@given(
    st.fractions(-2, 2, max_denominator=4),
    st.sampled_from([0, 2, 6, 30]),
    st.integers(0, 8),
    precisions,
    shares,
    st.sampled_from([[], [fmpq(0)]]),
    st.booleans(),
)
def test_models_contain_the_function(text, start, depth, order, bits, y, limits_at, tightened):
    width = Fraction(1, 2**depth)
    span = Interval(to_rational(start), to_rational(start + width))
    with ctx.workprec(bits):
        try:
            model, rest = Target(parse(text), limits_at).model(span, order, tightened)
        except Singular:
            reject()  # Hypothesis draws another case, and fails if no case has a model
        ball = model(arb(to_rational(y))) + arb(0, rest.abs_upper())
        with mpmath.workdps(DIGITS):
            assert holds(ball, COMPOSITES[text](mp(start + width * (1 + y) / 2)).real, 1)


@pytest.mark.parametrize("text", COMPOSITES)
@pytest.mark.parametrize("centre", [fmpq(0), fmpq(1, 2), fmpq(1)])
def test_models_are_tight_and_need_no_assumption(text, centre):
    target, span = Target(parse(text), [fmpq(0)]), Interval(centre - fmpq(1, 1024), centre + fmpq(1, 1024))
    assert Target(target.node, [fmpq(0)]) == target == Target(Target(parse(text)).node, [fmpq(0)])
    with ctx.workprec(200), mpmath.workdps(DIGITS):
        model, rest = target.model(span, 20)
        assert abs(model(arb(1)) - arb(COMPOSITES[text](mp(str(span.upper))).real)) + rest < 1e-25
        assert target.is_defined_on(span)


@pytest.mark.parametrize("name", ["besselj", "besseli"])
@pytest.mark.parametrize("order", [0, 50, 300, -1000])
@pytest.mark.parametrize("point", [fmpq(1, 10**9), fmpq(100, 3), fmpq(901, 3), fmpq(3001, 3), fmpq(30001, 3)])
def test_values_keep_their_digits(name, order, point):
    with ctx.workprec(128):
        assert Target(parse(f"{name}({order}, x)"))(arb(point)).rel_accuracy_bits() > 100


@pytest.mark.parametrize(
    "text",
    [
        "besselj(1, sqrt(x - 2))",  # which is imaginary
        "besseli(0, sqrt(-4) x)",
        "besseli(0, 1 + sqrt(x - 2))",
        "besseli(0, sqrt(log(x)))",
        "besselj(0, 1/x)",
        "sinc(sqrt(x + 1)/x)",
        "besselj(1, x)/x",
    ],
)
def test_no_enclosure_where_undefined(text):
    with pytest.raises(Singular):
        Target(parse(text))(arb(0))


@pytest.mark.parametrize("text", ["besselj(0, x)/x", "besselj(1, x)/x/x", "sign(besselj(1, x)/x - 1/2)"])
def test_no_false_limit(text):
    """The last tends to -1, though the sign of its argument's limit is 0."""
    with ctx.workprec(100), pytest.raises(Singular):
        Target(parse(text), [fmpq(0)])(arb(0))


@pytest.mark.parametrize("text", ["1/sinc(4x)", "1/besseli(0, 4x)", "besselj(1, sqrt(x))", "sinc(1/x)"])
def test_no_ellipse_around_a_singularity(text):
    with pytest.raises(Singular):
        largest_on_ellipse(Target(parse(text)).node, SYMMETRIC, fmpq(2))


@pytest.mark.parametrize(
    "text", ["besselj(0, 1e5000)", "sinc(exp(1e9))", "besseli(3, 1e-5000)", "sinc(1e400)"]
)
def test_absurd_arguments_end(text):
    assert Target(parse(text))(arb(0)).is_finite()


def test_nested_roots_meet_a_limit():
    with pytest.raises(symqsp.LimitExceeded):
        Target(parse("besselj(2, sqrt(" * 24 + "x" + "))" * 24))


@pytest.mark.slow
def test_a_long_product_of_quotients_is_rewritten():
    target = Target(parse("*".join(["2*besselj(1, x)/x"] * 1100)), [fmpq(0)])
    assert target(arb(0)).overlaps(arb(1))
