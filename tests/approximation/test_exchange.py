"""The exchange in doubles: its sums, its hard cases, and what it says about the question."""

import json
import math
import subprocess
import sys
from contextlib import closing
from fractions import Fraction
from functools import partial
from itertools import pairwise

import numpy as np
import pytest
from flint import arb, fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp import InputError, LimitExceeded, approx, step
from symqsp.approximation.best.continuation import Continuation
from symqsp.approximation.best.finishing import finish
from symqsp.approximation.best.multipole import NodeTree
from symqsp.approximation.best.references import ReferencePoint, alternating_points
from symqsp.approximation.best.spaces import Constraint
from symqsp.approximation.degrees import first_to_reach
from symqsp.commands.targets import pose
from symqsp.kernel.arithmetic.intervals import UNIT
from symqsp.messages import BestSoFar
from symqsp.runtime.engine.child import Child

from ..support import close, run


@settings(max_examples=10)
@given(st.integers(2, 900), st.integers(0, 2**32))
def test_the_tree_agrees_with_plain_sums(count, seed):
    random = np.random.default_rng(seed)
    nodes = np.sort([*np.cos(np.pi * random.random(count) ** 3), -1.5, 40])
    nodes = nodes[np.diff(nodes, prepend=-2) > 0]
    charges = (charges := random.normal(size=len(nodes))) - charges.mean()
    places = np.sort(random.uniform(-1.2, 1.2, 300))
    gaps = places[:, None] - nodes
    logs, sums = NodeTree(nodes).interpolant(charges)(places)
    assert np.abs(logs - np.log(2 * np.abs(gaps)).sum(axis=1)).max() < 1e-13 * len(nodes)
    plain = np.sign(gaps).prod(axis=1) * (charges / gaps).sum(axis=1)
    assert (np.abs(sums - plain) < 1e-13 * np.abs(charges / gaps).sum(axis=1)).all()


def inversion_error(a, degree):
    """From Suenderhauf and others, arXiv:2507.15537."""
    n = (degree + 1) // 2
    return (1 - a) ** n / (a * (1 + a) ** (n - 1))


@pytest.mark.slow
@pytest.mark.parametrize(("kappa", "degree", "digits"), [(10, 261, 8), (40, 801, 5), (10, 31, 30)])
def test_inversion_has_its_closed_form(kappa, degree, digits):
    result = approx(f"1/({4 * kappa}x)", "qsp", on=f"1/{kappa}:1", degree=degree, digits=digits)
    assert result.best_possible <= inversion_error(Fraction(1, kappa), degree) / (4 * kappa) <= result.error
    assert close(result.error, result.best_possible, digits)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("target", "class_", "on", "error"),
    [
        ("0.005/x", "qsp", "0.01:0.5", "1e-3"),
        ("4x", "qsp", "0:0.125", "1e-4"),
        ("0.99 cos(225x)", "qsp", "-0.388:0.388", "1e-4"),
        ("cos(92x + 2.75)", "bounded", "-0.2:0.8", "1e-7"),
        ("0.95 sign(x)", "qsp", "0.15:0.7", "1e-12"),
        ("0.9 x^1.5", "qsp", "0.0124:1", "1e-6"),
    ],
)
def test_a_free_stretch_is_no_cliff(target, class_, on, error):
    result = approx(target, class_, on=on, error=error)
    assert result.least_degree == result.degree
    assert close(result.error, result.best_possible, 8)


@pytest.mark.slow
@pytest.mark.parametrize("degree", [421, 423])
def test_a_long_threshold_in_P_agrees_with_the_step_solver(degree):
    found = approx("(1 + sign(x - 1/2))/2", "P", on=["0:0.49", "0.51:1"], degree=degree, digits=5)
    assert close(found.error, step(degree=421, eps="1/100").error, 5)
    assert close(found.error, found.best_possible, 5)


def test_a_search_that_steps_down_keeps_the_ends_of_P():
    found = approx("(1 + sign(x - 1/2))/2", "P", on=["0:0.46", "0.54:1"], error="1e-6", digits=4)
    assert found.least_degree == step(eps="0.04", error="1e-6").degree


@pytest.mark.parametrize("width", [1, 7, 50, 400])
def test_a_search_does_not_creep_along_a_stair_of_errors(width):
    tried = set()

    def error_at(index):
        tried.add(index)
        stair, along = divmod(index, width)
        return fmpq(10**6 - along, 10**6 * 2**stair)

    assert first_to_reach(error_at, fmpq(1, 2**9), 0) == 9 * width
    assert len(tried) <= 16 + 3 * width.bit_length()


