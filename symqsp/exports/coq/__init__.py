"""A document as one Coq file, with each claim that it covers as a theorem over the real numbers."""

from ...kernel.arithmetic.poly import Poly
from ...kernel.claims.steps import Goal
from ...kernel.limits import within
from ...kernel.records import Claim
from ...numeric.polynomials import local_variable
from .claims import left_out, theorem_for
from .facts import Facts
from .library import CHECKERS, DEFINITIONS, sources
from .terms import comment, formula, integers
from .theorems import Theorem


def write_coq(claims: list[Claim], p: Poly, remarks: tuple[str, ...]) -> tuple[bytes, tuple[str, ...]]:
    """The file, and notes on what it leaves out. `remarks` say how p stands for the document's polynomial."""
    within("coq", p.degree, "the degree of a proof in Coq")
    facts = Facts(p)
    proved: list[Theorem] = []
    notes = list(remarks)
    goal = next((claim.goal for claim in claims if isinstance(claim, Goal)), None)
    for claim in claims:
        if theorem := theorem_for(facts, claim, goal):
            proved.append(theorem)
            notes += theorem.notes
        elif claim.sentence() and not claim.is_trivial:
            notes.append(left_out(claim))
    if not proved:
        notes.append("the file defines p, but has no theorem: Coq covers none of this document's claims")
    parts = [
        comment("Written by symqsp. Check it with coqc, from Coq 8.16 or later with Bignums."),
        *map(comment, notes),
        *sources(DEFINITIONS, facts.uses),
        *_definition(p),
        *dict.fromkeys(definition for theorem in proved for definition in theorem.definitions),
        comment("The theorems are at the end. All that lies between here and them is proof."),
        *sources(CHECKERS, facts.uses),
        *facts.text,
        *(
            f"Theorem {name} :\n  {statement}.\nProof.\n  " + "\n  ".join(steps) + "\nQed."
            for statement, steps, *_, name in proved
        ),
        "\n".join(f"Print Assumptions {theorem.name}." for theorem in proved),
    ]
    return ("\n\n".join(parts).rstrip() + "\n").encode(), tuple(notes)


def _definition(p: Poly) -> list[str]:
    series = (
        f"chebyshev 0 coefficients {formula(local_variable(p.span), 'x')}"
        if p.span
        else "horner (map real coefficients) x"
    )
    return [
        comment("The coefficients of p, lowest degree first, over their common denominator."),
        f"Definition coefficients : list bigZ :=\n  {integers(p.terms.numer().coeffs())}.",
        f"Definition denominator : bigZ := {p.terms.denom()}%bigZ.",
        f"Definition p (x : R) : R := {series} / real denominator.",
    ]
