"""The `plot` command."""

import os
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..formats.files import PathLike, decode, read_bytes, write_atomically
from ..formats.sweep_tables import is_sweep_table, read_sweep_table
from ..kernel.documents import load_json
from ..kernel.errors import InputError, excerpt
from ..results.base import Result, opened, title_of
from ..results.sweeps import Sweep, SweepRow
from ..runtime.lock import exclusively
from .check import load

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@exclusively
def plot(document: Any, output: PathLike | None = None) -> "Figure":
    """Draw a result, a stored document or a sweep's table, and save it if there is an `output`.

    That is a .png, .svg or .pdf file. Needs no display, and leaves matplotlib's global state alone.
    """
    from ..plotting.documents import draw_document
    from ..plotting.layout import PICTURES, rendered
    from ..plotting.tables import draw_table

    suffix = "" if output is None else Path(output).suffix.lower().removeprefix(".")
    if output is not None and suffix not in PICTURES:
        raise InputError(f"cannot draw to {excerpt(output, 200)}: the name must end in .png, .svg or .pdf")
    source = _table_or_result(document)
    if isinstance(source, Sweep):
        figure = draw_table(source.rows, source.law_constant)
    else:
        figure = draw_document(opened(source), title_of(source))
    if output is not None:
        write_atomically(output, rendered(figure, suffix))
    return figure


def _table_or_result(source: Any) -> Sweep | Result:
    if isinstance(source, Sweep):
        return source
    is_file = _names_a_file(source)
    contents = decode(read_bytes(source)) if is_file else source
    if isinstance(contents, str) and is_sweep_table(contents):
        columns = [column.name for column in fields(SweepRow)]
        return Sweep(tuple(SweepRow(**cells) for cells in read_sweep_table(contents, columns)))
    return load(load_json(contents) if is_file else contents)


def _names_a_file(source: Any) -> bool:
    """Other text is a document, which begins with a brace, or a table, which has several lines."""
    if isinstance(source, str):
        return not source.lstrip().startswith("{") and "\n" not in source
    return isinstance(source, os.PathLike)
