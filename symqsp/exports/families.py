"""What can be exported of a document that has parameters."""

from ..kernel.claims.expansions import NamedFit
from ..kernel.claims.families import (
    WrittenFamily,
)
from ..kernel.errors import InputError
from ..kernel.records import Document, WrittenPoly
from ..messages import Message
from .formulas import FORMULAS

KINDS_WITH_PARAMETERS = ("family", "expansion")


def refuse_other_formats(document: Document, to: str) -> None:
    if document.read(str, "kind") == "family":
        if to not in (*FORMULAS, "proof"):
            text = "a family has parameters, so its only formats are sympy, latex and proof, and not {}"
            raise InputError(Message(text, to))
    elif to not in FORMULAS:
        text = "a circuit with names has parameters, so its only formats are sympy and latex, and not {}"
        raise InputError(Message(text, to))


def generic_polynomial(document: Document) -> WrittenPoly:
    """Its coefficients hold the parameters."""
    if document.read(str, "kind") == "family":
        family: WrittenFamily = document.read(WrittenFamily)
        return family.polynomial.generic
    fit: NamedFit = document.read(NamedFit)
    return fit.polynomial


def undefined_notes(document: Document) -> tuple[str, ...]:
    """A divisor may have cancelled, so the formula does not show all that the family leaves out."""
    texts = document.read(list[str] | None, "denominators") or []
    return tuple(f"the family is undefined where {text} = 0" for text in texts)
