"""The squares in a summary and in a result, read back by sympy."""

import pickle
import re

import pytest
import sympy

import symqsp
from symqsp import certify, sos

from ..support import run, x


@pytest.mark.parametrize(
    ("text", "on", "row"),
    [
        ("x^4 - 2x + 2", "-inf:inf", "(x^2 - 1)^2 + 2 (x - 1/2)^2 + 1/2"),
        ("2 - x^2", "-1:1", "(x + 1) (1 - x) + 1"),
        ("x^3 - x + 1", "0:inf", "x (x - 1)^2 + 2 (x - 1/2)^2 + 1/2"),
        ("x^2 - sqrt(2) x + 1", "-inf:inf", "(x - sqrt(2)/2)^2 + 1/2"),
        ("(x - pi)^2 (x^2 + 1)", "-inf:inf", "(x - pi)^2 (x^2 + 1)"),
        ("2 - x^2", "-sqrt(2):sqrt(2)", "(x + sqrt(2)) (sqrt(2) - x)"),
    ],
)
def test_short_squares_are_printed(text, on, row):
    assert f"where    p = {row}\n" in run("sos", text, "--class", "nonnegative", "--on", on, "--exact").stdout


@pytest.mark.parametrize(
    ("text", "class_", "options"),
    [
        ("(x + x^3)/3", "qsp", {}),
        ("T_4(x)", "qsp", {}),
        ("(x + x^2)/2", "bounded", {}),
        ("x^3 - x + 1/2", "nonnegative", {"on": "0:1"}),
        ("x^3 - x + 1/2", "nonnegative", {"on": "0:pi"}),
        ("1 - x^3", "nonnegative", {"on": "-inf:1"}),
        ("x^4 - sqrt(2) x + 2", "nonnegative", {"on": "-inf:inf"}),
        ("(3 sqrt(3)/2) x (1 - x^2)", "qsp", {}),
        ("x/2", "bounded", {"bound": "pi - 5/2"}),
        ("pi x (1 - x)", "Q", {}),
        ("(x + x^3)/2", "P", {"strict": True}),
    ],
)
def test_every_class_prints_true_squares_and_the_result_holds_them(text, class_, options):
    result = certify(text, class_, method="sos", **options)
    names = {"x": x, "p": result.polynomial.to_sympy().as_expr()}
    rows = re.findall(r"where +(.*) = (.*)", str(result))
    assert len(rows) == (1 if class_ == "nonnegative" else 2)
    for row, terms in zip(rows, result.sums, strict=True):
        left, right = (sympy.parse_expr(side.replace("^", "**"), names, "all") for side in row)
        held = sum(w * m.to_sympy().as_expr() * s.to_sympy().as_expr() ** 2 for w, m, s in terms)
        assert sympy.cancel(sympy.expand(left - right)) == sympy.cancel(sympy.expand(left - held)) == 0
        assert all(w > 0 for w, _, _ in terms)
    assert (result.weighted_squares is None) == (class_ not in "PQ" and options.get("on") != "-inf:inf")
    assert str(symqsp.load(result.to_json())) == str(pickle.loads(pickle.dumps(result))) == str(result)


def test_long_squares_are_described_and_other_proofs_have_none():
    assert "p = a weighted sum of" in str(sos("T_21(x) + 3/2", "nonnegative"))
    assert "times factors of the ends" in str(certify("T_21(x)/2", "qsp", method="sos"))
    for result in (certify("x/2", "qsp"), certify("z/2"), sos("x"), sos("-1", "nonnegative")):
        assert result.sums is result.weighted_squares is None
