"""The best complex polynomial on arcs, against closed forms and another solver; and its proofs, altered."""

import math
import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from flint import acb, arb, ctx, fmpq, fmpq_poly
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize

import symqsp
from symqsp import approx
from symqsp.approximation.circles.cones import ConeProgramme, solve
from symqsp.kernel.arithmetic.circle import CirclePoly
from symqsp.kernel.arithmetic.intervals import Interval
from symqsp.kernel.arithmetic.laurent import AngleModels, moments
from symqsp.kernel.arithmetic.poly import Poly
from symqsp.kernel.proofs.aims import ComplexAim

from ..benchmarks.arcs import draw
from ..support import assert_refused, run, times


def values(result, angles):
    terms = result.document["polynomial"]
    parts = [[float(Fraction(c)) for c in terms[key]] for key in ("real", "imag")]
    z = np.exp(1j * angles)
    return np.polyval((parts[0] + 1j * np.array(parts[1]))[::-1], z) * z ** terms["lowest_power"]


def angles_on(result, count):
    ends = [[float(end) for end in part] for part in result.intervals]
    if result.variable == "x":
        ends = [np.arccos(part) for part in ends]
    shares = np.sin(np.linspace(0, np.pi / 2, count)) ** 2
    return np.concatenate([a + (b - a) * shares for a, b in ends])


def sampled_error(result, target, weight=np.ones_like):
    angles = angles_on(result, 4000)
    return (weight(angles) * np.abs(values(result, angles) / float(result.scale) - target(angles))).max()


SLOW = pytest.mark.slow
TABLE = [
    ("0.9 exp(i/x)", lambda a: 0.9 * np.exp(1j / np.cos(a)), "0.2:1", 1e-3, 50),
    ("0.9 exp(i sqrt(x))", lambda a: 0.9 * np.exp(1j * np.cos(a) ** 0.5), "0.1:1", 1e-6, 27),
    ("0.9 exp(5i asin(x))", lambda a: 0.9 * np.exp(5j * (np.pi / 2 - a)), "-0.8:0.8", 1e-6, 19),
    pytest.param("exp(200i x)", lambda a: np.exp(200j * np.cos(a)), "0.98:1", 1e-6, 89, marks=SLOW),
    pytest.param("0.9 exp(i theta/2)", lambda a: 0.9 * np.exp(0.5j * a), "-3:3", 1e-6, 87, marks=SLOW),
    pytest.param(
        "0.9 exp(1000i x)", lambda a: 0.9 * np.exp(1000j * np.cos(a)), "0.98:1", 1e-6, 287, marks=SLOW
    ),
]


@pytest.mark.parametrize(("text", "target", "on", "error", "degree"), TABLE)
def test_the_least_degree_is_proved_and_the_error_is_tight(text, target, on, error, degree):
    result = approx(text, "gqsp", on=on, error=error, digits=3)
    assert result.least_degree == result.degree <= degree
    assert 0.999 * result.error <= sampled_error(result, target) <= result.error <= error
    assert np.abs(values(result, np.linspace(-np.pi, np.pi, 20000))).max() <= 1 + 1e-13


@pytest.mark.parametrize(("c", "degree"), [("2", 0), ("5/2", 6), ("3", 12)])
def test_a_resolvent_has_its_closed_form(c, degree):
    """Al'per's: the best error for 1/(c - z) on the disc is 1/(c^n (c^2 - 1))."""
    result = approx(f"1/({c} - z)", lowest_power=0, degree=degree)
    best = 1 / (Fraction(c) ** degree * (Fraction(c) ** 2 - 1))
    assert best * (1 - Fraction(1, 10**7)) < result.best_possible <= best <= result.error < best * (1 + 1e-7)
    assert (result.class_, result.variable, result.lowest_power) == ("gqsp", "z", 0)


@pytest.mark.slow
def test_the_lower_bound_holds_up_near_the_last_digits_of_doubles():
    result = approx("exp(i/x)", "gqsp", on="0.3:1", error="1e-10", digits=2)
    assert result.degree_at_least >= result.degree - 1


def test_a_sympy_target_keeps_its_variable():
    z, theta = sympy.symbols("z theta")
    found = approx(
        sympy.sqrt(z) * sympy.exp(sympy.I * theta), on=(-1, 2), degree=2, weight=2 + theta, digits=2
    )
    assert found.error == approx("z^1.5", on=(-1, 2), degree=2, weight="2 + theta", digits=2).error
    assert approx(z**2, "bounded", degree=2).variable == "x"


