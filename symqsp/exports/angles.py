"""Exports a document's angles, in the convention that is asked for, with what rounding does to them.

Real phases and the angles of generalised QSP take the same road, and here both are called angles.
"""

from typing import cast

from flint import fmpq

from ..circuits.phases import DOUBLE_DIGITS, PhaseList, converted
from ..kernel.arithmetic.gqsp import GQSP_CONVENTIONS
from ..kernel.arithmetic.poly import Poly
from ..kernel.circuits.comparisons import AnyCircuit
from ..kernel.circuits.gqsp import AngleCircuit, AnyAngles, GqspAngles
from ..kernel.circuits.parts import PART_NAMES, SplitCircuit
from ..kernel.conventions import ANGLE_CONVENTIONS, PHASE_CONVENTIONS
from ..kernel.errors import InputError
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import RealPoly, centred_coefficients, polynomial_with
from ..kernel.records import Document, WrittenPoly
from ..messages import Message
from ..numeric.members import part_of_parity
from .designs import require_doubles_suffice
from .lists import LISTS, angle_rows, readings, write_angles, write_parts
from .notes import angles_note, design_notes
from .qasm import gate_factors, gate_readings, write_qasm
from .requests import ExportRequest, Source, Written

_CONSTANT_DIGITS = 50  # to which a constant is rounded when it is converted: far more than a double shows
_OTHER_TARGET = (
    "this is the same circuit, but not the same target: the probability is 1 - |U00|^2 at sqrt(1 - x)"
)


def export_angles(source: Source, circuit: AnyCircuit, request: ExportRequest) -> Written:
    document = source.document
    own = document.read(str, "convention")
    convention = _convention_to_write(own, request)
    if request.exact and "bits" in document:
        raise InputError("these angles are multiples of pi; the document's `multiples` has them exactly")
    require_doubles_suffice(document)
    if isinstance(circuit, SplitCircuit):
        data, notes = _parts(circuit, document, convention, request)
    else:
        given = circuit.angles if isinstance(circuit, AngleCircuit) else circuit.phases
        angles, note = _prepared(given, circuit.polynomial, document, convention, request)
        data, notes = _file(angles, convention, request), (note,)
    if _is_probability(own) == _is_probability(convention):
        notes += design_notes(document)
    return data, notes


def _parts(circuit: SplitCircuit, document: Document, convention: str, request: ExportRequest) -> Written:
    """The list that is selected; or both, in a JSON object."""
    if request.select is None and request.to not in ("json", "qsvt"):
        raise InputError(
            Message("the document holds two lists; give {--select} even or odd, or {--to:json} for both")
        )
    if _is_probability(convention):
        raise InputError(f"the entries of two lists add up, but {convention} realises a probability")
    lists, notes = {}, []
    for parity, (name, part) in enumerate(zip(PART_NAMES, circuit.parts, strict=True)):
        if request.select in (None, name):
            p = _part(circuit.polynomial, parity)
            lists[name], note = _prepared(part.phases, p, document, convention, request)
            notes.append(f"for the {name} list, with the {name} part of p in place of p: {note}")
    if request.select is None:
        return write_parts(lists, request.exact), tuple(notes)
    return _file(lists[request.select], convention, request), tuple(notes)


def _part(p: RealPoly, parity: int) -> RealPoly:
    """The even (0) or odd (1) part."""
    if isinstance(p, Poly):
        return part_of_parity(p, parity)
    kept = (c if k % 2 == parity else fmpq(0) for k, c in enumerate(centred_coefficients(p)))
    return polynomial_with(kept, None if p.span and p.span.centre else p.span)


def _prepared(
    given: PhaseList | AnyAngles,
    p: WrittenPoly,
    document: Document,
    convention: str,
    request: ExportRequest,
) -> tuple[PhaseList | AnyAngles, str]:
    """The angles in the convention to be written, and how well they realise p once they are."""
    listed = [*given.theta, *given.phi, given.lambda_] if isinstance(given, AnyAngles) else given
    digits = max(map(_digits_in, listed))  # converting must not lose any
    own = document.read(str, "convention")
    is_design = document.read(str, "kind") == "design"
    if request.exact and convention == own:  # so that a constant is written as it is
        return given, angles_note([given], convention, p, digits, is_design)
    angles = _converted(given, own, convention, digits)
    if _is_probability(own) != _is_probability(convention):
        return angles, _OTHER_TARGET
    return angles, angles_note(_angle_readings(angles, convention, request), convention, p, digits, is_design)


def _digits_in(angle: Real) -> int:
    if not isinstance(angle, fmpq):
        return _CONSTANT_DIGITS
    return max(DOUBLE_DIGITS, angle.q.bit_length() * 3 // 10)  # a bit is about 3/10 of a digit


def _file(angles: PhaseList | AnyAngles, convention: str, request: ExportRequest) -> bytes:
    if request.to == "qasm":
        return write_qasm(cast(list[fmpq] | GqspAngles, angles), convention)  # it is never exact
    # qml.QSVT applies its first angle first. That transposes the product, which keeps U00.
    return write_angles(angles, convention, request.to if request.to in LISTS else "json", request.exact)


def _is_probability(convention: str) -> bool:
    return convention in PHASE_CONVENTIONS and PHASE_CONVENTIONS[convention].is_probability


def _convention_to_write(own: str, request: ExportRequest) -> str:
    """The convention that is asked for, or that the format needs, or else the document's `own`."""
    to, asked = request.to, request.convention
    if to == "qsvt":
        if _is_probability(own) or asked not in (None, "reflection"):
            raise InputError(
                "qml.QSVT takes the convention reflection, for a target in qsp; zy realises a probability"
            )
        return "reflection"
    convention = asked or ("gqsp" if to == "gqsp" else own)
    if own in GQSP_CONVENTIONS and convention not in GQSP_CONVENTIONS:
        raise InputError(
            Message("{--convention} is one of {}, not {}", ", ".join(GQSP_CONVENTIONS), repr(convention))
        )
    if convention in GQSP_CONVENTIONS:
        _refuse_shape(convention, to)
    return convention


def _refuse_shape(convention: str, to: str) -> None:
    """Refuse a format that cannot hold the angles of generalised QSP as their toolkit takes them."""
    shape = ANGLE_CONVENTIONS[convention].shape
    if shape == "rows" or to in ("json", "qasm") or (shape == "steps" and to in LISTS):
        return
    if shape == "triple" and to in LISTS:
        raise InputError(
            Message("{} takes two lists and a number, which are no array; give {--to:json}", convention)
        )
    raise InputError(
        Message(
            "an array of angles is for qml.GQSP, in the convention gqsp; give {--convention:gqsp}, or "
            "{--to:json}"
        )
    )


def _converted(
    angles: PhaseList | AnyAngles, own: str, convention: str, digits: int
) -> list[fmpq] | GqspAngles:
    if isinstance(angles, AnyAngles):
        from ..circuits.gqsp import converted_angles

        return converted_angles(angles, own, convention, digits)
    return converted(angles, own, convention, digits)


def _angle_readings(
    angles: list[fmpq] | GqspAngles, convention: str, request: ExportRequest
) -> list[list[fmpq] | GqspAngles]:
    """What a reader of the file may take the angles for."""
    rows = angle_rows(angles)
    if request.to == "qasm":
        by_row = list(map(gate_readings, rows, gate_factors(convention)))
    else:
        by_row = [readings(row, request.to, request.exact) for row in rows]
    if isinstance(angles, GqspAngles):
        return [GqspAngles(theta, phi, lambda_) for theta, phi, (lambda_,) in zip(*by_row, strict=True)]
    return list(by_row[0])
