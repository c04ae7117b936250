"""What a command returns when it does one job for each row of a table."""

import csv
import io
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Generic, TypeVar

Row = TypeVar("Row")


@dataclass(frozen=True)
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

    __str__ = to_csv
