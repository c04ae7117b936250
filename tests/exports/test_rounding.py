"""What is written as doubles keeps what was proved: a member's class, and a design's error."""

import csv
import io
import json
import re
from dataclasses import replace
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp import InputError, Polynomial, certify, design, export, step
from symqsp.exports import coefficients

from ..support import mp, realised, run

x = sympy.Symbol("x")


def readings(exported, to):
    """The coefficients as a reader of doubles has them, and as a reader of decimals does."""
    if to == "npy":
        return [list(map(Fraction, np.load(io.BytesIO(exported.data))))]
    if to == "json":
        texts = json.loads(exported.data, parse_float=str, parse_int=str)
    else:
        texts = [row["coefficient"] for row in csv.DictReader(io.StringIO(str(exported)))]
    return [[Fraction(float(text)) for text in texts], list(map(Fraction, texts))]


def move_of(exported):
    stated = re.search(r"by up to (\S+)", " ".join(exported.notes))
    return Fraction(stated[1]) if stated else 0


def assert_written_as_member(member, to, basis, domain, name, largest, **options):
    exported = export(member, to, basis=basis, domain=domain)
    assert move_of(exported) <= largest
    for values in readings(exported, to):
        q = symqsp.read_polynomial(values, basis=basis, domain=domain)
        assert certify(q, name, **options)
        assert all(abs((q - member.polynomial)(Fraction(k, 7))) <= move_of(exported) for k in range(8))
    return q


def is_nonnegative(f, lower, upper):
    """By sympy alone: f changes sign nowhere inside, and is positive somewhere there."""
    odd = sympy.prod([g for g, power in f.sqf_list()[1] if power % 2], sympy.Poly(1, x))
    ends = [end for end in (lower, upper) if end is not None]
    inside = odd.count_roots(lower, upper) - sum(odd(end) == 0 for end in ends)
    start = upper - 1 if lower is None and ends else lower or 0
    return inside == 0 and all(f(start + sympy.Rational(k, 11)) >= 0 for k in range(11))


@pytest.mark.parametrize(
    ("basis", "domain", "to"),
    [("monomial", None, "csv"), ("chebyshev", "0:1", "json"), ("chebyshev", "-1:1", "npy")],
)
@pytest.mark.parametrize(
    ("text", "name", "options"),
    [
        ("(x + 2x^3)/3", "P", {}),
        ("(x + 2x^21)/3", "P", {}),
        ("4x(1 - x)(1 + (2x - 1)^2/3)", "Q", {}),
        ("x(1 - x)(x - 1/3)^2", "Q", {}),
        ("0.1 T_4(x)", "bounded", {"bound": "0.1"}),
        ("1 - 2(x - 1/3)^2/(4/3)^2", "bounded", {}),
        ("(x - 1/3)^2 (x - 5/7)^2", "nonnegative", {}),
        ("(x - 1/3)^2 (x - 100/7)^2/100", "nonnegative", {"on": "-inf:inf"}),
        ("(x + 16/3)(x - 1/3)^2", "nonnegative", {"on": "-16/3:inf"}),
        ("(1/3 - x)(x + 1/7)^2", "nonnegative", {"on": "-inf:1/3"}),
    ],
)
def test_a_touching_member_is_written_as_a_member(text, name, options, basis, domain, to):
    assert_written_as_member(certify(text, name, **options), to, basis, domain, name, 1e-11, **options)


@pytest.mark.parametrize("method", ["equiripple", "bernstein"])
@pytest.mark.parametrize("degree", [9, 101])
def test_a_step_moves_by_about_one_rounding(degree, method):
    member = step(degree=degree, eps="1/10", method=method)
    q = assert_written_as_member(member, "json", "chebyshev", "0:1", "P", 2e-15)
    assert q(Fraction(1, 3)) + q(Fraction(2, 3)) == 1


ROOTS = st.lists(st.fractions(0, 1, max_denominator=30), min_size=1, max_size=3)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(ROOTS, st.sampled_from([("monomial", None), ("chebyshev", "0:1")]))
def test_sympy_agrees_that_a_written_member_of_q_is_one(roots, basis):
    f = x * (1 - x) * sympy.prod([(x - sympy.Rational(root)) ** 2 for root in roots])
    member = certify(sympy.Poly(f, x), "Q")
    q = assert_written_as_member(member, "json", *basis, "Q", 1e-13).to_sympy()
    factor, remainder = q.div(sympy.Poly(x * (1 - x), x))
    assert remainder.is_zero
    assert is_nonnegative(factor, None, None)
    assert is_nonnegative(1 - q, 0, 1)


@pytest.mark.parametrize("to", ["npy", "json", "csv"])
@pytest.mark.parametrize(("text", "bound"), [("0.6 + 0.8i z^0", "1"), ("0.1/z + 0.1z + 0.1z^2", "0.3")])
def test_a_complex_member_is_written_as_one(text, bound, to, tmp_path):
    member = certify(text, "gqsp", bound=bound)
    export(member, to).save(path := tmp_path / f"p.{to}")
    for doubles in (False, True):
        q = symqsp.read_polynomial(path, basis="circle", doubles=doubles)
        assert certify(q, "gqsp", bound=bound)
        assert np.abs(q.to_numpy() - member.polynomial.to_numpy()).max() < 1e-15


