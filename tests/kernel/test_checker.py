"""Each claim of each kind of document is falsified, and the checker must refuse it."""

import base64
import struct
from fractions import Fraction
from functools import cache

import pytest

import symqsp
from symqsp import InputError, certify, check, step

from ..support import DELETE, altered, assert_refused, cosine_series, plus, times

SAMPLES = {
    "sturm": lambda: certify("(1 - T_7(1 - 2x))/2", method="sturm"),
    "cells": lambda: certify("(T_30(x) + T_7(x))/2.001", "bounded", method="subdivision"),
    "grid": lambda: certify("0.6 T_1300(x) + 0.3 T_1001(x) - 0.2 T_700(x)", "nonnegative", on="0.99999999:1"),
    "long": lambda: certify(cosine_series(400, 1 - 1e-9), "qsp", basis="chebyshev"),
    "long range": lambda: symqsp.range(cosine_series(2000, 0.5), basis="chebyshev"),
    "turns": lambda: step(degree=405, eps="1/50"),
    "strict": lambda: certify("(x + x^3)/2", strict=True),
    "touch": lambda: certify("(1 - T_7(1 - 2x))/2", strict=True),
    "zeros and gap": lambda: step(zeros="0.1,0.3", eps="0.19"),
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
    "weighted": lambda: symqsp.sos("(x + x^3)/2", exact=True),
    "unfolded": lambda: certify("(x + x^3)/3", "qsp", method="sos"),
    "squares": lambda: symqsp.sos("(x + x^3)/2"),
    "even squares": lambda: symqsp.sos("x (1 - x)"),
    "zy": lambda: symqsp.phases("x^5"),
    "wz": lambda: symqsp.phases("(x + x^3)/3", "wz"),
    "fit": lambda: symqsp.verify_phases(["1e-6", 0, 0], "2x^2 - 1", "wx"),
    "miss": lambda: symqsp.verify_phases([0, 0, 0], "2x^2 - 1", "wx-im"),
    "range": lambda: symqsp.range("x - x^3 + 1/10"),
    "repair": lambda: symqsp.repair("1.001 T_3(x)", "qsp"),
    "best": lambda: symqsp.approx("sqrt(x)", "P", error="0.03"),
    "weight": lambda: symqsp.approx("exp(x)", "any", degree=3, weight="2 + x"),
    "odd": lambda: symqsp.approx("1/(20x)", "qsp", degree=9, on="0.1:1"),
    "itself": lambda: symqsp.approx("x^2", "nonnegative", degree=2),
    "root": lambda: symqsp.approx("exp(x)", "nonnegative", degree=4, method="square-root"),
}


@cache
def sample(name):
    return SAMPLES[name]()


