"""A title with commas in it is read as a title, or refused with the reason."""

import pytest

from symqsp import InputError, Polynomial, read_polynomial


@pytest.mark.parametrize("title", ["Phases, March 3, 2026", "Run; Jan. 3; 2026", "Filter, 2026, second try"])
@pytest.mark.parametrize("rows", ["0.5\n0.25\n2", "0.5, 0.25, 2", "0,0.5\n1,0.25\n2,2", "[0.5, 0.25, 2]"])
def test_a_title_with_a_date(title, rows):
    with pytest.warns(UserWarning, match=f"'{title}' was read as a title"):
        p = read_polynomial(f"{title}\n{rows}", basis="monomial")
    assert p == Polynomial(["1/2", "1/4", 2])


@pytest.mark.parametrize("line", ["Phases, 2026", "c, 0.9, 0.1"])
def test_a_word_before_numbers_is_ambiguous(line):
    with pytest.raises(InputError, match=r"line 1.*put # before a title"):
        read_polynomial(f"{line}\n0.5\n0.25", basis="monomial")
