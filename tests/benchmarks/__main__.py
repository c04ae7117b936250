"""Times each job beside each installed peer, one process at a time, and writes the page."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import click

from . import every_command, release
from .jobs import JOBS, LONG_JOBS
from .measuring import measure
from .page import page
from .random_jobs import COUNT, fresh_seed, summary, trials

GROUPS = list(dict.fromkeys(job.group for job in JOBS))
# By their keys among the kept figures.
WHOLE_RUNS = {
    "random jobs": lambda: summary(list(trials(fresh_seed(), COUNT))),
    "every command": lambda: every_command.summary(list(every_command.trials(fresh_seed()))),
    "release": release.figures,
}
PAGE = Path(__file__).parents[2] / "docs" / "benchmarks.md"


@click.command()
@click.argument("groups", nargs=-1, type=click.Choice(GROUPS))
@click.option(
    "--cap", default=30.0, show_default=True, help="Seconds that a peer may take, or twice our time."
)
@click.option("--no-peers", is_flag=True, help="Time only symqsp.")
@click.option(
    "--keep", type=click.Path(path_type=Path), help="A folder for inputs and figures, to resume from."
)
def main(groups, cap, no_peers, keep):
    """Run every benchmark and rewrite the page, or run those GROUPS and print it. Exits 1 if ours fails."""
    with tempfile.TemporaryDirectory() as scratch:
        (folder := (keep or Path(scratch)).resolve()).mkdir(exist_ok=True)
        store = folder / "figures.json"
        figures = json.loads(store.read_text()) if store.exists() else {}
        jobs = [job for job in JOBS if job.group in (groups or GROUPS)]
        for job in jobs:
            if job.command not in figures:
                figures[job.command] = run(job, folder, cap, no_peers)
                store.write_text(json.dumps(figures, indent=1))
            click.echo(f"{job.command[:80]}: {figures[job.command]}", err=True)
        for key, run_all in {} if groups else WHOLE_RUNS.items():
            if key not in figures:
                figures[key] = run_all()
                store.write_text(json.dumps(figures, indent=1))
    random_summary, commands_summary, long_figures = map(figures.get, WHOLE_RUNS)
    long_results = long_figures and list(zip(LONG_JOBS, long_figures, strict=True))
    text = page(
        [(job, figures[job.command]) for job in jobs], cap, random_summary, commands_summary, long_results
    )
    if groups or no_peers:
        click.echo(text)
    else:
        PAGE.write_text(text)
    raise SystemExit(any(figures[job.command]["code"] != job.code for job in jobs))


def run(job, folder, cap, no_peers):
    prepare(folder, job.inputs)
    ours = measure([sys.executable, "-m", "symqsp", *job.arguments], folder, 900)
    rivals = [
        compare(job, peer, folder, max(cap, 2 * ours.seconds)) for peer in (() if no_peers else job.peers)
    ]
    return {"seconds": ours.seconds, "megabytes": ours.megabytes, "code": ours.code, "peers": rivals}


def prepare(folder, names):
    """An input is a generated file, or the document of another job."""
    for name in names:
        if not (folder / name).exists():
            maker = next((job for job in JOBS if job.output == name), None)
            if maker:
                prepare(folder, maker.inputs)
            script = (
                ["-m", "symqsp", *maker.arguments] if maker else [Path(__file__).with_name("inputs.py"), name]
            )
            subprocess.run([sys.executable, *script], cwd=folder, check=True, stdout=subprocess.DEVNULL)


def compare(job, peer, folder, cap):
    if not peer.is_installed():
        return {"name": peer.name, "answer": "not installed"}
    prepare(folder, peer.inputs)
    theirs = measure(peer.command(folder), folder, cap)
    figures = {"name": peer.name, "seconds": theirs.seconds, "megabytes": theirs.megabytes}
    try:
        verdict = peer.judge(theirs.output, lambda: json.loads((folder / job.output).read_text()), folder)
    except (IndexError, ValueError):
        verdict = "none in time" if theirs.code is None else "gave up"
    return {**figures, "answer": {True: "agrees", False: "differs"}.get(verdict, verdict)}


if __name__ == "__main__":
    main()
