"""A complex target is read as it is written."""

import pytest

import symqsp


def test_a_whole_power_of_a_real_base_is_defined_where_that_is_negative():
    found = symqsp.approx("(i theta i)^3/2", on="-1:1", degree=2)
    assert found.error == pytest.approx(symqsp.approx("-theta^3/2", on="-1:1", degree=2).error)
