"""What a notebook passes in and shows: sympy's sets and Piecewise, arrays as options, tables and pictures."""

import math
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure
from sympy import Abs, Eq, Heaviside, Interval, Ne, Piecewise, Rational, Union

import symqsp
from symqsp import InputError, Polynomial
from symqsp.commands.targets import as_meant
from symqsp.kernel.arithmetic import intervals
from symqsp.kernel.classes import at_least
from symqsp.kernel.exact.constants import real_of
from symqsp.kernel.targets.domains import holds_by_range
from symqsp.kernel.targets.expressions import parse
from symqsp.kernel.targets.places import substituted
from symqsp.numeric.constants import to_real

x = sympy.Symbol("x")
HALF = Rational(1, 2)
BANDS = Union(Interval(-1, -0.1), Interval(0.1, 1))


def assert_same_values(target, on, points):
    node = parse(as_meant(target, on, False))
    for point in map(sympy.S, points):
        assert real_of(substituted(node, parse(str(point)))) == to_real(target.subs(x, point))


quarters = st.integers(-4, 4).map(lambda k: Rational(k, 4))
relations = st.builds(
    lambda relation, side, bound: relation(side, bound),
    st.sampled_from([sympy.Lt, sympy.Le, sympy.Gt, sympy.Ge, Eq, Ne]),
    st.sampled_from([x, -2 * x, Abs(x), x**2, Abs(x - HALF) - x]),
    quarters,
)
conditions = (
    relations | st.builds(sympy.And, relations, relations) | st.builds(sympy.Or, relations, relations)
)
branches = st.sampled_from([0, 1, x, 1 - x**2, 1 / (x + 3)])


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.tuples(branches, conditions), min_size=1, max_size=3), branches, st.booleans())
def test_a_piecewise_keeps_its_value_at_every_point(pieces, otherwise, has_gap):
    target = Piecewise(*pieces, (otherwise, True)) + Heaviside(x, 1)
    eighths = [k for k in range(-8, 9) if not (has_gap and 0 < k < 4)]
    assert_same_values(target, ["-1:0", "1/2:1"] if has_gap else None, [Rational(k, 8) for k in eighths])


@pytest.mark.parametrize("at_zero", [0, HALF, 1, 7])
def test_heaviside_keeps_its_value_at_zero(at_zero):
    assert_same_values(Heaviside(1 - 2 * x, at_zero), None, [0, HALF, 1])


def test_a_branch_is_taken_only_where_it_holds():
    target = Piecewise((sympy.sqrt(x), x > 0), (1 / x, x < -sympy.pi / 4), (0, True))
    assert_same_values(target, None, [-1, -sympy.pi / 4, -HALF, 0, HALF])
    right, left = Interval(0, sympy.oo).as_relational(x), Interval.open(-sympy.oo, 0).as_relational(x)
    assert_same_values(Piecewise((x, right), (2, left)), None, [-1, 0, 1])
    inverse = Piecewise((1 / (10 * x), Abs(x) >= 0.1))
    assert symqsp.approx(inverse, on=BANDS, degree=5).target == "1/10/x"


def test_a_clamped_root_is_shown_to_be_defined():
    assert symqsp.approx(Piecewise((sympy.sqrt(x - 0.3), x > 0.3), (0, True)), degree=2).defined
    span = intervals.SYMMETRIC
    for text, holds in [("max(x, 1/3) - 1/3", True), ("max(x, 1/3) - 0.3334", False), ("min(x, 1)", False)]:
        assert holds_by_range(parse(text), at_least(0, span), span, enclose=None) == holds


