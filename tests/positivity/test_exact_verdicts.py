"""Verdicts on polynomials, bounds and intervals that hold irrational numbers."""

import subprocess
import sys
from fractions import Fraction
from functools import cache

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp import LimitExceeded, Undecided, certify

from ..support import DELETE, assert_refused, plus, x

LINE = {"class_": "nonnegative", "on": "-inf:inf"}
SEARCH = "1 - T_{0}(cosh(acosh(sqrt(1000))/{0}) sqrt(1 - x))^2/1000"

# Each is a member if D is 0, and touches its bound. It is none if D is 1e-60.
TOUCHING = [
    ("(3 sqrt(3)/2 + D) x (1 - x^2)", {"class_": "qsp"}),
    ("pi x (1 - x) + D", {"class_": "Q"}),
    (SEARCH.format(9) + " + D x (1 - x)", {"class_": "P"}),
    ("2x - 1", {"class_": "nonnegative", "on": "cos(pi/3) - D:1"}),
    ("x^2 - 2", {"class_": "nonnegative", "on": "-inf:D - sqrt(2)"}),
    ("(x - 1/pi)^3 (e - x)", {"class_": "nonnegative", "on": "1/pi:e + D"}),
    ("x^5 - x - 1", {"class_": "nonnegative", "on": "CRootOf(x^5 - x - 1, 0) - D:inf"}),
    ("x - x^3", {"class_": "qsp", "bound": "2 sqrt(3)/9 - D"}),
    ("T_300(x)/sqrt(2)", {"class_": "qsp", "bound": "cos(pi/4) - D"}),
    ("T_7(x) + 1 - D", {"class_": "nonnegative", "on": "-1/e:pi/4"}),
    ("(x - pi)^2 - D", LINE),
    ("x^2 - 2 sqrt(pi) x + pi - D", LINE),
    ("x^2 - 2 e x + exp(2) - D", LINE),
    ("(x - pi sqrt(2))^2 (x - e sqrt(3))^4 - D", LINE),
    ("(x - sqrt(2) - sqrt(3)) (x - sqrt(5 + 2 sqrt(6)) - D)", LINE),
    ("(x - sin(pi/5)^2) (x - (5 - sqrt(5))/8 - D)", LINE),
    ("(x - 2^(1/256)) (x - 2^(257/256)/2 - D)", LINE),
    ("(sqrt(5) + 4 cos(pi/5) - 1) (x - sqrt(5)) (x + 1 - 4 cos(pi/5) - D)", LINE),  # a conjugate is 0
    ("(sqrt(6) - sqrt(2) sqrt(3) + D) x^3 + pi x^2", LINE),
    ("pi x/4 + (sqrt(6) - sqrt(2) sqrt(3) + D) x^2 + x^3/9", {"class_": "qsp"}),
    ("1e-500 pi (x - 1e100 sqrt(2))^2 - 1e-500 * D", LINE),
]


def with_offset(polynomial, options, offset):
    return certify(polynomial.replace("D", offset), **{k: v.replace("D", offset) for k, v in options.items()})


@pytest.mark.parametrize(("polynomial", "options"), TOUCHING)
def test_a_member_beside_a_neighbour_that_is_none(polynomial, options):
    assert with_offset(polynomial, options, "0").member
    refuted = with_offset(polynomial, options, "1e-60")
    assert not refuted.member
    if (witness := refuted.witness).x is not None:
        value = sympy.Rational(*witness.x.as_integer_ratio())
        value = (
            refuted.polynomial.to_sympy().as_expr().subs(x, value) if refuted.polynomial.degree < 99 else None
        )
        ends = (witness.value,) * 2 if isinstance(witness.value, Fraction) else vars(witness.value).values()
        lower, upper = (sympy.Rational(*end.as_integer_ratio()) for end in ends)
        assert value is None or lower == upper or lower < sympy.N(value, 300, maxn=2000) < upper


