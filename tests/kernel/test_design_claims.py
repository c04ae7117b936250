"""Designs, and documents with two lists: altered claims are refused."""

from fractions import Fraction

import pytest

import symqsp

from ..designs.independent import sampled_error
from ..support import DELETE, ROOT, altered, assert_refused, plus, times

FOLDER = ROOT / "proofs_checks" / "documents" / "v3"
DESIGNS = sorted(path.stem for path in FOLDER.glob("*design*.json"))


def stored(name):
    return symqsp.load(FOLDER / f"{name}.json")


def nearest_double(change):
    return lambda text: str(Fraction(float(Fraction(change(text)))))


@pytest.mark.parametrize("name", DESIGNS)
@pytest.mark.parametrize(
    ("path", "change"),
    [
        ("error", times("0.99")),
        ("polynomial_error", times("0.9")),
        ("polynomial_error", times("1.01")),
        ("response_error", times("0.01")),
        ("response_error", plus("0.001")),
        ("goal", times("0.1")),
        ("goal", times(100)),
        ("target", lambda text: f"1.2*({text})"),
        ("intervals.0.1", "1.5"),
        ("convention", "gqsp-xz"),
        ("convention", "wx-im"),
        ("degree", lambda degree: degree - 2),
        ("member", False),
        ("kind", "approximation"),
        ("phase_radius", "1"),
    ],
)
def test_what_every_design_claims(name, path, change):
    assert_refused(stored(name), path, change)


@pytest.mark.parametrize(
    ("name", "path", "change"),
    [
        ("design-doubles", "phases.1", nearest_double(plus("1e-6"))),
        ("design-doubles", "phases.1", plus("1e-40")),  # as good, but no double
        ("design-doubles", "phases", lambda phases: phases[1:]),
        ("design-doubles", "phases", []),
        ("design-doubles", "phases", DELETE),
        ("design-doubles", "bits", 53),
        ("design-doubles", "scale", times("1.01")),
        ("design-doubles", "scale", DELETE),
        ("design-doubles", "class", "bounded"),
        ("design-doubles", "least_degree", lambda degree: degree + 2),
        ("design-doubles", "weight", "2"),
        ("design-doubles", "proof.weight", {"largest": "1"}),
        ("design-bits", "multiples.1", plus(3)),
        ("design-bits", "multiples.1", plus("1e-30")),
        ("design-bits", "multiples.1", plus(2**11)),  # a revolution of a gate's angle changes the sign
        ("design-bits", "bits", 12),
        ("design-bits", "bits", 0),
        ("design-bits", "bits", DELETE),
        ("design-bits", "phases", ["0"]),
        ("design-bits", "weight", "3*x"),
        ("design-bits", "proof.weight.largest", times("0.9")),
        ("design-bits", "proof.weight", DELETE),
        ("design-bits", "response_error", times("0.9")),
        ("design-parts", "parts.0.multiples.0", plus(3)),
        ("design-parts", "parts.1.multiples.0", plus(3)),
        ("design-parts", "parts", lambda parts: parts[::-1]),
        ("design-parts", "parts", lambda parts: parts[:1]),
        ("design-parts", "parts", lambda parts: parts * 2),
        ("design-parts", "multiples", ["0"]),
        ("design-parts", "bound", "0.5"),
        ("design-parts", "convention", "zy"),
        ("design-probability", "class", "bounded"),
        ("design-probability", "intervals.0.0", "-0.001"),
        ("gqsp-design", "angles.lambda", nearest_double(plus("1e-3"))),
        ("gqsp-design", "angles.theta.1", plus("1e-40")),
        ("gqsp-design", "scale", times("1.1")),
        ("gqsp-design", "bits", 12),
        ("gqsp-design-bits", "multiples.phi.1", plus(20)),
        ("gqsp-design-bits", "multiples.lambda", plus("1/2")),
        ("gqsp-design-bits", "bits", 13),
        ("gqsp-design-bits", "bits", DELETE),
        ("gqsp-design-bits", "least_degree", lambda degree: degree + 1),
        ("phases-parts", "parts.0.phases.0", plus("1e-6")),
        ("phases-parts", "parts.1.phases.1", plus("1e-6")),
        ("phases-parts", "parts", lambda parts: parts[::-1]),
        ("phases-parts", "split", DELETE),
        ("phases-parts", "class", "qsp"),
        ("phases-parts", "convention", "zy"),
        ("verification-parts", "parts.1.phases.0", plus("1e-4")),
    ],
)
def test_an_altered_claim_is_refused(name, path, change):
    assert_refused(stored(name), path, change)


@pytest.mark.parametrize("name", DESIGNS)
def test_a_stored_design_is_true(name):
    design = stored(name)
    assert design.error / 3 < sampled_error(design.document) <= design.error


def test_two_revolutions_more_are_the_same_angle():
    assert symqsp.check(altered(stored("design-bits"), "multiples.1", plus(2**12)))


def test_a_huge_multiple_does_not_hide_the_error_of_pi():
    assert_refused(stored("design-bits"), "multiples.1", plus(2**400))


def test_a_longer_circuit_cannot_claim_the_degree():
    """R R is the identity, so two more zeros keep the entry."""
    design = stored("design-doubles")
    longer = altered(design, "phases", lambda phases: [*phases, "0", "0"])
    assert "more phases than the degree" in str(symqsp.check(longer))


def test_a_second_circuit_cannot_stand_in_for_the_first():
    rounding = {"kept": "significant digits", "count": 1, "error": "0"}
    forged = stored("verification-parts").document | {"phases": ["0"], "rounding": rounding}
    assert "more than one circuit" in str(symqsp.check(forged))


def test_a_parity_that_narrows_the_rivals_must_be_that_of_p():
    forged = stored("design-parts").document | {"parity": "odd", "degree": 5, "least_degree": 5}
    points = [{"x": x, "on_target": True} for x in ("0.01", "0.5", "1")]
    forged = altered(forged, "proof.least_degree", {"points": points, "sign": -1, "bits": 64})
    assert "not odd" in str(symqsp.check(forged))


def test_a_guess_about_two_lists_says_that_it_is_about_their_sum():
    guess = {"convention": "wx", "entry": "own", "unit": "radians", "layout": "full", "scale": "1"}
    replay = symqsp.check(stored("verification-parts").document | {"guesses": [guess | {"error": "1e-6"}]})
    assert "the sum of the two" in replay.claims[-1]
