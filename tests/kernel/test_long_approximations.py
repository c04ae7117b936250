"""The proofs about long approximations: a winding witness, arcs in doubles, and models by halving."""

import base64
from array import array
from fractions import Fraction

import pytest
from flint import arb, arb_poly, ctx, fmpq, fmpq_poly
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp.kernel.arithmetic.angles import values_at_angles
from symqsp.kernel.arithmetic.grid import floats_allowed
from symqsp.kernel.arithmetic.intervals import SYMMETRIC, Interval
from symqsp.kernel.arithmetic.local import LocalModels
from symqsp.kernel.arithmetic.poly import Poly
from symqsp.kernel.targets.arcs import Arc, Band
from symqsp.kernel.targets.error_models import ErrorModels, Stretch
from symqsp.kernel.targets.expressions import parse
from symqsp.kernel.targets.models import ONE, Target

from ..support import assert_refused, close, times

JOBS = {
    "inverse": ("1/(20x)", "qsp", {"on": "0.1:1", "degree": 41}),
    "sign": ("sign(x)", "qsp", {"on": "0.2:0.7", "degree": 21}),
    "gaps": ("1/(20x)", "qsp", {"on": "0.1:0.5", "degree": 101}),
    "even": ("abs(x)", "qsp", {"degree": 20}),
    "weighted": ("sqrt(x)", "any", {"on": ["0.1:0.3", "0.6:e"], "degree": 9, "weight": "1 + x"}),
    "nonnegative": ("max(x, 0)", "nonnegative", {"error": "0.02"}),
}


