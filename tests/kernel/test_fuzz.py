"""Random damage gives a value or one of our own errors, and never an accepted claim that is false."""

import json
from contextlib import suppress
from fractions import Fraction

import mpmath
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp import SymqspError

from ..circuits.test_gqsp import miss, point, value
from ..circuits.toolkits import FOR_PHASES
from ..designs.independent import entry, sampled_error
from ..support import DELETE, ROOT, altered, evaluate, largest_sampled_error, mp, x

DOCUMENTS = [
    json.loads(path.read_text()) for path in sorted((ROOT / "proofs_checks" / "documents").glob("*/*.json"))
]
TOKENS = [
    *"0123456789x+-*/^()[]{},;.eE \n\t\"'#:j",
    "T_3(",
    "nan",
    "...",
    "np.float64(",
    "array(",
    "sqrt(",
    "1e5",
    '{"coefficients":',
    "\N{MINUS SIGN}",
    "\0",
]
SMALL = {"degree": 300, "precision": 4000, "size": 10**6, "exponent": 400, "segments": 300, "search": 20}


def test_text_is_refused_or_survives_a_round_trip():
    accepted = []

    @settings(max_examples=1500)
    @given(st.lists(st.sampled_from(TOKENS), max_size=14).map("".join).filter(lambda text: text != "-"))
    def read_or_refuse(text):
        try:
            with symqsp.limits(**SMALL):
                p = symqsp.read_polynomial(text, basis="monomial")
        except SymqspError:
            return
        assert symqsp.read_polynomial(f"({p})") == p
        accepted.append(text)

    read_or_refuse()
    assert len(accepted) >= 20


@settings(max_examples=200)
@given(
    st.sampled_from([b"", b"\xff\xfe", b"\x93NUMPY\x01\x00", b"\x93NUMPY\x01\x00\x10\x00{'descr': "]),
    st.binary(max_size=30),
)
def test_bytes_are_read_or_refused(tmp_path_factory, start, rest):
    path = tmp_path_factory.getbasetemp() / "bytes.bin"
    path.write_bytes(start + rest)
    with symqsp.limits(**SMALL), suppress(SymqspError):
        assert symqsp.read_polynomial(path, basis="monomial").degree <= 300


def paths(value, prefix=""):
    for key in (
        value if isinstance(value, dict) else range(min(len(value), 3)) if isinstance(value, list) else ()
    ):
        yield f"{prefix}{key}"
        yield from paths(value[key], f"{prefix}{key}.")


def nudged(factor):
    def change(value):
        with suppress(ValueError, TypeError, OverflowError):
            return str(Fraction(value) * factor) if isinstance(value, str) else int(value * factor)
        return value[::-1] if isinstance(value, list | str) else value

    return change


CHANGES = [
    DELETE,
    None,
    True,
    False,
    0,
    1,
    -1,
    7,
    0.5,
    "0",
    "1",
    "-1",
    "1/2",
    "1e-300",
    "inf",
    "",
    "P",
    "qsp",
    "wx",
    [],
    {},
    ["0"],
    ["1", "0"],
    *(nudged(Fraction(factor)) for factor in ("-1", "0.9", "1.1", "2", "1/1000")),
]


def assert_true_on_the_circle(result):
    p, document = result.polynomial, result.document
    with mpmath.workdps(80):
        bound = mp(document.get("bound", 1))
        if result.refuted and "witness" in document:
            assert abs(value(p, point(result.witness.z))) > bound
        for z in map(mpmath.expj, range(7)):
            assert not document.get("member") or abs(value(p, z)) <= bound + mpmath.mpf(10) ** -70
            if "angles" in document:
                assert miss(result, z) <= mp(result.error)
            if "original" in document:
                assert abs(value(p, z) - value(result.original, z)) <= mp(result.error)
            if "norm" in document:
                assert mp(result.minimum.lower) <= abs(value(p, z)) <= mp(result.norm.upper)
            if document.get("target") == "exp(2 i x)" and document["intervals"] == [["-1", "1"]]:
                assert abs(value(p, z) - mpmath.expj(2 * z.real)) <= mp(result.error)


def assert_true_on_samples(result):
    """The main claims, by arithmetic that shares nothing with the checker."""
    p, document = result.polynomial, result.document
    if document["kind"] == "design":
        assert sampled_error(document, 4) <= result.error
        return
    if p.basis == "circle":
        assert_true_on_the_circle(result)
        return
    grid = [Fraction(k, 24) for k in range(-48, 49)]
    if document.get("member") and "radius" not in document["polynomial"]:
        for t in grid:
            y = evaluate(p, t)
            if document["class"] in ("P", "Q"):
                assert (
                    y <= 0
                    if t < 0
                    else 0 <= y <= 1
                    if t <= 1
                    else y >= 1
                    if document["class"] == "P"
                    else y <= 0
                )
            elif document["class"] in ("bounded", "qsp"):
                assert abs(t) > 1 or abs(y) <= Fraction(document.get("bound", 1))
    if "phases" in document or "parts" in document:
        is_in_doubles = document["convention"] in FOR_PHASES
        with mpmath.workdps(80):
            t = mpmath.mpf("0.37")
            distance = abs(entry(document, t) - evaluate(p, t, mp))
            assert distance <= mp(result.error) + (1e-14 if is_in_doubles else 1e-70)
    if document["kind"] == "step" and "eps" in document and document["form"] == "probability":
        assert (result.best_possible or 0) <= abs(evaluate(p, Fraction(1, 2) - result.eps)) * Fraction(
            101, 100
        )
        assert abs(evaluate(p, Fraction(1, 2) - result.eps)) <= result.error
    if document["kind"] == "range":
        assert (
            result.minimum.lower
            <= evaluate(p, sum(map(Fraction, document["on"])) / 2)
            <= result.maximum.upper
        )
    if document.get("target") == "sqrt(x)" and "weight" not in document:
        assert (
            (result.best_possible or 0)
            <= result.error
            >= largest_sampled_error(result, sympy.lambdify(x, sympy.sqrt(x), "mpmath"), count=50)
        )


each_document = pytest.mark.parametrize(
    "document",
    [pytest.param(each, marks=[pytest.mark.slow] * (len(str(each)) > 1200)) for each in DOCUMENTS],
    ids=lambda document: document["kind"],
)


@each_document
def test_an_undamaged_document_is_true(document):
    assert_true_on_samples(symqsp.load(document))


@each_document
@settings(max_examples=100)
@given(data=st.data())
def test_a_damaged_document_is_refused_or_still_true(document, data):
    damaged = altered(
        document, data.draw(st.sampled_from(list(paths(document)))), data.draw(st.sampled_from(CHANGES))
    )
    try:
        result = symqsp.load(damaged)
    except SymqspError:
        return
    assert str(result)
    assert_true_on_samples(result)
