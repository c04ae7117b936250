"""Runs one function over many items: here, in several processes, on an executor, or on a Dask cluster."""

from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext

from ...kernel.errors import InputError, excerpt
from ...messages import Message
from ..limits import whole_number
from .scheduling import Workers, outcomes

__all__ = ["Workers", "choose_workers", "outcomes"]


def choose_workers(
    count: int, jobs: int, scheduler: str | None, executor: Executor | None = None
) -> AbstractContextManager[Workers | None]:
    """Validate the choice of workers for `count` items. None stands for this process."""
    if scheduler is not None:
        if jobs != 1 or executor is not None:
            other = Message("{--jobs}") if jobs != 1 else "executor="
            raise InputError(Message("give either {--scheduler} or {}, not both", other))
        if not isinstance(scheduler, str) or not scheduler.strip():
            raise InputError(
                Message("{--scheduler} takes an address, tcp://HOST:PORT, not {}", excerpt(scheduler))
            )
        from .dask_cluster import cluster

        return cluster(scheduler)
    if executor is not None:
        if jobs != 1:
            raise InputError(Message("give either executor= or {--jobs}, not both"))
        if not hasattr(executor, "submit"):
            raise InputError(f"executor= takes a concurrent.futures.Executor, not {excerpt(executor)}")
        return nullcontext(Workers(executor.submit, lambda: count))
    if whole_number(jobs, "jobs", 1) == 1:
        return nullcontext()
    from .children import processes

    return processes(min(jobs, count))
