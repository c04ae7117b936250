"""The two theorems for every degree: Coq accepts them as they stand, and refuses them when falsified."""

import re
import shutil
import subprocess

import pytest

from .support import ROOT

pytestmark = pytest.mark.skipif(shutil.which("coqc") is None, reason="coqc is not installed")

SHARED = "symqsp/exports/coq"
THEOREMS = {"Bernstein": "lemma_3_1", "StepOptimal": "step_optimal"}
AXIOMS_OF_THE_REALS = {"sig_forall_dec", "sig_not_dec", "functional_extensionality_dep", "classic"}


def source(name):
    return (ROOT / "proofs_checks" / "coq" / f"{name}.v").read_text()


def coqc(folder, name, text):
    """In a copy of the layout, so that the shared lemmas are found and nothing is written beside them."""
    shutil.copytree(ROOT / SHARED, folder / SHARED, ignore=shutil.ignore_patterns("*.py", "__pycache__"))
    folder = folder / "proofs_checks" / "coq"
    folder.mkdir(parents=True)
    (folder / f"{name}.v").write_text(text)
    return subprocess.run(["coqc", f"{name}.v"], cwd=folder, capture_output=True, text=True, timeout=300)


@pytest.mark.slow
@pytest.mark.parametrize("name", THEOREMS)
def test_the_theorem_rests_on_the_real_numbers_alone(name, tmp_path):
    text = source(name)
    assert text.endswith(f"Print Assumptions {THEOREMS[name]}.\n")
    assert not re.search(r"\b(Admitted|admit|Axiom|Parameter|Unset)\b", text)
    outcome = coqc(tmp_path, name, text)
    assert (outcome.returncode, outcome.stderr) == (0, "")
    heading, *axioms = re.findall(r"^\S+", outcome.stdout, re.MULTILINE)
    assert heading == "Axioms:"
    assert {axiom.rpartition(".")[2] for axiom in axioms} <= AXIOMS_OF_THE_REALS


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "true", "false"),
    [
        ("Bernstein", "(L mod 4 = 1)%nat", "(L mod 4 = 3)%nat"),
        ("StepOptimal", "(length q <= 4 * l + 5)%nat", "(length q <= 4 * l + 6)%nat"),
    ],
)
def test_a_falsified_theorem_is_refused(name, true, false, tmp_path):
    text = source(name)
    assert text.count(true) == 1
    outcome = coqc(tmp_path, name, text.replace(true, false))
    assert outcome.returncode != 0
    # The statement itself is well formed: it is the proof after it that fails.
    proof_starts = text.count("\n", 0, text.rindex("\nProof.")) + 1
    assert int(re.search(r"line (\d+)", outcome.stderr)[1]) > proof_starts
