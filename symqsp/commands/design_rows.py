"""Rows of a table of designs that are given as dictionaries, written as the cells that a file would hold."""

import math
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from ..formats.headed import column_name
from ..formats.job_tables import split_intervals
from ..kernel.errors import InputError, excerpt
from ..kernel.exact.constants import Constant, Real
from ..kernel.proofs.intervals import finite_ends
from ..messages import Message
from ..numeric.constants import option_number
from ..numeric.rationals import format_number
from ..runtime.lock import exclusively
from .conventions import names_gqsp
from .design_jobs import Options
from .listed import listed
from .targets import as_meant, expression_text, listed_intervals, read_intervals


@exclusively
def written_rows(rows: Any, options: Collection[str], defaults: Options) -> list[dict[str, str]]:
    """Each value of one of the `options` becomes text that means exactly the same."""
    is_list = isinstance(rows, Iterable) and not isinstance(rows, Mapping)
    records: list[Any] = list(rows) if is_list else [None]
    if not all(isinstance(record, Mapping) for record in records):
        raise InputError(Message("{--table} takes a file, or a list of dictionaries, not {}", excerpt(rows)))
    written = []
    for number, record in enumerate(records):
        try:
            written.append(_cells(record, options, defaults))
        except InputError as error:
            raise InputError(Message("row {} of the table: {}", number, error)) from None
    return written


def _cells(record: Mapping[Any, Any], options: Collection[str], defaults: Options) -> dict[str, str]:
    given = {str(key): value for key, value in record.items() if not _is_empty(value)}
    by_name = {column_name(key): value for key, value in given.items()}
    on = _intervals(by_name["on"]) if "on" in by_name else defaults.on
    convention = by_name.get("convention", defaults.convention)
    cells = dict.fromkeys(map(str, record), "")
    for key, value in given.items():
        name = column_name(key)
        is_text = isinstance(value, str) or name not in options
        cells[key] = str(value).strip() if is_text else _cell(name, value, on, convention)
    return cells


def _is_empty(value: Any) -> bool:
    """pandas leaves NaN in an empty cell."""
    is_blank = isinstance(value, str) and not value.strip()
    return value is None or is_blank or (isinstance(value, float) and math.isnan(value))


def _intervals(on: Any) -> Any:
    return split_intervals(on) if isinstance(on, str) else on


def _cell(name: str, value: Any, on: Any, convention: Any) -> str:
    if name in ("target", "weight"):
        return expression_text(as_meant(value, on, names_gqsp(convention)))
    if name == "on":
        read_intervals(value)  # refuses an empty list, which would pass for an empty cell
        parts = (finite_ends(read_intervals([each])[0]) for each in listed_intervals(value))
        return " ".join(":".join(map(_number, ends)) for ends in parts)
    numbers = listed(value) if name == "error" else [value]
    if not numbers:
        raise InputError("the list of errors is empty")
    return ";".join(_number(option_number(each)) for each in numbers)


def _number(value: Real) -> str:
    """With no space, since that parts two intervals."""
    return str(value).replace(" ", "") if isinstance(value, Constant) else format_number(value)
