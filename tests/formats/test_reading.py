"""Files and objects as users have them give the same polynomial as the clean list, or a clear message."""

import copy
import json
import re
from decimal import Decimal
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import sympy

import symqsp
from symqsp import InputError, Polynomial, read_polynomial

from ..support import x

VALUES = [0.5, -0.25, 0.0, 1.5]
CLEAN = Polynomial(VALUES)
COLUMN = "0.5\n-0.25\n0\n1.5\n"


def from_file(tmp_path, contents, **options):
    path = tmp_path / "input.txt"
    path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
    return read_polynomial(path, **{"basis": "monomial", **options})


def tagged(values, imaginary=0.0):
    entries = [{"@type": "@qspx/complex", "re": value, "im": imaginary} for value in values]
    coefficients = {"@type": "@qspx/ndarray/complex", "shape": [len(values)], "values": entries}
    return json.dumps({"@type": "@qspx/polynomial", "support_start": 0, "coeffs": coefficients})


@pytest.mark.parametrize(
    "contents",
    [
        json.dumps(VALUES),
        '["1/2", "-1/4", 0, "1.5"]',
        json.dumps({"basis": "monomial", "coefficients": VALUES}),
        tagged(VALUES),
        str(np.array(VALUES)),
        repr(np.array(VALUES)),
        repr(np.array(VALUES, dtype=np.float32)),
        repr(np.array(VALUES, dtype=complex)),
        repr(list(np.array(VALUES))),
        repr(np.array([VALUES]).T),
        repr(np.polynomial.Polynomial(VALUES)),
        repr(tuple(VALUES)),
        "c = [0.5 -0.25 ...\\n 0 1.5];".replace("\\n", "\n"),
        "[0.5; -0.25; 0; 1.5]",
        "{1/2, -2.5*^-1, 0, 1.5`20.}",
        COLUMN,
        "0.5,-0.25,0,1.5",
        "0.5\t-0.25\t0\t1.5\n",
        "0.5 -0.25 0 1.5",
        "0,0.5\n1,-0.25\n2,0\n3,1.5",
        "3\t1.5\n0\t0.5\n1\t-0.25",
        "degree,coefficient\r\n0,0.5\r\n1,-0.25\r\n2,0\r\n3,1.5\r\n",
        "0,5;-0,25;0;1,5",
        "k;c\n0;0,5\n1;-0,25\n2;0\n3;1,5\n",
        "# made today\nMy filter\n\n0.5  # constant\n\n-0.25\n0\n1.5\n\n",
        COLUMN.replace("-", "\N{MINUS SIGN}"),
        COLUMN.encode("utf-8-sig"),
        COLUMN.encode("utf-16"),
        COLUMN.encode("utf-16-be"),
        ("Filtre \xe9gal\n" + COLUMN).encode("cp1252"),
        "1/2 - x/4 + 1.5x^3\n",
        "Report,\n,\nk,c\n0,0.5\n1,-0.25\n3,1.5\n",
        f"```csv\n{COLUMN}```",
        "// fitted\n" + json.dumps({"coefficients": VALUES}),
        "5.0D-01\n-2.5D-01\n0.0D+00\n1.5D+00",
    ],
)
def test_spellings_of_one_polynomial(tmp_path, contents):
    assert from_file(tmp_path, contents) == CLEAN


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        ("1,5", "line 1.*decimal comma"),
        ("1,5\n2,5", "decimal comma"),
        (str(np.arange(2000.0)), "entry 3.*hides"),
        ("1,,2", "cell 2 is empty"),
        ("[1,,2]", "entry 1 is empty"),
        ("1\nNaN\n2", "line 2.*finite"),
        ("nan\n1\n2", "line 1.*finite"),
        ("[1, Infinity]", "entry 1"),
        ("[1, 2+1e-17j]", "entry 1.*imaginary"),
        (tagged(VALUES, 1e-17), "entry 0.*imaginary"),
        ("[1, 2", "not closed"),
        ("", "empty"),
        ("[[1, 2], [3, 4]]", "matrix"),
        ("1, 0.5\n2, 0.25", "starts at 1"),
        ("1 2 3\n4 5 6", "line 1"),
        ("1\n#DIV/0!\n2", "line 2"),
        ("[1] [2]", "after the list"),
        ("1\n2\nTotal", "line 3"),
        (b"\x80\x04\x95\x00\x00", "binary"),
        ('{"coefficients": [1], "order": "random"}', "order"),
        ('{"basis": "chebyshev", "coefficients": [1, 2]}', "basis="),
        ("[true, 1]", "entry 0"),
        ("0,\n1,\n2,\n", "no values"),
        ("degree\n0\n1\n2\n", "no values"),
    ],
)
def test_damage_is_named(tmp_path, contents, cause):
    with pytest.raises(InputError, match=cause):
        from_file(tmp_path, contents)


def test_numpy_files(tmp_path):
    np.save(tmp_path / "a.npy", VALUES)
    np.savetxt(tmp_path / "a.txt", VALUES, header="coefficients")
    assert [read_polynomial(tmp_path / name, basis="monomial") for name in ("a.npy", "a.txt")] == [CLEAN] * 2
    np.save(tmp_path / "objects.npy", np.array([Fraction(1, 2)], dtype=object))
    with pytest.raises(InputError, match="pickles are never loaded"):
        read_polynomial(tmp_path / "objects.npy", basis="monomial")
    with pytest.raises(InputError, match="cut short"):
        from_file(tmp_path, (tmp_path / "a.npy").read_bytes()[:-3])


