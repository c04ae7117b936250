"""Lists of numbers in the spellings that other tools read."""

import io
import itertools
import json
from collections.abc import Iterable, Sequence
from typing import Any

from flint import fmpq

from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.numbers import parse_number
from ..kernel.claims.gqsp import Angles
from ..numeric.polynomials import complex_array, padded_parts
from ..numeric.rationals import format_number, nearest_double, to_float

LISTS = ("npy", "json", "csv")


def readings(values: Sequence[fmpq], to: str, exact: bool) -> list[list[fmpq]]:
    """What a reader may take written numbers for: the doubles, or the decimals that spell them."""
    if exact:
        return [list(values)]
    doubles = list(map(nearest_double, values))
    return [doubles] if to == "npy" else [doubles, [parse_number(repr(to_float(c))) for c in doubles]]


def write_list(values: Sequence[fmpq], to: str, exact: bool, heading: str) -> bytes:
    """The values as exact text, or as doubles in their shortest spelling."""
    if to == "npy":
        return write_npy(list(map(to_float, values)))
    items = _spelt(values, exact)
    if to == "json":
        return (json.dumps(items) + "\n").encode()
    return _table([("index", heading), *enumerate(items)])


def _spelt(values: Sequence[fmpq], exact: bool) -> list[str | float]:
    return [format_number(value) if exact else to_float(value) for value in values]


def _table(rows: Iterable[Iterable[object]]) -> bytes:
    return "".join(",".join(map(str, row)) + "\n" for row in rows).encode()


def write_complex_list(p: CirclePoly, to: str, exact: bool) -> bytes:
    if to == "npy":
        return write_npy(complex_array(p), complex)
    real, imag = (_spelt(part, exact) for part in padded_parts(p))
    if to == "csv":
        return _table([("power", "real", "imag"), *zip(itertools.count(p.lowest_power), real, imag)])
    return (
        json.dumps({"basis": "circle", "real": real, "imag": imag, "lowest_power": p.lowest_power}) + "\n"
    ).encode()


def write_angles(angles: Angles, convention: str, to: str, exact: bool) -> bytes:
    """The three rows that qml.GQSP takes; or, in the other convention, an object that names it."""
    lambdas = [angles.lambda_, *[fmpq(0)] * (len(angles.phi) - 1)]
    rows = [_spelt(row, exact) for row in (angles.theta, angles.phi, lambdas)]
    if to in ("npy", "csv"):
        return write_npy(rows) if to == "npy" else _table(rows)
    named = {"convention": convention, "theta": rows[0], "phi": rows[1], "lambda": rows[2][0]}
    return (json.dumps(rows if convention == "gqsp" else named) + "\n").encode()


def write_npy(doubles: Sequence[Any], kind: type = float) -> bytes:
    import numpy as np

    file = io.BytesIO()
    np.save(file, np.array(doubles, dtype=kind), allow_pickle=False)
    return file.getvalue()
