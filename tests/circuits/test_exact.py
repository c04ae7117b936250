"""Circuits whose angles, polynomials or tolerances are irrational, against products in mpmath and sympy."""

import json
import random
from dataclasses import replace
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from flint import fmpq

import symqsp
from symqsp import InputError, constructible, convert_phases, export, phases, response, unitary, verify_phases
from symqsp.circuits import unitaries
from symqsp.commands.reading import read_written
from symqsp.kernel.claims.membership import Member
from symqsp.kernel.classes import GQSP, PolynomialClass
from symqsp.kernel.conventions import ANGLE_CONVENTIONS, PHASE_CONVENTIONS
from symqsp.kernel.errors import Refusal
from symqsp.numeric.constants import to_real
from symqsp.positivity.membership import verdict
from symqsp.squares.members import rational_circle_member, rational_member

from ..support import DELETE, assert_refused, mp, realised, times

CUBIC = "(3 sqrt(3)/2) x (1 - x^2)"
SEARCH = "1 - T_5(cosh(acosh(10)/5) sqrt(1 - x))^2/100"
ROOT_HALF = sympy.sqrt(2) / 2
# Among them are a huge one, a tiny one, and 0 and 1 in disguise.
ANGLES = [
    sympy.acos(sympy.Rational(1, 3)),
    sympy.pi / 7,
    sympy.exp(200),
    sympy.exp(-200),
    sympy.sqrt(5 + 2 * sympy.sqrt(6)) - sympy.sqrt(2) - sympy.sqrt(3),
    sympy.sin(1) ** 2 + sympy.cos(1) ** 2,
    sympy.CRootOf(sympy.Symbol("x") ** 5 - sympy.Symbol("x") - 1, 0),
    sympy.Rational(-3, 10),
]


def decimals(angles):
    return [Fraction(str(sympy.N(angle + 1, 200))) - 1 for angle in angles]


def value(p, point):
    return mpmath.mpf(str(sympy.N(p.to_sympy().subs("x", sympy.Rational(point)), 90)))


def test_the_response_of_an_inverse_cosine():
    result = response("[0, acos(1/3), 0]", "wx", digits=80)
    assert (result.document["phases"], result.phases) == (["0", "acos(1/3)", "0"], (0, ANGLES[0], 0))
    # Re U00 is cos(phase) (2x^2 - 1).
    low, _, high = result.polynomial.coefficients
    assert abs(low) + abs(high - Fraction(1, 3)) <= result.error <= Fraction(1, 10**80)
    assert result.to_numpy().tolist() == [0, np.arccos(1 / 3), 0]
    assert response(result).document["phases"] == result.document["phases"]


@pytest.mark.parametrize("convention", ["wx", "wx-im", "wz", "reflection", "zy"])
def test_any_constants_are_multiplied_out(convention):
    angles = random.Random(convention).sample(ANGLES, 5)
    result = response(angles, convention, digits=40)
    with mpmath.workdps(200):
        found = realised(decimals(angles), convention, "0.375")
        assert abs(found - value(result.polynomial, "0.375")) <= mp(result.error)
    assert convention == "wz" or result.error <= 1e-40


@pytest.mark.parametrize("convention", [*PHASE_CONVENTIONS, *ANGLE_CONVENTIONS])
def test_constants_do_what_their_decimals_do(convention):
    exact, near = ANGLES[:5], decimals(ANGLES[:5])
    if convention in ANGLE_CONVENTIONS:
        exact, near = ({"theta": a[:2], "phi": a[2:4], "lambda": a[4]} for a in (exact, near))
    p = response(near, convention, digits=20).polynomial
    assert response(exact, convention, digits=20).polynomial == p
    other = "gqsp-xz" if convention in ANGLE_CONVENTIONS else "reflection"
    ours, theirs = (convert_phases(each, convention, to=other, digits=25) for each in (exact, near))
    assert verify_phases(ours, response(theirs, other).polynomial, other, tolerance="1e-24")


@pytest.mark.parametrize(
    ("unit", "angle"),
    [("degrees", "180 acos(1/3)/pi"), ("pi", "acos(1/3)/pi"), ("turns", "acos(1/3)/(2 pi)")],
)
def test_a_constant_in_another_unit(unit, angle):
    assert verify_phases({"phases": [0, angle, 0], "unit": unit}, "(2x^2 - 1)/3", "wx", tolerance="1e-100")


