"""A margin below 1, a scaled target, and the lower bound on the degree in gqsp."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.polynomial.chebyshev import chebvander
from scipy.optimize import linprog

import symqsp
from symqsp import InputError, approx, certify, export, repair
from symqsp.commands.targets import pose

from ..support import close, evaluate, largest_sampled_error, mp, run
from .test_random_jobs import function, grid

bounds = st.fractions(Fraction(1, 1000), 1, max_denominator=1000)
hairs = st.sampled_from([Fraction(1, 10**k) for k in (2, 9, 40)])


def scaled_error(result, target, weight=lambda _: 1):
    """The sampled error of p/scale, in mpmath."""
    return largest_sampled_error(result, lambda t: mp(result.scale) * target(t), weight) / result.scale


@settings(max_examples=25)
@given(bounds, hairs, st.integers(0, 30), st.sampled_from(["qsp", "bounded"]))
def test_a_chebyshev_polynomial_meets_its_own_height_and_no_less(bound, hair, degree, class_):
    assert certify(f"({bound}) T_{degree}(x)", class_, bound=bound).bound == bound
    assert certify(f"({bound}) T_{degree}(x)", class_, bound=bound)
    outside = certify(f"({bound * (1 + hair)}) T_{degree}(x)", class_, bound=bound)
    assert outside.refuted
    assert abs(evaluate(outside.polynomial, outside.witness.x)) > bound


@settings(max_examples=25)
@given(bounds, hairs, st.integers(1, 30))
def test_two_terms_on_the_circle_reach_the_sum_of_their_moduli(bound, hair, power):
    assert certify(f"({bound}) (1/2 + (0.3 + 0.4i) z^{power})", bound=bound)
    outside = certify(f"({bound * (1 + hair)}) (1/2 + (0.3 + 0.4i) z^{power})", bound=bound)
    assert outside.refuted
    assert outside.witness.value > bound**2
    assert str(outside.witness) in str(outside)
    assert outside.witness.condition in str(outside)


@settings(max_examples=25)
@given(
    bounds, hairs, st.sampled_from([("T_7(x)", "qsp"), ("(1 + x)/2", "bounded"), ("(1 + i z^3)/2", "gqsp")])
)
def test_a_repair_moves_by_little_more_than_the_excess(bound, hair, case):
    shape, class_ = case
    result = repair(f"({bound * (1 + hair)}) {shape}", class_, bound=bound)
    assert certify(result, class_, bound=bound)
    assert bound * hair <= result.error <= bound * hair * Fraction(102, 100)


def test_a_tiny_excess_over_the_bound_shows():
    result = certify("(0.99 + 1e-20) x", "qsp", bound="0.99")
    assert "p(1) >= 0.99 + 1e-20" in str(result)
    assert '`symqsp.repair(..., class_="qsp", bound="0.99")`' in result.notes[0]


def test_the_bound_decides_the_best_line():
    """Against 1/2 on [1/4, 1/2], the best c x has c = 4/3, unless the bound caps c."""
    result = approx("1/2", "qsp", on="1/4:1/2", degree=1, bound="0.8")
    assert result.best_possible <= Fraction(3, 10) <= result.error
    assert close(result.error, result.best_possible, 8)


def test_shrinking_the_bound_with_the_target_changes_nothing():
    options = {"on": ["-1:-0.2", "0.2:1"], "error": "1e-4"}
    plain, small = (
        approx("sign(x)", "qsp", **options),
        approx("sign(x)", "qsp", bound="1e-9", peak="1e-9", **options),
    )
    assert (small.least_degree, small.scale) == (plain.least_degree, Fraction(1, 10**9))
    assert close(small.error, plain.error, 8)


@pytest.mark.parametrize(
    ("target", "on", "peak", "scale"),
    [
        ("1/x", "0.01:1", "1/2", "1/200"),
        ("3x", "-1:1", "1", "1/3"),
        ("cos(10x + 1)", "-1:1", "0.9999", "0.9999"),
        ("exp(x)", "-1:1", "1", "0.367"),
        ("-sin(x)/(1000x)", "-1:1", "1", "1000"),
        ("2 - abs(x - 1/3)", "-1:1", "1", "1/2"),
        ("1 + 4exp(-10^8 (x - 0.3)^2)", "-1:1", "1", "1/5"),
        ("x", ["-3:-2", "1:2"], "6", "2"),
        ("besselj(0, 5x)", "-1:1", "1/2", "1/2"),
    ],
)
def test_the_scale_is_short_and_exact_where_it_can_be(target, on, peak, scale):
    assert approx(target, on=on, degree=1, digits=2, peak=peak).scale == Fraction(scale)


@pytest.mark.slow
def test_a_spike_among_many_waves_sets_the_scale():
    problem = pose("cos(3000x) (1 + exp(-10^6 (x - pi/10)^2))", "qsp", None, None, peak=1)
    assert 0.495 <= float(problem.scale) <= 0.5


@settings(max_examples=15)
@given(st.fractions(1, 6, max_denominator=10), st.integers(-20, 20), bounds)
def test_the_peak_is_met_to_one_per_cent(rate, exponent, peak):
    result = approx(f"10^({exponent}) exp(({rate}) x)", "bounded", degree=6, digits=4, peak=peak)
    with mpmath.workdps(40):
        size = mpmath.mpf(10) ** exponent
        assert 0.99 <= mp(result.scale) * size * mpmath.exp(mp(rate)) / mp(peak) <= 1
    sampled = scaled_error(result, lambda t: mpmath.mpf(10) ** exponent * mpmath.exp(mp(rate) * t))
    assert result.best_possible * Fraction(99, 100) <= sampled <= result.error


@pytest.mark.parametrize("method", ["best", "interpolate", "truncate", "darlington"])
def test_errors_keep_the_units_of_the_target(method):
    plain, small = (approx("exp(x)", error="1e-6", method=method, peak=peak) for peak in (None, "1e-3"))
    assert (small.degree, small.goal, small.target) == (plain.degree, plain.goal, "exp(x)")
    assert close(small.error, plain.error, 6)
    assert all(close(small.estimates[name], value, 6) for name, value in plain.estimates.items())


@pytest.mark.parametrize(
    ("target", "class_", "method"), [("5*sqrt(x)", "P", "density"), ("7*x*(1 - x)*exp(x)", "Q", "best")]
)
def test_a_peak_brings_a_target_into_p_or_q(target, class_, method):
    result = approx(target, class_, error="1", method=method, peak=1)
    f = function(target)
    assert scaled_error(result, lambda t: f(np.array(float(t))).item()) <= result.error <= 1


def test_a_relative_error_through_a_zero_keeps_the_bound_and_the_scale():
    result = approx("5sin(x)", "qsp", error="1e-6", weight="1/abs(5sin(x))", peak="1/2", bound="0.6")
    assert (result.bound, result.least_degree) == (Fraction("0.6"), 7)
    sampled = scaled_error(result, lambda t: 5 * mpmath.sin(t), lambda t: t and 1 / (5 * mpmath.sin(t)))
    assert result.error * Fraction(99, 100) <= sampled <= result.error


def test_a_python_function_is_scaled_too():
    result = approx(lambda t: 8 * t**3, "qsp", degree=1, peak="1/2")
    assert (result.scale, result.error) == (Fraction(1, 16), None)
    assert close(result.estimates["error"], 2, 4)
    assert "divided by the scale 0.0625" in str(result)


@pytest.mark.parametrize("class_", ["qsp", "gqsp"])
def test_an_estimate_takes_the_error_in_the_units_of_the_target(class_):
    scaled = approx("1/x", class_, on="0.02:1", error="1e-2", peak="1/2", bound="0.9", estimate=True)
    by_hand = approx("0.01/x", class_, on="0.02:1", error="1e-4", bound="0.9", estimate=True)
    assert scaled.degree == by_hand.degree
    assert "<= 0.9)" in str(scaled)
    assert "divided by the scale 0.01" in str(scaled)


def test_a_wave_that_is_cut_from_its_series_keeps_the_bound(monkeypatch):
    monkeypatch.setattr("symqsp.approximation.best.least.LONGEST_EXCHANGED", 100)
    monkeypatch.setattr("symqsp.approximation.best.least._CLOSE", 10)
    result = approx("cos(300x)", "qsp", error="1e-8", digits=4, bound="1/8", peak="1/8")
    assert "Chebyshev series" in result.notes[0]
    assert 300 < result.degree_at_least <= result.degree < 360


def least_error_on_a_grid(result, degree):
    """By a linear programme, which gives a little less than the true one."""
    columns = slice(degree % 2, None, 2) if result.class_ == "qsp" else slice(None)
    xs = np.concatenate([grid(float(a), float(b), 16 * degree + 200) for a, b in result.intervals])
    near = chebvander(xs, degree)[:, columns]
    everywhere = chebvander(grid(-1, 1, 16 * degree + 200), degree)[:, columns]
    f = function(result.target)(xs)
    ceiling = np.full(len(everywhere), float(result.bound / result.scale))
    rows = [np.column_stack([side * near, -np.ones(len(xs))]) for side in (1, -1)]
    rows += [np.column_stack([side * everywhere, 0 * ceiling]) for side in (1, -1)]
    cost = np.eye(near.shape[1] + 1)[-1]
    return linprog(cost, np.vstack(rows), np.concatenate([f, -f, ceiling, ceiling]), bounds=(None, None)).fun


@pytest.mark.parametrize(
    ("target", "class_", "on"),
    [
        ("1/x", "qsp", ["0.2:1"]),
        ("3*sign(x - 0.3)", "bounded", ["-1:0.2", "0.4:1"]),
        ("log(x)", "qsp", ["0.3:0.8"]),
    ],
)
def test_an_active_bound_agrees_with_a_linear_programme(target, class_, on):
    result = approx(target, class_, on=on, error="0.05", digits=4, bound="0.7", peak="0.68")
    assert 0.97 * result.best_possible <= least_error_on_a_grid(result, result.degree) <= result.error
    below = result.least_degree - (2 if class_ == "qsp" else 1)
    assert least_error_on_a_grid(result, below) > 0.97 * 0.05


def least_complex_error(target, result, degree):
    """Over all P with these powers, on a grid, with each disc widened to a polygon, so a little too low."""
    angles = np.linspace(-np.pi, np.pi, 12 * degree + 121)
    ends = [np.arccos(float(end)) for part in result.intervals for end in part]
    angles = np.concatenate([angles, ends, np.negative(ends)])
    xs = np.cos(angles)
    held = np.any([(float(a) - 1e-12 <= xs) & (xs <= float(b) + 1e-12) for a, b in result.intervals], axis=0)
    powers = np.exp(1j * np.outer(angles, np.arange(-degree, degree + 1)))
    rows, limits = [], []
    for turn in np.exp(2j * np.pi * np.arange(16) / 16):
        parts = np.hstack([(turn * powers).real, -(turn * powers).imag])
        rows += [np.column_stack([parts[held], -np.ones(held.sum())]), np.column_stack([parts, 0 * xs])]
        limits += [(turn * target(xs[held])).real, np.full(len(xs), float(result.bound / result.scale))]
    # Where the target touches the bound, the polygon needs the side that it touches.
    along = np.exp(-1j * np.angle(target(xs[held])))[:, None] * powers[held]
    rows.append(np.column_stack([along.real, -along.imag, np.zeros(held.sum())]))
    limits.append(np.full(held.sum(), float(result.bound / result.scale)))
    cost = np.eye(4 * degree + 3)[-1]
    return linprog(cost, np.vstack(rows), np.concatenate(limits), bounds=(None, None)).fun


@pytest.mark.parametrize(
    ("text", "target", "on"),
    [
        ("3exp(4 i x)", lambda x: 3 * np.exp(4j * x), ["-1:1"]),
        ("exp(6 i x)", lambda x: np.exp(6j * x), ["0:1/2"]),
        ("2 i sign(x)", lambda x: 2j * np.sign(x), ["-1:-0.4", "0.4:1"]),
        ("(3 + 4i) sign(x)", lambda x: (3 + 4j) * np.sign(x), ["-1:-0.5", "0.5:1"]),
        ("1/(x + i/2)", lambda x: 1 / (x + 0.5j), ["-1:1"]),
        ("x^3 + i x", lambda x: x**3 + 1j * x, ["-1:1"]),
    ],
)
def test_no_complex_polynomial_of_lower_degree_reaches_the_goal(text, target, on):
    result = approx(text, "gqsp", on=on, error="0.05", bound="0.9", peak="0.9")
    assert 0 < result.degree_at_least <= result.degree
    assert least_complex_error(target, result, result.degree_at_least - 1) > 0.97 * 0.05
    xs = np.concatenate([grid(float(a), float(b), 300) for a, b in result.intervals])
    values = np.array([result.polynomial(z) for z in np.exp(1j * np.arccos(xs))])
    assert np.abs(values / float(result.scale) - target(xs)).max() <= result.error + 1e-14


def test_a_real_target_has_the_same_least_degree_in_gqsp():
    options = {"on": ["-1:0.1", "0.3:1"], "error": "1e-3"}
    assert (
        approx("sign(x - 0.2)", "gqsp", **options).least_degree
        == approx("sign(x - 0.2)", "bounded", **options).least_degree
    )


def test_a_long_wave_is_bounded_closely():
    result = approx("exp(500 i x)", "gqsp", error="1e-6")
    assert result.degree - 8 <= result.degree_at_least <= result.degree


def test_a_constant_has_no_lower_bound():
    assert approx("i/2", "gqsp", error="0.1").degree_at_least is None


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("certify x --class qsp --bound 0", "--bound must be positive"),
        ("certify x --class qsp --bound 1.5", "--bound must be at most 1, but is 1.5"),
        ("certify x --class qsp --bound x", "--bound: "),
        ("certify x --bound 0.5", "--bound belongs to the classes bounded, qsp and gqsp, and not to P"),
        ("repair x --class nonnegative --bound 0.5", "--bound belongs to"),
        ("repair z --bound 2", "--bound must be at most 1"),
        ("approx x --degree 1 --bound 0.5", "and not to any"),
        ("approx x --degree 1 --peak -1", "--peak must be positive"),
        ("approx x --class qsp --degree 1 --peak 2", "--peak must be at most 1, the bound of the class"),
        ("approx x --class gqsp --degree 1 --peak 1 --bound 0.9", "--peak must be at most 0.9,"),
        ("approx 0 --degree 1 --peak 1", "seems to be 0"),
        ("approx sin(x)^2+cos(x)^2-1 --degree 1 --peak 1", "seems to be 0"),
        ("approx 1/x --degree 1 --peak 1", "undefined or unbounded at x = 0"),
        ("approx 2x --class qsp --degree 1", "no degree has an error below 1; give --peak to scale it down"),
        ("approx x --class qsp --degree 1 --bound 0.99", "outside the closure of qsp (|p| <= 0.99)"),
        ("approx 2*i*x --class gqsp --degree 1", "give --peak to scale it down"),
        ("approx i*x --class gqsp --degree 1 --bound 0.5", "outside the closure of gqsp (|P| <= 0.5)"),
        ("approx 8+x^2 --class qsp --degree 1 --peak 1/2", "no odd degree has an error below 8.999"),
    ],
)
def test_bad_input_gets_one_message(arguments, message):
    outcome = run(*arguments.split())
    assert outcome.exit_code == 2
    assert message in outcome.output
    assert len(outcome.output.splitlines()) == 1


def test_a_peak_is_not_offered_where_it_cannot_help():
    with pytest.raises(InputError, match="outside the closure") as raised:
        approx("x", "nonnegative", degree=1)
    assert "peak" not in str(raised.value)


def test_an_irrational_bound_is_kept():
    result = certify("x/2", "qsp", bound="1/sqrt(2)")
    assert 2 * result.bound**2 == 1
    assert not result.notes


@pytest.fixture(scope="module")
def inverse():
    return approx("1/x", "qsp", on="1/4:1", error="1e-2", bound="0.9", peak="1/2")


def test_phases_and_their_verification_are_about_p_itself(inverse):
    found = symqsp.phases(inverse)
    assert (found.convention, found.polynomial) == ("wx", inverse.polynomial)
    assert symqsp.verify_phases(found, inverse).within_tolerance
    assert symqsp.phases(approx("3exp(i x)", "gqsp", degree=3, bound="0.9", peak="0.9")).error < 1e-30


def test_apply_gives_p_itself(inverse):
    matrix = np.array([[0.6, 0.2], [0.2, 0.5]])
    assert np.abs(inverse.apply(matrix) / float(inverse.scale) - np.linalg.inv(matrix)).max() <= inverse.error


def test_exports_name_the_scale_and_the_bound(inverse):
    assert "the doubles are still in qsp (|p| <= 0.9)" in export(inverse, "json").notes
    assert all("0.125 times the target" in export(inverse, to).notes[0] for to in ("npy", "latex"))
    section = str(export(inverse, "proof"))
    assert "divided by the scale $0.125$" in section
    assert r"$(|p| \le 0.9)$" in section
    assert "-9/10 <= p x <= 9/10" in str(export(inverse, "coq"))


@pytest.mark.parametrize(("text", "name"), [("0.1 x", "qsp"), ("0.1 z", "gqsp")])
def test_doubles_keep_the_bound(text, name):
    """The double nearest to 0.1 is above it."""
    notes = export(certify(text, name, bound="0.1"), "npy").notes
    assert any(note.startswith(f"the doubles are still in {name} (") for note in notes)


def test_a_picture_shows_the_scaled_target_and_the_error_as_claimed(inverse):
    curve, error = symqsp.plot(inverse).axes
    lines = {line.get_label(): line for line in curve.lines}
    assert max(lines["0.125 times the target"].get_ydata()) == pytest.approx(0.5)
    assert 10 ** max(error.lines[0].get_ydata()) == pytest.approx(float(inverse.error), rel=1e-3)


def test_a_picture_on_the_circle_shades_from_the_bound():
    (axes,) = symqsp.plot(certify("z/4", bound="1/2")).axes
    (shade,) = (area for area in axes.collections if area.get_label() == "forbidden")
    assert shade.get_paths()[0].vertices[:, 1].min() == 0.5