def test_piecewise_targets_are_proved():
    tent = Piecewise((x, x < HALF), (1 - x, True))
    found = symqsp.approx(tent, on=Interval(0, 1), degree=2)
    assert float(found.error) == pytest.approx(1 / 16)  # as for |x|, whose error is 1/8
    assert HALF in symqsp.range(tent, on=(0, 1), digits=5).maximum
    expected = symqsp.approx("sign(x)", on=["-1:-0.1", "0.1:1"], degree=5)
    for target in (
        Piecewise((-1, x <= -0.1), (1, x >= 0.1)),
        2 * Heaviside(x) - 1,
        2 * Heaviside(x - 0.1, 1) - 1,
    ):
        found = symqsp.approx(target, on=BANDS, degree=5)
        assert found.intervals == expected.intervals
        assert float(found.error) == pytest.approx(float(expected.error))
    ramp = Piecewise((0, x < 0), (x / 2, True))
    assert symqsp.design(ramp, on=Interval(0, 1), error=1e-3).degree == 1
    assert 1 in symqsp.verify_phases([0, 0], ramp, "wx", digits=3).deviation
    assert HALF in symqsp.verify_phases([0, 0], ramp, "wx", on=Interval(0, 1), digits=3).deviation


@pytest.mark.parametrize(
    ("target", "on", "reason"),
    [
        (Piecewise((-1, x < -0.1), (1, x > 0.1)), BANDS, "no value at x = -0.1"),
        (Piecewise((0, x <= 0), (1, x > HALF)), None, "no value just above x = 0"),
        (Heaviside(x, sympy.nan), None, "no value at x = 0"),
        (Piecewise((sympy.sin(x) / x, Ne(x, 0)), (5, True)), None, "undefined at x = 0"),
        (Piecewise((1, sympy.sin(9 * x) > 0), (0, True)), None, "cannot solve"),
        (Piecewise((1, x > sympy.Symbol("a")), (0, True)), None, "more than one symbol"),
        (x, Interval.Lopen(0, 1), "leaves out its end"),
        (x, Interval(-1, 1) - Interval(0, HALF), "leaves out its end"),
        (x, Interval(0, 1) | sympy.FiniteSet(2), "not an interval"),
        (x, sympy.EmptySet, "not an interval"),
        (x, sympy.Reals, "finite ends"),
    ],
)
def test_what_would_change_the_question_is_refused(target, on, reason):
    with pytest.raises(InputError, match=reason):
        symqsp.approx(target, on=on, degree=2)


def test_sets_stand_for_intervals():
    assert symqsp.certify(x**3, "nonnegative", on=Interval(0, sympy.oo))
    assert not symqsp.certify(x**3, "nonnegative", on=sympy.Reals)
    assert sympy.pi in symqsp.range(x, on=Interval(0, sympy.pi)).maximum
    assert symqsp.certify("a x", "qsp", for_all={"a": Interval(0, 1)})
    with pytest.raises(InputError, match="one interval"):
        symqsp.certify(x**2, "nonnegative", on=BANDS)
    found = symqsp.approx(Heaviside(x), on=BANDS, error=[0.3, 0.1])
    assert found.goals == (Fraction(3, 10), Fraction(1, 10))


def test_arrays_of_no_dimensions_are_options():
    a = np.array
    assert symqsp.step(degree=a(5), eps=a(0.1), digits=a(4)) == symqsp.step(degree=5, eps="0.1", digits=4)
    found = symqsp.approx("x^3/2", "qsp", on=(a(0.1), a(1)), error=a(0.2), bound=a(0.9, np.float32))
    assert found == symqsp.approx("x^3/2", "qsp", on="0.1:1", error="0.2", bound="0.9")
    assert symqsp.certify("x^2", "nonnegative", on=(a(0), a(np.inf)))
    assert symqsp.sweep(degree=a(5), eps=a(0.1)) == symqsp.sweep(degree=5, eps="0.1")
    for options in (
        {"degree": a(5.5), "eps": 0.1},
        {"degree": 5, "eps": np.ma.masked},
        {"degree": a([5, 9]), "eps": 0.1},
    ):
        with pytest.raises(InputError):
            symqsp.step(**options)


