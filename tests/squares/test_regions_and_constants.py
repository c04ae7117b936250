"""Exact squares on any region and with any exact numbers, and the lemmas' squares for those numbers."""

from fractions import Fraction

import mpmath
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp import InputError, Undecided, certify, sos

from ..support import altered, evaluate, mp, run, x

SEARCH = "1 - T_5(cosh(acosh(10)/5) sqrt(1 - x))^2/100"
NUMBERS = ["1", "2/3", "sqrt(2)", "pi", "cos(pi/7)", "2^(1/3) - 1", "2 cos(pi/3)", "1e-30 e", "1e30 sqrt(3)"]
REGIONS = ["-1:1", "0:inf", "-inf:2", "-inf:inf", "-sqrt(2):pi", "cos(pi/5):inf", "-inf:sqrt(3)"]


def number(text):
    return symqsp.Polynomial([text]).to_sympy().as_expr()


def expression(stored):
    return (
        symqsp.Polynomial(stored["coefficients"], stored["basis"], stored.get("domain")).to_sympy().as_expr()
    )


def assert_is_identity(f, stored, on):
    """By sympy's own arithmetic, from the document alone."""
    ends = [
        1 if end.endswith("inf") else side * (x - number(end)) for end, side in zip(on, (1, -1), strict=True)
    ]

    def factor(holder, root):
        square = expression(holder[root]) ** 2 if root in holder else 1
        return ends[0] ** int(holder.get("at_lower", 0)) * ends[1] ** int(holder.get("at_upper", 0)) * square

    weights = [number(term["weight"]) for term in stored["terms"]]
    assert all(sympy.N(weight, 30, maxn=1000) > 0 for weight in weights)
    total = sum(w * factor(term, "polynomial") for w, term in zip(weights, stored["terms"], strict=True))
    both = sympy.lambdify(x, [f, factor(stored.get("factors", {}), "square") * total], "mpmath")
    with mpmath.workdps(400):
        for point in (-3, 0, 5):
            wanted, found = both(point + 1 / mpmath.e)
            assert abs(wanted - found) <= mpmath.mpf("1e-150") * (1 + abs(wanted))


def assert_is_refused(document):
    with pytest.raises(InputError, match="does not pass the checker"):
        symqsp.load(document)


@pytest.mark.slow
@settings(max_examples=40)
@given(
    st.lists(st.sampled_from(NUMBERS), min_size=3, max_size=3), st.sampled_from(REGIONS), st.integers(0, 7)
)
def test_a_member_gets_an_identity(numbers, on, shape):
    a, b, c = (f"({each})" for each in numbers)
    lower, upper = on.split(":")
    text = f"((x^2 - {a})^2 + {b} (x + 1)^2)"
    text += f" (x - {c})^2" if shape & 1 else ""
    text += f" (x - ({lower}))" if shape & 2 and "inf" not in lower else ""
    text += f" ({upper} - x)^3" if shape & 4 and "inf" not in upper else ""
    result = sos(text, "nonnegative", on=on)
    assert_is_identity(result.polynomial.to_sympy().as_expr(), *result.document["sums"], (lower, upper))


@pytest.mark.parametrize(
    ("text", "on"),
    [
        ("0", "-1:1"),
        ("sqrt(2) sqrt(3) - sqrt(6)", "0:pi"),
        ("pi", "-inf:inf"),
        ("x^3 - x + 0.385", "0:inf"),
        ("(x^2 - 2)^2 + 1e-50", "-inf:inf"),
        ("(x^2 - sqrt(2))^2 + 1e-60", "-inf:inf"),
        ("x^2 - 2 sqrt(pi) x + pi", "-inf:inf"),
        ("2x - 1", "cos(pi/3):1"),
        ("x^4 + (sin(1)^2 + cos(1)^2 - 1) x + 1", "-inf:inf"),
        ("(sin(1)^2 + cos(1)^2 - 1) x^3 + x + 2", "-1:1"),
        ("((x^3 - x)^2 + 1) (x - 1/(pi + sqrt(2)))^2", "-1/(pi + sqrt(2)):inf"),
        ("x^3 - x + 1/2 - x^4/5", "0:pi"),
        ("T_21(x)/sqrt(2) + 1", "-1:1"),
        ("T_20(x) + pi", "-inf:inf"),
    ],
)
def test_degenerate_members(text, on):
    result = sos(text, "nonnegative", on=on, exact=True)
    assert_is_identity(result.polynomial.to_sympy().as_expr(), *result.document["sums"], on.split(":"))


def test_a_neighbour_is_refuted_and_an_unknown_relation_is_undecided():
    for text, is_member in (("(x - sqrt(2))^2", True), ("(x - sqrt(2))^2 - 1e-60", False)):
        for result in (
            sos(text, "nonnegative", on="0:2"),
            certify(text, "nonnegative", on="0:2", method="sos"),
        ):
            assert (result.member, "sums" in result.document) == (is_member, is_member)
    with pytest.raises(Undecided):
        sos("(x - sin(1)^2) (x - 1 + cos(1)^2)", "nonnegative")


def test_the_default_interval_and_the_options():
    assert (
        sos("1 - x^2", "nonnegative").document
        == sos("1 - x^2", "nonnegative", on="-1:1", exact=True).document
    )
    assert sos(certify("x", "nonnegative", on="0:inf")).document["on"] == ["0", "inf"]
    assert run("sos", "x", "--class", "nonnegative").exit_code == 1
    assert "applies to the class nonnegative" in run("sos", "x", "--on", "0:1").output


