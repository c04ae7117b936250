from fractions import Fraction

import mpmath
import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp import InputError, LimitExceeded, certify, step
from symqsp.kernel.arithmetic.intervals import Region
from symqsp.kernel.arithmetic.signs import count_roots
from symqsp.polynomial import unwrap

from ..support import altered, close, evaluate, mp, x

# Sollya's remez where it finishes, and an independent solver in doubles beyond; with the digits that hold.
OPTIMAL_ERRORS = [
    (5, "1/10", "0.18034578492051801981", 19),
    (9, "1/10", "0.074173098204507945793", 19),
    (13, "1/10", "0.029950890165494160977067798898359778369726284262882526", 50),
    (21, "1/20", "0.054999257471120366489", 19),
    (25, "1/20", "0.035072777817187229235", 19),
    (101, "1/20", "9.58247931519749e-6", 13),
    (101, "9/20", "9.58863874e-67", 8),
    (401, "1/100", "8.86831431e-5", 8),
    (1001, "1/100", "3.52851428e-10", 8),
    (1001, "1e-4", "0.4194112623978", 11),
    (1001, "1/100", "3.528514275676e-10", 12),
    (10001, "1/1000", "3.604417213898e-10", 8),
    pytest.param(10001, "1/1000", "3.604417213898e-10", 12, marks=pytest.mark.slow),
    pytest.param(100001, "1e-4", "3.611170664468e-10", 8, marks=pytest.mark.slow),
]


@pytest.mark.parametrize(("degree", "eps", "reference", "digits"), OPTIMAL_ERRORS)
def test_reference_errors(degree, eps, reference, digits):
    result = step(degree=degree, eps=eps, digits=digits)
    assert (result.member, result.polynomial.degree) == (True, degree)
    assert result.best_possible <= result.error
    assert close(result.best_possible, result.error, digits)
    assert close(result.error, reference, digits)


def test_reference_zeros():
    assert [round(float(a), 8) for a in step(degree=9, eps="1/10").zeros] == [0.10410389, 0.33813888]


@pytest.mark.slow
@settings(max_examples=30)
@given(
    st.integers(0, 12),
    st.sampled_from(["1e-40", "1e-6", "1/1000", "0.1", "1/3", "0.499"]),
    st.integers(1, 25),
)
def test_the_bounds_meet_and_hold_on_samples(ripples, eps, digits):
    result = step(degree=4 * ripples + 1, eps=eps, digits=digits)
    assert close(result.best_possible, result.error, digits)
    edge = Fraction(1, 2) - Fraction(eps)
    values = [evaluate(result.polynomial, edge * k / 20) for k in range(21)]
    assert 0 <= min(values) <= result.best_possible <= max(values) <= result.error


def test_ripples_below_the_range_of_doubles():
    result = step(degree=221, eps="0.499")
    assert 0 < result.best_possible <= result.error < Fraction(1, 10**320)
    assert close(result.best_possible, result.error, 8)


def test_sturm_agrees_that_a_step_is_a_member():
    assert certify(step(degree=25, eps="1/20"), "P", method="sturm")


@pytest.mark.parametrize("degree", [10, 11, 12])
def test_other_degrees_lose_nothing(degree):
    result = step(degree=degree, eps="1/10")
    assert result.polynomial == step(degree=9, eps="1/10").polynomial
    assert result.best_possible_degree == degree
    assert "nothing is lost" in str(result)


@pytest.mark.parametrize(
    ("eps", "goal", "degree"),
    [
        ("1/20", "1e-6", 125),
        ("1/100", "1e-9", 953),
        ("1/10", "0.4", 1),
        ("1/10", "0.39", 5),
        ("1/10", "0.0741730982045079458", 9),
        ("1/10", "0.0741730982045079457", 13),
    ],
)
def test_least_degree(eps, goal, degree):
    result = step(eps=eps, error=goal)
    assert result.degree == result.least_degree == degree
    assert result.error <= Fraction(goal)


@pytest.mark.parametrize("method", ["equiripple", "bernstein"])
@pytest.mark.slow
def test_an_unreachable_error_meets_the_limit(method):
    with pytest.raises(LimitExceeded, match="degree"):
        step(eps="1e-8", error="1e-9", method=method)


