"""Exported files are compiled by Coq itself. These need `coqc` and its Bignums."""

import json
import re
import subprocess
from fractions import Fraction

import pytest

import symqsp
from proofs_checks.stored import DOCUMENTS
from symqsp import InputError, LimitExceeded, certify, export, step
from symqsp.exports.coq.terms import comment
from symqsp.kernel.claims.steps import StepFloor
from symqsp.kernel.documents import open_document, read_claims

from ..support import altered, cosine_series, run
from .coq import assert_rests_on_the_listed_axioms, coqc, needs_coq, theorems

CASES = {
    "Q": lambda: certify("x (1 - x) (2 - x^2)^2/4", "Q"),
    "Q touching 1": lambda: certify("(1 - T_6(1 - 2x))/2", "Q"),
    "P with no symmetry": lambda: certify("x (1 + x)^2/4", "P"),
    "zero": lambda: certify("0", "Q"),
    "constant": lambda: certify("-1", "qsp"),
    "touching": lambda: certify("T_9(x)", "qsp"),
    "even doubles": lambda: certify(cosine_series(120, 1 - 1e-9), "qsp", basis="chebyshev"),
    "off centre": lambda: certify(symqsp.read_polynomial("x^3/2").to_chebyshev("0:3"), "qsp"),
    "half-line": lambda: certify("(x - 5)^2 (x - 1/3) (x^2 + 1)", "nonnegative", on="1/3:inf"),
    "left half-line": lambda: certify("1e-9 - x^3 + x^4", "nonnegative", on="-inf:0"),
    "line": lambda: certify("(x^2 - 2)^2 (x^4 - 100 x + 1e4)", "nonnegative", on="-inf:inf"),
    "interval": lambda: certify("(x + 7) (3 - x) (x - 1)^2", "nonnegative", on="-7:3"),
    "margin": lambda: certify("0.99 T_5(x)", "qsp", bound="0.99"),
    "margin with no parity": lambda: certify("(1 + x)/7", "bounded", bound="1/3"),
    "past the margin": lambda: certify("0.995 x", "qsp", bound="0.99"),
    "not Q": lambda: certify("4.001 x (1 - x)", "Q"),
    "not bounded": lambda: certify("T_30(x) + 1e-30", "bounded"),
    "not qsp": lambda: certify("1.5 x", "qsp"),
    "not nonnegative": lambda: certify("(x - 1e12)^2 - 1e-200", "nonnegative", on="0:inf"),
    "exact range": lambda: symqsp.range("x^2 - 3", on="-1:2"),
    "degree 1": lambda: step(degree=4, eps="0.2"),
    "multiplier": lambda: step(degree=101, eps="1/20"),
    "sign, least": lambda: step(eps="1/20", error="1e-3", form="sign"),
    "narrow": lambda: step(degree=13, eps=1e-5),
    "algorithm 1": lambda: step(degree=65, eps="1/20", method="algorithm1"),
    "bernstein": lambda: step(degree=9, eps="0.1", method="bernstein", form="sign"),
    "enclosed": lambda: step(zeros="0.1,0.3", exact=False),
}


@needs_coq
@pytest.mark.slow
def test_a_whole_file_rests_on_the_listed_axioms(tmp_path):
    text = str(export(step(degree=9, eps="1/10", digits=3), "coq"))
    assert theorems(text) == ["member", "error_bound", "best_possible"]
    assert_rests_on_the_listed_axioms(tmp_path, text)


@needs_coq
@pytest.mark.slow
def test_coqchk_accepts_a_file(tmp_path):
    assert coqc(tmp_path, "Member", str(export(certify("(x + x^3)/2"), "coq"))).returncode == 0
    again = subprocess.run(
        ["coqchk", "-silent", "-norec", "Member"], cwd=tmp_path, capture_output=True, check=False
    )
    assert again.returncode == 0, again.stderr


@needs_coq
@pytest.mark.slow
def test_every_kind_of_claim_compiles(compiled):
    texts = [str(export(make(), "coq")) for make in CASES.values()]
    assert all(map(theorems, texts))
    assert "Mul (Series" in texts[list(CASES).index("multiplier")]
    outcome = compiled(*texts)
    assert outcome.returncode == 0, outcome.stderr


