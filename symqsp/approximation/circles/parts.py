"""A member of gqsp for a target in x, from a real approximation of its real and of its imaginary part.

That is the best member if one part is 0. On the whole circle it is near the best, and reaches any degree and
any accuracy. A lower bound comes from whichever part, taken alone, gives the higher one.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from flint import arb, ctx, fmpq, fmpq_poly

from ...kernel.arithmetic import balls
from ...kernel.arithmetic.circle import CirclePoly
from ...kernel.arithmetic.grid import LONG
from ...kernel.arithmetic.intervals import SYMMETRIC
from ...kernel.arithmetic.numbers import power_of_ten, round_down, round_up
from ...kernel.arithmetic.poly import Poly
from ...kernel.claims.approximations import ApproximationLabels, ErrorBound
from ...kernel.claims.degrees import DegreeClaim, Floor
from ...kernel.claims.membership import Member
from ...kernel.errors import InputError, Undecided
from ...kernel.proofs.aims import PARTS, part_in_x
from ...kernel.proofs.complex_errors import ComplexProof, PartBound
from ...kernel.targets.models import ONE
from ...numeric.polynomials import laurent_of_series, rounded_to
from ...positivity.exact_verdicts import exact_verdict
from ...positivity.membership import verdict
from ..approximant import LowerBound, unscaled_error
from ..best.estimates import estimate_degree
from ..best.least import search_degree
from ..best.members import BestMembers, exact_member
from ..best.scaled import scaled_series
from ..best.spaces import Space
from ..degree_floors import RuledOut, by_doubles, by_extrema, by_search
from ..degrees import first_to_reach
from ..error_bounds import bound_error
from ..expansions import expansion_of
from ..inspection import inspect_target
from ..methods import approximate
from ..problem import Problem, rational_midpoint
from ..requests import BEST, Request
from .error_bounds import by_segments, by_series
from .found import ROUGH_DIGITS, ErrorFloor, Found, ModulusBound, into_class, rounding_unit
from .problem import CircleProblem

_ANY_DEGREE = 10**18
_LONGEST_BY_SEGMENTS = 3000  # a degree past which models of the modulus take far longer than those of a part
_ROUNDED_NORM = 1 + 1e-12  # the most that a norm of 1 can seem to be
_EXACT_UNIT = power_of_ten(-30)  # stands for the error of a target that is itself a polynomial
_BELOW_ROOT_HALF = fmpq(69, 100)  # by enough for the rounding of both parts
_CLEARANCE = fmpq(995, 1000)  # of the bound; the largest modulus is only sampled


class _Part:
    """The real or the imaginary part. Its series serves if it has one.

    `design` is the problem that is solved, and `problem` the one that the claim is about.
    """

    def __init__(self, problem: Problem, design: Problem, degree: int | None, goal: fmpq | None) -> None:
        self.problem, self._members = problem, BestMembers(design, 0, ROUGH_DIGITS)
        self.exact = exact_member(design, _ANY_DEGREE if degree is None else degree)
        self.series = None
        if self.exact is None:
            self.series = scaled_series(Space(design, 0), ROUGH_DIGITS, degree=degree, goal=goal)

    def degree_for(self, goal: fmpq) -> int:
        if self.exact is not None:
            return self.exact.degree
        if series := self.series:
            return first_to_reach(series.tail, goal, series.least_needed(goal))
        return search_degree(self._members, goal, 0, 1)

    def polynomial(self, degree: int) -> tuple[Poly, fmpq]:
        """The polynomial, and about its error."""
        if self.exact is not None:
            return self.exact, fmpq(0)
        if self.series:
            return self.series.truncated(degree), self.series.tail(degree)
        return self._members.member(degree)

    def error_floor(self, degree: int) -> LowerBound | None:
        """None unless the design is on the problem's own intervals."""
        if self.exact is not None or self._members.problem.intervals != self.problem.intervals:
            return None
        if self.series:
            return self.series.floor(degree)
        return self._members.floor(degree) if self._members.problem is self.problem else None

    def degree_floor(self, goal: fmpq, known: int, highest: int) -> RuledOut | None:
        """A degree above `known` that this part alone needs for the goal, which `highest` reaches."""
        problem, design = self.problem, self._members.problem
        if self.exact is not None or self.series or design.intervals != problem.intervals:
            return by_extrema(problem, goal, known, highest)
        found = by_search(self._members, goal, known)
        known = found.at_least if found else known
        # Where a design meets its tighter bound, its references prove little about the class.
        if design is not problem and 2 * known < highest:
            return by_doubles(problem, goal, known, highest) or found
        return found


