"""An error for each interval, and a design of a fixed degree."""

import json
from fractions import Fraction

import numpy as np
import pytest
from numpy.polynomial.chebyshev import chebvander
from scipy.optimize import linprog

import symqsp
from symqsp import approx, design

from ..exports.coq import coqc, needs_coq, theorems
from ..support import assert_refused, run, times

FILTER = "(1 - sign(x - 0.3))/2"
BANDS = {"on": ["0:0.2", "0.4:1"], "error": ["0.1", "1e-4"]}


def sampled_errors(result, target):
    p = result.polynomial.to_numpy()
    grids = [np.linspace(float(a), float(b), 3000) for a, b in result.intervals]
    return [np.abs(p(xs) / float(result.scale) - target(xs)).max() for xs in grids]


def least_ratio(degree):
    """Of the errors to the goals, for the even members of qsp, by a linear programme on a grid."""
    passing, stopping = np.linspace(0, 0.2, 200), np.cos(np.linspace(0, np.arccos(0.4), 800))
    xs = np.concatenate([passing, stopping, np.linspace(0.2, 0.4, 100)])
    columns, wanted = chebvander(xs, degree)[:, ::2], xs[:1000] < 0.3
    goals = np.where(wanted, 0.1, 1e-4)
    rows = [np.column_stack([side * columns[:1000] / goals[:, None], -np.ones(1000)]) for side in (1, -1)]
    rows += [np.column_stack([side * columns, 0 * xs]) for side in (1, -1)]
    limits = np.concatenate([wanted / goals, -(wanted / goals), np.ones(2 * len(xs))])
    return linprog(np.eye(degree // 2 + 2)[-1], np.vstack(rows), limits, bounds=(None, None)).fun


@pytest.fixture(scope="module")
def filters():
    return {"approx": approx(FILTER, "qsp", digits=3, **BANDS), "design": design(FILTER, **BANDS)}


def test_the_least_degree_is_that_of_a_linear_programme(filters):
    for result in filters.values():
        assert least_ratio(result.least_degree) < 1 < least_ratio(result.least_degree - 2)
        assert result.error is None
        assert result.goals == (Fraction("0.1"), Fraction("1e-4"))
        for seen, error, goal in zip(
            sampled_errors(result, lambda x: x < 0.3), result.errors, result.goals, strict=True
        ):
            assert 0.99 * error <= seen <= error <= goal


@pytest.mark.slow
def test_a_loose_pass_band_halves_the_degree():
    assert approx(FILTER, "qsp", on=["0:0.28", "0.32:1"], error=["0.1", "1e-8"]).least_degree == 356


@pytest.mark.parametrize(
    ("class_", "options"),
    [
        ("P", {}),
        ("bounded", {"bound": "0.5", "peak": "0.4"}),
        ("nonnegative", {}),
        ("any", {"weight": "1 + x"}),
    ],
)
def test_each_error_stays_with_its_interval_in_any_order(class_, options):
    result = approx(
        "(1 + sign(x - 1/2))/2", class_, on=["pi/4:1", "0:1/4"], error=["1e-4", "pi/100"], digits=3, **options
    )
    assert result.least_degree == result.degree
    low, high = sampled_errors(result, lambda x: x > 0.5)
    assert 1e-3 < low <= result.errors[0] <= np.pi / 100
    assert high <= result.errors[1] <= 1e-4


@pytest.mark.parametrize(("target", "on"), [("exp(3i x)", ["-1:0", "0:1"]), ("sqrt(z)", ["-2:0", "0:2"])])
def test_complex_bands_may_meet(target, on):
    result = approx(target, "gqsp", on=on, error=["1e-1", "1e-4"], digits=2)
    assert result.errors[1] <= 1e-4 < result.errors[0] <= 0.1
    assert result.least_degree < approx(target, "gqsp", on=on, error="1e-4", digits=2).least_degree


@pytest.mark.parametrize("name", ["approx", "design"])
@pytest.mark.parametrize(
    ("key", "change"),
    [
        ("errors", lambda errors: [times("0.99")(errors[0]), errors[1]]),
        ("errors", lambda errors: [errors[0], times("0.99")(errors[1])]),
        ("errors", lambda errors: errors[:1]),
        ("goals", lambda goals: [goals[0], "1e-5"]),
        ("goals", lambda goals: [goals[0], "1e-2"]),
        ("goals", lambda goals: ["0.9", goals[1]]),
        ("goals", lambda goals: goals[:1]),
        ("intervals", lambda intervals: intervals[::-1]),
        ("least_degree", lambda degree: degree + 2),
        ("error", "1e-4"),
        ("goal", "1"),
        ("degree_at_least", 1000),
    ],
)
def test_an_altered_claim_is_refused(filters, name, key, change):
    assert_refused(filters[name], key, change)


@pytest.mark.parametrize(
    ("on", "error", "message"),
    [
        (["0:1"], [1, 2], "2 errors and 1 intervals"),
        (None, [], "0 errors"),
        (["0:0.6", "0.5:1"], [1, 2], "overlap"),
        (["0:0.4", "0.5:1"], [1, 0], "positive|above 0"),
    ],
)
def test_bad_bands_name_their_cause(on, error, message):
    with pytest.raises(symqsp.InputError, match=message):
        approx("x", on=on, error=error)


def test_the_command_line_pairs_each_error_with_its_interval(filters):
    arguments = [
        "design",
        FILTER,
        "--on",
        "0.4:1",
        "--error",
        "1e-4",
        "--on",
        "0:0.2",
        "--error",
        "0.1",
        "--json",
    ]
    assert symqsp.load(json.loads(run(*arguments).stdout)).errors == filters["design"].errors


def test_the_plot_has_every_band(filters):
    for result in filters.values():
        labels = [line.get_label() for line in symqsp.plot(result).axes[1].lines]
        assert sum(label.startswith("proved bound") for label in labels) == 2


@pytest.mark.slow
@needs_coq
def test_coq_proves_the_error_of_a_circuit_on_every_band(tmp_path):
    result = design("(1 - sign(x - 1/2))/2", on=["0:1/4", "3/4:1"], error=["0.1", "0.01"])
    exported = symqsp.export(result, "coq")
    assert theorems(str(exported)) == ["circuit_error_1", "circuit_error_2", "member"]
    assert any("not proved in Coq: no even member" in note for note in exported.notes)
    assert coqc(tmp_path, "Bands", str(exported)).returncode == 0


@pytest.mark.parametrize(
    ("target", "options", "class_", "degree"),
    [
        ("0.5 cos(10x)", {}, "qsp", 14),
        ("1/x", {"on": "0.2:1", "peak": "0.9"}, "qsp", 15),
        ("exp(x)/3", {"on": "-1:1"}, "bounded", 15),
        ("0.9 sqrt(z)", {"on": "-3:3"}, "gqsp", 15),
    ],
)
def test_a_design_of_a_fixed_degree_has_the_least_error(target, options, class_, degree):
    result = design(target, degree=15, **options)
    best = approx(target, class_, degree=degree, digits=3, **options)
    assert (result.class_, result.degree, result.goal) == (class_, degree, None)
    assert best.best_possible <= result.error <= 1.003 * result.best_possible + 1e-15
    assert_refused(result, "best_possible", times("1.01"))


def test_a_design_takes_a_degree_or_an_error():
    with pytest.raises(symqsp.InputError, match="either"):
        design("x/2", degree=3, error="0.1")


@pytest.mark.parametrize("options", [{"degree": 3}, {"error": ["0.3", "0.1"], "weight": "1 + theta^2/9"}])
def test_a_design_in_z_is_drawn_and_typeset(options):
    result = design("0.9 sign(theta)", on=["-2:-1", "1:2"], **options)
    assert symqsp.plot(result).axes[1].get_xlabel() == "theta"
    assert "nearly annihilate each power" in " ".join(str(symqsp.export(result, "proof")).split())
    with pytest.raises(symqsp.InputError, match="does not cover"):
        symqsp.export(result, "coq")
