import os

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
