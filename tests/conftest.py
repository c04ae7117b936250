import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor

import mpmath
import pytest
from flint import ctx
from hypothesis import HealthCheck, settings

# Two workers with spinning threads would starve each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def precision_is_left_alone():
    before = ctx.prec, ctx.cap, mpmath.mp.prec
    yield
    assert (ctx.prec, ctx.cap, mpmath.mp.prec) == before


@pytest.fixture(scope="module")
def assert_past_a_limit():
    """Runs a command in 2 GB. A file's commands share a process, so one that aborts it fails the rest too."""
    from .support import run_capped  # which imports numpy, and so must follow the setting above

    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:

        def assert_past_a_limit(*args):
            code, stderr = process.submit(run_capped, *args).result()
            assert (code, stderr.count("\n")) == (3, 1), stderr
            assert "--limit" in stderr

        yield assert_past_a_limit
