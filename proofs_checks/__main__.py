"""Runs the checks, and prints a row for each."""

import enum
import time
from collections import Counter
from dataclasses import dataclass

import click

import symqsp

from . import STATEMENTS, THEOREMS, Failed, Scope, Statement
from .statements import Strength
from .theorems import CoqMissing, Theorem, prove


class Result(enum.Enum):
    OK = "ok"
    FAILED = "FAILED"
    NOT_CHECKED = "-"


@dataclass(frozen=True)
class Outcome:
    """Only a check that passed in this run has a strength."""

    result: Result
    detail: str
    strength: Strength | None = None


def run_check(statement: Statement, scope: Scope) -> Outcome:
    try:
        return Outcome(Result.OK, statement.check(scope), statement.strength)
    except (Failed, symqsp.SymqspError) as failure:
        return Outcome(Result.FAILED, str(failure))


def run_coq() -> Outcome:
    try:
        prove()
    except CoqMissing as missing:
        return Outcome(Result.NOT_CHECKED, str(missing))
    except Failed as failure:
        return Outcome(Result.FAILED, str(failure))
    return Outcome(Result.OK, "built in this run, from the axioms of the real numbers alone", Strength.COQ)


def print_row(row: Statement | Theorem, outcome: Outcome, seconds: float, width: int) -> None:
    if outcome.strength is not None:
        strength = outcome.strength.value
    else:
        strength = "none" if outcome.result is Result.FAILED else "not checked"
    click.echo(f"{row.title:<{width}}  {outcome.result.value:<6}  {strength:<25} {seconds:5.2f}s")
    click.echo(f"    {row.name}: {outcome.detail}")


@click.command()
@click.argument("names", nargs=-1)
@click.option("--digits", type=click.IntRange(10), default=Scope.digits, show_default=True, help="Accuracy.")
@click.option(
    "--depth", type=click.IntRange(1), default=Scope.depth, show_default=True, help="Widens the ranges."
)
@click.option("--coq", is_flag=True, help="Also build the paper's theorems with Coq. They are the topic coq.")
def main(names: tuple[str, ...], digits: int, depth: int, coq: bool) -> None:
    """Run every check, or those NAMES: a topic such as bernstein, or one check such as bernstein.pairing.

    The exit code is 1 if a check fails, and 3 if Coq's theorems were asked for and not checked.
    """
    rows: list[Statement | Theorem] = [*STATEMENTS, *THEOREMS]
    if unknown := set(names).difference(*((row.name, row.topic) for row in rows)):
        topics = ", ".join(sorted({row.topic for row in rows}))
        raise click.UsageError(f"no check is called {min(unknown)!r}; the topics are {topics}")
    if coq and names and not any(name.partition(".")[0] == Theorem.topic for name in names):
        names += (Theorem.topic,)
    chosen = [row for row in rows if not names or {row.name, row.topic} & set(names)]
    width = max(len(row.title) for row in chosen)
    click.echo(f"{'statement':<{width}}  result  {'strength':<25}   time")

    library = None if coq else Outcome(Result.NOT_CHECKED, "pass --coq to build it")
    counts: Counter[Result] = Counter()
    for row in chosen:
        start = time.perf_counter()
        if isinstance(row, Statement):
            outcome = run_check(row, Scope(digits, depth))
        else:
            library = library or run_coq()  # one build serves every theorem
            outcome = library
        print_row(row, outcome, time.perf_counter() - start, width)
        counts[outcome.result] += 1

    unchecked = counts[Result.NOT_CHECKED]
    summary = f"{counts[Result.OK]} of {len(chosen) - unchecked} checks passed"
    if unchecked:
        summary += f", and {unchecked} in Coq {'was' if unchecked == 1 else 'were'} not checked"
    click.echo(summary)
    if counts[Result.FAILED]:
        raise SystemExit(1)
    if unchecked and (coq or names):
        raise SystemExit(3)


if __name__ == "__main__":
    main()
