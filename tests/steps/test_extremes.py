"""Steps whose gap, band, error or zeros are at the edge of what makes sense."""

import math
from fractions import Fraction

import mpmath
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from symqsp import LimitExceeded, Undecided, design, step

from ..support import close

HALF = Fraction(1, 2)
tiny = st.builds(lambda digit, places: Fraction(digit, 10**places), st.integers(1, 9), st.integers(2, 100))
forms = st.sampled_from(["probability", "sign"])


def ripples_on(result, end):
    """The values at 0, at the turning points before `end`, and at `end`. By bisection in mpmath."""
    coefficients = result.polynomial.to_monomial().coefficients
    scaled = [c * end**k for k, c in enumerate(coefficients)][::-1]
    with mpmath.workdps(1500):
        p = [mpmath.mpf(c.numerator) / c.denominator for c in scaled]
        slope = [c * (len(p) - 1 - k) for k, c in enumerate(p[:-1])]
        count = len(p) // 2
        # The turning points lie near those of a Chebyshev polynomial, so this grid parts them.
        grid = [mpmath.sin(mpmath.pi * k / (40 * count)) ** 2 for k in range(20 * count - 1)]
        signs = [mpmath.polyval(slope, y) > 0 for y in grid]
        turns = []
        for k in range(len(grid) - 1):
            low, high = grid[k : k + 2]
            for _ in range(50 if signs[k] != signs[k + 1] else 0):
                middle = (low + high) / 2
                low, high = (
                    (middle, high) if (mpmath.polyval(slope, middle) > 0) == signs[k] else (low, middle)
                )
            if signs[k] != signs[k + 1]:
                turns.append(low)
        values = [mpmath.polyval(p, y) for y in (0, *turns, 1)]
        return [Fraction(int(mpmath.sign(v)) * int(v.man)) * Fraction(2) ** int(v.exp) for v in values]


def assert_level(values, height):
    assert all(close(peak, height, 7) for peak in values[1::2])
    assert all(abs(dip) < height / 10**7 for dip in values[::2])


@settings(max_examples=5)
@given(st.one_of(tiny, tiny.map(lambda d: HALF - d)), st.integers(0, 2))
@example(Fraction("0.4999999999"), 1)
def test_an_extreme_gap_has_level_ripples(eps, ripples):
    result = step(eps=eps, degree=4 * ripples + 1)
    values = ripples_on(result, HALF - eps)
    assert result.member
    assert len(values) == 2 * ripples + 2
    assert_level(values, result.error)


def narrow_band_error(ripples, band):
    """On a short band the step is a Chebyshev polynomial, led by the Bernstein step's lowest term."""
    return math.comb(4 * ripples + 1, 2 * ripples) * 4 * (band / 4) ** (2 * ripples + 1)


@settings(max_examples=8)
@given(st.integers(10, 100), st.integers(1, 5), forms)
def test_a_narrow_band_has_its_limiting_error(places, ripples, form):
    band = Fraction(1, 10**places)
    result = step(eps=HALF - band, degree=4 * ripples + 1, form=form)
    assert result.member
    assert close(result.error, narrow_band_error(ripples, band) * (2 if form == "sign" else 1), 7)


@pytest.mark.parametrize(("error", "degree"), [("1e-10", 1), ("1e-30", 5), ("6e-31", 9)])
def test_the_least_degree_for_a_narrow_band(error, degree):
    assert step(eps="0.4999999999", error=error).least_degree == degree


def test_a_design_for_a_narrow_band():
    result = design("(1 + sign(x - 1/2))/2", on=["0:1e-6", "0.999999:1"], error="1e-12", convention="zy")
    assert result.degree == 5


@pytest.mark.slow
def test_an_error_near_one_half_needs_the_same_degree_in_any_tiny_gap():
    """There 1/2 - error is proportional to eps."""
    gaps = [Fraction(1, 10**places) for places in (5, 100)]
    degrees = [step(eps=eps, error=HALF - 12 * eps).least_degree for eps in gaps]
    assert degrees[0] == degrees[1] > 5
    with pytest.raises(LimitExceeded, match="degree"):
        step(eps="1e-100", error=HALF - Fraction(1, 10**16))


@pytest.mark.parametrize(
    "last_zero", [Fraction(1, 10**100), *(HALF - Fraction(1, 10**k) for k in (12, 15, 40))]
)
def test_a_last_zero_near_an_end(last_zero):
    result = step(degree=9, last_zero=last_zero)
    values = ripples_on(result, last_zero)
    assert result.member == (last_zero < 1 / 4)
    assert len(values) == 5
    assert_level(values, result.ripple.upper)


@pytest.mark.parametrize("band", [Fraction(1, 10**12), Fraction(1, 10**60)])
def test_algorithm_1_levels_a_narrow_band(band):
    result = step(eps=HALF - band, degree=9, method="algorithm1", kappa=band / 10**6)
    assert result.member
    assert close(result.error, narrow_band_error(2, band), 3)


@pytest.mark.parametrize("method", [None, "algorithm1"])
def test_what_doubles_cannot_start_is_refused(method):
    with pytest.raises(Undecided, match="eps is nearer to 1/2 than 1e-120"):
        step(eps=HALF - Fraction(1, 10**400), degree=5, method=method)
    with pytest.raises(Undecided, match="last zero is nearer"):
        step(last_zero="1e-400", degree=5, method=method)
