"""The formula of a document that has parameters. Their names are a user's, and stay mere names."""

import re

from ..kernel.claims.expansions import NamedFit
from ..kernel.claims.families import (
    WrittenFamily,
)
from ..kernel.errors import InputError
from ..kernel.exact.text import PARAMETER
from ..kernel.records import Document, WrittenPoly
from ..messages import Message
from .formulas import FORMULAS, write_formula

KINDS_WITH_PARAMETERS = ("family", "expansion")

_GREEK = re.compile(
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|rho|sigma|tau|phi|chi|psi|omega"
    "|Gamma|Delta|Theta|Lambda|Xi|Sigma|Phi|Psi|Omega"
)
_OWN_LETTERS = ("p", "P", "T", "C", "S")  # the section's own, so a parameter of that name is set apart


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


def family_formula(p: WrittenPoly, to: str) -> bytes:
    text = write_formula(p, to).decode()
    if to == "latex":
        return with_names(text).encode()
    return re.sub(rf"{re.escape(PARAMETER)}(\w+)", lambda found: _sympy_name(found[1]), text).encode()


def _sympy_name(name: str) -> str:
    """To sympy many words are functions, such as gamma and S, but no single small letter is."""
    return name if len(name) == 1 and name.islower() else f"Symbol('{name}')"


def latex_name(name: str) -> str:
    """For maths mode. The kernel allows only letters, digits and underscores in a name."""
    stem, _, index = name.partition("_")
    if index.isalnum():
        return f"{latex_name(stem)}_{{{index}}}"
    if _GREEK.fullmatch(name):
        return rf"{{\{name}}}"
    if len(name) == 1:
        return rf"\mathtt{{{name}}}" if name in _OWN_LETTERS else name
    return r"\mathit{" + name.replace("_", r"\_") + "}"


def with_names(latex: str) -> str:
    """The typesetter of trees takes a parameter for an unknown function of no argument."""
    return re.sub(
        rf"\\operatorname\{{{re.escape(PARAMETER)}(\w+)\}}", lambda found: latex_name(found[1]), latex
    )