def test_a_constant_for_z_on_an_arc_is_the_centre_of_its_chord():
    result = approx("z", on="-1:1", degree=0)
    assert result.best_possible <= math.sin(1) <= result.error < math.sin(1) + 1e-7


def by_sequential_quadratic_programmes(target, weight, arc, powers):
    """The same cone programme on a fine grid, in the plain basis, by scipy's SLSQP."""
    near, everywhere = np.linspace(*arc, 300), np.linspace(-np.pi, np.pi, 400)
    w = weight(near)
    on_arc, on_circle = (np.exp(1j * np.outer(angles, powers)) for angles in (near, everywhere))
    on_arc, on_circle = (np.hstack([columns, 1j * columns]) for columns in (on_arc * w[:, None], on_circle))
    matrix, offsets = np.vstack([on_arc, on_circle]), np.append(-w * target(near), 0 * everywhere)
    slopes = np.append(np.ones(len(near)), 0 * everywhere)

    def slacks(v):
        return 1 + slopes * (v[-1] - 1) - np.abs(matrix @ v[:-1] + offsets)

    def jacobian(v):
        turn = np.exp(-1j * np.angle(matrix @ v[:-1] + offsets))
        return np.column_stack([-(turn[:, None] * matrix).real, slopes])

    cost, constraint = np.eye(matrix.shape[1] + 1)[-1], {"type": "ineq", "fun": slacks, "jac": jacobian}
    options = {"maxiter": 500, "ftol": 1e-10}
    found = minimize(lambda v: v[-1], 9 * cost, jac=lambda _: cost, constraints=constraint, options=options)
    assert slacks(found.x).min() > -1e-6
    return found.fun


@pytest.mark.parametrize(
    ("text", "target", "options", "arc", "weight"),
    [
        ("exp(i theta^2)", lambda a: np.exp(1j * a * a), {"on": "-1:2"}, (-1, 2), np.ones_like),
        ("sqrt(z)", lambda a: np.exp(0.5j * a), {"on": "-2.5:2.5"}, (-2.5, 2.5), np.ones_like),
        ("sqrt(z)", lambda a: -np.exp(0.5j * a), {"on": "3.5:8.5"}, (3.5, 8.5), np.ones_like),
        ("1/z", lambda a: np.exp(-1j * a), {"on": "0:1", "lowest_power": 0}, (0, 1), np.ones_like),
        ("z^2.5", lambda a: np.exp(2.5j * a), {"on": "-2:1", "weight": "exp(theta)"}, (-2, 1), np.exp),
        (
            "i cos(3.5 theta)/e^theta",
            lambda a: 1j * np.cos(3.5 * a) / np.exp(a),
            {"on": "0:4"},
            (0, 4),
            np.ones_like,
        ),
        ("exp(6i x)", lambda a: np.exp(6j * np.cos(a)), {"on": "cos(1):1"}, (-1, 1), np.ones_like),
    ],
)
def test_another_solver_finds_the_same_best_error(text, target, options, arc, weight):
    result = approx(text, "gqsp", degree=3, digits=4, **options)
    other = by_sequential_quadratic_programmes(target, weight, arc, range(result.lowest_power, 4))
    assert result.error <= result.best_possible * (1 + 1e-4)
    assert 0.995 * result.best_possible <= other <= result.error * (1 + 1e-5)
    assert 0.9999 * result.error <= sampled_error(result, target, weight) <= result.error


def test_the_interior_point_method_finds_the_smallest_circle_round_a_triangle():
    corners = np.exp(1j * np.array([0.3, 2.0, 4.4])) * 2 + (1 + 3j)
    y, t, _ = solve(ConeProgramme(np.tile([1, 1j], (3, 1)), -corners, np.zeros(3), np.ones(3)), 1e-10, 0)
    assert np.allclose([*y, t], [1, 3, 2], atol=1e-8)


