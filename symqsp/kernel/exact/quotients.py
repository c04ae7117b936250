"""Division of polynomials whose coefficients are exact numbers."""

from collections.abc import Sequence

from flint import fmpq_mpoly

from ..memory import remembered
from ..progress import track
from .constants import sign
from .polynomials import Expanded, RealPoly, expanded, nodes_in
from .towers import Tower


def without_zero_top(tops: Sequence[fmpq_mpoly], tower: Tower) -> list[fmpq_mpoly]:
    """The coefficients up to the last that is not shown to be 0."""
    kept = list(tops)
    while kept and tower.vanishes(kept[-1]):
        kept.pop()
    return kept


def divided(f: Expanded, divisor: Expanded, tower: Tower) -> Expanded | None:
    """The quotient, or None unless the remainder is shown to be 0. The divisor's last top must not be 0."""
    *lower, lead = divisor.tops
    rest, bottom = list(f.tops), f.bottom
    quotient: list[fmpq_mpoly] = []
    product = tower.ring.times
    for start in track(range(len(rest) - len(lower))[::-1], "dividing"):
        top = rest.pop()
        if lead.is_constant():
            top /= lead
        else:  # in place of dividing the top by the lead, all else is multiplied by it
            rest, quotient = ([product(c, lead) for c in part] for part in (rest, quotient))
            bottom = product(bottom, lead)
        quotient.append(top)
        for k, c in enumerate(lower, start):
            rest[k] -= product(top, c)
    if not all(map(tower.vanishes, rest)):
        return None
    return Expanded([product(c, divisor.bottom) for c in reversed(quotient)], bottom)


@remembered
def quotient(p: RealPoly, divisors: tuple[RealPoly, ...]) -> RealPoly | None:
    """p over their product, in powers of x. None unless they are shown to divide it, and not to be 0."""
    tower = Tower(nodes_in(p, *divisors))
    f: Expanded | None = expanded(p, tower.ring)
    for divisor in divisors:
        if f is None or sign(divisor.coefficients()[-1]) == 0:
            return None
        f = divided(f, expanded(divisor, tower.ring), tower)
    if f is None:
        return None
    return Expanded(without_zero_top(f.tops, tower), f.bottom).polynomial(tower.ring)
