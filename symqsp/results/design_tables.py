"""The table that `design` returns for a table of jobs."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from ..numeric.rationals import format_number, to_rational
from .tables import Table

RESULT_COLUMNS = ("degree", "proved_error", "document", "failure")


@dataclass(frozen=True)
class DesignRow:
    """The `cells` of one job by column, and its design: `document` is a file, and `failure` says why not."""

    cells: tuple[tuple[str, str], ...]
    degree: int | None = None
    proved_error: Fraction | None = None
    document: str | None = None
    failure: str | None = None


@dataclass(frozen=True, repr=False)
class DesignTable(Table[DesignRow]):
    """The table of jobs, in the order given, with the columns degree, proved_error, document and failure."""

    def _lines(self) -> Iterator[Iterable[object]]:
        yield [*(heading for heading, _ in self.rows[0].cells), *RESULT_COLUMNS]
        for row in self.rows:
            error = None if row.proved_error is None else format_number(to_rational(row.proved_error))
            yield [*(cell for _, cell in row.cells), row.degree, error, row.document, row.failure]