def designs(problem: CircleProblem) -> Sequence[Problem] | None:
    """Problems with no weight, whose approximants stay near the unit disc off the intervals too; or None.

    Each part alone may reach the bound there, so the two must share the disc, or else follow the formula.
    """
    if problem.is_in_angle:
        return None
    parts = problem.parts if problem.weight is None else list(map(_unweighted, problem.parts))
    if problem.is_whole:
        return parts
    if not (problem.oscillates or is_polynomial(problem, None)) and (shared := _sharing_the_disc(parts)):
        return shared
    with suppress(InputError, Undecided):
        widened = [Problem(each.target, [SYMMETRIC], each.class_, scale=each.scale) for each in parts]
        for part in widened:
            inspect_target(part)
        replace(problem, parts=widened).require_in_disc()
        return widened
    return _sharing_the_disc(parts)


def _unweighted(part: Problem) -> Problem:
    plain = replace(part, weight=ONE)
    inspect_target(plain)
    return plain


def _is_zero(problem: Problem) -> bool:
    itself = exact_member(problem, 0)
    return itself is not None and not itself


def only_part(problem: CircleProblem) -> int | None:
    """The index of the one part of a target in x that is not 0. A polynomial under a weight has none."""
    if problem.is_in_angle or (problem.weight is not None and is_polynomial(problem, None)):
        return None
    return next((index for index in (0, 1) if _is_zero(problem.parts[1 - index])), None)


def is_polynomial(problem: CircleProblem, degree: int | None) -> bool:
    """Whether the target is a polynomial in x with rational parts, of at most any degree that is given."""
    highest = _ANY_DEGREE if degree is None else degree
    return not problem.is_in_angle and all(exact_member(part, highest) is not None for part in problem.parts)


def _sharing_the_disc(problems: Sequence[Problem]) -> list[Problem] | None:
    """The parts with bounds whose squares add up to that of the class, if their sizes allow that."""
    with ctx.workprec(64):
        sizes = [max(abs(each.at(x)[0]).mid() for x in each.landmarks) for each in problems]
        norm = (sizes[0] * sizes[0] + sizes[1] * sizes[1]).sqrt()
        if not 0 < norm / problems[0].ceiling < _ROUNDED_NORM:
            return None
        return [
            each.with_bound(rational_midpoint(size / norm))
            for each, size in zip(problems, sizes, strict=True)
        ]


def _in_units_of_p(goal: fmpq, problem: CircleProblem) -> fmpq:
    """An error with no weight that meets the goal."""
    return goal * problem.scale * problem.parts[0].least_inverse_weight


def _share_of(goal: fmpq, problem: CircleProblem) -> fmpq:
    """The error that each part may have, in the units of P.

    Errors of e in both parts make sqrt(2) e, and scaling into the class can double that.
    """
    goal = _in_units_of_p(goal, problem)
    if not problem.is_whole:
        return goal / 3
    _, modulus = problem.largest_modulus()
    needs_no_scaling = modulus + 2 * goal < problem.parts[0].ceiling * _CLEARANCE
    return goal * _BELOW_ROOT_HALF if needs_no_scaling else goal / 3


def estimate_by_parts(problem: CircleProblem, goal: fmpq) -> int | None:
    """About the degree that `real_member` or `member_by_parts` takes; None if that cannot be told."""
    if (index := only_part(problem)) is not None:
        return estimate_degree(problem.parts[index], goal * problem.scale, 0)
    degrees = [estimate_degree(each, _share_of(goal, problem), 0) for each in designs(problem) or ()]
    return None if None in degrees else max((degree or 0 for degree in degrees), default=None)


def real_member(
    problem: CircleProblem, index: int, degree: int | None, goal: fmpq | None, digits: int
) -> Found:
    """The best member of the class bounded for the one part that is not 0. It is the best of gqsp too."""
    part = problem.parts[index]
    claims, notes, _ = approximate(
        part, Request(part.class_, BEST, degree, goal, None, digits, "second", None)
    )
    degree = next(claim.degree for claim in claims if isinstance(claim, ApproximationLabels))
    bound = next(claim for claim in claims if isinstance(claim, ErrorBound))
    assert not isinstance(bound.proof, list | ComplexProof)
    series, proofs = [Poly(fmpq_poly(), SYMMETRIC)] * 2, [PartBound(fmpq(0), None)] * 2
    series[index], proofs[index] = bound.polynomial.on(SYMMETRIC), PartBound(bound.error, bound.proof)
    p = laurent_of_series(series[0], series[1], degree)
    member = (verdict if problem.class_.is_rational else exact_verdict)(p, problem.class_)
    if not isinstance(member, Member):
        raise Undecided("the polynomial that was found is not in gqsp")
    floor = None
    for claim in claims:
        if isinstance(claim, Floor):
            floor = ErrorFloor(degree, claim.best_possible, claim.proof, PARTS[index])
        elif isinstance(claim, DegreeClaim) and claim.proof and goal is not None:
            floor = ErrorFloor(claim.least - 1, goal, claim.proof, PARTS[index])
    return Found(degree, member, ModulusBound(bound.error, bound.aim.defined, proofs), floor, notes)


