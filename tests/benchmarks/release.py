"""Times the long jobs beside the last release, in one run: `python -m tests.benchmarks.release`."""

import subprocess
import sys
import tempfile
from pathlib import Path

from .jobs import LONG_JOBS
from .measuring import measure
from .page import beside_release

RELEASE = "d44c0fb"
_ROOT = Path(__file__).parents[2]
_CAP = 900  # seconds


def _unpack(revision, folder):
    """A compiled copy of the package. `python -m symqsp` finds it first when it runs in that folder."""
    folder.mkdir()
    archive = subprocess.run(
        ["git", "archive", revision, "symqsp"], cwd=_ROOT, check=True, capture_output=True
    )
    subprocess.run(["tar", "-x"], cwd=folder, input=archive.stdout, check=True)
    subprocess.run([sys.executable, "-m", "compileall", "-q", "symqsp"], cwd=folder, check=True)
    return folder


def _timed(job, folder):
    for name in job.inputs:
        if not (folder / name).exists():
            subprocess.run(
                [sys.executable, Path(__file__).with_name("inputs.py"), name], cwd=folder, check=True
            )
    run = measure([sys.executable, "-m", "symqsp", *job.arguments], folder, _CAP)
    if run.code != 0:
        raise SystemExit(f"{job.command} failed in {folder.name}: {run.output}")
    return run.seconds, run.megabytes


def figures():
    """For each long job, the seconds and megabytes of the last commit, and those of the release."""
    with tempfile.TemporaryDirectory() as scratch:
        folders = [_unpack(revision, Path(scratch, revision)) for revision in ("HEAD", RELEASE)]
        return [[_timed(job, folder) for folder in folders] for job in LONG_JOBS]


if __name__ == "__main__":
    print(beside_release(zip(LONG_JOBS, figures(), strict=True)))
