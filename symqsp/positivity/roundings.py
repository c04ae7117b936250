"""Decides a condition in which some number is irrational, by rounding it to the safe side.

That settles whatever stays clear of its bound. A margin that touches 0 first has those zeros divided out.
The rest has only simple roots, so at some precision it is rounded to a proof, or to a counterexample.
"""

from collections.abc import Iterator
from itertools import chain, takewhile

from flint import arb, ctx, fmpq

from ..kernel.arithmetic.grid import LONG
from ..kernel.arithmetic.numbers import power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.classes import AnyCondition, Condition, condition_with
from ..kernel.errors import LimitExceeded, Undecided
from ..kernel.exact.constants import balls_within, node_of
from ..kernel.exact.enclosures import FIRST_BITS, ball_of, size_bits
from ..kernel.exact.neighbours import rounded_polynomial
from ..kernel.exact.polynomials import RealPoly, nodes_in
from ..kernel.proofs.roundings import ByRounding, Factors, tightened
from ..kernel.targets.expressions import Node
from ..numeric.reals import beside, rounded_region, top_bit
from ..numeric.searching import doubling
from .membership import Failure, decide_conditions
from .sequences import HIGHEST
from .tangencies import Tangencies
from .witnesses import OnLine

FIRST = 64  # bits of a first rounding, beyond those of the degree
_SECOND = 5 * FIRST  # those of the other rounding that is tried before dearer algebra
_LEAST_REACH = 1024  # the bits up to which rounding goes on when a zero may have been missed


