"""The `plot` command."""

import io
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..formats.files import PathLike, write_atomically
from ..helpers.turns import in_turn
from ..kernel.errors import InputError, excerpt
from .check import load

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# No dates, so that the same document gives the same file.
_METADATA: dict[str, dict[str, None]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


@in_turn
def plot(document: Any, output: PathLike | None = None) -> "Figure":
    """Draw a result or a stored document, and save it if `output` names a .png, .svg or .pdf file.

    Needs no display, and leaves matplotlib's global state alone.
    """
    suffix = None if output is None else Path(output).suffix.lower()[1:]
    if suffix is not None and suffix not in _METADATA:
        raise InputError(f"cannot draw to {excerpt(output, 200)}: the name must end in .png, .svg or .pdf")
    result = load(document)

    from matplotlib import rc_context

    from ..plotting.figure import draw
    from ..plotting.sampling import Scene

    figure = draw(Scene(result._document), str(result).partition("\n")[0])
    if output is not None and suffix is not None:
        picture = io.BytesIO()
        with rc_context({"svg.hashsalt": "symqsp"}):
            figure.savefig(picture, format=suffix, dpi=130, metadata=_METADATA[suffix])
        write_atomically(output, picture.getvalue())
    return figure
