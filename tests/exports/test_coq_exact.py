"""Coq's theorems on irrational numbers: each has the number as written, or says what stands for it."""

from fractions import Fraction

import pytest
import sympy

import symqsp
from symqsp import InputError, export

from ..support import ROOT
from .coq import needs_coq, theorems
from .test_coq_circuits import defined

STORED = ROOT / "proofs_checks" / "documents" / "v4"
WITH_RIVALS = ["member", "error_bound", "best_possible", "least_degree"]
CASES = {
    "approximation-exact-class": WITH_RIVALS,
    "step-exact-goal": WITH_RIVALS,
    "step-exact-last-zero": ["member", "ripple"],
    "phases-exact-split": ["circuit_error"],
    "response-exact": ["circuit_error"],
    "verification-exact": ["circuit_error"],
}


def test_a_phase_is_stated_as_written_or_named_as_rounded():
    exported = export(symqsp.response("pi/3, sqrt(2), acos(1/3)", "wx", digits=6), "coq")
    *written, rounded = defined("phases", str(exported)).strip("[]").split("; ")
    assert written == ["1 / 3 * PI", "sqrt 2"]
    (note,) = exported.notes
    assert note.startswith("the theorem has 1 of the irrational phases rounded")
    assert abs(sympy.Rational(rounded) - sympy.acos(sympy.S(1) / 3)) <= sympy.S(2) ** int(note.split("^")[1])


def test_an_irrational_polynomial_is_the_target_as_written():
    text = str(export(symqsp.phases("x/sqrt(2)", "wx", digits=6), "coq"))
    assert "sqrt 2" in defined("target", text)
    assert "Definition p " not in text


def test_an_irrational_eps_is_named_and_rounded_down():
    exported = export(STORED / "step-exact-goal.json", "coq")
    assert 0 < sympy.pi / 30 - Fraction(defined("eps", str(exported))) < 1e-10
    assert any("eps is a rational just below pi/30" in note for note in exported.notes)


def test_irrational_ends_and_bounds_are_named():
    notes = " ".join(export(STORED / "approximation-exact-class.json", "coq").notes)
    assert all(text in notes for text in ("[sin(1/2), 1] rounded inward", "1/sqrt(2) rounded up", "pi/30"))


@pytest.mark.parametrize("name", ["membership-sums", "range-target", "approximation-exact-zeros"])
def test_a_file_with_no_theorem_is_not_written(name):
    with pytest.raises(InputError, match="covers none"):
        export(STORED / f"{name}.json", "coq")


@needs_coq
@pytest.mark.slow
def test_they_compile(compiled):
    texts = {name: str(export(STORED / f"{name}.json", "coq")) for name in CASES}
    assert {name: theorems(text) for name, text in texts.items()} == CASES
    angles = symqsp.response("-pi/3, sqrt(2 + sqrt(2)), e/(1 + pi), 1000 sin(1)", "classiq", digits=6)
    outcome = compiled(*texts.values(), str(export(angles, "coq")))
    assert outcome.returncode == 0, outcome.stderr
