"""Membership for all the values of the parameters in a box."""

from fractions import Fraction
from functools import cache

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from symqsp import Undecided, certify, check

from ..support import DELETE, assert_refused, run

CUBIC = "x + {} x (1 - x)(1 - 2x)"
SQUARE = {"a": (-1, 1), "b": (0, 1)}


@pytest.mark.parametrize(
    ("family", "options", "box", "wider"),
    [
        (CUBIC.format("a"), {"class_": "P"}, {"a": (0, 8)}, {"a": (0, "8 + 1e-60")}),
        (CUBIC.format("a"), {"class_": "P", "strict": True}, {"a": (0, "8 - 1e-60")}, {"a": (0, 8)}),
        (CUBIC.format("a^2"), {"class_": "P"}, {"a": ("-sqrt(8)", 2)}, {"a": ("-sqrt(8) - 1e-60", 2)}),
        (
            CUBIC.format("a b"),
            {"class_": "P"},
            {"a": (0, "pi"), "b": (0, "8/pi")},
            {"a": (0, 4), "b": (0, 3)},
        ),
        ("1 - T_5(a sqrt(1 - x))^2/T_5(a)^2", {"class_": "P"}, {"a": (1, "inf")}, {"a": (0, "inf")}),
        ("x (a^2 - 2)/(a^2 - 2)", {"class_": "P"}, {"a": (0, 1)}, {"a": (0, 2)}),
        (
            "x (1 - x) ((3x - 1)^2 + (a^2 - 2)^2)/9",
            {"class_": "Q", "strict": True},
            {"a": (0, 1)},
            {"a": (0, 2)},
        ),
        (
            "a x^2 + b x",
            {"class_": "bounded"},
            {"a": (0, 0.5), "b": (0, 0.5)},
            {"a": (0, 0.5), "b": (0, 0.6)},
        ),
        (
            "(x - a)^2 + b^2 + c",
            {"class_": "nonnegative"},
            SQUARE | {"c": (0.1, 1)},
            SQUARE | {"c": (-0.1, 1)},
        ),
        ("(a + b i z)/2", {"class_": "gqsp"}, SQUARE, SQUARE | {"b": (0, "1 + 1e-60")}),
        ("a T_2001(x)/2 + b T_1001(x)/3 + a b x/7", {"class_": "qsp"}, SQUARE, SQUARE | {"b": (0, 2)}),
    ],
)
def test_a_box_beside_a_wider_one(family, options, box, wider):
    assert certify(family, for_all=box, **options).member
    refuted = certify(family, for_all=wider, **options)
    assert refuted.member is False
    assert refuted.witness.parameters.keys() == box.keys()


def test_members_at_every_corner_may_differ_in_parity():
    refuted = certify("a x^2 + (1 - a) x", "qsp", for_all={"a": (0, 1)})
    assert 0 < refuted.witness.parameters["a"] < 1
    refuted = certify("a b x^2 + (1 - a) x", "qsp", for_all={"a": (0, 1), "b": (0, 1)})
    assert 0 < refuted.witness.parameters["a"] < 1


def test_the_one_bad_value_may_be_irrational():
    witness = certify("x (a^2 - 2)/(a^2 - 2)", "P", for_all={"a": (0, 2)}).witness
    assert (witness.parameters, witness.x) == ({"a": sympy.sqrt(2)}, None)


def test_several_parameters_may_be_undecided():
    with pytest.raises(Undecided, match="several parameters"):
        certify("(x - a)^2 + b^2", "nonnegative", for_all=SQUARE)


@settings(max_examples=25)
@given(st.lists(st.tuples(*[st.integers(-2, 2)] * 4), min_size=1, max_size=4))
def test_a_verdict_agrees_with_single_polynomials(digits):
    terms = (f"({t} + {u} a + {v} b + {w} a^2 b)/8 * x^{k}" for k, (t, u, v, w) in enumerate(digits))
    family = " + ".join(terms)
    try:
        result = certify(family, "bounded", for_all=SQUARE)
    except Undecided:
        return
    thirds = [Fraction(k, 3) for k in range(4)]
    points = (
        [{"a": 2 * s - 1, "b": t} for s in thirds for t in thirds] if result else [result.witness.parameters]
    )
    for point in points:
        single = (
            family.replace("a", "*({a})").replace("b)", "*({b}))").replace("b ", "*({b}) ").format(**point)
        )
        assert certify(single, "bounded").member == result.member


def test_the_command_line():
    asked = ["certify", CUBIC.format("a b"), "--class", "P", "--for-all", "a=0:2", "--for-all"]
    assert run(*asked, "b=0:4").exit_code == 0
    outcome = run(*asked, "b=0:5")
    assert outcome.exit_code == 1
    assert "for a = 2, b = 5, p is not in P" in outcome.output


SAMPLES = {
    "corners": lambda: certify(CUBIC.format("a b"), "P", for_all={"a": (0, 2), "b": (0, 4)}),
    "pieces": lambda: certify("(x - a)^2 + b^2 + 1/10", "nonnegative", for_all=SQUARE),
    "parity": lambda: certify("a x^2 + (1 - a) x", "bounded", for_all={"a": (0, 1)}),
    "cells": lambda: certify(CUBIC.format("a^2"), "P", for_all={"a": (-2, 2)}),
    "witness": lambda: certify(CUBIC.format("a"), "P", for_all={"a": (0, 9)}),
    "undefined": lambda: certify("x a/a", "P", for_all={"a": (0, 9)}),
}


@cache
def sample(name):
    return SAMPLES[name]()


@pytest.mark.parametrize(
    ("name", "path", "change"),
    [
        ("corners", "parameters.b.1", "4 + 1e-60"),
        ("corners", "parameters.b.1", "inf"),
        ("corners", "proof.controls.3", DELETE),
        ("corners", "denominators", ["a - 1"]),
        ("corners", "strict", True),
        ("corners", "polynomial.coefficients.1", lambda text: f"{text} + a (2 - a)"),
        ("pieces", "proof.pieces", 1),
        ("pieces", "polynomial.coefficients.0", "a^2 + b^2 - 1e-60"),
        ("parity", "class", "qsp"),
        ("cells", "parameters.a.1", "3"),
        ("cells", "denominators", ["a^2 - 2"]),
        ("witness", "parameters.a.1", "8"),
        ("witness", "witness.parameters.a", "8"),
        ("witness", "witness.parameters", {}),
        ("witness", "member", True),
        ("undefined", "witness.parameters.a", "1"),
        ("undefined", "witness.undefined", False),
        ("undefined", "denominators", DELETE),
    ],
)
def test_an_altered_document_is_refused(name, path, change):
    assert_refused(sample(name), path, change)


def test_parameters_that_cancel_still_leave_a_control_polynomial():
    forged = certify("a z/2", "gqsp", for_all={"a": (0, 1)}).document
    forged["polynomial"] |= {"real": ["5"], "imag": ["a - a"], "lowest_power": 0}
    forged["proof"] = {"pieces": 1, "controls": []}
    assert "each control polynomial needs a proof" in str(check(forged))
