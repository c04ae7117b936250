"""Times every command on random jobs, as whole processes: `python -m tests.benchmarks.every_command`."""

import json
import statistics
import tempfile
from itertools import count, islice
from pathlib import Path
from typing import NamedTuple

import click

from .measuring import once
from .random_jobs import SLOWEST, fresh_seed
from .workloads import HIGHEST, draw

COUNT = 300
CAP = 12  # seconds after which a job is stopped


class Trial(NamedTuple):
    seed: int
    calls: str  # this one, after those that made its files
    seconds: float
    failure: str | None


def _degree_of(path):
    return json.loads(path.read_text()).get("degree", 0) if path.suffix == ".json" and path.exists() else 0


def _run(seed, by_cpu):
    """The jobs of one workload. It ends at a failure, or at a search that goes past the highest degree."""
    calls, from_python = draw(seed)
    with tempfile.TemporaryDirectory() as folder:
        for done, call in enumerate(calls, 1):
            outcome = once(call.process(from_python), folder, CAP, by_cpu)
            seconds = outcome.cpu_seconds if by_cpu else outcome.seconds
            if call.output and _degree_of(Path(folder, call.output)) > HIGHEST + 100:
                return
            failure = "slow" if seconds > SLOWEST else None
            if outcome.code is None:
                failure = "no answer"
            elif outcome.code not in call.codes or "Traceback" in outcome.output:
                failure = f"exit {outcome.code}: {outcome.output.strip().splitlines()[-1][:200]}"
            text = " && ".join(map(str, calls[:done])) + (" # from Python" if from_python else "")
            yield Trial(seed, text, seconds, failure)
            if failure:
                return


def trials(first, wanted=COUNT, by_cpu=False):
    return islice((trial for seed in count(first) for trial in _run(seed, by_cpu)), wanted)


def summary(done):
    seconds = [trial.seconds for trial in done]
    failed = [str(trial.seed) for trial in done if trial.failure]
    failures = f"{len(failed)} failed (seed {', '.join(failed)})" if failed else "none failed"
    return (
        f"Of {len(done)} jobs from seed {done[0].seed}, {failures}. "
        f"The median took {statistics.median(seconds):.1f} s, and the worst {max(seconds):.1f} s."
    )


@click.command()
@click.option("--count", "wanted", default=COUNT, show_default=True, help="How many jobs to run.")
@click.option("--seed", type=int, help="That of the first workload.  [default: a fresh one]")
@click.option("--cpu", is_flag=True, help="Count CPU time, for a machine that is busy.")
def main(wanted, seed, cpu):
    """Name each job that fails, and report the median and the worst. Exits 1 if a job fails."""
    done = []
    for trial in trials(fresh_seed() if seed is None else seed, wanted, cpu):
        done.append(trial)
        verdict = f"FAILED ({trial.failure})" if trial.failure else "passed"
        click.echo(f"{trial.seed} {trial.seconds:.1f} s {verdict}: {trial.calls}", err=not trial.failure)
    click.echo(summary(done))
    raise SystemExit(any(trial.failure for trial in done))


if __name__ == "__main__":
    main()
