"""One family of claims serves every circuit. The keys of one sort of circuit must not pass beside another."""

import json
from dataclasses import replace

import pytest
from flint import fmpq

import symqsp
from symqsp.circuits import unitaries
from symqsp.circuits.phases import fit_claim
from symqsp.kernel.arithmetic.poly import X
from symqsp.kernel.errors import Refusal

from ..support import DELETE, ROOT, altered

POINT = {"real": "1", "imag": "0"}


def stored(name):
    return json.loads((ROOT / "proofs_checks" / "documents" / f"{name}.json").read_text())


@pytest.mark.parametrize(
    ("name", "path", "change"),
    [
        ("v2/gqsp-verification", "convention", "wx"),
        ("v2/gqsp-verification", "intervals", [["0", "1"]]),
        ("v2/gqsp-verification", "defined", True),
        ("v2/gqsp-verification", "limits_at", []),
        ("v2/gqsp-verification", "phases", ["0"]),
        ("v2/gqsp-verification", "alternatives", []),
        ("v2/gqsp-verification", "at", "1"),
        ("v2/gqsp-verification", "guesses.0.scale", "1"),
        ("v2/gqsp-verification", "guesses.0.convention", "wx"),
        ("v2/gqsp-verification", "guesses.0.near", {"error": "0"}),
        ("v2/gqsp-response", "convention", "wz"),
        ("v2/gqsp-phases", "convention", "zy"),
        ("v2/response", "convention", "gqsp"),
        ("v2/response", "target", "x"),
        ("v2/verification-reduced", "convention", "gqsp"),
        ("v2/verification-reduced", "at", POINT),
        ("v2/verification-reduced", "defined", True),
        ("v2/verification-reduced", "guesses.0.scale", POINT),
        ("v2/verification-reduced", "guesses.0.entry", DELETE),
        ("v2/verification-intervals", "at", POINT),
        ("v2/verification-target", "intervals", DELETE),
        ("v1/verification", "limits_at", []),
        ("v1/verification", "deviation.lower", "-1e-300"),
    ],
)
def test_a_foreign_key_is_refused(name, path, change):
    assert symqsp.check(stored(name))
    assert not symqsp.check(altered(stored(name), path, change))


def test_a_fit_replays_and_can_fail():
    claim = fit_claim([fmpq(1, 100), fmpq(0)], "wx", X, 17)
    claim.replay()
    assert claim.sentence().startswith("in the convention wx, Re U00 is within")
    with pytest.raises(Refusal):
        replace(claim, error=claim.error / 2).replay()


def test_the_error_of_a_unitary_is_a_claim_that_can_fail():
    claim = unitaries.rounded_product([fmpq(1), fmpq(2), fmpq(1, 3)], 5)
    claim.replay()
    product = claim.product
    for wrong in (
        replace(claim, error=product.error),
        replace(product, error=product.error / 2),
        replace(product, phases=product.phases[::-1]),
        replace(product, phases=product.phases[1:]),
    ):
        with pytest.raises(Refusal):
            wrong.replay()
