"""Random damage gives a value or one of our own errors, and never an accepted claim that is false."""

import json
import re
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import product
from types import SimpleNamespace

import mpmath
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp import SymqspError
from symqsp.kernel.exact.text import PARAMETER
from symqsp.kernel.targets.expressions import parse
from symqsp.numeric.symbolic import sympy_expression

from ..circuits.test_gqsp import entry as gqsp_entry
from ..circuits.test_gqsp import miss, point, value
from ..circuits.toolkits import FOR_PHASES
from ..designs.independent import entry, on_circle, sampled_error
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


DIGITS = 80
NOISE = Fraction(1, 10**70)  # far more than rounding a constant to those digits can cost
GRID = [Fraction(k, 24) for k in range(-48, 49)]
ABOUT_ONE_POLYNOMIAL = {
    *("membership", "repair", "squares", "step", "interpolant", "approximation"),
    *("phases", "response", "verification"),
}


def real(number):
    """A number of a document or of a result, as a Fraction. Only a constant is rounded, by sympy."""
    if isinstance(number, str):
        if number in ("inf", "-inf"):
            return float(number)
        with suppress(ValueError):
            return Fraction(number)
        number = sympy_expression(parse(number))
    if isinstance(number, sympy.Expr):
        return Fraction(str(number if number.is_Rational else number.evalf(DIGITS, chop=True)))
    return Fraction(number)


def function_of(p):
    """A real polynomial at rational points, and how far that may be from the truth."""
    rational = SimpleNamespace(coefficients=list(map(real, p.coefficients)), basis=p.basis, domain=p.domain)
    is_exact = all(isinstance(c, Fraction) for c in p.coefficients)
    return partial(evaluate, rational), 0 if is_exact else NOISE


def with_rational_angles(document):
    """The keys of a circuit that the matrix products read."""
    keys = {"phases": list(map(real, document["phases"]))} if "phases" in document else {}
    if "intervals" in document:
        keys["intervals"] = [list(map(real, part)) for part in document["intervals"]]
    return document | keys


def points_in(ends, stride=1):
    """Its finite ends, its middle, and the points of the grid that it holds."""
    lower, upper = map(real, ends)
    finite = [end for end in (lower, upper) if isinstance(end, Fraction)]
    middle = [sum(finite) / 2] if len(finite) == 2 else []
    return [*finite, *middle, *(t for t in GRID[::stride] if lower <= t <= upper)]


def excesses(document, f):
    """At some points, by how much f is outside each inequality of the document's real class."""
    name = document["class"]
    if name == "nonnegative":
        return [-f(t) for t in points_in(document["on"])]
    if name in ("bounded", "qsp"):
        bound = real(document.get("bound", 1))
        return [abs(f(t)) - bound for t in GRID if abs(t) <= 1]
    assert name in ("P", "Q")
    found = []
    for t in GRID:
        y = f(t)
        beyond_one = 1 - y if name == "P" else y
        found += [y] if t < 0 else [-y, y - 1] if t <= 1 else [beyond_one]
    return found


def noise_of_keys(document):
    """0, unless the bound or an end is a constant."""
    numbers = (document.get("bound", "1"), *document.get("on", ()))
    return NOISE if any(re.search(r"[(^]|pi|\be\b", text) for text in numbers) else 0


def assert_near_target(document, subject=entry):
    """On each interval, whether or not it has an error of its own."""
    document = with_rational_angles(document)
    errors = document.get("errors") or [document["error"]] * len(document["intervals"])
    for part, error in zip(document["intervals"], errors, strict=True):
        assert sampled_error(document | {"intervals": [part]}, 4, subject) <= real(error)


def assert_true_on_the_circle(result):
    p, document = result.polynomial, result.document
    if "target" in document and "limits_at" not in document:
        if "angles" in document:
            assert_near_target(document)
        else:
            assert_near_target(document, lambda _, t: value(p, on_circle(document, t)))
            assert (result.best_possible or 0) <= result.error
    with mpmath.workdps(DIGITS):
        bound = mp(real(document.get("bound", 1)))
        if result.refuted and "witness" in document:
            assert abs(value(p, point(result.witness.z))) > bound
        for z in map(mpmath.expj, range(7)):
            assert not document.get("member") or abs(value(p, z)) <= bound + mp(NOISE)
            if "angles" in document:
                assert miss(result, z) <= mp(real(document.get("response_error", document["error"])))
            if "original" in document:
                assert abs(value(p, z) - value(result.original, z)) <= mp(result.error)
            if "norm" in document:
                assert mp(result.minimum.lower) <= abs(value(p, z)) <= mp(result.norm.upper)


