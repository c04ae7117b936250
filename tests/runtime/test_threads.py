"""Calls from several threads give the answers of calls in turn."""

import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from flint import ctx
from threadpoolctl import threadpool_info, threadpool_limits

import symqsp

CALLS = [
    lambda: symqsp.step(degree=41, eps="1/20", digits=40).to_json(),
    lambda: symqsp.approx("exp(x)", "any", degree=6).to_json(),
    lambda: symqsp.phases("(x + x^3)/3", "wx", digits=60).to_json(),
    lambda: symqsp.range("T_30(x) + x", digits=30).to_json(),
    lambda: symqsp.estimate_errors("exp(x)", [5, 10]),
    lambda: symqsp.unitary([1, 2, 3], digits=50),
    lambda: symqsp.convert_phases([1, 2, 3], "wx", to="reflection", digits=50),
    lambda: symqsp.sweep(degree=[5, 9], eps="1/10"),
    lambda: symqsp.export(symqsp.phases("x^3/2", "wx"), "qasm"),
]


@pytest.mark.slow
def test_concurrent_calls_agree_with_calls_in_turn():
    expected, interval = [call() for call in CALLS], sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as pool:
            assert list(pool.map(lambda call: call(), CALLS * 2)) == expected * 2
    finally:
        sys.setswitchinterval(interval)


def test_the_callers_precision_changes_no_answer():
    expected = [call() for call in CALLS]
    with ctx.workprec(5):
        assert [call() for call in CALLS] == expected
        assert ctx.prec == 5


@pytest.mark.parametrize("threads", [1, 3])
def test_the_callers_threads_are_kept_and_change_no_answer(threads):
    expected = [call() for call in CALLS]
    ctx.threads = threads
    try:
        assert [call() for call in CALLS] == expected
        assert ctx.threads == threads
    finally:
        ctx.threads = 1


@pytest.mark.slow
def test_the_threads_of_blas_change_no_answer():
    symqsp.step(degree=5, eps="1/10")  # which loads BLAS
    documents = []
    for threads in (1, 2):
        with threadpool_limits(threads):
            documents.append(symqsp.step(degree=20001, eps="1/2000").to_json())
            assert threadpool_info()[0]["num_threads"] == threads
    assert documents[0] == documents[1]