def test_a_kink_at_an_end_of_P_is_refined_in_doubles():
    problem = pose("x^0.25", "P", ["0:1"], None)
    assert finish(Continuation(problem, 41).solve(41), 8) is not None


def test_a_plain_function_with_degrees_to_spare():
    result = approx(lambda x: 0.5 * math.cos(float(x)), "qsp", on="0:0.8", degree=60)
    xs = np.linspace(0, 0.8, 500)
    assert np.abs(result.polynomial.to_numpy()(xs) - 0.5 * np.cos(xs)).max() < 1e-15
    assert result.estimates["error"] < 1e-15


@pytest.mark.slow
@pytest.mark.parametrize(
    ("target", "on", "error", "default", "better"),
    [("abs(x)/2", "0:1", "1e-3", 142, 1), ("exp(-20x)", "0.1:1", "1e-6", 123, 100)],
)
def test_the_other_parity(target, on, error, default, better):
    result = approx(target, "qsp", on=on, error=error, digits=3)
    assert result.degree == default
    assert any(f"about degree {better};" in note for note in result.notes)
    best = approx(target, "qsp", on=on, error=error, parity="best", digits=3)
    assert best.degree == better
    assert not any("parity" in note for note in best.notes)


def test_the_best_parity_at_a_degree():
    errors = {n: approx("exp(-20x)", "qsp", on="0.1:1", degree=n, digits=3).error for n in (40, 41)}
    best = approx("exp(-20x)", "qsp", on="0.1:1", degree=41, parity="best", digits=3)
    assert (best.degree, best.error) == (40, min(errors.values()))
    assert approx("sin(3x)/2", "bounded", degree=8, parity="best", digits=3).parity == "odd"
    with pytest.raises(InputError, match="neither"):
        approx("exp(x)/3", "qsp", degree=8, parity="best")


def test_a_costly_bound_is_named():
    (note,) = approx("1/(10x)", "qsp", on="0.1:1", degree=78, digits=3).notes
    assert "about 5.3e-5" in note
    needed = int(note.split()[-1])
    assert "0.9 times" in note
    assert approx("0.9/(10x)", "qsp", on="0.1:1", error="0.01382", parity="even", digits=3).degree == needed
    assert not approx("1/(20x)", "qsp", on="0.1:1", degree=79, digits=3).notes


def test_a_limit_says_what_was_reached():
    with symqsp.limits(search=100), pytest.raises(LimitExceeded, match=r"so far, degree \d+ .* an estimate"):
        approx("1/(200x)", "qsp", on="0.01:1", error="1e-6")


def past_the_limit(target, class_, **options):
    with symqsp.limits(search=12):
        approx(target, class_, error="1e-9", **options)


def best_so_far(error):
    (best,) = (piece for piece in error.args[0].pieces if isinstance(piece, BestSoFar))
    assert str(error).endswith(f"; so far, {best}")
    return best


@pytest.mark.parametrize(
    ("target", "class_", "options"),
    [
        ("1/x", "qsp", {"on": "0.1:1", "peak": "0.5"}),
        ("log(1 + x)", "any", {"on": "0:9", "weight": "1/log(1 + x)"}),
    ],
)
def test_an_error_holds_the_best_so_far_in_the_users_terms(target, class_, options):
    with pytest.raises(LimitExceeded) as caught:
        past_the_limit(target, class_, **options)
    degree, error, is_proved = best_so_far(caught.value)
    assert not is_proved
    assert 0.99 < error / approx(target, class_, degree=degree, digits=3, **options).error < 1.13


def test_the_best_so_far_comes_back_from_a_worker():
    with closing(Child()) as child, pytest.raises(LimitExceeded) as caught:
        child.run(partial(past_the_limit, "abs(x)", "any"), lambda: False)
    assert 4 <= best_so_far(caught.value).degree < 12


def test_a_design_that_fails_holds_its_proved_polynomial():
    with pytest.raises(symqsp.Undecided) as caught:
        symqsp.design("0.5cos(3x)", error="1e-6", convention="wx", bits=4)
    degree, error, is_proved = best_so_far(caught.value)
    assert is_proved
    assert approx("0.5cos(3x)", "qsp", degree=degree).best_possible <= error <= Fraction(1, 10**6)


@pytest.mark.slow
def test_a_timeout_says_what_was_reached():
    job = ["approx", "0.3/x", "--class", "qsp", "--on", "0.3:1", "--error", "1e-6", "--timeout", "8"]
    outcome = subprocess.run([sys.executable, "-m", "symqsp", *job], capture_output=True, text=True)
    assert outcome.returncode == 3
    assert "timeout of 8 s; so far, degree" in outcome.stderr