def member_by_parts(
    problem: CircleProblem, separate: Sequence[Problem], degree: int | None, goal: fmpq | None
) -> Found:
    """From the `designs`, and either a degree or a goal."""
    scaled_goal = None if goal is None else _in_units_of_p(goal, problem)
    parts = [_Part(*pair, degree, scaled_goal) for pair in zip(problem.parts, separate, strict=True)]
    if degree is None:
        assert goal is not None
        degree = max(part.degree_for(_share_of(goal, problem)) for part in parts)
    found = [part.polynomial(degree) for part in parts]
    expected = max(error for _, error in found) or _EXACT_UNIT * problem.parts[0].ceiling
    expected /= problem.parts[0].least_inverse_weight
    unit = rounding_unit(problem, degree, expected, 1)  # a finer one would only slow the scaling
    series = [rounded_to(p, unit) if part.series else p for (p, _), part in zip(found, parts, strict=True)]
    member = into_class(problem, laurent_of_series(series[0], series[1], degree), unit)
    bound = _bound(problem, separate, member.polynomial, expected)
    if problem.weight is not None:  # the parts' lower bounds are with no weight
        return Found(degree, member, bound, None)
    floor = _error_floor(parts, degree) if goal is None else _degree_floor(parts, degree, goal)
    return Found(degree, member, bound, floor)


def _bound(
    problem: CircleProblem, separate: Sequence[Problem], p: CirclePoly, expected: fmpq
) -> ModulusBound:
    """Of the modulus; or, if that would take too long, of each part."""
    degree, series = -p.lowest_power, [part_in_x(p, index) for index in (0, 1)]
    is_exact = [each.as_polynomial() == q for each, q in zip(problem.targets, series, strict=True)]
    if problem.weight is None and problem.oscillates and degree > LONG:
        tolerance = expected * power_of_ten(-ROUGH_DIGITS) / 256
        waves = [each if each.oscillates else replace(each, oscillates=True) for each in separate]
        found = [expansion_of(each, SYMMETRIC, tolerance, 8 * degree) for each in waves]
        if (
            found[0]
            and found[1]
            and (bound := by_series(problem, p, [found[0], found[1]], ROUGH_DIGITS, expected))
        ):
            return bound
    if problem.weight is not None or (degree <= _LONGEST_BY_SEGMENTS and not any(is_exact)):
        return by_segments(problem, p, ROUGH_DIGITS, expected).bound
    bounds = [
        bound_error(each, q, ROUGH_DIGITS, expected) for each, q in zip(problem.parts, series, strict=True)
    ]
    proofs = [
        PartBound(unscaled_error(each.error, problem.scale, ROUGH_DIGITS), each.proof) for each in bounds
    ]
    error = _hypotenuse(*(proof.error for proof in proofs))
    return ModulusBound(error, all(bound.defined for bound in bounds), proofs)


def _error_floor(parts: Sequence[_Part], degree: int) -> ErrorFloor | None:
    """The higher of the two parts' lower bounds on the error."""
    floors = []
    for name, part in zip(PARTS, parts, strict=True):
        if (floor := part.error_floor(degree)) and floor.proof:
            value = round_down(floor.value / part.problem.scale, ROUGH_DIGITS)
            floors.append(ErrorFloor(degree, value, floor.proof, name))
    return max(floors, key=lambda floor: floor.value, default=None)


def _degree_floor(parts: Sequence[_Part], degree: int, goal: fmpq) -> ErrorFloor | None:
    """The higher of the two parts' lower bounds on the degree."""
    floor, known = None, 0
    # The larger part tends to need more, and the other is then soon dismissed.
    for name, part in sorted(zip(PARTS, parts, strict=True), key=lambda pair: -pair[1].problem.size):
        if known < degree and not _is_zero(part.problem):
            with suppress(Undecided):  # the member stands without a lower bound
                if found := part.degree_floor(goal * part.problem.scale, known, degree):
                    floor, known = ErrorFloor(found.at_least - 1, goal, found.proof, name), found.at_least
    return floor


def _hypotenuse(real: fmpq, imag: fmpq) -> fmpq:
    """A short upper bound on the modulus of an error with these parts."""
    if not (real and imag):
        return real + imag
    return round_up(balls.upper(arb(real**2 + imag**2).sqrt()), ROUGH_DIGITS + 1)
