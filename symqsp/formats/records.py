"""JSON objects as lists of numbers: our documents, plain records, and nlft-qsp's tagged files."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

from flint import fmpq

from ..helpers.polynomials import BASES
from ..helpers.rationals import to_rational
from ..helpers.regions import to_interval
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.interpolants import EnclosedInterpolant
from ..kernel.documents import FORMAT, load_json, open_document, replay
from ..kernel.errors import InputError, Refusal, excerpt
from ..kernel.limits import within
from ..kernel.records import Document, Json
from .arrays import Array, choose
from .data import Data, read_values
from .objects import from_polynomial

_NLFT_PHASES = {"@qspx/phase_factors/chebqsp": "wx", "@qspx/phase_factors/qsvt": "reflection"}
_USUAL, _SETTINGS = {"phases", "coefficients"}, ("domain", "window", "on")


def parse_record(text: str) -> Any:
    """Parse JSON, keeping decimals as written."""
    return load_json(
        text, parse_float=str, parse_constant=str, parse_int=lambda s: int(s) if len(s) < 20 else s
    )


def polynomial_from_record(record: Mapping[str, Any], select: str | None) -> Data:
    if record.get("format") == FORMAT:
        open_document(dict(record))
        if isinstance(stored := record.get("polynomial"), Mapping) and "radius" in stored:
            return _from_enclosed(dict(record))
    if "@type" in record:
        return _from_nlft(record)
    if isinstance(record.get("polynomial"), Mapping):
        record = record["polynomial"]
    basis, domain = record.get("basis"), record.get("domain")
    if isinstance(basis, str):
        basis = basis.strip().lower()
    if basis is not None and basis not in BASES:
        raise InputError(f"unknown basis {excerpt(basis)}; choose monomial or chebyshev")
    for key in ("order", "parity", "window"):
        if key in record:
            raise InputError(
                f'the key "{key}" could change what the coefficients mean; '
                "remove it, and say it with --order, --parity or --domain"
            )
    if "float64" in record and "coefficients" not in record:
        try:
            stored = {key: record[key] for key in ("basis", "domain", "float64") if key in record}
            return from_polynomial(Document(stored).read(Poly))
        except Refusal as refusal:
            raise InputError(str(refusal)) from None
    data = _chosen(record, "coefficients", select, lambda item: item)
    notes = ("the coefficients only enclose the true ones; their midpoints are used",) * ("radius" in record)
    return data._replace(
        basis=basis, domain=None if domain is None else to_interval(domain), notes=data.notes + notes
    )


def _from_enclosed(document: Json) -> Data:
    """The midpoints are no member. The zeros fix the polynomial, once the checker has tied them together."""
    from ..steps.enclosed import stand_in  # brings numpy

    try:
        enclosed = replay(open_document(document))[0]
    except Refusal as refusal:
        raise InputError(f"the document does not pass the checker: {refusal}") from None
    assert isinstance(enclosed, EnclosedInterpolant)
    p, note = stand_in(enclosed.given.zeros, enclosed.given.step.form, enclosed.radius)
    return from_polynomial(p)._replace(notes=(note,))


def phases_from_record(record: Mapping[str, Any], select: str | None, angle: Callable[[Any], Any]) -> Data:
    if record.get("format") == FORMAT:
        open_document(dict(record))
    if "@type" not in record:
        data = _chosen(record, "phases", select, angle)
        if record.get("format") != FORMAT:
            return data
        radius = abs(to_rational(record.get("phase_radius", 0))) or None
        return data._replace(convention=record.get("convention"), radius=radius)
    if (convention := _NLFT_PHASES.get(str(record["@type"]))) is None:
        raise InputError(
            f"of nlft-qsp's phases only chebqsp and qsvt can be read, not {excerpt(record['@type'])}"
        )
    return Data(read_values(_list(record, "phi"), "phase"), convention=convention)


def _lists(record: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Mapping[str, Any], str]]:
    """Each list that could be the data: its name, the object that holds it, and its key there."""
    within("nesting", prefix.count("/"), "the nesting of the object")
    for key, value in record.items():
        if isinstance(value, Mapping) and "values" not in value:
            yield from _lists(value, f"{prefix}{key}/")
        elif key not in _SETTINGS and (
            isinstance(value, Mapping | list | tuple) or bool(getattr(value, "shape", None))
        ):
            yield f"{prefix}{key}", record, key


def _chosen(record: Mapping[str, Any], usual: str, select: str | None, entry: Callable[[Any], Any]) -> Data:
    """The list that was selected; or the one under the usual key; or the only one."""

    def load(holder: Mapping[str, Any], key: str) -> Data:
        return Data(read_values(map(entry, _list(holder, key)), usual[:-1]))

    found = [] if record.get("format") == FORMAT else list(_lists(record))
    names = tuple(name for name, _, _ in found)
    if select not in names:  # phases are no coefficients, nor the other way round
        found = [] if usual in record else [each for each in found if each[2] not in _USUAL - {usual}]
    if not found:
        return load(record, usual)._replace(names=names)
    data = choose([Array(name, 2, partial(load, holder, key)) for name, holder, key in found], select)
    return data if data.selected else data._replace(notes=(f"the list {excerpt(found[0][0])} was read",))


def _list(record: Mapping[str, Any], key: str) -> Any:
    value = record.get(key)
    if isinstance(value, Mapping):  # nlft-qsp's tagged array
        value = value.get("values")
    if not isinstance(value, list | tuple) and not hasattr(value, "shape"):
        raise InputError(f'the object has no list "{key}"')
    return (_real_part(item, k) if isinstance(item, Mapping) else item for k, item in enumerate(value))  # type: ignore[arg-type]


def _real_part(item: Mapping[str, Any], index: int) -> fmpq:
    real, imaginary = read_values([item.get("re"), item.get("im")], f"entry {index}, part")
    if imaginary:
        raise InputError(f"entry {index} has a nonzero imaginary part")
    return real


def _from_nlft(record: Mapping[str, Any]) -> Data:
    basis = {"@qspx/chebyshev_t": "chebyshev", "@qspx/polynomial": "monomial"}.get(str(record["@type"]))
    if basis is None:
        raise InputError(f"the nlft-qsp object {excerpt(record['@type'])} is not a polynomial")
    start = to_rational(record.get("support_start", 0))
    if start < 0 or start.q != 1:
        raise InputError("support_start must be a whole number from 0 up: negative powers are not polynomial")
    padding = [fmpq(0)] * within("degree", int(start.p), "the degree")
    return Data(padding + read_values(_list(record, "coeffs"), "coefficient"), basis, ordered=True)
