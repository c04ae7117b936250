"""The kernel reads one version, and older documents reach it through the upgrader."""

import json

import pytest

import symqsp
from symqsp.kernel.documents import open_document
from symqsp.upgrading import upgraded

from ..support import ROOT, assert_refused, times

OLD = sorted((ROOT / "proofs_checks/documents").glob("v[123]/*.json"))
DATA = ROOT / "tests/data/upgrading"
SENTENCES = json.loads((DATA / "sentences.json").read_text())


def released(name):
    return json.loads((DATA / f"{name}.json").read_text())


def without_proofs(value):
    if isinstance(value, dict):
        return {key: without_proofs(item) for key, item in value.items() if key != "proof"}
    return list(map(without_proofs, value)) if isinstance(value, list) else value


def test_the_kernel_takes_only_the_version_that_is_written():
    document = symqsp.certify("x^3").document
    assert document["version"] == 4
    with pytest.raises(symqsp.InputError, match="upgraded"):
        open_document(document | {"version": 3})


@pytest.mark.parametrize("path", OLD, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_stored_document_proves_all_that_it_did(path):
    old = json.loads(path.read_text())
    assert list(symqsp.check(old).claims) == SENTENCES[f"{path.parent.name}/{path.stem}"]
    assert without_proofs(upgraded(old)) == without_proofs(old) | {"version": 4}
    assert old == json.loads(path.read_text())


@pytest.mark.parametrize("name", ["approximation", "phases"])
def test_an_error_that_was_just_accepted_still_is(name):
    assert_refused(released(name), "error", times("0.999999"))


@pytest.mark.parametrize("name", ["approximation", "guess", "phases"])
def test_some_proofs_need_more_than_a_new_number(name):
    old = released(name)
    assert not symqsp.check(old | {"version": 4})
    assert without_proofs(symqsp.load(old).document) == without_proofs(old) | {"version": 4}


@pytest.mark.parametrize(
    ("name", "path", "change"),
    [
        ("approximation", "target", "sqrt(x - sin(x)) + 1e-5"),
        ("approximation", "proof.error.segments.0.above.tree", "o"),
        ("approximation", "proof.error.segments.0.order", 1),
        ("approximation", "proof.error.segments", "none"),
        ("approximation", "proof", []),
        ("approximation", "proof.factored", True),
        ("approximation", "limits_at", None),
        ("guess", "guesses.0.error", times("0.5")),
        ("guess", "guesses", 3),
        ("phases", "proof.guard", -1),
        ("phases", "proof.guard", "64"),
        ("phases", "proof.bits", 1),
        ("phases", "proof.bits", "64"),
    ],
)
def test_an_old_document_that_is_damaged_is_refused(name, path, change):
    assert_refused(released(name), path, change)


def test_a_deeply_nested_proof_is_refused():
    nested = []
    for _ in range(5000):
        nested = [nested]
    assert not symqsp.check(released("approximation") | {"proof": {"error": nested}})


def test_a_damaged_hint_is_not_mended():
    assert_refused(released("approximation"), "proof.error.segments.0.tightened", {"junk": 1})
