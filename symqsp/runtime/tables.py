"""Fills a table that has one job in each row. A failed row loses no other, and kept documents are reused.

This serves `sweep` and `design --table`, which differ only in the kind of `RowJob` that they pass.
"""

from collections.abc import Hashable, Sequence
from concurrent.futures import Executor
from contextlib import closing
from typing import Any, NamedTuple, Protocol, TypeVar

from ..formats.files import PathLike
from ..kernel.documents import load_json
from ..kernel.errors import Refusal, SymqspError
from ..kernel.progress import track
from ..messages import Message
from ..results import Result, checked_result
from .engine import choose_workers, outcomes
from .kept import Folder, Kept, replayed_or_solved
from .limits import reporting_to
from .lock import exclusively
from .progress import watched

Found = TypeVar("Found", bound=Result)
Cells = dict[str, Any]  # by the name of a row's field


class RowJob(Hashable, Protocol[Found]):
    """What one row asks. It is pickled on its way to a worker, and equal jobs are done only once."""

    @property
    def file_name(self) -> str:
        """The name under which its document is kept."""

    def solve(self) -> Found: ...

    def answered_by(self, kept: Result) -> Found:
        """The kept result, which has been replayed. Refusal unless it answers this very job."""

    def cells(self, found: Found) -> Cells:
        """What the result adds to the row."""


class _Errand(NamedTuple):
    """A job on its way to a worker, with what was `kept` for it. That is None if there is no folder."""

    job: RowJob[Any]
    kept: Kept | None


class _Answer(NamedTuple):
    """The cells on their way back, with any new document's `text` and the `objection` to the kept one."""

    cells: Cells
    text: str | None = None
    objection: str | None = None


def fill_table(
    rows: Sequence[RowJob[Any]],
    keep: PathLike | None,
    jobs: int,
    scheduler: str | None,
    executor: Executor | None,
) -> tuple[list[Cells], list[str]]:
    """The cells of each row, or its one cell `failure`; and notes on the run.

    Each new document is stored in the folder `keep` as soon as its row is done.
    """
    distinct = list(dict.fromkeys(rows))
    cells: dict[RowJob[Any], Cells] = {}
    notes: list[str] = []
    reused = 0
    with watched(), choose_workers(len(distinct), jobs, scheduler, executor) as workers:
        folder = None if keep is None else Folder(keep)

        def request(job: RowJob[Any]) -> _Errand:
            return _Errand(job, None if folder is None else folder.read(job.file_name))

        with closing(outcomes(_answer, distinct, request, workers)) as answers:
            for _, (index, answer) in zip(track(distinct, "rows"), answers, strict=True):
                job = distinct[index]
                if isinstance(answer, Exception):
                    cells[job] = {"failure": _reason(answer)}
                    continue
                cells[job] = answer.cells
                if folder is None:
                    continue
                if answer.text is None:
                    reused += 1
                else:
                    notes += folder.store(job.file_name, answer.text, answer.objection)
    if reused:
        notes.append(f"{reused} of {len(distinct)} rows came from documents kept in {keep}")
    return [cells[job] for job in rows], notes


@exclusively
def _answer(request: _Errand) -> _Answer:
    """The work on one row, which may run in another process. A kept file is trusted only once replayed."""
    job, kept = request

    def answered_by(text: str) -> Any:
        try:
            return job.answered_by(checked_result(load_json(text)))
        except Exception as error:  # whatever is wrong with the file, the row can still be solved
            raise Refusal(_reason(error)) from None

    with reporting_to(None):  # the progress bar counts rows
        found, is_new, objection = replayed_or_solved(kept or Kept(), answered_by, job.solve)
        return _Answer(job.cells(found), found.to_json() if is_new and kept is not None else None, objection)


def _reason(error: Exception) -> str:
    return Message("{}", error) if isinstance(error, SymqspError) else repr(error)
