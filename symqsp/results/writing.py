"""Writes claims as a document. What is written is then read and replayed like any other document."""

import base64
from array import array
from collections.abc import Iterable
from typing import Any

from flint import fmpq

from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.intervals import ValueBounds
from ..kernel.arithmetic.poly import Poly
from ..kernel.documents import FORMAT, VERSION
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import ExactCirclePoly, ExactPoly, RealPoly
from ..kernel.exact.regions import AnyRegion
from ..kernel.memory import map_once, remembered
from ..kernel.records import Claim, Json, Record
from ..numeric.constants import format_real
from ..numeric.polynomials import LONGEST_LISTED, basis_of, exact_doubles
from ..numeric.rationals import format_number

_LAST = ("polynomial", "original", "estimates", "proof")  # the long keys, which a reader wants at the end


def encode(value: Any) -> Any:
    if isinstance(value, Real):
        return format_real(value)
    if isinstance(value, Record):
        written: Json = {}
        _add_record(written, value)
        return written
    if isinstance(value, RealPoly):
        domain = {} if value.span is None else {"domain": encode(value.span)}
        return {"basis": basis_of(value), **domain, **_coefficients(value)}
    if isinstance(value, CirclePoly | ExactCirclePoly):
        return {"basis": "circle", **_complex_coefficients(value), "lowest_power": value.lowest_power}
    if isinstance(value, array):
        import numpy as np

        return base64.b64encode(np.array(value, dtype="<f8").tobytes()).decode()
    if isinstance(value, ValueBounds):
        return encode(value._asdict())
    if isinstance(value, AnyRegion):
        return [
            infinite if end is None else encode(end)
            for end, infinite in zip(value, ("-inf", "inf"), strict=True)
        ]
    if isinstance(value, dict):
        return {key: encode(item) for key, item in value.items()}
    if isinstance(value, list) and set(map(type, value)) == {fmpq}:
        return _texts(value)
    return [encode(item) for item in value] if isinstance(value, list | tuple) else value


@remembered
def _texts(numbers: list[fmpq]) -> list[str]:
    """Several proofs may hold the same long list of points."""
    return map_once(lambda distinct: list(map(format_number, distinct)), numbers)


def _coefficients(p: RealPoly) -> Json:
    return _packed([p]) or {"coefficients": _listed(p)}


def _complex_coefficients(p: CirclePoly | ExactCirclePoly) -> Json:
    parts = {"real": p.real, "imag": p.imag}
    return _packed([p.real, p.imag]) or {
        key: _listed(part) + ["0"] * (p.width - part.degree) for key, part in parts.items()
    }


def _packed(parts: list[RealPoly]) -> Json | None:
    """The parts' coefficients interleaved, in base64. None if they are few, or are not all doubles."""
    degree = max(part.degree for part in parts)
    if degree <= LONGEST_LISTED:
        return None
    found = (exact_doubles(part) for part in parts if isinstance(part, Poly))
    columns = [doubles for doubles in found if doubles is not None]
    if len(columns) < len(parts):
        return None
    import numpy as np

    table = np.zeros((degree + 1, len(columns)), dtype="<f8")
    for k, column in enumerate(columns):
        table[: len(column), k] = column
    return {"float64": base64.b64encode(table.tobytes()).decode()}


def _listed(p: RealPoly) -> list[str]:
    if isinstance(p, ExactPoly):
        return list(map(encode, p.coefficients()))
    if p.doubles:
        return [format_number(fmpq(*c.as_integer_ratio())) if c else "0" for c in p.doubles]
    return [format_number(c) if c else "0" for c in p.coefficients()]


def _add_record(written: Json, record: Record) -> None:
    """Claims share keys, such as `polynomial`. The first to name a key writes it."""
    written.update(record.TAG)
    for name, path, _ in record.layout():
        value, holder = getattr(record, name), written
        if not path:
            _add_record(written, value)
        elif value is not None:
            *parents, key = path.split(".")
            for parent in parents:
                holder = holder.setdefault(parent, {})
            if isinstance(value, dict) or (isinstance(value, Record) and key in holder):
                holder[key] = encode(value) | holder.get(key, {})
            elif key not in holder:
                holder[key] = encode(value)


def new_document(kind: str, claims: Iterable[Claim]) -> Json:
    written: Json = {"format": FORMAT, "version": VERSION, "kind": kind}
    for claim in claims:
        _add_record(written, claim)
    for key in _LAST:
        if key in written:
            written[key] = written.pop(key)
    return written
