"""From a function to angles, held to matrix products that share no code with the package."""

import json
import math
import re
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp import InputError, Undecided, design
from symqsp.kernel.conventions import PHASE_CONVENTIONS

from ..circuits import toolkits
from ..support import realised, run
from .independent import entry, sampled_error

AMPLITUDES = [name for name, row in PHASE_CONVENTIONS.items() if not row.is_probability]
GIBBS = "exp(2*x)/(2*exp(2))"
DOUBLES = Fraction(1, 10**13)  # what the toolkits' circuits lose, since they are simulated in doubles


def assert_true(result, goal):
    assert symqsp.check(result.document)
    assert sampled_error(result.document) <= result.error + DOUBLES
    assert result.error <= Fraction(goal)


@pytest.mark.parametrize("convention", AMPLITUDES)
def test_an_inverse_in_every_convention(convention):
    result = design("1/x", on="0.25:1", peak="1/2", error="1e-2", convention=convention)
    assert_true(result, "1e-2")
    assert result.least_degree == result.degree == len(result.phases) - 1
    assert result.scale == Fraction(1, 8)
    assert list(map(Fraction, result.to_numpy())) == list(result.phases)


def test_the_first_lines_are_about_the_circuit_and_the_degree():
    outcome = run("design", "0.5 cos(10x)", "--error", "1e-6")
    first, second, *_ = (line for line in outcome.stdout.splitlines() if line.startswith("  proved"))
    assert outcome.exit_code == 0
    assert re.search(r"wx, with these 21 phases as doubles, .* against 0.5 cos\(10x\) on \[-1, 1\]$", first)
    assert "no even member of qsp of degree below 20 has error at most 1e-6" in second


@settings(max_examples=15)
@given(
    st.sampled_from(["sin({}*x)", "cos({}*x)", "erf({}*x)", "exp(-{}*x^2)", "exp(-{}*(x - 1/3)^2)"]),
    st.integers(1, 9),
    st.sampled_from([*AMPLITUDES, "gqsp"]),
    st.integers(2, 11),
    st.none() | st.integers(8, 20),
)
def test_random_designs_are_true(shape, rate, convention, digits, spare_bits):
    bits = spare_bits and spare_bits + math.ceil(digits * math.log2(10))
    result = design(f"0.8*{shape.format(rate)}", error=f"1e-{digits}", convention=convention, bits=bits)
    assert_true(result, f"1e-{digits}")


@pytest.mark.parametrize(
    ("target", "degree", "parity", "used"),
    [
        ("1/(20x)", 21, None, 21),  # an even polynomial does better, but inverts no general matrix
        ("1/(20x)", 22, None, 21),
        ("1/(20x)", 21, "best", 20),
        ("cos(9x)/2", 7, None, 6),
        ("1/(20x)", 0, None, 0),
    ],
)
def test_the_parity_follows_the_target_and_not_the_degree(target, degree, parity, used):
    assert design(target, on="0.1:1", degree=degree, parity=parity).degree == used


def test_the_degree_is_that_of_approx():
    options = {"on": "0.2:1", "error": "1e-5"}
    assert design("0.1/x", **options).degree == symqsp.approx("0.1/x", "qsp", **options).least_degree


@pytest.mark.parametrize(
    ("target", "on", "class_"),
    [("x^2*(3 - 2*x)", None, "P"), ("sin(pi*x)^2", None, "Q"), ("1 - (2*x - 1)^2", "0.2:0.8", "Q")],
)
def test_a_probability_takes_the_class_that_suits_it(target, on, class_):
    result = design(target, on=on, error="1e-6", convention="zy")
    assert_true(result, "1e-6")
    assert result.class_ == class_


@pytest.mark.parametrize(
    ("eps", "error"), [("0.1", "1e-4"), ("0.23", "1e-9"), ("0.4", "0.2"), ("0.3", "0.05")]
)
def test_a_step_goes_to_the_step_solver(eps, error):
    edge = Fraction(1, 2) - Fraction(eps)
    on = [(0, edge), (1 - edge, 1)]
    result = design("(1 + sign(x - 1/2))/2", on=on, error=error, convention="zy")
    assert_true(result, error)
    assert result.method == "equiripple"
    assert result.least_degree == symqsp.approx(result.target, "P", on=on, error=error).least_degree


