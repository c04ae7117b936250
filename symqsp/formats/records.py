"""JSON objects as lists of numbers: our documents, plain records, and nlft-qsp's tagged files."""

import re
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from flint import fmpq

from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.poly import Poly
from ..kernel.circuits.gqsp import AngleCircuit
from ..kernel.circuits.parts import PART_NAMES, SplitCircuit
from ..kernel.circuits.phases import PhaseCircuit
from ..kernel.documents import FORMAT, circuit_in, load_json, open_document
from ..kernel.errors import InputError, Refusal, excerpt
from ..kernel.limits import within
from ..kernel.records import Document, Json
from ..messages import Call, Message
from ..numeric.polynomials import BASES, power_of_z
from ..numeric.rationals import to_rational
from ..numeric.regions import to_domain
from ..upgrading import replayed, upgraded
from .arrays import Array, choose, unread_notes
from .circles import ANGLE_NAMES, angle_names, angle_rows
from .data import Data, afford_numbers, read_numbers, read_values, rearranged
from .labels import Label, is_setting, labels_of, may_describe, together, value_text
from .laurent import IN_Z, from_circle
from .objects import as_numpy, from_array, from_items, from_polynomial, holds_numbers
from .sizes import afford_text

_NLFT_PHASES = {"@qspx/phase_factors/chebqsp": "wx", "@qspx/phase_factors/qsvt": "reflection"}
_NUMBERS = re.compile(r"[-+*/.,;()\[\]\s0-9eEijp]*")
_USUAL = {"phases", "coefficients"}


class Watched(Mapping[str, Any]):
    """An object that remembers which keys were looked up, so that the numbers under the others are named."""

    def __init__(self, raw: Mapping[str, Any]) -> None:
        self.raw = raw
        self._taken: dict[str, Any] = {}

    def __getitem__(self, key: str) -> Any:
        if key not in self._taken:
            value = self.raw[key]
            self._taken[key] = Watched(value) if isinstance(value, Mapping) else value
        return self._taken[key]

    def __contains__(self, key: object) -> bool:
        return key in self.raw

    def __iter__(self) -> Iterator[str]:
        return iter(self.raw)

    def __len__(self) -> int:
        return len(self.raw)

    def unread(self) -> Iterator[str]:
        for key, value in self.raw.items():
            if isinstance(taken := self._taken.get(key), Watched):
                yield from (f"{key}/{inner}" for inner in taken.unread())
            elif key not in self._taken and _holds_a_number(value):
                yield str(key)

    def _leaves(self, prefix: str = "") -> Iterator[tuple[str, Any, bool]]:
        """Each value that is no object, with its path and whether it was taken."""
        within("nesting", prefix.count("/"), "the nesting of the object")
        for key, value in self.raw.items():
            if isinstance(value, Mapping) and not is_setting(str(key)):
                yield from self._taken.get(key, Watched(value))._leaves(f"{prefix}{key}/")
            else:
                yield f"{prefix}{key}", value, key in self._taken

    def labels(self) -> tuple[Label, ...]:
        """What the other keys say of the lists that were taken."""
        lists, taken, values = set(), [], []
        for path, value, is_taken in self._leaves():
            is_list = _is_list(value) and not is_setting(path)
            if is_taken and (is_list or path.endswith("float64") or ANGLE_NAMES[2].search(path)):
                lists.add(path)
                taken.append(path)
            elif is_list and _holds_a_number(value) and not may_describe(path, is_list):
                lists.add(path)
            elif not (is_taken and is_setting(path)):  # which has been obeyed
                values.append((path, value_text(value)))
        return together([labels_of(path, lists, values) for path in taken or [""]])

    def notes(self) -> tuple[str, ...]:
        return unread_notes(list(self.unread()), "passed over the numbers under")


def _holds_a_number(value: Any, depth: int = 0) -> bool:
    """Text counts if it is only numbers, since JSON's decimals are kept as text. Prose does not."""
    within("nesting", depth, "the nesting of the object")
    if isinstance(value, Mapping | list | tuple):
        members = value.values() if isinstance(value, Mapping) else value
        return any(_holds_a_number(member, depth + 1) for member in members)
    if isinstance(value, str):
        return bool(_NUMBERS.fullmatch(value)) and any(map(str.isdigit, value))
    return value is not None and not isinstance(value, bool)


def parse_record(text: str) -> Any:
    """Parse JSON, keeping decimals as written."""
    if f'"{FORMAT}"' not in text and '"float64"' not in text:  # these are not read number by number
        afford_text(text, is_record=True)
    return load_json(
        text, parse_float=str, parse_constant=str, parse_int=lambda s: int(s) if len(s) < 20 else s
    )