@pytest.mark.parametrize(
    ("text", "function", "on"),
    [
        ("z^-3 + 2 z^70", lambda z: z**-3 + 2 * z**70, (3, 5)),
        ("z^(1/3) + log(z)", lambda z: z ** (mpmath.mpf(1) / 3) + mpmath.log(z), (-3, 3)),
        ("z^(1/3) + log(z)", lambda z: z ** (mpmath.mpf(1) / 3) + mpmath.log(z), (4, 6)),
        ("sqrt(z^2) + z^i", lambda z: mpmath.sqrt(z * z) + z ** mpmath.mpc(0, 1), (2, 3)),
        ("(2 - z)^-2 + abs(z - i)", lambda z: (2 - z) ** -2 + abs(z - 1j), (-3, 1)),
        ("sin(z) cos(i z) + 2^z", lambda z: mpmath.sin(z) * mpmath.cos(1j * z) + 2**z, (-3, 3)),
        ("sinh(z)/cosh(z/2)", lambda z: mpmath.sinh(z) / mpmath.cosh(z / 2), (-3, 3)),
    ],
)
def test_a_target_in_z_takes_the_principal_branch(text, function, on):
    aim = ComplexAim(text, None, [Interval(*map(fmpq, on))], False)
    for angle in np.linspace(*on, 8).tolist():
        value = acb(*(aim.part(index).functions[0](arb(angle)) for index in (0, 1)))
        assert complex(value) == pytest.approx(complex(function(mpmath.expj(angle))), abs=1e-11)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    terms=st.lists(st.tuples(st.integers(-9, 9), st.integers(-9, 9)), min_size=1, max_size=30),
    lowest=st.integers(-30, 5),
    centre=st.integers(-900, 900),
    scale=st.integers(0, 80),
)
def test_models_and_moments_enclose_the_plain_sums(terms, lowest, centre, scale):
    p = CirclePoly(*(Poly(fmpq_poly(list(part))) for part in zip(*terms, strict=True)), lowest)
    span = Interval(fmpq(centre - 20, 100), fmpq(centre + 20, 100))
    model, remainder = AngleModels(p, scale + 20).on(span, scale)
    with ctx.workprec(300):
        for y in (fmpq(-1), fmpq(1, 3), fmpq(1)):
            value = sum(acb(*c) * acb(0, k * span.at(y)).exp() for k, c in enumerate(terms, lowest))
            assert abs(model(acb(y)) - value).lower() <= remainder < arb(2) ** -scale
        angles, weights = [fmpq(centre + k, 100) for k in range(len(terms))], [acb(*c) for c in terms]
        for k, found in enumerate(moments(angles, weights, range(lowest, 6)), lowest):
            assert found.overlaps(sum(w * acb(0, k * a).exp() for a, w in zip(angles, weights, strict=True)))


@pytest.fixture(scope="module")
def documents():
    return {
        "angle": approx("0.9 sqrt(z)", on="-2:2.5", degree=4, digits=3, weight="2 + theta/2").document,
        "x": approx(
            "exp(i/x)", "gqsp", on="0.5:1", error="1e-2", digits=3, bound="1/2", peak="0.45"
        ).document,
        "series": approx("0.9 exp(200 i x)", "gqsp", error="1e-4").document,
        "causal": approx("1/(2 - z)", lowest_power=0, error="1e-2", digits=3).document,
    }


@pytest.mark.parametrize(
    ("name", "path", "change"),
    [
        *((name, "error", times("0.99")) for name in ("angle", "x", "series", "causal")),
        ("angle", "best_possible", times("1.01")),
        ("angle", "weight", "2.1 + theta/2"),
        ("angle", "weight", "1.9 + theta/2"),
        ("angle", "weight", "-2 - theta/2"),
        ("angle", "weight", "2 + theta/2 + i"),
        ("angle", "target", "0.9 sqrt(1/z)"),
        ("angle", "intervals.0.1", "2.6"),
        ("angle", "degree", 5),
        ("angle", "proof.error.pieces", lambda pieces: pieces[1:]),
        ("angle", "proof.best_possible.on_target.angles.0", "-2.0001"),
        ("angle", "proof.best_possible.on_target.real", lambda weights: weights[1:]),
        ("angle", "proof.best_possible.on_target.real", lambda ws: list(map(times(2), ws))),
        ("x", "goal", times(10)),
        ("x", "bound", "1"),
        ("x", "scale", times("1.05")),
        ("x", "proof.least_degree.on_bound", {"angles": [], "real": [], "imag": []}),
        ("x", "proof.least_degree.on_target.angles.0", "2"),
        ("series", "proof.error.length", 5),
        ("causal", "lowest_power", -1),
        ("causal", "proof", lambda proof: {**proof, "part": "real"}),
    ],
)
def test_an_altered_claim_is_refused(documents, name, path, change):
    assert_refused(documents[name], path, change)


