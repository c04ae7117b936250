"""A document as one Coq file, with each claim that it covers as a theorem over the real numbers."""

import re

from ...kernel.arithmetic.poly import Poly
from ...kernel.claims.steps import Goal, Ripple
from ...kernel.errors import InputError
from ...kernel.exact.constants import Constant
from ...kernel.exact.polynomials import RealPoly
from ...kernel.limits import within
from ...kernel.records import Claim
from ...messages import Call, Message
from ...numeric.polynomials import local_variable
from ...numeric.reals import beside
from .claims import left_out, theorem_for
from .facts import Facts
from .library import CHECKERS, DEFINITIONS, sources
from .rational import DIGITS
from .terms import comment, formula, integers
from .theorems import Theorem


def write_coq(claims: list[Claim], p: RealPoly, remarks: tuple[str, ...]) -> tuple[bytes, tuple[str, ...]]:
    """The file, and notes on what it leaves out. `remarks` say how p stands for the document's polynomial."""
    within("coq", p.degree, "the degree of a proof in Coq")
    facts = Facts(p)
    proved: list[Theorem] = []
    notes = list(remarks)
    goal = next((beside(claim.goal, -1, DIGITS) for claim in claims if isinstance(claim, Goal)), None)
    for claim in claims:
        if theorem := theorem_for(facts, claim, goal):
            namesakes = [each for each in claims if each.NAME == claim.NAME]
            if len(namesakes) > 1:  # one for each interval
                number = next(k for k, each in enumerate(namesakes, 1) if each is claim)
                theorem = _numbered(theorem, number)
            proved.append(theorem)
            notes += [note for note in (*theorem.notes, *_rounded_in(claim)) if note not in notes]
        elif claim.sentence() and not claim.is_trivial:
            notes.append(left_out(claim))
    if not proved:
        raise nothing_covered()
    parts = [
        comment("Written by symqsp. Check it with coqc, from Coq 8.16 or later with Bignums."),
        *map(comment, notes),
        *sources(DEFINITIONS, facts.uses),
        *(_definition(p) if isinstance(p, Poly) else []),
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


def _numbered(theorem: Theorem, number: int) -> Theorem:
    """One of several about the same function, with its own name and its own `error`."""

    def own(text: str) -> str:
        return re.sub(r"\berror\b", f"error_{number}", text)

    return theorem._replace(
        statement=own(theorem.statement),
        steps=list(map(own, theorem.steps)),
        definitions=tuple(
            each.replace("Definition error ", own("Definition error ")) for each in theorem.definitions
        ),
        name=f"{theorem.name}_{number}",
    )


def nothing_covered() -> InputError:
    """A file with no theorem would pass coqc, and so look like a proof."""
    text = "the format coq covers none of this document's claims; {} replays them all"
    return InputError(Message(text, Call("check")))


def _rounded_in(claim: Claim) -> list[str]:
    """Notes on the irrational numbers for which the claim's own judgements have a rational."""
    if isinstance(claim, Ripple) and isinstance(claim.last_zero, Constant):
        return [f"the theorem ripple is on an interval that ends just above {claim.last_zero}"]
    goal = vars(claim).get("goal")
    if isinstance(goal, Constant):
        return [f"the theorem {claim.NAME} has an error just above the goal {goal}, which makes it stronger"]
    return []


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