@pytest.mark.slow
def test_the_other_classes_have_a_sum_for_each_part():
    result = certify("x - x^3", "qsp", bound="2 sqrt(3)/9", method="sos")
    for side, stored in zip((-1, 1), result.document["sums"], strict=True):
        assert_is_identity(2 * sympy.sqrt(3) / 9 + side * (x - x**3), stored, ("-1", "1"))
    for result in (sos(SEARCH, exact=True), certify(SEARCH, method="sos")):
        p = result.polynomial.to_sympy().as_expr()
        for f, stored in zip((p / x, (1 - p) / (1 - x)), result.document["sums"], strict=True):
            assert_is_identity(f, stored, ("-inf", "inf"))
    assert "sums" in certify("pi x (1 - x)", strict=True, method="sos").document


@pytest.mark.parametrize(
    "alter",
    [
        lambda total: total["terms"][0].update(weight=total["terms"][0]["weight"] + " + 1e-60"),
        lambda total: total["terms"].pop(),
        lambda total: total["terms"].extend({**total["terms"][0], "weight": w} for w in ("pi", "-pi")),
        lambda total: total["terms"][0].update(at_upper=True),
        lambda total: total["terms"][0].update(at_lower=not total["terms"][0].get("at_lower")),
        lambda total: total["terms"][0]["polynomial"]["coefficients"].append("1e-60 pi"),
        lambda total: total["factors"].update(at_lower=0),
        lambda total: total["factors"].pop("square"),
        lambda total: total["factors"]["square"].update(coefficients=["0"]),
    ],
)
def test_an_altered_identity_is_refused(alter):
    document = sos("(x + pi) (x - sqrt(2))^2 (x^2 - sqrt(2) x + 1)", "nonnegative", on="-pi:inf").document
    alter(document["sums"][0])
    assert_is_refused(document)


def test_each_part_needs_its_own_sum():
    document = sos("pi x (1 - x)", exact=True).document
    for sums in (document["sums"][:1], document["sums"][::-1], []):
        assert_is_refused(document | {"sums": sums})
    assert_is_refused(certify("z/2").document | {"sums": document["sums"][:1]})
    assert_is_refused(certify("x^2", "P").document | {"sums": document["sums"]})


@pytest.mark.parametrize(
    "text",
    [
        SEARCH,
        "pi x (1 - x)",
        "x (1 - x) (x - pi/4)^2",
        "x (1 - x) (1 + 1e-40 pi x^2)",
        "T_2(2x - 1)/(-4 sqrt(2)) + 1/(4 sqrt(2))",
    ],
)
def test_the_lemmas_hold_for_the_polynomial_as_written(text):
    result = sos(text, digits=40)
    assert result.residual <= Fraction(1, 10**40)
    p, a, b, c, d = (
        sympy.lambdify(x, f.to_sympy().as_expr(), "mpmath")
        for f in (result.polynomial, *result.squares.values())
    )
    with mpmath.workdps(120):
        for t in mpmath.linspace(0, 1, 9):
            u, v, factor = mpmath.sqrt(t), mpmath.sqrt(1 - t), 1
            if result.class_ == "Q":
                v, factor = u, t * (1 - t)
            worst = max(abs(p(t) - factor * (c(u) ** 2 + d(u) ** 2)), abs(1 - p(t) - a(v) ** 2 - b(v) ** 2))
            assert worst * result.residual.denominator <= result.residual.numerator
    document = result.document
    assert_is_refused(document | {"residual": "1e-90"})
    assert_is_refused(document | {"proof": document["proof"] | {"places": 100}})


@pytest.mark.parametrize(
    ("text", "on"),
    [
        ("(T_24(x) - 1/2)^2 + 1e-20", "-1:1"),
        ("2 + T_43(x) + x/2", "-1:1"),
        ("(x - 1/3)^2 (x - 1/5) (pi/3 + T_45(x))", "1/5:1"),
        ("(sqrt(2) T_21(x) - x)^2 + 1e-9 x^41 + 2e-9", "-1:0.9"),
        ("x^50 + 1e-30", "-2:3"),
    ],
)
def test_a_long_sum_on_an_interval_is_an_identity(text, on):
    result = symqsp.sos(text, "nonnegative", on=on)
    (terms,) = result.sums
    with mpmath.workdps(200):
        assert all(mp(weight) >= 0 for weight, _, _ in terms)
        for t in map(mpmath.mpf, ("0.25", "7.5")):
            total = sum(mp(w) * evaluate(m, t, mp) * evaluate(s, t, mp) ** 2 for w, m, s in terms)
            assert mpmath.almosteq(total, evaluate(result.polynomial, t, mp), 1e-100)
    assert not symqsp.check(altered(result, "sums.0.terms.2.weight", "1"))


@pytest.mark.parametrize(("excess", "is_member"), [("0", True), ("1e-60", False)])
def test_a_long_rational_square_is_divided_out_beside_a_constant(excess, is_member):
    text = f"(T_12(x) - 1/3)^2 (pi + sqrt(2) x) - {excess}"
    assert symqsp.certify(text, "nonnegative").member is is_member
