"""The working of Sturm's theorem, against sympy's own sequences and counts."""

import pickle
import re
from fractions import Fraction
from itertools import pairwise

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp import InputError, LimitExceeded, Polynomial, certify, sturm_working

from ..support import run, x

SMOOTH = "10x^3 - 15x^4 + 6x^5"
LONG = "T_45(x)/2 + x/3"


def text_of(result):
    return [text for _, text in result.working.rows]


def sign_at(term, end, direction):
    return int(sympy.sign(term.LC() * direction ** term.degree() if end is None else term.eval(end)))


def assert_agrees_with_sympy(count):
    g = count.polynomial.to_sympy()
    assert count.roots == g.count_roots(*count.on)
    if g.degree() == 0:
        return
    # sympy starts from the monic polynomial, and so negates the sequence of one that leads with a minus.
    expected = [term * sympy.sign(g.LC()) for term in sympy.sturm(g)]
    for ours, theirs in zip(count.chain, expected, strict=True):
        ratio = ours.to_sympy().LC() / theirs.LC()
        assert ratio > 0
        assert ours.to_sympy() == theirs * ratio
    for end, direction, signs, changes in zip(
        count.on, (-1, 1), count.signs, count.sign_changes, strict=True
    ):
        assert list(signs) == [sign_at(term, end, direction) for term in expected]
        assert changes == sum(a != b for a, b in pairwise(filter(None, signs)))


@settings(max_examples=40)
@given(
    st.lists(st.integers(-4, 4), min_size=1, max_size=5),
    st.lists(st.sampled_from([-1, 0, 2, Fraction(1, 3)]), max_size=3),
    st.sampled_from([0, 60]),
    st.sampled_from(["-1:2", "0:inf", "-inf:2", "-inf:inf"]),
    st.sampled_from([None, "-1:1", "0:3"]),
)
def test_the_working_is_what_sympy_finds(coefficients, roots, lift, on, domain):
    p = Polynomial([*coefficients, 1]) + lift
    for root in roots:
        p *= Polynomial([-root, 1])
    result = certify(p.to_chebyshev(domain) if domain else p, "nonnegative", on=on, method="sturm")
    (step,) = result.working.steps
    product = step.count.polynomial
    for factor in [*step.end_factors, *([step.square] * 2 if step.square else [])]:
        product *= factor
    assert product == p
    assert_agrees_with_sympy(step.count)
    lower, upper = step.count.sign_changes
    assert step.count.polynomial.degree == 0 or f"so g has {lower} - {upper} = {lower - upper} " in str(
        result
    )


@pytest.mark.parametrize(
    ("p", "options", "identity"),
    [
        ("x (1 - x) (2 + x^2)/3", {"class_": "nonnegative", "on": "0:1"}, "p = x (1 - x) g"),
        ("(x + 2) (x - 5)^2", {"class_": "nonnegative", "on": "-2:inf"}, "p = (x + 2) h^2 g"),
        ("-x^3", {"class_": "nonnegative", "on": "-inf:0"}, "p = (-x) h^2 g"),
        ("x/4 - 1/4", {"class_": "bounded", "bound": "0.5"}, "p + 0.5 = (x + 1) g"),
    ],
)
def test_the_summary_says_how_g_comes_from_p(p, options, identity):
    assert f": {identity}, where" in str(certify(p, method="sturm", **options))


def test_a_mirror_image_and_a_zero_margin_have_no_count():
    first, second, *_ = certify(SMOOTH, "P", method="sturm").working.steps
    assert (second.count, second.mirror_of) == (None, first.condition)
    assert text_of(certify("0", "nonnegative", method="sturm")) == [
        "for p(x) >= 0 on [-1, 1]: p is the constant 0"
    ]


def test_a_long_sequence_is_in_balls_and_is_cut_short():
    result = certify(LONG, "qsp", method="sturm")
    count = result.working.steps[0].count
    assert (count.chain, count.roots, len(count.signs[0])) == (None, 0, 46)
    assert f"46 terms, computed in balls of {count.bits} bits" in str(result)
    assert "+ ... (degree 45)" in str(result)
    assert max(map(len, text_of(result))) < 110


