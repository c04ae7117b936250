"""The commands that work through many items: `check` and `sweep`."""

import glob
import os
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import click

import symqsp

from ..kernel.errors import InputError
from .flags import with_flags
from .options import STEP_METHODS, F, Name, check_output, digits, emit, given, show_notes
from .running import DONE, REFUTED, Command, guarded

if TYPE_CHECKING:
    from ..results.tables import Table


def workers(function: F) -> F:
    jobs = click.option("--jobs", type=int, default=1, metavar="N", help="Worker processes.  [default: 1]")
    scheduler = click.option(
        "--scheduler", metavar="ADDRESS", help="Use the workers of the Dask scheduler at tcp://HOST:PORT."
    )
    return jobs(scheduler(function))


@click.command(cls=Command)
@click.argument("documents", metavar="DOCUMENT...", nargs=-1, required=True)
@click.option("--balls", is_flag=True, help="Use no floating point at all, however long that takes.")
@workers
def check(documents: tuple[str, ...], balls: bool, jobs: int, scheduler: str | None) -> int:
    """Recheck the proofs in each DOCUMENT that -o saved.

    In a name, * and ? are wildcards, whether or not the shell expands them.
    """
    from ..commands.check import check_each, report_lines

    documents = tuple(name for pattern in documents for name in _matching(pattern))

    def report(name: str, outcome: "symqsp.Replay | Exception") -> int:
        if isinstance(outcome, Exception):
            raise outcome
        click.echo(f"{name}: " + "\n".join(report_lines(outcome)).replace("\n", "\n  "))
        return DONE if outcome else REFUTED

    with closing(check_each(documents, balls, jobs, scheduler)) as outcomes:
        pairs = zip(documents, outcomes, strict=True)
        return max(guarded(partial(report, name, outcome), f"{name}: ") for name, outcome in pairs)


def _matching(pattern: str) -> list[str]:
    """The files that a pattern stands for, as no shell on Windows finds them. With none, the name itself."""
    is_json = pattern.lstrip().startswith("{")
    if is_json or os.path.lexists(pattern):
        return [pattern]
    with_plain_brackets = pattern.replace("[", "[[]")  # on Windows they are letters like any other
    return sorted(glob.glob(with_plain_brackets, recursive=True)) or [pattern]


@click.command(cls=Command)
@click.option(
    "--degree",
    metavar="L1,L2,...",
    help="A list of degrees, or a range FIRST:LAST[:STEP], where STEP is 4 by default.",
)
@click.option("--error", metavar="D1,D2,...", help="Errors to find the degree for, in place of --degree.")
@click.option("--eps", metavar="E1,E2,...", help="Half-widths of the gap.")
@click.option("--last-zero", metavar="A1,A2,...", help="Last zeros, in place of --eps.")
@click.option("--method", type=Name(STEP_METHODS), help="[default: equiripple]")
@digits(8)
@workers
@click.option("--keep", metavar="FOLDER", help="Store each row's document there, and reuse those it holds.")
@click.option("-o", "--output", metavar="FILE", help="Write the table to FILE.")
def sweep(output: str | None, **options: Any) -> int:
    """Tabulate proved steps over degrees or errors, and gaps, as CSV."""
    return tabulate(symqsp.sweep, output, options)


def tabulate(function: Callable[..., "Table[Any]"], output: str | None, options: dict[str, Any]) -> int:
    """Fill a table and write it as CSV. If any row has failed, the answer is then undecided."""
    check_output(output, options.get("table"))
    if output and options["keep"] and os.path.realpath(output) == os.path.realpath(options["keep"]):
        raise InputError("-o and --keep need different names: one is a file, and the other a folder")
    table = function(**given(options))
    show_notes(table.notes)
    rows = tuple(replace(row, failure=row.failure and with_flags(row.failure)) for row in table.rows)
    text = replace(table, rows=rows).to_csv()
    emit(text.encode(errors="surrogateescape"), output)  # a folder's name need not be UTF-8
    if failures := sum(row.failure is not None for row in table.rows):
        raise symqsp.Undecided(f"{failures} of {len(table.rows)} rows failed; the column 'failure' says why")
    return DONE
