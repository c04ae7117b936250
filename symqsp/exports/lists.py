"""Lists of numbers in the spellings that other tools read."""

import io
import json
from collections.abc import Sequence

from flint import fmpq

from ..helpers.rationals import format_number, nearest_double, to_float
from ..kernel.arithmetic.numbers import parse_number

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
    items = [format_number(value) if exact else to_float(value) for value in values]
    if to == "json":
        return (json.dumps(items) + "\n").encode()
    return "".join(f"{k},{item}\n" for k, item in [("index", heading), *enumerate(items)]).encode()


def write_npy(doubles: Sequence[float]) -> bytes:
    import numpy as np

    file = io.BytesIO()
    np.save(file, np.array(doubles, dtype=np.float64), allow_pickle=False)
    return file.getvalue()
