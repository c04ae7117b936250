"""A class is a row of one table, and real and complex polynomials share their claims."""

from fractions import Fraction

import pytest
import sympy
from flint import fmpq

import symqsp
from symqsp.kernel.arithmetic.intervals import SYMMETRIC, Region
from symqsp.kernel.arithmetic.poly import Poly
from symqsp.kernel.classes import DEFINITIONS, Condition, Definition, Quantity, closeness

from ..support import DELETE, altered, assert_refused, plus, x

RISES = Condition(1, fmpq(0), Region(*SYMMETRIC), Quantity("p'", Poly.derivative))


@pytest.fixture
def _increasing(monkeypatch):
    row = Definition(lambda class_: [*closeness(class_.ceiling, SYMMETRIC), RISES], "bound")
    monkeypatch.setitem(DEFINITIONS, "increasing", row)


@pytest.mark.usefixtures("_increasing")
@pytest.mark.parametrize("method", ["auto", "sturm", "subdivision", "sos"])
def test_a_new_row_is_a_class(method):
    member = symqsp.certify("(3x - x^3)/2", "increasing", method=method)
    assert symqsp.check(member).claims == ("p is in increasing",)
    assert_refused(member, "polynomial.coefficients", ["0", "-3/4", "0", "1"])  # which is only bounded
    refuted = symqsp.certify("x^3 - 3x/4", "increasing", method=method)
    assert refuted.witness.condition == "p'(x) >= 0 on [-1, 1]"
    assert refuted.witness.value == sympy.diff(x**3 - 3 * x / 4).subs(x, refuted.witness.x) < 0
    assert_refused(refuted, "witness.value", plus("-1/8"))


@pytest.mark.usefixtures("_increasing")
def test_a_long_series_is_judged_by_the_quantity_of_its_condition():
    assert symqsp.certify("x/2 + T_301(x)/10^6", "increasing")
    assert not symqsp.certify("x/2 + T_301(x)/10^4", "increasing")


def swapped(document, other, *keys):
    return document | {key: other[key] for key in keys}


@pytest.mark.parametrize("real_class", ["bounded", "qsp", "P", "any"])
@pytest.mark.parametrize("scale", ["1/2", "2"])
def test_real_and_complex_parts_of_a_verdict_do_not_mix(real_class, scale):
    real = symqsp.certify(f"{scale} x", "bounded").document
    on_circle = symqsp.certify(f"{scale} z").document
    evidence = "proof" if real["member"] else "witness"
    forged = [real | {"class": "gqsp"}, on_circle | {"class": real_class}]
    for keys in (["polynomial"], [evidence], ["polynomial", "class"], [evidence, "class"]):
        forged += [swapped(real, on_circle, *keys), swapped(on_circle, real, *keys)]
    assert [document for document in forged if symqsp.check(document)] == []


def test_real_and_complex_parts_of_a_range_do_not_mix():
    real, on_circle = symqsp.range("(1 + x)/2").document, symqsp.range("(1 + z)/2").document
    assert real["minimum"] == on_circle["minimum"]
    forged = [altered(real, "on", DELETE), altered(real, "norm_at", DELETE)]
    forged += [swapped(on_circle, real, key) for key in ("on", "norm_at")]
    for key in ("polynomial", "minimum_at", "maximum_at", "proof"):
        forged += [swapped(real, on_circle, key), swapped(on_circle, real, key)]
    assert [document for document in forged if symqsp.check(document)] == []


def test_a_floor_in_gqsp_needs_its_part_and_a_real_one_takes_none():
    on_circle = symqsp.approx("0.5 exp(3i x)", "gqsp", error="1e-3")
    assert on_circle.degree_at_least
    assert_refused(on_circle, "proof.part", DELETE)
    assert not symqsp.check(on_circle.document | {"weight": "2"})
    assert not symqsp.check(on_circle.document | {"parity": "even"})
    real = symqsp.approx("0.5 cos(3x)", "bounded", error=Fraction(1, 1000))
    assert real.least_degree
    assert_refused(real, "proof.part", "real")
