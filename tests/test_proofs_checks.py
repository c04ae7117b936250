"""Every statement's check passes, and fails when the statement is falsified."""

import dataclasses

import pytest
from click.testing import CliRunner

import symqsp
from proofs_checks import STATEMENTS, Failed, Scope
from proofs_checks.__main__ import main
from proofs_checks.statements import Strength
from proofs_checks.stored import DOCUMENTS

from .support import ROOT, run


@pytest.mark.parametrize("statement", STATEMENTS, ids=lambda s: s.name)
def test_it_holds_and_can_fail(statement):
    assert (detail := statement.check(Scope()))
    if statement.strength is Strength.REFUTED:  # the manual gives its correction
        assert detail.replace("|", "\\|") in (ROOT / "docs" / "proofs.md").read_text()
    assert statement.falsified
    for change in statement.falsified:
        with pytest.raises(Failed):
            statement.check(Scope(), **change)


@pytest.mark.slow
@pytest.mark.parametrize("statement", STATEMENTS, ids=lambda s: s.name)
def test_it_holds_further_out(statement):
    assert statement.check(Scope(digits=40, depth=2))


def test_the_runner(monkeypatch):
    def invoke(*args):
        return CliRunner().invoke(main, args)

    passed = invoke("squares.two_squares", "--digits", "20", "--depth", "2")
    assert (passed.exit_code, "proved for all parameters" in passed.stdout) == (0, True)
    assert invoke("nonesuch").exit_code == 2
    original = next(s for s in STATEMENTS if s.name == "squares.two_squares")
    broken = dataclasses.replace(original, check=lambda scope: original.check(scope, opposite=1))
    monkeypatch.setattr("proofs_checks.__main__.STATEMENTS", [broken, original])
    failed = invoke()
    assert (failed.exit_code, "FAILED" in failed.stdout, "1 of 2" in failed.stdout) == (1, True, True)


def test_the_docs_list_every_statement_with_its_strength():
    page = (ROOT / "docs" / "proofs.md").read_text()
    rows = [
        f"| {s.title.replace('|', chr(92) + '|')} | {s.strength.value} | `{s.name}` |" for s in STATEMENTS
    ]
    assert [row for row in rows if row not in page] == []


@pytest.mark.parametrize("path", DOCUMENTS, ids=lambda path: path.stem)
def test_a_stored_document_opens_whole(path, tmp_path):
    assert symqsp.load(path).to_json() == path.read_text()
    assert run("check", path).exit_code == 0
    assert run("export", path, "--to", "sympy").exit_code == 0
    assert run("range", path, "--digits", 3).exit_code == 0
    assert symqsp.plot(path).axes
