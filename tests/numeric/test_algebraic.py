"""Roots as exact numbers, against sympy's."""

import pytest
import sympy
from flint import fmpq_poly
from hypothesis import given, settings
from hypothesis import strategies as st

from symqsp.kernel.exact.constants import read_real
from symqsp.kernel.targets.expressions import expand, parse
from symqsp.numeric.algebraic import as_root_of, exact_roots, values_polynomial

from ..support import x


@pytest.mark.parametrize(
    ("text", "largest"),
    [
        ("(3x - 1)^2 (x^2 + 1)", "1/3"),
        ("27x^2 - 4", "2*sqrt(3)/9"),
        ("x^2 - x - 1", "1/2 + sqrt(5)/2"),
        ("2x^3 + 1", "-4^(1/3)/2"),
        ("(x - 1)^5 - 64", "1 + 2*2^(1/5)"),
        ("x^4 - 10x^2 + 1", "sqrt(3) + sqrt(2)"),
        ("16x^4 - 20x^2 + 5", "sqrt(10 + 2*sqrt(5))/4"),
        ("x^2 - 2 (2^89 - 1)^2", f"{2**89 - 1}*sqrt(2)"),
        ("1/2 + x/2 - x^3/2", "CRootOf(x^3 - x - 1, 0)"),
    ],
)
def test_a_root_takes_its_short_form(text, largest):
    assert str(exact_roots(expand(parse(text)))[-1]) == largest


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.integers(-12, 12), min_size=2, max_size=4), st.integers(1, 3), st.integers(-2, 2))
def test_the_roots_are_those_of_sympy(coefficients, order, shift):
    f = fmpq_poly([*coefficients[:-1], coefficients[-1] or 1])(fmpq_poly([shift, 2]) ** order)
    expected = sympy.Poly([int(c) for c in f.coeffs()[::-1]], x).sqf_part().intervals(eps=1e-9)
    found = [float(read_real(str(root))) for root in exact_roots(f)]
    assert found == pytest.approx([float(lower) for (lower, _), _ in expected], abs=1e-8)


def test_a_value_at_a_root_is_told_from_its_conjugate():
    values = values_polynomial(expand(parse("1 + 1e-60 x")), expand(parse("x^2 - 2")))
    for text in ("1 + 1e-60 sqrt(2)", "1 - 1e-60 sqrt(2)"):
        assert as_root_of(values, read_real(text)) == read_real(text)