def test_a_radius_still_goes_with_its_phases():
    document = response(["0.5", 0], "wx").document | {"phase_radius": "1e-10", "error": "1e-9"}
    assert symqsp.check(document)
    assert response(document).error >= Fraction(2, 10**10)
    with pytest.raises(InputError, match="radius"):
        unitary(document | {"convention": "zy"})


@pytest.mark.parametrize(
    ("text", "convention", "split"),
    [
        (CUBIC, "wx", False),
        (CUBIC, "wx-im", False),
        (CUBIC, "wz", False),
        (CUBIC, "reflection", False),
        (SEARCH, "zy", False),
        ("pi x (1 - x)", "zy", False),
        ("x (1 - x) (x - pi/4)^2", "zy", False),
        ("1 - (x^2 - 1/pi)^2", "wx", False),
        ("1/sqrt(2)", "wx", False),
        ("x/2 + exp(-200) x^5", "wx", False),
        ("exp(-200) x (1 - x)", "zy", False),
        ("x/sqrt(2) + (sqrt(5 + 2 sqrt(6)) - sqrt(2) - sqrt(3)) x^2 + x^3/5", "wx", False),
        ("1 - (x - 1/pi)^2", "wx", True),
        ("x/sqrt(2)", "reflection", True),
    ],
)
def test_phases_realise_the_polynomial_as_written(text, convention, split):
    result = phases(text, convention, split=split, digits=40)
    lists = [part.phases for part in result.parts] if split else [result.phases]
    assert result.polynomial == symqsp.read_polynomial(text)
    assert max(map(len, lists)) == result.polynomial.degree + 1
    with mpmath.workdps(90):
        for point in ("0", "0.578125", "1"):
            found = sum(realised(each, convention, point) for each in lists)
            assert abs(found - value(result.polynomial, point)) <= mp(result.error) <= 1e-40


@pytest.mark.parametrize("convention", [name for name, row in PHASE_CONVENTIONS.items() if row.tool])
def test_phases_for_a_toolkit(convention):
    assert verify_phases(phases(CUBIC, convention), CUBIC, tolerance="1e-30")


@pytest.mark.parametrize("convention", ANGLE_CONVENTIONS)
def test_angles_for_a_complex_polynomial_that_touches(convention):
    text = "(1/z + exp(i pi/7) z)/2"
    result = phases(text, convention)
    p = response(result).polynomial
    with mpmath.workdps(60):
        top = mpmath.mpc(mp(p.real[2]), mp(p.imag[2]))
        assert abs(top - mpmath.expj(mpmath.pi / 7) / 2) <= 2e-30
    assert verify_phases(result, text, tolerance="1e-30")
    (guess,) = verify_phases(result, f"-i {text}").guesses
    assert (guess.scale.real, guess.scale.imag) == (0, 1)


@pytest.mark.parametrize(
    ("text", "options"),
    [(CUBIC, {"convention": "wx"}), ("1 - (x - 1/pi)^2", {"split": True}), ("(1 + exp(i pi/4) z)/2", {})],
)
def test_a_neighbour_gets_no_phases(text, options):
    assert phases(text, **options).member
    assert not phases(f"(1 + 1e-60) ({text})", **options).member


def test_a_neighbour_of_the_search_gets_no_phases():
    assert not phases(f"{SEARCH} + 1e-60 x (1 - x)", "zy").member


@pytest.mark.parametrize("places", [1, 3, 12])
@pytest.mark.parametrize(
    ("text", "name"),
    [
        (CUBIC, "qsp"),
        ("1 - (x - 1/pi)^2", "bounded"),
        (SEARCH, "P"),
        ("x (1 - x) (x - pi/4)^2", "Q"),
        ("(1 + exp(i pi/4) z)/2", "gqsp"),
    ],
)
def test_the_rational_stand_in_is_a_member(text, name, places):
    p, _ = read_written(text, {}, None)
    class_ = PolynomialClass(name)
    member = rational_circle_member(p, places) if class_ == GQSP else rational_member(p, class_, places)
    assert isinstance(verdict(member, class_), Member)