def test_order_parity_and_doubles():
    assert read_polynomial(VALUES[::-1], basis="monomial", order="descending") == CLEAN
    assert read_polynomial("[1, 2]", basis="monomial", parity="odd", order="descending") == Polynomial(
        [0, 2, 0, 1]
    )
    assert read_polynomial("[1, 2]", basis="monomial", parity="even") == Polynomial([1, 0, 2])
    assert read_polynomial("[0, 0.1]", basis="monomial")(1) == Fraction(1, 10)
    assert read_polynomial("[0, 0.1]", basis="monomial", doubles=True)(1) == Fraction(0.1)
    assert read_polynomial("0.1 x", doubles=True)(1) == Fraction(0.1)


@pytest.mark.parametrize(
    "source",
    [
        [Fraction(1, 2), Decimal("-0.25"), 0, "3/2"],
        [mpmath.mpf(v) for v in VALUES],
        np.array(VALUES),
        np.array(VALUES, dtype=np.float16),
        np.array(VALUES, dtype=complex),
        np.poly1d(VALUES[::-1]),
        np.polynomial.Polynomial(VALUES),
        (1 - x / 2 + 3 * x**3) / 2,
        sympy.Poly((1 - x / 2 + 3 * x**3) / 2, x),
        sympy.Matrix([sympy.Rational(v) for v in VALUES]),
    ],
)
def test_objects_are_read_and_left_alone(source):
    before = copy.deepcopy(source)
    assert read_polynomial(source, basis="monomial") == CLEAN
    assert repr(source) == repr(before)


def test_flint_polynomials_are_copied():
    source = flint.fmpq_poly([2, -1, 0, 6], 4)
    p = read_polynomial(source)
    source[0] = 7
    assert p == CLEAN


@pytest.mark.parametrize("kind", ["Polynomial", "Chebyshev", "Legendre", "Laguerre", "Hermite", "HermiteE"])
@pytest.mark.parametrize(("domain", "window"), [([-1, 1], [-1, 1]), ([0, 4], [-1, 1]), ([2, 1], [0, 0.5])])
def test_numpy_series_keep_their_domain_and_window(kind, domain, window):
    series = getattr(np.polynomial, kind)(VALUES, domain=domain, window=window)
    p = read_polynomial(series)
    assert [float(p(t)) for t in (-0.5, 0.25, 3)] == pytest.approx(series(np.array([-0.5, 0.25, 3])))


def test_a_subclass_of_numpy_polynomial_must_say_its_basis():
    class Target(np.polynomial.Polynomial):
        pass

    with pytest.raises(InputError, match="basis="):
        read_polynomial(Target(VALUES))
    assert read_polynomial(Target(VALUES), basis="chebyshev") == Polynomial(VALUES, "chebyshev")


@pytest.mark.parametrize(
    "source",
    [{1, 2}, {0: 1}, None, sympy.sqrt(x), sympy.sin(x), x * sympy.Symbol("y"), [1, None], np.eye(2)],
)
def test_other_objects_are_refused(source):
    with pytest.raises(InputError):
        read_polynomial(source, basis="monomial")


@pytest.mark.parametrize(
    "text",
    [
        "x^3 // 2 + 5",
        "x^3 //2",
        "x^3 //\n2",
        "x^2 + x % 2",
        "x^3 (* 2 *) + 1",
        "x^3 // sqrt(2)",
        "x^3 // pi",
        "x^3 // alpha + 5",
        "5 // 2",
        "x^3\n5",
        "x\n-1",
        "x^3 +\n5\n7",
        "```x + 5\nx",
    ],
)
def test_no_part_of_an_expression_is_dropped(text, tmp_path):
    (tmp_path / "p.txt").write_text(text)
    for source in (text, tmp_path / "p.txt"):
        with pytest.raises(InputError):
            read_polynomial(source, basis="monomial")


@pytest.mark.parametrize(
    "text", ["x^3 +\n5", "x^3\n+5", "// 2\nx^3 # 2 + 1\n% 7\n + 5", "x^3 + 5 // a cubic"]
)
def test_an_expression_in_a_file_may_have_lines_and_comments(text, tmp_path):
    (tmp_path / "p.txt").write_text(text)
    assert read_polynomial(tmp_path / "p.txt") == Polynomial([5, 0, 0, 1])


def test_a_comment_beside_an_argument_is_refused_or_named():
    with pytest.raises(InputError, match="comment or more of the expression"):
        read_polynomial("x^3 # + 5")
    assert "'# the cubic' was read as a comment" in symqsp.certify("x^3 # the cubic").notes


@pytest.mark.parametrize("text", ["1 // 2\n3 # 4", "x^0 x^1\n1 3", "x\n1\n+3"])
def test_lists_keep_their_comments_and_headers(text):
    assert read_polynomial(text, basis="monomial") == Polynomial([1, 3])


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("1/20x", "(1/20)*x"),
        ("1/20 x", "(1/20)*x"),
        ("x - 1/2/3(x + 1)", "x - (1/2/3)*(x + 1)"),
        ("2^-2x", "(2^-2)*x"),
        ("1 - 2^3x", "1 - (2^3)*x"),
    ],
)
def test_a_quotient_beside_a_factor_is_shown_as_read(text, reading):
    result = symqsp.certify(text, "bounded")
    assert reading in str(result)
    assert not re.search(r"/\d+ ?x", str(result))
    assert result.polynomial == read_polynomial(reading)


def test_approx_shows_a_quotient_as_read_or_refuses_it():
    summary = str(symqsp.approx("1/20 x", "any", degree=0, weight="1/2 exp(x)", digits=2))
    assert ("(1/20)*x" in summary, "(1/2)*exp(x)" in summary, "1/20 x" in summary) == (True, True, False)
    with pytest.raises(InputError, match="add brackets"):
        symqsp.approx("1/20x", "any", degree=0)
