import json
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp import InputError, Polynomial, convert_phases, phases, step, verify_phases
from symqsp.kernel.arithmetic.circuits import response_of
from symqsp.squares.weiss import complement

from ..squares.test_squares import each_member
from ..support import (
    DATA,
    assert_refused,
    cosine_series,
    evaluate,
    mp,
    plus,
    probability_of,
    realised,
    rotation,
    run,
    small_fractions,
)

CONVENTIONS = ["wx", "wx-im", "wz", "reflection"]


def assert_realises(result, digits, count=5):
    assert result.error <= Fraction(1, 10**digits)
    assert len(result.phases) == result.polynomial.degree + 1
    with mpmath.workdps(digits + 80):
        for t in mpmath.linspace(0 if result.convention == "zy" else -1, 1, count):
            miss = realised(result.phases, result.convention, t) - evaluate(result.polynomial, t, mp)
            assert abs(miss) <= mp(result.error) + mpmath.mpf(10) ** (-digits - 30)


@each_member
def test_probabilities(member):
    assert_realises(phases(member()), 30, count=8)


@settings(max_examples=30)
@given(st.lists(small_fractions, min_size=1, max_size=9))
def test_rotations_give_a_member_whose_phases_give_it_back(tangents):
    assert_realises(phases(probability_of([rotation(t) for t in tangents]), digits=20), 20)


@pytest.mark.parametrize("convention", CONVENTIONS)
@pytest.mark.parametrize(
    "text",
    [
        "0",
        "1",
        "-1",
        "1/3",
        "x",
        "x^4",
        "x^7",
        "T_5(x)",
        "-T_6(x)",
        "(1 - 1e-17) T_7(x)",
        "(1 - 1e-60) T_4(x)",
        "(T_9(x) - x)/3",
        "x/2 + 1e-70 x^5",
        "1 - 2 (x^2 - 1/3)^2",
        "(3x - x^3)/2",
    ],
)
def test_targets(text, convention):
    assert_realises(phases(text, convention), 30, count=8)


def test_the_sign_form_at_high_accuracy():
    assert_realises(phases(step(degree=41, eps="1/10", form="sign"), "reflection", digits=100), 100)