def test_an_enclosure_converts_and_prints_all_its_digits():
    found = symqsp.range("x - x^3", on="0:1", digits=40).maximum
    lower, upper = map(Fraction, str(found).strip("[]").split(","))
    assert (lower, upper) == (found.lower, found.upper)
    ball = found.to_ball()
    middle, radius = (Fraction(str(part.fmpq())) for part in (ball.mid(), ball.rad()))
    assert middle - radius <= found.lower <= found.upper <= middle + radius
    assert radius < upper - lower
    assert float(found) == pytest.approx(2 * 3**0.5 / 9, rel=1e-15)
    unbounded = symqsp.range("x", on="0:inf").maximum
    assert float(unbounded) == float(unbounded.to_ball()) == math.inf


def test_python_names_no_flag():
    long = symqsp.step(degree=25, eps=0.1)
    for result in (long, symqsp.phases(long), symqsp.phases("(z + 1)/3")):
        for text in (str(result), result._repr_html_()):
            assert "in full in .document" in text
            assert "--json" not in text


@pytest.mark.parametrize(
    "method", ["equiripple", "bernstein", pytest.param("algorithm1", marks=pytest.mark.slow)]
)
def test_a_sweep_over_errors(method, tmp_path):
    table = symqsp.sweep(error=[0.1, "pi/100"], eps=0.2, method=method, keep=tmp_path)
    assert [row.goal for row in table.rows] == [Fraction(1, 10), sympy.pi / 100]
    for row in table.rows:
        assert row.degree == symqsp.step(error=row.goal, eps=0.2, method=method).degree
        assert row.error <= row.goal
    again = symqsp.sweep(error=[0.1, "pi/100"], eps=0.2, method=method, keep=tmp_path)
    assert again == table
    assert again.notes[0].startswith("2 of 2 rows came from")
    first, second = sorted(tmp_path.glob("*.json"))
    first.write_bytes(second.read_bytes())
    assert symqsp.sweep(error=[0.1, "pi/100"], eps=0.2, method=method, keep=tmp_path) == table


@pytest.mark.slow
def test_tables_show_as_tables():
    table = symqsp.sweep(error=[0.1, 0.01], eps=[0.2, 1e-9])
    assert [row.failure is None for row in table.rows] == [True, False, True, False]
    header, first, *_ = repr(table).splitlines()
    assert header.split()[:3] == ["goal", "degree", "eps"]
    assert "last_zero" not in header
    assert first.index("true") == header.index("member")
    assert table._repr_html_().count("<tr>") == 5
    assert len(symqsp.plot(table.to_csv()).axes[0].lines) == 1
    long = symqsp.Sweep(tuple(symqsp.SweepRow(k, failure="a < b") for k in range(1, 101)))
    assert (len(repr(long).splitlines()), len(str(long).splitlines())) == (62, 101)
    assert "a &lt; b" in long._repr_html_()


def test_designs_from_dictionaries(tmp_path):
    rows = [
        {"name": "cosine", "target": sympy.cos(x) / 2, "error": np.array(1e-3), "bits": 32.0},
        {
            "target": Heaviside(x, 0) - HALF,
            "on": [(-1, 1 - sympy.sqrt(2)), Interval(0.4, 1)],
            "error": [0.1, 0.2],
        },
        {"target": "2x", "error": None, "bits": math.nan},
    ]
    table = symqsp.design(table=rows, keep=tmp_path, error=0.01)
    cosine, jump = (symqsp.load(row.document) for row in table.rows[:2])
    assert (cosine.goal, cosine.bits) == (Fraction(1, 1000), 32)
    assert jump.intervals == ((-1, 1 - sympy.sqrt(2)), (Fraction(2, 5), 1))
    assert jump.goals == (Fraction(1, 10), Fraction(1, 5))
    assert "outside" in table.rows[2].failure
    assert str(table).split()[:6] == ["name", "target", "error", "bits", "on", "degree"]
    for bad, reason in [
        ([], "no job"),
        ([{"targt": "x"}], "did you mean"),
        (rows[0], "list of dictionaries"),
    ]:
        with pytest.raises(InputError, match=reason):
            symqsp.design(table=bad, keep=tmp_path, error=0.01)


