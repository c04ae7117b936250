"""Steps whose zeros, gap, last zero or goal are irrational."""

import json
from fractions import Fraction

import mpmath
import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp import InputError, Undecided, check, step, sweep
from symqsp.formats.sweep_tables import read_sweep_table
from symqsp.kernel.arithmetic import balls
from symqsp.kernel.arithmetic.interpolant import BallInterpolant, BallZeros
from symqsp.steps.exact_interpolants import rational_interpolant

from ..support import DELETE, altered, assert_refused, evaluate, mp, plus, run, times, x

EDGE = "(5 - sqrt(5))/8"


def chebyshev_zeros(n):
    return ",".join(f"sin({k} pi/{n})^2" for k in range(1, n // 4 + 1))


def number(value):
    return mp(value) if isinstance(value, Fraction | int) else mpmath.mpf(sympy.N(value, mpmath.mp.dps))


def vandermonde(zeros):
    """The paper's own linear system, for the odd part about 1/2. It returns the polynomial as a function."""
    powers, ys = range(1, 4 * len(zeros) + 2, 2), [a - 0.5 for a in map(number, zeros)]
    values = [[y**k for k in powers] for y in [mpmath.mpf(-0.5), *ys]]
    slopes = [[k * y ** (k - 1) for k in powers] for y in ys]
    solution = mpmath.lu_solve(values + slopes, [-0.5] * len(values) + [0] * len(slopes))
    return lambda t: 0.5 + sum(c * (t - 0.5) ** k for c, k in zip(solution, powers, strict=True))


def assert_matches_vandermonde(found, digits):
    with mpmath.workdps(2 * digits + 160):
        f = vandermonde(found.zeros)
        for peak in found.peaks:
            height = f(mp(peak.x.lower + peak.x.upper) / 2)
            assert (
                mp(peak.value.lower) <= height <= mp(peak.value.upper) <= height * (1 + 0.1**digits * mp(1))
            )
        t = mpmath.mpf(3) / 7
        listed = evaluate(found.polynomial, 2 * t - 1 if found.form == "sign" else t, number)
        wanted = 2 * f(t) - 1 if found.form == "sign" else f(t)
        assert abs(listed - wanted) <= mp(
            (found.degree + 1) * (found.radius or Fraction(1, 10 ** (2 * digits)))
        )


@pytest.mark.parametrize("form", ["probability", "sign"])
def test_the_edge_of_membership_for_one_zero(form):
    at_edge = step(zeros=EDGE, form=form)
    assert at_edge.member
    assert at_edge.zeros == ((5 - sympy.sqrt(5)) / 8,)
    assert (at_edge.ripple.lower, at_edge.ripple.upper, at_edge.notes) == (1, 1, ())
    for exact in (None, False):
        assert step(zeros=f"{EDGE} - 1e-60", form=form, exact=exact).member
        assert not step(zeros=f"{EDGE} + 1e-60", form=form, exact=exact).member


@pytest.mark.parametrize("n", [9, 45, pytest.param(257, marks=pytest.mark.slow)])
def test_the_chebyshev_family_has_peaks_of_exactly_one(n):
    found = step(zeros=chebyshev_zeros(n), digits=5 if n == 9 else 30)
    assert found.member
    assert {(peak.value.lower, peak.value.upper) for peak in found.peaks} == {(1, 1)}
    wanted = (sympy.chebyshevt_poly(n, x, polys=True).compose(sympy.Poly(2 * x - 1)) + 1) * sympy.Rational(
        1, 2
    )
    assert list(found.polynomial.coefficients) == wanted.all_coeffs()[::-1]
    assert not step(zeros=chebyshev_zeros(n) + " + 1e-60").member


def test_a_tie_that_cannot_be_decided_says_why():
    with pytest.raises(Undecided, match="exact=True"):
        step(zeros=EDGE, exact=False)
    with symqsp.limits(field=4), pytest.raises(Undecided, match="field=4"):
        step(zeros=chebyshev_zeros(45))
    assert not step(zeros=f"{EDGE} + pi*1e-300").member


@pytest.mark.parametrize(
    ("zeros", "options", "is_exact"),
    [
        ("(2 - sqrt(2))/4", {"digits": 100}, True),
        ("1/20, CRootOf(x^3 + 4x - 1, 0)", {"form": "sign"}, True),
        ("1/(2 + sqrt(3)), sqrt(2)/16", {}, True),
        ("pi/10", {"form": "sign"}, True),
        ("pi/30, sqrt(2)/6, 1/e", {}, False),
        ("sqrt(2)/8, sqrt(2)/8 + 1e-20", {"exact": False, "form": "sign"}, False),
    ],
)
def test_against_the_linear_system(zeros, options, is_exact):
    found = step(zeros=zeros, **options)
    assert (found.radius is None) == is_exact
    assert_matches_vandermonde(found, options.get("digits", 30))


@settings(max_examples=8)
@given(st.sets(st.integers(1, 45), min_size=1, max_size=5), st.sampled_from(["sqrt(2)", "pi", "cos(1)"]))
def test_random_irrational_zeros(percents, constant):
    assert_matches_vandermonde(step(zeros=[f"{k}/100 + {constant}/400" for k in percents], exact=False), 30)


@pytest.mark.parametrize("signs", [(1, 1), (1, -1), (-1, 1), (-1, -1)])
def test_the_balls_hold_for_any_zeros_within_the_radius(signs):
    centres, radius = [fmpq(1, 10), fmpq(3, 10)], fmpq(1, 10**9)
    true = BallInterpolant(BallZeros(centres, radius, 200))
    p = rational_interpolant([a + side * radius for a, side in zip(centres, signs, strict=True)])
    assert all(balls.enclosure(true.value(t)).holds(p(t)) for t in (fmpq(k, 20) for k in range(-2, 23)))


def test_many_irrational_zeros_stand_in_for_other_commands():
    found = step(zeros=[f"0.9 sin({k} pi/163)^2" for k in range(1, 41)], digits=8)
    assert found.member
    again = symqsp.certify(found, "P")
    assert again.member
    assert "of the true one" in again.notes[0]


def test_zeros_as_people_give_them(tmp_path):
    wanted = (sympy.sin(sympy.pi / 9) ** 2, sympy.sin(2 * sympy.pi / 9) ** 2)
    (path := tmp_path / "zeros.txt").write_text("sin(2pi/9)^2\nsin(pi/9)^2\n")
    assert step(zeros=path).zeros == step(zeros=wanted).zeros == wanted
    assert step(zeros=sympy.sqrt(2) / 8, exact=False).zeros == (sympy.sqrt(2) / 8,)
    assert step(zeros="sin(pi/6)^2").document == step(zeros="1/4").document
    assert run("step", "--zeros", f"{EDGE} + 1e-25").exit_code == 1


@pytest.mark.parametrize(
    ("zeros", "message"),
    [
        ("sin(pi/8)^2, (2 - sqrt(2))/4", "repeats"),
        ("sin(pi/4)^2", "between"),
        ("sqrt(2 + sqrt(2)) - 2 cos(pi/8)", "between"),
        ("sqrt(1 - sqrt(2))", "not real"),
        ("sqrt(2, 0.1", "zeros"),
    ],
)
def test_bad_zeros(zeros, message):
    with pytest.raises(InputError, match=message):
        step(zeros=zeros)


def test_altered_zeros_and_peaks_are_refused():
    nudged = " + 1e-60"
    touching = step(zeros=chebyshev_zeros(9))
    assert_refused(touching, "zeros.1", lambda a: a + nudged)
    assert_refused(touching, "proof.peaks_at_one", DELETE)
    assert_refused(touching, "proof.peaks_at_one.coefficients.0", plus("1e-60"))
    assert_refused(touching, "proof.peaks_at_one.coefficients", ["-1", "4"])  # only the second peak's factor
    assert_refused(touching, "peaks.0.value", {"lower": "0.9", "upper": "0.99"})
    # The listed polynomial must be the true one, for its square to say anything.
    enclosed = altered(step(zeros=f"{EDGE} + 1e-90", exact=False), "polynomial.radius", "1e-80")
    enclosed["polynomial"]["coefficients"] = ["1/2", "0", "0", "0", "0", "1/2"]
    assert check(enclosed)
    enclosed["proof"]["peaks_at_one"] = step(zeros=EDGE).document["proof"]["peaks_at_one"]
    assert not check(enclosed)
    exact = step(zeros="(2 - sqrt(2))/4")
    assert_refused(exact, "zeros.0", lambda a: a + nudged)
    assert_refused(exact, "polynomial.coefficients.2", lambda c: c + nudged)
    assert_refused(step(zeros="pi/30, 1/e", exact=False), "zeros.0", "pi/30 + 1e-25")


@pytest.mark.parametrize("form", ["probability", "sign"])
@pytest.mark.parametrize(
    "options",
    [
        {"degree": 1},
        {"degree": 13},
        {"degree": 13, "method": "algorithm1", "kappa": "pi/10^5"},
        {"degree": 13, "method": "bernstein"},
        {"zeros": "pi/40, 1/4", "exact": False, "digits": 8},
        {"zeros": "pi/40, sqrt(2)/4", "method": "algorithm1"},
    ],
)
def test_the_error_is_that_on_the_true_band(options, form):
    found = step(eps="pi/30", form=form, **options)
    assert (found.eps, found.document["eps"], found.notes) == (sympy.pi / 30, "pi/30", ())
    with mpmath.workdps(50):
        band = mpmath.linspace(0, 0.5 - mpmath.pi / 30, 50)
        if form == "sign":
            errors = [1 + evaluate(found.polynomial, 2 * t - 1, mp) for t in band]
        else:
            errors = [evaluate(found.polynomial, t, mp) for t in band]
        assert (
            max(errors)
            <= mp(found.error)
            <= max(errors) * (1.01 if "algorithm1" in options.values() else 1 + 1e-8)
        )
    assert_refused(found, "eps", "pi/30 - 1e-28")
    assert_refused(found, "proof.above_edge", DELETE)
    assert_refused(found, "proof.above_edge", "0.5")
    if found.best_possible:  # its last point then lies in the gap
        assert_refused(found, "eps", "pi/30 + 1e-28")


def test_an_enclosed_bernstein_step_against_the_binomial_tail():
    found = step(eps="pi/30", error="exp(-9)", method="bernstein", exact=False)
    with mpmath.workdps(30):
        before, error = (
            mpmath.betainc(n // 2 + 1, n // 2 + 1, 0, 0.5 - mpmath.pi / 30, regularized=True)
            for n in (found.degree - 4, found.degree)
        )
        assert error <= mp(found.error) <= error * (1 + 1e-8) < mpmath.exp(-9) < before
    assert_refused(found, "eps", "pi/30 - 1e-9")
    assert_refused(found, "goal", "exp(-10)")


def test_the_least_degree_is_that_for_the_goal_as_written():
    assert step(eps="pi/30", error="1/2 - pi/30 + 1e-60").least_degree == 1
    assert step(eps="pi/30", error="1/2 - pi/30 - 1e-60").least_degree == 5
    sharp = step(degree=9, eps="pi/30", digits=70)
    assert step(eps="pi/30", error=f"{sharp.error} + sqrt(2)*1e-60").least_degree == 9
    found = step(eps="pi/30", error=f"{sharp.error} - sqrt(2)*1e-60")
    assert found.least_degree == 13
    assert_refused(found, "goal", f"{sharp.error} + sqrt(2)*1e-60")
    assert_refused(found, "proof.above_goal", times(2))
    assert_refused(found, "proof.above_goal", DELETE)
    assert step(eps="1/10", error="exp(-5)", form="sign").goal == sympy.exp(-5)


@pytest.mark.parametrize("method", ["equiripple", "algorithm1"])
def test_an_irrational_last_zero(method):
    found = step(degree=5, last_zero="(2 - sqrt(2))/4", method=method, digits=40)
    height = step(zeros="(2 - sqrt(2))/4", digits=60).ripple.lower  # one zero leaves nothing to level
    assert height in found.true_ripple
    assert height in found.ripple
    assert found.last_zero == (2 - sympy.sqrt(2)) / 4
    assert_refused(found, "last_zero", "(2 - sqrt(2))/4 + 1e-60")
    assert_refused(found, "last_zero", "(2 - sqrt(2))/4 - 1e-38")
    assert_refused(found, "proof.above_last_zero", DELETE)


@pytest.mark.parametrize("last_zero", ["1/2 - pi*1e-30", "pi*1e-30"])
def test_an_extreme_last_zero(last_zero):
    assert step(zeros=last_zero, exact=False).ripple.lower in step(degree=5, last_zero=last_zero).true_ripple


def test_a_sweep_keeps_its_constants(tmp_path):
    gaps = "pi/30, CRootOf(x^3 + 4x - 1, 0), 0.1"
    table = sweep(degree=5, eps=gaps, keep=tmp_path)
    wanted = [sympy.pi / 30, sympy.CRootOf(x**3 + 4 * x - 1, 0), Fraction(1, 10)]
    assert ([row.eps for row in table.rows], table.notes) == (wanted, ())
    assert table.rows[0].best_possible == step(degree=5, eps="pi/30").best_possible
    assert [row["eps"] for row in read_sweep_table(table.to_csv(), ["degree", "eps"])] == wanted
    again = sweep(degree=5, eps=gaps, keep=tmp_path)
    assert (again, again.notes[0][:6]) == (table, "3 of 3")

    kept = tmp_path / "equiripple_degree5_epspiover30_digits8.json"
    kept.write_text(step(degree=5, eps="pi/30 + 1e-60").to_json())
    assert "another eps" in sweep(degree=5, eps="pi/30", keep=tmp_path).notes[0]
    assert json.loads(kept.read_text())["eps"] == "pi/30"
    assert sweep(degree="5,9", last_zero=sympy.sqrt(2) / 4).law_constant > 0
