"""The `sweep` command: many steps, one row each."""

from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Any

from ..formats.files import PathLike
from ..kernel.arithmetic.numbers import HALF, round_up
from ..kernel.claims.steps import METHODS
from ..kernel.errors import InputError, excerpt
from ..kernel.limits import within
from ..messages import Message
from ..numeric.rationals import Number, to_fraction, to_rational
from ..results import Result, Step
from ..results.sweeps import Sweep, SweepRow
from ..runtime.kept_steps import BOUND_DIGITS, file_name, step_for_row
from ..runtime.limits import whole_number
from ..runtime.lock import exclusively
from ..runtime.tables import Cells, fill_table
from ..steps.optimal import asymptotic_error
from .options import one_of, positive_number, rounding_notes
from .step import step

_DEFAULT_STRIDE = 4  # equi-ripple steps have the degrees 4l + 1
_MOST_DIGITS = 18  # in a written degree: far past any limit, yet cheap to convert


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
        raise InputError(Message("give either {--eps} or {--last-zero}"))
    option, values = ("eps", eps) if last_zero is None else ("last_zero", last_zero)
    gaps, notes = _gaps(option, _listed(values))
    blanks = [SweepRow(each, **gap) for each in _degrees(degree) for gap in gaps]
    if not blanks:
        raise InputError("there is nothing to sweep: a list is empty")
    method, digits = one_of(method, "method", METHODS), whole_number(digits, "digits", 1)
    row_jobs = [_StepRowJob(blank, method, digits) for blank in blanks]
    filled, run_notes = fill_table(row_jobs, keep, jobs, scheduler, executor)
    rows = [replace(blank, **cells) for blank, cells in zip(blanks, filled, strict=True)]
    return Sweep(tuple(rows), (*notes, *run_notes))


@dataclass(frozen=True)
class _StepRowJob:
    """The step that a blank row asks for."""

    row: SweepRow
    method: str
    digits: int

    @property
    def file_name(self) -> str:
        return file_name(self.method, self.digits, self.row)

    def solve(self) -> Step:
        row = self.row
        return step(
            degree=row.degree, eps=row.eps, last_zero=row.last_zero, method=self.method, digits=self.digits
        )

    def answered_by(self, kept: Result) -> Step:
        return step_for_row(kept, self.row, self.method, self.digits)

    def cells(self, found: Step) -> Cells:
        row = self.row
        cells: Cells = {"member": found.member, "best_possible": found.best_possible}
        if found.ripple is not None:
            cells.update(ripple_lower=found.ripple.lower, ripple_upper=found.ripple.upper)
        if found.error is not None:
            cells["error"] = to_fraction(round_up(to_rational(found.error), self.digits + BOUND_DIGITS))
        # The last zero lies close to the edge of the band, so the same law serves for it.
        gap = to_rational(row.eps) if row.last_zero is None else HALF - to_rational(row.last_zero)
        zero_count = (row.degree - 1) // 4
        if zero_count > 0 and self.method != "bernstein":
            cells["asymptotic_estimate"] = to_fraction(asymptotic_error(zero_count, gap))
        return cells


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
        if isinstance(item, str):
            degrees += _degree_range(item)
            within("degree", len(degrees), "the number of degrees")
        else:
            degrees.append(whole_number(item, "degree", 1))
    return degrees


def _degree_range(text: str) -> range:
    """The degrees that N, FIRST:LAST or FIRST:LAST:STEP stands for."""
    parts = [part.strip() for part in text.split(":")]
    are_whole = all(part.isascii() and part.isdigit() and len(part) <= _MOST_DIGITS for part in parts)
    if len(parts) > 3 or not are_whole:
        raise InputError(
            Message("{--degree} takes whole numbers or FIRST:LAST[:STEP], not {}", excerpt(text))
        )
    numbers = [whole_number(int(part), "degree", 1) for part in parts]
    first = numbers[0]
    last = numbers[1] if len(numbers) > 1 else first
    stride = numbers[2] if len(numbers) > 2 else _DEFAULT_STRIDE
    return range(first, last + 1, stride)
