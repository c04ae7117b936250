"""What a search on the circle hands back, and the steps from a polynomial to that."""

from contextlib import suppress
from typing import NamedTuple

from flint import fmpq

from ...kernel.arithmetic import balls
from ...kernel.arithmetic.circle import CirclePoly
from ...kernel.arithmetic.numbers import floor_log10, power_of_ten, round_down
from ...kernel.claims.degrees import AnyFloorProof
from ...kernel.claims.membership import Member
from ...kernel.errors import Undecided
from ...kernel.proofs.aims import ComplexPart
from ...kernel.proofs.complex_errors import NearnessProof
from ...kernel.proofs.duals import DualWeights
from ...kernel.proofs.floors import Rivals
from ...kernel.targets.functions import Singular
from ...numeric.polynomials import rounded_to
from ...positivity.exact_verdicts import exact_verdict
from ...positivity.extremes import extreme_modulus
from ...positivity.membership import verdict
from .problem import CircleProblem

ROUGH_DIGITS = 3  # of the error of a member that is not the best
_HAIR_LESS = 1 - power_of_ten(-15)  # than a lower bound, for a checker whose balls round differently
_SPARE_DIGITS = 2  # by which rounding and scaling stay below the last digit of the error


class ModulusBound(NamedTuple):
    """A proved error, in the units of the target as written."""

    error: fmpq
    defined: bool
    proof: NearnessProof


class ErrorFloor(NamedTuple):
    """No member up to this degree has an error below `value`, in the units of the target as written."""

    degree: int
    value: fmpq
    proof: AnyFloorProof | None = None
    part: ComplexPart | None = None


class Found(NamedTuple):
    """With a goal, the `floor` is above it, at a lower degree. Otherwise it is at this degree."""

    degree: int
    member: Member[CirclePoly]
    bound: ModulusBound
    floor: ErrorFloor | None
    notes: tuple[str, ...] = ()

    @property
    def at_least(self) -> int:
        """For a goal, the least degree that is not ruled out."""
        return 0 if self.floor is None else self.floor.degree + 1


def rounding_unit(problem: CircleProblem, degree: int, expected: fmpq, digits: int) -> fmpq:
    """Of the coefficients, for about this error in the units of P."""
    allowed = expected * problem.parts[0].least_inverse_weight / len(problem.powers(degree))
    return power_of_ten(floor_log10(allowed) - digits - _SPARE_DIGITS)


def rounded(p: CirclePoly, unit: fmpq, factor: fmpq | int = 1) -> CirclePoly:
    return CirclePoly(rounded_to(p.real * factor, unit), rounded_to(p.imag * factor, unit), p.lowest_power)


def into_class(problem: CircleProblem, p: CirclePoly, unit: fmpq) -> Member[CirclePoly]:
    """P itself if it is a member. Otherwise it is scaled down, and rounded to the unit."""
    class_, ceiling = problem.class_, problem.parts[0].ceiling
    decide = verdict if class_.is_rational else exact_verdict
    member = decide(p, class_)
    if not isinstance(member, Member):
        clearance = 2 * (p.width + 1) * unit  # which covers the rounding
        modulus = extreme_modulus(p, 1, max(1 - floor_log10(clearance / ceiling), 1)).enclosure.upper
        member = decide(rounded(p, unit, max(ceiling - clearance, fmpq(0)) / modulus), class_)
    if not isinstance(member, Member):
        raise Undecided("the polynomial that was found could not be scaled into gqsp")
    return member


def proved_floor(problem: CircleProblem, degree: int, proof: DualWeights, digits: int) -> ErrorFloor:
    """What the kernel makes of these weights; or 0."""
    with suppress(Singular):
        ball = proof.floor(problem.aim(False), Rivals(problem.class_, degree, None))
        if ball > 0:
            return ErrorFloor(degree, round_down(balls.lower(ball) * _HAIR_LESS, digits + 2), proof)
    return ErrorFloor(degree, fmpq(0))
