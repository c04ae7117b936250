"""Finds all the values of one parameter that give members: one verdict for each cell of its line."""

from collections.abc import Iterator
from itertools import chain

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic.intervals import ValueBounds
from ..kernel.arithmetic.numbers import floor_log10, power_of_ten
from ..kernel.claims.families import Case, IsolatedValue, MemberValues, Miss, Misses, OneParameter, ValueRange
from ..kernel.exact.constants import Constant, Real, digits_of
from ..kernel.exact.polynomials import RealPoly
from ..kernel.exact.regions import region_between
from ..kernel.families.cells import ParameterLine, ValuePiece
from ..kernel.proofs.witnesses import Breach, condition_named
from ..kernel.records import Claim, WrittenPoly
from ..kernel.targets.roots import ROOT_OF
from ..numeric.algebraic import as_root_of
from ..numeric.rationals import convergents
from ..numeric.searching import doubling
from ..positivity.exact_verdicts import breach_at
from ..positivity.roundings import FIRST, Rounder
from .cases import Witness, decided, decided_at

_NEARNESS = 4  # digits that a sample beyond an end shares with it, so that it fails near the tangency
_HIGHEST_IN_RADICALS = 16  # a degree past which an end's own equation is not looked at for radicals


class CellVerdicts:
    """The verdict on each cell."""

    def __init__(self, asked: OneParameter) -> None:
        self._asked, self.line = asked, asked.line
        self.cases: dict[int, Case] = {}
        self.members = self.line.members(self._is_member, is_closed=not asked.question.strict)

    def _is_member(self, cell: int) -> bool:
        value = self.sample(cell)
        question = self._asked.question
        p = question.family.polynomial.at({self.line.name: value})
        outcome = self._known_breach(p, cell) or decided(question, p)
        at = value if isinstance(value, fmpq) else _isolating(self.line, cell, value)
        self.cases[cell] = Case(at, witness=outcome) if isinstance(outcome, Witness) else Case(at, outcome)
        return not isinstance(outcome, Witness)

    def _known_breach(self, p: WrittenPoly, cell: int) -> Witness | None:
        """The point that refutes a nearby cell mostly refutes this one too, and spares a search."""
        nearby = (self.cases[k].witness for k in (cell - 1, cell + 1, cell - 2) if k in self.cases)
        for witness in nearby:
            if isinstance(witness, Breach) and isinstance(p, RealPoly):
                condition = condition_named(witness.condition, self._asked.question.class_)
                if Rounder(p, condition).margin_at(witness.x, FIRST) < 0:
                    return breach_at(p, condition, witness.x)
        return None

    def sample(self, cell: int) -> Real:
        """The value of a point, and the simplest rational in an interval."""
        inner = self.line.sample(cell)
        if cell % 2 or isinstance(inner, Constant):
            return inner
        return next(c for c in chain([fmpq(0)], convergents(inner)) if self.line.cell_of(c) == cell)

    def proof(self) -> list[Case]:
        return [self.cases[cell] for cell in sorted(self.cases)]

    def misses(self) -> Iterator[Miss]:
        """What fails in each interval of non-members, beside each end that it shares with a piece."""
        line, members = self.line, self.members
        for cell in line.cells[::2]:
            if members[cell] or not line.is_admissible(cell):
                continue
            for side, end in zip((-1, 1), line.ends(cell), strict=True):
                if end is not None and (members[cell + side] or members[cell + 2 * side]):
                    at = _beside(line, cell, end, -side)
                    witness = decided_at(self._asked.question, {line.name: at})
                    assert isinstance(witness, Witness)
                    yield Miss(shortest(end), at, witness)


def _isolating(line: ParameterLine, cell: int, value: Real) -> ValueBounds:
    """Short decimals in the two intervals beside a critical value."""
    enclosures = (digits_of(value, digits) for digits in doubling(4))
    return next(each for each in enclosures if list(map(line.cell_of, each)) == [cell - 1, cell + 1])


def _beside(line: ParameterLine, cell: int, end: Real, side: int) -> fmpq:
    """A short decimal of the interval, just above (side 1) or below (side -1) this end of it."""
    for digits in doubling(_NEARNESS):
        near = digits_of(end, digits)[side > 0]
        unit = power_of_ten((floor_log10(near) if near else 0) + 1 - digits)
        at = near + side * unit if isinstance(end, fmpq) else near
        if line.cell_of(at) == cell:
            break
    return at


def shortest(value: Real) -> Real:
    """A critical value in radicals, where that is short."""
    if (
        isinstance(value, fmpq)
        or value.node.operation != ROOT_OF
        or len(value.node.arguments) > _HIGHEST_IN_RADICALS + 1
    ):
        return value
    return as_root_of(fmpq_poly([c.value for c in value.node.arguments]), value)


def _written(piece: ValuePiece) -> IsolatedValue | ValueRange:
    lower, upper = (None if end is None else shortest(end) for end in piece[:2])
    if lower is not None and piece.lower is piece.upper:
        return IsolatedValue(lower)
    return ValueRange(region_between(lower, upper), [piece.is_lower_open, piece.is_upper_open])


def value_claims(asked: OneParameter) -> list[Claim]:
    cells = CellVerdicts(asked)
    values = list(map(_written, cells.line.pieces(cells.members)))
    return [MemberValues(asked, values, cells.proof()), Misses(list(cells.misses()))]
