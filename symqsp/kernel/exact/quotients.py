"""Division of polynomials whose coefficients are exact numbers."""

from collections.abc import Sequence

from flint import fmpq_mpoly

from ..memory import remembered
from ..progress import track
from .constants import sign
from .polynomials import Expanded, RealPoly, columns_of, expanded, nodes_in, rows_of
from .rings import Ring
from .towers import Tower

Coefficients = list[fmpq_mpoly]

_SHORT_DIVISOR = 8  # terms, up to which long division costs less than sorting the dividend into columns


def without_zero_top(tops: Sequence[fmpq_mpoly], tower: Tower) -> list[fmpq_mpoly]:
    """The coefficients up to the last that is not shown to be 0."""
    kept = list(tops)
    while kept and tower.vanishes(kept[-1]):
        kept.pop()
    return kept


def divided(f: Expanded, divisor: Expanded, tower: Tower) -> Expanded | None:
    """The quotient, or None unless the remainder is shown to be 0. The divisor's last top must not be 0."""
    is_long = len(divisor.tops) > _SHORT_DIVISOR and len(f.tops) >= len(divisor.tops)
    divide = _by_columns if is_long and all(c.is_constant() for c in divisor.tops) else _by_rows
    (tops, bottom), remainder = divide(f, divisor.tops, tower.ring)
    if not all(map(tower.vanishes, remainder)):
        return None
    return Expanded([tower.ring.times(c, divisor.bottom) for c in tops], bottom)


def _by_columns(f: Expanded, divisor: Coefficients, ring: Ring) -> tuple[Expanded, Coefficients]:
    """The quotient, and the remainder's tops. Division by a rational polynomial is linear."""
    (rational,) = columns_of(divisor).values()
    pairs = {monomial: divmod(column, rational) for monomial, column in columns_of(f.tops).items()}
    quotients, remainders = ({monomial: pair[k] for monomial, pair in pairs.items()} for k in (0, 1))
    degree = rational.degree()
    return Expanded(rows_of(quotients, len(f.tops) - degree, ring), f.bottom), rows_of(
        remainders, degree, ring
    )


def _by_rows(f: Expanded, divisor: Coefficients, ring: Ring) -> tuple[Expanded, Coefficients]:
    """The same by long division, for any divisor."""
    *lower, lead = divisor
    rest, bottom = list(f.tops), f.bottom
    quotient: Coefficients = []
    for start in track(range(len(rest) - len(lower))[::-1], "dividing"):
        top = rest.pop()
        if lead.is_constant():
            top /= lead
        else:  # in place of dividing the top by the lead, all else is multiplied by it
            rest, quotient = ([ring.times(c, lead) for c in part] for part in (rest, quotient))
            bottom = ring.times(bottom, lead)
        quotient.append(top)
        for k, c in enumerate(lower, start):
            rest[k] -= ring.times(top, c)
    return Expanded(quotient[::-1], bottom), rest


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
