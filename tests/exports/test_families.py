"""A family's formula is the one that was given, its section compiles, and what that prints is true."""

import re
import shutil
import subprocess
from functools import cache

import pytest
import sympy

import symqsp
from symqsp import InputError, certify, export
from symqsp.exports.documents import FORMATS

from ..support import x

CUBIC = "x + a x (1 - x)(1 - 2x)"
MADE = {
    "interval": lambda: certify(CUBIC, "P", for_="a"),
    "strict": lambda: certify(CUBIC.replace("a", "a_1"), "P", for_="a_1", strict=True),
    "rays": lambda: certify("1 - T_3(gamma sqrt(1 - x))^2/T_3(gamma)^2", "P", for_="gamma"),
    "point": lambda: certify("(x - a)(x - 1)", "nonnegative", on="-inf:inf", for_="a"),
    "empty": lambda: certify("x^2 - 2 + a x", "nonnegative", on="-1:sqrt(2)", for_="a"),
    "roots": lambda: certify("a T_5(x)/3 + a^2 T_3(x)/5 + x/9", "qsp", for_="a=0:pi"),
    "circle": lambda: certify("(1 + a z)/3", "gqsp", bound="1/sqrt(2)", for_="a"),
    "line": lambda: certify("x/(1 + lambda^2)", "qsp", for_all="lambda"),
    "corners": lambda: certify(CUBIC.replace("a", "a b"), "P", for_all={"a": (0, 2), "b": (0, "pi")}),
    "controls": lambda: certify("(p^2 + my_b_^2) x/3", "qsp", for_all={"p": (0, 1), "my_b_": (-1, 1)}),
    "witness": lambda: certify(CUBIC, "P", for_all={"a": (0, 9)}),
    "undefined": lambda: certify("a x/a", "qsp", for_all="a"),
    "step": lambda: symqsp.step(zeros="a", form="sign"),
    "step for": lambda: symqsp.step(zeros="a", for_="a"),
}


@cache
def section(name):
    return str(export(MADE[name](), "proof"))


@pytest.mark.parametrize("name", ["a", "gamma", "lambda", "S", "N", "E", "a_1", "import"])
def test_a_name_stays_a_symbol_in_sympy(name):
    result, a = (
        certify(f"{name} x^3/sqrt(2) + {name}^2 x/9", "qsp", for_all={name: (0, 1)}),
        sympy.Symbol(name),
    )
    for basis in ("monomial", "chebyshev"):
        formula = sympy.sympify(str(export(result, "sympy", basis=basis)))
        assert sympy.expand(formula - a * x**3 / sympy.sqrt(2) - a**2 * x / 9) == 0


def test_names_in_latex():
    result = certify("(gamma + a_1 + input_ x)/4", "bounded", for_all=["gamma=0:1", "a_1=0:1", "input_=0:1"])
    assert all(name in str(export(result, "latex")) for name in (r"{\gamma}", "a_{1}", r"\mathit{input\_}"))


def test_a_divisor_that_cancels_is_named():
    assert export(MADE["undefined"](), "sympy").notes == ("the family is undefined where a = 0",)


def test_named_angles_have_a_formula_and_nothing_else():
    result, beta = symqsp.response("[0, beta, 0]", "wx"), sympy.Symbol("beta")
    assert sympy.expand(sympy.sympify(str(export(result, "sympy"))) - sympy.cos(beta) * (2 * x**2 - 1)) == 0
    for refused in (
        lambda: export(result, "proof"),
        lambda: symqsp.plot(result),
        lambda: symqsp.range(result),
    ):
        with pytest.raises(InputError, match="has parameters"):
            refused()


def test_what_needs_one_polynomial_refuses_a_family():
    result = MADE["interval"]()
    for to in set(FORMATS) - {"sympy", "latex", "proof"}:
        with pytest.raises(InputError, match="a family has parameters"):
            export(result, to)
    for command in (symqsp.range, symqsp.phases, symqsp.sos, symqsp.repair, certify):
        with pytest.raises(InputError, match="family, which has parameters"):
            command(result)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("interval", r"if and only if $0 \le a \le 8$."),
        ("strict", r"if and only if $0 \le a_{1} < 8$."),
        ("rays", r"if and only if ${\gamma} \le -1$ or $1 \le {\gamma}$."),
        ("rays", "Excluded: the family is undefined."),
        ("point", "if and only if $a = 1$."),
        ("empty", "There is no $a"),
        ("corners", "its polynomials at the corners"),
        ("controls", "Their number is $9$"),
        ("witness", "Take $a = 9$."),
        ("step for", "Excluded: the zeros are not in order."),
    ],
)
def test_the_section_states_the_claim(name, text):
    assert text in section(name)


def test_each_witness_in_the_table_is_a_value_of_the_family():
    rows = re.findall(r"& \\raggedright \$(.*?)\$ & .*but \$p\((.*?)\) = (.*?)\$", section("interval"))
    assert len(rows) >= 2
    for row in rows:
        a, at, value = (sympy.Rational(re.sub(r"\\tfrac\{(.*)\}\{(.*)\}", r"\1/\2", text)) for text in row)
        assert at + a * at * (1 - at) * (1 - 2 * at) == value


def test_a_case_that_the_checker_does_not_replay_is_not_printed():
    document = MADE["interval"]().document
    witness = {"condition": "p(x) <= 1 on [0, 1]", "x": "1/7", "value": "12345"}
    document["proof"]["cases"].append({"at": "8", "witness": witness})
    with pytest.raises(InputError, match="not replayed"):
        export(document, "proof")


@pytest.mark.skipif(shutil.which("pdflatex") is None, reason="needs pdflatex")
@pytest.mark.slow
def test_the_sections_compile(tmp_path):
    preamble = r"\documentclass{article}\usepackage{amsmath,amssymb,amsthm}\begin{document}"
    (tmp_path / "all.tex").write_text("\n".join([preamble, *map(section, MADE), r"\end{document}"]))
    command = ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "all.tex"]
    outcome = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False, timeout=120)
    assert outcome.returncode == 0, outcome.stdout
    assert "Overfull" not in outcome.stdout