@needs_coq
@pytest.mark.slow
@pytest.mark.parametrize("is_short", [True, False])
def test_the_stored_documents_compile(compiled, is_short):
    texts, refusals = [], []
    for path in DOCUMENTS:
        degree = len(json.loads(path.read_text()).get("polynomial", {}).get("coefficients", ())) - 1
        if (degree < 100) == is_short:
            try:
                texts.append(str(export(path, "coq")))
            except (InputError, LimitExceeded) as refusal:
                refusals.append(str(refusal))
    assert all(re.search("covers none|does not cover|has parameters|coq=2048", text) for text in refusals)
    assert all(map(theorems, texts))
    outcome = compiled(*texts)
    assert outcome.returncode == 0, outcome.stderr


@needs_coq
@pytest.mark.slow
def test_degree_2000(compiled):
    outcome = compiled(str(export(certify(cosine_series(2000, 0.999), "qsp", basis="chebyshev"), "coq")))
    assert outcome.returncode == 0, outcome.stderr


@needs_coq
@pytest.mark.slow
@pytest.mark.parametrize(
    ("pattern", "factor"),
    [
        (r"(?<=list bigZ :=\n  \[)\d+", "1.000001"),
        (r"(?<=Definition error : R := )\d+", "0.999999"),
        (r"(?<=Definition eps : R := 1/)\d+", "1.1"),
        (r"\d+(?=/\d+\) <= e\.)", "1.000001"),
        (r"(?<=length cs <= )\d+(?=\)%nat ->\n  \(forall x, 0 <= x <= 1 ->)", "1.4"),
    ],
    ids=["coefficient", "error", "eps", "best possible", "degree"],
)
def test_coq_refuses_an_altered_number(compiled, pattern, factor):
    text = str(export(step(degree=9, eps="1/10"), "coq"))
    changed, count = re.subn(pattern, lambda number: str(int(int(number[0]) * Fraction(factor))), text)
    assert count == 1
    assert "Error" in compiled(changed).stderr


def test_the_statements_are_those_of_the_contract():
    text = " ".join(str(export(step(degree=5, eps="1/10"), "coq")).split())
    assert (
        "Theorem member : (forall x, 0 <= x <= 1 -> 0 <= p x <= 1) /\\ (forall x, x <= 0 -> p x <= 0) /\\ "
        "(forall x, 1 <= x -> 1 <= p x)."
    ) in text
    assert (
        "Theorem error_bound : (forall x, 0 <= x <= 1/2 - eps -> p x <= error) /\\ "
        "(forall x, 1/2 + eps <= x <= 1 -> 1 - error <= p x)."
    ) in text
    assert theorems(str(export(certify("2x"), "coq"))) == ["not_member"]


def test_what_is_left_out_is_said_in_the_file_and_on_the_terminal(tmp_path):
    symqsp.design("erf(x)", error="1e-2").save(tmp_path / "design.json")
    outcome = run("export", tmp_path / "design.json", "--to", "coq")
    assert "not proved in Coq: in the convention wx, with these" in outcome.stdout
    assert "not proved in Coq: in the convention wx, with these" in outcome.stderr
    assert "p is the true polynomial" in " ".join(str(export(CASES["enclosed"](), "coq")).split())


def test_a_users_text_stays_in_its_comment():
    assert comment('a *) Axiom b : False. (* " \n') == "(* a * ) Axiom b : False. ( * *)"
    document = altered(symqsp.approx("x^2", "bounded", degree=2), "target", "(x)*(x)\n**(1)")
    opening = str(export(document, "coq")).split("Set Warnings")[0]
    assert "(x)*(x) **(1)" in " ".join(opening.split())
    assert not re.sub(r"\(\*.*?\*\)", "", opening, flags=re.S).strip()


def test_the_limit_and_other_options():
    with pytest.raises(LimitExceeded, match="coq=2048"):
        export(certify("T_2049(x)/2", "qsp"), "coq")
    with pytest.raises(InputError, match="no other option"):
        export(certify("x"), "coq", basis="chebyshev")


@needs_coq
@pytest.mark.slow
@pytest.mark.parametrize("degree", [5, 21])
def test_a_bound_with_nothing_to_spare_compiles(compiled, degree):
    result = step(degree=degree, eps="1/10")
    (claim,) = (c for c in read_claims(open_document(result.document)) if isinstance(c, StepFloor))
    tight = altered(
        result, "best_possible", str(claim.proof.floor(claim.gap.step.probability, claim.gap.eps))
    )
    assert "best_possible" in theorems(text := str(export(tight, "coq")))
    assert (outcome := compiled(text)).returncode == 0, outcome.stderr