def test_strictness_counts_the_multiple_roots():
    *_, zero, one = certify("x (1 + x^2)^2/4", "P", method="sturm", strict=True).working.steps
    assert zero.count.polynomial == Polynomial([1, 0, 1])
    assert one.count.polynomial.degree == 0
    assert_agrees_with_sympy(zero.count)
    (touching,) = certify("(1 - T_7(1 - 2x))/2", "P", method="sturm", strict=True).working.steps
    assert touching.count.roots == 3
    assert_agrees_with_sympy(touching.count)


@pytest.mark.parametrize(
    ("p", "options", "reason"),
    [
        ("2 T_45(x)", {"class_": "qsp"}, "the value at the witness"),
        ("x + x^2", {"class_": "qsp"}, "the parity"),
        ("0", {"class_": "Q", "strict": True}, "the root that the witness names"),
    ],
)
def test_a_refutation_may_need_no_count(p, options, reason):
    assert text_of(certify(p, method="sturm", **options)) == [
        f"{reason} settles it, and that proof needs no Sturm sequence"
    ]


def test_a_refutation_with_no_root_says_that_g_is_negative():
    assert "g < 0 at the witness, so g < 0 on (-inf, 0]" in text_of(certify("3x^2 - 2x^3", method="sturm"))


def test_only_asking_for_sturm_shows_it_and_the_document_is_the_same():
    asked, default = (certify("x^2 - x + 1", "nonnegative", on="0:inf", method=m) for m in ("sturm", "auto"))
    assert asked.document == default.document
    assert default.working is None
    assert str(asked).splitlines()[:3] == str(default).splitlines()


def test_the_working_survives_saving_and_pickling_and_shows_in_a_notebook(tmp_path):
    result = certify(SMOOTH, "P", method="sturm")
    result.save(tmp_path / "p.json")
    assert (
        sturm_working(tmp_path / "p.json") == sturm_working(symqsp.load(result.to_json())) == result.working
    )
    assert str(pickle.loads(pickle.dumps(result))) == str(result)
    for view in (result._repr_html_(), result.working._repr_html_()):
        assert "g(0.5) &gt; 0" in view


def test_there_is_no_working_for_another_proof_or_a_false_one():
    for other in (certify(SMOOTH, method="subdivision"), symqsp.range("x"), certify("z/2")):
        with pytest.raises(InputError, match="not a proof of membership by Sturm's theorem"):
            sturm_working(other)
    with pytest.raises(InputError, match="does not pass the checker"):
        sturm_working(certify(SMOOTH, method="sturm").document | {"class": "Q"})


def test_past_a_limit_the_default_method_is_named_and_does_decide():
    arguments = ["certify", LONG, "--class", "qsp", "--limit", "size=60000"]
    refused = run(*arguments, "--method", "sturm")
    assert refused.exit_code == 3
    assert "leave out --method sturm, and the default method will decide" in refused.output
    assert run(*arguments).exit_code == 0
    with symqsp.limits(size=60000), pytest.raises(LimitExceeded, match='leave out method="sturm"'):
        certify(LONG, "qsp", method="sturm")


def test_the_proof_prints_a_short_sequence_whole():
    p = Polynomial([0, "1/2", 0, "1/3"], "chebyshev", "-2:2")
    result = certify(p, "qsp", method="sturm")
    printed = re.findall(r"\\item\[\] \$g_\{\d+\} = (.*?)\$", str(symqsp.export(result, "proof")), re.DOTALL)
    terms = [sympy.parse_expr(re.sub(r"\\,|[{}\n]", " ", term), {"x": x}, "all") for term in printed]
    assert terms == [term.to_sympy().as_expr() for term in result.working.steps[0].count.chain]
    assert_agrees_with_sympy(result.working.steps[0].count)


def test_the_proof_leaves_a_long_sequence_to_the_computer():
    text = str(symqsp.export(certify(LONG, "qsp", method="sturm"), "proof"))
    assert "By computer" in text
    assert "has $46$ terms, and is too long to print" in text
    assert r"\item[]" not in text
