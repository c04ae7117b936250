"""Formulas and lists of a polynomial with constants, against sympy and mpmath."""

import csv
import io
import json
import re
from dataclasses import replace
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp.exports.coefficients import _shift
from symqsp.exports.rounding import nearest, rational_stand_in
from symqsp.exports.sympy_trees import sympy_text
from symqsp.kernel.documents import open_document
from symqsp.kernel.errors import Refusal
from symqsp.kernel.exact.polynomials import RealPoly, polynomial_with
from symqsp.kernel.exact.regions import region_between
from symqsp.kernel.targets.expressions import parse
from symqsp.kernel.targets.table import FUNCTIONS
from symqsp.numeric.symbolic import sympy_expression

from ..support import mp, x

CUBIC = "(3 sqrt(3)/2) x (1 - x^2)"
ROOTED = "CRootOf(x^5 - x - 1, 0) x^2 - besselj(1, 2) x/10 + 1e-30 e - 0.001 (1 - pi)"
MEMBERS = [
    (CUBIC, "qsp", {}),
    ("(x - x^3)/5", "qsp", {"bound": "2 sqrt(3)/45"}),
    ("pi x (1 - x)", "Q", {}),
    ("1 - T_5(cosh(acosh(10)/5) sqrt(1 - x))^2/100", "P", {}),
    ("(x - pi)^2", "nonnegative", {"on": "-inf:inf"}),
    ("x - sqrt(2)", "nonnegative", {"on": "sqrt(2):inf"}),
    ("pi - x", "nonnegative", {"on": "1/e:pi"}),
    ("x - 1 + 1e-70 sqrt(2)", "nonnegative", {"on": "1 - 1e-70:2"}),  # its stand-in is doubles, and no member
    ("1e-250 sqrt(2) x", "qsp", {"bound": "1e-250 sqrt(2)"}),
    ("x/pi + (sqrt(5 + 2 sqrt(6)) - sqrt(2) - sqrt(3)) x^2", "qsp", {}),
    ("(1 + exp(i) z)/2", "gqsp", {}),
]


def agree(first, second):
    point = sympy.Rational(3, 7)
    return abs((first - second).subs(x, point).evalf(20, maxn=80, chop=1e-60)) < 1e-55


@pytest.mark.parametrize(
    "text",
    [
        *(f"2/{name}({1 + 6 * (name == 'acosh')}/3)^2" for name in FUNCTIONS),
        "-(1 - x)/(2 x)/3 - -x^-2 + (-x)^3 - x^(1/3)^2 + 1e-5 * -pi",
        "max(x, 1/e) - min(x, 0) T_3(x/2) + besseli(-2, x) + 1/(1/x)",
        ROOTED,
    ],
)
def test_sympy_reads_an_expression_as_it_is_meant(text):
    written = sympy_text(parse(text))
    assert re.fullmatch(r"[A-Za-z0-9 ,()*/+-]*", written)
    read = sympy.sympify(written)
    assert not read.atoms(sympy.Float)
    assert agree(read, sympy_expression(parse(text)))


SHAPES = ["({} + {})", "({} - {})", "-{} * {}", "{} / (3 + ({})^2)", "sin({}) ({})", "(2 + cos({}))^({}/9)"]
constants = st.recursive(
    st.sampled_from(["1", "(-1)", "0.001", "(2/3)", "pi", "e", "sqrt(2)"]),
    lambda inner: st.builds(str.format, st.sampled_from(SHAPES), inner, inner),
    max_leaves=5,
)


@settings(max_examples=15)
@given(constants, constants, st.sampled_from([{}, {"basis": "chebyshev", "domain": "1/3:2"}]))
def test_the_formula_is_the_polynomial(a, b, options):
    text = f"({a}) - ({b}) x^2"
    result = symqsp.certify(text, "nonnegative", on="0:1e-9")
    assert agree(sympy.sympify(str(symqsp.export(result, "sympy", **options))), sympy_expression(parse(text)))


