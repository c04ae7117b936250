"""Zeros and angles that hold names."""

import json
import random
from fractions import Fraction

import pytest
import sympy
from sympy import Interval, Rational, cos, sin, sqrt

import symqsp
from symqsp import InputError, LimitExceeded
from symqsp.kernel.conventions import ANGLE_CONVENTIONS, PHASE_CONVENTIONS

from ..support import DELETE, assert_refused, run, x

a, b, c, n, t, z = sympy.symbols("a b c n t z")
VALUES = {a: Rational(3, 7), b: Rational(-11, 5), c: Rational(9, 4)}


def largest_coefficient(difference, variable):
    return max(abs(each) for each in sympy.Poly(sympy.expand(difference.evalf(40)), variable).coeffs())


@pytest.mark.parametrize(
    ("zeros", "name", "values"),
    [
        ("a", "a", Interval.Lopen(0, (5 - sqrt(5)) / 8)),
        ([a], a, Interval.Lopen(0, (5 - sqrt(5)) / 8)),
        ("1/n", "n", Interval(2 + 2 * sqrt(5) / 5, sympy.oo)),
        ("a", "a=1/4:1", Interval(Rational(1, 4), (5 - sqrt(5)) / 8)),
        ("a,2a", "a", Interval.Lopen(0, (7 - sqrt(17)) / 16)),
        ("2a,a", "a", sympy.EmptySet),
    ],
)
def test_the_zeros_that_give_a_member(zeros, name, values):
    assert sympy.simplify(symqsp.step(zeros=zeros, for_=name).values) == sympy.simplify(values)


def test_an_end_of_the_zeros_agrees_with_single_steps():
    end = symqsp.step(zeros="a,2a", for_="a").values.sup
    inside, outside = (Fraction(str((end + shift).evalf(30))) for shift in (Rational(-1, 10**20), 1e-12))
    assert symqsp.step(zeros=[inside, 2 * inside], exact=True).member
    assert not symqsp.step(zeros=[outside, 2 * outside], exact=True).member


@pytest.mark.parametrize("form", ["probability", "sign"])
@pytest.mark.parametrize(
    "zeros", ["a", "a,b", "a^2,sqrt(2)/4", pytest.param("a,b,c", marks=pytest.mark.slow)]
)
def test_a_named_step_is_the_step_at_each_value(zeros, form):
    values = {a: Rational(1, 9), b: Rational(2, 7), c: Rational(3, 8)}
    points = zeros.replace("a", "(1/9)").replace("b", "2/7").replace("c", "3/8")
    single = symqsp.step(zeros=points, form=form, exact=True).polynomial.to_sympy().as_expr()
    assert (
        largest_coefficient(symqsp.step(zeros=zeros, form=form).polynomial.subs(values) - single, x) < 1e-25
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"zeros": "a,b,c,d"}, "up to 3 names"),
        ({"zeros": "a,a"}, "repeats"),
        ({"zeros": "a,1-a"}, "cannot both lie below 1/2"),
        ({"zeros": "a,1/2"}, "strictly between"),
        ({"zeros": "sin(a)"}, "quotient of polynomials"),
        ({"zeros": "a,b", "for_": "a"}, "the one parameter"),
        ({"zeros": "a", "for_": "b"}, "the one parameter"),
        ({"zeros": "1/4", "for_": "a"}, "hold its name"),
        ({"zeros": "a", "eps": "1/10"}, "take no"),
        ({"zeros": "a", "for_": "a", "form": "sign"}, "class P"),
        ({"zeros": "nan"}, "nan"),
    ],
)
def test_bad_named_zeros(options, message):
    with pytest.raises(InputError, match=message):
        symqsp.step(**options)


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("zeros", ["2*a"]),
        ("zeros", ["a", "1/3"]),
        ("zeros", ["a*(a - 1/4)/(a - 1/4)"]),
        ("zeros", ["a", "a"]),
        ("zeros", DELETE),
        ("form", "sign"),
        ("polynomial.coefficients.0", "a"),
    ],
)
def test_an_altered_named_step_is_refused(path, value):
    assert_refused(symqsp.step(zeros="a", for_="a"), path, value)


def test_a_response_in_cosines():
    result = symqsp.response("[0, a, 0]", "wx")
    assert sympy.expand(result.polynomial - cos(a) * (2 * x**2 - 1)) == 0
    assert (result.parameters, result.error, result.convention) == (("a",), 0, "wx")
    assert symqsp.response([a, -a], "wx").polynomial == x


