"""The verdict on a class, and on its strict form, where some number is irrational."""

from collections.abc import Sequence
from typing import TypeVar

from flint import arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.grid import LONG
from ..kernel.arithmetic.intervals import UNIT, ValueBounds
from ..kernel.arithmetic.numbers import HALF, floor_log10, power_of_ten
from ..kernel.arithmetic.poly import Poly, X
from ..kernel.arithmetic.values import is_short_at
from ..kernel.claims.membership import Member, NonMember
from ..kernel.claims.strict import StrictMember, StrictNonMember
from ..kernel.classes import AnyCondition, Condition, PolynomialClass, parity_breaker
from ..kernel.errors import Undecided
from ..kernel.exact.constants import Real, is_shown_zero, sign
from ..kernel.exact.polynomials import RealPoly, centred_coefficients, is_even_or_odd, value_at
from ..kernel.proofs.bounds import Proofs
from ..kernel.proofs.roundings import ByRounding
from ..kernel.proofs.witnesses import STRICTLY_INSIDE, AnyWitness, Breach, Contact, FarBreach, WrongParity
from ..kernel.records import WrittenPoly
from ..numeric.rationals import round_to
from ..numeric.reals import simplest
from ..numeric.searching import doubling
from .exact_moduli import bound_modulus_exactly
from .membership import Failure, decide_conditions
from .roundings import FIRST, Rounder, decide_exactly, positive_inside
from .witnesses import HUGE, OnLine, obvious_failure

Written = TypeVar("Written", bound=WrittenPoly)

_COARSE = 32  # bits, at which a tangency is still quickly seen to be no breach
_VALUE_DIGITS = 9  # of a witness's margin
_PLACE_DIGITS = 12  # to which a point of contact is enclosed
_SHORT = 100  # a degree up to which a witness's value is looked at exactly, in case it is rational


def exact_verdict(
    p: Written, class_: PolynomialClass, method: str = "auto"
) -> Member[Written] | NonMember[Written]:
    """That p is in the class, with a proof, or that it is not, with a witness."""
    outcome: Proofs | AnyWitness
    if isinstance(p, RealPoly):
        outcome = _decide_on_line(p, class_, method)
    else:
        outcome = bound_modulus_exactly(p, class_.exact_ceiling)
    return NonMember(class_, p, outcome) if isinstance(outcome, AnyWitness) else Member(class_, p, outcome)


def _decide_on_line(p: RealPoly, class_: PolynomialClass, method: str) -> Proofs | AnyWitness:
    if class_.has_parity and (index := _parity_breaker(p)) is not None:
        return WrongParity(index)
    conditions = class_.exact_conditions()
    if witness := clear_breach(p, conditions, _COARSE):
        return witness
    proofs, doubts = [], []
    for condition in conditions:
        try:
            outcome = decide_exactly(p, condition, method)
        except Undecided as doubt:  # a later condition may still refute
            doubts.append(doubt)
            continue
        if isinstance(outcome, fmpq):
            return breach(p, condition, outcome)
        proofs.append(outcome)
    if class_.has_parity and not isinstance(p, Poly) and not is_even_or_odd(p):
        doubts.append(
            Undecided("cannot decide whether p is even or odd: that may hang on an unknown relation")
        )
    if doubts:
        raise doubts[0]
    return proofs


def clear_breach(p: RealPoly, conditions: Sequence[AnyCondition], bits: int) -> Breach | FarBreach | None:
    """A witness that shows at this precision. It spares the algebra for a tangency in another condition."""
    for condition in conditions:
        lenient = Rounder(p, condition).lenient(FIRST if p.degree > LONG else bits)
        if lenient is None:
            continue
        if p.degree > LONG:  # where a whole search would double the time
            x = obvious_failure(*lenient)
        else:
            outcome = decide_conditions(lenient[0], [lenient[1]])
            x = outcome.x if isinstance(outcome, Failure) else None
        if x is not None:
            return breach(p, condition, x)
    return None


def _parity_breaker(p: RealPoly) -> int | None:
    """As for a rational polynomial, among the coefficients whose sign can be told."""
    if isinstance(p, Poly):
        return parity_breaker(p)
    coefficients = centred_coefficients(p)
    nonzero = (k for k in reversed(range(len(coefficients))) if _is_shown_nonzero(coefficients[k]))
    top = next(nonzero, 0)
    return next((k for k in range(top - 1, -1, -2) if _is_shown_nonzero(coefficients[k])), None)


def _is_shown_nonzero(value: Real) -> bool:
    try:
        return sign(value) != 0
    except Undecided:
        return False