def polynomial_from_record(record: Mapping[str, Any], select: str | None) -> Data:
    if record.get("format") == FORMAT:
        open_document(upgraded(dict(record)))
        if record.get("kind") in ("family", "expansion"):
            raise InputError(
                "the document's polynomial is a family, which has parameters; here one polynomial is needed, "
                "so write it with a value for each"
            )
        if isinstance(stored := record.get("polynomial"), Mapping) and "radius" in stored:
            return _from_enclosed(dict(record))
    if "@type" in record:
        return _from_nlft(record)
    if isinstance(_raw(record).get("polynomial"), Mapping):
        record = record["polynomial"]
    basis, domain = record.get("basis"), record.get("domain")
    if isinstance(basis, str):
        basis = basis.strip().lower()
    if basis is not None and basis not in (*BASES, "circle"):
        raise InputError(f"unknown basis {excerpt(basis)}; choose monomial, chebyshev or circle")
    if basis == "circle" or (
        basis is select is None and ({"real", "imag"} <= record.keys() or "lowest_power" in record)
    ):
        return _on_circle(record, select)
    if "lowest_power" in record:
        raise InputError('the key "lowest_power" needs "basis": "circle"')
    if "float64" in record and "coefficients" not in record:
        stored = {key: record[key] for key in ("basis", "domain", "float64") if key in record}
        return from_polynomial(_unpacked(stored, Poly))
    data = _chosen(record, "coefficients", select)
    return data._replace(basis=basis, domain=None if domain is None else to_domain(domain))


def _unpacked(stored: Json, kind: type) -> Any:
    """A polynomial whose doubles are packed as in our documents."""
    try:
        return Document(stored).read(kind)
    except Refusal as refusal:
        raise InputError(str(refusal)) from None


def _on_circle(record: Mapping[str, Any], select: str | None) -> Data:
    if "domain" in record:
        raise InputError("a domain belongs to the Chebyshev basis only")
    if sum(key in record for key in ("real", "float64", "coefficients")) > 1 or (
        "imag" in record and "real" not in record
    ):
        raise InputError('a polynomial on the circle has the lists "real" and "imag", or else "coefficients"')
    if "float64" in record:
        stored = {"basis": "circle", "float64": record["float64"], "lowest_power": 0}
        data = from_circle(_unpacked(stored, CirclePoly))
    elif "real" in record:
        real, imag = (
            read_values(_list(record, key), key) if key in record else None for key in ("real", "imag")
        )
        if imag and real and len(imag) != len(real):
            raise InputError(f'"real" has {len(real)} entries, but "imag" has {len(imag)}')
        data = Data(real or [], imag=imag)
    else:
        data = _chosen(record, "coefficients", select)
    start = power_of_z(record["lowest_power"]) if "lowest_power" in record else None
    return data._replace(basis="circle", lowest_power=start, unreal=IN_Z)


def _angle_keys(record: Mapping[str, Any]) -> list[str] | None:
    """The keys of theta, phi and lambda. None unless the object has the first two."""
    keys = [key for key in record if isinstance(key, str)]
    for names in ([key for key in keys if key.rstrip("_").isalpha()], keys):  # "phi" before "phi_error"
        if places := angle_names(names):
            return [names[k] for k in places]
    if "theta" in record and "phi" in record:
        raise InputError('the angles need one "lambda" beside "theta" and "phi"')
    return None


def _selects(record: Mapping[str, Any], select: str | None) -> bool:
    return select is not None and any(name == select for name, _ in _lists(_raw(record)))


def _has_gqsp_angles(record: Mapping[str, Any]) -> bool:
    keys = _angle_keys(record)
    return keys is not None and (keys[0] == "theta" or _is_list(_raw(record)[keys[0]]))


def _gqsp_angles(record: Mapping[str, Any], convention: Any) -> Data:
    """As PennyLane's three rows."""
    if (keys := _angle_keys(record)) is None:
        raise InputError('the object has no lists "theta" and "phi"')
    theta, phi = (list(_list(record, key)) for key in keys[:2])
    if not theta:
        raise InputError('"theta" holds no angles')
    first = as_numpy(record[keys[2]])
    last = list(first) if isinstance(first, list) or getattr(first, "ndim", 0) > 0 else [first]
    rows = {"theta": theta, "phi": phi, "lambda": last}
    data = angle_rows(*(read_numbers(row, name) for name, row in rows.items()))
    return data._replace(
        convention=convention if convention is None else str(convention).lower(), ordered=True
    )


def _from_enclosed(document: Json) -> Data:
    """A step whose coefficients are only enclosed. The checker first ties them to the true polynomial."""
    from ..kernel.claims.interpolants import Enclosed  # which few inputs need

    try:
        enclosed = replayed(document).claims[0]
    except Refusal as refusal:
        raise InputError(f"the document does not pass the checker: {refusal}") from None
    assert isinstance(enclosed, Enclosed)
    return Data([], enclosed=enclosed)


