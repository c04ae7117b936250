"""What rounding for another tool does to a document's claims. The kernel replays each note's claim first.

A double is written as its shortest decimal, which is a slightly different number. A reader may take either,
so every note covers both readings.
"""

from collections.abc import Sequence
from typing import TypeVar

from flint import fmpq

from ..circuits.phases import PhaseList, fit_claim
from ..circuits.sharpening import sharpened
from ..kernel.arithmetic.numbers import abbreviate
from ..kernel.circuits.gqsp import AnyAngles
from ..kernel.claims.designs import PolynomialError
from ..kernel.claims.exports import WrittenAngles
from ..kernel.documents import read_claims
from ..kernel.errors import own_proof
from ..kernel.records import Claim, Document, WrittenPoly

C = TypeVar("C", bound=Claim)


def angles_note(
    readings: Sequence[PhaseList | AnyAngles],
    convention: str,
    p: WrittenPoly,
    digits: int,
    is_noise: bool,
) -> str:
    """The error with which the angles realise p, in the worst of their readings.

    An error that `is_noise`, as in a design, is worth a sharper proof.
    """
    fits = [fit_claim(angles, convention, p, digits) for angles in readings]
    if is_noise:
        fits = list(map(sharpened, fits))
    return replayed(WrittenAngles(fits)).sentence()


def scale_notes(document: Document, subject: str) -> tuple[str, ...]:
    """If the document has a scale, say that what is written is not yet divided by it."""
    scale = document.read(fmpq | None, "scale")
    if scale is None:
        return ()
    return (f"{subject} stands for {abbreviate(scale)} times the target; divide its values by that scale",)


def design_notes(document: Document) -> tuple[str, ...]:
    """For a design, the other half of the error of exported angles: that of its polynomial."""
    if document.read(str, "kind") != "design":
        return ()
    sentences = (claim.sentence() for claim in read_claims(document) if isinstance(claim, PolynomialError))
    return (*sentences, *scale_notes(document, "the circuit's entry"))


def replayed(claim: C) -> C:
    """The claim, once the kernel has accepted it."""
    with own_proof():
        claim.replay()
    return claim
