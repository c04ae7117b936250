"""The `export` command."""

import os
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..exports.documents import FORMATS, export_document
from ..exports.lists import LISTS
from ..exports.requests import ExportRequest, Source
from ..formats.circles import holds_gqsp_angles
from ..formats.files import PathLike, decode, read_bytes, write_atomically
from ..formats.reading import read_angles
from ..kernel.circuits.parts import PART_NAMES
from ..kernel.documents import read_claims
from ..kernel.errors import InputError, RefusedDocument
from ..kernel.records import WrittenPoly
from ..messages import Message
from ..numeric.polynomials import BASES
from ..results import as_text
from ..results.base import Result, opened
from ..runtime.calls import command
from ..upgrading import is_old
from .check import accepted, raw_document
from .conventions import ALL_CONVENTIONS, ConventionName, named_convention, names_gqsp
from .options import one_of
from .reading import read_written

_NPY_MAGIC = b"\x93NUMPY"  # how every .npy file begins


@dataclass(frozen=True)
class Export:
    """The bytes of an exported file, and `notes` on what they mean and what rounding did to the proofs."""

    data: bytes
    notes: tuple[str, ...]

    def save(self, path: PathLike) -> None:
        write_atomically(path, self.data)

    def __str__(self) -> str:
        if self.data.startswith(_NPY_MAGIC):
            return f"<a .npy file of {len(self.data)} bytes>"
        return self.data.decode().rstrip()

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        printer.text("\n".join([str(self), *(f"note: {note}" for note in self.notes)]))


@command
def export(
    document: Any,
    to: str,
    *,
    basis: str | None = None,
    domain: Any = None,
    convention: ConventionName | None = None,
    exact: bool = False,
    from_: ConventionName | None = None,
    select: str | None = None,
) -> Export:
    """Write a result or a stored document for another tool.

    The formats npy, json and csv list doubles, or exact text with `exact`: the phases if the document has
    any and no `basis` is asked for, otherwise the coefficients. A member's are rounded so that they stay in
    its class, and InputError is raised if they cannot be. sympy and latex give the exact polynomial.
    qsvt lists the angles for `qml.QSVT`, gqsp those for `qml.GQSP`, and qasm is the one-qubit circuit
    in OpenQASM 3. coq states the claims as theorems that Coq checks, and proof writes them in LaTeX.
    With `from_`, a convention, the input is a bare list of phases. A response lists its coefficients.
    Of a document's two lists, `select` picks the even or the odd one.

    >>> import symqsp
    >>> print(export(symqsp.certify("x^3"), "json", basis="chebyshev"))
    [0.0, 0.75, 0.0, 0.25]
    """
    to = one_of(to, "to", FORMATS)
    convention = convention and named_convention(convention)
    basis = basis and one_of(basis, "basis", (*BASES, "circle"))
    if exact and to in ("npy", "qasm"):
        raise InputError(Message("the format {} holds doubles, so it takes no {--exact:True}", to))
    request = ExportRequest(to, basis, domain, convention, exact)
    if from_ is not None:
        return _export_bare_list(document, named_convention(from_, "from"), select, request)
    result, text = (document, document.to_json()) if isinstance(document, Result) else _loaded(document)
    if select is not None and "parts" in opened(result):
        select = one_of(select, "select", PART_NAMES)
    return _export(result, text, request._replace(select=select))


def _export(result: Result, text: str, request: ExportRequest, notes: tuple[str, ...] = ()) -> Export:
    source = Source(opened(result), text, partial(_stand_in, result))
    data, own_notes = export_document(source, request)
    return Export(data, notes + own_notes)


def _stand_in(result: Result) -> tuple[WrittenPoly, tuple[str, ...]]:
    p, data = read_written(result, {}, False)
    return p, data.notes


def _export_bare_list(
    phases: Any, convention: ConventionName, select: str | None, request: ExportRequest
) -> Export:
    """The response of the phases serves as their document."""
    from .angles import response

    found = response(phases, convention, select=select)
    asks_for_phases = request.to in LISTS and request.basis is None and request.domain is None
    if asks_for_phases and not request.convention:
        request = request._replace(convention=convention)
    name = "P" if names_gqsp(convention) else "p"
    closeness = read_claims(opened(found))[0].sentence()
    notes = (*found.notes, f"{name} is the response of the given phases: {closeness}")
    return _export(found, found.to_json(), request, notes)


def _loaded(document: Any) -> tuple[Result, str]:
    """The result, and the text of its document in the version that the user holds, for a proof to cite.

    What may be a bare list of phases gets an error that points to --from.
    """
    try:
        raw = raw_document(document)
        result = accepted(raw)
        return result, as_text(raw) if is_old(raw) else result.to_json()
    except RefusedDocument:
        raise
    except InputError:
        mistake = _taken_for_phases(document)
        if mistake is None:
            raise
    raise InputError(Message("{}, say what they mean with {--from}: {}", mistake, ", ".join(ALL_CONVENTIONS)))


def _taken_for_phases(source: Any) -> str | None:
    """How to begin that error, if the source may hold phases."""
    if isinstance(source, str) and source == "-":  # standard input cannot be read twice
        return None
    try:
        data = read_angles(source, False, on_circle=None)
    except InputError:
        # It may have several arrays or columns, and so need --select as well.
        return "this is not a symqsp document; if it holds phases" if _is_foreign_file(source) else None
    if data.document is None or holds_gqsp_angles(data):
        return "this is a list of numbers, not a symqsp document; if they are phases"
    return None


def _is_foreign_file(source: Any) -> bool:
    """Whether it is a file that does not even begin as a document does."""
    if not isinstance(source, str | os.PathLike) or not os.path.isfile(source):
        return False
    contents = read_bytes(source)
    try:
        return not decode(contents).lstrip().startswith("{")
    except InputError:  # it is not text
        return True