@pytest.mark.parametrize("domain", ["0:1", "5:6"])
def test_a_series_on_another_domain(domain):
    p = symqsp.read_polynomial("T_9(x)/sqrt(2)").to_chebyshev(domain)
    result = phases(p, "wx")
    with mpmath.workdps(60):
        assert abs(realised(result.phases, "wx", -1) + mpmath.sqrt(0.5)) <= mp(result.error) <= 1e-30


@pytest.mark.parametrize("on", [None, "0.25:1"])
def test_a_tolerance_is_taken_as_written(on):
    # The phases realise x, so the error is 1 - 1/sqrt(2), at 1.
    def judged(offset):
        tolerance = f"1 - sqrt(2)/2 + {offset}"
        return verify_phases([0, 0], "x/sqrt(2)", "wx", on=on, tolerance=tolerance, digits=30)

    fitting = judged("1e-60")
    assert (fitting.within_tolerance, judged("-1e-60").within_tolerance) == (True, False)
    assert fitting.tolerance == 1 - ROOT_HALF + sympy.Rational(1, 10**60)
    assert 1 - ROOT_HALF in fitting.deviation
    assert_refused(fitting, "tolerance", "1 - sqrt(2)/2 - 1e-60")


@pytest.mark.parametrize("target", ["x/2", "x/sqrt(2)", "sin(x)"])
def test_an_interval_is_taken_as_written(target):
    # The phases realise x, and each error grows with x.
    result = verify_phases([0, 0], target, "wx", on="0:cos(pi/5)", digits=20)
    end = sympy.cos(sympy.pi / 5)
    assert result.intervals == ((0, end),)
    assert result.at <= end
    assert end - sympy.sympify(target).subs("x", end) in result.deviation
    assert result.error - result.deviation.lower < 1e-20
    assert not any("rounded" in note for note in result.notes)
    assert_refused(result, "intervals.0.1", "cos(pi/5) + 1e-18")
    assert_refused(result, "at", str(Fraction(str(sympy.N(end, 80))) + Fraction(1, 10**60)))
    assert_refused(result, "intervals.0.1", "inf")


def test_an_interval_at_the_edge_of_the_window():
    assert verify_phases([0, 0], "x", on="-1:1 - pi/10^60")
    with pytest.raises(InputError, match="must lie within"):
        verify_phases([0, 0], "x", on="-1:1 + pi/10^60")


def test_a_target_that_stops_at_an_irrational_end():
    result = verify_phases([0, 0], "sqrt(pi/4 - x)", "wx", on="1/2:pi/4")
    assert sympy.pi / 4 in result.deviation


def test_the_other_order_of_an_exact_polynomial_is_found():
    listed = ["sqrt(3)/4", "0", "-1/2", "0", "1/pi"]
    found = phases(listed, "wx", basis="monomial")
    (guess,) = verify_phases(found, listed[::-1], basis="monomial").guesses
    assert guess.reversed
    assert guess.error < 1e-29


@pytest.fixture(scope="module")
def results():
    gqsp = {"theta": ["pi/3", 0], "phi": [0, "acos(1/3)"], "lambda": "sqrt(2)"}
    return {
        "response": response("[0, acos(1/3), 0]", "wx"),
        "gqsp": response(gqsp, "gqsp"),
        "phases": phases("x/sqrt(2)", "wx"),
        "split": phases("(1 + x)/pi", split=True),
        "complex": phases("(1 + z)/pi"),
        "verification": verify_phases("[pi/4, 0]", "x/sqrt(2)", "wx", on="0:1/2"),
    }


@pytest.mark.parametrize(
    ("name", "path", "change"),
    [
        ("response", "phases.1", "acos(1/3) + 1e-32"),
        ("response", "phases.1", "acos(3)"),
        ("response", "phases.1", "acos(x)"),
        ("response", "proof.bits", 100),
        ("gqsp", "angles.lambda", "sqrt(2) + 1e-31"),
        ("gqsp", "angles.theta.0", "pi/3 + 1e-31"),
        ("gqsp", "angles.phi.1", DELETE),
        ("gqsp", "polynomial", {"basis": "monomial", "coefficients": ["pi"]}),
        ("phases", "polynomial.coefficients.1", "1/sqrt(2) - 1e-31"),
        ("phases", "error", times("0.1")),
        ("split", "polynomial.coefficients.0", "1/pi - 1e-31"),
        ("complex", "polynomial.real.0", "1/pi - 1e-31"),
        ("verification", "polynomial.coefficients.1", "1/sqrt(2) - 1e-25"),
        ("verification", "proof.near.polynomial", DELETE),
    ],
)
def test_an_altered_document_is_refused(results, name, path, change):
    assert_refused(results[name], path, change)