@pytest.mark.slow
@pytest.mark.parametrize("kappa", [30, 10**3, 10**5, 10**9])
@pytest.mark.parametrize("error", [1e-2, 1e-9])
def test_the_estimate_for_inversion(kappa, error):
    found = approx(f"1/({4 * kappa}x)", "qsp", on=f"1/{kappa}:1", error=error, estimate=True)
    exact = math.log((1 + 1 / kappa) / (4 * error)) / math.atanh(1 / kappa) - 1
    assert abs(found.degree - exact) <= 0.02 * exact + 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("target", "class_", "on", "error", "degree"),
    [
        ("0.999 (1 - sign(x - 0.3))/2", "qsp", ["0:0.2999", "0.3001:1"], "3.3376e-6", 100_000),
        ("(1 + sign(x - 0.3))/2", "P", ["0:0.297", "0.303:1"], "4.402e-7", 2001),
        ("cos(1000000x)", "qsp", None, "1e-8", 1_000_600),
        ("0.9 sin(1390x)", "qsp", "-0.26:0.26", "1e-12", 1443),
        ("0.9/(1 + 10^6 x^2)", "qsp", None, "1e-3", 6110),
        ("0.5 cos(319x + 2.41)", "bounded", "0.00922:0.798", "1e-6", 334),
    ],
)
def test_estimates_against_solved_jobs(target, class_, on, error, degree):
    assert abs(approx(target, class_, on=on, error=error, estimate=True).degree / degree - 1) < 0.02


def test_an_estimate_on_the_command_line():
    job = ["approx", "1/(2e5 x)", "--class", "qsp", "--on", "1e-5:1", "--error", "0.01"]
    degree = json.loads(run(*job, "--estimate", "--json").stdout)["estimates"]["degree"]
    assert abs(degree / 391_200 - 1) < 0.02
    assert "proved" not in (summary := run(*job, "--estimate").stdout)
    assert f"estimate it needs about degree {degree}" in summary
    assert (refusal := run(*job)).exit_code == 3
    assert str(degree) in refusal.stderr
    assert run("approx", "x", "--degree", 3, "--estimate").exit_code == 2


@settings(max_examples=50)
@given(st.lists(st.tuples(st.sampled_from([1, -1]), st.integers(0, 9)), max_size=12), st.integers(2, 6))
def test_a_reference_alternates_at_places_and_excesses_that_doubles_cannot_tell_apart(peaks, count):
    tiny = fmpq(1, 2**2000)
    points = [
        ReferencePoint(1 - k * tiny, 1 - k * tiny, Constraint(1, UNIT), direction, arb(height * tiny))
        for k, (direction, height) in enumerate(peaks)
    ]
    chosen = alternating_points(points, count)
    changes = sum(a.direction != b.direction for a, b in pairwise(points))
    assert len(chosen) == (count if changes + 1 >= count else 0)
    assert all(a.u < b.u and a.direction == -b.direction for a, b in pairwise(chosen))
    if chosen:
        assert max(point.excess for point in chosen) == max(point.excess for point in points)


def test_no_exchange_is_run_for_a_wave_that_will_be_cut_from_its_series(monkeypatch):
    for module in ("least", "members"):
        monkeypatch.setattr(f"symqsp.approximation.best.{module}.LONGEST_EXCHANGED", 100)
    monkeypatch.setattr("symqsp.approximation.best.least.search_degree", lambda *_: pytest.fail("searched"))
    result = approx("cos(300x)", "qsp", error="1e-3", digits=4)
    assert result.error <= Fraction(1, 1000)
    assert 300 < result.degree_at_least < result.degree < 330


def test_a_wave_that_touches_its_bound_is_solved_only_near_its_least_degree(monkeypatch):
    degrees, attempt = [], Continuation._attempt

    def noted(self, degree, known):
        degrees.append(degree)
        return attempt(self, degree, known)

    monkeypatch.setattr(Continuation, "_attempt", noted)
    result = approx("cos(1000x)", "qsp", error="1e-8")
    assert result.least_degree == 1064
    assert set(degrees) == {1062, 1064}
    assert close(result.best_possible, result.error, 8)


def test_a_level_is_not_taken_on_trust_where_parity_matters():
    """The error of an even target falls only at even degrees, and a scaled reference misses that."""
    continuation = Continuation(pose("sqrt(x^2 + 1e-4)", "any", ["-1:1"], None), 0)
    even = continuation.solve(600, 1e-3)
    continuation.scales_exactly = True
    assert abs(continuation.solve(601).fit.level / even.fit.level - 1) < 0.1
