"""Lays the figures out as docs/benchmarks.md."""

import os
import platform
import textwrap
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version

_METHOD = """
Each time is for a whole process: start-up, the search, the proof, the checker's replay of it, and writing
the document. It is the best of three runs under two seconds, and otherwise one run. Memory is the peak
resident size. Jobs run one at a time, and times vary by up to a factor of two between runs.
{machine}

A *cosine* is the Chebyshev series of s cos(τx) in doubles, with τ = n - 14 n^(1/3) at degree n. It is *near
1* if s = 1 - 1e-9. A *complex* polynomial has random normal coefficients, scaled to the norm given. A step
of degree n has eps = 10/(n - 1), or 1/20 at degree 101 and 1/100 at degree 401 and 601.
"""
_PEERS = """
Each peer gets the same input, in the same run. It may take {cap:g} seconds, or twice our time if that is
more. A ratio above 1 means that symqsp is faster. Sollya and PARI/GP come from the system's packages, and
the other versions are {versions}.
"""
_CAVEATS = """
`numpy.fft` samples 16 points for each unit of degree, which is the usual unproved check. The root counters
decide only that p/x has no real root, and Sollya only within [-9, 9]; it gets 10 bits for each unit of
degree. At low degree, Sollya and PARI/GP finish before Python has started. The phase solvers work in
doubles and prove nothing. For them, "agrees" means that symqsp verified their phases to 1e-9, and "differs"
that they miss by more.

The generators' errors are sampled, and so are estimates. pyqsp's get the loosest setting that reaches our
error, and the time includes finding it. Its cosine is not scaled to stay within 1. QSPPACK's takes a
degree, so it gets ours, and so does pm-remez.
"""
_RANDOM = """
`python -m tests.benchmarks.random_jobs` draws design jobs from the families in
`tests/benchmarks/families.py`, in every class, with degrees up to 2500 and errors down to 1e-12. Each is a
whole process with the default digits. A job fails if it takes more than 10 seconds, or if its degree or its
error is not proved to be within 10% of the least.

{summary}
"""
_EVERY_COMMAND = """
`python -m tests.benchmarks.every_command` draws jobs for every command and class from
`tests/benchmarks/workloads.py`, with degrees up to 1000, up to 100 digits, and errors down to 1e-30. Its
polynomials are products, compositions, high powers and mixtures, with exact constants. Half are run from
Python. A job fails if it takes more than 10 seconds, or gives no answer or the wrong verdict. It is
stopped after 12.

{summary}
"""
_RELEASE = """
`python -m tests.benchmarks.release` runs these in the last commit and in commit d44c0fb, one after the other.
Each checks its own document. A ratio above 1 means that the last commit is faster, or takes more memory.
"""
_GROWTH = """
These are the factors by which time and memory grow over the last factor of ten in the degree. A factor near
10 is linear growth. A smaller one means that start-up still counts.
"""
PEER_HEADS = ["Command", "Input", "Peer", "Ours, s:", "Peer, s:", "Ratio:", "Peer's answer"]


def prose(text, **fields):
    paragraphs = text.strip().format(**fields).split("\n\n")
    return "\n\n".join(textwrap.fill(paragraph, 110, break_on_hyphens=False) for paragraph in paragraphs)


def table(heads, rows):
    rule = ["--:" if head.endswith(":") else "---" for head in heads]
    lines = [[head.rstrip(":") for head in heads], rule, *rows]
    return "\n".join("| " + " | ".join(cells) + " |" for cells in lines)


def _seconds(value):
    return f"{value:.2f}" if value < 1 else f"{value:.1f}" if value < 30 else f"{value:.0f}"


def _versions(*names):
    for name in names:
        with suppress(PackageNotFoundError):
            yield f"{name} {version(name)}"


def time_row(job, ours):
    seconds = _seconds(ours["seconds"]) + " FAILED" * (ours["code"] != job.code)
    return [f"`{job.group}`", job.title, seconds, f"{ours['megabytes']:.0f}"]


def beside(job, ours, peer):
    start, over = [f"`{job.group}`", job.title, peer["name"]], "> " * (peer["answer"] == "none in time")
    if "seconds" not in peer:
        return [*start, "", "", "", peer["answer"]]
    ratio = "" if peer["answer"] == "gave up" else f"{over}{peer['seconds'] / ours['seconds']:.2f}"
    return [*start, _seconds(ours["seconds"]), over + _seconds(peer["seconds"]), ratio, peer["answer"]]


def _growth(results):
    for family in dict.fromkeys((job.group, job.family) for job, _ in results if job.size):
        sized = sorted(
            (pair for pair in results if (pair[0].group, pair[0].family) == family), key=lambda p: p[0].size
        )
        big, after = sized[-1]
        for small, before in sized:
            if 8 < big.size / small.size < 12:
                factors = [f"{after[key] / before[key]:.1f}" for key in ("seconds", "megabytes")]
                yield [f"`{family[0]}`", family[1], f"{small.size:,} to {big.size:,}", *factors]


def beside_release(results):
    rows = [
        [f"`{job.group}`", job.title, *(f"{x:.2f}" for x in (now, before, before / now, size / earlier_size))]
        for job, ((now, size), (before, earlier_size)) in results
    ]
    return table(["Command", "Input", "Now, s:", "Release, s:", "Speed ratio:", "Memory ratio:"], rows)


def page(results, cap, random_summary=None, commands_summary=None, long_results=None):
    machine = (
        f"The machine has {os.cpu_count()} cores ({platform.machine()}), "
        f"with Python {platform.python_version()} and {next(_versions('python-flint'))}."
    )
    versions = ", ".join(_versions("numpy", "sympy", "z3-solver", "nlft-qsp", "qsppack", "pyqsp", "pm-remez"))
    times = [time_row(*pair) for pair in results]
    pairs = [(job, ours, peer) for job, ours in results for peer in ours["peers"]]
    sections = [
        "# Benchmarks",
        "This page times each command, and other tools on the same input. One run writes it:",
        '```sh\n.venv/bin/pip install -e ".[peers]"\n.venv/bin/python -m tests.benchmarks\n```',
        prose(_METHOD, machine=machine),
        "## Times",
        table(["Command", "Input", "Seconds:", "MB:"], times),
        *(["## Random design jobs", prose(_RANDOM, summary=random_summary)] if random_summary else []),
        *(["## Every command", prose(_EVERY_COMMAND, summary=commands_summary)] if commands_summary else []),
        *(["## Beside the release", prose(_RELEASE), beside_release(long_results)] if long_results else []),
        "## Beside the peers",
        prose(_PEERS, cap=cap, versions=versions),
        table(PEER_HEADS, [beside(*triple) for triple in pairs]),
        prose(_CAVEATS),
        "## Growth",
        prose(_GROWTH),
        table(["Command", "Input", "Degree", "Time:", "Memory:"], list(_growth(results))),
    ]
    return "\n\n".join(sections) + "\n"
