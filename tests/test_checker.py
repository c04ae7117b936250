"""Each claim about membership and steps is falsified, and the checker must refuse it."""

from fractions import Fraction
from functools import cache

import pytest

import symqsp
from symqsp import InputError, certify, check, step

from .support import DELETE, altered, assert_refused, plus, times

SAMPLES = {
    "sturm": lambda: certify("(1 - T_7(1 - 2x))/2", method="sturm"),
    "cells": lambda: certify("(T_30(x) + T_7(x))/2.001", "bounded", method="subdivision"),
    "tail": lambda: certify("(x - 5)^2 + 1e-6", "nonnegative", on="0:inf", method="subdivision"),
    "witness": lambda: certify("3x^2 - 2x^3"),
    "parity": lambda: certify("x^3/2 + x^2/4", "qsp"),
    "step": lambda: step(degree=25, eps="1/20"),
    "sign": lambda: step(degree=25, eps="1/20", form="sign"),
    "least": lambda: step(eps="1/10", error="1e-3"),
    "bernstein": lambda: step(degree=9, eps="1/10", method="bernstein"),
    "last zero": lambda: step(degree=13, last_zero="0.35"),
    "exact": lambda: step(zeros="0.1,0.3"),
    "enclosed": lambda: step(zeros="0.1,0.3", exact=False),
    "enclosed witness": lambda: step(zeros="0.1,0.48", exact=False),
}


@cache
def sample(name):
    return SAMPLES[name]()


FALSIFIED = {
    "sturm": [
        ("polynomial.coefficients.3", plus("1e-40")),
        ("class", "Q"),
        ("class", "bounded"),
        ("member", False),
        ("proof", DELETE),
        ("proof.member.0", DELETE),
        ("proof.member.0.square", DELETE),
        ("proof.member.0.square.coefficients", ["0"]),
        ("proof.member.0.square.coefficients.0", plus(1)),
        ("proof.member.1.of", 1),
        ("proof.member.1.total", "2"),
        ("polynomial.basis", "chebyshev"),
        ("polynomial.radius", "1e-9"),
        ("error", "0"),
        ("member", "true"),
        ("kind", "step"),
    ],
    "cells": [
        ("polynomial.coefficients.30", times("1.01")),
        ("class", "qsp"),
        ("proof.member.0.segments.0.tree", lambda t: t[:-1]),
        ("proof.member.0.segments.0.tree", lambda t: t.replace("d", "o")),
        ("proof.member.0.segments.0.tree", lambda t: t + "d"),
        ("proof.member.0.segments.0.order", 2),
        ("proof.member.0.segments.0.scale", 0),
        ("proof.member.0.segments", []),
        ("proof.member.0.segments.0.domain", ["0", "1"]),
        ("proof.member.0.segments.0", {"test": "descartes"}),
    ],
    "tail": [
        ("polynomial.coefficients.0", plus("-2e-6")),
        ("on", ["-inf", "0"]),
        ("proof.member.0.cuts", lambda c: c[::-1]),
    ],
    "witness": [
        ("witness.x", "-2"),
        ("witness.value", "4"),
        ("witness.condition", "p(x) <= 1 on [0, 1]"),
        ("member", True),
        ("witness", {"x": "1/2", "value": "1/2", "condition": "p(x) <= 1 on [0, 1]"}),
        ("witness", DELETE),
        ("witness", {"index": 2}),
    ],
    "parity": [("witness.index", 0), ("witness.index", 3), ("class", "bounded"), ("member", True)],
    "step": [
        ("polynomial.coefficients.5", plus("1e-9")),
        ("polynomial.domain", ["0", "1.001"]),
        ("eps", times("0.999999")),
        ("eps", times("1.000001")),
        ("error", times("0.99999999")),
        ("best_possible", times("1.00000001")),
        ("degree", 21),
        ("best_possible_degree", 29),
        ("class", "Q"),
        ("member", False),
        ("form", "sign"),
        ("method", "bernstein"),
        ("proof.error", DELETE),
        ("proof.member", DELETE),
        ("proof.best_possible", DELETE),
        ("goal", "0.03"),
        ("proof.best_possible.points", lambda p: p[:-2]),
        ("proof.best_possible.points", lambda p: p[:2] * 7),
        ("ripple", {"lower": "0", "upper": "0"}),
        ("least_degree", 25),
        ("eps", "0.6"),
    ],
    "sign": [
        ("error", times("0.9")),
        ("best_possible", times("1.001")),
        ("best_possible_degree", 27),
        ("class", "P"),
    ],
    "least": [
        ("goal", "0.0005"),
        ("goal", "0.01"),
        ("least_degree", 33),
        ("proof.least_degree", DELETE),
        ("proof.least_degree.polynomial.coefficients.0", plus("0.001")),
    ],
    "bernstein": [
        ("error", times("1.001")),
        ("error", times("0.999")),
        ("best_possible", "0.01"),
        ("zeros", ["0.1"]),
    ],
    "last zero": [
        ("ripple.upper", times("0.9999999")),
        ("ripple.lower", times("1.0000001")),
        ("last_zero", "0.45"),
        ("error", "0.1"),
    ],
    "exact": [
        ("zeros.0", "0.1000001"),
        ("polynomial", {"basis": "monomial", "coefficients": ["0", "1"]}),
        ("member", False),
        ("peaks.0.value.upper", plus("-1e-30")),
        ("peaks.1.value.lower", plus("1e-30")),
        ("peaks.1.x.lower", plus("1e-20")),
        ("peaks", lambda p: p[::-1]),
        ("peaks.1", DELETE),
        ("ripple.upper", times("0.999")),
        ("ripple.lower", times("1.001")),
        ("proof.bits", 20),
        ("degree", 13),
    ],
    "enclosed": [
        ("polynomial.coefficients.3", plus("1e-30")),
        ("polynomial.radius", "1e-60"),
        ("polynomial.radius", DELETE),
        ("polynomial.domain", ["-1", "1"]),
        ("member", False),
        ("zeros.1", plus("1e-25")),
    ],
    "enclosed witness": [("member", True), ("witness.x", "1/10"), ("witness.value.lower", times("1.001"))],
}


