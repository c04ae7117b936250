"""Runs one function over many items: here, in several processes, on an executor, or on a Dask cluster.

With `jobs` or a `scheduler`, each worker thread hands its items to a child process of its own. FLINT holds
the GIL, has one precision for a process, cannot be interrupted, and aborts when memory runs out. In a child,
none of that can silence a Dask worker's heartbeat or harm the item in the next thread.
"""

import logging
import os
import pickle
import pkgutil
import queue
import signal
import subprocess
import sys
import threading
import time
import warnings
import weakref
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from ..helpers.settings import limits, limits_in_force
from ..kernel.errors import InputError, Undecided, excerpt
from .options import whole_number

T = TypeVar("T")
Task = Callable[[], Any]

# What it means when a task answers None, which no `work` does.
_STRANGER = Undecided("a worker that joined later lacks this version of symqsp; install it on every worker")


@dataclass(frozen=True)
class Workers:
    """`room` is how many tasks to hand over at once. It raises Undecided if the workers are gone for good."""

    submit: Callable[[Task], Future[Any]]
    room: Callable[[], int]
    deaths: tuple[type[Exception], ...] = (BrokenExecutor, CancelledError)


def choose_workers(
    count: int, jobs: int, scheduler: str | None, executor: Executor | None = None
) -> AbstractContextManager[Workers | None]:
    """Validate the choice of workers for `count` items. None stands for this process."""
    if scheduler is not None:
        if jobs != 1 or executor is not None:
            raise InputError(f"give either --scheduler or {'--jobs' if jobs != 1 else 'executor'}, not both")
        if not isinstance(scheduler, str) or not scheduler.strip():
            raise InputError(f"--scheduler takes an address, tcp://HOST:PORT, not {excerpt(scheduler)}")
        return _cluster(scheduler)
    if executor is not None:
        return nullcontext(Workers(executor.submit, lambda: count))
    return nullcontext() if whole_number(jobs, "jobs", 1) == 1 else _processes(min(jobs, count))


def outcomes(
    work: Callable[[Any], T], items: Sequence[Any], fetch: Callable[[Any], Any], workers: Workers | None
) -> Generator[tuple[int, T | Exception], None, None]:
    """Each item's index, with `work(fetch(item))` or the error in its place, as soon as it is done.

    `fetch` runs here, where the files are, and only when there is room for the item. `work` runs on the
    workers, under the limits in force here. Closing the generator cancels what is left.
    """
    in_force = limits_in_force()

    def task(index: int) -> Task:
        return partial(_attempt, in_force, work, fetch(items[index]))

    if workers is None:
        for index, item in enumerate(items):
            yield index, _attempt(in_force, lambda each: work(fetch(each)), item)
        return
    waiting, suspects = deque(range(len(items))), deque[int]()
    running: dict[Future[Any], int] = {}
    finished: queue.SimpleQueue[Future[Any]] = queue.SimpleQueue()
    alone = False
    try:
        while waiting or running or suspects:
            if not (waiting or running):
                # A death may have been a neighbour's doing, so each suspect gets another turn by itself.
                alone = True
                waiting.append(suspects.popleft())
            try:
                room = workers.room() if finished.empty() else 0
            except Undecided as gone:
                yield from ((index, gone) for index in [*running.values(), *waiting, *suspects])
                return
            while waiting and len(running) < room and finished.empty():
                index = waiting.popleft()
                try:
                    future = workers.submit(task(index))
                except Exception as error:
                    future = Future()
                    future.set_exception(error)
                running[future] = index
                future.add_done_callback(finished.put)
            try:
                future = finished.get(timeout=0.5)
            except queue.Empty:
                continue
            index = running.pop(future)
            try:
                answer = future.result()
            except workers.deaths as death:
                if not alone:
                    suspects.append(index)
                    continue
                was_cancelled = isinstance(death, CancelledError)
                answer = Undecided("the work was cancelled" if was_cancelled else "the worker process died")
            except Exception as error:
                answer = error
            yield index, _STRANGER if answer is None else answer
    finally:
        for future in running:
            future.cancel()


def _attempt(in_force: dict[str, int], work: Callable[[Any], T], item: Any) -> T | Exception:
    try:
        with limits(**in_force):
            return work(item)
    except Exception as error:
        return error


# Child processes. Only pickles made by this module pass through their pipes.

_START = (
    "import signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); sys.path[:] = sys.argv[1:]; "
    f"from {__name__} import _serve; _serve()"
)
_own = threading.local()


class _Child:
    """A process that works for one thread, and ends with it."""

    def __init__(self) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
        )
        self.end = weakref.finalize(self, _end, self.process)


