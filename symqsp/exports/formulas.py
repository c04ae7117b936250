"""The exact polynomial as text for sympy or LaTeX."""

from collections.abc import Iterable, Iterator

from flint import fmpq

from ..kernel.exact.circles import ComplexPoly, parts_of
from ..kernel.exact.constants import Constant, Real
from ..kernel.exact.polynomials import RealPoly
from ..kernel.records import WrittenPoly
from ..kernel.targets.expressions import Node
from ..numeric.polynomials import is_written, local_variable, signed_sum
from .formula_trees import TreeSetter
from .sympy_trees import sympy_text

FORMULAS = ("sympy", "latex")

Term = tuple[Real, list[str]]  # a coefficient, and the symbols that it multiplies


def write_formula(p: WrittenPoly, to: str) -> bytes:
    is_latex = to == "latex"
    terms = _real_terms(p, is_latex) if isinstance(p, RealPoly) else _complex_terms(p, is_latex)
    return (_sum(terms, is_latex) + "\n").encode()


def expression_text(node: Node, to: str) -> str:
    if to == "sympy":
        return sympy_text(node)
    return TreeSetter(_fraction)(node).replace(r"\tfrac", r"\frac")


def _real_terms(p: RealPoly, is_latex: bool) -> Iterator[Term]:
    constant, *others = p.coefficients()
    yield constant, []
    if p.span is None:
        for k, c in enumerate(others, 1):
            power = f"x^{{{k}}}" if is_latex else f"x**{k}"
            yield c, ["x" if k == 1 else power]
        return
    line = local_variable(p.span)
    argument = _sum([(line[1], ["x"]), (line[0], [])], is_latex)
    for k, c in enumerate(others, 1):
        yield c, [rf"T_{{{k}}}\left({argument}\right)" if is_latex else f"chebyshevt({k}, {argument})"]


def _complex_terms(p: ComplexPoly, is_latex: bool) -> Iterator[Term]:
    imaginary_unit = "i" if is_latex else "I"
    for k, (real, imag) in enumerate(zip(*parts_of(p), strict=True), p.lowest_power):
        if k == 0:
            power = []
        elif k == 1:
            power = ["z"]
        else:
            power = [f"z^{{{k}}}" if is_latex else f"z**({k})"]
        yield real, power
        yield imag, [imaginary_unit, *power]


def _sum(terms: Iterable[Term], is_latex: bool) -> str:
    def signed_product(c: Real, symbols: list[str]) -> tuple[fmpq, str]:
        text = _factor(c, is_latex)
        size = text.removeprefix("-")
        factors = symbols if symbols and size == "1" else [size, *symbols]
        return fmpq(1 if size == text else -1), (" " if is_latex else "*").join(factors)

    return signed_sum(signed_product(c, symbols) for c, symbols in terms if is_written(c))


def _factor(c: Real, is_latex: bool) -> str:
    """The number as the first factor of a product. A sign at its start belongs to all of it."""
    if not isinstance(c, Constant):
        return _fraction(c) if is_latex else str(c)
    text = expression_text(c.node, "latex" if is_latex else "sympy")
    return f"({text})" if c.node.operation == "sum" else text


def _fraction(c: fmpq) -> str:
    if c.q == 1:
        return str(c)
    return rf"{'-' if c < 0 else ''}\frac{{{abs(c.p)}}}{{{c.q}}}"
