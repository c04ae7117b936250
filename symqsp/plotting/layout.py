"""What all pictures share: colours, panels, and the kinds of file."""

import io
from collections.abc import Iterable
from typing import Any, NamedTuple

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..kernel.exact.constants import Real
from ..numeric.rationals import to_float
from .exact import constants_among, label_of, nearby

CURVE = "#1f5fa8"
FORBIDDEN = "#f3d9d7"
WITNESS = "#c0271d"
GUIDE = "#555555"

_MOST_MARKS = 8  # on one axis; more would hide the picture

# Each kind of file, with metadata that leaves out the date, so that the same document gives the same file.
PICTURES: dict[str, dict[str, None]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


class Sheet(NamedTuple):
    """The title of a picture, and any of the user's axes that it goes on."""

    title: str
    axes: tuple[Axes, ...] = ()

    def continued(self, line: str) -> "Sheet":
        return self._replace(title=f"{self.title}\n{line}")


class Picture(Figure):
    """A figure that a notebook shows even if pyplot was never imported."""

    def _repr_png_(self) -> bytes:
        return rendered(self, "png")


def stacked_panels(
    count: int, sheet: Sheet, main: int = 0, height: float | None = None
) -> tuple[Figure, list[Axes]]:
    """A figure with panels one above the other. The title may quote a user, so it is not read as TeX.

    The user's axes take the panels from the top, and a single one takes the `main` panel. The panels that
    are left over go to a figure that nobody sees.
    """
    figure: Figure = Picture(figsize=(8, height or 1.2 + 2.5 * count), layout="constrained")
    panels = list(figure.subplots(count, squeeze=False)[:, 0])
    titled = main if len(sheet.axes) == 1 else 0
    for index, axes in enumerate(sheet.axes[:count], titled):
        panels[index], figure = axes, axes.figure.figure  # the whole figure, also from within a subfigure
    if sheet.title:
        panels[titled].set_title(sheet.title, parse_math=False, wrap=True)
    return figure, panels


def mark_constants(axes: Axes, places: Iterable[Real | None], heights: Iterable[Real] = ()) -> None:
    """Rule a line at each of these numbers that is a constant, and label it as it is written."""
    ruled: dict[str, Any] = {"color": GUIDE, "linestyle": ":", "linewidth": 0.7}
    written: dict[str, Any] = {"color": GUIDE, "fontsize": "x-small", "textcoords": "offset points"}
    middle = sum(axes.get_xlim()) / 2
    for place in constants_among(places)[-_MOST_MARKS:]:
        x = to_float(nearby(place))
        axes.axvline(x, **ruled)
        shift, edge = (2, "left") if x < middle else (-2, "right")
        frame = axes.get_xaxis_transform()
        axes.annotate(
            label_of(place), (x, 0), (shift, 3), frame, rotation=90, ha=edge, annotation_clip=False, **written
        )
    for height in constants_among(heights):
        y = to_float(nearby(height))
        axes.axhline(y, **ruled)
        axes.annotate(label_of(height), (1, y), (-3, 2), axes.get_yaxis_transform(), ha="right", **written)


def rendered(figure: Figure, kind: str) -> bytes:
    """The contents of a file of one of the kinds in PICTURES."""
    file = io.BytesIO()
    with rc_context({"svg.hashsalt": "symqsp"}):  # otherwise the names inside an SVG file are random
        figure.savefig(file, format=kind, dpi=130, metadata=PICTURES[kind])
    return file.getvalue()
