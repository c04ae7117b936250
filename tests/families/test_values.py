"""The set of values of one parameter for which a family is in a class."""

from fractions import Fraction
from functools import cache

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import FiniteSet, Interval, Rational, Union, oo, sqrt

import symqsp
from symqsp import InputError, LimitExceeded, certify

from ..support import DELETE, assert_refused, run, x

a = sympy.Symbol("a")
LINE = {"class_": "nonnegative", "on": "-inf:inf"}
CUBIC = "x + a x (1 - x)(1 - 2x)"

ANSWERS = [
    (CUBIC, {"class_": "P"}, Interval(0, 8)),
    (CUBIC, {"class_": "P", "strict": True}, Interval.Ropen(0, 8)),
    ("x^4 + a x + 3", LINE, Interval(-4, 4)),
    ("1 - T_5(a sqrt(1 - x))^2/T_5(a)^2", {"class_": "P"}, Union(Interval(-oo, -1), Interval(1, oo))),
    ("(x - a)(x - 1)", LINE, FiniteSet(1)),
    ("(x - a)(x - a^2 + 1)", LINE, FiniteSet((1 - sqrt(5)) / 2, (1 + sqrt(5)) / 2)),
    ("(a^2 - 2) x^3 + x^2 + a", LINE, FiniteSet(sqrt(2))),  # where the degree drops
    ("a x^2 + 1", LINE, Interval(0, oo)),
    ("x^2 + 1/a", LINE, Interval.open(0, oo)),
    ("x^2 + 1/(1 + 1/a)", LINE, Union(Interval.open(-oo, -1), Interval.open(0, oo))),
    ("a x/a", {"class_": "P"}, Union(Interval.open(-oo, 0), Interval.open(0, oo))),
    ("(x - a)^2 (x^2 + a)", LINE, Interval(0, oo)),
    ("a^2 + x^2", LINE, sympy.Reals),
    ("x - a^2 - 2", {"class_": "nonnegative"}, sympy.EmptySet),
    ("a x (1 - x)", {"class_": "Q", "strict": True}, Interval.open(0, 4)),
    ("x (1 - x) (x^2 + a)^2/4", {"class_": "Q", "strict": True, "for_": "a=-1:1"}, Interval(0, 1)),
    ("x (1 - x) ((x - 1/3)^2 + a^2)", {"class_": "Q", "strict": True, "for_": "a=0:1"}, Interval.Lopen(0, 1)),
    ("a + (1 - a^2) x", {"class_": "P"}, FiniteSet(0)),
    ("a x (1 - x^2)", {"class_": "qsp"}, Interval(-3 * sqrt(3) / 2, 3 * sqrt(3) / 2)),
    ("a x^2 + (1 - a) x/2", {"class_": "qsp"}, FiniteSet(0, 1)),
    ("a x^2 + (1 - a) x/2", {"class_": "bounded"}, Interval(Rational(-1, 3), 1)),
    (
        "a x (1 - x^2)",
        {"class_": "qsp", "bound": "1/sqrt(3)", "for_": "a=1/e:pi"},
        Interval(1 / sympy.E, Rational(3, 2)),
    ),
    ("x - a", {"class_": "nonnegative", "on": "sqrt(3):inf"}, Interval(-oo, sqrt(3))),
    ("x^2 - a sqrt(2) x + sqrt(4)", LINE, Interval(-2, 2)),
    ("(sqrt(5) + 4 cos(pi/5) - 1) (x^2 + a)", LINE, Interval(0, oo)),  # a conjugate is 0
    ("(x - sqrt(2)) (x - a sqrt(3 + 2 sqrt(2)) + a)", LINE, FiniteSet(1)),
    ("(1 + a z)/2", {"class_": "gqsp"}, Interval(-1, 1)),
    ("(1 + a z + i z^2)/3", {"class_": "gqsp"}, Interval(sqrt(2) - sqrt(7), sqrt(7) - sqrt(2))),
]


