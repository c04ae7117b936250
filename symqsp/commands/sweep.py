"""The `sweep` command: many steps, one row each."""

from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import Any

from ..formats.files import PathLike
from ..kernel.arithmetic.numbers import HALF, round_up
from ..kernel.claims.steps import METHODS
from ..kernel.errors import InputError, excerpt
from ..kernel.limits import within
from ..numeric.rationals import Number, to_fraction, to_rational
from ..results import Result, Step
from ..results.sweeps import Sweep, SweepRow
from ..runtime.engine import choose_workers
from ..runtime.kept_steps import BOUND_DIGITS, file_name, step_for_row
from ..runtime.keywords import naming_keywords
from ..runtime.limits import whole_number
from ..runtime.lock import exclusively
from ..runtime.tables import Answer, Job, fill_rows, reuse_or_solve
from ..steps.optimal import asymptotic_error
from .options import one_of, positive_number, rounding_notes
from .step import step

_DEFAULT_STRIDE = 4  # equi-ripple steps have the degrees 4l + 1
_MOST_DIGITS = 18  # in a written degree: far past any limit, yet cheap to convert


@naming_keywords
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
    distinct = list(dict.fromkeys(blanks))
    with choose_workers(len(distinct), jobs, scheduler, executor) as workers:
        fill, name = partial(_fill, method, digits), partial(file_name, method, digits)
        table = fill_rows(distinct, fill, workers, keep, name)
    failed = {blank: replace(blank, failure=why) for blank, why in table.failures.items()}
    rows = table.filled | failed
    return Sweep(tuple(rows[blank] for blank in blanks), (*notes, *table.notes))


@exclusively
def _fill(method: str, digits: int, job: Job[SweepRow]) -> Answer[SweepRow]:
    """The work on one row, which may run in another process."""
    row = job.row

    def reuse(kept: Result) -> SweepRow:
        return _filled(row, step_for_row(kept, row, method, digits), method, digits)

    def solve() -> tuple[SweepRow, Result]:
        found = step(degree=row.degree, eps=row.eps, last_zero=row.last_zero, method=method, digits=digits)
        return _filled(row, found, method, digits), found

    return reuse_or_solve(job, reuse, solve)


def _filled(row: SweepRow, found: Step, method: str, digits: int) -> SweepRow:
    row = replace(row, member=found.member, best_possible=found.best_possible)
    if found.ripple is not None:
        row = replace(row, ripple_lower=found.ripple.lower, ripple_upper=found.ripple.upper)
    if found.error is not None:
        row = replace(row, error=to_fraction(round_up(to_rational(found.error), digits + BOUND_DIGITS)))
    # The last zero lies close to the edge of the band, so the same law serves for it.
    gap = to_rational(row.eps) if row.last_zero is None else HALF - to_rational(row.last_zero)
    zero_count = (row.degree - 1) // 4
    if zero_count > 0 and method != "bernstein":
        row = replace(row, asymptotic_estimate=to_fraction(asymptotic_error(zero_count, gap)))
    return row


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
        raise InputError(f"--degree takes whole numbers or FIRST:LAST[:STEP], not {excerpt(text)}")
    numbers = [whole_number(int(part), "degree", 1) for part in parts]
    first = numbers[0]
    last = numbers[1] if len(numbers) > 1 else first
    stride = numbers[2] if len(numbers) > 2 else _DEFAULT_STRIDE
    return range(first, last + 1, stride)
