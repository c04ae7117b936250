"""Proves that a step with a very narrow band is in its class.

All its ripples are then crowded at the ends, where a subdivision of the whole interval would need a halving
for each bit of the band's width. Here the band is cut off at once. Beyond it Descartes' test suffices.
"""

from flint import fmpq

from ..kernel.arithmetic.intervals import Interval, Region
from ..kernel.arithmetic.signs import passes_descartes, without_end_roots
from ..kernel.claims.membership import Member
from ..kernel.classes import Condition
from ..kernel.proofs.gaps import Formed
from ..kernel.proofs.signs import BySubdivision, Cells, Descartes, Mirror, SignProof
from ..positivity.charts import Chart
from ..positivity.membership import Failure, decide_conditions

_NARROW = fmpq(1, 10**8)  # a wider band costs the general method only a few halvings


def member_with_narrow_band(step: Formed, band_end: fmpq) -> Member | None:
    """None if the band [0, band_end] of the probability form is not narrow, or if this proof fails."""
    if band_end > _NARROW or step.polynomial.degree == 1:
        return None
    first, _, *tails = step.class_.conditions()  # the second is the mirror image of the first
    if (proof := _cut_at_band(step, first, band_end)) is None:
        return None
    proofs: list[SignProof] = [proof, Mirror(0, sum(first.region.ends(), fmpq(0)))]
    for tail in tails:
        outcome = decide_conditions(step.polynomial, [tail])
        if isinstance(outcome, Failure):
            return None
        proofs += outcome
    return Member(step.class_, step.polynomial, proofs)


def _cut_at_band(step: Formed, condition: Condition, band_end: fmpq) -> BySubdivision | None:
    """The step rises, so it nears a lower bound on the left, and an upper bound on the right."""
    lower, upper = condition.region.ends()
    width = 2 * (upper - lower) * band_end  # so that the cut stays clear of a last zero
    is_on_left = condition.side > 0
    cut = lower + width if is_on_left else upper - width
    band = Interval(lower, cut) if is_on_left else Interval(cut, upper)
    rest = Region(cut, upper) if is_on_left else Region(lower, cut)
    margin = without_end_roots(condition.margin(step.polynomial), condition.region)
    if not passes_descartes(margin, rest):
        return None
    on_band = Chart(margin, band).prove_positive()
    if not isinstance(on_band, Cells):
        return None
    return BySubdivision(None, [cut], [on_band, Descartes()] if is_on_left else [Descartes(), on_band])
