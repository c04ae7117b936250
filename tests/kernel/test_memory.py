"""What the kernel remembers cannot be changed by a search."""

from array import array

import pytest
from flint import fmpq, fmpq_poly

from symqsp.kernel.arithmetic.circuits import residual_of
from symqsp.kernel.arithmetic.grid import grid_of
from symqsp.kernel.arithmetic.intervals import SYMMETRIC
from symqsp.kernel.arithmetic.poly import DoublePoly, Poly
from symqsp.kernel.arithmetic.values import exact_value, value_ball, values_at
from symqsp.kernel.memory import map_once, memory
from symqsp.runtime.lock import exclusively


def t_2():
    return Poly(fmpq_poly([0, 0, 1]), SYMMETRIC)


@exclusively
def test_a_list_that_is_changed_in_place():
    phases = [fmpq(0)] * 3
    assert residual_of(phases, "wx", t_2(), 64).bound() == 0
    phases[0] = fmpq(1)
    assert residual_of(phases, "wx", t_2(), 64).bound() > fmpq(45, 100)


@exclusively
def test_a_polynomial_that_is_changed_in_place():
    p = t_2()
    assert exact_value(p, fmpq(1)) == 1
    p.terms[0] = 5
    assert exact_value(p, fmpq(1)) == 6


@exclusively
def test_a_result_that_is_changed_in_place():
    for _ in range(3):
        values = values_at(t_2(), (fmpq(0),), 64)
        miss = residual_of([fmpq(1)] * 3, "wx", t_2(), 64)
        assert values[0] < 0 < miss.bound() - 1
        values[0] = -values[0]
        for k in range(len(miss.terms)):
            miss.terms[k] = 0


@pytest.mark.parametrize("bits", [None, 96])
def test_a_grid_is_read_only(bits):
    grid = grid_of(t_2(), bits)
    with pytest.raises(AttributeError):
        grid.slack = 0
    with pytest.raises((TypeError, ValueError)):
        grid.samples[0] = 0


@exclusively
def test_the_memory_does_not_unpack_doubles_to_compare_them():
    packed = DoublePoly(array("d", [0, 0, 1]), t_2().span)
    assert value_ball(packed, fmpq(1), 64).contains(1)
    assert value_ball(t_2() * 2, fmpq(1), 64).contains(2)
    kept = [copy for recent in memory.get().values() for _, copy in recent if isinstance(copy, DoublePoly)]
    assert kept
    assert not any("terms" in vars(each) for each in [packed, *kept])


def test_a_repeated_object_is_mapped_once():
    half, equal_half, seen = fmpq(1, 2), fmpq(1, 2), []

    def doubled(values):
        seen.extend(values)
        return [2 * value for value in values]

    assert map_once(doubled, [half, fmpq(3), half, equal_half]) == [1, 6, 1, 1]
    assert len(seen) == 3
