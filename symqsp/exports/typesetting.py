"""Numbers, polynomials and sentences in LaTeX, with amsmath alone. Long ones break across lines."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, groupby

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic.numbers import abbreviate
from ..kernel.errors import InputError
from ..kernel.exact.circles import ComplexPoly, parts_of
from ..kernel.exact.constants import Constant, Real
from ..kernel.exact.polynomials import RealPoly
from ..kernel.targets.expressions import Node, parse
from ..kernel.targets.table import FUNCTIONS, WITH_ORDER
from ..numeric.polynomials import local_variable, signed_sum
from ..numeric.weighted_squares import Term
from .formula_trees import TreeSetter

_SYMBOLS = [
    (r"sqrt\((.*?)\)|sqrt (x)", r"\\sqrt{\1\2}"),
    (r"(?<![0-9.])1e(-?[0-9]+)", r"10^{\1}"),
    (r"(?<=[0-9])e(-?[0-9]+)", r" \\cdot 10^{\1}"),
    (r"([0-9]{30})(?=[0-9]{10})", r"\1\\penalty5000" + "\n"),  # inside a number only as a last resort
    (r"([0-9]{12}/)", r"\1\\allowbreak "),
    (r"\b([UV])([01]{2})", r"\1_{\2}"),
    (r"\b(Re|Im|sign)\b", r"\\operatorname{\1}"),
    (r"\b([PQ])\b", r"\\mathcal{\1}"),
    (r"\binf\b", r"\\infty"),
    (r", ", r",\\allowbreak "),
    (r"<=", r"\\le"),
    (r">=", r"\\ge"),
    (r"!=", r"\\ne"),
]
_UNBROKEN = 16  # characters of literal text between places where a line may break
_WORD = re.compile(r"(?!Re$|Im$|pi\b|inf\b)(?:a|[A-Za-z][a-z][a-z'-]*)[,:;]?")
_FORMULA = re.compile(r"[A-Za-z0-9 .,:;'()\[\]|<>=!+/^-]*")
# A constant is written with no space outside brackets, but round the signs of a sum.
_OPERAND = re.compile(r"[0-9]+(?:\.[0-9]+)?(?:e-?[0-9]+)?|[A-Za-z][A-Za-z0-9_]*|(?=\()")
_IRRATIONAL = re.compile(rf"\b(?:pi\b|e\b|(?:{'|'.join([*FUNCTIONS, *WITH_ORDER])}|CRootOf)\()|\^\(|\*")


def literal(text: str) -> str:
    """Any text in typewriter type. Only letters and digits reach TeX as themselves."""

    def shown(c: str) -> str:
        if c.isascii() and c.isalnum():
            return c
        if c == " ":
            return "\\ "
        return rf"\symbol{{{ord(c)}}}" if " " < c <= "~" else rf"\symbol{{60}}U+{ord(c):04X}\symbol{{62}}"

    pieces = ("".join(map(shown, text[k : k + _UNBROKEN])) for k in range(0, len(text), _UNBROKEN))
    return r"\texttt{" + "\\allowbreak{}%\n".join(pieces) + "}"


def symbols(formula: str) -> str:
    """A formula as the kernel writes it, for maths mode. Each constant in it is set from its tree."""
    return "".join(_plain(part) if isinstance(part, str) else _tree(part) for part in _parts(formula))


def _parts(formula: str) -> Iterator[str | Node]:
    """The irrational products in a formula, and the text around them."""
    done = start = 0
    while start < len(formula) and _IRRATIONAL.search(formula, start):
        end = _end_of_product(formula, start)
        node = _constant(formula[start:end])
        if node is None:  # there may be one inside a bracket, or after this name or number
            operand = _OPERAND.match(formula, start)
            start = max(operand.end() if operand else 0, start + 1)
        else:
            yield from (formula[done:start], node)
            done = start = end
    yield formula[done:]


def _end_of_product(formula: str, start: int) -> int:
    end = start
    while operand := _OPERAND.match(formula, start):
        end = operand.end()
        depth = 0
        while formula.startswith("(", end) or (depth and end < len(formula)):
            depth += {"(": 1, ")": -1}.get(formula[end], 0)
            end += 1
        if not formula.startswith(("*", "/", "^"), end):
            break
        start = end + 1
    return end


def _constant(text: str) -> Node | None:
    if not _IRRATIONAL.search(text) or (text.startswith("(") and _is_one_bracket(text)):
        return None
    try:
        node = parse(text, {})
    except InputError:
        return None
    return None if _has_variable(node) else node


def _is_one_bracket(text: str) -> bool:
    """Such brackets may be those of p(...), so they must stay."""
    depths = accumulate({"(": 1, ")": -1}.get(c, 0) for c in text[:-1])
    return all(depths)


def _has_variable(node: Node) -> bool:
    return node.operation == "x" or any(map(_has_variable, node.arguments))


def _plain(formula: str) -> str:
    for pattern, replacement in _SYMBOLS:
        formula = re.sub(pattern, replacement, formula)
    return formula


def prose(sentence: str) -> str:
    """The kernel's words, with their formulas in maths mode. They must hold no text of a user's."""
    parts = []
    for is_word, run in groupby(sentence.split(), key=lambda word: bool(_WORD.fullmatch(word))):
        text = " ".join(run)
        formula = text.rstrip(",:;")
        if is_word:
            parts.append(re.sub(r"\b(g?qsp|zy|wx-im|wx|wz|reflection)\b", r"\\texttt{\1}", text))
        elif not formula:
            parts.append(text)
        elif all(_FORMULA.fullmatch(part) for part in _parts(text) if isinstance(part, str)):
            parts.append(f"${symbols(formula)}${text[len(formula) :]}")
        else:
            parts.append(literal(text))
    before = " " if sentence.startswith(" ") else ""
    after = " " if sentence.endswith(" ") else ""
    return before + " ".join(parts) + after


def number(c: Real) -> str:
    """The exact value. A rational is a fraction or a decimal, and a constant is set from its tree."""
    if isinstance(c, Constant):
        return _tree(c.node)
    text = abbreviate(abs(c))
    sign = "-" if c < 0 else ""
    is_simple = c.q < 1000 and c.height_bits() < 40
    is_short_fraction = "/" in text and len(text) < 50  # a stacked fraction cannot break across lines
    if c.q != 1 and (is_simple or is_short_fraction):
        return rf"{sign}\tfrac{{{abs(c.p)}}}{{{c.q}}}"
    return sign + (f"({_plain(text)})" if "/" in text else _plain(text))


_tree = TreeSetter(number)


def numbers(values: Iterable[Real]) -> str:
    """A list, set apart, that ends a sentence."""
    return displayed("$,\n$".join(map(number, values)))


def combination(terms: Iterable[tuple[Real, str]]) -> str:
    """The sum of each coefficient times the symbol beside it, with one term to a line."""

    def signed(c: Real, name: str) -> tuple[fmpq, str]:
        text = _tree.factor(c.node) if isinstance(c, Constant) else number(c)
        size = text.removeprefix("-")
        if name:
            size = name if size == "1" else rf"{size}\,{name}"
        return fmpq(-1 if text.startswith("-") else 1), size

    return signed_sum((signed(c, name) for c, name in terms if isinstance(c, Constant) or c), gap="\n")


def powers(f: fmpq_poly | Sequence[Real], variable: str = "x") -> str:
    """The polynomial with these coefficients, from the highest power down."""
    names = ["", variable, *(f"{variable}^{{{k}}}" for k in range(2, len(f)))]
    return combination((f[k], names[k]) for k in reversed(range(len(f))))


def polynomial(p: RealPoly) -> str:
    """p exactly, in its own basis."""
    if p.span is None:
        return powers(p.coefficients())
    inner = powers(local_variable(p.span))
    return combination((c, f"T_{{{k}}}({inner})" if k else "") for k, c in enumerate(p.coefficients()))


def complex_polynomial(p: ComplexPoly) -> str:
    """P exactly, from the lowest power of z up."""
    terms: list[tuple[Real, str]] = []
    for k, (real, imag) in enumerate(zip(*parts_of(p), strict=True), p.lowest_power):
        power = {0: "", 1: "z"}.get(k, f"z^{{{k}}}")
        terms += [(real, power), (imag, rf"i\,{power}" if power else "i")]
    return combination(terms)


def squares(common: fmpq_poly, terms: Sequence[Term], variable: str) -> str:
    """The square of `common`, times the weighted squares of monic polynomials."""

    def square(s: fmpq_poly) -> str:
        if sum(map(bool, s.coeffs())) > 1:
            return f"{bracketed(powers(s, variable))}^{{2}}"
        return f"{variable}^{{{2 * s.degree()}}}" if s.degree() > 0 else ""

    if len(terms) == 1:
        return combination([(terms[0][0], square(common))])
    total = combination((weight, square(s)) for weight, s in terms)
    return rf"{square(common)}\,{bracketed(total)}" if common.degree() > 0 else total


def bracketed(formula: str) -> str:
    return rf"\bigl({formula}\bigr)"


def displayed(formula: str, stop: str = ".") -> str:
    """Set apart like a display, but free to break."""
    return f"\n\\begin{{quote}}\\raggedright\n${formula}${stop}\n\\end{{quote}}\n"