def phases_from_record(record: Mapping[str, Any], select: str | None) -> Data:
    if record.get("format") == FORMAT:
        document = open_document(upgraded(dict(record)))
        if record.get("kind") == "design" or "parts" in record:
            return _from_circuit(document, select)
    if record.get("@type") == "@qspx/phase_factors/gqsp":
        return _gqsp_angles(record, "gqsp-xz")
    holder = record["angles"] if isinstance(_raw(record).get("angles"), Mapping) else record
    if "phases" not in record and not _selects(record, select) and _has_gqsp_angles(holder):
        radius = abs(to_rational(record.get("phase_radius", 0))) or None
        return _gqsp_angles(holder, record.get("convention", holder.get("convention")))._replace(
            radius=radius
        )
    if record.get("format") == FORMAT and record.get("class") == "gqsp":
        raise InputError(Message("the document holds no angles; find them with {}", Call("phases")))
    if "@type" not in record:
        data = _chosen(record, "phases", select)
        if record.get("format") != FORMAT:
            return data
        radius = abs(to_rational(record.get("phase_radius", 0))) or None
        return data._replace(convention=record.get("convention"), radius=radius)
    if (convention := _NLFT_PHASES.get(str(record["@type"]))) is None:
        raise InputError(
            f"of nlft-qsp's phases only chebqsp, qsvt and gqsp can be read, not {excerpt(record['@type'])}"
        )
    return Data(read_values(_list(record, "phi"), "phase"), convention=convention)


def _from_circuit(document: Document, select: str | None) -> Data:
    """The angles of a design, or of a document with two lists. `select` may name one of those."""
    try:
        circuit, convention = circuit_in(document), document.read(str, "convention")
        lists = [each.rounded[0] for each in circuit.circuits()] if isinstance(circuit, SplitCircuit) else []
        scale = document.read(fmpq | None, "scale")
    except Refusal as refusal:
        raise InputError(f"the document's angles cannot be read: {refusal}") from None
    assert circuit is not None
    if isinstance(circuit, AngleCircuit):
        angles = circuit.angles
        data = angle_rows(Data(angles.theta), Data(angles.phi), Data([angles.lambda_]))
    elif isinstance(circuit, PhaseCircuit):
        data = Data(circuit.phases)
    elif select in PART_NAMES:
        data = Data(lists[PART_NAMES.index(select)], names=PART_NAMES, selected=True)
    else:
        data = Data(lists[0], odd_part=lists[1], names=PART_NAMES)
    return data._replace(convention=convention, radius=circuit.radius, scale=scale)


def _raw(record: Mapping[str, Any]) -> Mapping[str, Any]:
    """To look without taking."""
    return record.raw if isinstance(record, Watched) else record


def _is_list(value: Any) -> bool:
    return isinstance(value, Mapping | list | tuple) or bool(getattr(value, "shape", None))


def _lists(record: Mapping[str, Any], path: tuple[str, ...] = ()) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Each list that could be the data: its name, and the keys that lead to it."""
    within("nesting", len(path), "the nesting of the object")
    for key, value in record.items():
        if isinstance(value, Mapping) and "values" not in value:
            yield from _lists(value, (*path, key))
        elif _is_list(value):
            yield "/".join(map(str, (*path, key))), (*path, key)


def _chosen(record: Mapping[str, Any], usual: str, select: str | None) -> Data:
    """The list that was selected; or the one under the usual key; or the only one."""

    def load(path: tuple[str, ...]) -> Data:
        holder = record
        for key in path[:-1]:
            holder = holder[key]
        values = _list(holder, path[-1])
        if hasattr(values, "dtype") and holds_numbers(values.dtype):
            return from_array(values)
        return from_items(list(values), usual[:-1])

    found = [] if record.get("format") == FORMAT else list(_lists(_raw(record)))
    names = tuple(name for name, _ in found)
    if select not in names:  # phases are no coefficients, nor the other way round
        found = [] if usual in record else [each for each in found if each[1][-1] not in _USUAL - {usual}]
        found = [each for each in found if not is_setting(each[0])]
    if not found:
        return load((usual,))._replace(names=names)
    found = [each for each in found if each[0] == select] or found
    data = choose([Array(name, 2, partial(load, path)) for name, path in found], select)
    # The other lists are named, and the labels gathered, with the other keys.
    notes = () if data.selected else (f"the list {excerpt(found[0][0])} was read",)
    return data._replace(notes=notes, labels=(), names=names)


def _list(record: Mapping[str, Any], key: str) -> Any:
    value = record.get(key)
    shape = None
    if isinstance(value, Mapping):  # nlft-qsp's tagged array
        shape = value.get("shape")
        value = value.get("values")
    value = as_numpy(value)
    if not isinstance(value, list) and not getattr(value, "shape", None):
        raise InputError(f'the object has no list "{key}"')
    if shape is not None and shape != [len(value)]:
        raise InputError(f'"{key}" has {len(value)} entries, but says that its shape is {excerpt(shape)}')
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
    afford_numbers(within("degree", int(start.p), "the degree"))
    padding = [fmpq(0)] * int(start.p)
    return rearranged(data, lambda part: padding + part)