def assert_true_of_a_range(result):
    document = result.document
    points = points_in(document["on"], 12)
    if result.target is None:
        f, noise = function_of(result.polynomial)
    else:
        target, noise = sympy_expression(parse(result.target)), NOISE
        limits = list(map(real, document.get("limits_at", ())))
        points = [t for t in points if t not in limits]

        def f(t):
            return real(target.subs(x, t).evalf(DIGITS))

    noise = max(noise, noise_of_keys(document))
    assert all(result.minimum.lower - noise <= f(t) <= result.maximum.upper + noise for t in points)
    for name, side in (("exact_minimum", -1), ("exact_maximum", 1)):
        if name in document:
            extreme = real(document[name])
            assert abs(f(real(document[f"{name}_at"])) - extreme) <= NOISE
            assert all(side * (f(t) - extreme) <= NOISE for t in points)


def assert_true_of_a_family(result):
    """At some values of the parameters, each claim is about one polynomial."""
    document, names = result.document, list(map(sympy.Symbol, result.parameters))
    generic = result.polynomial

    def at(values):
        """None where a coefficient is undefined."""
        p = generic.subs(dict(zip(names, values, strict=True)))
        return None if p.has(sympy.zoo, sympy.nan) else p

    def rational_function(p):
        coefficients = [real(c) for c in sympy.Poly(p.evalf(DIGITS), x).all_coeffs()[::-1]]
        return partial(evaluate, SimpleNamespace(coefficients=coefficients, basis="monomial"))

    def modulus(p, z):
        return abs(p.subs(sympy.Symbol("z"), z).evalf(DIGITS))

    boxes = [points_in(ends, 16) for ends in document["parameters"].values()]
    tried = list(product(*boxes))
    checked = []
    if result.values is not None:
        ends = [end for end in result.values.boundary if end.is_finite] if result.values else []
        inside = [(t,) for (t,) in tried if result.values.contains(t) == sympy.true]
        checked = [*inside, *((end,) for end in ends)]  # the classes are closed
    elif result.member:
        checked = tried
    for p in filter(lambda p: p is not None, map(at, checked)):
        if document["class"] == "gqsp":
            bound = real(document.get("bound", 1))
            assert all(real(modulus(p, sympy.exp(k * sympy.I))) <= bound + NOISE for k in range(7))
        else:
            assert max(excesses(document, rational_function(p))) <= NOISE
    if result.member is False:
        witness = result.witness
        p = at([witness.parameters[name] for name in result.parameters])
        if "value" in document["witness"] and isinstance(witness.x, Fraction):
            stated = document["witness"]["value"]
            lower, upper = (stated["lower"], stated["upper"]) if isinstance(stated, dict) else [stated] * 2
            assert real(lower) - NOISE <= rational_function(p)(witness.x) <= real(upper) + NOISE
        elif "z" in document["witness"]:
            assert real(modulus(p, witness.z.real + sympy.I * witness.z.imag)) > real(
                document.get("bound", 1)
            )
    if "zeros" in document:
        is_sign = document["form"] == "sign"
        f = (generic.subs(x, 2 * x - 1) + 1) / 2 if is_sign else generic
        values = {name: sympy.Rational(k + 1, 17) for k, name in enumerate(names)}
        symbols = {name: PARAMETER + name for name in result.parameters}
        for text in document["zeros"]:
            zero = sympy_expression(parse(text, symbols))
            for g in (f, f.diff(x)):
                assert abs(real(g.subs(x, zero).subs(values))) <= NOISE


def assert_true_of_an_expansion(result):
    """With numbers for the names, the matrices are multiplied out at one point."""
    document, convention = result.document, result.convention
    values = {sympy.Symbol(name): sympy.Rational(k + 2, 7) for k, name in enumerate(result.parameters)}
    symbols = {name: PARAMETER + name for name in result.parameters}
    rows = [
        [real(sympy_expression(parse(text, symbols)).subs(values)) for text in row]
        for row in document["circuit"]
    ]
    p, t = result.polynomial.subs(values), sympy.Rational(37, 100)
    with mpmath.workdps(DIGITS):
        if len(rows) == 3:
            product_of = "gqsp" if convention in ("gqsp", "classiq-gqsp") else "gqsp-xz"
            angles = SimpleNamespace(convention=product_of, theta=rows[0], phi=rows[1], lambda_=rows[2][0])
            found, stated = gqsp_entry(angles, mpmath.expj(mp(t))), p.subs("z", sympy.exp(sympy.I * t))
        else:
            found, stated = entry(document | {"phases": rows[0]}, mp(t)).real, p.subs(x, t)
        assert abs(complex(found) - complex(stated.evalf(DIGITS))) <= 1e-13  # some toolkits work in doubles