def test_a_long_sign_goes_to_the_step_solver(monkeypatch):
    exchanged = design("sign(x)", on="0.2:1", error="1e-5")
    monkeypatch.setattr("symqsp.designs.steps._LONGEST_EXCHANGED_SIGN", 0)
    result = design("sign(x)", on="0.2:1", error="1e-5")
    assert_true(result, "1e-5")
    assert (result.method, exchanged.method) == ("equiripple", "best")
    assert result.degree - 2 == result.degree_at_least <= exchanged.least_degree <= result.degree


@pytest.mark.parametrize("target", ["sign(x) - x^50/1000", "x/abs(x)^0.99", "min(1, 4*x)"])
def test_what_is_only_near_a_step_does_not(monkeypatch, target):
    monkeypatch.setattr("symqsp.designs.steps._LONGEST_EXCHANGED_SIGN", 0)
    assert design(target, on="0.2:1", error="0.02").method == "best"


@pytest.mark.parametrize("convention", ["wx", "classiq", "qetu"])
def test_a_target_with_no_parity_takes_two_lists(convention):
    result = design(GIBBS, error="1e-6", convention=convention)
    assert_true(result, "1e-6")
    assert [len(part.to_numpy()) for part in result.parts] == [9, 8]
    assert (result.phases, result.class_, result.least_degree) == (None, "bounded", 8)
    assert "neither even nor odd" in result.notes[0]
    assert "halves the amplitude" in result.notes[1]
    with pytest.raises(InputError, match="two lists"):
        result.to_numpy()


def test_on_one_side_of_0_two_lists_must_be_asked_for():
    assert design(GIBBS, on="0.2:1", error="1e-3").parts is None
    assert_true(design(GIBBS, on="0.2:1", error="1e-3", parity="both"), "1e-3")


@pytest.mark.parametrize("target", [GIBBS, "0.8/(1 + 40*(x + 0.3)^2)"])
def test_a_real_target_in_gqsp_has_the_degree_of_two_lists(target):
    result = design(target, error="1e-4", convention="gqsp")
    assert_true(result, "1e-4")
    assert result.least_degree == design(target, error="1e-4").least_degree
    assert result.to_numpy().shape == (3, 2 * result.degree + 1)


@pytest.mark.parametrize("convention", toolkits.FOR_ANGLES)
def test_a_complex_target_runs_in_the_toolkits(convention):
    result = design("0.9*exp(-3*i*x)", error="1e-8", convention=convention)
    z = np.exp(0.7j)
    value = toolkits.FOR_ANGLES[convention](result.to_numpy(), z) / z**result.degree
    assert abs(value - 0.9 * np.exp(-3j * z.real)) <= result.error <= 1e-8


def test_a_weight_multiplies_the_cost_of_rounding_too():
    result = design("1/(8*x)", on="0.25:1", weight="1000*x", error="1", bits=18)
    assert_true(result, 1)
    assert result.error >= result.polynomial_error + 1000 * result.response_error


def test_a_polynomial_under_a_weight():
    assert_true(design("x/2", weight="2 + x", error="1e-9"), "1e-9")


def test_a_bound_is_kept():
    result = design("0.9*sign(x)", on="0.3:1", bound="0.9", error="1e-3")
    assert symqsp.range(result).norm.lower <= result.bound == Fraction(9, 10)


def test_few_bits_raise_the_degree_and_beat_the_worst_case():
    options = {"on": "0.1:1", "error": "1e-4"}
    least, result = design("1/(20*x)", **options).degree, design("1/(20*x)", bits=20, **options)
    assert_true(result, "1e-4")
    assert result.degree > result.degree_at_least == least
    assert result.estimates["rounding_cost"] < result.estimates["worst_case_rounding_cost"] / 3
    assert np.allclose(result.to_numpy(), np.array(result.multiples) * math.tau / 2**20, 0, 1e-15)


def test_the_advice_on_bits_is_enough():
    with pytest.raises(Undecided, match=r"about (\d+) bits would do") as failure:
        design("1/(20*x)", on="0.1:1", error="1e-4", bits=12)
    bits = int(re.search(r"about (\d+) bits", str(failure.value))[1])
    assert bits <= 22
    assert design("1/(20*x)", on="0.1:1", error="1e-4", bits=bits).error <= Fraction("1e-4")


def test_an_error_below_doubles_needs_more_bits():
    with pytest.raises(Undecided, match="to doubles costs"):
        design("cos(3*x)/2", error="1e-20")
    assert_true(design("cos(3*x)/2", error="1e-20", bits=80), "1e-20")


