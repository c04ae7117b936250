"""The `export` command."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from flint import fmpq

from ..circuits.phases import converted, product_bits, safe_bound
from ..exports.formulas import write_formula
from ..exports.lists import LISTS, readings, write_list, write_npy
from ..exports.qasm import as_written, gate_factor, write_qasm
from ..formats.circles import holds_gqsp_angles
from ..formats.files import PathLike, write_atomically
from ..formats.reading import read_angles, read_with_notes
from ..kernel.arithmetic.chebyshev import l1_norm
from ..kernel.arithmetic.circuits import CONVENTIONS, residual_of, window_of
from ..kernel.arithmetic.intervals import SYMMETRIC, Interval
from ..kernel.arithmetic.numbers import abbreviate, round_up
from ..kernel.arithmetic.poly import Poly, pack
from ..kernel.classes import CLASSES, PolynomialClass
from ..kernel.documents import is_on_circle, read_claims
from ..kernel.errors import InputError
from ..kernel.records import Document
from ..numeric.polynomials import BASES, basis_of, in_doubles
from ..numeric.regions import to_interval
from ..positivity.membership import verdict
from ..results.base import Result
from ..results.membership import Membership
from ..runtime.lock import exclusively
from .check import load
from .options import ALL_CONVENTIONS, deliver, names_gqsp, one_of

FORMATS = (*LISTS, "sympy", "latex", "qsvt", "gqsp", "qasm", "coq", "proof")
_REPAIR = ", or `symqsp repair --doubles` first"


@dataclass(frozen=True)
class Export:
    """The bytes of an exported file, and `notes` on what they mean and what rounding did to the proofs."""

    data: bytes
    notes: tuple[str, ...]

    def save(self, path: PathLike) -> None:
        write_atomically(path, self.data)

    def __str__(self) -> str:
        if self.data.startswith(b"\x93NUMPY"):
            return f"<a .npy file of {len(self.data)} bytes>"
        return self.data.decode().rstrip()


@exclusively
def export(
    document: Any,
    to: str,
    *,
    basis: str | None = None,
    domain: Any = None,
    convention: str | None = None,
    exact: bool = False,
    from_: str | None = None,
    select: str | None = None,
) -> Export:
    """Write a result or a stored document for another tool.

    The formats npy, json and csv list doubles, or exact text with `exact`: the phases if the document has
    any and no `basis` is asked for, otherwise the coefficients. sympy and latex give the exact polynomial.
    qsvt lists the angles for `qml.QSVT`, gqsp those for `qml.GQSP`, and qasm is the one-qubit circuit
    in OpenQASM 3. coq states the claims as theorems that Coq checks, and proof writes them in LaTeX.
    With `from_`, a convention, the input is a bare list of phases. A response lists its coefficients.

    >>> import symqsp
    >>> print(export(symqsp.certify("x^3"), "json", basis="chebyshev"))
    [0.0, 0.75, 0.0, 0.25]
    """
    to = one_of(to, "to", FORMATS)
    convention = convention and one_of(convention, "convention", ALL_CONVENTIONS)
    if exact and to in ("npy", "qasm"):
        raise InputError(f"the format {to} holds doubles, so it takes no --exact")
    if from_ is not None:
        from .angles import response

        from_ = one_of(from_, "from", ALL_CONVENTIONS)
        found = response(document, from_, select=select)
        is_list = to in LISTS and basis is domain is None
        wanted = convention or (from_ if is_list else None)
        written = export(found, to, basis=basis, domain=domain, convention=wanted, exact=exact)
        name = "P" if names_gqsp(from_) else "p"
        origin = f"{name} is the response of the given phases: {read_claims(found._document)[0].sentence()}"
        return Export(written.data, (*found.notes, origin, *written.notes))
    if select is not None:
        raise InputError("--select picks a bare list of phases; say what they mean with --from CONVENTION")
    result = _loaded(document)
    fields = result._document
    if is_on_circle(fields):
        from .gqsp_export import export_circle

        return Export(*export_circle(fields, to, basis, domain, convention, exact))
    if to == "gqsp" or names_gqsp(convention) or str(basis).lower() == "circle":
        raise InputError("the document is about a real polynomial in x, not about the class gqsp")
    if to in ("coq", "proof"):
        if exact or any(option is not None for option in (basis, domain, convention)):
            raise InputError(f"the format {to} writes the document as it is, so it takes no other option")
        return _proof(result, to)
    of_polynomial = to in ("sympy", "latex") or basis is not None or domain is not None
    has_phases = "phases" in fields and fields.read(str, "kind") != "response"
    if to in ("qsvt", "qasm") or convention is not None or (has_phases and not of_polynomial):
        if of_polynomial:
            raise InputError("ask either for the phases, or for the polynomial in a --basis, not for both")
        return _phases(fields, to, convention, exact)
    p, notes = _exact_polynomial(result)
    p = _in_basis(p, basis, domain)
    if to not in LISTS:
        return Export(write_formula(p, to), notes)
    where = f" on {p.span}" if p.span else ""
    notes += (f"these are the {basis_of(p)} coefficients{where}, lowest degree first",)
    if to == "npy":  # with no detour through millions of exact numbers
        doubles = in_doubles(p)
        padded = [*doubles.doubles, *[0.0] * (p.degree - doubles.degree)]
        return Export(write_npy(padded), (*notes, *_rounding_notes(fields, p, [doubles])))
    rounded = [Poly(pack(values), p.span) for values in readings(p.coefficients(), to, exact)]
    notes += tuple(_rounding_notes(fields, p, rounded))
    return Export(write_list(p.coefficients(), to, exact, "coefficient"), notes)


def _loaded(document: Any) -> Result:
    try:
        return load(document)
    except InputError as error:
        try:
            data = None if document == "-" else read_angles(document, False, on_circle=None)
            is_bare = data is not None and (data.convention is None or holds_gqsp_angles(data))
        except InputError as why_not:
            is_bare = "--select" in str(why_not)
        if is_bare and "checker" not in str(error):
            raise InputError(
                "this is a list of numbers, not a symqsp document; "
                f"if they are phases, say what they mean with --from: {', '.join(ALL_CONVENTIONS)}"
            ) from None
        raise


def _exact_polynomial(result: Result) -> tuple[Poly, tuple[str, ...]]:
    """The document's polynomial; or, with a note, the exact one that stands for enclosed coefficients."""
    is_enclosed = "polynomial.radius" in result._document
    return read_with_notes(result, {}) if is_enclosed else (result._document.read(Poly, "polynomial"), ())


