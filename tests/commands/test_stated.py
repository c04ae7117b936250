"""With an option left out, the question is that of the document, or the one that the polynomial suggests."""

import json
from fractions import Fraction

import pytest

import symqsp

from ..support import ROOT, altered, realised, run

TOUCHING = "(1 - T_7(1 - 2x))/2"  # in P, but not in P'


@pytest.fixture(scope="module")
def margin():
    return symqsp.certify("0.995 T_4(x)", "qsp", bound="0.99")


def test_a_document_counts_in_every_form(margin, tmp_path):
    margin.save(path := tmp_path / "margin.json")
    for source in (margin, margin.document, margin.to_json(), path, str(path)):
        assert symqsp.certify(source).document == margin.document
        repaired = symqsp.repair(source)
        assert (repaired.class_, repaired.bound) == ("qsp", Fraction(99, 100))
        assert Fraction(5, 1000) <= repaired.error < Fraction(6, 1000)
    assert "Repaired into qsp (|p| <= 0.99)" in run("repair", "-", stdin=margin.to_json()).stdout


def has_class_and_exact_polynomial(path):
    stored = json.loads(path.read_text())
    return stored.get("class", "any") != "any" and "radius" not in stored.get("polynomial", ["radius"])


STORED = sorted(filter(has_class_and_exact_polynomial, ROOT.glob("proofs_checks/documents/*/*.json")))


def question_of(stored):
    """A family's document supplies only the polynomial, since its parameters must be declared."""
    if stored["kind"] != "family":
        return {}
    asked = {"for_all" if "member" in stored else "for_": stored["parameters"], "class_": stored["class"]}
    return asked | {key: stored[key] for key in ("on", "bound", "strict") if key in stored}


@pytest.mark.parametrize("path", STORED, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_stored_verdict_is_found_again(path):
    stored = json.loads(path.read_text())
    found = symqsp.certify(path, **question_of(stored)).document
    for key in ("class", "on", "bound", "strict", "member"):
        assert found.get(key) == stored.get(key)


@pytest.mark.parametrize(
    ("options", "class_", "bound"),
    [
        ({"class_": "qsp"}, "qsp", Fraction(99, 100)),
        ({"class_": "bounded"}, "bounded", Fraction(99, 100)),
        ({"class_": "gqsp"}, "gqsp", Fraction(99, 100)),
        ({"class_": "Q"}, "Q", None),
        ({"bound": "1/2"}, "qsp", Fraction(1, 2)),
        ({"bound": 1}, "qsp", 1),
    ],
)
def test_each_option_overrides_only_itself(margin, options, class_, bound):
    found = symqsp.certify(margin, **options)
    assert (found.class_, found.bound) == (class_, bound)


def test_the_bound_of_a_complex_document():
    saved = symqsp.certify("0.6 z", bound="1/2")
    assert not symqsp.certify(saved).member
    assert symqsp.repair(saved).bound == Fraction(1, 2)


def test_the_interval():
    saved = symqsp.certify("x - 2", "nonnegative", on="2:3")
    assert symqsp.certify(saved).member
    assert symqsp.certify(saved, "nonnegative").member
    assert not symqsp.certify(saved, on="1:3").member
    assert symqsp.repair(saved).error == 0
    assert 1 in symqsp.range(saved).maximum
    assert 1 in symqsp.range(symqsp.range("x - 2", on="2:3")).maximum
    assert 0 in symqsp.range(symqsp.certify("x^3", "P")).minimum
    assert symqsp.certify(symqsp.approx("log(x)", degree=1, on="2:3"), "nonnegative").member
    assert float(symqsp.range(symqsp.certify("x", "nonnegative", on="0:inf")).maximum) == float("inf")


def test_the_advice_to_repair_keeps_the_interval():
    (note,) = symqsp.certify("x - 1/3 - 1e-12", "nonnegative", on="1/3:inf").notes
    assert 'class_="nonnegative", on="1/3:inf"' in note


def test_strictness():
    saved = symqsp.certify(TOUCHING, "P", strict=True)
    assert not symqsp.certify(saved).member
    assert symqsp.certify(saved, strict=False).member
    assert run("certify", saved.to_json(), "--no-strict").exit_code == 0
    assert symqsp.certify(saved, "nonnegative").member
    assert "may take the values 0 and 1" in str(symqsp.repair(saved))


def test_a_response_has_the_class_of_its_convention():
    assert symqsp.repair(symqsp.response([0.3, 0.2, 0.1], "wx")).class_ == "qsp"
    assert symqsp.repair(symqsp.response([0.3, 0.2, 0.1], "zy")).class_ == "Q"


def test_squares_are_for_the_class_of_the_document(margin):
    refuted = symqsp.sos(symqsp.certify("x(1 - x)", "P"))
    assert (refuted.class_, refuted.member) == ("P", False)
    with pytest.raises(symqsp.InputError, match="about the class qsp"):
        symqsp.sos(margin)
    assert symqsp.sos(margin, "Q").class_ == "Q"


@pytest.mark.parametrize(("key", "value"), [("class", "R"), ("class", 5), ("bound", "2"), ("on", ["0"])])
def test_a_damaged_question_is_bad_input(margin, key, value):
    with pytest.raises(symqsp.InputError, match="damaged"):
        symqsp.certify(altered(margin, key, value))


@pytest.mark.parametrize(
    ("polynomial", "guess"),
    [("0.5 T_4(x)", "Q"), ("0.5 T_3(x)", "P"), ("T_5(x)", "P"), ("4.01 x(1 - x)", "Q"), ("x + 0.0011", "P")],
)
def test_a_guessed_class_allows_no_large_move(polynomial, guess):
    outcome = run("repair", polynomial)
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert "--class qsp" in outcome.stderr
    assert f"--class {guess}" in outcome.stderr
    assert symqsp.repair(polynomial, guess).error > Fraction(1, 1000)


def test_a_guessed_class_allows_a_small_move():
    assert 0 < symqsp.repair("x + 0.0009").error < Fraction(1, 1000)
    assert symqsp.repair("2z").member  # gqsp is no guess


@pytest.mark.parametrize(
    ("polynomial", "convention", "member"),
    [
        ("0.5 T_3(x)", "wx", True),
        ("T_5(x)", "wx", True),
        ("x^2", "wx", True),
        ("1/2", "wx", True),
        ("1.001 T_3(x)", "wx", False),
        ("0", "zy", True),
        ("x^3", "zy", True),
        ("4x(1 - x)", "zy", True),
        ("3x^2 - 2x^3", "zy", False),
    ],
)
def test_the_default_convention(polynomial, convention, member):
    found = symqsp.phases(polynomial, digits=12)
    assert (found.convention, found.member) == (convention, member)
    if member:
        assert abs(realised(found.phases, convention, 0.25) - float(found.polynomial("1/4"))) < 1e-11


def test_the_convention_follows_the_document():
    assert symqsp.phases(symqsp.certify("x^3", "qsp")).convention == "wx"
    assert symqsp.phases(symqsp.certify("x^3", "bounded")).convention == "wx"
    assert symqsp.phases(symqsp.certify("x/2", "P")).convention == "zy"
    mixed = symqsp.certify("(1 + x)/4", "bounded")
    assert len(symqsp.phases(mixed).parts) == 2
    assert symqsp.phases(mixed, split=False).refuted
    assert symqsp.phases(mixed, "zy").refuted
