"""The paper's theorems: Coq accepts them as they stand and refuses them when falsified, and the runner says
"proved in Coq" only of what it has built."""

import re
import shutil

import pytest
from click.testing import CliRunner

from proofs_checks import THEOREMS, Failed, theorems
from proofs_checks.__main__ import main
from proofs_checks.theorems import LIBRARY, audit, compile_file, copy_sources, project_files

from .exports.coq import needs_coq
from .support import ROOT

PAPER = (ROOT / LIBRARY / "Paper.v").read_text()

# For each theorem, a part of its statement and a replacement that makes it false.
FALSIFIED = {
    "theorem_1_3": ("admissible L (-1) B", "admissible L 1 B"),
    "lemma_1_4": ("(1 - x) * (eval a", "(1 + x) * (eval a"),
    "lemma_1_5": ("x * (1 - x) *", "x *"),
    "theorem_2_2": ("F 1 f", "F 0 f"),
    "theorem_2_3": ("F 0 f", "F 1 f"),
    "theorem_2_10": ("F 1 f", "F 0 f"),
    "corollary_2_11": ("closed_set A", "open_set A"),
    "theorem_2_15": ("F 0 f", "F 1 f"),
    "corollary_2_16": ("F_on A 0", "F_on A 1"),
    "lemma_3_1": ("L mod 4 = 1", "L mod 4 = 3"),
    "lemma_3_2": ("exp (-2 *", "exp (-200 *"),
    "lemma_3_3": ("0 < slope", "slope < 0"),
    "lemma_3_4": ("in_P", "in_Q"),
    "equiripple": ("4 * l + 5", "4 * l + 6"),
    "step_optimal": ("4 * l + 5", "4 * l + 6"),
}


def invoke(*args):
    return CliRunner().invoke(main, args)


def with_change(text, name, old, new):
    """The text with the first `old` after the start of that theorem replaced."""
    before, heading, after = text.partition(f"Theorem {name} ")
    assert old in after.partition("Qed.")[0]
    return before + heading + after.replace(old, new, 1)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The root of a built copy, the warnings of its build, and the run of the command that built it."""
    root, warnings = tmp_path_factory.mktemp("built"), []

    def compile_and_keep(folder, name):
        outcome = compile_file(folder, name)
        warnings.append(outcome.stderr)
        if name == "Paper.v":
            shutil.copytree(folder.parent.parent, root, dirs_exist_ok=True)
        return outcome

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(theorems, "compile_file", compile_and_keep)
        run = invoke("--coq", "squares.two_squares")
    return root, "".join(warnings), run


@pytest.fixture
def folder(built, tmp_path):
    shutil.copytree(built[0], tmp_path, dirs_exist_ok=True)
    return tmp_path / LIBRARY


def test_every_theorem_and_file_is_listed():
    names = {theorem.identifier for theorem in THEOREMS}
    assert set(re.findall(r"^Theorem (\w+)", PAPER, re.MULTILINE)) == names == set(FALSIFIED)
    assert sorted(project_files()) == sorted(path.name for path in (ROOT / LIBRARY).glob("*.v"))
    page = (ROOT / "docs" / "proofs.md").read_text()
    assert [t.name for t in THEOREMS if f"| {t.title} | proved in Coq | `{t.name}` |" not in page] == []


def test_paper_v_can_be_read_alone():
    """It imports nothing from the proofs, so each name is its own or the standard library's."""
    assert re.findall(r"^.*\b(?:Import|Export|Include|Load)\b.*$", PAPER, re.MULTILINE) == [
        "From Coq Require Import Arith Reals List."
    ]


def test_nothing_is_built_or_claimed_by_default(monkeypatch):
    monkeypatch.setattr("proofs_checks.__main__.prove", lambda: pytest.fail("Coq was run"))
    monkeypatch.setattr("proofs_checks.__main__.STATEMENTS", [])
    for names, exit_code in [((), 0), (("coq",), 3)]:
        run = invoke(*names)
        assert run.exit_code == exit_code
        assert run.stdout.count("pass --coq") == len(THEOREMS)
        assert "proved" not in run.stdout


def test_without_coq_it_says_that_it_did_not_check(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    run = invoke("--coq", "coq.equiripple")
    assert run.exit_code == 3
    assert "not checked" in run.stdout
    assert "Coq is not installed" in run.stdout
    assert "proved" not in run.stdout


@pytest.mark.slow
@needs_coq
class TestWithCoq:
    def test_the_library_builds_on_the_real_numbers_alone(self, built):
        _, warnings, run = built
        assert (run.exit_code, warnings) == (0, "")
        assert run.stdout.count("proved in Coq") == len(THEOREMS)

    @pytest.mark.parametrize("name", FALSIFIED)
    def test_a_falsified_theorem_is_refused(self, name, folder):
        text = with_change(PAPER, name, *FALSIFIED[name])
        (folder / "Paper.v").write_text(text)
        # The statement itself is well formed: it is the proof after it that fails.
        proof = text.count("\n", 0, text.index(f".{name}. Qed.")) + 1
        with pytest.raises(Failed, match=f"line {proof},"):
            compile_file(folder, "Paper.v")

    @pytest.mark.parametrize(
        ("proof", "assumed"),
        [
            ("Admitted.", "Paper.lemma_3_4"),
            ("Axiom classic : False. destruct classic. Qed.", "Paper.classic"),
        ],
    )
    def test_an_assumption_is_found(self, proof, assumed, folder):
        (folder / "Paper.v").write_text(PAPER.replace("exact Equiripple.lemma_3_4. Qed.", proof))
        compile_file(folder, "Paper.v")
        with pytest.raises(Failed, match=f"assumes {assumed}$"):
            audit(folder)

    def test_a_broken_library_fails_the_run(self, monkeypatch):
        def broken_copy(root):
            path = copy_sources(root) / "Definitions.v"
            path.write_text(path.read_text().replace("Theta x = 0", "Theta x = 1"))
            return path.parent

        monkeypatch.setattr(theorems, "copy_sources", broken_copy)
        run = invoke("--coq", "coq")
        assert run.exit_code == 1
        assert "Coq refuses Definitions.v" in run.stdout
        assert "proved" not in run.stdout
