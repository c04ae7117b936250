"""The `design` command: from a function to the angles of a circuit, for one job or for a table of them."""

import hashlib
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, cast, overload

from ..formats.files import PathLike, decode, read_bytes
from ..formats.job_tables import JobTable, job_table_of, read_job_table, split_intervals
from ..kernel.errors import InputError
from ..messages import Message
from ..numeric.regions import is_sympy_set
from ..polynomial import Given
from ..results import Design, Result
from ..results.design_tables import RESULT_COLUMNS, DesignRow, DesignTable
from ..runtime.calls import command
from ..runtime.kept import slug
from ..runtime.milestones import noting_what_was_reached
from ..runtime.tables import Cells, fill_table
from .conventions import ArrayConvention, ConventionName
from .design_jobs import Job, Options, posed_job
from .design_rows import written_rows
from .options import deliver
from .targets import listed_intervals

if TYPE_CHECKING:
    from ..circuits.arrays import Doubles

_DIGEST_LENGTH = 12  # hexadecimal digits; a clash would only cost a row its kept document


@overload
def design(
    target: Any,
    *,
    error: "Given | Sequence[Given] | None" = ...,
    degree: int | None = ...,
    on: Any = ...,
    convention: ArrayConvention | None = ...,
    parity: str | None = ...,
    bound: "Given | None" = ...,
    peak: "Given | None" = ...,
    weight: Any = ...,
    bits: int | None = ...,
    lowest_power: int | None = ...,
    keep: PathLike | None = ...,
) -> "Design[Doubles]": ...


@overload
def design(
    target: Any,
    *,
    error: "Given | Sequence[Given] | None" = ...,
    degree: int | None = ...,
    on: Any = ...,
    convention: ConventionName | None = ...,
    parity: str | None = ...,
    bound: "Given | None" = ...,
    peak: "Given | None" = ...,
    weight: Any = ...,
    bits: int | None = ...,
    lowest_power: int | None = ...,
    keep: PathLike | None = ...,
) -> Design: ...


@overload
def design(
    target: Any = ...,
    *,
    table: PathLike | Iterable[Mapping[str, Any]],
    keep: PathLike,
    error: "Given | Sequence[Given] | None" = ...,
    degree: int | None = ...,
    on: Any = ...,
    convention: ConventionName | None = ...,
    parity: str | None = ...,
    bound: "Given | None" = ...,
    peak: "Given | None" = ...,
    weight: Any = ...,
    bits: int | None = ...,
    lowest_power: int | None = ...,
    jobs: int = ...,
    executor: Executor | None = ...,
    scheduler: str | None = ...,
) -> DesignTable: ...


def design(
    target: Any = None,
    *,
    error: "Given | Sequence[Given] | None" = None,
    degree: int | None = None,
    on: Any = None,
    convention: str | None = None,
    parity: str | None = None,
    bound: "Given | None" = None,
    peak: "Given | None" = None,
    weight: Any = None,
    bits: int | None = None,
    lowest_power: int | None = None,
    table: PathLike | Iterable[Mapping[str, Any]] | None = None,
    keep: PathLike | None = None,
    jobs: int = 1,
    executor: Executor | None = None,
    scheduler: str | None = None,
) -> Design | DesignTable:
    """The angles of a circuit whose entry is proved to be within `error` of a function.

    The degree is proved to be the least only if the result has `least_degree`. Otherwise its
    `degree_at_least`, if it has one, is a degree that is certainly needed.

    The target is an expression in x, and `on` is an interval or a list of them. The `convention` is wx by
    default, or gqsp for a complex target. `parity` is even, odd, best or both; both gives two lists, whose
    entries add up. `bound` keeps the polynomial below a modulus, and `peak` scales the target to one. The
    angles are doubles, or with `bits` multiples of 2 pi/2^bits.

    A list of errors gives one to each interval. With `degree` in place of `error`, it finds the least error
    at up to that degree. For a target in z or theta, `on` gives arcs, and the powers may start at
    `lowest_power`.

    With `table`, each row of that CSV file, or each dictionary of that list, is a job. The other options fill
    its empty cells. Documents are stored in the folder `keep`, and the rows are shared out as in `sweep`.

    >>> result = design("0.5 cos(10x)", error="1e-6", convention="reflection")
    >>> result.degree, result.least_degree, result.to_numpy().shape
    (20, 20, (21,))
    """
    options = Options(target, error, on, convention, parity, bound, peak, weight, bits, lowest_power, degree)
    if table is None:
        if jobs != 1 or executor is not None or scheduler is not None:
            raise InputError(Message("{--jobs} and {--scheduler} belong to {--table}"))
        return _one_design(options, keep)
    if keep is None:
        raise InputError(Message("{--table} needs {--keep}, the folder for the document of each row"))
    columns = [name for name in Options._fields if name not in RESULT_COLUMNS]
    if isinstance(table, str | os.PathLike):
        given = read_job_table(decode(read_bytes(table)), columns, RESULT_COLUMNS)
    else:
        given = job_table_of(written_rows(table, columns, options), columns, RESULT_COLUMNS)
    _require_columns(given, options)
    row_jobs = [_row_job(row.options, options, keep) for row in given.rows]
    filled, run_notes = fill_table(row_jobs, keep, jobs, scheduler, executor)
    rows = [DesignRow(row.cells, **cells) for row, cells in zip(given.rows, filled, strict=True)]
    return DesignTable(tuple(rows), (*given.notes, *run_notes))


