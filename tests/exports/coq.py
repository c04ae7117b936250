"""Compiles exported files with Coq itself. That needs `coqc` and its Bignums."""

import re
import shutil
import subprocess

import pytest

from symqsp.exports.coq.library import CHECKERS, DEFINITIONS, source

needs_coq = pytest.mark.skipif(shutil.which("coqc") is None, reason="needs Coq")
PARTS = [source(name) for name in (*DEFINITIONS, *CHECKERS)]
OF_THE_REALS = r"(\w+\.)*(sig_forall_dec|sig_not_dec|functional_extensionality_dep|classic)"
OF_THE_INTEGERS = r"(PrimInt63|Uint63|Uint63Axioms)\.\S+"  # the last is Rocq's name
AXIOMS = f"{OF_THE_REALS}|{OF_THE_INTEGERS}"


def coqc(folder, name, text):
    (folder / f"{name}.v").write_text(text)
    command = ["coqc", f"{name}.v"]
    outcome = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False, timeout=300)
    assert "Warning" not in outcome.stderr
    return outcome


def against_one_checker(folder):
    """A function that compiles files against one copy of the checkers, which each would otherwise prove."""
    assert coqc(folder, "Checker", "\n".join(PARTS)).returncode == 0

    def own_part(text):
        for part in PARTS:
            text = text.replace(part, "")
        return re.sub("Print Assumptions.*", "", text)

    def compile_all(*texts):
        modules = (f"Module M{k}.\n{own_part(text)}\nEnd M{k}." for k, text in enumerate(texts))
        opening = PARTS[0].split("\n\n")[0] + "\nRequire Import Checker. Import Squares Models Functions."
        return coqc(folder, "Claims", "\n".join([opening, *modules]))

    return compile_all


def theorems(text):
    return re.findall(r"^Print Assumptions (\w+)\.$", text, re.M)


def assert_rests_on_the_listed_axioms(folder, text):
    outcome = coqc(folder, "Whole", text)
    assert (outcome.returncode, outcome.stderr) == (0, "")
    assert not re.search(r"Admitted|admit|Axiom|Parameter", text)
    assumed = set(re.findall(r"^(\S+)(?= :|\n +:)", outcome.stdout, re.M))
    assert len(assumed) > 4
    assert [name for name in assumed if not re.fullmatch(AXIOMS, name)] == []