def test_the_fast_route_needs_no_roots(monkeypatch):
    monkeypatch.delattr("symqsp.squares.outer.Roots")
    with mpmath.workdps(30):
        series = [mpmath.besselj(k, 40) * (-1) ** (k // 2) * (1 - k % 2) / (1 + (k == 0)) for k in range(71)]
    assert_realises(phases(Polynomial(series, "chebyshev"), "wx", digits=50), 50)


def test_the_same_input_gives_the_same_phases_and_wx_im_gives_a_palindrome():
    first, second = (phases("(x + x^5)/3", "wx-im") for _ in range(2))
    assert first.to_json() == second.to_json()
    assert first.phases == first.phases[::-1]


def test_the_default_convention_follows_a_document():
    assert [phases(step(degree=5, eps="1/10", form=form)).convention for form in ("probability", "sign")] == [
        "zy",
        "wx",
    ]


def test_a_refusal_says_what_to_do():
    assert 'repair(..., class_="qsp")' in str(phases("2x", "wx"))
    assert 'convention="wx"' in str(phases("x/2", "zy"))


@pytest.mark.parametrize(
    ("name", "convention", "good"),
    [
        ("pennylane_qsvt_d5", "reflection", True),
        ("qsppack_inverse_d101", "wx", True),
        ("pyqsp_wz_sign_d7", "wz", False),
    ],
)
def test_phases_of_other_tools(name, convention, good):
    path = DATA / "phases" / f"{name}.json"
    result = verify_phases(path, path, convention, doubles=True)
    assert result.within_tolerance is good
    measured = float(json.loads(path.read_text())["measured_max_error"])
    assert float(result.deviation) == pytest.approx(measured, rel=0.02, abs=5e-16)
    assert run("verify-phases", path, path, "--convention", convention).exit_code == (0 if good else 1)


@settings(max_examples=25)
@given(
    st.lists(small_fractions, min_size=1, max_size=6),
    st.lists(small_fractions, min_size=1, max_size=6),
    st.sampled_from(["zy", *CONVENTIONS]),
)
def test_the_deviation_is_reached_and_never_passed(angles, coefficients, convention):
    p = Polynomial(coefficients)
    result = verify_phases(angles, p, convention)
    with mpmath.workdps(120):
        points = [mp(result.at), *mpmath.linspace(0 if convention == "zy" else -1, 1, 15)]
        reached, *others = (abs(realised(angles, convention, t) - evaluate(p, t, mp)) for t in points)
        assert mp(result.deviation.lower) - 1e-100 <= reached
        assert max(reached, *others) <= mp(result.error) + 1e-100
    assert result.error - result.deviation.lower <= max(result.error / 10**6, 1e-30)


def test_mix_ups_are_named():
    found = phases("(x + x^5)/3", "wx-im")
    p = found.polynomial
    assert list(verify_phases(found.phases, p, "wx").alternatives) == ["wx-im"]
    assert "realise -p" in str(verify_phases([-phase for phase in found.phases], p, "wx-im"))
    assert "reduced phases" in str(verify_phases(found.phases[3:], p, "wx-im"))
    assert verify_phases(found, p).convention == "wx-im"
    assert verify_phases([0, 0], "x").convention == "wx"
    with pytest.raises(InputError, match="convention="):
        convert_phases([0, 0], to="wz")


@pytest.mark.parametrize("convention", ["zy", *CONVENTIONS])
def test_reversing_a_list_changes_nothing(convention):
    angles = ["0.3", "-1.1", "0.7", "2"]
    forward, backward = (verify_phases(listed, "x^3", convention) for listed in (angles, angles[::-1]))
    assert forward.deviation == backward.deviation


@pytest.mark.parametrize("degree", range(6))
def test_conversions_keep_the_polynomial(degree):
    source = phases(f"T_{degree}(x)/3 + x^{degree}/2", "wz")
    for first in CONVENTIONS:
        for second in CONVENTIONS:
            converted = convert_phases(convert_phases(source, to=first), first, to=second)
            assert verify_phases(converted, source, second, tolerance="1e-28")
    there = convert_phases(source, to="zy")
    assert verify_phases(convert_phases(there, "zy", to="wx"), source, "wx", tolerance="1e-28")


def test_no_member_is_promised_nearby():
    assert "nearby" not in str(phases("5x", "wx"))


@pytest.mark.parametrize("scale", [1 - 1e-9, 1 - 1e-14])
def test_a_long_target_near_1(scale):
    p = symqsp.repair(cosine_series(300, scale), "qsp", basis="chebyshev").polynomial
    result = symqsp.phases(p, "wx", digits=20)
    with mpmath.workdps(40):
        for point in map(mpmath.mpf, ("0", "0.3", "0.99")):
            assert (
                abs(realised(result.phases, "wx", point) - evaluate(p, point, mp)) <= mp(result.error) < 1e-20
            )


def test_a_long_target_that_touches_1():
    result = symqsp.phases("T_151(x)", "wx", digits=15)
    with mpmath.workdps(100):
        point = mpmath.mpf("0.37")
        assert (
            abs(realised(result.phases, "wx", point) - mpmath.chebyt(151, point)) <= mp(result.error) < 1e-15
        )


def test_a_long_list_is_proved_with_few_bits():
    result = symqsp.phases(cosine_series(2200, 0.5), "wx", basis="chebyshev", digits=8)
    assert_refused(result, "phases.1000", plus("1e-8"))
    assert_refused(result, "proof.bits", 20)


@given(st.lists(st.fractions(-4, 4, max_denominator=50), min_size=1, max_size=12), st.integers(10, 40))
def test_the_drift_bounds_a_coarse_product(phases, bits):
    wave = response_of(tuple(fmpq(p.numerator, p.denominator) for p in phases), "wz", bits)
    with mpmath.workdps(40):
        w = mpmath.expj(0.7)
        near = sum(mp(str(c)) * w ** (k - wave.reach) for k, c in enumerate(wave.terms.coeffs()))
        assert abs(near - realised(phases, "wz", w.real)) <= mp(str(wave.slack)) + 1e-35


@pytest.mark.slow
@pytest.mark.parametrize(("degree", "convention", "digits"), [(2100, "reflection", 10), (2101, "wx-im", 20)])
def test_a_long_list_is_symmetric(degree, convention, digits):
    series = np.random.default_rng(degree).normal(size=degree + 1) * np.geomspace(0.01, 1e-300, degree + 1)
    series[1 - degree % 2 :: 2] = 0
    result = phases(series, convention, basis="chebyshev", digits=digits)
    assert result.phases[1:-1] == result.phases[-2:0:-1]
    assert_realises(result, digits, count=4)
    assert_refused(result, "phases.2000", plus("1e-8"))


@pytest.mark.slow
def test_a_long_list_is_stripped_whole_if_half_loses_digits():
    assert_realises(phases(step(degree=2201, eps="1/100", form="sign"), "wx", digits=10), 10, count=4)


@pytest.mark.parametrize("weights", [[1, 0], [1, 1j]])
def test_the_complement_in_doubles(weights):
    a = np.random.default_rng(0).normal(size=(300, 2)) @ weights
    a /= np.abs(np.fft.fft(a, 2**16)).max()
    b = complement(0.9 * a)
    squares = np.abs(np.fft.fft([0.9 * a, b], 1000)) ** 2
    assert np.abs(squares.sum(axis=0) - 1).max() < 1e-14
    assert np.abs(np.roots(b[::-1])).min() > 1
    assert complement(a) is None


def test_the_usual_mix_ups_get_the_right_advice():
    assert 'step(..., form="sign")' in str(phases(step(degree=5, eps="1/10"), "wx"))
    assert "is called reflection" in run("phases", "x", "--convention", "qsvt").output
    assert "reflection for QSVT" in run("phases", "x", "--convention", "PennyLane").output
