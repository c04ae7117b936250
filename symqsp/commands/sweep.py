"""The `sweep` command: many steps, one row each."""

import hashlib
import itertools
import os
import tempfile
from collections.abc import Iterable
from concurrent.futures import Executor
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

from ..formats.files import PathLike, decode, read_bytes, write_atomically
from ..kernel.arithmetic.numbers import HALF, round_up
from ..kernel.claims.steps import METHODS
from ..kernel.documents import load_json
from ..kernel.errors import InputError, SymqspError, excerpt, require
from ..kernel.limits import within
from ..kernel.progress import track
from ..numeric.rationals import Number, format_number, round_nearest, to_fraction, to_rational
from ..results import Step, checked_result
from ..results.sweeps import Sweep, SweepRow
from ..runtime.engine import choose_workers, outcomes
from ..runtime.limits import reporting_to, whole_number
from ..runtime.lock import exclusively
from ..steps.optimal import asymptotic_error
from .options import one_of, positive_number, rounding_notes
from .step import step


def sweep(
    *,
    degree: Iterable[int] | int | str,
    eps: Iterable[Number] | Number | None = None,
    last_zero: Iterable[Number] | Number | None = None,
    method: str = "equiripple",
    digits: int = 8,
    jobs: int = 1,
    executor: Executor | None = None,
    scheduler: str | None = None,
    keep: PathLike | None = None,
) -> Sweep:
    """Run `step` for every degree with every `eps`, or with every `last_zero`. A failed row loses no other.

    Rows run in `jobs` processes, on any `executor`, which is left open, or on the workers of the Dask
    `scheduler` at that address. Each row's document is stored in the folder `keep` as soon as it is done.
    One that is already there is reused, if it replays and answers its row.

    >>> [f"{float(row.error):.4f}" for row in sweep(degree=[5, 9], eps="1/10").rows]
    ['0.1803', '0.0742']
    """
    if (eps is None) == (last_zero is None):
        raise InputError("give either --eps or --last-zero")
    option, values = ("eps", eps) if last_zero is None else ("last_zero", last_zero)
    gaps, notes = _gaps(option, _listed(values))
    blanks = [SweepRow(each, **gap) for each in _degrees(degree) for gap in gaps]
    if not blanks:
        raise InputError("there is nothing to sweep: a list is empty")
    method, digits = one_of(method, "method", METHODS), whole_number(digits, "digits", 1)
    distinct, rows, reused = list(dict.fromkeys(blanks)), {}, 0
    with choose_workers(len(distinct), jobs, scheduler, executor) as workers:
        folder = None if keep is None else _Folder(keep, method, digits)
        fill = partial(_fill, method, digits, folder is not None)
        with closing(outcomes(fill, distinct, _Job if folder is None else folder.job, workers)) as done:
            for _, (index, answer) in zip(track(distinct, "rows"), done, strict=True):
                blank = distinct[index]
                if isinstance(answer, Exception):
                    rows[blank] = replace(blank, failure=_reason(answer))
                    continue
                rows[blank] = answer.row
                if folder is not None and answer.text is not None:
                    notes += folder.store(blank, answer.text, answer.objection)
                elif folder is not None:
                    reused += 1
    if reused:
        notes.append(f"{reused} of {len(distinct)} rows came from documents kept in {keep}")
    return Sweep(tuple(rows[blank] for blank in blanks), tuple(notes))


@dataclass(frozen=True)
class _Job:
    """A row on its way to a worker with the kept document's text, or on its way back with a new one's."""

    row: SweepRow
    text: str | None = None
    objection: str | None = None  # to the kept file


@exclusively
def _fill(method: str, digits: int, keeping: bool, job: _Job) -> _Job:
    row, objection = job.row, job.objection
    with reporting_to(None):
        if job.text is not None:
            try:
                return _Job(_filled(row, _kept_step(job.text, row, method, digits), method, digits))
            except Exception as error:  # whatever is wrong with the file, the row can still be solved
                objection = _reason(error)
        found = step(degree=row.degree, eps=row.eps, last_zero=row.last_zero, method=method, digits=digits)
        return _Job(_filled(row, found, method, digits), found.to_json() if keeping else None, objection)