@pytest.fixture(scope="module")
def wound():
    """Short jobs, with the proof that long ones get."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("symqsp.approximation.best.witnesses._FEWEST", 0)
        return {name: symqsp.approx(f, class_, digits=4, **more) for name, (f, class_, more) in JOBS.items()}


@pytest.mark.parametrize("name", JOBS)
def test_a_witness_gives_the_bound_of_the_divided_difference(wound, name):
    target, class_, options = JOBS[name]
    listed = symqsp.approx(target, class_, **options)
    assert "points" in listed.document["proof"]["best_possible"]
    assert "witness" in wound[name].document["proof"]["best_possible"]
    assert wound[name].best_possible <= listed.error
    assert close(wound[name].best_possible, listed.best_possible, 4)
    assert symqsp.check(wound[name], balls=True)


def in_doubles(change):
    def changed(text):
        return base64.b64encode(array("d", change(list(array("d", base64.b64decode(text)))))).decode()

    return changed


@pytest.mark.parametrize(
    ("name", "path", "change"),
    [
        ("inverse", "sign", lambda sign: -sign),
        ("inverse", "sign", 2),
        ("inverse", "spans.0.0", "0.09"),
        ("inverse", "spans.0.0", "0.11"),
        ("inverse", "spans", []),
        ("inverse", "domain.0", "-1.001"),
        ("inverse", "limits", lambda limits: limits[1:]),
        ("inverse", "limits", lambda limits: "c" + limits[1:]),
        ("inverse", "limits", lambda limits: "x" + limits[1:]),
        ("inverse", "angles", in_doubles(lambda s: s[::-1])),
        ("inverse", "angles", in_doubles(lambda s: [*s[:2], *s[:-2]])),
        ("inverse", "angles", in_doubles(lambda s: [-s[0], *s[1:]])),
        ("inverse", "angles", in_doubles(lambda s: [s[0], float("nan"), *s[2:]])),
        ("inverse", "angles", ""),
        ("inverse", "witness", in_doubles(lambda c: [*c, 0, 1e-30])),
        ("inverse", "witness", in_doubles(lambda c: [1e-30, *c[1:]])),
        ("inverse", "witness", in_doubles(lambda c: [0, c[1] + 1e-5, *c[2:]])),
        ("inverse", "witness", in_doubles(lambda c: [0, float("inf"), *c[2:]])),
        ("inverse", "witness", "?"),
        ("sign", "witness", in_doubles(lambda c: [term * (1 - 1e-6) for term in c])),
        ("sign", "limits", lambda limits: "c" * len(limits)),
        ("sign", "limits", lambda limits: "t" * len(limits)),
    ],
)
def test_an_altered_witness_is_refused(wound, name, path, change):
    assert_refused(wound[name], f"proof.best_possible.{path}", change)


@pytest.mark.parametrize("name", JOBS)
def test_a_witness_proves_no_more_than_its_level(wound, name):
    assert_refused(wound[name], "best_possible", times("1.0001"))


def test_a_witness_needs_a_point_more_than_the_coefficients(wound):
    proof = wound["inverse"].document["proof"]["best_possible"]
    shorter = {"angles": in_doubles(lambda s: s[:-1])(proof["angles"]), "limits": proof["limits"][:-1]}
    assert_refused(wound["inverse"], "proof.best_possible", proof | shorter)


def test_a_witness_needs_the_bounds_of_its_class(wound):
    """The class any has no bound to rest on."""
    document = wound["sign"].document
    free = document | {"class": "any", "parity": "odd", "proof": document["proof"] | {"member": []}}
    assert not symqsp.check(free)
    assert symqsp.check(
        free | {"best_possible": "0", "proof": {"member": [], "error": free["proof"]["error"]}}
    )


@settings(max_examples=10)
@given(st.lists(st.integers(-99, 99), min_size=1, max_size=150), st.lists(st.floats(0, 1)), st.integers(1, 2))
def test_values_at_angles_hold_the_cosine_sum(terms, angles, stride):
    angles = [0.0, 0.5, 1.0, *angles]
    p = Poly(fmpq_poly([*terms, 1])(fmpq_poly([1]).left_shift(stride)), SYMMETRIC)
    for has_doubles in (True, False):
        token = floats_allowed.set(has_doubles)
        with ctx.workprec(200):
            found = list(values_at_angles(p, angles))
            floats_allowed.reset(token)
            for s, ball in zip(angles, found, strict=True):
                assert ball.contains(sum(c * (k * arb(s)).cos_pi() for k, c in enumerate(p.coefficients())))
                assert ball.rad() < 1e-8


@settings(max_examples=8)
@given(st.integers(2001, 2500), st.integers(-9, 3), st.integers(4, 6), st.booleans())
def test_an_arc_in_doubles_decides_an_error_that_is_known(degree, start, length, is_even):
    """p is a cubic, or its even part, plus a small multiple of T_n: so that multiple is the error."""
    text, degree = ("x^2/3", degree + degree % 2) if is_even else ("x^3/2 + x^2/3", degree)
    target, error = Target(parse(text)), fmpq(1, 10**6)
    p = Poly(fmpq_poly([error]).left_shift(degree), SYMMETRIC) + target.as_polynomial()
    models = ErrorModels(p, target, ONE, 200)
    stretch = Stretch(Interval(fmpq(start, 9), fmpq(start + length, 9)), 4, 50)
    in_doubles, _ = models._locals(stretch)
    assert not models._failures(stretch, error * (1 + fmpq(1, 10**5)), in_doubles)
    for shortfall in (5, 9, 12):  # the last two are lost in the rounding
        assert models._failures(stretch, error * (1 - fmpq(1, 10**shortfall)), in_doubles)


@pytest.mark.parametrize("span", [("-1", "-0.9"), ("0.3", "0.3001"), ("-0.2", "1")])
def test_the_samples_of_a_band_are_within_their_bound(span):
    span = Interval(*(fmpq(*Fraction(end).as_integer_ratio()) for end in span))
    p = Poly(fmpq_poly([0, 1]).left_shift(3000), SYMMETRIC)
    grid = ErrorModels(p, Target(parse("0")), ONE, 200)._in_doubles.grid_for(span, 50)
    with ctx.workprec(200):
        centre, width = arb_poly([fmpq(k, 3) * 2**110 for k in (1, -2, 5, 4)]), arb_poly([arb(2) ** 108 / 7])
        arc = Arc(grid, span, 200)
        cells = range(arc._first - 3, arc._last + 4)
        (below, above), bound = arc._margins(Band(centre, width, arb(0)), cells, fmpq(2**120), 3)
        for k in range(0, len(cells), 1 + len(cells) // 50):
            residual = arc._series_at(cells[k]) - centre(arc._coordinate(cells[k]))
            assert abs(width[0] - residual - below[k]) < bound
            assert abs(width[0] + residual - above[k]) < bound


@settings(max_examples=12)
@given(
    st.integers(101, 200),
    st.fractions(-1, 1, max_denominator=1000),
    st.integers(0, 60),
    st.sampled_from([-20, 10, 200]),
)
def test_a_model_by_halving_holds_the_polynomial(degree, place, depth, scale):
    p = Poly(fmpq_poly([(7 * k * k) % 11 - 5 for k in range(degree)] + [1]), Interval(fmpq(-3), fmpq(5)))
    t, radius = fmpq(*place.as_integer_ratio()), fmpq(2, 2**depth)
    span = Interval(p.span.at(max(t - radius, fmpq(-1))), p.span.at(min(t + radius, fmpq(1))))
    model, remainder = LocalModels(p).on(span, 64, scale)
    with ctx.workprec(1000):
        assert remainder < arb(2) ** -scale
        for y in (fmpq(-1), fmpq(1, 3), fmpq(1)):
            assert abs(model(arb(y)) - p(span.at(y))) < remainder + arb(2) ** -600


@pytest.mark.slow
def test_a_long_inverse_is_proved_in_doubles():
    result = symqsp.approx("1/(1000x)", "qsp", on="0.002:1", error="1e-6", digits=3)
    exact = lambda n: Fraction(499, 501) ** ((n + 1) // 2) * Fraction(501, 1000)  # noqa: E731
    assert result.best_possible <= exact(result.degree) <= result.error
    assert exact(result.least_degree - 2) > Fraction(1, 10**6)
    assert all("witness" in result.document["proof"][key] for key in ("best_possible", "least_degree"))
    assert symqsp.check(result, balls=True)
    assert_refused(result, "error", times("0.999"))
    assert_refused(result, "goal", times("1.01"))
