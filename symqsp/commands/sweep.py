"""The `sweep` command: many steps, one row each."""

from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass
from itertools import product
from typing import Any

from flint import fmpq

from ..formats.files import PathLike
from ..kernel.arithmetic.numbers import HALF, round_up
from ..kernel.claims.steps import METHODS
from ..kernel.errors import InputError, excerpt
from ..kernel.exact.constants import read_real
from ..kernel.limits import within
from ..messages import Message
from ..numeric.constants import format_real
from ..numeric.rationals import to_fraction, to_rational
from ..polynomial import Exact, Given, to_exact
from ..results import Result, Step
from ..results.sweeps import Sweep, SweepRow
from ..runtime.kept_steps import BOUND_DIGITS, StepQuestion, file_name, step_for_row
from ..runtime.limits import whole_number
from ..runtime.lock import exclusively
from ..runtime.tables import Cells, fill_table
from ..steps.bands import band_for
from ..steps.optimal import asymptotic_error
from .listed import listed
from .options import one_of, positive_real
from .step import step

_DEFAULT_STRIDE = 4  # equi-ripple steps have the degrees 4l + 1
_MOST_DIGITS = 18  # in a written degree: far past any limit, yet cheap to convert


def sweep(
    *,
    degree: Iterable[int] | int | str | None = None,
    error: "Iterable[Given] | Given | None" = None,
    eps: "Iterable[Given] | Given | None" = None,
    last_zero: "Iterable[Given] | Given | None" = None,
    method: str = "equiripple",
    digits: int = 8,
    jobs: int = 1,
    executor: Executor | None = None,
    scheduler: str | None = None,
    keep: PathLike | None = None,
) -> Sweep:
    """Run `step` for every degree with every `eps`, or with every `last_zero`. A failed row loses no other.

    With `error` in place of `degree`, each row finds the degree that reaches one of those errors.

    Rows run in `jobs` processes, on any `executor`, which is left open, or on the workers of the Dask
    `scheduler` at that address. Each row's document is stored in the folder `keep` as soon as it is done.
    One that is already there is reused, if it replays and answers its row.

    >>> [f"{float(row.error):.4f}" for row in sweep(degree=[5, 9], eps="1/10").rows]
    ['0.1803', '0.0742']
    >>> [row.degree for row in sweep(error=[0.1, 0.01], eps="1/10").rows]
    [9, 21]
    """
    if (eps is None) == (last_zero is None):
        raise InputError(Message("give either {--eps} or {--last-zero}"))
    if (degree is None) == (error is None):
        raise InputError(Message("give either {--degree} or {--error}"))
    if error is not None and eps is None:
        raise InputError(Message("{--error} is the error outside a gap, so it needs {--eps}"))
    option, values = ("eps", eps) if last_zero is None else ("last_zero", last_zero)
    gaps = _numbers(option, listed(values), HALF)
    method, digits = one_of(method, "method", METHODS), whole_number(digits, "digits", 1)
    degrees = [None] if degree is None else _degrees(degree)
    goals = [(None, None)] if error is None else _numbers("error", listed(error))
    asked = [
        (StepQuestion(each, option, gap_text, method, digits, goal_text), {option: gap, "goal": goal})
        for each, (goal_text, goal), (gap_text, gap) in product(degrees, goals, gaps)
    ]
    if not asked:
        raise InputError("there is nothing to sweep: a list is empty")
    filled, notes = fill_table([_StepRowJob(row) for row, _ in asked], keep, jobs, scheduler, executor)
    rows = (
        SweepRow(**{"degree": row.degree, **given, **cells})
        for (row, given), cells in zip(asked, filled, strict=True)
    )
    return Sweep(tuple(rows), tuple(notes))


@dataclass(frozen=True)
class _StepRowJob:
    """The step that a row asks for."""

    row: StepQuestion

    @property
    def file_name(self) -> str:
        return file_name(self.row)

    def solve(self) -> Step:
        row = self.row
        gap: dict[str, Any] = {row.option: row.value}
        return step(degree=row.degree, error=row.goal, method=row.method, digits=row.digits, **gap)

    def answered_by(self, kept: Result) -> Step:
        return step_for_row(kept, self.row)

    def cells(self, found: Step) -> Cells:
        row = self.row
        degree = found.degree if row.degree is None else row.degree
        cells: Cells = {"degree": degree, "member": found.member, "best_possible": found.best_possible}
        if found.ripple is not None:
            cells.update(ripple_lower=found.ripple.lower, ripple_upper=found.ripple.upper)
        if found.error is not None:
            cells["error"] = to_fraction(round_up(to_rational(found.error), row.digits + BOUND_DIGITS))
        # The last zero lies close to the edge of the band, so the same law serves for it.
        value = read_real(row.value)
        eps = band_for(value if row.option == "eps" else HALF - value, row.digits).design_eps
        zero_count = (degree - 1) // 4
        if zero_count > 0 and row.method != "bernstein":
            cells["asymptotic_estimate"] = to_fraction(asymptotic_error(zero_count, eps))
        return cells


@exclusively
def _numbers(option: str, values: list[Any], below: fmpq | None = None) -> list[tuple[str, Exact]]:
    """Each value as text, which travels to a worker, and as its row holds it."""
    numbers = (positive_real(each, option.replace("_", "-"), below) for each in values)
    return [(format_real(number), to_exact(number)) for number in numbers]


def _degrees(given: Any) -> list[int]:
    degrees: list[int] = []
    for item in listed(given):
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
