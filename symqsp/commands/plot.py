"""The `plot` command."""

import os
from collections.abc import Iterable
from dataclasses import fields
from numbers import Number
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..formats.files import PathLike, decode, read_bytes, write_atomically
from ..formats.sweep_tables import is_sweep_table, read_sweep_table
from ..kernel.documents import load_json
from ..kernel.errors import InputError, excerpt
from ..kernel.records import WrittenPoly
from ..numeric.symbolic import is_sympy
from ..polynomial import ComplexPolynomial, Polynomial
from ..results.base import Result, opened, title_of
from ..results.design_tables import DesignTable
from ..results.display import polynomial_label
from ..results.sweeps import Sweep, SweepRow
from ..runtime.lock import exclusively
from .check import load
from .reading import read_written

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from ..plotting.overlays import Layer


@exclusively
def plot(
    document: Any, output: PathLike | None = None, *, ax: "Axes | Iterable[Axes] | None" = None
) -> "Figure":
    """Draw a result, a stored document, a sweep's table or a polynomial, and save it if there is an `output`.

    That is a .png, .svg or .pdf file. A list of results and polynomials is drawn over one another. `ax` takes
    the main panel, or is a list of axes for the panels from the top. Needs no display, and leaves
    matplotlib's global state alone.
    """
    from ..plotting.documents import draw_document
    from ..plotting.layout import PICTURES, Sheet, rendered
    from ..plotting.overlays import draw_layers
    from ..plotting.tables import draw_table

    suffix = "" if output is None else Path(output).suffix.lower().removeprefix(".")
    if output is not None and suffix not in PICTURES:
        raise InputError(f"cannot draw to {excerpt(output, 200)}: the name must end in .png, .svg or .pdf")
    axes = _axes(ax)
    if isinstance(document, list | tuple) or _is_polynomial(document):
        items = document if isinstance(document, list | tuple) else [document]
        if not items:
            raise InputError("there is nothing to draw: the list is empty")
        figure = draw_layers(list(map(_layer, items)), Sheet("", axes))
    elif isinstance(source := _table_or_result(document), Sweep):
        figure = draw_table(source.rows, source.law_constant, Sheet("", axes))
    else:
        figure = draw_document(opened(source), Sheet(title_of(source), axes))
    if output is not None:
        write_atomically(output, rendered(figure, suffix))
    return figure


def _axes(given: Any) -> "tuple[Axes, ...]":
    from matplotlib.axes import Axes

    if given is None:
        return ()
    axes = tuple(getattr(given, "flat", given)) if isinstance(given, Iterable) else (given,)
    if not axes or not all(isinstance(each, Axes) for each in axes):
        raise InputError(f"ax= takes matplotlib's axes, or a list of them, and not {excerpt(given)}")
    return axes


def _is_polynomial(source: Any) -> bool:
    """Whether it is ours, or may be sympy's, numpy's or FLINT's. Text is a file's name or its contents."""
    return is_sympy(source) or callable(source)


def _layer(item: Any) -> "Layer":
    from ..plotting.overlays import Layer

    if _is_polynomial(item):
        p, _ = read_written(item, {}, None)
        return Layer(p, polynomial_label(p))
    if isinstance(item, Number):
        raise InputError("a list holds things to overlay; to draw coefficients, make a Polynomial of them")
    source = _table_or_result(item)
    if isinstance(source, Sweep) or not isinstance(source.polynomial, Polynomial | ComplexPolynomial):
        raise InputError("only a polynomial, or a result with one, can be overlaid; draw others with ax=")
    return Layer(opened(source).read(WrittenPoly, "polynomial"), title_of(source), opened(source))


def _table_or_result(source: Any) -> Sweep | Result:
    if isinstance(source, Sweep):
        return source
    if isinstance(source, DesignTable):
        raise InputError("a table of designs has no picture; plot a row's document, or a list of them")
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