def test_sign_form():
    plain, sign = step(degree=21, eps="1/20"), step(degree=21, eps="1/20", form="sign")
    s = sign.polynomial
    assert (sign.class_, sign.member, s.basis, s.domain) == ("qsp", True, "chebyshev", (-1, 1))
    assert not any(s.coefficients[::2])
    assert s("1/3") == 1 - 2 * plain.polynomial("1/3")
    assert 1 - s("1/10") <= sign.error == 2 * plain.error
    assert step(eps="1/20", error="1e-3", form="sign").error <= Fraction(1, 1000)


def test_sign_form_claims_nothing_about_degree_4l_plus_3():
    assert step(degree=7, eps="1/10", form="sign").best_possible_degree == 6


@pytest.mark.parametrize(
    ("degree", "last_zero", "ripple"),
    [
        (9, "0.3", "0.023719534037"),
        (21, "0.45", "0.33671464299"),
        (25, "0.4", "0.0047298766695"),
        (9, "0.47", "33.141345405"),
    ],
)
def test_last_zero(degree, last_zero, ripple):
    result = step(degree=degree, last_zero=last_zero)
    assert ripple in result.ripple
    assert ripple in result.true_ripple
    assert close(result.true_ripple.lower, result.true_ripple.upper, 8)
    assert close(result.ripple.lower, result.ripple.upper, 8)
    assert result.member == (float(ripple) < 1) == (result.witness is None)
    assert result.zeros[-1] == Fraction(last_zero)


@pytest.mark.parametrize(("degree", "last_zero"), [(5, "0.3"), (25, "0.4"), (101, "0.45")])
def test_algorithm_1_comes_close_to_level(degree, last_zero):
    level = float(step(degree=degree, last_zero=last_zero).ripple)
    result = step(degree=degree, last_zero=last_zero, method="algorithm1")
    assert result.member
    assert level * (1 - 1e-8) in result.true_ripple or degree == 5
    assert 1 <= result.estimates["ripple_ratio"] < 1.2
    assert level * (1 - 1e-8) <= float(result.ripple) <= level * result.estimates["ripple_ratio"] * (1 + 1e-5)


def test_algorithm_1_levels_further_with_a_smaller_kappa_and_always_stops():
    ratios = [
        step(degree=25, last_zero="0.4", method="algorithm1", kappa=kappa).estimates["ripple_ratio"]
        for kappa in ("1", "1e-4", "1e-300")
    ]
    assert ratios[0] > ratios[1] > ratios[2] == 1


def test_algorithm_1_with_a_gap():
    result = step(degree=25, eps="1/20", method="algorithm1")
    assert result.best_possible < Fraction("0.035072777817") < result.error < 0.037
    assert step(eps="1/10", error="1e-3", method="algorithm1").error <= Fraction(1, 1000)