def test_the_formulas_keep_the_constants():
    result = symqsp.certify(CUBIC, "qsp")
    assert str(symqsp.export(result, "sympy")) == "3/2*sqrt(3)*x - 3/2*sqrt(3)*x**3"
    assert str(symqsp.export(result, "latex")) == r"\frac{3\,\sqrt{3}}{2} x - \frac{3\,\sqrt{3}}{2} x^{3}"
    rooted = sympy.sympify(str(symqsp.export(symqsp.certify(ROOTED, "bounded"), "sympy")))
    assert rooted.coeff(x, 2) == sympy.CRootOf(x**5 - x - 1, 0)


@pytest.mark.parametrize("to", ["json", "csv"])
@pytest.mark.parametrize("source", [ROOTED, "besselj(0, 1)/z + exp(i pi/7) z"])
def test_exact_text_is_read_back(source, to, tmp_path):
    is_real = "z" not in source
    result = symqsp.certify(source, "bounded" if is_real else "gqsp")
    symqsp.export(result, to, exact=True).save(path := tmp_path / f"list.{to}")
    options = {"basis": "monomial"} if is_real else {"basis": "circle"}
    assert symqsp.read_polynomial(path, **options) == result.polynomial


def reading(export, to, number):
    if to == "npy":
        return list(map(Fraction, np.load(io.BytesIO(export.data))))
    if to == "csv":
        return [Fraction(number(row[1])) for row in list(csv.reader(io.StringIO(str(export))))[1:]]
    return json.loads(export.data, parse_float=lambda text: Fraction(number(text)))


@pytest.mark.parametrize(("source", "name", "options"), MEMBERS, ids=[row[0] for row in MEMBERS])
def test_a_members_doubles_stay_in_its_class_as_written(source, name, options):
    result = symqsp.certify(source, name, **options)
    export = symqsp.export(result, "json")
    (note,) = (note for note in export.notes if "moves" in note)
    for number in (float, str):
        listed = reading(export, "json", number)
        if name == "gqsp":
            terms = enumerate(zip(listed["real"], listed["imag"], strict=True))
            assert symqsp.certify(" + ".join(f"({a} + ({b}) i) z^{k}" for k, (a, b) in terms), name).member
            continue
        assert symqsp.certify(listed, name, basis="monomial", **options).member
        with mpmath.workdps(400):  # 1 lies in each interval of a note
            move = sum(map(mp, listed)) - sum(map(mp, result.polynomial.coefficients))
            assert abs(move) <= mpmath.mpf(note.split()[-1]) < 1e-13 * max(map(abs, map(mp, listed)))


@pytest.mark.parametrize("to", ["npy", "csv"])
def test_a_polynomial_that_touches_its_bound_comes_out_a_member(to):
    export = symqsp.export(symqsp.certify(CUBIC, "qsp"), to, basis="chebyshev")
    _, first, _, third = reading(export, to, float)
    # The maximum of a x - b x^3 has the square 4a^3/27b.
    a, b = first - 3 * third, -4 * third
    assert 1 - Fraction(1, 10**14) < 4 * a**3 / (27 * b) <= 1


def test_the_note_names_the_interval_as_written():
    notes = symqsp.export(symqsp.certify("pi - x", "nonnegative", on="1/e:pi"), "json").notes
    assert notes[1].startswith("rounding moves the values on [1/e, pi] by up to ")
    assert notes[2] == "the doubles are still in nonnegative on [1/e, pi]"


def test_an_altered_bound_on_the_move_is_refused():
    document = open_document(symqsp.certify("pi - x", "nonnegative", on="1/e:pi").document)
    p = document.read(RealPoly, "polynomial")
    claim = _shift(document, p, [nearest(rational_stand_in(p))])
    claim.replay()
    for change in (
        {"error": claim.shift.error},
        {"bits": 60},
        {"polynomial": polynomial_with([p.coefficients()[0] + fmpq(1, 10**15), fmpq(-1)])},
        {"on": region_between(fmpq(0), claim.on.upper)},
        {"on": None},
    ):
        with pytest.raises(Refusal):
            replace(claim, **change).replay()


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (CUBIC, {"domain": "0:pi"}, "must have rational ends"),
        (CUBIC, {"domain": "1/7:1"}, "no doubles were found.*domain"),
        ("1e400 sqrt(2) x", {}, "too large for a double"),
    ],
)
def test_what_cannot_be_written_is_refused(source, options, message):
    with pytest.raises(symqsp.InputError, match=message):
        symqsp.export(symqsp.certify(source, "qsp"), "json", **options)
