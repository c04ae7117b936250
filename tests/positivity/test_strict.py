"""The classes P' and Q', against sympy's root counts."""

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from symqsp import InputError, certify, step

from ..support import probability_of, rotation, run, small_fractions


@pytest.mark.parametrize(
    ("text", "name", "strict"),
    [
        ("x", "P", True),
        ("x^3", "P", True),
        ("x (1 - x)", "Q", True),
        ("x^3 (1 - x)^3", "Q", True),
        ("x (1 + x^2)^2/4", "P", True),
        ("0", "Q", False),
        ("4x (1 - x)", "Q", False),
        ("x (1 + x)^2/4", "P", False),
        ("x (1 - x) (2 - x^2)^2/4", "Q", False),
        ("3x^2 - 2x^3", "P", False),
    ],
)
@pytest.mark.parametrize("method", ["auto", "sturm", "sos"])
def test_known_cases(text, name, strict, method):
    result = certify(text, name, strict=True, method=method)
    assert (result.member, result.strict) == (strict, True)
    assert f"{name}'" in str(result)


@pytest.mark.parametrize("degree", [25, 1001])
def test_the_lifted_optimal_step_is_strict(degree):
    assert certify(step(degree=degree, eps="1/50"), "P", strict=True)


def test_a_touch_at_an_irrational_point_is_enclosed():
    witness = certify("(1 - T_7(1 - 2x))/2", strict=True).witness
    with mpmath.workdps(30):
        assert mpmath.sin(mpmath.pi / 7) ** 2 in witness.x
    assert (witness.value, witness.factor.degree) == (0, 3)
    assert certify("4x (1 - x)", strict=True).witness.x == 0.5


@settings(max_examples=25)
@given(st.lists(small_fractions, min_size=2, max_size=6))
def test_members_from_rotations(tangents):
    p = probability_of(list(map(rotation, tangents)))
    touches = p.is_zero or any(set(f.real_roots()) - {0, 1} for f in (p, p - 1))
    assert certify(p, strict=True).member == (not touches)


def test_the_command_and_other_classes():
    assert run("certify", "(1 - T_7(1 - 2x))/2", "--class", "P", "--strict").exit_code == 1
    assert certify("x").strict is None
    with pytest.raises(InputError, match="P and Q"):
        certify("x", "qsp", strict=True)
