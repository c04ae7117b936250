"""Runs the commands on degenerate polynomials drawn at random: `python -m tests.benchmarks.degenerate`."""

import signal
import statistics
import time
from contextlib import contextmanager

import click

from ..degenerate import HIGHEST, Case
from .random_jobs import fresh_seed

COUNT = 300
SLOWEST = 5  # seconds of CPU time that a call may take
CAP = 8  # after which it is stopped
PATIENCE = 120  # after which sympy is


class OutOfTime(BaseException):
    """No `except Exception` may catch it."""


@contextmanager
def stopped_after(seconds):
    def stop(*_):
        raise OutOfTime(f"stopped after {seconds} s")

    signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def trial(case, name, verifies):
    """The seconds that a command took, and why it failed if it did."""
    seconds, stage = CAP, "the repair that makes the input"
    try:
        with stopped_after(CAP):
            assert case.p is not None
        stage, start = "the command", time.process_time()
        with stopped_after(CAP):
            result = case.run(name)
        seconds, stage = time.process_time() - start, "the comparison"
        if verifies:
            with stopped_after(PATIENCE):
                case.verify(name, result)
    except (Exception, OutOfTime) as error:
        return seconds, f"{stage}: {type(error).__name__} {str(error)[:200]}"
    return seconds, f"{seconds:.1f} s" if seconds > SLOWEST else None


@click.command()
@click.option("--count", default=COUNT, show_default=True, help="How many polynomials to draw.")
@click.option("--seed", type=int, help="That of the first.  [default: a fresh one]")
@click.option("--highest", default=HIGHEST, show_default=True, help="The highest degree.")
@click.option("--only", help="Some of auto,sturm,subdivision,squares,strict,range,repair,sos,exact,phases.")
@click.option("--verify/--no-verify", default=True, help="Compare each result with sympy.")
def main(count, seed, highest, only, verify):
    """Name each call that fails or is slow, and report the median and the worst. Exits 1 if one fails."""
    first = fresh_seed() if seed is None else seed
    calls, failures = [], 0
    for case in (Case(each, highest) for each in range(first, first + count)):
        for name in case.commands():
            if only and name not in only.split(","):
                continue
            seconds, failure = trial(case, name, verify)
            call = f"{name} on seed {case.seed} ({case.class_}, degree {case.polynomial.degree})"
            calls.append((seconds, call))
            if failure:
                failures += 1
                click.echo(f"FAILED {call}: {failure}")
    median, (longest, worst) = statistics.median(seconds for seconds, _ in calls), max(calls)
    click.echo(f"Of {len(calls)} calls on {count} polynomials from seed {first}, {failures} failed.")
    click.echo(f"The median took {median:.3f} s, and the worst {longest:.1f} s: {worst}.")
    raise SystemExit(bool(failures))


if __name__ == "__main__":
    main()
