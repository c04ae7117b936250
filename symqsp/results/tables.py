"""What a command returns when it does one job for each row of a table."""

import csv
import html
import io
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Generic, TypeVar

Row = TypeVar("Row")

_MOST_ROWS = 60  # that a notebook or a prompt shows; of more, it shows the first and the last


@dataclass(frozen=True, repr=False)
class Table(ABC, Generic[Row]):
    """The `rows`, and `notes` that are remarks on the run."""

    rows: tuple[Row, ...]
    notes: tuple[str, ...] = field(default=(), compare=False)

    @abstractmethod
    def _lines(self) -> Iterator[Iterable[object]]:
        """The header, and then the cells of each row."""

    def to_csv(self) -> str:
        """The table as text, with a header and a line for each row."""
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(self._lines())
        return text.getvalue()

    def _cells(self, most_rows: int) -> list[tuple[str, ...]]:
        """The header and the rows as text, without the columns that are empty."""
        header, *rows = (["" if cell is None else str(cell) for cell in line] for line in self._lines())
        kept = [k for k in range(len(header)) if not rows or any(row[k] for row in rows)]
        if len(rows) > most_rows:
            rows[most_rows // 2 : -(most_rows // 2)] = [["..."] * len(header)]
        return [tuple(line[k] for k in kept) for line in (header, *rows)]

    def _aligned(self, most_rows: int) -> str:
        lines = self._cells(most_rows)
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        padded = ("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
        return "\n".join([*padded, *(f"note: {note}" for note in self.notes)])

    def __str__(self) -> str:
        return self._aligned(len(self.rows))

    def __repr__(self) -> str:
        return self._aligned(_MOST_ROWS)

    def _repr_html_(self) -> str:
        def line(tag: str, cells: Iterable[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        header, *rows = self._cells(_MOST_ROWS)
        body = "".join(line("td", row) for row in rows)
        notes = "".join(f"<p>note: {html.escape(note)}</p>" for note in self.notes)
        return f"<table><thead>{line('th', header)}</thead><tbody>{body}</tbody></table>{notes}"
