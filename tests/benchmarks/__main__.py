"""Times each job beside each installed peer, and prints Markdown tables."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import click

from .jobs import JOBS
from .measuring import measure

GROUPS = list(dict.fromkeys(job.group for job in JOBS))


@click.command()
@click.argument("groups", nargs=-1, type=click.Choice(GROUPS))
@click.option("--cap", default=60.0, show_default=True, help="Seconds that a peer may take.")
@click.option("--no-peers", is_flag=True, help="Time only symqsp.")
def main(groups, cap, no_peers):
    """Run all the benchmarks, or those GROUPS. Exits 1 if one of ours fails or misses a target."""
    comparisons, problems = [], []
    click.echo("| command | input | seconds | MB | target |\n|---|---|--:|--:|---|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for job in sorted(
            (job for job in JOBS if job.group in (groups or GROUPS)), key=lambda job: GROUPS.index(job.group)
        ):
            prepare(folder, job.inputs)
            saving = [] if job.group in ("start", "check") else ["-o", "ours.json"]
            ours = measure([sys.executable, "-m", "symqsp", *job.arguments, *saving], folder, 900)
            limits = [(ours.seconds, job.seconds, "s"), (ours.megabytes, job.megabytes, "MB")]
            target = ", ".join(
                f"{limit:g} {unit}" + " MISSED" * (used > limit) for used, limit, unit in limits if limit
            )
            target += " FAILED" * (ours.code != 0)
            click.echo(row(job.group, job.title, f"{ours.seconds:.2f}", f"{ours.megabytes:.0f}", target))
            rows = [compare(job, ours, peer, folder, cap) for peer in (() if no_peers else job.peers)]
            comparisons += rows
            problems += [text for text in [target, *rows] if "MISSED" in text or "FAILED" in text]
    if comparisons:
        click.echo("\n" + row("command", "input", "peer", "seconds", "MB", "peer / ours", "answer"))
        click.echo("|---|---|---|--:|--:|--:|---|")
        click.echo("\n".join(comparisons))
    raise SystemExit(bool(problems))


def row(*cells):
    return "| " + " | ".join(cells) + " |"


def prepare(folder, names):
    for name in names:
        if not (folder / name).exists():
            subprocess.run(
                [sys.executable, Path(__file__).with_name("inputs.py"), name], cwd=folder, check=True
            )


def compare(job, ours, peer, folder, cap):
    start = f"| {job.group} | {job.title} | {peer.name} |"
    if not peer.is_installed():
        return f"{start} | | | not installed |"
    prepare(folder, peer.inputs)
    theirs = measure(peer.command(folder), folder, cap)
    ratio, over = theirs.seconds / ours.seconds, "> " * (theirs.code is None)
    try:
        agrees = peer.agrees(theirs.output, json.loads((folder / "ours.json").read_text()), folder)
        verdict = "agrees" if agrees else "differs"
    except (IndexError, ValueError):
        verdict = "none in time" if theirs.code is None else "gave up"
        if theirs.code is not None:
            return f"{start} {theirs.seconds:.2f} | {theirs.megabytes:.0f} | | {verdict} |"
    aim = f" (target {peer.factor}{' MISSED' * (ratio < peer.factor)})" if peer.factor else ""
    return (
        f"{start} {over}{theirs.seconds:.2f} | {theirs.megabytes:.0f} | {over}{ratio:.1f}{aim} | {verdict} |"
    )


if __name__ == "__main__":
    main()
