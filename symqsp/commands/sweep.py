"""The `sweep` command: many steps, one row each."""

import multiprocessing
import os
import threading
from collections.abc import Iterable
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from typing import Any

from ..helpers.rationals import Number, to_fraction, to_rational
from ..helpers.settings import limits, limits_in_force, reporting_to
from ..helpers.turns import in_turn
from ..kernel.arithmetic.numbers import HALF, round_up
from ..kernel.claims.steps import METHODS
from ..kernel.errors import InputError, SymqspError, excerpt
from ..kernel.limits import within
from ..kernel.progress import track
from ..results.sweeps import Sweep, SweepRow
from ..steps.optimal import asymptotic_error
from .options import one_of, positive_number, whole_number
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
) -> Sweep:
    """Run `step` for every degree with every `eps`, or with every `last_zero`. A failed row loses no other.

    Rows run in `jobs` processes, or on any `executor`, which is left open.

    >>> [f"{float(row.error):.4f}" for row in sweep(degree=[5, 9], eps="1/10").rows]
    ['0.1803', '0.0742']
    """
    if (eps is None) == (last_zero is None):
        raise InputError("give either --eps or --last-zero")
    option, values = ("eps", eps) if last_zero is None else ("last_zero", last_zero)
    gaps: list[dict[str, Any]] = [
        {option: to_fraction(positive_number(value, option.replace("_", "-"), HALF))}
        for value in _listed(values)
    ]
    blanks = [SweepRow(each, **gap) for each in _degrees(degree) for gap in gaps]
    if not blanks:
        raise InputError("there is nothing to sweep: a list is empty")
    fill = partial(
        _fill, one_of(method, "method", METHODS), whole_number(digits, "digits", 1), limits_in_force()
    )
    if executor is not None:
        return Sweep(tuple(_gather(executor, fill, blanks)))
    if whole_number(jobs, "jobs", 1) == 1:
        return Sweep(tuple(map(fill, track(blanks, "rows"))))
    with _pool(min(jobs, len(blanks))) as pool:
        rows = _gather(pool, fill, blanks)
    for index, row in enumerate(rows):
        if row.failure == _WORKER_DIED:  # one death breaks the whole pool, so retry each row alone
            with _pool(1) as pool:
                (rows[index],) = _gather(pool, fill, [blanks[index]])
    return Sweep(tuple(rows))


_WORKER_DIED = "the worker process died"


@in_turn
def _fill(method: str, digits: int, in_force: dict[str, int], row: SweepRow) -> SweepRow:
    try:
        with limits(**in_force), reporting_to(None):
            found = step(
                degree=row.degree, eps=row.eps, last_zero=row.last_zero, method=method, digits=digits
            )
            row = replace(row, member=found.member, best_possible=found.best_possible)
            if found.ripple is not None:
                row = replace(row, ripple_lower=found.ripple.lower, ripple_upper=found.ripple.upper)
            if found.error is not None:
                row = replace(row, error=to_fraction(round_up(to_rational(found.error), digits + 3)))
            # The last zero lies close to the edge of the band, so the same law serves for it.
            gap = to_rational(row.eps) if row.last_zero is None else HALF - to_rational(row.last_zero)
            if row.degree >= 5 and method != "bernstein":
                row = replace(
                    row, asymptotic_estimate=to_fraction(asymptotic_error((row.degree - 1) // 4, gap))
                )
            return row
    except Exception as error:
        return replace(row, failure=str(error) if isinstance(error, SymqspError) else repr(error))


def _gather(executor: Executor, fill: partial[SweepRow], blanks: list[SweepRow]) -> list[SweepRow]:
    def failed(blank: SweepRow, error: Exception) -> SweepRow:
        return replace(blank, failure=_WORKER_DIED if isinstance(error, BrokenExecutor) else repr(error))

    futures, rows = {}, dict(enumerate(blanks))
    for index, blank in rows.items():
        try:
            futures[index] = executor.submit(fill, blank)
        except Exception as error:
            rows[index] = failed(blank, error)
    for index, future in track(futures.items(), "rows"):
        try:
            rows[index] = future.result()
        except Exception as error:
            rows[index] = failed(blanks[index], error)
    return list(rows.values())


def _pool(workers: int) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(workers, initializer=_end_with_parent)


def _end_with_parent() -> None:
    """A worker would otherwise wait for ever after a timeout or a kill."""

    def watch() -> None:
        if (parent := multiprocessing.parent_process()) is not None:
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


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