class Rounder:
    """Rational neighbours of a polynomial and its condition, to a number of bits relative to their sizes."""

    def __init__(self, f: RealPoly, condition: AnyCondition) -> None:
        self.f, self.condition = f, condition
        self._offset = f.degree.bit_length() - top_bit(f)

    def places(self, bits: int) -> int:
        return bits + self._offset

    def rational(self, bits: int, direction: int) -> Condition:
        """The condition made harder (direction 1) or easier (-1)."""
        side, bound, region, _ = self.condition
        digits = bits * 3 // 10  # a bit is about 3/10 of a digit
        return Condition(
            side, beside(bound, side * direction, digits), rounded_region(region, direction, digits)
        )

    def lenient(self, bits: int) -> tuple[Poly, Condition] | None:
        """Where this polynomial fails, so does f. None if the rounded region is empty."""
        condition = self.rational(bits, -1)
        part = condition.region.bounded()
        return None if part and part.radius <= 0 else tightened(self.f, condition, self.places(bits), -1)

    def value_at(self, x: fmpq, bits: int) -> arb:
        return rounded_polynomial(self.f, self.places(bits)).ball_at(x, bits + FIRST)

    def margin_at(self, x: fmpq, bits: int) -> arb:
        (bound,) = balls_within([self.condition.bound], self.places(bits))
        with ctx.workprec(bits + FIRST):
            return self.condition.side * (self.value_at(x, bits) - bound)

    def seems_to_touch_an_end(self) -> bool:
        """Whether the margin there is far below the coefficients."""
        ends, tiny = self.rational(FIRST, -1).region.ends(), arb(2) ** -self.places(FIRST // 2)
        return any(not abs(self.margin_at(x, FIRST)) > tiny for x in ends)


class _Attempt:
    """The condition on what is left once some factors are divided out."""

    def __init__(self, p: RealPoly, condition: AnyCondition, factors: Factors | None, method: str) -> None:
        self._factors, self._method = factors, method
        if factors is None:
            self._rounder = Rounder(p, condition)
        else:
            self._rounder = Rounder(
                factors.cofactor(p, condition), condition_with(1, fmpq(0), condition.region)
            )

    def quick_precisions(self) -> tuple[int, int]:
        """The powers of x cancel, so the second reaches below 1 however large the coefficients are."""
        return FIRST, max(_SECOND, FIRST + top_bit(self._rounder.f))

    def decide(self, bits: int, is_thorough: bool, is_strict: bool = False) -> ByRounding | fmpq | None:
        """None if this precision does not tell. Unless it `is_thorough`, a failure may be overlooked."""
        rounder = self._rounder
        places, harder = rounder.places(bits), rounder.rational(bits, 1)
        if is_strict:
            harder = harder._replace(bound=harder.bound + harder.side * power_of_two(-places))
        q, condition = tightened(rounder.f, harder, places)
        outcome = decide_conditions(q, [condition], self._method)
        if not isinstance(outcome, Failure):
            return ByRounding(self._factors, places, harder.bound, harder.region, outcome[0])
        lenient = rounder.lenient(bits)
        if lenient is None:
            return None
        if not OnLine(*lenient).fails_at(outcome.x):
            outcome = decide_conditions(lenient[0], [lenient[1]]) if is_thorough else []
        return self._off_the_zeros(outcome.x, OnLine(*lenient)) if isinstance(outcome, Failure) else None

    def _off_the_zeros(self, x: fmpq, lenient: OnLine) -> fmpq:
        """A point at or near x where the cofactor is negative, and no factor is 0."""
        if self._factors is None:
            return x
        square = self._factors.square
        nearby = ((x + side * power_of_two(-bits), bits) for bits in doubling(1) for side in (1, -1))
        for y, bits in chain([(x, 0)], nearby):
            if y in lenient.region.ends() or not lenient.fails_at(y):
                continue
            if square is None or abs(_value(square, y, FIRST + (square.degree + 1) * bits)) > 0:
                break
        return y


def _value(f: RealPoly, x: fmpq, bits: int) -> arb:
    return rounded_polynomial(f, bits - top_bit(f)).ball_at(x, bits)


def decide_exactly(
    p: RealPoly, condition: AnyCondition, method: str = "auto", is_strict: bool = False
) -> ByRounding | fmpq:
    """A proof that p meets the condition, or a point where it does not.

    If it `is_strict`, the proof shows that any zero inside the region is a root of its square.
    Undecided if that hangs on an unknown relation, and LimitExceeded if on a field past the limit.
    """
    attempt = _Attempt(p, condition, None, method)
    doubt: Undecided | None = None
    try:
        for factors in _factorings(p, condition, method):
            attempt = _Attempt(p, condition, factors, method)
            for bits in attempt.quick_precisions():
                if (outcome := attempt.decide(bits, p.degree > LONG, is_strict)) is not None:
                    return outcome
        doubt = Tangencies(p, condition).doubt()
    except LimitExceeded as error:
        doubt = error
    reach = _LEAST_REACH + 4 * bits_in(
        [*nodes_in(p), *map(node_of, [condition.bound, *condition.region.ends()])]
    )
    precisions = takewhile(lambda bits: doubt is None or bits <= reach, doubling(FIRST))
    for bits in precisions:
        if (outcome := attempt.decide(bits, True, is_strict)) is not None:
            return outcome
    assert doubt is not None
    raise doubt


def _factorings(p: RealPoly, condition: AnyCondition, method: str) -> Iterator[Factors | None]:
    """Ever fuller ones. Where an exact Sturm sequence is to be read, the fullest comes first."""
    is_shown = method == "sturm" and p.degree <= HIGHEST
    is_rational = isinstance(p, Poly) and isinstance(condition.bound, fmpq)
    if not is_shown and (is_rational or not Rounder(p, condition).seems_to_touch_an_end()):
        yield None
    found = Tangencies(p, condition).factorings()
    yield from _last_within_limits(found) if is_shown else found


def _last_within_limits(found: Iterator[Factors]) -> Iterator[Factors]:
    kept = [next(found)]
    try:
        kept += found
    except LimitExceeded:
        yield kept[-1]
        raise
    yield kept[-1]


def positive_inside(p: RealPoly, condition: AnyCondition, method: str) -> ByRounding:
    """A proof with no square, for a margin that is known to be positive inside its region."""
    attempt = _Attempt(p, condition, Tangencies(p, condition).at_ends(), method)
    outcomes = (attempt.decide(bits, is_thorough=False, is_strict=True) for bits in doubling(FIRST))
    return next(outcome for outcome in outcomes if isinstance(outcome, ByRounding))


def bits_in(nodes: list[Node]) -> int:
    """About how fine a difference these numbers can make, by their rationals and their functions' sizes."""

    def bits(node: Node) -> int:
        own = abs(size_bits(ball_of(node, FIRST_BITS))) if node.function or node.operation == "power" else 0
        return max(own, node.value.height_bits(), *map(bits, node.arguments))

    return max(map(bits, nodes), default=0)