@pytest.mark.parametrize(
    ("polynomial", "class_", "is_strict"),
    [
        ("pi x (1 - x)", "Q", True),
        ("x (1 - x) (x^2 + pi/4)^2/4", "Q", True),
        ("x^3 (1 - x) sqrt(2)", "Q", True),
        ("x (1 - x) ((x - pi/4)^2 + 1e-60)", "Q", True),
        ("x (1 - x) (x - pi/4)^2", "Q", False),
        ("x (1 - x) (x - sqrt(2))^4/9", "Q", False),
        ("x (1 - x) (3x - 1)^2/pi", "Q", False),
        ("x^2 (1 - x) (x + sqrt(2))^2 x/9", "Q", False),
        (SEARCH.format(5), "P", False),
    ],
)
def test_the_strict_classes(polynomial, class_, is_strict):
    assert certify(polynomial, class_).member
    result = certify(polynomial, class_, strict=True)
    assert result.member == is_strict
    assert is_strict or result.witness.factor is not None


GENERATORS = [sympy.sqrt(2), sympy.sqrt(2) + sympy.sqrt(3), sympy.cbrt(2), sympy.sqrt(1 + sympy.sqrt(3))]
SMALL = st.lists(st.tuples(st.integers(-2, 2), st.integers(-2, 2)), min_size=1, max_size=3)


@settings(max_examples=15)
@given(st.sampled_from(GENERATORS), SMALL, SMALL)
def test_against_sympys_algebraic_fields(generator, root, rest):
    """A polynomial is nonnegative if its last coefficient is, and its odd factors have no real root."""
    field = sympy.QQ.algebraic_field(generator)
    h, g = (sympy.Poly([1, *(a + b * generator for a, b in each)], x, domain=field) for each in (root, rest))
    p = h * h * g
    odd = [factor for factor, times in p.sqf_list()[1] if times % 2]
    roots = [z for f in odd for z in sympy.Poly([sympy.N(c, 50) for c in f.all_coeffs()], x).nroots(40, 500)]
    assert certify(sympy.expand(p.as_expr()), **LINE).member == all(abs(sympy.im(z)) > 1e-30 for z in roots)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("polynomial", "class_"),
    [
        (SEARCH.format(43), "P"),
        (SEARCH.format(101), "P"),
        ("T_100(x/sqrt(2) + sqrt(3)/100 + sqrt(5)/1000)", "bounded"),
        (
            "(x - sqrt(2) - sqrt(3) - sqrt(5) - sqrt(7) - sqrt(11) - sqrt(13) - sqrt(17) + sqrt(1019))^2",
            "nonnegative",
        ),
        ("T_100000(x)/sqrt(2) + T_5(x)/pi^2", "bounded"),
    ],
)
def test_large_members(polynomial, class_):
    assert certify(polynomial, class_).member


def test_an_unknown_relation_is_undecided_unless_the_answer_does_not_need_it():
    touching = "(x - sin(1)^2) (x - 1 + cos(1)^2)"
    with pytest.raises(Undecided, match="may hang on a relation"):
        certify(touching, "nonnegative")
    assert certify(f"{touching} + 1e-60", "nonnegative").member
    assert not certify(f"{touching} - 1e-60", "nonnegative").member
    assert not certify(touching, "bounded").member
    with pytest.raises(Undecided, match="even or odd"):
        certify("x^3/2 + (sin(1)^2 + cos(1)^2 - 1) x^2", "qsp")


def test_past_the_limit_on_the_field_only_a_tangency_is_undecided():
    touching = "(x - sqrt(2) - sqrt(3) - sqrt(5))^2"
    with symqsp.limits(field=4):
        with pytest.raises(LimitExceeded, match="field=4"):
            certify(touching, **LINE)
        assert certify(f"{touching} + 1e-60", **LINE).member


def test_results_hold_fractions_and_sympys_numbers():
    result = certify(sympy.sqrt(2) * x / 4 + x**3 / 3, "qsp", bound=sympy.cos(sympy.pi / 7))
    assert result.polynomial.coefficients == (0, sympy.sqrt(2) / 4, 0, Fraction(1, 3))
    assert isinstance(result.polynomial.coefficients[3], Fraction)
    assert result.bound == sympy.cos(sympy.pi / 7)
    assert result.document["polynomial"]["coefficients"] == ["0", "sqrt(2)/4", "0", "1/3"]
    assert certify(symqsp.load(result.to_json())).document == result.document


