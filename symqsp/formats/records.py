"""JSON objects as lists of numbers: our documents, plain records, and nlft-qsp's tagged files."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

from flint import fmpq

from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.interpolants import EnclosedInterpolant
from ..kernel.documents import FORMAT, load_json, open_document, replay
from ..kernel.errors import InputError, Refusal, excerpt
from ..kernel.limits import within
from ..kernel.records import Document, Json
from ..numeric.polynomials import BASES, power_of_z
from ..numeric.rationals import to_rational
from ..numeric.regions import to_interval
from .arrays import Array, choose
from .data import Data, read_numbers, read_rows, read_values, rearranged
from .laurent import IN_Z, from_circle
from .objects import from_items, from_polynomial

_NLFT_PHASES = {"@qspx/phase_factors/chebqsp": "wx", "@qspx/phase_factors/qsvt": "reflection"}
_LAMBDAS = ("lambda", "lambda_", "lambd", "lbd")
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
    if basis is not None and basis not in (*BASES, "circle"):
        raise InputError(f"unknown basis {excerpt(basis)}; choose monomial, chebyshev or circle")
    for key in ("order", "parity", "window"):
        if key in record:
            raise InputError(
                f'the key "{key}" could change what the coefficients mean; '
                "remove it, and say it with --order, --parity or --domain"
            )
    if basis == "circle" or (
        basis is select is None and ({"real", "imag"} <= record.keys() or "lowest_power" in record)
    ):
        return _on_circle(record, select)
    if "lowest_power" in record:
        raise InputError('the key "lowest_power" needs "basis": "circle"')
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


def _on_circle(record: Mapping[str, Any], select: str | None) -> Data:
    if "domain" in record:
        raise InputError("a domain belongs to the Chebyshev basis only")
    if sum(key in record for key in ("real", "float64", "coefficients")) != 1 or (
        "imag" in record and "real" not in record
    ):
        raise InputError('a polynomial on the circle has the lists "real" and "imag", or else "coefficients"')
    if "float64" in record:
        try:
            stored = {"basis": "circle", "float64": record["float64"], "lowest_power": 0}
            data = from_circle(Document(stored).read(CirclePoly))
        except Refusal as refusal:
            raise InputError(str(refusal)) from None
    elif "real" in record:
        real, imag = (
            read_values(_list(record, key), key) if key in record else None for key in ("real", "imag")
        )
        if imag and real and len(imag) != len(real):
            raise InputError(f'"real" has {len(real)} entries, but "imag" has {len(imag)}')
        data = Data(real or [], imag=imag)
    else:
        data = _chosen(record, "coefficients", select, lambda item: item)
    start = power_of_z(record["lowest_power"]) if "lowest_power" in record else None
    return data._replace(basis="circle", lowest_power=start, unreal=IN_Z)


def _gqsp_angles(record: Mapping[str, Any], convention: Any, angle: Callable[[Any], Any]) -> Data:
    """As PennyLane's three rows."""
    theta, phi = (list(_list(record, key)) for key in ("theta", "phi"))
    if not theta:
        raise InputError('"theta" holds no angles')
    if len(theta) != len(phi):
        raise InputError(f'"theta" has {len(theta)} angles, but "phi" has {len(phi)}')
    if len(keys := [key for key in _LAMBDAS if key in record]) != 1:
        raise InputError('the angles need one "lambda" beside "theta" and "phi"')
    first = record[keys[0]]
    last = list(first) if isinstance(first, list | tuple) or getattr(first, "ndim", 0) > 0 else [first]
    if len(last) not in (1, len(phi)):
        raise InputError('"lambda" must be one angle, or as many as "phi" has')
    rows = {"theta": theta, "phi": phi, "lambda": last + [0] * (len(phi) - len(last))}
    placed = [[(f"{key} {k}", angle(item)) for k, item in enumerate(row)] for key, row in rows.items()]
    data = read_rows(placed, "these are angles of generalised QSP, for the conventions gqsp and gqsp-xz")
    return data._replace(
        convention=convention if convention is None else str(convention).lower(), ordered=True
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
    if record.get("@type") == "@qspx/phase_factors/gqsp":
        return _gqsp_angles(record, "gqsp-xz", angle)
    holder = record["angles"] if isinstance(record.get("angles"), Mapping) else record
    if select is None and {"theta", "phi"} <= holder.keys() and "phases" not in record:
        radius = abs(to_rational(record.get("phase_radius", 0))) or None
        return _gqsp_angles(holder, record.get("convention", holder.get("convention")), angle)._replace(
            radius=radius
        )
    if record.get("format") == FORMAT and record.get("class") == "gqsp":
        raise InputError("the document holds no angles; find them with `symqsp phases`")
    if "@type" not in record:
        data = _chosen(record, "phases", select, angle)
        if record.get("format") != FORMAT:
            return data
        radius = abs(to_rational(record.get("phase_radius", 0))) or None
        return data._replace(convention=record.get("convention"), radius=radius)
    if (convention := _NLFT_PHASES.get(str(record["@type"]))) is None:
        raise InputError(
            f"of nlft-qsp's phases only chebqsp, qsvt and gqsp can be read, not {excerpt(record['@type'])}"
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
        return from_items(list(map(entry, _list(holder, key))), usual[:-1])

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
    return value


def _from_nlft(record: Mapping[str, Any]) -> Data:
    basis = {"@qspx/chebyshev_t": "chebyshev", "@qspx/polynomial": "monomial"}.get(str(record["@type"]))
    if basis is None:
        raise InputError(f"the nlft-qsp object {excerpt(record['@type'])} is not a polynomial")
    start = to_rational(record.get("support_start", 0))
    unreal = "support_start must be a whole number from 0 up: negative powers are not polynomial"
    if start.q != 1 or (start < 0 and basis == "chebyshev"):
        raise InputError(unreal)
    data = read_numbers(_list(record, "coeffs"))._replace(basis=basis, ordered=True)
    if start < 0:
        return data._replace(
            basis="circle", lowest_power=power_of_z(start), unreal=f"{unreal}, except in the class gqsp"
        )
    padding = [fmpq(0)] * within("degree", int(start.p), "the degree")
    return rearranged(data, lambda part: padding + part)