@pytest.mark.parametrize("degree", [1, 3, 5, 7, 21, 23])
def test_bernstein_is_the_binomial_tail(degree):
    tail = sum(
        sympy.binomial(degree, k) * x**k * (1 - x) ** (degree - k) for k in range(degree // 2 + 1, degree + 1)
    )
    result = step(degree=degree, eps="1/7", method="bernstein")
    assert result.polynomial.to_sympy() == sympy.Poly(tail, x, domain="QQ")
    assert result.error == tail.subs(x, sympy.Rational(5, 14))
    assert result.member == (degree % 4 == 1) == (result.witness is None)


def test_least_bernstein_degree():
    assert step(eps="1/20", error="1e-6", method="bernstein").degree == 2249


def test_exact_interpolants():
    assert [str(c) for c in step(zeros="1/4").polynomial.coefficients] == [
        "0",
        "11/3",
        "-328/9",
        "1072/9",
        "-1280/9",
        "512/9",
    ]
    c = step(zeros=["3/10", "1/10"]).polynomial.coefficients
    assert [str(c[k]) for k in (1, 2, -1)] == ["167387/64512", "-325820875/4064256", "1083203125/285768"]


@settings(max_examples=25)
@given(st.sets(st.integers(1, 49), min_size=1, max_size=4), st.sampled_from(["probability", "sign"]))
def test_enclosed_and_exact_interpolants_agree(numerators, form):
    zeros = [Fraction(n, 100) for n in numerators]
    exact, enclosed = (step(zeros=zeros, exact=flag, form=form) for flag in (True, False))
    assert exact.member == enclosed.member
    assert exact.radius is None
    assert max(map(abs, (enclosed.polynomial - exact.polynomial).coefficients)) <= enclosed.radius < 1e-30


def test_peaks_against_mpmath():
    result = step(zeros="0.1,0.3", digits=40)
    assert len(result.peaks) == 2
    with mpmath.workdps(70):
        for peak in result.peaks:
            top = mpmath.findroot(lambda t: evaluate(result.polynomial.derivative(), t, mp), float(peak.x))
            assert top in peak.x
            assert evaluate(result.polynomial, top, mp) in peak.value
            assert close(peak.value.lower, peak.value.upper, 40)


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize(
    ("zeros", "member"),
    [([Fraction(1, 5), Fraction(1, 5) + Fraction(1, 10**30)], True), (["0.2", "0.499999999999"], False)],
)
def test_awkward_zeros(zeros, member, exact):
    result = step(zeros=zeros, exact=exact)
    assert result.member is member
    assert len(result.peaks) == len(zeros)
    assert all(close(peak.value.lower, peak.value.upper, 30) for peak in result.peaks)


@pytest.mark.slow
def test_250_zeros():
    design = step(degree=1001, eps="1/100")
    result = step(zeros=design.zeros)
    assert result.member
    assert result.radius < Fraction(1, 10**30)
    assert close(result.ripple.upper, design.error, 4)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"degree": 5}, "give eps="),
        ({"degree": 0, "eps": "0.1"}, "at least 1"),
        ({"degree": 5, "eps": "0.5"}, "between 0 and 1/2"),
        ({"degree": 5, "eps": "a"}, "not a number"),
        ({"zeros": "0.1,1/10"}, "repeats 0.1"),
        ({"zeros": "0.1,0.5"}, "between"),
        ({"eps": "0.1", "error": 0}, "positive"),
        ({"degree": 5.0, "eps": "0.1"}, "whole"),
        ({"degree": 3, "last_zero": "0.1"}, "at least 5"),
        ({"degree": 5, "eps": "0.1", "kappa": 1}, "algorithm1"),
        ({"degree": 5, "last_zero": "0.1", "method": "bernstein"}, "eps="),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(InputError, match=cause):
        step(**options)


@pytest.mark.slow
@pytest.mark.parametrize("form", ["probability", "sign"])
@pytest.mark.parametrize(
    "zeros", ["0.1,0.3", [Fraction(k, 97) + Fraction(1, 10**120) for k in range(1, 31, 2)]]
)
def test_an_enclosed_member_leads_to_squares_phases_and_a_circuit(zeros, form, tmp_path):
    enclosed = step(zeros=zeros, exact=False, form=form)
    enclosed.save(path := tmp_path / "z.json")
    member = certify(path, enclosed.class_)
    assert member
    assert "only encloses" in member.notes[0]
    assert max(map(abs, (member.polynomial - enclosed.polynomial).coefficients)) <= enclosed.radius
    assert form == "sign" or symqsp.sos(path, digits=5).residual < 1e-5
    assert b"gate qsp" in symqsp.export(symqsp.phases(path, digits=5), "qasm").data
    assert symqsp.read_polynomial(
        str(symqsp.export(path, "json", exact=True)), basis="chebyshev"
    ).coefficients == (member.polynomial.coefficients)


def test_an_enclosed_document_whose_coefficients_were_edited_is_not_read():
    with pytest.raises(InputError, match="does not pass"):
        certify(altered(step(zeros="0.1,0.3", exact=False), "polynomial.coefficients.1", "5"))


