"""A file whose entries are constants gives the same polynomial however it was saved."""

import pytest
import sympy

from symqsp import InputError, Polynomial, certify, read_polynomial

from ..support import x

VALUES = [sympy.pi / 4, 0, 3 * sympy.sqrt(3) / 2, -sympy.cos(sympy.pi / 7) / 2]
TEXTS = {
    "typed": "[pi/4, 0, 3 sqrt(3)/2, -cos(pi/7)/2]",
    "sympy": str(VALUES),
    "tuple": str(tuple(VALUES)),
    "json": '["pi/4", 0, "3*sqrt(3)/2", "-cos(pi/7)/2"]',
    "record": '{"coefficients": ["pi/4", 0, "3 sqrt(3)/2", "-cos(pi/7)/2"]}',
    "numpy": "c = np.array([np.pi / 4, 0, 3 * np.sqrt(3) / 2,\n    -np.cos(np.pi / 7) / 2], dtype=float)",
    "matlab": "c = [pi/4 0 3*sqrt(3)/2 -cos(pi/7)/2];",
    "matlab column": "c = [pi/4; 0; 3*sqrt(3)/2; -cos(pi/7)/2];",
    "mathematica": "{Pi/4, 0, (3 Sqrt[3])/2, -(1/2) Cos[Pi/7]}",
    "pasted": "[π/4, 0, 3√3/2, \N{MINUS SIGN}cos(π/7)/2]",
    "column": "pi/4\n0\n3*sqrt(3)/2\n-cos(pi/7)/2\n",
    "headed column": "coefficient\npi/4\n0\n3 * sqrt(3) / 2\n-cos(pi/7)/2\n",
    "row": "pi/4,0,3 sqrt(3)/2,-cos(pi/7)/2\n",
    "spaced row": "pi/4 0 3*sqrt(3)/2 -cos(pi/7)/2\n",
    "indexed": 'k,c\r\n0,pi/4\r\n2,"3*sqrt(3)/2"\r\n3,-cos(pi/7)/2\r\n',
    "tabs": "k\tc\n0\tpi/4\n2\t3 sqrt(3)/2\n3\t-cos(pi/7)/2\n",
    "expression": "Pi/4 + (3 Sqrt[3])/2 x^2 - Cos[Pi/7] x^3/2",
    "broken expression": "π/4 + (3√3/2) x^2\n  - cos(π/7) x^3/2",
}


@pytest.mark.parametrize("name", TEXTS)
def test_each_spelling(name, tmp_path):
    (tmp_path / "p.txt").write_bytes(TEXTS[name].encode())
    assert list(read_polynomial(tmp_path / "p.txt", basis="monomial").coefficients) == VALUES


def test_objects():
    expression = sum(c * x**k for k, c in enumerate(VALUES))
    sources = [VALUES, list(map(str, VALUES)), sympy.Matrix(VALUES), expression, sympy.Poly(expression, x)]
    assert all(read_polynomial(each, basis="monomial") == Polynomial(VALUES) for each in sources)


def test_a_constant_may_hold_commas():
    root = sympy.CRootOf(x**5 - x - 1, 0)
    for text in (
        "[1, CRootOf(x^5 - x - 1, 0)]",
        "1\nCRootOf(x**5 - x - 1, 0)",
        "1 + CRootOf(x^5 - x - 1, 0) x",
    ):
        assert read_polynomial(text, basis="monomial").coefficients == (1, root)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[1 3 sqrt(3) / 2]", "one number or several"),
        ("1\n3 sqrt(3)/2", "one number or several"),
        ("[0, 1/2 sqrt(3)]", "one number or several"),
        ("[0, pi/2 pi/4]", "one number or several"),
        ("[0, 1/2sqrt(3)]", "two ways"),
        ("[0, sqrt(-2)]", "entry 1: a number is not real"),
        ("[0, 1/(sqrt(2)^2 - 2)]", "divides by zero"),
        ("[0, sqr(2)]", "entry 1"),
    ],
)
def test_a_doubtful_entry_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_polynomial(text, basis="monomial")


def test_a_domain_may_have_irrational_ends():
    t = 2 * x / sympy.pi - 1
    expected = read_polynomial(sympy.expand(1 + sympy.sqrt(2) * t + 3 * sympy.chebyshevt(3, t)))
    listed = ["1", "sqrt(2)", "0", "3"]
    assert read_polynomial(listed, basis="chebyshev", domain="0:pi") == expected
    assert read_polynomial({"coefficients": listed, "basis": "chebyshev", "domain": ["0", "pi"]}) == expected


@pytest.mark.parametrize(
    "text",
    [
        "0^(1 + x^2) - 1/2",
        "(-1)^x x",
        "x sqrt(0x - 2)",
        "x (sqrt(x^2) - x)/(sqrt(x^2) - x)",
        "x max(x, 0)/max(x, 0)",
    ],
)
def test_an_identity_is_not_used_where_its_terms_are_undefined(text):
    with pytest.raises(InputError):
        certify(text, "nonnegative")


def test_a_radical_may_be_divided_out():
    assert read_polynomial("sin(3 acos(x))/sqrt(1 - x^2)") == read_polynomial("4x^2 - 1")
