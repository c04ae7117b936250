"""Fills a table that has one job in each row. A failed row loses no other, and kept documents are reused.

A row is any hashable value that can be pickled. A command calls `fill_rows` with a function that fills one
row, wherever the workers are, and that function calls `reuse_or_solve`.
"""

from collections.abc import Callable, Hashable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from ..formats.files import PathLike
from ..kernel.documents import load_json
from ..kernel.errors import SymqspError
from ..kernel.progress import track
from ..results import Result, checked_result
from .engine import Workers, outcomes
from .kept import Folder, Kept
from .keywords import for_caller
from .limits import reporting_to

Row = TypeVar("Row", bound=Hashable)


@dataclass(frozen=True)
class Job(Generic[Row]):
    """A blank row on its way to a worker, with what was `kept` for it. That is None if there is no folder."""

    row: Row
    kept: Kept | None


@dataclass(frozen=True)
class Answer(Generic[Row]):
    """A filled row on its way back, with any new document's `text` and the `objection` to the kept one."""

    row: Row
    text: str | None = None
    objection: str | None = None


@dataclass
class Table(Generic[Row]):
    """For each blank row, either the row `filled` in, or the reason among the `failures`."""

    filled: dict[Row, Row] = field(default_factory=dict)
    failures: dict[Row, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def fill_rows(
    blanks: Sequence[Row],
    fill: Callable[[Job[Row]], Answer[Row]],
    workers: Workers | None,
    keep: PathLike | None,
    file_name: Callable[[Row], str],
) -> Table[Row]:
    """Fill distinct rows. Each new document is stored in the folder `keep` as soon as its row is done."""
    folder = None if keep is None else Folder(keep)

    def job(blank: Row) -> Job[Row]:
        return Job(blank, None if folder is None else folder.read(file_name(blank)))

    table: Table[Row] = Table()
    reused = 0
    with closing(outcomes(fill, blanks, job, workers)) as answers:
        for _, (index, answer) in zip(track(blanks, "rows"), answers, strict=True):
            blank = blanks[index]
            if isinstance(answer, Exception):
                table.failures[blank] = for_caller(_reason(answer))
                continue
            table.filled[blank] = answer.row
            if folder is None:
                continue
            if answer.text is None:
                reused += 1
            else:
                table.notes += folder.store(file_name(blank), answer.text, answer.objection)
    if reused:
        table.notes.append(f"{reused} of {len(blanks)} rows came from documents kept in {keep}")
    return table


def reuse_or_solve(
    job: Job[Row], reuse: Callable[[Result], Row], solve: Callable[[], tuple[Row, Result]]
) -> Answer[Row]:
    """The row from its kept document, or else from `solve`.

    `reuse` is given that document once it has been replayed. A file's name is not trusted, so it must raise
    an error unless the document answers this very row.
    """
    text, objection = job.kept or Kept()
    with reporting_to(None):  # the progress bar counts rows
        if text is not None:
            try:
                return Answer(reuse(checked_result(load_json(text))))
            except Exception as error:  # whatever is wrong with the file, the row can still be solved
                objection = _reason(error)
        row, result = solve()
    return Answer(row) if job.kept is None else Answer(row, result.to_json(), objection)


def _reason(error: Exception) -> str:
    return str(error) if isinstance(error, SymqspError) else repr(error)