@pytest.mark.slow
def test_an_inverse_with_32_bits():
    result = design("1/(200*x)", on="0.01:1", error="1e-6", bits=32)
    assert result.degree <= 1325
    assert sampled_error(result.document, 3) <= result.error <= Fraction("1e-6")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["1/x", "--on", "0.1:1"], "--peak"),
        (["x", "--on", "0:2"], "[-1, 1]"),
        (["exp(i x)", "--convention", "wx"], "complex target"),
        (["x", "--convention", "gqsp", "--parity", "odd"], "--parity does not apply"),
        (["x", "--lowest-power", "0"], "--lowest-power does not apply"),
        (["x", "--convention", "zy", "--bound", "0.9"], "--bound does not apply"),
        (["x/2", "--convention", "zy"], "zy realises P and Q"),
        (["x", "--bits", "0"], "bits"),
        (["x", "--jobs", "2"], "belong to --table"),
        (["exp(x)/3", "--parity", "odd"], "odd"),
        ([], "give a target"),
    ],
)
def test_bad_input_is_named(arguments, message):
    outcome = run("design", *arguments, "--error", "1e-3")
    assert outcome.exit_code == 2
    assert message in outcome.stderr


def test_split_phases_add_up():
    result = symqsp.phases("0.2 + 0.3x - 0.4x^4", "reflection", split=True, digits=12)
    total = sum(realised(part.phases, "reflection", 0.5) for part in result.parts)
    assert abs(total - 0.325) < 1e-12


@pytest.mark.parametrize("text", ["0", "0.5", "0.5x", "x^2"])
def test_split_phases_when_one_part_is_0(text):
    result = symqsp.phases(text, split=True, digits=12)
    assert abs(entry(result.document, 0.5) - float(result.polynomial(Fraction(1, 2)))) < 1e-12


def test_a_polynomial_with_no_parity_is_shown_both_roads():
    outcome = run("phases", "0.2+0.3x", "--convention", "reflection")
    assert re.findall("--split|gqsp|repair", outcome.stdout) == ["--split", "gqsp"]
    result = symqsp.phases("0.2+0.3x", "gqsp")
    assert abs(entry(result.document | {"degree": 1}, 0.5) - 0.35) < 1e-12


def test_a_design_is_verified_as_phases_are():
    one, two = design("sin(3*x)/2", error="1e-6", bits=30), design(GIBBS, error="1e-6")
    for result in (one, two):
        assert symqsp.verify_phases(result, result.target, tolerance="1e-6")
        assert not symqsp.verify_phases(result, result.target, tolerance=result.error / 2)


def test_exports_keep_the_angles_and_name_the_scale():
    result = design("1/x", on="0.25:1", peak="1/2", error="1e-2")
    exported = symqsp.export(result, "qsvt")
    assert abs(realised(json.loads(exported.data), "reflection", 0.5) * 8 - 2) <= 1e-2
    assert "0.125 times the target" in exported.notes[-1]


def test_an_export_of_few_bits_still_shows_the_goal_met():
    result = design("1/(20*x)", on="0.1:1", error="1e-4", bits=20)
    cost = re.search(r"to within (\S+)", symqsp.export(result, "json").notes[0])[1]
    assert Fraction(cost) <= result.response_error * Fraction("1.2")
    with pytest.raises(InputError, match="multiples"):
        symqsp.export(result, "json", exact=True)


def test_two_lists_are_exported_together_or_by_name():
    result = design(GIBBS, error="1e-6")
    both = json.loads(symqsp.export(result, "json").data)
    assert [both["even"], both["odd"]] == [list(part.to_numpy()) for part in result.parts]
    assert json.loads(symqsp.export(result, "json", select="Odd").data) == both["odd"]
    for options in ({"to": "npy"}, {"to": "latex", "select": "odd"}, {"to": "json", "select": "third"}):
        with pytest.raises(InputError, match="select"):
            symqsp.export(result, **options)


@pytest.mark.parametrize(("target", "bits"), [("1/x", 16), (GIBBS, None), ("exp(-3*i*x)", 16)])
def test_the_picture_has_the_circuits_own_error(target, bits):
    result = design(target, on="0.25:1" if target == "1/x" else None, peak="1/2", error="0.01", bits=bits)
    top, bottom = symqsp.plot(result).axes
    assert "entry" in top.get_legend().get_texts()[0].get_text()
    *curves, bound = bottom.get_lines()
    drawn = 10 ** max(max(curve.get_ydata()) for curve in curves)
    assert drawn <= 10 ** bound.get_ydata()[0] == pytest.approx(float(result.error))
    assert drawn >= 0.95 * sampled_error(result.document, 40)
