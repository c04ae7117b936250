"""Regression proofs in a user's own test suite."""

import json
import os
import re
import subprocess
import sys

import pytest

import symqsp

from .support import ROOT, run

# Naming the plugin changes nothing once it is installed.
PLUGIN = ["-p", "symqsp.pytest_plugin", "-p", "no:cacheprovider"]


def run_pytest(folder, *options):
    """In a process of its own. The fixture `pytester` would unload the modules that symqsp loads lazily."""
    command = [sys.executable, "-B", "-m", "pytest", "-q", "-rp", *PLUGIN, *options]
    environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTEST_ADDOPTS": ""}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True).stdout


def counts(printed):
    return printed.splitlines()[-1].partition(" in ")[0]


@pytest.fixture
def proofs(tmp_path):
    (folder := tmp_path / "proofs").mkdir()
    symqsp.certify("x", "qsp").save(folder / "good.json")
    return folder


def test_each_document_is_a_test(tmp_path, proofs):
    member, refutation = symqsp.certify("x", "qsp"), symqsp.certify("2x", "qsp")
    (proofs / "build").mkdir()  # a name that pytest itself passes over
    refutation.save(proofs / "build" / "bad.json")
    refutation.save(proofs / "known.refuted.json")
    member.save(proofs / "mended.refuted.json")
    symqsp.verify_phases([0, 0], "x/2", "wx").save(proofs / "missed.json")
    symqsp.certify("2 + a^2", "qsp", for_="a").save(proofs / "no_value.json")
    (proofs / "forged.json").write_text(json.dumps(member.document | {"class": "Q"}))
    (proofs / "cut.refuted.json").write_text(refutation.to_json()[:50])
    (proofs / "notes.txt").write_text("no document")
    (tmp_path / "test_own.py").write_text("def test_own(): pass")
    printed = run_pytest(tmp_path, "--symqsp", "proofs", f"--symqsp={proofs}")
    assert counts(printed) == "6 failed, 3 passed"
    assert set(re.findall(r"^PASSED (.*)", printed, re.M)) == {
        "test_own.py::test_own",
        "proofs/good.json::proves",
        "proofs/known.refuted.json::refutes",
    }
    assert str(refutation.witness) in printed
    assert "forged.json does not replay" in printed
    assert "mended.refuted.json is named as a refutation, but is none" in printed


@pytest.mark.slow
def test_a_setting_names_the_folder_from_anywhere(tmp_path, proofs):
    (tmp_path / "pytest.ini").write_text("[pytest]\nsymqsp = proofs")
    (elsewhere := tmp_path / "elsewhere").mkdir()
    assert counts(run_pytest(elsewhere)) == "1 passed"
    assert counts(run_pytest(elsewhere, "-k", "other")) == "1 deselected"
    assert counts(run_pytest(elsewhere, "-n", "1")) == "1 passed"


@pytest.mark.parametrize("name", ["misspelt", "empty", "proofs/good.json"])
def test_a_folder_with_no_documents_is_an_error(tmp_path, proofs, name, monkeypatch, capsys):
    (tmp_path / "empty").mkdir()
    monkeypatch.chdir(tmp_path)
    assert pytest.main([*PLUGIN, "--symqsp", name]) == pytest.ExitCode.USAGE_ERROR
    assert f"--symqsp: {tmp_path / name}" in capsys.readouterr().err


def test_a_run_without_it_loads_no_arithmetic(tmp_path, proofs):
    test = """import sys
def test_it():
    loaded = {name for name in sys.modules if name.startswith(("symqsp", "flint", "numpy", "sympy"))}
    assert loaded == {"symqsp", "symqsp.pytest_plugin", "symqsp.kernel", "symqsp.kernel.guides"}
"""
    (tmp_path / "test_own.py").write_text(test)
    assert counts(run_pytest(tmp_path)) == "1 passed"


def test_the_entry_point_has_the_name_of_its_module():
    """Otherwise `-p symqsp.pytest_plugin` would load an installed plugin twice."""
    declared = '[project.entry-points.pytest11]\n"symqsp.pytest_plugin" = "symqsp.pytest_plugin"'
    assert declared in (ROOT / "pyproject.toml").read_text()


@pytest.mark.slow
def test_the_manuals_lemma_passes_until_it_is_broken(tmp_path):
    (recipe,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "your-lemma.md").read_text(), re.S)
    (tmp_path / "test_lemma.py").write_text(recipe)
    assert counts(run_pytest(tmp_path)) == "2 passed"
    assert counts(run_pytest(tmp_path, "--symqsp", "proofs")) == "4 passed"
    broken = recipe.replace("(1 + a) * x", "(2 + a) * x").replace("degree=25", "degree=21")
    (tmp_path / "test_lemma.py").write_text(broken)
    printed = run_pytest(tmp_path)
    assert counts(printed) == "2 failed"
    assert re.search(r"^E .*assert <Family: Not a member.* a = .* but p\(", printed, re.M)


def test_a_failing_assertion_shows_the_witness():
    with pytest.raises(AssertionError, match=r"needs p\(x\) <= 0 on \(-inf, 0\], but p\(-1\) = 5"):
        assert symqsp.certify("3x^2 - 2x^3", "P")


@pytest.mark.parametrize(
    ("solve", "is_refutation"),
    [
        (lambda: symqsp.certify("x", "qsp"), False),
        (lambda: symqsp.certify("2x", "qsp"), True),
        (lambda: symqsp.certify("2z"), True),
        (lambda: symqsp.certify("sqrt(2) x", "qsp"), True),
        (lambda: symqsp.certify("x (3 - 4x)^2", "P", strict=True), True),
        (lambda: symqsp.certify("a x", "qsp", for_="a"), False),
        (lambda: symqsp.certify("2 + a^2", "qsp", for_="a"), True),
        (lambda: symqsp.certify("a x", "qsp", for_all={"a": (0, 2)}), True),
        (lambda: symqsp.certify("a x/a", "qsp", for_all={"a": (0, 1)}), True),
        (lambda: symqsp.repair("2x", "qsp"), False),
        (lambda: symqsp.phases("2x", "wx"), True),
        (lambda: symqsp.sos("2x", "P"), True),
        (lambda: symqsp.step(zeros="0.45"), True),
        (lambda: symqsp.step(zeros="0.45", exact=False), True),
        (lambda: symqsp.verify_phases([0, 0], "x", "wx"), False),
        (lambda: symqsp.verify_phases([0, 0], "x/2", "wx"), True),
        (lambda: symqsp.verify_phases([0, 0], "sin(x)", "wx"), True),
    ],
)
def test_check_says_first_that_a_document_is_a_refutation(solve, is_refutation, tmp_path):
    result = solve()
    result.save(file := tmp_path / "saved.json")
    outcome = run("check", file)
    verdict = "valid, and a REFUTATION" if is_refutation else "valid"
    assert (outcome.exit_code, outcome.stdout.splitlines()[0]) == (0, f"{file}: {verdict}")
    assert result.refuted == bool(symqsp.check(result).refutations) == is_refutation
    assert ("REFUTATION" in str(symqsp.check(result)).splitlines()[0]) == is_refutation
