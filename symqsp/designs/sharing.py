"""Shares an error between a polynomial and the rounding of its angles.

The least degree that reaches the goal nearly always leaves room for the rounding. If it does not, the
rounding's measured cost is set aside, and the polynomial is sought again for the rest.
"""

from collections.abc import Callable
from typing import NamedTuple

from flint import fmpq

from ..kernel.arithmetic.circle import AnyPoly
from ..kernel.arithmetic.circuits import sensitivity
from ..kernel.arithmetic.numbers import abbreviate, log2, round_up
from ..kernel.claims.approximations import ErrorBound
from ..kernel.claims.degrees import DegreeClaim, DegreeFloor, LeastDegree
from ..kernel.claims.designs import ResponseError
from ..kernel.classes import PolynomialClass
from ..kernel.conventions import PHASE_CONVENTIONS
from ..kernel.documents import Estimates
from ..kernel.errors import Datum, Undecided
from ..kernel.progress import labelled
from ..kernel.records import Claim
from ..messages import Message
from ..numeric.rationals import round_nearest
from .rounding import DOUBLE_BITS, AngleFormat, rounded_circuit

_NEGLIGIBLE = fmpq(1, 1000)  # of the goal: what finding the angles may cost, before they are rounded
_CAUTION = fmpq(21, 20)  # times the measured cost is set aside, since the next circuit's will differ a little
_LARGEST_SHARE = fmpq(9, 10)  # of the goal, that is ever set aside
_MOST_SEARCHES = 8  # the cost is random, so a few circuits in a row may be unlucky
ERROR_DIGITS = 5


class Approximated(NamedTuple):
    """What a search for a polynomial claims: its `error`, any `floor` on the degree, and the `others`."""

    degree: int
    class_: PolynomialClass
    error: ErrorBound[AnyPoly]
    floor: DegreeClaim | None
    others: list[Claim]


class Shared(NamedTuple):
    """A polynomial and its circuit, and a bound on the circuit's `error` that meets the goal."""

    polynomial: Approximated
    response: ResponseError
    error: fmpq


def meeting_goal(
    first: Approximated,
    approximate: Callable[[fmpq], Approximated],
    goal: fmpq,
    rounding: AngleFormat,
    gain: fmpq,
) -> Shared:
    """`first` is the polynomial for the whole goal, and `approximate` finds one for a smaller error.

    Moving the entry by 1 moves the error by at most `gain`, which is the largest weight over the scale.
    """
    found, reserve = first, fmpq(0)
    for _ in range(_MOST_SEARCHES):
        room = goal - found.error.error
        wanted = min(room, goal * _NEGLIGIBLE)
        with labelled(f"finding the angles of degree {found.degree}"):
            p = found.error.polynomial
            response = rounded_circuit(p, found.class_, rounding, wanted / gain, room / gain)
        cost = gain * response.error
        if cost <= room:
            error = min(round_up(found.error.error + cost, ERROR_DIGITS), goal)
            return Shared(found._replace(floor=_floor_at(first.floor, found.degree)), response, error)
        reserve = max(reserve, cost) * _CAUTION
        if reserve > goal * _LARGEST_SHARE:
            break
        found = approximate(goal - reserve)
    raise Undecided(_too_few_bits(rounding, response.held.count(), cost, goal))


def with_circuit(found: Approximated, rounding: AngleFormat, gain: fmpq) -> Shared:
    """Where the degree is fixed, there is no goal to share. The rounding costs what it must."""
    wanted = found.error.error * _NEGLIGIBLE / gain
    with labelled(f"finding the angles of degree {found.degree}"):
        response = rounded_circuit(found.error.polynomial, found.class_, rounding, wanted, wanted)
    return Shared(found, response, round_up(found.error.error + gain * response.error, ERROR_DIGITS))


def _floor_at(floor: DegreeClaim | None, degree: int) -> DegreeClaim | None:
    """The bound on lower degrees was proved for the whole goal. It stands when the degree has been raised."""
    if isinstance(floor, LeastDegree) and floor.degree != degree:
        if floor.proof is None:
            return None
        return DegreeFloor(floor.aim, floor.field, floor.goal, floor.degree, floor.proof)
    return floor


def _too_few_bits(rounding: AngleFormat, count: int, cost: fmpq, goal: fmpq) -> str:
    """Each further bit halves the cost. The advice leaves at least half of the goal to the polynomial."""
    needed = (rounding.bits or DOUBLE_BITS) + max(_ceiling_log2(2 * cost / goal), 1)
    held = "doubles" if rounding.bits is None else f"{rounding.bits} bits"
    spent, allowed = abbreviate(round_nearest(cost, 2)), abbreviate(round_nearest(goal, 6))
    return Message(
        "rounding the {} angles to {} costs about {}, which leaves too little of the error {}; "
        "about {} bits would do: see {--bits}",
        count,
        held,
        spent,
        allowed,
        Datum(str(needed), {"bits": needed}),
    )


def _ceiling_log2(ratio: fmpq) -> int:
    exponent = log2(ratio) - 1
    while fmpq(2) ** exponent < ratio:
        exponent += 1
    return exponent


def rounding_estimates(response: ResponseError, rounding: AngleFormat, gain: fmpq) -> list[Claim]:
    """For angles of few bits: what their rounding cost, beside the worst case of half a unit from each."""
    if rounding.bits is None:
        return []
    per_radian = sensitivity(rounding.convention) if rounding.convention in PHASE_CONVENTIONS else fmpq(1)
    worst = gain * per_radian * response.held.count() * rounding.unit / 2
    figures = {"rounding_cost": gain * response.error, "worst_case_rounding_cost": worst}
    return [Estimates({name: round_nearest(figure, 3) for name, figure in figures.items()})]
