"""What all pictures share: colours, panels, and the kinds of file."""

import io

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

CURVE = "#1f5fa8"
FORBIDDEN = "#f3d9d7"
WITNESS = "#c0271d"
GUIDE = "#555555"

# Each kind of file, with metadata that leaves out the date, so that the same document gives the same file.
PICTURES: dict[str, dict[str, None]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


def stacked_panels(count: int, title: str) -> tuple[Figure, list[Axes]]:
    """A figure with panels one above the other. The title may quote a user, so it is not read as TeX."""
    figure = Figure(figsize=(8, 1.2 + 2.5 * count), layout="constrained")
    panels = list(figure.subplots(count, squeeze=False)[:, 0])
    panels[0].set_title(title, parse_math=False, wrap=True)
    return figure, panels


def rendered(figure: Figure, kind: str) -> bytes:
    """The contents of a file of one of the kinds in PICTURES."""
    file = io.BytesIO()
    with rc_context({"svg.hashsalt": "symqsp"}):  # otherwise the names inside an SVG file are random
        figure.savefig(file, format=kind, dpi=130, metadata=PICTURES[kind])
    return file.getvalue()
