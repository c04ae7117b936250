"""What a type checker makes of a user's program."""

import os
import re
import subprocess
import sys
from typing import get_args

import pytest

from symqsp.commands.classes import ClassName
from symqsp.commands.conventions import ArrayConvention, ConventionName
from symqsp.kernel.classes import DEFINITIONS
from symqsp.kernel.conventions import ALL_CONVENTIONS, ANGLE_CONVENTIONS

from ..support import ROOT

# mypy must object to each line that ends in a comment, with that code, and to no other.
PROGRAM = """
from fractions import Fraction

import numpy as np
import sympy
from numpy.typing import NDArray
from typing_extensions import assert_type

import symqsp
from symqsp import ComplexNumber, ComplexPolynomial, Polynomial

member = symqsp.certify("x^3", class_="qsp")
assert_type(member.polynomial, Polynomial)
assert_type(member.witness, symqsp.Witness | None)
assert_type(symqsp.certify("z/2", "gqsp").polynomial, ComplexPolynomial)
assert_type(symqsp.certify("z/2").polynomial, Polynomial | ComplexPolynomial)
assert_type(symqsp.load("saved.json").polynomial, Polynomial | ComplexPolynomial)
assert_type(symqsp.repair("2x", "qsp", doubles=True).original, Polynomial)
assert_type(symqsp.step(degree=9, eps="1/10").polynomial("1/2"), Fraction | sympy.Expr)
assert_type(symqsp.approx("exp(x)", degree=3).polynomial, Polynomial)
assert_type(symqsp.approx("exp(x)", error=0.1, estimate=True), symqsp.DegreeEstimate)
assert_type(symqsp.read_polynomial("[0, 1]", basis="chebyshev"), Polynomial)
assert_type(symqsp.convert_phases([0, 0], "wx", to="wz"), tuple[Fraction, ...])
assert_type(symqsp.phases("x").phases, tuple[Fraction | sympy.Expr, ...] | None)
assert_type(symqsp.range("x").norm_at, Fraction | ComplexNumber)
assert_type(symqsp.step(eps="1/10", error=0.01, keep="proofs").error, Fraction)
assert_type(symqsp.step(eps="1/10", degree=9).error, Fraction)
assert_type(symqsp.design("x", error=0.1).to_numpy(), NDArray[np.float64])
assert_type(symqsp.phases("z", "gqsp").to_numpy(), NDArray[np.float64])
results: list[symqsp.Result] = [member, symqsp.phases("x")]

member.polynomial.lowest_power  # attr-defined
symqsp.certify("z/2").polynomial.to_sympy()  # union-attr
symqsp.certify("x", "P", bassis="monomial")  # call-overload
symqsp.step(degree="nine")  # call-overload
symqsp.certify("x", "qps")  # call-overload
symqsp.repair("x", "bonded")  # call-overload
symqsp.approx("x", "R", degree=1)  # call-overload
symqsp.sos("x", "qsp")  # arg-type
symqsp.design("x", error=0.1, convention="xw")  # call-overload
symqsp.phases("x", "reflexion")  # call-overload
symqsp.phases("z", "qrisp-gqsp").to_numpy().shape  # union-attr
symqsp.response([0, 0], "xw")  # arg-type
symqsp.verify_phases([0, 0], "x", "xw")  # arg-type
symqsp.convert_phases([0, 0], "wx", to="zw")  # call-overload
symqsp.export(member, "qasm", convention="xw")  # arg-type
symqsp.step(degree=9, last_zero="0.4").error < 1  # operator
"""


@pytest.mark.slow
def test_mypy_accepts_right_uses_and_rejects_wrong_ones(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    options = ["--config-file", ROOT / "pyproject.toml", "--cache-dir", ROOT / ".mypy_cache"]
    checked = subprocess.run(
        [sys.executable, "-m", "mypy", *options, "program.py"],
        capture_output=True,
        text=True,
        cwd=tmp_path,
        env=os.environ | {"MYPYPATH": str(ROOT)},
    )
    found = re.findall(r"^program\.py:(\d+): error: .*\[([a-z-]+)\]$", checked.stdout, re.M)
    lines = enumerate(PROGRAM.splitlines(), 1)
    expected = [(str(number), line.split("  # ")[1]) for number, line in lines if "  # " in line]
    assert set(found) == set(expected), checked.stdout + checked.stderr


def names_in(union):
    return {name for literal in get_args(union) for name in get_args(literal)}


def test_the_types_name_every_row_of_the_tables():
    assert names_in(ClassName) | {"any"} == set(DEFINITIONS)
    assert names_in(ConventionName) == set(ALL_CONVENTIONS)
    tuples = {name for name, row in ANGLE_CONVENTIONS.items() if row.shape == "triple"}
    assert names_in(ArrayConvention) == set(ALL_CONVENTIONS) - tuples
