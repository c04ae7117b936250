"""Runs the checks, and prints a row for each."""

import time

import click

import symqsp

from . import STATEMENTS, Failed, Scope


@click.command()
@click.argument("names", nargs=-1)
@click.option("--digits", type=click.IntRange(10), default=Scope.digits, show_default=True, help="Accuracy.")
@click.option(
    "--depth", type=click.IntRange(1), default=Scope.depth, show_default=True, help="Widens the ranges."
)
def main(names: tuple[str, ...], digits: int, depth: int) -> None:
    """Run every check, or those NAMES: a topic such as bernstein, or one check such as bernstein.pairing."""
    if unknown := set(names).difference(*((s.name, s.topic) for s in STATEMENTS)):
        topics = ", ".join(sorted({s.topic for s in STATEMENTS}))
        raise click.UsageError(f"no check is called {min(unknown)!r}; the topics are {topics}")
    chosen = [s for s in STATEMENTS if not names or {s.name, s.topic} & set(names)]
    width, failures = max(len(s.title) for s in chosen), 0
    click.echo(f"{'statement':<{width}}  result  {'strength':<25}   time")
    for statement in chosen:
        start = time.perf_counter()
        try:
            result, detail = "ok", statement.check(Scope(digits, depth))
        except (Failed, symqsp.SymqspError) as failure:
            result, detail, failures = "FAILED", str(failure), failures + 1
        seconds = time.perf_counter() - start
        click.echo(f"{statement.title:<{width}}  {result:<6}  {statement.strength.value:<25} {seconds:5.2f}s")
        click.echo(f"    {statement.name}: {detail}")
    click.echo(f"{len(chosen) - failures} of {len(chosen)} checks passed")
    raise SystemExit(1 if failures else 0)


if __name__ == "__main__":
    main()