@pytest.mark.parametrize("convention", PHASE_CONVENTIONS)
def test_named_phases_agree_with_numbers(convention):
    draw = random.Random(convention)
    pool = [a, b, -a, 2 * b, a + c, b / 3 + sympy.pi / 5, a * b, sympy.S(0), sympy.acos(Rational(1, 3))]
    for count in range(4):
        phases = [a, *draw.choices(pool, k=count)]
        named = symqsp.response(phases, convention).polynomial.subs(VALUES)
        single = (
            symqsp.response([each.subs(VALUES) for each in phases], convention)
            .polynomial.to_sympy()
            .as_expr()
        )
        assert largest_coefficient(named - single, x) < 1e-25


@pytest.mark.parametrize("convention", ANGLE_CONVENTIONS)
def test_named_angles_of_generalised_qsp_agree_with_numbers(convention):
    rows = [[a, b, sympy.pi / 3, -a], [c, sympy.S(0), a, b], [b, *[sympy.S(0)] * 3]]
    if convention == "classiq-gqsp":
        rows = [list(step) for step in zip(*rows, strict=True)]
    numbers = [[each.subs(VALUES) for each in row] for row in rows]
    single = symqsp.response(numbers, convention).polynomial
    single = sum((c.real + sympy.I * c.imag) * z**k for k, c in enumerate(single.coefficients))
    assert largest_coefficient(symqsp.response(rows, convention).polynomial.subs(VALUES) - single, z) < 1e-25


def test_a_named_unitary_agrees_with_numbers():
    named, single = symqsp.unitary("[a, b, pi/2, a]"), symqsp.unitary(["3/7", "-11/5", "pi/2", "3/7"])
    for mine, other in zip(named.to_sympy(), single.to_sympy(), strict=True):
        assert largest_coefficient(t**3 * (mine.subs(VALUES) - other), t) < 1e-25
    assert (
        largest_coefficient(named.probability.subs(VALUES) - single.probability.to_sympy().as_expr(), x)
        < 1e-25
    )
    assert named.error == 0
    assert symqsp.unitary([a]).to_sympy() in [(cos(a / 2), 0, 0, side * sin(a / 2)) for side in (1, -1)]


@pytest.mark.parametrize(
    ("phases", "convention", "message"),
    [
        ("[a, b]", None, "say what the angles mean"),
        ("[a, 1/b]", "wx", "may not divide by a name"),
        ("[abs(a), 0]", "wx", "polynomials in the parameters"),
        ("[acos(a), 0]", "wx", "polynomials in the parameters"),
        ("[cso(1), 0]", "wx", "cso"),
        ("[0.1, nan]", "wx", "nan"),
        ("[[a], [b]]", "wx", "one list"),
        ("[a, b]", "gqsp", "theta and phi"),
    ],
)
def test_bad_named_angles(phases, convention, message):
    with pytest.raises(InputError, match=message):
        symqsp.response(phases, convention)


def test_too_many_named_angles():
    with symqsp.limits(terms=100), pytest.raises(LimitExceeded, match="terms=100"):
        symqsp.response([f"p{k}" for k in range(40)], "wx")


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("convention", "wx-im"),
        ("convention", "gqsp"),
        ("circuit.0.1", "-a"),
        ("circuit", [[]]),
        ("names", ["a"]),
        ("polynomial.coefficients.1", "cos(a)*cos(b)"),
        ("polynomial.coefficients.0", "abs(a) - a"),
        ("polynomial.coefficients.0", "a/a - 1"),
        ("polynomial", {"basis": "circle", "real": ["0", "cos(a + b)"], "imag": ["0"], "lowest_power": 0}),
    ],
)
def test_an_altered_expansion_is_refused(path, value):
    assert_refused(symqsp.response("[a, b]", "wx"), path, value)


def test_the_command_line_saves_and_checks_an_expansion(tmp_path):
    file = tmp_path / "named.json"
    assert run("response", "[a, b]", "--convention", "wx", "-o", file).exit_code == 0
    assert json.loads(file.read_text())["circuit"] == [["a", "b"]]
    assert run("check", file).exit_code == 0


def test_a_step_cannot_lose_values_to_a_spurious_divisor():
    forged = symqsp.step(zeros="a", for_="a").document
    forged |= {"denominators": ["0"], "values": [], "beyond": [], "proof": {"cases": []}}
    assert "undefined where its zeros are in order" in str(symqsp.check(forged))


def test_a_rotation_may_have_a_transcendental_angle():
    assert symqsp.unitary(rotations=[("cos(1)", "sin(1)")]).to_sympy()[0] == cos(1)
    with pytest.raises(InputError, match="unit circle"):
        symqsp.unitary(rotations=[("cos(1)", "sin(1 + 1e-60)")])
