"""Sarkar and Yoder's theorems for every degree, and how their Coq library is built and audited."""

import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from .statements import Failed, hold

ROOT = Path(__file__).parent.parent
LIBRARY = Path("proofs_checks", "coq")
SHARED = Path("symqsp", "exports", "coq")  # the library loads two files from here, by a relative path
AXIOMS_OF_THE_REALS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "Classical_Prop.classic",
    "FunctionalExtensionality.functional_extensionality_dep",
}


@dataclass(frozen=True)
class Theorem:
    """`identifier` is its name in Paper.v."""

    identifier: str
    title: str
    topic = "coq"

    @property
    def name(self) -> str:
        return f"{self.topic}.{self.identifier}"


THEOREMS = [
    Theorem("theorem_1_3", "Theorem 1.3, as corrected"),
    Theorem("lemma_1_4", "Lemma 1.4: P in terms of squares"),
    Theorem("lemma_1_5", "Lemma 1.5: Q in terms of squares"),
    Theorem("theorem_2_2", "Theorem 2.2: the closure of P"),
    Theorem("theorem_2_3", "Theorem 2.3: the closure of Q"),
    Theorem("theorem_2_10", "Theorem 2.10: the closure of P'"),
    Theorem("corollary_2_11", "Corollary 2.11: P' on a closed set"),
    Theorem("theorem_2_15", "Theorem 2.15: the closure of Q'"),
    Theorem("corollary_2_16", "Corollary 2.16: Q' on a closed set"),
    Theorem("lemma_3_1", "Lemma 3.1: the shape of the Bernstein step"),
    Theorem("lemma_3_2", "Lemma 3.2: the error of the Bernstein step"),
    Theorem("lemma_3_3", "Lemma 3.3: the step with given zeros"),
    Theorem("lemma_3_4", "Lemma 3.4: some zeros give a member of P"),
    Theorem("equiripple", "The equi-ripple step exists, and is the best in P"),
    Theorem("step_optimal", "The lower bound for steps"),
]


class CoqMissing(Exception):
    """No compiler is on the path, so nothing was checked."""


def compiler() -> list[str]:
    """The command that compiles a file. Rocq 9 may be installed without the name `coqc`."""
    if shutil.which("coqc"):
        return ["coqc"]
    if shutil.which("rocq"):
        return ["rocq", "compile"]
    raise CoqMissing("Coq is not installed: neither coqc nor rocq is on the path")


def compile_file(folder: Path, name: str) -> subprocess.CompletedProcess[str]:
    """Compile one file of the library in its folder. Raises Failed if Coq refuses it."""
    command = [*compiler(), "-q", "-Q", ".", "SarkarYoder", name]
    outcome = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)
    if outcome.returncode != 0:
        raise Failed(f"Coq refuses {name}: {' '.join(outcome.stderr.split())}")
    return outcome


def project_files() -> list[str]:
    """The library's files, in the order in which they build."""
    return re.findall(r"^\w+\.v$", (ROOT / LIBRARY / "_CoqProject").read_text(), re.MULTILINE)


def copy_sources(root: Path) -> Path:
    """The library's folder in a copy under `root`. No compiled file is copied, so none can be stale."""
    for folder in (LIBRARY, SHARED):
        (root / folder).mkdir(parents=True)
        for source in (ROOT / folder).glob("*.v"):
            shutil.copyfile(source, root / folder / source.name)
    return root / LIBRARY


def audit(folder: Path) -> None:
    """Raise Failed unless the compiled Paper.v has every theorem, from the axioms of the reals alone."""
    # One term holds them all, so that Coq walks through the real numbers only once.
    everything = ", ".join(f"Paper.{theorem.identifier}" for theorem in THEOREMS)
    (folder / "Audit.v").write_text(
        f"From SarkarYoder Require Paper.\nDefinition all := ({everything}).\nPrint Assumptions all.\n"
    )
    # Each assumption starts a line: an axiom, an admitted proof, or a check of Coq's that was turned off.
    printed = re.findall(r"^\S+", compile_file(folder, "Audit.v").stdout, re.MULTILINE)
    hold("Axioms:" in printed, "Coq did not list the axioms")
    others = set(printed) - {"Axioms:"} - AXIOMS_OF_THE_REALS
    hold(not others, f"the library assumes {', '.join(sorted(others))}")


def prove() -> None:
    """Build the library afresh and audit it. Raises Failed, or CoqMissing."""
    with tempfile.TemporaryDirectory() as root:
        folder = copy_sources(Path(root))
        for name in project_files():
            compile_file(folder, name)
        audit(folder)
