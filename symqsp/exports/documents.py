"""Exports one part of a checked document: its polynomial, its angles, or its proof."""

from typing import Any

from ..kernel.arithmetic.gqsp import GQSP_CONVENTIONS
from ..kernel.arithmetic.intervals import SYMMETRIC
from ..kernel.arithmetic.poly import Poly
from ..kernel.classes import PolynomialClass
from ..kernel.documents import circuit_in, is_on_circle, read_claims
from ..kernel.errors import InputError
from ..kernel.exact.polynomials import RealPoly, in_basis
from ..kernel.records import Document, WrittenPoly
from ..kernel.targets.expressions import parse
from ..messages import Call, Message
from ..numeric.polynomials import basis_of
from ..numeric.regions import to_interval
from .angles import export_angles
from .coefficients import export_doubles
from .families import (
    KINDS_WITH_PARAMETERS,
    generic_polynomial,
    refuse_other_formats,
    undefined_notes,
)
from .formulas import FORMULAS, expression_text, write_formula
from .lists import LISTS, write_exact_coefficients
from .notes import scale_notes
from .requests import ExportRequest, Source, Written

CIRCUITS = ("qsvt", "gqsp", "qasm")
PROOFS = ("coq", "proof")
FORMATS = (*LISTS, *FORMULAS, *CIRCUITS, *PROOFS)


def export_document(source: Source, request: ExportRequest) -> Written:
    """The part that the request names. If it names none: the angles where there are any, or else p."""
    document = source.document
    if document.read(str, "kind") in KINDS_WITH_PARAMETERS:
        return _with_parameters(source, request)
    _refuse_mismatch(document, request)
    if request.to in PROOFS:
        return _proof(source, request)
    key = "angles" if is_on_circle(document) else "phases"
    asks_for_polynomial = request.to in FORMULAS or request.basis is not None or request.domain is not None
    asks_for_angles = request.to in CIRCUITS or request.convention is not None
    if asks_for_angles and asks_for_polynomial:
        raise InputError(
            Message("ask either for the {}, or for the polynomial in a {--basis}, not for both", key)
        )
    circuit = circuit_in(document)
    if circuit is None:
        if asks_for_angles:
            raise InputError(Message("the document holds no {}; find them with {}", key, Call("phases")))
        return _polynomial(source, request)
    # The angles of a response were its input, and its answer is the polynomial.
    if asks_for_angles or not (asks_for_polynomial or document.read(str, "kind") == "response"):
        return export_angles(source, circuit, request)
    return _polynomial(source, request)


def _with_parameters(source: Source, request: ExportRequest) -> Written:
    refuse_other_formats(source.document, request.to)
    _refuse_mismatch(source.document, request._replace(to=FORMULAS[0]))
    if request.to in PROOFS:
        return _proof(source, request)
    if request.convention is not None:
        raise InputError(Message("a polynomial that has parameters takes no {--convention}"))
    p = generic_polynomial(source.document)
    if isinstance(p, RealPoly):
        p = _in_basis(p, request.basis, request.domain)
    return write_formula(p, request.to), undefined_notes(source.document)


def _refuse_mismatch(document: Document, request: ExportRequest) -> None:
    """Refuse what is for another kind of document, such as a complex one if this one is real."""
    to = request.to
    is_about_lists = to not in (*PROOFS, *FORMULAS) and request.basis is None and request.domain is None
    if request.select is not None and not ("parts" in document and is_about_lists):
        raise InputError(
            Message(
                "{--select} picks one of a document's two lists; or a bare list of phases, with "
                "{--from:CONVENTION}"
            )
        )
    asks_for_circle = request.basis == "circle"
    if not is_on_circle(document):
        if to == "gqsp" or request.convention in GQSP_CONVENTIONS or asks_for_circle:
            raise InputError("the document is about a real polynomial in x, not about the class gqsp")
    elif to == "coq":
        raise InputError(
            Message(
                "the format {} does not cover complex polynomials; {} replays their proofs", to, Call("check")
            )
        )
    elif to == "qsvt":
        raise InputError(
            Message("qml.QSVT takes the phases of a real polynomial; for qml.GQSP, use {--to:gqsp}")
        )
    elif request.domain is not None or (request.basis is not None and not asks_for_circle):
        raise InputError("a complex polynomial has only the basis circle, and no domain")


def _proof(source: Source, request: ExportRequest) -> Written:
    from .coq import nothing_covered, write_coq
    from .family_proofs import family_proof
    from .proof import write_proof

    options = (request.basis, request.domain, request.convention)
    if request.exact or any(option is not None for option in options):
        raise InputError(f"the format {request.to} writes the document as it is, so it takes no other option")
    if source.document.read(str, "kind") == "family":
        return family_proof(source)
    claims = read_claims(source.document)
    if request.to == "proof":
        return write_proof(claims, source.text)
    if "polynomial" not in source.document:
        raise nothing_covered()
    p, notes = source.polynomial()
    assert isinstance(p, RealPoly)
    if "polynomial.radius" in source.document:  # p only stands in for the true one, and needs its own verdict
        from ..positivity.membership import verdict

        assert isinstance(p, Poly)
        claims = [verdict(p, source.document.read(PolynomialClass)), *claims]
    return write_coq(claims, p, notes)


def _polynomial(source: Source, request: ExportRequest) -> Written:
    if "polynomial" not in source.document:
        return _target(source.document, request)
    p, notes = source.polynomial()
    notes += scale_notes(source.document, "this polynomial")
    if isinstance(p, RealPoly):
        p = _in_basis(p, request.basis, request.domain)
    if request.to in FORMULAS:
        return write_formula(p, request.to), notes
    notes += (_order_note(p),)
    if request.exact:
        return write_exact_coefficients(p, request.to), notes
    data, rounding_notes = export_doubles(source.document, p, request.to)
    return data, notes + rounding_notes


def _target(document: Document, request: ExportRequest) -> Written:
    """The range of a function that is no polynomial has only a formula."""
    if request.to not in FORMULAS or request.basis is not None or request.domain is not None:
        raise InputError("the document is about a function that is no polynomial, so it has no coefficients")
    formula = expression_text(parse(document.read(str, "target")), request.to)
    return f"{formula}\n".encode(), ("the document holds no polynomial, so this is its function",)


def _in_basis(p: RealPoly, basis: str | None, domain: Any) -> RealPoly:
    default = "chebyshev" if domain else basis_of(p)
    if (basis or default) == "chebyshev":
        return in_basis(p, to_interval(domain) if domain else p.span or SYMMETRIC)
    if domain is not None:
        raise InputError(Message("{--domain} belongs to the Chebyshev basis only"))
    return in_basis(p, None)


def _order_note(p: WrittenPoly) -> str:
    if not isinstance(p, RealPoly):
        return f"these are the coefficients from z^{p.lowest_power} up"
    where = f" on {p.span}" if p.span else ""
    return f"these are the {basis_of(p)} coefficients{where}, lowest degree first"