def assert_true_on_samples(result):
    """The main claims, by arithmetic that shares nothing with the checker."""
    p, document = result.polynomial, result.document
    if document["kind"] == "family":
        assert_true_of_a_family(result)
        return
    if document["kind"] == "expansion":
        assert_true_of_an_expansion(result)
        return
    if document["kind"] == "design":
        assert_near_target(document)
        return
    if p is not None and p.basis == "circle":
        assert_true_on_the_circle(result)
        return
    if document["kind"] == "range":
        assert_true_of_a_range(result)
        return
    assert document["kind"] in ABOUT_ONE_POLYNOMIAL, "a new kind needs a test of its own here"
    f, noise = function_of(p)
    if document.get("member") and "radius" not in document["polynomial"] and document["class"] != "any":
        assert max(excesses(document, f)) <= max(noise, noise_of_keys(document))
    if "errors" in document:
        assert_near_target(document, lambda _, t: mp(f(Fraction(str(t)))))
    if "phases" in document or "parts" in document:
        is_in_doubles = document["convention"] in FOR_PHASES
        with mpmath.workdps(DIGITS):
            t = Fraction("0.37")
            distance = abs(entry(with_rational_angles(document), mp(t)) - mp(f(t)))
            assert distance <= mp(result.error) + (1e-14 if is_in_doubles else mp(NOISE))
    if document["kind"] == "step" and "eps" in document and document["form"] == "probability":
        at_edge = abs(f(Fraction(1, 2) - real(result.eps)))
        assert (result.best_possible or 0) <= at_edge * Fraction(101, 100)
        assert at_edge <= result.error
    if document.get("target") == "sqrt(x)" and "weight" not in document:
        assert (
            (result.best_possible or 0)
            <= result.error
            >= largest_sampled_error(result, sympy.lambdify(x, sympy.sqrt(x), "mpmath"), count=50)
        )


MADE = {
    "constants": lambda: symqsp.certify("(3 sqrt(3)/2) x (1 - x^2)", "qsp"),
    "exact end": lambda: symqsp.certify("pi - x", "nonnegative", on="0:pi"),
    "exact extreme": lambda: symqsp.range("x - x^3", on="0:1"),
    "values": lambda: symqsp.certify("a x (1 - x^2)", "qsp", for_="a"),
    "on the circle": lambda: symqsp.certify("a z + 1/2", "gqsp", for_="a"),
    "box": lambda: symqsp.certify("a b x (1 - x)", "Q", for_all={"a": (0, 2), "b": (0, 2)}),
    "counterexample": lambda: symqsp.certify("a x", "qsp", for_all={"a": (0, 2)}),
    "named zeros": lambda: symqsp.step(zeros="a", form="sign"),
    "named phases": lambda: symqsp.response("[0, a, b]", "wx"),
    "named angles": lambda: symqsp.response("[[a, 0], [b, 1], [0, 0]]", "gqsp"),
}


class Stretched:
    """A result whose polynomial is 1% too large, and a little low, as a fault of the checker would allow."""

    def __init__(self, result):
        self.result = result
        self.polynomial = result.polynomial * Fraction(101, 100) - Fraction(1, 10**6)

    def __getattr__(self, name):
        return getattr(self.result, name)


@pytest.mark.parametrize("name", MADE)
def test_the_samples_tell_a_true_claim_from_a_false_one(name):
    result = MADE[name]()
    assert_true_on_samples(result)
    with pytest.raises(AssertionError):
        assert_true_on_samples(Stretched(result))


def is_costly(document):
    """A family, and a constant, are sampled in sympy, which is slow."""
    has_constants = any(name in str(document) for name in ("sqrt(", "cos(", "pi"))
    return len(str(document)) > 1200 or document["kind"] == "family" or has_constants


each_document = pytest.mark.parametrize(
    "document",
    [pytest.param(each, marks=[pytest.mark.slow] * is_costly(each)) for each in DOCUMENTS],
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