def _end(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    process.wait()
    for pipe in (process.stdin, process.stdout):
        getattr(pipe, "raw").close()  # noqa: B009  # past the buffer, since flushing it could raise SIGPIPE


def _in_child(task: bytes, is_cancelled: Callable[[], bool]) -> Any:
    """Run a pickled task in this thread's child. BrokenExecutor if that dies, or is ended by a cancel."""
    if not hasattr(_own, "child") or _own.child.process.poll() is not None:
        _own.child = _Child()
    process, answers = _own.child.process, []

    def exchange() -> None:
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            pickle.dump(task, process.stdin)
            process.stdin.flush()
            answers.append(pickle.load(process.stdout))

    talk = threading.Thread(target=exchange, daemon=True)
    with _surviving_broken_pipes():
        talk.start()
    while talk.is_alive():
        if is_cancelled():
            process.kill()
        talk.join(0.2)
    if not answers:
        _own.child.end()
        raise BrokenExecutor
    return pickle.loads(answers[0])


def _serve() -> None:
    """The child's whole life: answer each task, and stop as soon as the parent is gone."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # FLINT prints its last words on standard output
    if sys.platform == "linux":  # the thread below has to wait for the GIL, and the system does not
        with suppress(ImportError, OSError, AttributeError):
            import ctypes

            ctypes.CDLL(None).prctl(1, int(signal.SIGKILL))  # PR_SET_PDEATHSIG
    tasks: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        try:
            with open(0, "rb", closefd=False) as source:
                while True:
                    tasks.put(pickle.load(source))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        pickle.dump(pickle.dumps(pickle.loads(tasks.get())()), answers)
        answers.flush()


@contextmanager
def _surviving_broken_pipes() -> Iterator[None]:
    """The command line lets SIGPIPE end it. Threads started in this block get an OSError instead."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGPIPE])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def _processes(count: int) -> Iterator[Workers]:
    over = threading.Event()
    with ThreadPoolExecutor(count) as pool:
        try:
            yield Workers(
                lambda task: pool.submit(_in_child, pickle.dumps(task), over.is_set), lambda: 2 * count
            )
        finally:
            over.set()


# Dask.

_VERSION = "symqsp:__version__"


@contextmanager
def _cluster(address: str) -> Iterator[Workers]:
    try:
        import dask.config
        import dask.utils
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask; install it with: pip install 'symqsp[cluster]'") from None
    patience = dask.utils.parse_timedelta(dask.config.get("distributed.comm.timeouts.connect"))
    name, version = f"the scheduler at {excerpt(address, 200)}", pkgutil.resolve_name(_VERSION)
    client = _connect(distributed.Client, address, name, patience)
    threads, asked, manned = 0, 0.0, time.monotonic()

    def room() -> int:
        nonlocal threads, asked, manned
        if not threads or time.monotonic() > asked + 0.5:
            had_threads = threads
            try:
                threads = sum(client.nthreads(callback_timeout=patience).values())
            except Exception:
                raise Undecided(f"{name} stopped answering") from None
            asked = time.monotonic()
            if threads or had_threads:
                manned = asked
            elif asked > manned + patience:
                raise Undecided(f"{name} has had no workers for {patience:g} s")
        return 2 * threads + 16  # a backlog, which also tells an adaptive cluster to grow

    def is_worth_logging(record: logging.LogRecord) -> bool:
        """A client that loses its scheduler logs pages of tracebacks, where we give one line."""
        return record.exc_info is None

    (log := logging.getLogger("distributed.client")).addFilter(is_worth_logging)
    try:
        while room() and not threads:
            time.sleep(0.1)
        _require_version(client, version, name, patience)
        executor, on_worker = client.get_executor(pure=False), _entry(version)

        def submit(task: Task) -> Future[Any]:
            if client.status != "running":
                raise Undecided(f"{name} stopped answering")
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")  # each document is sent only once
                future: Future[Any] = executor.submit(on_worker, pickle.dumps(task))
            return future

        yield Workers(submit, room, (BrokenExecutor, CancelledError, distributed.KilledWorker))
    finally:
        with suppress(Exception):  # the scheduler drops the tasks of a client that has left, or is killed
            client.close(timeout=patience)
        log.removeFilter(is_worth_logging)


def _connect(client_type: Any, address: str, name: str, patience: float) -> Any:
    """In a thread, because Dask waits for ever on a port that accepts a connection and then says nothing."""
    connected: Future[Any] = Future()

    def connect() -> None:
        try:
            connected.set_result(client_type(address, timeout=patience, set_as_default=False))
        except Exception as error:
            connected.set_exception(error)

    thread = threading.Thread(target=connect, daemon=True)
    with _surviving_broken_pipes():
        thread.start()
    thread.join(patience + 1)
    if not connected.done():
        connected.add_done_callback(lambda late: late.exception() or late.result().close())
    elif (error := connected.exception()) is None:
        return connected.result()
    elif isinstance(error, ValueError | TypeError):
        raise InputError(f"cannot use {name}: {error}; an address looks like tcp://HOST:PORT")
    raise InputError(f"{name} does not answer; check the address, and that a Dask scheduler runs there")


def _require_version(client: Any, version: str, name: str, patience: float) -> None:
    try:
        found = client.run(pkgutil.resolve_name, _VERSION, on_error="return", callback_timeout=patience)
    except Exception:  # some worker is busy or leaving; every task asks again
        return
    others = {
        f"symqsp {answer}" if isinstance(answer, str) else "no symqsp"
        for answer in found.values()
        if isinstance(answer, str | ImportError) and answer != version
    }
    if others:
        raise InputError(
            f"{name} has workers with {' or '.join(sorted(others))}; install symqsp {version} on every worker"
        )


def _entry(version: str) -> Callable[[bytes], Any]:
    """What Dask runs. A nested function travels by value, so the scheduler needs no symqsp."""
    engine = __name__

    def symqsp_task(task: bytes) -> Any:
        try:
            found, run = map(pkgutil.resolve_name, (_VERSION, f"{engine}:_on_worker"))
        except (ImportError, AttributeError):
            return None
        return run(task) if found == version else None

    return symqsp_task


def _on_worker(task: bytes) -> Any:
    from distributed import get_worker

    worker = get_worker()
    tasks, key = worker.state.tasks, worker.get_current_task()
    return _in_child(task, lambda: key not in tasks or tasks[key].state == "cancelled")
