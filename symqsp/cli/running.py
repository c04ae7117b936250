"""How every command runs: limits, a timeout, progress, and errors turned into exit codes."""

import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NoReturn

import click

from ..kernel.errors import InputError, Undecided, excerpt
from ..kernel.limits import DEFAULTS
from ..runtime.keywords import naming_flags
from ..runtime.limits import LIMIT_NAMES, limits, reporting_to
from ..runtime.milestones import watching, with_milestone

DONE, REFUTED, BAD_INPUT, UNDECIDED = range(4)
_MILESTONE_BYTES = 512  # several times the longest sentence
_MOST_DIGITS = 18  # in a limit: more than any machine could use, yet cheap to convert
_LONGEST_TIMEOUT = 1e6  # seconds; the system's wait takes milliseconds, as a 32-bit number
_PROGRESS_DELAY = 0.3  # seconds


class Command(click.Command):
    """Adds --limit and --timeout, and exits with the code that the callback returns."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.params += [
            click.Option(
                ["--limit"],
                multiple=True,
                metavar="NAME=N",
                help="Change a limit, as in `symqsp range x --limit degree=200000`.",
            ),
            click.Option(
                ["--timeout"], type=float, metavar="SECONDS", help="Give up after this long (exit 3)."
            ),
        ]

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Let an argument such as -x^2 begin with a minus sign."""
        takes_value = {name for p in self.params if not getattr(p, "is_flag", True) for name in p.opts}

        shielded = []
        for previous, arg in zip(["", *args], args, strict=False):
            is_expression = arg.startswith("-") and arg[1:2] not in ("", "-", "h", "o")
            # Click takes nothing that begins with a space for an option.
            shielded.append(f" {arg}" if is_expression and previous not in takes_value else arg)
        return super().parse_args(ctx, shielded)

    def invoke(self, ctx: click.Context) -> NoReturn:
        changes = ctx.params.pop("limit")
        timeout = ctx.params.pop("timeout")

        def work() -> int:
            tracker = _progress_bar if sys.stderr.isatty() else None
            with naming_flags(), limits(**dict(map(_read_limit, changes))), reporting_to(tracker):
                return int(click.Command.invoke(self, ctx))

        ctx.exit(guarded(work if timeout is None else lambda: _with_timeout(timeout, work)))


def guarded(work: Callable[[], int], prefix: str = "") -> int:
    """Run `work`, turning each error into one line and its exit code."""
    try:
        return work()
    except InputError as error:
        code, message = BAD_INPUT, f"error: {prefix}{error}"
    except Undecided as error:
        code, message = UNDECIDED, f"undecided: {prefix}{error}"
    except MemoryError:
        code, message = UNDECIDED, f"undecided: {prefix}out of memory"
    except OSError as error:  # such as no room for a temporary file, or no more processes
        code, message = UNDECIDED, f"undecided: {prefix}the system refused: {error}"
    except Exception as error:  # Python would exit with 1, which here means "refuted"
        code, message = UNDECIDED, f"undecided: {prefix}a fault in symqsp, please report it: {error!r}"
    click.echo(message, err=True)
    return code


def _read_limit(text: str) -> tuple[str, int]:
    name, _, value = text.partition("=")
    if not (value.isascii() and value.isdigit() and len(value) <= _MOST_DIGITS):
        raise InputError(f"--limit takes NAME=N with a whole number N, not {excerpt(text)}")
    if name not in DEFAULTS:
        raise InputError(f"there is no limit {excerpt(name)}; {LIMIT_NAMES}")
    return name, int(value)


def _with_timeout(seconds: float, work: Callable[[], int]) -> int:
    """Run `work` in a child process, because nothing can interrupt FLINT from inside."""
    import mmap
    import multiprocessing

    if not 0 < seconds < _LONGEST_TIMEOUT:
        raise InputError("--timeout must be a positive number of seconds, under a million")
    if not hasattr(os, "fork"):
        raise InputError("--timeout needs a system with fork, such as Linux or macOS")
    standard_input = sys.stdin
    kept = standard_input and os.dup(standard_input.fileno())  # multiprocessing closes the child's

    # The child is killed at any moment, so it leaves each milestone in shared memory, whole, in one write.
    milestone = mmap.mmap(-1, _MILESTONE_BYTES)

    def keep(sentence: str) -> None:
        milestone[:] = sentence.encode()[:_MILESTONE_BYTES].ljust(_MILESTONE_BYTES)

    def child() -> None:
        if kept:
            sys.stdin = os.fdopen(kept)
        with watching(keep):
            sys.exit(guarded(work))

    process = multiprocessing.get_context("fork").Process(target=child)
    process.start()

    def stop(number: int, _: object) -> None:
        process.kill()
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, stop)
    process.join(seconds)
    if process.exitcode is None:
        process.kill()
        process.join()
        reached = milestone[:].decode(errors="replace").strip("\0 ")
        raise Undecided(with_milestone(f"no answer within the timeout of {seconds:g} s", reached))
    if process.exitcode < 0:
        raise Undecided(f"the computation was ended by {signal.Signals(-process.exitcode).name}")
    return process.exitcode


@contextmanager
def _progress_bar(label: str, total: int | None) -> Iterator[Callable[[], None]]:
    """Show a bar once a loop has run for a moment, so that quick commands never import tqdm."""
    done = 0
    bar = None
    shown_from = time.monotonic() + _PROGRESS_DELAY

    def advance() -> None:
        nonlocal done, bar
        done += 1
        if bar is not None:
            bar.update()
        elif time.monotonic() > shown_from:
            from tqdm import tqdm

            bar = tqdm(desc=label, total=total, initial=done, leave=False)

    try:
        yield advance
    finally:
        if bar is not None:
            bar.close()
