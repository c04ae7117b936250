"""`limits(timeout=...)`, progress, and what an exception holds."""

import contextvars
import multiprocessing
import pickle
import sys
import threading
import warnings
from fractions import Fraction
from types import SimpleNamespace

import pytest
from flint import acb, arb, arb_poly, ctx, fmpq_poly

import symqsp
from symqsp.runtime import progress
from symqsp.runtime.engine.parcels import packed

LONG_STEP = {"degree": 160_001, "eps": "1e-4", "digits": 300}


@pytest.fixture(scope="module")
def timed():
    """Makes a call under a generous timeout. The tests share one child, which takes a second to warm up."""

    context, block = contextvars.copy_context(), symqsp.limits(timeout=300)
    context.run(block.__enter__)
    yield context.run
    context.run(block.__exit__, None, None, None)


def ending(call):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            answer = call()
        except Exception as error:
            answer = type(error), str(error), vars(error)
    return answer, [(str(each.message), each.category, each.filename, each.lineno) for each in caught]


def within_degree_3():
    with symqsp.limits(degree=3):
        return symqsp.certify("x^5")


CALLS = {
    "notes": lambda: symqsp.certify("x"),
    "refutation": lambda: symqsp.certify("3x^2 - 2x^3", "P"),
    "working": lambda: str(symqsp.certify("x^3", method="sturm").working),
    "flint": lambda: symqsp.certify(fmpq_poly([0, 0, 0, 1]), "qsp"),
    "generator": lambda: symqsp.certify((c for c in [0, 1]), basis="monomial"),
    "relative file": lambda: symqsp.certify("p.txt"),
    "warning": lambda: symqsp.read_polynomial('{"coefficients": [0, 1], "basis": "monomial", "gain": 2}'),
    "bad input": lambda: symqsp.certify("x +"),
    "bad keyword": lambda: symqsp.certify("x", bassis=1),
    "limit": within_degree_3,
    "check": lambda: symqsp.check(symqsp.certify("2x", "qsp"), symqsp.certify("x")),
    "sweep": lambda: symqsp.sweep(degree=5, last_zero="0.3", method="bernstein"),
    "export": lambda: symqsp.export(symqsp.certify("x"), "latex"),
    "unitary": lambda: symqsp.unitary(rotations=[(1, 0), ("3/5", "4/5"), (1, 0)]),
    "own function": lambda: symqsp.approx(lambda x: x / 2, degree=1),
    "keep": lambda: symqsp.certify("x^3", keep="kept"),
}


@pytest.mark.parametrize("name", CALLS)
def test_a_call_ends_as_it_would_without_a_timeout(name, timed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "p.txt").write_text("x^3")
    found, expected = timed(ending, CALLS[name]), ending(CALLS[name])
    assert found == expected
    assert isinstance(expected[0], tuple) == name.startswith(("bad", "limit"))
    assert [file for _, _, file, _ in found[1]] == [__file__] * (name == "warning")


def test_an_argument_that_cannot_travel(timed):
    with pytest.raises(symqsp.InputError, match="another process"):
        timed(symqsp.certify, threading.Lock())


@pytest.mark.parametrize("radius", [0, 1, 2**-70, 0.3, (2**30 - 1, -40)])
def test_balls_travel_unchanged(radius):
    with ctx.workprec(200):
        ball = arb(arb.pi().mid(), radius)
    series, number = pickle.loads(packed((arb_poly([ball]), acb(1, ball))))
    for copy in (series.coeffs()[0], number.imag):
        assert (copy.mid(), copy.rad()) == (ball.mid(), ball.rad())


def test_each_call_has_its_own_time_and_leaves_no_process():
    others = set(multiprocessing.active_children())
    with symqsp.limits(timeout=0.2):
        for call in (symqsp.step, symqsp.sweep):
            with pytest.raises(symqsp.Undecided, match=r"within the timeout of 0\.2 s") as caught:
                call(**LONG_STEP)
            assert (caught.value.limit, caught.value.allowed) == ("timeout", 0.2)
            assert set(multiprocessing.active_children()) <= others
    assert symqsp.certify("x")


@pytest.mark.slow
def test_a_timeout_ends_a_sweep_on_several_processes():
    others = set(multiprocessing.active_children())
    with symqsp.limits(timeout=1), pytest.raises(symqsp.Undecided, match="timeout"):
        symqsp.sweep(**LONG_STEP, jobs=2)
    assert set(multiprocessing.active_children()) <= others


@pytest.mark.parametrize("timeout", [0, -1, float("nan"), float("inf"), "5", True])
def test_a_bad_timeout(timeout):
    with pytest.raises(symqsp.InputError, match="timeout= must be a positive number"):
        symqsp.limits(timeout=timeout)


def reports_of_a_search(callback=None):
    reports = []
    with symqsp.progress(callback or reports.append):
        symqsp.approx("abs(x)", error="0.05")
    return reports


def test_progress_comes_from_the_child_too(timed):
    here, there = reports_of_a_search(), timed(reports_of_a_search)
    assert {each.stage for each in here} == {each.stage for each in there} != set()
    assert here[-1].best == there[-1].best
    assert "degree" in here[-1].best


def test_a_callback_can_end_a_call(timed):
    def stop(report):
        raise TimeoutError(report.stage)

    for run in (lambda call, argument: call(argument), timed):
        with pytest.raises(TimeoutError):
            run(reports_of_a_search, stop)
    assert timed(symqsp.certify, "x")


def test_a_notebook_shows_one_line_and_then_empties_it(monkeypatch):
    shown = []

    def display(text, raw, display_id):
        shown.append(("new", text["text/plain"]))
        return SimpleNamespace(update=lambda text, raw: shown.append(("update", text["text/plain"])))

    monkeypatch.setitem(
        sys.modules, "IPython", SimpleNamespace(get_ipython=lambda: SimpleNamespace(kernel=1))
    )
    monkeypatch.setitem(sys.modules, "IPython.display", SimpleNamespace(display=display))
    monkeypatch.setattr(progress, "_INTERVAL", -1)
    monkeypatch.setattr(progress, "_NOTEBOOK_DELAY", 1e9)
    symqsp.sweep(degree=5, eps="1/4")
    monkeypatch.setattr(progress, "_NOTEBOOK_DELAY", -1)
    with symqsp.progress(None):
        symqsp.sweep(degree=5, eps="1/4")
    assert shown == []
    symqsp.sweep(degree=[5, 9], eps="1/4")
    assert shown[:2] == [("new", "symqsp: rows"), ("update", "symqsp: rows: 1 of 2")]
    assert shown[-1] == ("update", "")


def test_an_error_holds_its_limit():
    with pytest.raises(symqsp.LimitExceeded) as caught:
        within_degree_3()
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (error.limit, error.allowed, error.needed) == ("degree", 3, 5)
        assert error.best_degree is error.bits is None


def test_an_error_holds_the_best_so_far():
    with symqsp.limits(search=30), pytest.raises(symqsp.LimitExceeded) as caught:
        symqsp.approx("abs(x)", error="1e-3")
    error = caught.value
    assert (error.limit, error.allowed, error.is_best_proved) == ("search", 30, False)
    best = symqsp.approx("abs(x)", degree=error.best_degree).error
    assert abs(error.best_error / best - 1) < Fraction(1, 20)


def test_an_error_holds_the_bits_that_would_do():
    with pytest.raises(symqsp.Undecided) as caught:
        symqsp.design("cos(3x)/2", error="1e-6", bits=8)
    assert symqsp.design("cos(3x)/2", error="1e-6", bits=caught.value.bits).error <= Fraction(1, 10**6)
