"""Every claim comes down to the few judgements, and each of those stands on its own."""

import json
from dataclasses import replace

import pytest
from flint import fmpq

import symqsp
from proofs_checks.stored import DOCUMENTS
from symqsp.kernel import judgements
from symqsp.kernel.claims.steps import LeastStep
from symqsp.kernel.documents import judgements_in, open_document, read_claims
from symqsp.kernel.errors import Refusal
from symqsp.kernel.records import Judgement
from symqsp.upgrading import upgraded

CLAIMS = [
    claim
    for path in DOCUMENTS
    for claim in read_claims(open_document(upgraded(json.loads(path.read_bytes()))))
]


def some(kind, **fields):
    wanted = (each for each in judgements_in(CLAIMS) if isinstance(each, kind))
    return next(each for each in wanted if all(isinstance(vars(each)[k], t) for k, t in fields.items()))


def test_the_stored_documents_use_every_judgement_and_no_other():
    assert {type(each) for each in judgements_in(CLAIMS)} == set(Judgement.__subclasses__())
    assert all(kind.__module__ == judgements.__name__ for kind in Judgement.__subclasses__())


def test_only_a_vacuous_sentence_has_no_judgement():
    bare = [claim for claim in CLAIMS if claim.sentence() and not claim.judgements()]
    assert all((claim.least_degree if isinstance(claim, LeastStep) else claim.least) <= 1 for claim in bare)


@pytest.mark.parametrize("kind", [judgements.Near, judgements.NoneBelow])
def test_a_proof_for_one_aim_does_not_serve_for_another(kind):
    step, approximation = some(kind, aim=judgements.Gap), some(kind, aim=judgements.Aim)
    for right, other in ((step, approximation), (approximation, step)):
        right.replay()
        with pytest.raises(Refusal):
            replace(right, proof=other.proof).replay()


def test_a_distance_at_a_point_needs_its_proof():
    entry = some(judgements.Entry, at=type(None))
    entry.replay()
    with pytest.raises(Refusal, match="go together"):
        replace(entry, at=fmpq(0), least=entry.error).replay()


def test_a_complex_approximation_needs_its_target():
    document = symqsp.approx("0.5 exp(i x)", "gqsp", degree=2).document
    bare = {key: value for key, value in document.items() if key not in ("target", "defined", "error")}
    bare["proof"] = {"member": document["proof"]["member"]}
    assert symqsp.check(bare).refusals == ("target is missing",)