@command
def _one_design(options: Options, keep: PathLike | None) -> Design:
    def solve(**given: Any) -> Design:
        return _solved(posed_job(Options(**given)))

    if keep is None:
        return solve(**options._asdict())
    from ..runtime.kept_calls import kept_call

    return cast(Design, kept_call("design", solve, options._asdict(), {}, keep))


@noting_what_was_reached()
def _solved(job: Job) -> Design:
    found = job.solve()
    return deliver(Design, "design", found.claims, job.notes + found.notes)


def _require_columns(given: JobTable, defaults: Options) -> None:
    for name in ("target", "error") if defaults.degree is None else ("target",):
        if name not in given.options and getattr(defaults, name) is None:
            raise InputError(f"the table's header must name the column {name}")


@dataclass(frozen=True)
class _DesignRowJob:
    """The design that a row asks for. The cells that it `gives` tell it from the other rows of its table."""

    gives: frozenset[tuple[str, str]]
    options: Options = field(compare=False)
    folder: PathLike = field(compare=False)
    file_name: str

    def solve(self) -> Design:
        return _solved(posed_job(self.options))

    def answered_by(self, kept: Result) -> Design:
        return posed_job(self.options).answered_by(kept)

    def cells(self, found: Design) -> Cells:
        document = os.path.join(self.folder, self.file_name)
        return {
            "degree": found.degree,
            "proved_error": max(found.errors or [found.error]),
            "document": document,
        }


def _row_job(given: Mapping[str, str], defaults: Options, keep: PathLike) -> _DesignRowJob:
    cells: dict[str, Any] = dict(given)
    if "on" in cells:
        cells["on"] = split_intervals(cells["on"])
    if ";" in cells.get("error", ""):
        cells["error"] = cells["error"].split(";")
    if re.fullmatch(r"[0-9]{1,18}(\.0*)?", cells.get("bits", "")):  # pandas writes 32.0 beside an empty cell
        cells["bits"] = int(cells["bits"].partition(".")[0])
    options = defaults._replace(**cells)
    return _DesignRowJob(frozenset(given.items()), options, keep, _file_name(options))


def _file_name(options: Options) -> str:
    """The target for a person to read, and a digest of all the options to tell the rows apart."""
    is_one_object = isinstance(options.on, str) or is_sympy_set(options.on)
    intervals = listed_intervals(options.on) if is_one_object else options.on
    *common, lowest_power, degree = options._replace(on=intervals and list(intervals))
    rare = [] if lowest_power is degree is None else [lowest_power, degree]
    spelt = "\n".join(map(str, [*common, *rare]))
    digest = hashlib.sha256(spelt.encode()).hexdigest()[:_DIGEST_LENGTH]
    return f"design_{slug(str(options.target))}_{digest}.json"