def test_the_nearest_doubles_are_kept_where_they_serve():
    assert str(export(certify("x/3", "qsp"), "json")) == f"[0.0, {1 / 3}]"
    assert len(export(certify("x"), "json").notes) == 1


def test_doubles_whose_shortest_decimals_leave_the_class_are_written_in_full():
    doubles = [0.3, 0.7000000000000001 - 2**-53, 2**-54]
    assert sum(map(Fraction, doubles)) == 1 < sum(Fraction(repr(c)) for c in doubles)
    exported = export(certify(doubles, "bounded", basis="chebyshev"), "json")
    assert readings(exported, "json") == [list(map(Fraction, doubles))] * 2


def test_a_coefficient_that_underflows_keeps_its_place():
    member = certify(Polynomial(["1/3", 0, "1e-400"]), "bounded")
    assert all(readings(export(member, to), to)[0] == [Fraction(1 / 3), 0, 0] for to in ("npy", "json"))


@pytest.mark.parametrize(
    ("make", "options", "domain"),
    [
        (lambda: step(degree=25, eps="1/10"), {"basis": "monomial"}, "0:1"),
        (lambda: step(degree=9, eps="1/10"), {"domain": "0:3"}, "0:1"),
        (lambda: certify("T_61(x)/3", "qsp"), {"basis": "monomial"}, "-1:1"),
        (lambda: certify("T_901(x)", "qsp"), {"basis": "monomial"}, "-1:1"),
        (lambda: certify("x^9/7 + x^3/11", "qsp"), {"domain": "0:1"}, "-1:1"),
    ],
)
def test_a_refusal_offers_what_works(make, options, domain):
    member = make()
    with pytest.raises(InputError, match=f'exact=True.*basis="chebyshev" domain="{domain}"'):
        export(member, "json", **options)
    assert export(member, "json", exact=True, **options).data
    assert export(member, "json", domain=domain).data


def test_a_refused_export_writes_no_file(tmp_path):
    certify("T_61(x)/3", "qsp").save(tmp_path / "p.json")
    outcome = run("export", tmp_path / "p.json", "--to", "npy", "-o", tmp_path / "p.npy")
    assert (outcome.exit_code, "--to json --exact" in outcome.stderr) == (2, True)
    assert not (tmp_path / "p.npy").exists()


@pytest.mark.parametrize(
    ("search", "text", "fault"),
    [
        ("coefficient_distance", "x/3", lambda bound: bound / 2),
        ("coefficient_distance", "z/3", lambda bound: bound / 2),
        ("_member", "x/3", lambda claim: replace(claim, polynomial=claim.polynomial * 4)),
        ("_member", "x/3", lambda claim: replace(claim, polynomial=claim.polynomial / 2)),
        ("_member", "x/3", lambda claim: replace(claim, class_=replace(claim.class_, name="bounded"))),
        ("_member", "z/3", lambda claim: replace(claim, class_=replace(claim.class_, bound=fmpq(1, 2)))),
    ],
)
def test_nothing_is_written_unless_the_kernel_replays_it(monkeypatch, search, text, fault):
    member, honest = certify(text, "qsp" if "x" in text else "gqsp"), getattr(coefficients, search)
    monkeypatch.setattr(coefficients, search, lambda *arguments: fault(honest(*arguments)))
    with pytest.raises(symqsp.Undecided, match="refused our own proof"):
        export(member, "json")


@pytest.mark.parametrize(
    ("target", "convention"), [("cos(x)/2", "wx"), ("(1 + x)/3", "wx"), ("(1 + i x)/3", "gqsp")]
)
def test_a_design_that_is_finer_than_doubles_is_not_rounded_to_them(target, convention):
    fine = design(target, error="1e-20", bits=80, convention=convention)
    with pytest.raises(InputError, match=r"needs more bits than doubles have.*multiples"):
        (fine.parts[0] if fine.parts else fine).to_numpy()
    for to in ("json", "npy", "qasm"):
        with pytest.raises(InputError, match="needs more bits"):
            export(fine, to, select="even" if fine.parts else None)
    assert export(fine, "sympy").data


@pytest.mark.parametrize(("error", "bits"), [("1e-4", 20), ("1e-6", 80), ("1e-14", 52)])
def test_doubles_that_are_given_meet_the_error_asked_for(error, bits):
    angles = design("cos(x)/2", error=error, bits=bits).to_numpy()
    with mpmath.workdps(40):
        points = mpmath.linspace(0, 1, 9)
        assert max(abs(realised(angles, "wx", t) - mpmath.cos(t) / 2) for t in points) <= mp(error)


def test_phases_of_many_digits_still_give_their_nearest_doubles():
    found = symqsp.phases("x^3/2", "wx")
    assert found.error < 1e-30
    assert found.to_numpy().tolist() == list(map(float, found.phases))