def test_no_input_from_text_imports_sympy():
    script = "import sys, symqsp; print(symqsp.certify('x^3'), symqsp.certify('pi x (1 - x)'), *sys.modules)"
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert "symqsp.kernel.exact.towers" in output.split()
    assert "sympy" not in output.split()


SAMPLES = {
    "touch": lambda: certify("(3 sqrt(3)/2) x (1 - x^2)", "qsp"),
    "clear": lambda: certify("pi x/4", "qsp", bound="sqrt(3)/2"),
    "end": lambda: certify("x^2 - 2", "nonnegative", on="sqrt(2):inf"),
    "inside": lambda: certify("x - 1", "nonnegative", on="sqrt(2):pi"),
    "tail": lambda: certify("x^2/pi + 1", **LINE),
    "witness": lambda: certify("x^2 - 3", "nonnegative", on="sqrt(2):inf"),
    "value": lambda: certify("pi x/3", "qsp"),
    "parity": lambda: certify("x^3/pi + x^2/e", "qsp"),
    "strict": lambda: certify("pi x (1 - x)", "Q", strict=True),
    "loose": lambda: certify("x (1 - x) (x - pi/4)^2", "Q"),
    "contact": lambda: certify("x (1 - x) (x - pi/4)^2", "Q", strict=True),
}


@cache
def sample(name):
    return SAMPLES[name]()


def nudged(text):
    return f"{text} + 1e-60"


@pytest.mark.parametrize(
    ("name", "path", "change"),
    [
        ("touch", "polynomial.coefficients.1", nudged),
        ("touch", "polynomial.coefficients.2", "sqrt(2) sqrt(3) - sqrt(6) + 1e-60"),
        ("touch", "polynomial.coefficients.0", "1/(sqrt(2)^2 - 2)"),
        ("touch", "polynomial.coefficients.0", "x"),
        ("touch", "bound", "1 - 1e-60 pi"),
        ("touch", "proof.member.0.factors.square.coefficients.0", nudged),
        ("touch", "proof.member.0.factors.square.coefficients", ["sqrt(4) - 2"]),
        ("touch", "proof.member.0.factors.at_upper", 1),
        ("touch", "proof.member.0.factors", DELETE),
        ("touch", "proof.member.0.bound", "-1"),
        ("touch", "proof.member.0.on", ["-1", "0.9"]),
        ("touch", "proof.member.0.places", -5),
        ("touch", "proof.member.1", {"method": "mirror", "of": 0, "total": "0"}),
        ("clear", "bound", "pi/4 - 1e-60"),
        ("clear", "proof.member.0.bound", plus("1e-10")),
        ("clear", "proof.member.0", lambda proof: proof["proof"]),
        ("end", "on.0", "sqrt(2) - 1e-60"),
        ("end", "on.0", "-sqrt(2)"),
        ("end", "proof.member.0.factors.at_lower", 2),
        ("end", "proof.member.0.factors.at_upper", 1),
        ("inside", "on.0", "sqrt(2)/2"),
        ("inside", "on.1", "inf"),
        ("inside", "on.1", "sqrt(8)/2"),
        ("tail", "polynomial.coefficients.2", "-1e-60 pi"),
        ("tail", "polynomial.coefficients", ["1", "0", "1/pi", "1e-60 pi"]),
        ("witness", "witness.x", "1.41421356237309504880168872420969807856967187537694"),
        ("witness", "on.0", "sqrt(3)"),
        ("value", "witness.value.lower", plus("1e-6")),
        ("value", "witness.value", "1.0471975511965976"),
        ("value", "polynomial.coefficients.1", "3/pi"),
        ("parity", "polynomial.coefficients.2", "sqrt(2) sqrt(3) - sqrt(6)"),
        ("parity", "polynomial.coefficients.3", "sqrt(2) sqrt(3) - sqrt(6)"),
        ("strict", "proof.member.0.bound", "0"),
        ("loose", "strict", True),
        ("contact", "witness.x", {"lower": "0.5", "upper": "0.785"}),
        ("contact", "witness.factor.coefficients.0", nudged),
    ],
)
def test_an_altered_document_is_refused(name, path, change):
    assert_refused(sample(name), path, change)
