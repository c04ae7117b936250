"""Reference errors for the bell exp(-100 x^2) are from mpmath at 60 digits."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest

from symqsp import InputError, approx, certify

from ..support import close, largest_sampled_error

BELL = "exp(-100 x^2)"
REFERENCE = {
    ("any", "interpolate"): ["0.1482991", "4.839240e-3", "2.813052e-8", "3.691587e-26"],
    ("nonnegative", "jackson"): ["0.5550430", "0.3301110", "0.1293311", "3.935194e-2"],
    ("nonnegative", "square-root"): ["0.3629540", "3.790959e-2", "4.467341e-5", "2.493751e-14"],
    ("nonnegative", "best"): ["0.1175855765", "3.342670310e-3", "1.881337279e-8", "2.230861351e-26"],
    ("any", "best"): ["0.08109469652", "2.398875021e-3", "1.402036201e-8", "1.844381051e-26"],
}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("class_", "method", "degree", "reference"),
    [
        pytest.param(*key, degree, value, marks=[pytest.mark.slow] * (degree == 160 and key[1] == "best"))
        for key, row in REFERENCE.items()
        for degree, value in zip((20, 40, 80, 160), row, strict=True)
    ],
)
def test_the_bell(class_, method, degree, reference):
    result = approx(BELL, class_, degree=degree, method=method)
    assert close(result.error, reference, 8 if method == "best" else 6)
    assert method != "best" or close(result.best_possible, reference, 8)


@pytest.mark.parametrize(("target", "reference"), [("x^2", "2.47e-2"), ("1 - x", "1.36e-2")])
def test_a_root_that_is_not_smooth_converges_slowly(target, reference):
    assert close(approx(target, "nonnegative", degree=20, method="square-root").error, reference, 2)


def test_jackson_keeps_the_sign_where_the_published_nodes_lose_it():
    result = approx(BELL, "nonnegative", degree=13, method="jackson")
    assert result.degree == 12
    assert certify(result, "nonnegative", method="sturm")


@pytest.mark.parametrize("degree", [0, 5, 12])
def test_fejer_lies_between_its_start_and_the_optimum(degree):
    start, found, best = (
        approx(BELL, "nonnegative", degree=degree, method=m) for m in ("square-root", "fejer", "best")
    )
    assert best.best_possible <= found.error <= min(start.error, best.error * Fraction(5, 4))


def test_a_cold_start_is_seeded():
    first, again, other = (
        approx("exp(x)", "nonnegative", degree=3, method="fejer", seed=seed) for seed in (1, 1, 2)
    )
    assert first.to_json() == again.to_json() != other.to_json()
    assert first.error < 0.01


@pytest.mark.parametrize("method", ["jackson", "square-root", "fejer", "best"])
def test_any_interval_and_any_digits(method):
    result = approx("log(x)", "nonnegative", degree=6, on="1:5", method=method, digits=30)
    assert result.document["on"] == ["1", "5"]
    assert result.error * Fraction(98, 100) <= largest_sampled_error(result, mpmath.log) <= result.error


def test_clenshaw_on_a_matrix():
    result = approx("exp(x)", "nonnegative", degree=12, on="0:4")
    matrix = np.array([[2.0, 1, 0], [1, 2, 1], [0, 1, 2]])
    values, vectors = np.linalg.eigh(matrix)
    assert result.apply(matrix) == pytest.approx(
        vectors @ np.diag(np.exp(values)) @ vectors.T, abs=2 * float(result.error)
    )
    for bad, cause in [(2 * matrix, "eigenvalue"), (np.triu(matrix), "symmetric"), (matrix[:2], "square")]:
        with pytest.raises(InputError, match=cause):
            result.apply(bad)