@pytest.mark.parametrize("degree", [1001, 4001])
@pytest.mark.slow
def test_an_error_of_1e_300(degree):
    result = step(degree=degree, eps="0.3" if degree == 1001 else "0.0855")
    assert result.member
    assert result.error < Fraction(1, 10**300)
    assert close(result.best_possible, result.error, 8)


@pytest.mark.slow
@pytest.mark.parametrize(("degree", "eps"), [(601, "1/100"), (2001, "1e-5"), (1001, "0.017"), (601, "0.1")])
def test_certify_counts_a_steps_turns_from_its_coefficients_alone(degree, eps):
    p = step(degree=degree, eps=eps).polynomial
    assert certify(p, "P").document["proof"]["member"][2]["method"] == "turns"
    tilted = p * Fraction(999, 1000) + symqsp.Polynomial([0, "1/1000"])
    assert certify(tilted, "P")


def test_turns_prove_both_tails_of_a_member_with_no_symmetry():
    result = certify("(1 - T_1201(1 - 2x))/4 + (1 - T_2(1 - 2x))/50 + x/2", "P")
    assert [proof["method"] for proof in result.document["proof"]["member"]] == [
        "grid",
        "grid",
        "turns",
        "turns",
    ]
    assert not certify("(1 - T_1200(1 - 2x))/4 + x", "P")


@pytest.mark.slow
def test_sturm_in_balls_reaches_degree_401():
    member = step(degree=401, eps="1/100").polynomial
    assert certify(member, "P", method="sturm").document["proof"]["member"][0] == {"method": "sturm"}


@settings(max_examples=15)
@given(st.sets(st.integers(-30, 30), min_size=0, max_size=6), st.integers(21, 26), st.booleans())
def test_sturm_in_balls_counts_the_roots_that_were_put_in(roots, pairs, is_sparse):
    f = sympy.Poly(
        x ** (2 * pairs) + 1 if is_sparse else sympy.prod((x - k) ** 2 + 1 for k in range(pairs)), x
    )
    f = unwrap(symqsp.read_polynomial(f * sympy.prod(7 * x - k for k in roots)))
    assert count_roots(f, Region(None, None)) == len(roots)
    assert count_roots(f, Region(fmpq(1, 100), fmpq(201, 100))) == sum(0 < k <= 14 for k in roots)


def test_level_peaks_are_those_of_an_independent_solve():
    """For l = 2, the first zero is found by bisection on exact polynomials of Lemma 3.3."""
    low, high = Fraction(1, 100), Fraction(29, 100)
    for _ in range(36):
        middle = Fraction(round((low + high) / 2 * 10**14), 10**14)
        first, second = (peak.value.lower for peak in step(zeros=[middle, "0.3"], digits=14).peaks)
        low, high = (middle, high) if first < second else (low, middle)
    assert first in step(degree=9, last_zero="0.3").true_ripple
    assert first in step(zeros="0.2,0.3", method="algorithm1").true_ripple


def test_algorithm_1_starts_from_the_zeros_given():
    stalled = step(zeros="0.05,0.2,0.4", method="algorithm1", kappa=1)
    assert stalled.zeros == (Fraction("0.05"), Fraction("0.2"), Fraction("0.4"))
    moved = step(zeros="0.09,0.18,0.27,0.36,0.45", method="algorithm1")
    assert (moved.last_zero, moved.estimates["ripple_ratio"] < 1.1) == (Fraction("0.45"), True)
    assert step(zeros="0.1,0.3", eps="0.1", method="algorithm1").error > step(degree=9, eps="0.1").error
    with pytest.raises(InputError, match="before the gap"):
        step(zeros="0.1,0.45", eps="0.1", method="algorithm1")


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize("form", ["probability", "sign"])
@pytest.mark.parametrize("eps", ["0.05", "0.19", "0.32", "0.49"])
def test_the_error_of_given_zeros(eps, form, exact):
    result, p = step(zeros="0.1,0.3", eps=eps, form=form, exact=exact), step(zeros="0.1,0.3").polynomial
    edge = Fraction(1, 2) - Fraction(eps)
    sampled = max(evaluate(p, edge * k / 400) for k in range(401)) * (2 if form == "sign" else 1)
    assert sampled <= result.error <= sampled * Fraction("1.001")
