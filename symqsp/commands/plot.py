"""The `plot` command."""

import io
import os
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..formats.files import PathLike, decode, read_bytes, write_atomically
from ..kernel.documents import load_json
from ..kernel.errors import InputError, excerpt
from ..results.base import Result
from ..results.sweeps import Sweep, is_table, read_sweep
from ..runtime.lock import exclusively
from .check import load

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# No dates, so that the same document gives the same file.
_METADATA: dict[str, dict[str, None]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


@exclusively
def plot(document: Any, output: PathLike | None = None) -> "Figure":
    """Draw a result, a stored document or a sweep's table, and save it if there is an `output`.

    That is a .png, .svg or .pdf file. Needs no display, and leaves matplotlib's global state alone.
    """
    suffix = None if output is None else Path(output).suffix.lower()[1:]
    if suffix is not None and suffix not in _METADATA:
        raise InputError(f"cannot draw to {excerpt(output, 200)}: the name must end in .png, .svg or .pdf")
    source = _table_or_result(document)

    from matplotlib import rc_context

    from ..plotting.circles import draw_circle
    from ..plotting.figure import draw
    from ..plotting.sampling import Scene
    from ..plotting.tables import Point, draw_table

    if isinstance(source, Sweep):
        rows = source.rows
        by_gap = [Point(row.degree, row.eps, row.error) for row in rows if row.eps and row.error]
        by_zero = [
            Point(row.degree, row.last_zero, row.ripple_upper)
            for row in rows
            if row.last_zero and row.ripple_upper
        ]
        figure = draw_table(by_gap, by_zero, source.law_constant)
    elif source._is_on_circle:
        figure = draw_circle(source._document, source._title())
    else:
        figure = draw(Scene(source._document), source._title())
    if output is not None and suffix is not None:
        picture = io.BytesIO()
        with rc_context({"svg.hashsalt": "symqsp"}):
            figure.savefig(picture, format=suffix, dpi=130, metadata=_METADATA[suffix])
        write_atomically(output, picture.getvalue())
    return figure


def _table_or_result(source: Any) -> Sweep | Result:
    if isinstance(source, Sweep):
        return source
    if isinstance(source, os.PathLike) or (isinstance(source, str) and not re.match(r"\s*\{|.*\n", source)):
        source = decode(read_bytes(source))
        return read_sweep(source) if is_table(source) else load(load_json(source))
    return read_sweep(source) if isinstance(source, str) and is_table(source) else load(source)
