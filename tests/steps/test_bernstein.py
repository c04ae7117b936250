"""Bernstein steps whose coefficients are only enclosed."""

from fractions import Fraction

import mpmath
import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp import step
from symqsp.kernel.arithmetic import balls
from symqsp.kernel.arithmetic.bernstein import bernstein_value
from symqsp.kernel.claims.steps import bernstein_step

from ..support import DELETE, assert_refused, mp

FORMS = ["probability", "sign"]


def enclosed(degree, eps="1/10", **options):
    return step(degree=degree, eps=eps, method="bernstein", exact=False, **options)


def binomial_tail(degree, x, terms):
    x, first = mp(x), degree // 2 + 1
    ks = range(first, min(first + terms, degree + 1))
    return mpmath.fsum(mpmath.binomial(degree, k) * x**k * (1 - x) ** (degree - k) for k in ks)


@settings(max_examples=60)
@given(st.integers(0, 150), st.integers(-30, 50), st.sampled_from([2, 10, 53, 300]))
def test_a_value_is_enclosed_at_any_precision(n, numerator, bits):
    x = fmpq(numerator, 20)
    ball = bernstein_value(2 * n + 1, x, bits)
    assert not ball.is_finite() or balls.enclosure(ball).holds(bernstein_step(2 * n + 1)(x))


@settings(max_examples=12)
@given(st.integers(0, 90), st.integers(1, 49), st.sampled_from(FORMS))
def test_enclosed_and_exact_steps_agree(n, percent, form):
    found = enclosed(2 * n + 1, Fraction(percent, 100), form=form)
    exact = step(degree=2 * n + 1, eps=Fraction(percent, 100), method="bernstein", form=form)
    assert (found.member, found.degree, exact.radius) == (exact.member, exact.degree, None)
    assert max(map(abs, (found.polynomial - exact.polynomial).coefficients)) <= found.radius
    assert exact.error <= found.error <= exact.error * (1 + Fraction(1, 10**9))
    if not found.member:
        assert exact.polynomial(found.witness.x) in found.witness.value


def test_a_long_step_against_mpmath():
    found = step(degree=100_003, eps="1/4", method="bernstein")
    with mpmath.workdps(30):
        assert 0 < mp(found.error) / binomial_tail(100_003, Fraction(1, 4), 60) - 1 < 1e-9
        assert binomial_tail(100_003, found.witness.x, 60) in found.witness.value
    assert found.refuted
    assert "refuted" in str(found)


def test_an_error_too_small_to_write_is_bounded():
    with symqsp.limits(exponent=100):
        found = enclosed(3001, "2/5")
    assert found.error == Fraction(1, 10**100)
    assert "smaller still" in found.notes[0]


@pytest.mark.parametrize("form", FORMS)
def test_the_least_degree(form):
    found = step(eps="1/50", error="1e-6", method="bernstein", form=form)
    assert found.error <= found.goal < enclosed(found.degree - 4, "1/50", form=form).error


def test_a_goal_that_is_met_exactly():
    error = step(degree=9, eps="1/10", method="bernstein").error
    assert step(eps="1/10", error=error, method="bernstein").degree == 9


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("path", "change"),
    [
        ("degree", 305),
        ("degree", 302),
        ("method", "equiripple"),
        ("method", DELETE),
        ("kind", "interpolant"),
        ("eps", "0.099"),
        ("error", lambda error: str(Fraction(error) * (1 - Fraction(1, 10**8)))),
        ("polynomial.radius", "1e-32"),
        ("polynomial.domain", ["0", "2"]),
        ("polynomial.coefficients.0", lambda c: str(Fraction(c) + Fraction(1, 10**29))),
        ("polynomial.coefficients.2", "1e-29"),
        ("polynomial.coefficients.5", lambda c: str(Fraction(c) + Fraction(1, 10**29))),
        ("polynomial.coefficients", lambda listed: listed[:-6]),
        ("polynomial.coefficients", lambda listed: [*listed, *["0"] * 21, "1e-29"]),
        ("goal", "1e-9"),
        ("least_degree", 301),
    ],
)
def test_an_altered_member_is_refused(form, path, change):
    assert_refused(enclosed(301, form=form), path, change)


def test_an_altered_verdict_is_refused():
    found = enclosed(303)
    assert_refused(found, "witness.x", "-1/7")
    assert_refused(found, "witness.condition", "p(x) <= 1 on [0, 1]")
    lie = {key: value for key, value in found.document.items() if key != "witness"} | {"member": True}
    assert not symqsp.check(lie)
    for member in (enclosed(301), enclosed(303, form="sign")):
        assert not symqsp.check(member.document | {"member": False, "witness": found.document["witness"]})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("degree", "form"), [(9, "probability"), (2501, "probability"), (2503, "probability"), (1027, "sign")]
)
def test_an_exact_polynomial_stands_in_with_the_same_verdict(degree, form):
    found = enclosed(degree, form=form)
    again = symqsp.certify(found, found.class_)
    assert again.member == found.member
    assert "only encloses" in again.notes[0]
    assert max(map(abs, (again.polynomial - found.polynomial).coefficients)) <= found.radius


def test_a_sweep_reuses_what_it_kept(tmp_path):
    first, second = (
        symqsp.sweep(degree=[10_001], eps="1/4", method="bernstein", keep=tmp_path) for _ in "12"
    )
    assert first.rows == second.rows
    assert 0 < first.rows[0].error < Fraction(1, 10**600)


@pytest.mark.slow
@pytest.mark.parametrize("form", FORMS)
def test_a_tiny_error_is_drawn(form):
    found = enclosed(10_003, "1/4", form=form)
    heights = symqsp.plot(found).axes[1].lines[0].get_ydata()
    assert max(heights) == pytest.approx(float(mpmath.log10(mp(found.error))))
