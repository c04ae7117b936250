"""Coefficients and angles as lists of numbers, in the spellings that other tools read."""

import csv
import io
import itertools
import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from flint import fmpq

from ..circuits.arrays import arranged, as_consumed, as_doubles
from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.numbers import parse_number
from ..kernel.arithmetic.poly import Poly, pack
from ..kernel.circuits.gqsp import AnyAngles, GqspAngles
from ..kernel.conventions import ANGLE_CONVENTIONS
from ..kernel.exact.circles import parts_of
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import RealPoly
from ..kernel.records import WrittenPoly
from ..numeric.constants import format_real
from ..numeric.polynomials import in_doubles
from ..numeric.rationals import nearest_double, to_float

LISTS = ("npy", "json", "csv")

Spelling = Callable[[float], str]  # `repr` for the shortest decimal, or `in_full`


def readings(values: Sequence[fmpq], to: str, exact: bool) -> list[list[fmpq]]:
    """What a reader may take written numbers for: the doubles, or the decimals that spell them."""
    if exact:
        return [list(values)]
    doubles = list(map(nearest_double, values))
    if to == "npy":
        return [doubles]
    return [doubles, [parse_number(repr(to_float(c))) for c in doubles]]


def in_full(double: float) -> str:
    """A decimal that is this double exactly."""
    exact = Decimal(double)
    return repr(double) if Decimal(repr(double)) == exact else f"{exact:g}"


def as_decimals(doubles: Poly | CirclePoly) -> Poly | CirclePoly:
    """The polynomial that the shortest decimals of these doubles spell."""

    def of_part(part: Poly) -> Poly:
        return Poly(pack(parse_number(repr(c)) for c in in_doubles(part).doubles), part.span)

    if isinstance(doubles, Poly):
        return of_part(doubles)
    return CirclePoly(of_part(doubles.real), of_part(doubles.imag), doubles.lowest_power)


def angle_rows(angles: list[fmpq] | GqspAngles) -> list[list[fmpq]]:
    """The one row of phases; or theta, phi and lambda."""
    return [angles.theta, angles.phi, [angles.lambda_]] if isinstance(angles, GqspAngles) else [angles]


def write_coefficients(p: Poly | CirclePoly, count: int, to: str, spelling: Spelling) -> bytes:
    """Coefficients that are doubles. There are `count` of them, even if the last have underflowed to 0."""
    parts = [p] if isinstance(p, Poly) else [p.real, p.imag]
    columns = [[*in_doubles(part).doubles, *[0.0] * (count - 1 - part.degree)] for part in parts]
    if to == "npy":
        return _npy(columns[0]) if isinstance(p, Poly) else _npy(list(map(complex, *columns)), complex)
    return _coefficient_text(p, [list(map(spelling, column)) for column in columns], to)


def write_exact_coefficients(p: WrittenPoly, to: str) -> bytes:
    columns = [p.coefficients()] if isinstance(p, RealPoly) else parts_of(p)
    quoted = json.dumps if to == "json" else str
    return _coefficient_text(p, [[quoted(format_real(c)) for c in part] for part in columns], to)


def write_angles(angles: Sequence[Real] | AnyAngles, convention: str, to: str, exact: bool) -> bytes:
    """The angles in the shape that their toolkit takes; or, in gqsp-xz, an object that names it."""
    if to == "npy":
        return _npy(as_consumed(angles, convention))
    if not isinstance(angles, AnyAngles):
        phases = _spelt(angles, exact)
        return _csv([("index", "phase"), *enumerate(phases)]) if to == "csv" else _json(phases)
    theta, phi, (lambda_,) = (_spelt(row, exact) for row in (angles.theta, angles.phi, [angles.lambda_]))
    if ANGLE_CONVENTIONS[convention].shape == "object":
        return _json({"convention": convention, "theta": theta, "phi": phi, "lambda": lambda_})
    (zero,) = _spelt([fmpq(0)], exact)
    rows = arranged(theta, phi, lambda_, zero, convention)
    return _csv(rows) if to == "csv" else _json(rows)


def write_parts(lists: Mapping[str, Any], exact: bool) -> bytes:
    """Lists of phases in one JSON object, each under its name."""
    return _json({name: _spelt(phases, exact) for name, phases in lists.items()})


def _coefficient_text(p: WrittenPoly, columns: list[list[str]], to: str) -> bytes:
    """The one column, or the real and the imaginary one. `json` would shorten the numbers, so is not used."""
    if to == "csv":
        if isinstance(p, RealPoly):
            return _csv([("index", "coefficient"), *enumerate(columns[0])])
        return _csv([("power", "real", "imag"), *zip(itertools.count(p.lowest_power), *columns)])
    lists = [f"[{', '.join(column)}]" for column in columns]
    if isinstance(p, RealPoly):
        return f"{lists[0]}\n".encode()
    real, imag = lists
    keys = f'"basis": "circle", "real": {real}, "imag": {imag}, "lowest_power": {p.lowest_power}'
    return f"{{{keys}}}\n".encode()


def _spelt(values: Sequence[Real], exact: bool) -> list[str | float]:
    """The values as exact text, or as doubles, which print in their shortest spelling."""
    return [*map(format_real, values)] if exact else [*as_doubles(values)]


def _json(value: object) -> bytes:
    return (json.dumps(value) + "\n").encode()


def _csv(rows: Iterable[Iterable[object]]) -> bytes:
    """A constant such as besselj(0, 1) holds a comma, and is then quoted."""
    file = io.StringIO()
    csv.writer(file, lineterminator="\n").writerows(rows)
    return file.getvalue().encode()


def _npy(doubles: Any, kind: type = float) -> bytes:
    import numpy as np

    file = io.BytesIO()
    np.save(file, np.array(doubles, dtype=kind), allow_pickle=False)
    return file.getvalue()