@pytest.mark.parametrize(("family", "options", "values"), ANSWERS)
def test_the_whole_set(family, options, values):
    result = certify(family, **{"for_": "a", **options})
    assert sympy.simplify(result.values) == sympy.simplify(values)
    assert bool(result) == (values != sympy.EmptySet)


DIGITS = st.lists(st.tuples(*[st.integers(-3, 3)] * 3), min_size=2, max_size=5)
QUESTIONS = st.sampled_from(
    [
        ("{}", LINE),
        ("{}", {"class_": "nonnegative", "on": "0:inf"}),
        ("({})/8", {"class_": "bounded"}),
        ("({})/8", {"class_": "qsp"}),
        ("x + x (1 - x) ({})/4", {"class_": "P"}),
        ("x (1 - x) ({})^2/9", {"class_": "Q", "strict": True}),
    ]
)


@settings(max_examples=30)
@given(DIGITS, QUESTIONS)
def test_against_rational_values_on_both_sides_of_each_end(digits, question):
    template, options = question
    family = template.format(
        " + ".join(f"({u} + {v} a + {w} a^2) x^{k}" for k, (u, v, w) in enumerate(digits))
    )
    values = certify(family, for_="a", **options).values
    pieces = values.args if isinstance(values, Union) else [values]
    ends = [end for piece in pieces for end in piece.args[:2] if end.is_finite]
    nearby = [Rational(str(end.evalf(40))) + Rational(side, 10**30) for end in ends for side in (-1, 1)]
    for value in [*nearby, *(end for end in ends if end.is_Rational), *range(-2, 3)]:
        is_in = any(piece.contains(value) == sympy.true for piece in pieces)
        assert certify(family.replace("a", f"*({value})"), **options).member == is_in


def test_sources():
    expected = Interval(0, 1)
    for source in ("[0, a, 0, 1 - a]", [0, a, 0, 1 - a], {"coefficients": [0, "a", 0, "1 - a"]}):
        assert certify(source, "P", for_=a, basis="monomial").values == expected
    result = certify(a * x + (1 - a) * x**3, "P", for_=a)
    assert sympy.expand(result.polynomial - a * x - (1 - a) * x**3) == 0
    assert certify(result, "bounded", for_="a=0:inf").values.inf == 0
    assert symqsp.load(result.to_json()).values == expected


def test_the_summary_says_what_fails_beyond_each_end():
    outcome = run("certify", CUBIC, "--class", "P", "--for", "a")
    assert outcome.exit_code == 0
    assert "exactly when 0 <= a <= 8" in outcome.output
    assert (
        "just below a = 0, as at a = -0.001, p is not in P: it needs p(x) <= 0 on (-inf, 0]" in outcome.output
    )
    assert "just above a = 8, as at a = 8.001, p is not in P: it needs p(x) >= 0 on [0, 1]" in outcome.output
    assert run("certify", "a - 2x", "--class", "P", "--for", "a").exit_code == 1


@pytest.mark.parametrize(
    ("family", "options", "cause"),
    [
        ("a x", {"for_": None}, 'for_="a"'),
        ("a x + b", {}, 'for_="b"'),
        ("a x", {"for_": "x"}, "cannot name a parameter"),
        ("a x", {"for_": "sin"}, "cannot name a parameter"),
        ("a x", {"for_": ["a", "b"]}, "one parameter"),
        ("a x", {"for_all": {"a": (0, 1)}}, "not both"),
        ("sqrt(a) x", {}, "quotient of polynomials"),
        ("abs(a) x", {}, "quotient of polynomials"),
        ("2^a x", {}, "quotient of polynomials"),
        ("x^a", {}, "not a polynomial"),
        ("pi a x", {}, "must be algebraic"),
        ("x/(a - a)", {}, "divides by zero"),
        ("a x", {"class_": None}, "needs a class"),
    ],
)
def test_refusals(family, options, cause):
    with pytest.raises(InputError, match=cause):
        certify(family, **{"class_": "P", "for_": "a", **options})


