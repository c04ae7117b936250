"""The response of a circuit whose angles hold names."""

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING

from ..kernel.claims.expansions import NamedFit
from ..kernel.records import WrittenPoly
from .base import Key
from .display import Row
from .families import Symbolic, family_row, in_sympy

if TYPE_CHECKING:
    import sympy


class NamedResponse(Symbolic):
    """What angles with names realise, exactly, in the cosines and sines of those angles."""

    #: What the angles mean.
    convention = Key[str](str)
    #: The names in the angles.
    parameters = Key[tuple[str, ...]](list[str], path="names")
    #: The entry equals the polynomial.
    error = Fraction(0)

    @property
    def _generic(self) -> WrittenPoly:
        fit: NamedFit = self._document.read(NamedFit)
        return fit.polynomial

    @property
    def polynomial(self) -> "sympy.Expr":
        """A sympy expression in the names and x, or for generalised QSP z."""
        return in_sympy(self._generic, self.parameters, self._symbols)

    def _title(self) -> str:
        return f"Response for all {', '.join(self.parameters)} in the convention {self.convention}"

    def _data_rows(self) -> Iterator[Row]:
        yield family_row(self._generic)