def test_a_long_series_has_a_tight_error_too(documents):
    result = symqsp.load(documents["series"])
    assert (
        0.99 * result.error <= sampled_error(result, lambda a: 0.9 * np.exp(200j * np.cos(a))) <= result.error
    )


@pytest.mark.parametrize(
    ("text", "target", "on"),
    [
        ("sign(theta)", np.sign, ["-2.5:-0.7", "0.6:2.5"]),
        ("exp(i/x)", lambda a: np.exp(1j / np.cos(a)), ["0.5:1"]),
    ],
)
def test_past_the_limit_there_is_a_member_and_a_lower_bound(text, target, on):
    least = approx(text, "gqsp", on=on, error="1e-3", digits=2).least_degree
    with symqsp.limits(cone=7):
        result = approx(text, "gqsp", on=on, error="1e-3")
    assert 0 < result.degree_at_least <= least < result.degree
    assert sampled_error(result, target) <= result.error <= Fraction(1, 1000)
    assert any("not the best" in note and "cone=7" in note for note in result.notes)


def test_a_degree_past_the_limit_is_no_worse_than_the_highest_within_it():
    with symqsp.limits(cone=21):
        within, past = (approx("0.9 sqrt(z)", on="-2.5:2.5", degree=degree, digits=3) for degree in (10, 12))
    assert sampled_error(past, lambda a: 0.9 * np.exp(0.5j * a)) <= past.error <= within.error * 1.001
    assert (past.lowest_power, past.best_possible, within.notes) == (-12, 0, ())
    assert "not the best" in past.notes[0]


def test_an_error_below_doubles_comes_from_a_series():
    result = approx("1/(3 - z)", lowest_power=0, error="1e-20")
    assert 40 <= result.degree_at_least <= 41 <= result.degree <= 43  # by the closed form, 41 is the least


def test_angles_are_verified_against_the_target_of_their_design():
    design = symqsp.design("z^(1/3)", on="-2:1.5", error="1e-3", lowest_power=-2)
    angles, root = design.to_numpy(), sympy.cbrt(sympy.Symbol("z"))
    found = symqsp.verify_phases(angles, root, "gqsp", on="-2:1.5", tolerance="1e-3", lowest_power=-2)
    assert found.within_tolerance
    assert float(found.deviation) == pytest.approx(sampled_error(design, lambda a: np.exp(1j * a / 3)), 1e-4)
    assert not symqsp.verify_phases(design, "z^(1/3)", on="-2:2", tolerance="1e-3").within_tolerance
    for key, factor in (("lower", "1.001"), ("upper", "0.999")):
        document = found.document
        document["deviation"] = dict.fromkeys(("lower", "upper"), times(factor)(document["deviation"][key]))
        document["error"] = document["deviation"]["upper"]
        assert not symqsp.check(document)


def test_a_target_in_x_is_verified_on_both_halves_of_the_circle():
    """z is near exp(i acos(x)) on the upper half only."""
    angles = symqsp.phases("z", "gqsp").angles.to_numpy()
    found = symqsp.verify_phases(angles, "exp(i acos(x))", "gqsp", on="-1/2:1/2", lowest_power=0, digits=3)
    assert 2 in found.deviation


@pytest.mark.parametrize(
    ("target", "options", "message"),
    [
        ("z + x", {}, "in x, or else in z and theta"),
        ("z", {"on": "0:7"}, "one turn"),
        ("2z", {}, "modulus is about 2 at theta"),
        ("sqrt(z)", {}, "leave that out"),
        ("sign(theta)", {"weight": "z"}, "weight must be real"),
        ("1/theta", {"on": "-1:1"}, "at theta = 0"),
        ("z", {"lowest_power": 4}, "at least"),
        ("exp(i x)", {"lowest_power": 0}, "needs a target in z or theta"),
    ],
)
def test_bad_input_names_its_cause(target, options, message):
    with pytest.raises(symqsp.InputError, match=message):
        approx(target, "gqsp", degree=3, **options)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_a_random_job_is_proved(seed):
    outcome = run(*draw(random.Random(seed)))
    assert outcome.exit_code == 0, outcome.output
