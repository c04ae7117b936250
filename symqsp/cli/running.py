"""How every command runs: limits, a timeout, progress, and errors turned into exit codes."""

import os
import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NoReturn

import click

from ..kernel.errors import InputError, Undecided, excerpt
from ..kernel.limits import DEFAULTS
from ..runtime.limits import LIMIT_NAMES, limits, reporting_to, seconds_allowed
from .flags import with_flags
from .streams import guard_standard_streams

DONE, REFUTED, BAD_INPUT, UNDECIDED = range(4)
_MOST_DIGITS = 18  # in a limit: more than any machine could use, yet cheap to convert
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
        timeout = ctx.params.pop("timeout")
        work = partial(self._run, **ctx.params)
        ctx.exit(guarded(work if timeout is None else partial(_with_timeout, timeout, work)))

    def _run(self, limit: tuple[str, ...], **options: Any) -> int:
        assert self.callback is not None
        tracker = _progress_bar if sys.stderr.isatty() else None
        with limits(**dict(map(_read_limit, limit))), reporting_to(tracker):
            return int(self.callback(**options))

    def __reduce__(self) -> str | tuple[Any, ...]:
        """A command goes to another process by name. Its decorator gave it the name of its callback."""
        import pkgutil

        assert self.callback is not None
        return pkgutil.resolve_name, (f"{self.callback.__module__}:{self.callback.__name__}",)


def guarded(work: Callable[[], int], prefix: str = "") -> int:
    """Run `work`, turning each error into one line and its exit code."""
    try:
        return work()
    except InputError as error:
        code, message = BAD_INPUT, f"error: {prefix}{with_flags(error)}"
    except Undecided as error:
        code, message = UNDECIDED, f"undecided: {prefix}{with_flags(error)}"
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


def _with_timeout(seconds: float, work: partial[int]) -> int:
    from ..runtime.engine.timeouts import within_time

    seconds = seconds_allowed(seconds)
    # A shell turns <(COMMAND) into a name such as /dev/fd/63, which only means something while that is open.
    named = re.finditer(r"/(?:dev|proc/self)/fd/([0-9]+)", str(work.keywords))
    descriptors = {int(name[1]) for name in named if os.path.exists(name[0])}
    # Python 3.10 ignores PYTHONSAFEPATH, and a stranger's documents may have modules lying beside them.
    folder = os.getcwd()
    os.chdir(sys.prefix)
    try:
        return within_time(seconds, partial(_in_child, work, folder), sorted(descriptors))
    finally:
        os.chdir(folder)


def _in_child(work: Callable[[], int], folder: str) -> int:
    """The child takes over the standard streams, which its parent leaves alone meanwhile."""
    os.chdir(folder)
    sys.stdin = open(0, closefd=False)  # noqa: SIM115  # multiprocessing has put the null device there
    guard_standard_streams(BAD_INPUT)
    return guarded(work)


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
