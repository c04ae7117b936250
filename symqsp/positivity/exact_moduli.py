"""Decides |P| <= bound on the unit circle, where some number is irrational.

Rounding to the safe side settles whatever stays clear of the bound, or breaks it. What is left touches the
bound or nearly does, and is decided by the sign of one real polynomial with exact coefficients.
"""

from collections.abc import Iterable

from flint import fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.intervals import ValueBounds
from ..kernel.arithmetic.numbers import floor_log10, log2, power_of_ten
from ..kernel.arithmetic.poly import Poly
from ..kernel.classes import at_least
from ..kernel.errors import LimitExceeded, Undecided
from ..kernel.exact.circles import ComplexPoly, exact_square, real_margin, squared_within, tightened_modulus
from ..kernel.exact.constants import Real
from ..kernel.proofs.bounds import ModulusProof, Point
from ..kernel.proofs.witnesses import ModulusBreach
from ..messages import Message
from ..numeric.reals import beside, simplest
from ..numeric.searching import doubling
from .membership import Failure, bound_modulus, decide_conditions
from .roundings import FIRST, decide_exactly
from .witnesses import HUGE, OnCircle

_QUICK = (FIRST, 5 * FIRST)  # the bits of the roundings that are tried before the exact margin
_FINEST = 20 * FIRST  # those of the last, if that margin is past a limit
_VALUE_DIGITS = 9  # of a witness's margin
_SHORT = 100  # a width up to which a witness's value is looked at exactly, in case it is rational

Outcome = ModulusProof | ModulusBreach


def bound_modulus_exactly(p: ComplexPoly, bound: Real) -> Outcome:
    """A proof that |P| <= bound, which is positive, or a witness that it is not."""
    outcome = _by_rounding(p, bound, _QUICK)
    try:
        outcome = outcome or _by_real_margin(p, bound)
    except LimitExceeded:
        outcome = _by_rounding(p, bound, [_FINEST])
        if outcome is None:
            raise
    outcome = outcome or _by_rounding(p, bound, doubling(2 * _QUICK[-1]))  # it fails, so some rounding does
    assert outcome is not None
    return outcome


def _by_rounding(p: ComplexPoly, bound: Real, precisions: Iterable[int]) -> Outcome | None:
    """None if no rounding, to these many bits of the bound, tells."""
    for bits in precisions:
        places = bits + p.width.bit_length() - log2(beside(bound, -1, 1))
        outcome = bound_modulus(*tightened_modulus(p, -1, bound, places))
        if isinstance(outcome, ModulusProof):
            return ModulusProof(outcome.bits, outcome.margins, places)
        near, easier = tightened_modulus(p, 1, bound, places)
        lenient = OnCircle(near, easier)
        failure = outcome if lenient.margin(outcome) < 0 else bound_modulus(near, easier)
        if isinstance(failure, Point):
            return _breach(p, lenient, failure)
    return None


def _by_real_margin(p: ComplexPoly, bound: Real) -> ModulusProof | None:
    """None if the bound fails."""
    margin, region = real_margin(p, -1, bound)
    condition = at_least(0, region)
    if isinstance(margin, Poly):
        proofs = decide_conditions(margin, [condition])
        return None if isinstance(proofs, Failure) else ModulusProof(None, proofs)
    try:
        proof = decide_exactly(margin, condition)
    except LimitExceeded:
        raise
    except Undecided as doubt:
        raise Undecided(
            Message("the bound on |P| comes down to the sign of a real polynomial p; {}", doubt)
        ) from None
    return None if isinstance(proof, fmpq) else ModulusProof(None, [proof])


def _breach(p: ComplexPoly, lenient: OnCircle, failure: Point) -> ModulusBreach:
    """A simple witness. Wherever the lenient inequality fails, P breaks its bound by as much or more."""
    if isinstance(p, CirclePoly):
        return ModulusBreach(*lenient.witness(failure))
    worst, simpler = lenient.simpler_failures(failure)
    z = next(simpler, worst)
    if p.width <= _SHORT and isinstance(exact := simplest(exact_square(p, z.real, z.imag)), fmpq):
        return ModulusBreach(z, exact)
    excess = -lenient.margin(z)
    if excess == HUGE:  # to which it was cut down
        excess = balls.midpoint(lenient.ball(z, FIRST))
    unit = power_of_ten(floor_log10(excess) - _VALUE_DIGITS)
    steps = (balls.midpoint(squared_within(p, z.real, z.imag, FIRST - log2(unit))) / unit).floor()
    return ModulusBreach(z, ValueBounds((steps - 1) * unit, (steps + 2) * unit))
