"""Decides whether a family gives a member for all the values of its parameters in a box.

The corners come first, since they decide a family of degree 1 at any degree in x. One parameter is then
decided on its whole line. Several are tried on ever smaller boxes, by their control polynomials.
"""

from collections.abc import Iterator, Mapping
from itertools import product

from flint import fmpq

from ..kernel.claims.families import Always, ByCells, ByControls, FailsAt, OneParameter, Question, UndefinedAt
from ..kernel.errors import Undecided
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import RealPoly, is_even_or_odd
from ..kernel.exact.regions import AnyRegion, holds
from ..kernel.families.controls import Controls
from ..kernel.progress import track
from ..kernel.records import Claim
from ..numeric.reals import simplest
from .cases import Witness, decided, decided_at
from .values import CellVerdicts, shortest

_MOST_CASES = 1200  # control polynomials, or samples, in one round: some seconds at a low degree
_NEARLY_ZERO = fmpq(1, 1000)  # whose inverse is how far out an infinite interval is sampled


def box_claim(question: Question) -> Claim:
    regions = question.family.parameters
    controls = _controls(question)
    is_linear = controls is not None and max(controls.degrees) <= 1
    if len(regions) == 1 and not is_linear:
        return _by_cells(question)
    for pieces in (2**k for k in range(_MOST_CASES.bit_length())):
        is_affordable = (
            pieces == 1 if is_linear else controls is not None and controls.count(pieces) <= _MOST_CASES
        )
        if controls and is_affordable and (claim := _by_controls(question, controls, pieces)):
            return claim
        if pieces > 2 and (pieces + 1) ** len(regions) > _MOST_CASES:
            break
        for values in _samples(regions, pieces, is_new=pieces > 1):
            if claim := _counterexample(question, values):
                return claim
    raise Undecided(
        "no counterexample was found, and no proof. With several parameters, a proof is sure only for a "
        "finite box, and coefficients of degree 1 in each"
    )


def _controls(question: Question) -> Controls | None:
    family = question.family.polynomial
    box = [(a, b) for a, b in question.family.parameters.values() if a is not None and b is not None]
    has_two_parities = (
        question.class_.has_parity
        and isinstance(family.generic, RealPoly)
        and not is_even_or_odd(family.generic)
    )
    if family.divisors or len(box) < len(family.names) or has_two_parities:
        return None
    return Controls(family, box)


def _by_controls(question: Question, controls: Controls, pieces: int) -> Claim | None:
    proofs = []
    for p in track(controls.polynomials(pieces), "corners"):
        outcome = decided(question, p)
        if isinstance(outcome, Witness):
            return None
        proofs.append(outcome)
    return Always(question, ByControls(pieces, proofs))


def _samples(regions: Mapping[str, AnyRegion], pieces: int, is_new: bool) -> Iterator[dict[str, Real]]:
    """The points of a grid. If it `is_new`, without those of the grid that has half the pieces."""
    for steps in product(range(pieces + 1), repeat=len(regions)):
        if not is_new or any(k % 2 for k in steps):
            yield {
                name: _point(region, fmpq(k, pieces))
                for (name, region), k in zip(regions.items(), steps, strict=True)
            }


def _point(region: AnyRegion, share: fmpq) -> Real:
    """The point at this share of the way through the region. Of an infinite one, a part is taken."""
    lower, upper = region
    if lower is not None and upper is not None:
        return upper if share == 1 else simplest(lower + (upper - lower) * share)
    if lower is None and upper is None:
        return _far(2 * share - 1)
    (end,) = region.ends()
    return end + _far(share if upper is None else -share)


def _far(t: fmpq) -> fmpq:
    """It takes [-1, 1] to a very long interval, and keeps most points near 0."""
    return t / (1 - abs(t) + _NEARLY_ZERO)


def _counterexample(question: Question, values: dict[str, Real]) -> Claim | None:
    if not question.family.polynomial.is_defined_at(values):
        return UndefinedAt(question, values, True)
    outcome = decided_at(question, values)
    return FailsAt(question, values, outcome) if isinstance(outcome, Witness) else None


def _by_cells(question: Question) -> Claim:
    cells = CellVerdicts(OneParameter(question))
    line, (region,) = cells.line, question.family.parameters.values()
    for cell in (*line.cells[::2], *line.cells[1::2]):  # so that the witness is rational if any is
        if not cells.members[cell] and holds(region, line.sample(cell)):
            claim = _counterexample(question, {line.name: shortest(cells.sample(cell))})
            assert claim is not None
            return claim
    return Always(question, ByCells(cells.proof()))
