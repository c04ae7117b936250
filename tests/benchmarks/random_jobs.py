"""Times `approx` on jobs drawn at random, as whole processes: `python -m tests.benchmarks.random_jobs`."""

import json
import secrets
import shlex
import statistics
import sys
import tempfile
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import click

from .families import HIGHEST, draw
from .measuring import once

COUNT = 200
SLOWEST = 10  # seconds that a job may take
CAP = 40  # seconds after which it is stopped


class Trial(NamedTuple):
    seed: int
    command: str
    seconds: float
    degree: int | None
    is_least: bool | None  # None if it was not asked for, or the class has no lower bounds
    failure: str | None


def run(seed, folder):
    """None if the job turns out to be past the highest degree."""
    job, gives_degree = draw(seed)
    command = [sys.executable, "-m", "symqsp", "approx"]
    if gives_degree:
        estimate = once([*command, *job.arguments, "--estimate", "--json"], folder, CAP)
        if estimate.code == 0:
            job = job._replace(
                error=None, degree=json.loads(estimate.output.splitlines()[0])["estimates"]["degree"]
            )
    if (job.degree or 0) > HIGHEST:
        return None
    outcome = once([*command, *job.arguments, "-o", "ours.json"], folder, CAP)
    text = shlex.join(["symqsp", "approx", *job.arguments])
    if outcome.code != 0:
        failure = "no answer" if outcome.code is None else outcome.output.strip()
        return Trial(seed, text, outcome.seconds, None, None, failure)
    document = json.loads((Path(folder) / "ours.json").read_text())
    if (degree := document["degree"]) > HIGHEST:
        return None
    is_least, failure = None, "slow" if outcome.seconds > SLOWEST else None
    if job.class_ != "gqsp" and job.error is not None:
        is_least = document.get("least_degree") == degree
        if not is_least and degree > max(1.1 * document.get("degree_at_least", 0), 1):
            failure = "the degree is not proved to be within 10% of the least"
    elif job.class_ != "gqsp" and Fraction(document["error"]) > 1.1 * Fraction(document["best_possible"]):
        failure = "the error is not proved to be within 10% of the least"
    return Trial(seed, text, outcome.seconds, degree, is_least, failure)


def fresh_seed():
    return secrets.randbelow(10**9)


def trials(first, count):
    with tempfile.TemporaryDirectory() as folder:
        seed = first
        while count:
            if trial := run(seed, folder):
                yield trial
                count -= 1
            seed += 1


def summary(done):
    seconds = [trial.seconds for trial in done]
    searches = [trial.is_least for trial in done if trial.is_least is not None]
    worst = max(done, key=lambda trial: trial.seconds)
    lines = [
        f"Of {len(done)} jobs from seed {done[0].seed}, {sum(bool(trial.failure) for trial in done)} failed.",
        f"The median took {statistics.median(seconds):.1f} s, and the worst {worst.seconds:.1f} s, "
        f"at degree {worst.degree}.",
        f"The least degree was proved in {sum(searches)} of the {len(searches)} searches in a real class.",
    ]
    return "\n".join(lines)


@click.command()
@click.option("--count", default=COUNT, show_default=True, help="How many jobs to run.")
@click.option("--seed", type=int, help="That of the first job.  [default: a fresh one]")
def main(count, seed):
    """Report the median, the worst and the failures. Exits 1 if a job fails."""
    done = []
    for trial in trials(fresh_seed() if seed is None else seed, count):
        done.append(trial)
        verdict = f"FAILED ({trial.failure})" if trial.failure else f"degree {trial.degree}"
        click.echo(f"{trial.seed} {trial.seconds:.1f} s {verdict}: {trial.command}", err=True)
    click.echo(summary(done))
    raise SystemExit(any(trial.failure for trial in done))


if __name__ == "__main__":
    main()
