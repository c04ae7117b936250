"""The keys `bound` and `scale`, and the lower bound on the degree in gqsp: altered claims are refused."""

import pytest

import symqsp

from ..support import DELETE, ROOT, altered, assert_refused, plus, times

NAMES = [
    "membership-bound",
    "membership-bound-refuted",
    "gqsp-bound",
    "gqsp-bound-refuted",
    "approximation-scale",
    "approximation-scale-sampled",
    "gqsp-least-degree",
    "gqsp-degree-floor",
]


def stored(name):
    return symqsp.load(ROOT / "proofs_checks" / "documents" / "v3" / f"{name}.json")


@pytest.mark.parametrize(
    ("name", "path", "change"),
    [
        ("membership-bound", "bound", plus("-1e-30")),
        ("membership-bound", "bound", "1.01"),
        ("membership-bound", "bound", "0"),
        ("membership-bound", "bound", 1),
        ("membership-bound", "class", "P"),
        ("membership-bound-refuted", "bound", "0.991"),
        ("membership-bound-refuted", "bound", DELETE),
        ("gqsp-bound", "bound", plus("-1e-30")),
        ("gqsp-bound", "bound", "-1/2"),
        ("gqsp-bound", "bound", "2"),
        ("gqsp-bound-refuted", "bound", "1"),
        ("gqsp-bound-refuted", "bound", "-0.99"),
        ("gqsp-bound-refuted", "bound", "0"),
        ("gqsp-bound-refuted", "bound", DELETE),
        ("approximation-scale", "scale", times("1.01")),
        ("approximation-scale", "scale", times("0.99")),
        ("approximation-scale", "scale", times(-1)),
        ("approximation-scale", "scale", "0"),
        ("approximation-scale", "scale", DELETE),
        ("approximation-scale", "bound", "0.89"),
        ("approximation-scale", "bound", "0.95"),  # the lower bound rests on it
        ("approximation-scale", "bound", DELETE),
        ("approximation-scale", "error", times("0.98")),
        ("approximation-scale", "best_possible", times("1.02")),
        ("approximation-scale", "goal", times(2)),
        ("approximation-scale", "target", DELETE),
        ("approximation-scale-sampled", "scale", "-1"),
        ("gqsp-least-degree", "scale", times("1.01")),
        ("gqsp-least-degree", "scale", DELETE),
        ("gqsp-least-degree", "bound", "0.89"),
        ("gqsp-least-degree", "least_degree", lambda degree: degree + 1),
        ("gqsp-least-degree", "least_degree", lambda degree: degree - 1),
        ("gqsp-least-degree", "least_degree", DELETE),
        ("gqsp-least-degree", "goal", times(4)),
        ("gqsp-least-degree", "goal", DELETE),
        ("gqsp-least-degree", "proof.part", "real"),
        ("gqsp-least-degree", "proof.least_degree", DELETE),
        ("gqsp-degree-floor", "degree_at_least", lambda degree: degree + 1),
        ("gqsp-degree-floor", "degree_at_least", 0),
        ("gqsp-degree-floor", "degree_at_least", DELETE),
        ("gqsp-degree-floor", "goal", times(10)),
        ("gqsp-degree-floor", "intervals", [["-1/2", "1/2"]]),
        ("gqsp-degree-floor", "proof.part", "both"),
        ("gqsp-degree-floor", "proof.part", DELETE),
        ("gqsp-degree-floor", "proof.degree_at_least", DELETE),
    ],
)
def test_an_altered_claim_is_refused(name, path, change):
    assert_refused(stored(name), path, change)


def test_a_negative_scale_cannot_flip_the_target():
    flipped = altered(stored("approximation-scale"), "target", "-1/x")
    assert not symqsp.check(altered(flipped, "scale", times(-1)))


@pytest.mark.parametrize(
    "make",
    [
        lambda: symqsp.certify("x", "P"),
        lambda: symqsp.certify("x^2", "nonnegative"),
        lambda: symqsp.step(degree=5, eps="0.2", form="sign"),
        lambda: symqsp.range("x/2"),
        lambda: symqsp.range("z/2"),
        lambda: symqsp.verify_phases([0, 0], "sin(x)", "wx", on="0:1/2", digits=2),
    ],
)
@pytest.mark.parametrize("key", ["bound", "scale"])
def test_other_documents_take_neither_key(make, key):
    assert not symqsp.check(make().document | {key: "1"})


def test_a_bound_of_1_or_a_scale_of_1_is_not_written():
    result = symqsp.approx("cos(x)", "qsp", degree=2, bound=1, peak=1)
    assert result.document == symqsp.approx("cos(x)", "qsp", degree=2).document
    assert (result.bound, result.scale) == (1, 1)


@pytest.mark.parametrize("name", ["approximation-scale", "gqsp-least-degree"])
def test_every_sentence_names_the_scale_and_every_rival_the_bound(name):
    lines = str(stored(name)).splitlines()
    about_errors = [line for line in lines if " against " in line]
    assert len(about_errors) >= 2
    assert all("is divided by the scale 0.45" in line for line in about_errors)
    assert {"| <= 0.9" in line for line in lines if "qsp" in line} == {True}


def test_no_complex_member_has_a_least_degree_of_zero():
    constant = symqsp.approx("1/2 + i/4", "gqsp", error="1/10")
    assert constant.degree == 0
    assert_refused(constant, "least_degree", 0)