def breach(p: RealPoly, condition: AnyCondition, failure: fmpq) -> Breach | FarBreach:
    """A simple witness, from any point where the condition fails."""
    rounder = Rounder(p, condition)
    lenient = next(each for bits in doubling(FIRST) if (each := _faithful(rounder, failure, bits)))
    worst, simpler = lenient.simpler_failures(failure)
    return breach_at(p, condition, next(simpler, worst))


def breach_at(p: RealPoly, condition: AnyCondition, x: fmpq) -> Breach | FarBreach:
    """The witness at this very point, where the condition fails."""
    rounder = Rounder(p, condition)
    is_short = is_short_at(p, x) if isinstance(p, Poly) else p.degree <= _SHORT
    if is_short and isinstance(exact := simplest(value_at(p, x)), fmpq):
        return Breach(str(condition), x, exact)
    for bits in doubling(FIRST):
        margin = rounder.margin_at(x, bits)
        if margin.rel_accuracy_bits() > 4 * _VALUE_DIGITS + 8:
            break
    if p.span and abs(margin) > HUGE:
        with ctx.workprec(FIRST):
            return FarBreach(
                str(condition), x, balls.floor_of_midpoint(abs(margin).log() / arb(10).log()) - 1
            )
    unit = power_of_ten(floor_log10(balls.midpoint(margin)) - _VALUE_DIGITS)
    steps = (balls.midpoint(rounder.value_at(x, bits)) / unit).floor()
    return Breach(str(condition), x, ValueBounds((steps - 1) * unit, (steps + 2) * unit))


def _faithful(rounder: Rounder, x: fmpq, bits: int) -> OnLine | None:
    """The lenient inequality at this precision, if it fails at x nearly as badly as the exact one."""
    lenient = rounder.lenient(bits)
    if lenient is None or not (line := OnLine(*lenient)).fails_at(x):
        return None
    margin = line.margin(x)
    return line if margin == -HUGE or rounder.margin_at(x, bits) > 2 * margin else None


def strict_exact_verdict(
    decided: Member[WrittenPoly] | NonMember[WrittenPoly], method: str
) -> StrictMember | StrictNonMember:
    """The verdict on the strict class, given the one on P or Q."""
    p, class_ = decided.polynomial, decided.class_
    assert isinstance(p, RealPoly)
    if isinstance(decided, NonMember):
        assert isinstance(decided.witness, FarBreach | Breach)
        return StrictNonMember(class_, p, decided.witness)
    if is_shown_zero(value_at(p, HALF)):  # as it is if p is 0 everywhere
        return StrictNonMember(class_, p, Contact(STRICTLY_INSIDE.format(0), HALF, fmpq(0), X - HALF))
    proofs = []
    for condition in class_.conditions():
        outcome = decide_exactly(p, condition, method, is_strict=True)
        assert isinstance(outcome, ByRounding)
        square = _square_in(outcome)
        if square is not None and (contact := _contact(square, condition)):
            return StrictNonMember(class_, p, contact)
        proofs.append(outcome if square is None else positive_inside(p, condition, method))
    return StrictMember(Member(class_, p, proofs))


def _square_in(proof: ByRounding) -> RealPoly | None:
    return None if proof.factors is None else proof.factors.square


def _contact(factor: RealPoly, condition: Condition) -> Contact | None:
    """A root of the margin's factor inside the region. It changes sign there, or has a square in turn."""
    name, level, start = (
        STRICTLY_INSIDE.format(condition.bound),
        condition.bound,
        condition.region.inner_point(),
    )
    side = sign(value_at(factor, start))
    if side == 0:
        return Contact(name, start, level, factor)
    outcome = decide_exactly(factor, Condition(side, fmpq(0), condition.region), is_strict=True)
    if isinstance(outcome, fmpq):
        return Contact(name, _root(factor, start, outcome), level, factor)
    square = _square_in(outcome)
    return None if square is None else _contact(square, condition)


def _root(f: RealPoly, a: fmpq, b: fmpq) -> fmpq | ValueBounds:
    """A root between two points where f has opposite signs. Its enclosure holds neither 0 nor 1."""
    lower, upper = sorted((a, b))
    below = sign(value_at(f, lower))
    while upper - lower > abs(lower) * power_of_ten(-_PLACE_DIGITS) or any(
        lower <= end <= upper for end in UNIT
    ):
        middle = _short_between(lower, upper)
        side = sign(value_at(f, middle))
        if side == 0:
            return middle
        lower, upper = (middle, upper) if side == below else (lower, middle)
    return ValueBounds(lower, upper)


def _short_between(lower: fmpq, upper: fmpq) -> fmpq:
    """A decimal near the middle."""
    return round_to((lower + upper) / 2, power_of_ten(floor_log10(upper - lower) - 1))