@pytest.mark.parametrize(
    ("name", "path", "change"), [(name, *case) for name, cases in FALSIFIED.items() for case in cases]
)
def test_a_falsified_claim_is_refused(name, path, change):
    assert_refused(sample(name), path, change)


@pytest.mark.parametrize("name", ["sturm", "cells", "tail", "step"])
def test_a_borrowed_proof_does_not_make_a_member(name):
    outsider = certify("x (1 - 3x)^2 (1 - 3x + 3x^2)/4 - 1e-9 x (1 - x)", "P").document
    forged = {key: value for key, value in outsider.items() if key != "witness"}
    assert not check(forged | {"member": True, "proof": {"member": sample(name).document["proof"]["member"]}})


def test_a_borrowed_bound_proves_nothing_about_another_gap():
    assert_refused(sample("step"), "proof", step(degree=25, eps="1/10").document["proof"])


def test_a_zero_polynomial_passes_no_sturm_proof_for_its_neighbour():
    forged = altered(certify("x^2", "nonnegative", method="sturm"), "polynomial.coefficients.2", "-1")
    assert not check(forged)


def test_weaker_claims_still_hold():
    assert check(altered(sample("step"), "best_possible", times(Fraction(1, 2))))


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ({"format": "other"}, "not a symqsp document"),
        ({"format": "symqsp", "version": 2}, "newer"),
        ('{"format": "symqsp", "member": true, "member": false}', "twice"),
        ("{", "not valid JSON"),
        ("no-such.json", "cannot read"),
    ],
)
def test_what_is_not_a_document_is_bad_input(source, cause):
    with pytest.raises(InputError, match=cause):
        check(source)


def test_several_documents_and_load(tmp_path):
    sample("step").save(tmp_path / "step.json")
    forged = altered(sample("step"), "error", "0.01")
    outcome = check(tmp_path / "step.json", forged)
    assert (outcome.valid, len(outcome.claims), len(outcome.refusals)) == (False, 3, 1)
    assert symqsp.load(tmp_path / "step.json").error == sample("step").error
    with pytest.raises(InputError, match="does not pass"):
        symqsp.load(forged)
