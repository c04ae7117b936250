"""A family is about the caller's symbols as they were declared, and is returned in them."""

import pickle

import pytest
import sympy
from sympy import EmptySet, Interval, Rational, Symbol, oo

import symqsp
from symqsp import InputError, Undecided, certify

x = Symbol("x", real=True)


@pytest.mark.parametrize(
    ("assumption", "values"),
    [
        ("real", Interval(-1, 1)),
        ("nonnegative", Interval(0, 1)),
        ("positive", Interval.Lopen(0, 1)),
        ("nonpositive", Interval(-1, 0)),
        ("negative", Interval.Ropen(-1, 0)),
        ("nonzero", Interval.Ropen(-1, 0) | Interval.Lopen(0, 1)),
    ],
)
@pytest.mark.parametrize("asked", [lambda a: a, str, lambda a: {a: (-2, oo)}])
def test_values_are_sought_among_those_of_the_symbol(assumption, values, asked):
    a = Symbol("a", **{assumption: True})
    result = certify(a * x**3, "qsp", for_=asked(a))
    assert result.values == symqsp.load(result.document).values == values


def test_a_family_that_needs_the_other_sign_is_refuted():
    a = Symbol("a", positive=True)
    result = certify(a * x**2 - a, "nonnegative", for_=a)
    assert (bool(result), result.values) == (False, EmptySet)
    with pytest.raises(InputError, match="no part of"):
        certify(a * x, "qsp", for_={a: (-1, 0)})


def test_named_zeros_keep_the_sign_too():
    def values(zero, **assumptions):
        a = Symbol("a", **assumptions)
        return symqsp.step(zeros=[zero + a], for_=a).values

    assert values(Rational(1, 4)).inf < 0
    assert values(Rational(1, 4), nonnegative=True) == values(Rational(1, 4)) & Interval(0, oo)
    assert values(0, positive=True) == values(0)
    with pytest.raises(InputError, match="0 is among the values"):
        values(Rational(1, 4), positive=True)


@pytest.mark.parametrize("assumption", ["integer", "rational", "irrational", "imaginary", "even", "zero"])
def test_values_are_not_sought_in_a_set_that_is_no_interval(assumption):
    a = Symbol("a", **{assumption: True})
    with pytest.raises(InputError, match="only some real values"):
        certify(a * x, "qsp", for_=a)


def test_a_witness_that_the_symbol_cannot_take_refutes_nothing():
    n = Symbol("n", integer=True)
    with pytest.raises(Undecided, match="assumptions leave out"):
        certify(x**2 + (n - 1) * (n - 2), "nonnegative", for_all={n: (1, 5)})
    assert certify(x**2 + (n - 1) * (n - 2), "nonnegative", for_all={n: (2, 5)})
    assert certify(n * x, "qsp", for_all={n: (0, 2)}).witness.parameters == {"n": 2}


@pytest.mark.parametrize("values", [{1, 2}, frozenset([8, 1]), range(1, 3), {1: 0, 2: 0}.keys()])
def test_two_single_values_are_not_an_interval(values):
    with pytest.raises(InputError, match="single values"):
        certify("a x", "qsp", for_all={"a": values})
    with pytest.raises(InputError, match="single values"):
        symqsp.approx("exp(x)", degree=2, on=values)


def test_results_come_in_the_callers_symbols(tmp_path):
    t, a = Symbol("t", real=True), Symbol("a", positive=True)
    p = a * t - t**3 / sympy.sqrt(8)
    solved, kept = (certify(p, "qsp", for_=a, keep=tmp_path) for _ in range(2))
    for result in (solved, kept, pickle.loads(pickle.dumps(solved))):
        assert sympy.expand(result.polynomial - p) == 0
    assert a in symqsp.response([0, a, 0], "wx").polynomial.free_symbols
    assert a in symqsp.step(zeros=[a]).polynomial.free_symbols
    assert a in symqsp.unitary(phases=[0, a, 0]).probability.free_symbols


def test_two_symbols_of_one_name_are_refused():
    with pytest.raises(InputError, match="two different symbols"):
        certify(Symbol("a", positive=True) * x, "qsp", for_=Symbol("a"))


def test_a_float_that_is_no_decimal_is_named():
    a = Symbol("a")
    rounded, exact = (certify(c * x + a * x**3, "qsp", for_all={a: (0, 0.5)}) for c in (0.1, 0.5))
    assert "0.1 is taken at its binary value" in str(rounded)
    assert not exact.notes


@pytest.mark.parametrize("text", ["1.00000000000000e+400", "1.00000000000000e-400"])
def test_a_float_past_the_range_of_doubles_is_named_as_it_is(text):
    a = Symbol("a")
    result = certify(sympy.Float(text, 15) * x**2 + a, "nonnegative", for_all={a: (0, 1)})
    assert result.member
    assert f"the float {text} is" in str(result)
