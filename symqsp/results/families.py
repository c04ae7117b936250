"""The result of a question about a family of polynomials."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ..kernel.claims.families import IsolatedValue, Question, ValueRange, WrittenFamily, named
from ..kernel.exact.circles import parts_of
from ..kernel.exact.constants import Constant, Real, digits_of, node_of
from ..kernel.exact.polynomials import RealPoly, in_basis
from ..kernel.families.cells import ValuePiece
from ..kernel.proofs.witnesses import AnyWitness, Contact
from ..kernel.records import WrittenPoly
from ..kernel.targets.roots import ROOT_OF
from ..numeric.polynomials import polynomial_text
from ..numeric.symbolic import sympy_expression
from ..polynomial import Exact, to_exact, wrap_complex
from .base import Key, Result
from .display import IN_FULL, Row
from .membership import Witness, public_witness

if TYPE_CHECKING:
    import sympy

_LONGEST_TEXT = 240  # characters of a formula on one line; one that fills four is not written out
_DEFINED = "it needs p to be defined"
_DIGITS = 15  # of an irrational end


@dataclass(frozen=True)
class FamilyWitness(Witness):
    """A witness for the polynomial that these `parameters` give. If that divides by 0, there is no `x`."""

    parameters: "dict[str, Exact]" = field(default_factory=dict)

    def __str__(self) -> str:
        values = ", ".join(f"{name} = {value}" for name, value in self.parameters.items())
        return f"for {values}, {self.condition if self.condition == _DEFINED else super().__str__()}"


@dataclass(frozen=True, repr=False)
class Symbolic(Result[Any]):
    """A result whose polynomial is a sympy expression, in any symbols that the caller wrote."""

    _symbols: "tuple[sympy.Symbol, ...]" = field(default=(), compare=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._text, self.notes, None, self._symbols)


class Family(Symbolic):
    """For which values of its parameters a polynomial is in a class.

    It is true if `values` is not empty, or for a question about all values, if `member` is.
    """

    #: The name of the class.
    class_ = Key[str](str)
    #: True if the class is P' or Q'.
    strict = Key[bool | None](bool)
    #: Whether every value in the box gives a member. None unless that was the question.
    member = Key[bool | None](bool)

    @property
    def _family(self) -> WrittenFamily:
        family: WrittenFamily = self._document.read(WrittenFamily)
        return family

    @property
    def _pieces(self) -> list[ValuePiece] | None:
        stated = self._document.read(list[IsolatedValue | ValueRange] | None, "values")
        return None if stated is None else [each.piece() for each in stated]

    @property
    def parameters(self) -> tuple[str, ...]:
        """Their names."""
        return tuple(self._family.parameters)

    @property
    def polynomial(self) -> "sympy.Expr":
        """A sympy expression in the parameters and x, or for a complex polynomial z."""
        return in_sympy(self._family.polynomial.generic, self.parameters, self._symbols)

    @property
    def values(self) -> "sympy.Set | None":
        """The values that give members, with exact ends. None unless that was the question."""
        import sympy

        if self._pieces is None:
            return None
        sets = []
        for lower, upper, is_lower_open, is_upper_open in self._pieces:
            a, b = -sympy.oo if lower is None else _sympy(lower), sympy.oo if upper is None else _sympy(upper)
            sets.append(sympy.FiniteSet(a) if a == b else sympy.Interval(a, b, is_lower_open, is_upper_open))
        # The pieces are apart, which sympy would take long to see again where the ends have a high degree.
        has_short_ends = all(len(str(end)) < _LONGEST_TEXT // 4 for end in self._ends())
        return sympy.Union(*sets, evaluate=has_short_ends) if len(sets) != 1 else sets[0]

    @property
    def witness(self) -> FamilyWitness | None:
        """Why not every value in the box gives a member, or None."""
        values = self._document.read(dict[str, Real] | None, "witness.parameters")
        if values is None:
            return None
        parameters = {name: to_exact(value) for name, value in values.items()}
        if "witness.undefined" in self._document:
            return FamilyWitness(_DEFINED, parameters=parameters)
        stored = self._document.read(Contact | AnyWitness, "witness")
        return FamilyWitness(
            **vars(public_witness(stored, self._document.read(Question).class_)), parameters=parameters
        )

    @property
    def refuted(self) -> bool:
        return self.member is False or self._pieces == []

    def _ends(self) -> list[Constant]:
        ends = (end for piece in self._pieces or () for end in piece[:2] if isinstance(end, Constant))
        return list({end.node: end for end in ends}.values())

    def _degree(self) -> str:
        p = self._family.polynomial.generic
        return f"degree {p.degree if isinstance(p, RealPoly) else p.lowest_power + p.width}"

    def _title(self) -> str:
        *first, last = self.parameters
        names = f"{', '.join(first)} and {last}" if first else last
        if "class" not in self._document:
            return f"Step of Lemma 3.3 in {names}, {self._degree()}"
        class_ = str(self._document.read(Question).class_) + ("'" if self.strict else "")
        if self.member is None:
            return f"{'No value' if self.refuted else 'Values'} of {names} for {class_}, {self._degree()}"
        return f"{'Member' if self.member else 'Not a member'} of {class_} for all {names}, {self._degree()}"

    def _data_rows(self) -> Iterator[Row]:
        yield family_row(self._family.polynomial.generic)

    def _remark_rows(self) -> Iterator[Row]:
        for end in self._ends():
            if named(end) == str(end):
                yield "where", f"{end} is in {digits_of(end, _DIGITS)}"
            elif len(str(end)) <= 4 * _LONGEST_TEXT:
                yield "where", f"{named(end)} is {end}"
            elif end.node.operation == ROOT_OF:
                degree = len(end.node.arguments) - 1
                yield "where", f"{named(end)} is a root of a polynomial of degree {degree} ({IN_FULL})"


def family_row(p: WrittenPoly) -> Row:
    name, text = ("p", polynomial_text(p)) if isinstance(p, RealPoly) else ("P", str(wrap_complex(p)))
    return f"{name} =", text if len(text) <= 4 * _LONGEST_TEXT else f"a long expression ({IN_FULL})"


def in_sympy(p: WrittenPoly, parameters: Sequence[str], symbols: "Sequence[sympy.Symbol]") -> "sympy.Expr":
    """In the caller's `symbols`, where there are any. One that is no parameter was the variable."""
    import sympy

    own = {sympy.Symbol(each.name): each for each in symbols if each.name in parameters}
    others = [each for each in symbols if each.name not in parameters]

    def expression(values: Sequence[Real], variable: Any, start: int = 0) -> Any:
        return sympy.Add(*(_sympy(c).xreplace(own) * variable**k for k, c in enumerate(values, start)))

    if isinstance(p, RealPoly):
        return expression(in_basis(p, None).coefficients(), next(iter(others), sympy.Symbol("x")))
    z = next((each for each in others if each.name == "z"), sympy.Symbol("z"))
    real, imag = (expression(part, z, p.lowest_power) for part in parts_of(p))
    return real + sympy.I * imag


def _sympy(value: Real) -> Any:
    return sympy_expression(node_of(value))
