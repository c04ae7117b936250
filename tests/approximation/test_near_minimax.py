"""Darlington's method. References are from mpmath at 40 digits; the optima agree with Sollya's remez."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest

from symqsp import InputError, approx, approx_composite, equal_ripple, estimate_errors

from ..support import close, evaluate, mp

S = "sqrt(1 - x/1.025)"
COSINE = "sqrt(1 - (sin(17 pi/36) x)^2)"
ANGLE = f"(360/pi) asin(sin(17 pi/36) x)/{COSINE}"


# The eigenvalue, the error of Darlington's polynomial, the optimum, and the error of the cut series.
@pytest.mark.parametrize(
    ("target", "weight", "degree", "references"),
    [
        (S, f"1/{S}", 10, "4.259759552e-3 4.259760465e-3 4.259745974431e-3 1.576801748576e-2"),
        (S, f"1/{S}", 30, "1.268878835e-5 1.268878835e-5 1.268878835237e-5 4.351044944258e-5"),
        (S, None, 10, "1.418033131e-3 1.418092831e-3 1.418066619602e-3 2.462550608276e-3"),
        (S, None, 30, "3.835534569e-6 3.835534573e-6 3.835534571240e-6 6.795190570912e-6"),
        (f"1/{S}", S, 10, "4.403435579e-2 4.402017114e-2 4.401970311561e-2 4.745446726559e-2"),
        (f"1/{S}", S, 30, "3.208009362e-4 3.208009307e-4 3.208009306479e-4 3.310668593688e-4"),
        ("T_5(x) + T_6(x)/2", None, 4, "1.207106781 1.207058905 1.207019210406 1.5"),
        ("T_2(x) + 2 T_3(x)", None, 1, "2.561552813 2.975981311 2.542824074074 3"),
        pytest.param(
            ANGLE, COSINE, 30, "5.748566879 5.747593672 5.747564036380 6.160998554618", marks=pytest.mark.slow
        ),
        ("exp(x)", None, 5, "4.520551193e-5 4.520551193e-5 4.520551192612e-5 4.83865853188e-5"),
        ("exp(x)", "exp(-x)", 5, "4.209296958e-5 4.209296957e-5 4.209296955567e-5 1.140797340505e-4"),
        ("cos(3x)", None, 4, "2.283060174e-2 2.283060174e-2 2.283060174289e-2 2.380106588093e-2"),
        ("1/(2 - x)", None, 5, "4.604060349e-4 4.604060349e-4 4.604060348819e-4 5.837714601189e-4"),
        ("exp(x)", "exp(-x)", 0, "0.9404570456 0.8164195102 0.7615941559558 2.441523869125"),
    ],
)
def test_reference_values(target, weight, degree, references):
    eigenvalue, achieved, optimum, cut = references.split()
    near, best, truncated = (
        approx(target, "any", degree=degree, weight=weight, method=m, digits=12)
        for m in ("darlington", "best", "truncate")
    )
    assert close(near.estimates["eigenvalue"], eigenvalue, 9)
    assert close(near.error, achieved, 9)
    assert near.error * Fraction(8, 10) <= near.best_possible <= best.error
    assert close(best.error, optimum, 11)
    assert close(best.best_possible, optimum, 11)
    assert close(truncated.error, cut, 10)


def test_a_closed_form_to_sixty_digits_on_another_interval():
    # Chebyshev: the best error for 1/(2 - t) at degree n is (2 - sqrt 3)^n / 3.
    with mpmath.workdps(80):
        exact = mpmath.nstr((2 - mpmath.sqrt(3)) ** 20 / 3, 75)
    for method in ("best", "darlington"):
        result = approx("1/(7 - x)", "any", degree=20, on="4:6", method=method, digits=60)
        assert close(result.error, exact, 60 if method == "best" else 20)
        assert close(result.best_possible, exact, 60 if method == "best" else 20)


@pytest.mark.parametrize("degree", [0, 1, 6, 15])
def test_interpolants_agree_with_numpy(degree):
    first = approx("exp(x)", "any", degree=degree, method="interpolate", nodes="first", digits=16)
    assert first.polynomial.to_numpy().coef == pytest.approx(
        np.polynomial.chebyshev.chebinterpolate(np.exp, degree), abs=1e-14
    )
    second = approx("exp(x)", "any", degree=degree + 1, method="interpolate", digits=16).polynomial.to_numpy()
    nodes = np.polynomial.chebyshev.chebpts2(degree + 2)
    assert second(nodes) == pytest.approx(np.exp(nodes), abs=1e-14)


def test_the_cut_series_has_bessel_coefficients():
    found = approx("exp(x)", "any", degree=8, method="truncate", digits=25).polynomial.coefficients
    assert len(found) == 9
    with mpmath.workdps(50):
        assert all(abs(mp(c) - mpmath.besseli(k, 1) * (2 if k else 1)) < 1e-32 for k, c in enumerate(found))


@pytest.mark.parametrize("family", ["quotient", "root"])
@pytest.mark.parametrize(
    "poles", [["5/4"], [-2, 3], [2, 2], [1 + 1j, 1 - 1j, "-1.1"], [(0, "1/2"), (0, "-1/2")]]
)
def test_equal_ripples(poles, family):
    p, q = (f.to_numpy() for f in equal_ripple(poles, 5, family))
    t = np.cos(np.linspace(0, np.pi, 20001))
    ratio = p(t) / q(t) ** (1 if family == "quotient" else 0.5)
    inner = ratio[1:-1][(np.diff(ratio)[:-1] * np.diff(ratio)[1:]) <= 0]
    assert [ratio[0], *inner, ratio[-1]] == pytest.approx([1, -1, 1, -1, 1, -1], abs=1e-5)
    assert all(
        abs(
            q(
                complex(*map(Fraction, s))
                if isinstance(s, tuple)
                else complex(Fraction(s) if isinstance(s, str) else s)
            )
        )
        < 1e-12
        for s in poles
    )


@pytest.mark.parametrize(
    ("poles", "cause"), [(["1/2"], "lies on"), ([1j], "conjugate"), ([2, 3, 4], "at most 2")]
)
def test_bad_poles(poles, cause):
    with pytest.raises(InputError, match=cause):
        equal_ripple(poles, 2)


def test_approximants_that_contain_a_polynomial():
    root = approx_composite("exp(x)", 6, root=True, digits=12)
    assert close(root.eigenvalue, "2.015460267126e-4", 11)
    assert close(root.error, "2.015969644741e-4", 11)
    scaled = approx_composite("cos(x)", 4, factor="2 + x", offset="x", on="0:2")
    misses = [
        abs(t + (2 + t) * evaluate(scaled.polynomial, t, mp) - mpmath.cos(t))
        for t in mpmath.linspace(0, 2, 200)
    ]
    assert 0.99 * scaled.error <= max(misses) <= float(scaled.error) * (1 + 1e-9)


@pytest.mark.parametrize(("poles", "reference"), [(1, "0.0039723"), (2, "0.0042439"), (3, "0.0042589")])
def test_estimates_from_a_model_of_the_tail(poles, reference):
    assert close(estimate_errors(S, [10], weight=f"1/{S}", poles=poles)[10], reference, 4)


def test_estimates_of_an_even_target_and_of_a_polynomial():
    estimates = estimate_errors("cos(3x)", [4, 5])
    assert all(close(estimates[degree], "2.283060174e-2", 4) for degree in (4, 5))
    assert estimate_errors("x^3", [2, 3]) == {2: Fraction(1, 4), 3: 0}


def test_a_composite_keeps_the_assumption_that_its_target_is_defined():
    assumed = approx_composite("sqrt(sin(4x) sin(4x))", 2, on="0.5:1", digits=2)
    assert (assumed.defined, assumed.certificate.defined) == (False, False)
    assert approx_composite("exp(x)", 2, digits=2).defined
