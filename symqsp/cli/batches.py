"""The commands that work through many items: `check` and `sweep`."""

from functools import partial
from typing import Any

import click

import symqsp

from .options import (
    STEP_METHODS,
    Name,
    check_output,
    digits,
    emit,
    given,
)
from .running import DONE, REFUTED, Command, guarded


@click.command(cls=Command)
@click.argument("documents", metavar="DOCUMENT...", nargs=-1, required=True)
@click.option("--balls", is_flag=True, help="Use no floating point at all, however long that takes.")
def check(documents: tuple[str, ...], balls: bool) -> int:
    """Replay every claim of each DOCUMENT."""

    def replay(name: str) -> int:
        outcome = symqsp.check(name, balls=balls)
        click.echo(f"{name}: {'valid' if outcome else 'not valid'}\n  " + str(outcome).replace("\n", "\n  "))
        return DONE if outcome else REFUTED

    return max([guarded(partial(replay, name), f"{name}: ") for name in documents])


@click.command(cls=Command)
@click.option(
    "--degree", required=True, metavar="L1,L2,...", help="Degrees; FIRST:LAST[:STEP] goes in fours."
)
@click.option("--eps", metavar="E1,E2,...", help="Half-widths of the gap.")
@click.option("--last-zero", metavar="A1,A2,...", help="Last zeros, in place of --eps.")
@click.option("--method", type=Name(STEP_METHODS), help="[default: equiripple]")
@digits(8)
@click.option("--jobs", type=int, metavar="N", help="Worker processes.  [default: 1]")
@click.option("-o", "--output", metavar="FILE", help="Write the table to FILE.")
def sweep(output: str | None, **options: Any) -> int:
    """Tabulate proved steps over degrees and gaps, as CSV."""
    check_output(output)
    table = symqsp.sweep(**given(options))
    emit(table.to_csv().encode(), output)
    if failures := sum(row.failure is not None for row in table.rows):
        raise symqsp.Undecided(f"{failures} of {len(table.rows)} rows failed; the column 'failure' says why")
    return DONE