def _proof(result: Result, to: str) -> Export:
    from ..exports.coq import write_coq
    from ..exports.proof import write_proof

    claims = read_claims(result._document)
    return Export(
        *(
            write_coq(claims, *_exact_polynomial(result))
            if to == "coq"
            else write_proof(claims, result.to_json())
        )
    )


def _in_basis(p: Poly, basis: str | None, domain: Any) -> Poly:
    if one_of(basis or ("chebyshev" if domain else basis_of(p)), "basis", BASES) == "chebyshev":
        return p.on(to_interval(domain) if domain else p.span or SYMMETRIC)
    if domain is not None:
        raise InputError("--domain belongs to the Chebyshev basis only")
    return p.on(None)


def _rounding_notes(fields: Document, p: Poly, rounded: Sequence[Poly]) -> Iterator[str]:
    if all(q == p for q in rounded):
        return
    class_ = fields.read(PolynomialClass) if fields.read(str | None, "class") in CLASSES else None
    window = _claimed_interval(fields) or (class_ and class_.home().bounded()) or p.span or SYMMETRIC
    shift = round_up(max(l1_norm((q - p).on(window).terms) for q in rounded), 2)
    yield f"rounding moves the values on {window} by up to {abbreviate(shift)}"
    if class_ is None or not fields.read(bool, "member"):
        return
    for q, reading in zip(rounded, ("the doubles", "the decimals, read exactly,"), strict=False):
        if q == p or deliver(Membership, "membership", [verdict(q, class_)]):
            yield f"{reading} are still in {class_}"
        else:
            yield f"WARNING: {reading} are NOT in {class_}; use --exact{_REPAIR * (q is rounded[0])}"


def _claimed_interval(fields: Document) -> Interval | None:
    """Where the document's bounds hold, for the kinds that do not leave that to a class."""
    if "intervals" in fields:
        parts = fields.read(list[Interval], "intervals")
        return Interval(parts[0].lower, parts[-1].upper)
    if fields.read(str, "kind") in ("verification", "response"):
        return window_of(fields.read(str, "convention"))
    return fields.read(Interval | None, "on") if "class" not in fields else None


def _phases(fields: Document, to: str, convention: str | None, exact: bool) -> Export:
    if "phases" not in fields:
        raise InputError("the document holds no phases; find them with `symqsp phases`")
    own = fields.read(str, "convention")
    if to == "qsvt" and (own == "zy" or convention not in (None, "reflection")):
        raise InputError(
            "qml.QSVT takes the convention reflection, for a target in qsp; zy realises a probability"
        )
    convention = one_of("reflection" if to == "qsvt" else convention or own, "convention", CONVENTIONS)
    given = fields.read(list[fmpq], "phases")
    digits = max(17, *(phase.q.bit_length() * 3 // 10 for phase in given))
    phases: list[fmpq] = converted(given, own, convention, digits)
    if (own == "zy") == (convention == "zy"):
        p, bits = fields.read(Poly, "polynomial"), product_bits(digits, len(phases))
        written = as_written(phases, gate_factor(convention)) if to == "qasm" else readings(phases, to, exact)
        error = max(safe_bound(residual_of(angles, convention, p, bits)) for angles in written)
        note = f"as written, these {convention} phases realise p to within {abbreviate(error)}"
    else:
        note = (
            "this is the same circuit, but not the same target: the probability is 1 - |U00|^2 at sqrt(1 - x)"
        )
    if to == "qasm":
        return Export(write_qasm(phases, convention), (note,))
    # qml.QSVT applies its first angle first. That transposes the product, which keeps U00.
    return Export(write_list(phases, "json" if to == "qsvt" else to, exact, "phase"), (note,))