def _filled(row: SweepRow, found: Step, method: str, digits: int) -> SweepRow:
    row = replace(row, member=found.member, best_possible=found.best_possible)
    if found.ripple is not None:
        row = replace(row, ripple_lower=found.ripple.lower, ripple_upper=found.ripple.upper)
    if found.error is not None:
        row = replace(row, error=to_fraction(round_up(to_rational(found.error), digits + 3)))
    # The last zero lies close to the edge of the band, so the same law serves for it.
    gap = to_rational(row.eps) if row.last_zero is None else HALF - to_rational(row.last_zero)
    if row.degree >= 5 and method != "bernstein":
        row = replace(row, asymptotic_estimate=to_fraction(asymptotic_error((row.degree - 1) // 4, gap)))
    return row


def _reason(error: Exception) -> str:
    return str(error) if isinstance(error, SymqspError) else repr(error)


def _kept_step(text: str, row: SweepRow, method: str, digits: int) -> Step:
    """The kept document, if it replays and is what `step` gives for this row. Its name is not trusted."""
    found = checked_result(load_json(text))
    if not isinstance(found, Step):
        raise InputError("it is not a step")
    require(found.method == method, "it was made by another method")
    require(found.form == "probability" and found.goal is None, "it answers another question")
    require((found.eps, found.last_zero) == (row.eps, row.last_zero), "it has another eps or last zero")
    stride = 2 if method == "bernstein" else 4
    require(found.degree == row.degree - (row.degree - 1) % stride, "it has another degree")
    if method == "bernstein":  # exact, whatever the digits
        return found
    if method == "algorithm1":
        require(found.estimates.get("kappa") == Fraction(1, 10**4), "it was made with another kappa")
    if found.ripple is not None:
        lower, upper = found.ripple.lower, found.ripple.upper
    elif found.best_possible is None or found.error is None or found.best_possible_degree != row.degree:
        raise InputError("it does not bound the best possible error at this degree")
    else:
        lower, upper = found.best_possible, found.error
    # A document does not state its digits. They show in how its bounds and zeros were rounded.
    bounds = [lower] if found.degree == 1 else [lower, upper]  # at degree 1 the error is exact
    figures = [*((bound, 3) for bound in bounds), *((zero, 2) for zero in found.zeros or ())]

    def fit(count: int) -> bool:
        return all(round_nearest(to_rational(x), count + more) == to_rational(x) for x, more in figures)

    is_tight = (method == "algorithm1" and found.ripple is None) or (upper - lower) * 10**digits <= upper
    require(is_tight and fit(digits) and not fit(digits - 1), "it has other digits")
    return found


class _Folder:
    """The kept documents, one file for each row. Only the process that the user started touches them."""

    def __init__(self, path: PathLike, method: str, digits: int) -> None:
        if not isinstance(path, str | os.PathLike) or not os.fspath(path):
            raise InputError(f"--keep takes the name of a folder, not {excerpt(path)}")
        self.path, self.method, self.digits = Path(path), method, digits
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=self.path).close()  # find out before the work starts
        except (OSError, ValueError) as error:
            why = (
                "it is not a folder"
                if isinstance(error, FileExistsError)
                else getattr(error, "strerror", error)
            )
            raise InputError(f"cannot keep documents in {excerpt(path, 200)}: {why}") from None

    def file(self, row: SweepRow) -> Path:
        option, value = ("eps", row.eps) if row.last_zero is None else ("last-zero", row.last_zero)
        gap = format_number(to_rational(value)).replace("/", "over")
        if len(gap) > 60:
            gap = f"{gap[:20]}_{hashlib.sha256(gap.encode()).hexdigest()[:24]}"
        return self.path / f"{self.method}_degree{row.degree}_{option}{gap}_digits{self.digits}.json"

    def job(self, row: SweepRow) -> _Job:
        if not os.path.isfile(file := self.file(row)):
            return _Job(row, objection="it is not a file" if os.path.lexists(file) else None)
        try:
            return _Job(row, decode(read_bytes(file)))
        except SymqspError as error:
            return _Job(row, objection=str(error))

    def store(self, row: SweepRow, text: str, objection: str | None) -> list[str]:
        """Write a row's document. Anything else under its name is moved aside, with a note."""
        file, notes = self.file(row), []
        with suppress(OSError):
            if file.is_file() and file.stat().st_size == len(text) and file.read_bytes() == text.encode():
                return []
        if os.path.lexists(file):
            names = (file.with_name(f"{file.name}.rejected{count}") for count in itertools.count(1))
            aside = next(name for name in names if not os.path.lexists(name))
            try:
                file.rename(aside)
            except OSError as error:
                raise InputError(f"cannot move {excerpt(file, 200)} aside: {error.strerror}") from None
            why = objection or "it appeared during the sweep"
            notes.append(f"{file} was not reused, and is now {aside.name}: {why}")
        write_atomically(file, text.encode())
        return notes


@exclusively
def _gaps(option: str, values: list[Any]) -> tuple[list[dict[str, Any]], list[str]]:
    """Each value as a row's keyword, and a note for each that had to be rounded."""
    gaps = [{option: to_fraction(positive_number(each, option.replace("_", "-"), HALF))} for each in values]
    return gaps, [note for each in values for note in rounding_notes(**{option: each})]


def _listed(values: Any) -> list[Any]:
    if isinstance(values, str):
        return values.split(",")
    return list(values) if isinstance(values, Iterable) else [values]


def _degrees(given: Any) -> list[int]:
    degrees: list[int] = []
    for item in _listed(given):
        if not isinstance(item, str):
            degrees.append(whole_number(item, "degree", 1))
            continue
        parts = [part.strip() for part in item.split(":")]
        if len(parts) > 3 or not all(part.isascii() and part.isdigit() and len(part) < 19 for part in parts):
            raise InputError(f"--degree takes whole numbers or FIRST:LAST[:STEP], not {excerpt(item)}")
        first, *rest = (whole_number(int(part), "degree", 1) for part in parts)
        last, stride = [*(rest or [first]), 4][:2]
        degrees += range(first, last + 1, stride)
        within("degree", len(degrees), "the number of degrees")
    return degrees