FALSIFIED = {
    "weighted": [
        ("weighted_squares.0.terms.0.weight", times("1.000001")),
        ("weighted_squares.1.terms.0", DELETE),
        ("weighted_squares", lambda s: s[::-1]),
        ("weighted_squares.1", DELETE),
        ("weighted_squares", DELETE),
        ("class", "Q"),
        ("polynomial.coefficients.0", "1e-50"),
        ("residual", "0"),
        ("weighted_squares.0.terms", lambda t: [*t, *({**t[0], "weight": w} for w in ("1", "-1"))]),
    ],
    "unfolded": [
        ("proof.member.0.unfolded", False),
        ("proof.member", lambda m: m[::-1]),
        ("polynomial.coefficients.1", "1"),
    ],
    "squares": [
        ("residual", "1e-40"),
        ("squares.a.coefficients.1", plus("1e-25")),
        ("squares.d", DELETE),
        ("squares.c.coefficients.0", "1e-60"),
        ("squares", DELETE),
        ("polynomial.coefficients", ["0", "0", "0", "1"]),
    ],
    "even squares": [
        ("squares.a.coefficients.1", "1e-60"),
        ("squares.c.coefficients.0", "2"),
        ("class", "P"),
    ],
    "zy": [
        ("phases.2", plus("1e-28")),
        ("error", "1e-40"),
        ("convention", "wx"),
        ("phases", lambda p: p[:-1]),
        ("phases", []),
        ("proof.bits", 20),
        ("proof.member", DELETE),
        ("phases", DELETE),
    ],
    "wz": [
        ("phases.0", plus("1e-28")),
        ("convention", "reflection"),
        ("convention", "wx-im"),
        ("class", "bounded"),
    ],
    "fit": [
        ("phases.0", "1e-3"),
        ("phases.0", "0"),
        ("deviation.lower", times("1.0001")),
        ("deviation.upper", times("0.9999")),
        ("error", times("0.9999")),
        ("tolerance", "1e-13"),
        ("within_tolerance", False),
        ("at", "0.3"),
        ("convention", "wz"),
        ("proof.square.domain", ["0", "1"]),
        ("polynomial.coefficients.0", plus("1e-13")),
    ],
    "miss": [
        ("within_tolerance", True),
        ("tolerance", "2"),
        ("alternatives.0.convention", "reflection"),
        ("alternatives.0.error", "-1"),
    ],
    "range": [
        ("minimum.lower", plus("1e-15")),
        ("minimum.upper", plus("-1e-15")),
        ("maximum.upper", plus("-1e-15")),
        ("maximum.lower", plus("1e-15")),
        ("norm.upper", plus("-1e-15")),
        ("norm.lower", plus("1e-15")),
        ("on", ["-2", "1"]),
        ("on", ["0", "1"]),
        ("minimum_at", "0"),
        ("maximum_at", "0.577"),
        ("norm_at", "0"),
        ("proof.maximum", DELETE),
    ],
    "repair": [
        ("error", times("0.99")),
        ("original.coefficients.0", "0.01"),
        ("doubles", True),
        ("member", False),
        ("polynomial.coefficients", ["0", "-3.003", "0", "4.004"]),
        ("proof.error", DELETE),
    ],
    "best": [
        ("error", times("0.9999999")),
        ("error", "0"),
        ("error", "-1"),
        ("best_possible", times("1.0000001")),
        ("target", "sqrt(x)*1.0001"),
        ("target", "sqrt(x - 1/2)"),
        ("target", "__import__('os')"),
        ("target", DELETE),
        ("weight", "1.001"),
        ("weight", "-1"),
        ("degree", 11),
        ("degree", 7),
        ("intervals", [["0", "1.5"]]),
        ("intervals", [["0", "0.5"]]),
        ("intervals", []),
        ("goal", "0.02"),
        ("goal", "0.04"),
        ("least_degree", 7),
        ("class", "any"),
        ("polynomial.coefficients.4", plus("1e-7")),
        ("proof.error.segments.3", DELETE),
        ("proof.error.segments.-1", DELETE),
        ("proof.error.segments.-1.order", 1),
        ("proof.best_possible.sign", lambda s: -s),
        ("proof.best_possible.sign", 2),
        ("proof.best_possible.points.3", DELETE),
        ("proof.best_possible.points", lambda p: [p[0], *p[:-1]]),
        ("proof.best_possible", DELETE),
        ("proof.least_degree", DELETE),
    ],
    "weight": [
        ("weight", DELETE),
        ("weight", "2.001 + x"),
        ("weight", "1.999 + x"),
        ("proof.best_possible.points.1.on_target", False),
        ("proof.best_possible.points.0.x", "-2"),
    ],
    "odd": [("degree", 10), ("degree", 11), ("class", "bounded"), ("intervals", [["0", "1"]])],
    "itself": [("target", "x^2 + 1e-90"), ("best_possible", "1e-90"), ("on", ["-1", "oo"])],
    "root": [("proof.member.0.terms.0.weight", "2"), ("best_possible", "1e-9")],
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
    "grid": [("on", ["0.99", "1"]), ("proof.member.0.domain", ["0", "1"])],
    "long": [
        ("polynomial.coefficients.200", plus("1e-8")),
        ("polynomial.coefficients.1", "1e-300"),
        ("polynomial.domain", ["-0.99", "0.99"]),
        ("proof.member.0.bits", 1),
        ("proof.member.1", DELETE),
    ],
    "long range": [
        ("maximum.upper", plus("-1e-15")),
        ("maximum.lower", plus("1e-15")),
        ("minimum.lower", plus("1e-15")),
        ("minimum_at", plus("1e-8")),
        ("norm_at", plus("1e-8")),
    ],
    "turns": [
        ("proof.member.2.points.7", DELETE),
        ("proof.member.2.points", lambda p: p[::-1]),
        ("proof.member.2.points.0", "-1e-9"),
        ("proof.member.2.points", []),
        ("proof.member", lambda m: [{**m[2], "points": m[2]["points"][1:]}, *m[1:]]),
        ("proof.member", lambda m: [*m[:3], m[2]]),
        ("error", times("0.99999999")),
        ("best_possible", times("1.00000001")),
    ],
    "strict": [("strict", False), ("member", False), ("class", "bounded")],
    "touch": [
        ("strict", DELETE),
        ("member", True),
        ("witness.value", "1"),
        ("witness.x.upper", plus("-9e-13")),
        ("witness.x.lower", "0"),
        ("witness.factor.coefficients", ["0"]),
        ("witness.factor.coefficients.0", plus("1e-30")),
        ("witness.condition", "p(x) != 1 unless x is 0 or 1"),
    ],
    "zeros and gap": [("error", times("0.999999")), ("eps", "0.05"), ("eps", DELETE)],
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
        ("true_ripple.upper", times("0.99999999")),
        ("true_ripple.lower", times("1.00000001")),
        ("proof.true_ripple.tilt", "0"),
        ("proof.true_ripple.tilt", times(-1)),
        ("proof.true_ripple.beyond", "0.36"),
        ("proof.true_ripple.level", plus("1e-9")),
        ("proof.true_ripple.points.2", DELETE),
        ("proof.true_ripple.points.-1", "0.34"),
        ("proof.true_ripple", DELETE),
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
        ({"format": "symqsp", "version": 5}, "newer"),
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


def plain_claim(target, on, error, **more):
    """That 0 is within `error` of the target, by one plain enclosure."""
    leaf = {"tree": "d", "anchors": []}
    segment = {"span": on, "order": 0, "scale": 40, "above": leaf, "below": leaf}
    claims = {
        "target": target,
        "intervals": [on],
        "error": error,
        "degree": 0,
        "method": "best",
        "defined": True,
    }
    zero = certify("0").document | {"kind": "approximation", "class": "any"}
    return zero | claims | {"proof": {"member": [], "error": {"bits": 80, "segments": [segment]}}} | more


@pytest.mark.parametrize("defined", [True, False])
@pytest.mark.parametrize(
    ("target", "on", "more"),
    [
        ("abs(sqrt(x))", ["-1", "0"], {}),
        ("sqrt(-1 - x^2)", ["-2", "2"], {}),
        ("sqrt(x)", ["-1", "-1e-12"], {}),
        ("x^(1/3)", ["-1e-30", "1"], {}),
        ("acos(x)", ["0", "1.001"], {}),
        ("1/2", ["-1", "0"], {"weight": "1 + abs(sqrt(100x))"}),
    ],
)
def test_no_error_is_proved_where_the_target_is_undefined(target, on, more, defined):
    assert check(plain_claim("sqrt(x)", ["0", "1"], "9", defined=defined))
    assert not check(plain_claim(target, on, "9", defined=defined, **more))


def test_an_unproved_domain_is_said_wherever_the_claim_is():
    sliver = plain_claim("sqrt((x - 1/3)^2 - 1e-30)", ["0", "1"], "9")
    assert not check(sliver)
    assert "if the target and the weight are defined" in str(check(sliver | {"defined": False}))
    assert "assumed" in str(symqsp.approx("sqrt(sin(4x) sin(4x))", on="0.5:1", degree=2, digits=2))
    assert symqsp.approx("sqrt(1 - x^2) + asin(x)", "any", degree=2, digits=2).defined


def test_a_constant_outside_its_domain_is_not_called_defined_in_a_taylor_model():
    forged = plain_claim("x + sqrt(sin(pi) - 1e-200)", ["0", "1"], "9")
    assert not check(altered(forged, "proof.error.segments.0.order", 2))


def test_zero_is_an_odd_rival_of_degree_1():
    result = symqsp.approx("x/1000", "qsp", error="1/10")
    assert (result.degree, result.least_degree) == (1, None)
    assert_refused(result, "least_degree", 1)


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("method", "best\n  proved   error <= 0"),
        ("estimates", [1]),
        ("estimates", {"a": "b"}),
        ("degree", 10**5000),
        ("weight", "1/0"),
        ("intervals", [["0", "1"], ["-1", "1/2"]]),
    ],
    ids=range(6),
)
def test_labels_and_loose_ends_are_read_strictly(path, value):
    assert_refused(sample("itself"), path, value)