def test_plots_overlay_and_go_on_the_users_axes():
    steps = [symqsp.step(degree=degree, eps=0.1) for degree in (5, 9)]
    smooth = Polynomial([0, 0, 3, -2])
    curves, errors = symqsp.plot([*steps, smooth]).axes
    for line, p in zip(curves.lines, [steps[0].polynomial, steps[1].polynomial, smooth], strict=True):
        xs, ys = map(np.array, line.get_data())
        assert (xs[0], xs[-1]) == (0, 1)
        np.testing.assert_allclose(ys, p.to_numpy()(xs), atol=1e-3)
    heights = [max(line.get_ydata()) for line in errors.lines[::2]]
    assert heights == pytest.approx([math.log10(each.error) for each in steps], abs=0.01)

    figure = Figure()
    panels = figure.subplots(6)
    assert symqsp.plot(steps[0], ax=panels[0]) is symqsp.plot(steps[1], ax=panels[1:3]) is figure
    symqsp.plot(x**2 / sympy.pi, ax=panels[3])
    symqsp.plot(symqsp.ComplexPolynomial([1, 1]), ax=panels[4])
    symqsp.plot(symqsp.certify("a x", "qsp", for_="a"), ax=panels[5])
    assert len(figure.axes) == 6
    assert all(axes.lines for axes in panels)
    assert max(panels[4].lines[0].get_ydata()) == pytest.approx(2)
    assert symqsp.plot(smooth)._repr_png_().startswith(b"\x89PNG")
    for bad in ([], [1, 2], [smooth, symqsp.ComplexPolynomial([1, 1])], [symqsp.range("exp(x)")]):
        with pytest.raises(InputError):
            symqsp.plot(bad)


ARCS = [(-1, -HALF), (HALF, 1)]


@pytest.mark.parametrize("name", ["theta", r"\theta", "vartheta", "\N{GREEK SMALL LETTER THETA}"])
@pytest.mark.parametrize(
    ("write", "on"),
    [
        (lambda t: Heaviside(t) * Rational(9, 10), ARCS),
        (lambda t: Piecewise((sympy.exp(sympy.I * t) / 2, t > 0), (HALF, True)), [(-2, -HALF), (HALF, 2)]),
        (lambda t: Piecewise((HALF, t > 0), (0, True)), [(HALF, 3)]),  # no theta is left
    ],
)
def test_branches_in_theta_are_taken_on_arcs(name, write, on):
    theta = sympy.Symbol(name, real=True)
    target = write(theta)
    found = symqsp.approx(target, on=on, error="0.05", digits=2).polynomial
    for angle in (end for arc in on for end in arc):
        assert abs(found(np.exp(1j * float(angle))) - complex(target.subs(theta, angle))) <= 0.05


def test_every_command_reads_theta_alike(tmp_path):
    theta = sympy.Symbol("theta", real=True)
    target, text = Heaviside(theta) * Rational(9, 10), "0.45 (1 + sign(theta))"
    found = symqsp.design(target, on=ARCS, error="0.05")
    assert symqsp.verify_phases(found, text, on=ARCS, tolerance="0.05", digits=2)
    assert symqsp.verify_phases(found, target, on=ARCS, tolerance="0.05", digits=2)
    jobs = [{"target": each} for each in (target, sympy.sign(theta) * Rational(9, 20) + Rational(9, 20))]
    for row in symqsp.design(table=jobs, on=ARCS, error="0.05", keep=tmp_path).rows:
        assert symqsp.verify_phases(row.document, text, on=ARCS, tolerance="0.05", digits=2)
    with pytest.raises(InputError, match="theta alone"):
        symqsp.design(target * sympy.Symbol("z"), on=ARCS, error="0.05")


def test_a_block_of_limits_can_be_entered_again():
    low = symqsp.limits(degree=3)
    for _ in range(2):
        with low, low, pytest.raises(symqsp.LimitExceeded):
            symqsp.certify("x^5")
    assert symqsp.certify("x^5")
