"""What the kernel does to a whole list at once, against the same for one entry."""

from fractions import Fraction

import pytest
from flint import arb, ctx, fmpq
from hypothesis import example, given
from hypothesis import strategies as st

from symqsp.kernel.arithmetic.fixed_point import Packing, nearest_integers
from symqsp.kernel.arithmetic.numbers import parse_number
from symqsp.kernel.errors import InputError, Refusal


@given(st.lists(st.fractions(-1, 1, max_denominator=10**6), max_size=40), st.integers(0, 90))
@example([Fraction(1, 3), Fraction(-1, 2)], 0)  # the last is raised to exactly 0
def test_each_nearest_integer_is_within_1(values, bits):
    with ctx.workprec(bits + 16):
        integers = nearest_integers([arb(fmpq(*v.as_integer_ratio())) for v in values], bits)
    assert all(abs(int(n) - v * 2**bits) < 1 for n, v in zip(integers, values, strict=True))


@pytest.mark.parametrize("bad", [arb(0, 2**-11), arb("nan")])
def test_one_wide_ball_is_refused(bad):
    with pytest.raises(Refusal):
        nearest_integers([arb(1), bad, arb(-1)], 10)


@given(st.lists(st.integers(-(2**20) + 1, 2**20 - 1), min_size=1, max_size=60))
def test_a_long_vector_is_reversed(entries):
    packing = Packing(len(entries), 20, 1)
    assert packing.unpack(packing.reversed(packing.pack(entries))) == entries[::-1]


@given(st.text("+-./e019", max_size=5))
def test_a_number_is_read_as_python_reads_it(text):
    try:
        expected = Fraction(text)
    except (ValueError, ZeroDivisionError):
        with pytest.raises(InputError, match=r"not a number|divides by zero"):
            parse_number(text)
    else:
        assert parse_number(text) == fmpq(*expected.as_integer_ratio())