def test_summaries_name_what_was_proved():
    assert "the true polynomial is in P" in str(sample("enclosed"))
    assert "maximum on [0, 0.35]" in str(sample("last zero"))
    assert "peak of the probability form" in str(step(zeros="1/4", form="sign"))


def test_a_touching_member_is_not_strict():
    assert not check(sample("sturm").document | {"strict": True})


def test_a_non_member_has_no_least_degree():
    line = {"basis": "monomial", "coefficients": ["-3/14", "10/7"]}
    witness = {"condition": "p(x) >= 0 on [0, 1]", "x": "0", "value": "-3/14"}
    descartes = {"method": "subdivision", "cuts": [], "segments": [{"test": "descartes"}]}
    document = {"format": "symqsp", "version": 4, "kind": "step", "form": "probability", "class": "P"}
    document |= {"method": "equiripple", "degree": 1, "polynomial": line, "member": False, "witness": witness}
    document |= {"eps": "0.2", "error": "0.22", "goal": "0.22", "proof": {"error": [descartes] * 4}}
    assert check(document)
    assert not check(document | {"least_degree": 1})


def test_packed_doubles_may_touch_a_bound_by_the_sum_of_their_moduli():
    packed = {"basis": "chebyshev", "float64": base64.b64encode(struct.pack("<4d", 0, 0, 0, 1)).decode()}
    assert check(altered(sample("long"), "polynomial", packed))


def test_a_parity_is_checked_on_the_polynomial():
    """The odd term is far too small to change the error, or any other claim."""
    result = symqsp.approx("cos(x)", "any", error="0.01", parity="even", digits=3)
    assert symqsp.check(altered(result, "polynomial.coefficients.0", plus("1e-30")))
    assert_refused(result, "polynomial.coefficients.1", "1e-30")


def test_a_witness_against_the_true_polynomial_does_not_speak_of_p():
    result = symqsp.step(zeros="0.01,0.02,0.49", exact=False)
    (line,) = (line for line in str(result).splitlines() if "refuted" in line)
    assert "p(" not in line + str(result.witness)
    assert "true polynomial f" in line