def test_a_large_discriminant_is_refused():
    with pytest.raises(LimitExceeded, match="discriminant"):
        certify("a T_301(x) + T_7(x)/3", "bounded", for_="a")


SAMPLES = {
    "closed": lambda: certify(CUBIC, "P", for_="a"),
    "open": lambda: certify(CUBIC, "P", for_="a", strict=True),
    "two": lambda: certify("1 - T_3(a sqrt(1 - x))^2/T_3(a)^2", "P", for_="a"),
    "points": lambda: certify("(x - a)(x - a^2 + 1)", for_="a", **LINE),
    "roots": lambda: certify("x^6 + a x^3 + x + 2", for_="a", **LINE),
    "hole": lambda: certify("a x/a", "P", for_="a"),
}


@cache
def sample(name):
    return SAMPLES[name]()


@pytest.mark.parametrize(
    ("name", "path", "change"),
    [
        ("closed", "values.0.interval.1", "8 + 1e-60"),
        ("closed", "values.0.interval.1", "8 - 1e-60"),
        ("closed", "values.0.interval.0", "-inf"),
        ("closed", "values.0.open.1", True),
        ("closed", "values", lambda values: [*values, {"point": "9"}]),
        ("closed", "values", []),
        ("closed", "strict", True),
        ("closed", "class", "Q"),
        ("closed", "parameters.a", ["0", "7"]),
        ("closed", "polynomial.coefficients.1", "a + 1 + 1e-60"),
        ("closed", "polynomial.coefficients.1", "abs(a) + 1"),
        ("closed", "denominators", ["a - 3"]),
        ("closed", "proof.cases.0", DELETE),
        ("closed", "proof.cases", lambda cases: [c for c in cases if "member" not in c]),
        ("closed", "beyond.1.end", "7"),
        ("closed", "beyond.0.at", "-1000"),
        ("closed", "beyond.1.witness.x", "1/2"),
        ("open", "values.0.open.1", False),
        ("open", "strict", DELETE),
        ("two", "values.0", DELETE),
        ("two", "values", lambda values: values[::-1]),
        ("two", "values", lambda values: [values[0], {"point": "0"}, values[1]]),
        ("points", "values.0", DELETE),
        ("points", "values.1.point", lambda text: f"{text} + 1e-60"),
        ("points", "proof.cases", lambda cases: [c for c in cases if isinstance(c["at"], str)]),
        ("roots", "values.0.interval.1", "1.978029204039325"),
        ("roots", "values.0.interval.1", lambda text: text.replace("2916", "2917")),
        ("hole", "denominators", DELETE),
        ("hole", "values", [{"interval": ["-inf", "inf"], "open": [True, True]}]),
    ],
)
def test_an_altered_document_is_refused(name, path, change):
    assert_refused(sample(name), path, change)


def test_rationals_are_in_the_set():
    assert Fraction(1, 3) in sample("closed").values


@pytest.mark.parametrize(
    ("family", "class_"),
    [("a z/(a z)", "gqsp"), ("sqrt(x) a x/(a sqrt(x))", "P"), ("a x (a x)^-1 x^2", "qsp")],
)
def test_a_divisor_beside_the_variable_still_may_not_be_zero(family, class_):
    result = certify(family, class_, for_="a")
    assert result.values == Union(Interval.open(-oo, 0), Interval.open(0, oo))
    assert "taking it as undefined where a is 0" in str(result)


def test_a_factor_with_the_variable_and_a_parameter_is_not_cancelled():
    with pytest.raises(InputError, match="both the variable and a parameter"):
        certify("x (a x + a)/(a x + a)", "P", for_="a")


@pytest.mark.parametrize("at", ["0", "-1000"])
def test_a_case_that_would_not_be_replayed_is_refused(at):
    false = {"at": at, "member": []}
    assert_refused(certify(CUBIC, "P", for_="a"), "proof.cases", lambda cases: [false, *cases])
