"""The workers of a Dask cluster."""

import logging
import pickle
import pkgutil
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Future
from contextlib import contextmanager, suppress
from typing import Any

from ...kernel.errors import InputError, Undecided, excerpt
from ...messages import Message
from .children import Children
from .scheduling import Task, Workers

_VERSION = "symqsp:__version__"
_POLL_SECONDS = 0.5  # the scheduler is asked for its workers no more often than this
_BACKLOG = 16  # tasks beyond two for each thread; a backlog also tells an adaptive cluster to grow
_children = Children()  # on a worker; they last as long as it does


@contextmanager
def cluster(address: str) -> Iterator[Workers]:
    """The workers of the scheduler at that address, once there is one and all run this symqsp."""
    try:
        import dask.config
        import dask.utils
        import distributed
    except ImportError:
        raise InputError(
            Message("{--scheduler} needs Dask; install it with: pip install 'symqsp[cluster]'")
        ) from None
    patience = dask.utils.parse_timedelta(dask.config.get("distributed.comm.timeouts.connect"))
    name = f"the scheduler at {excerpt(address, 200)}"
    version = pkgutil.resolve_name(_VERSION)
    client = _connect(distributed.Client, address, name, patience)
    threads = 0
    last_asked = 0.0
    last_had_workers = time.monotonic()
    compared: set[str] = set()  # the workers whose Python is known

    def capacity() -> int:
        nonlocal threads, last_asked, last_had_workers
        if not threads or time.monotonic() > last_asked + _POLL_SECONDS:
            had_threads = threads
            try:
                workers = client.nthreads(callback_timeout=patience)
            except Exception:
                raise Undecided(f"{name} stopped answering") from None
            threads = sum(workers.values())
            if not compared.issuperset(workers):
                _require_python(client, name)
                compared.update(workers)
            last_asked = time.monotonic()
            if threads or had_threads:
                last_had_workers = last_asked
            elif last_asked > last_had_workers + patience:
                raise Undecided(f"{name} has had no workers for {patience:g} s")
        return 2 * threads + _BACKLOG

    def is_worth_logging(record: logging.LogRecord) -> bool:
        """A client that loses its scheduler logs pages of tracebacks, where we give one line."""
        return record.exc_info is None

    log = logging.getLogger("distributed.client")
    log.addFilter(is_worth_logging)
    try:
        while capacity() and not threads:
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

        yield Workers(submit, capacity, (BrokenExecutor, CancelledError, distributed.KilledWorker))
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
    thread.start()
    thread.join(patience + 1)
    if not connected.done():
        connected.add_done_callback(lambda late: late.exception() or late.result().close())
    elif connected.exception() is None:
        return connected.result()
    elif isinstance(connected.exception(), ValueError | TypeError):
        raise InputError(f"cannot use {name}: {connected.exception()}; an address looks like tcp://HOST:PORT")
    raise InputError(f"{name} does not answer; check the address, and that a Dask scheduler runs there")


def _require_python(client: Any, name: str) -> None:
    """A task holds bytecode, which would kill a worker on another Python. This question holds none."""
    try:
        found = client.get_versions()
    except Exception:  # some worker is leaving
        return
    own = "{}.{}".format(*sys.version_info)
    hosts = [found.get("scheduler", {}), *found.get("workers", {}).values()]
    versions = {".".join(host.get("host", {}).get("python", own).split(".")[:2]) for host in hosts}
    others = sorted(versions - {own})
    if others:
        raise InputError(f"{name} or its workers run Python {' or '.join(others)}, but this is Python {own}")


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
    return _children.run(task, lambda: key not in tasks or tasks[key].state == "cancelled")