def test_rounding_the_polynomial_is_charged():
    # The phases realise exactly x, and at this precision the polynomial rounds to x.
    document = response([0, 0], "wx").document | {"error": "0", "proof": {"bits": 64}}
    assert symqsp.check(document)
    assert not symqsp.check(document | {"phases": ["exp(-100)", "0"], "error": "1e-100"})
    near = {"basis": "monomial", "coefficients": ["0", "1 - exp(-100)"]}
    assert not symqsp.check(document | {"polynomial": near, "error": "1e-44"})


def test_exports_bound_the_distance_from_the_polynomial_as_written(results):
    written = export(results["phases"], "json")
    first, second = json.loads(written.data)
    assert np.cos(first + second) == pytest.approx(0.5**0.5, abs=1e-15)
    assert "realise p to within" in written.notes[0]
    assert all("realise p" in note for note in export(results["split"], "json").notes)
    assert "angles realise z P" in export(phases("(1/z + z)/pi"), "gqsp").notes[0]
    as_text = export(results["response"], "json", convention="wx", exact=True)
    assert json.loads(as_text.data) == ["0", "acos(1/3)", "0"]
    assert r"\arccos" in str(export(results["response"], "proof"))
    assert f"rz({2 * np.arccos(1 / 3).item()!r})" in str(export(results["response"], "qasm"))


def product(halves):
    """Z(phi_L) S ... S Z(phi_0), from the half angles."""
    t = sympy.Symbol("t")
    cosine, sine = (t + 1 / t) / 2, sympy.I * (t - 1 / t) / 2
    signal = sympy.Matrix([[cosine, -sine], [sine, cosine]])
    turns = [sympy.cos(half) - sympy.I * sympy.sin(half) for half in halves]
    first, *others = (sympy.diag(turn, turn.conjugate()) for turn in turns)
    for rotation in others:
        first = rotation * signal * first
    return first


HALVES = [sympy.pi / 4, sympy.pi / 6, sympy.Integer(0), sympy.acos(sympy.Rational(1, 3))]


def test_a_unitary_from_exact_rotations():
    exact = unitary(rotations=[(sympy.cos(half), sympy.sin(half)) for half in HALVES])
    A, B, C, D = exact.to_sympy()
    top = sympy.Matrix([[A + sympy.I * D, sympy.I * B + C]])
    assert (exact.error, (product(HALVES)[0, :] - top).expand()) == (0, sympy.zeros(1, 2))
    near = unitary([2 * half for half in HALVES], digits=40)
    for power, (real, _) in exact.A.items():
        assert abs(real - near.A[power][0]) <= near.error <= 1e-40
    with mpmath.workdps(90):
        assert abs(value(exact.probability, "0.3") - value(near.probability, "0.3")) <= 1e-40
    with pytest.raises(InputError, match="unit circle"):
        unitary(rotations=[("sqrt(2)/2", "sqrt(2)/2 + 1e-60")])


def test_an_exact_unitary_is_constructible_and_its_neighbour_is_not():
    A, B, C, D = unitary(rotations=[(sympy.cos(half), sympy.sin(half)) for half in HALVES]).to_sympy()
    found = constructible(A, B, C, D, uses=3)
    again = unitary(found.phases).to_sympy()[0]
    assert abs((A - again).subs("t", 1).evalf(60)) <= 2e-30
    assert constructible(A * (1 + sympy.Rational(1, 10**60)), B, C, D, uses=3).failed.startswith("(i):")
    assert constructible("cos(1/3)", 0, 0, "sqrt(1 - cos(1/3)^2)", uses=0)


def test_the_distance_from_an_exact_row_can_fail():
    half, zero = to_real("sqrt(2)/2"), fmpq(0)
    claim = unitaries.phases_of([{0: (half, zero)}, {}, {}, {0: (half, zero)}], 0, 20)
    claim.replay()
    with pytest.raises(Refusal):
        replace(claim, phases=[to_real("-pi/2 + 1e-19")]).replay()
