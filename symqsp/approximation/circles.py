"""A member of gqsp near a complex function of cos(theta): approximate each part, and then scale both.

A lower bound on the degree comes from whichever part, taken alone, needs the higher one.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from flint import arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.intervals import SYMMETRIC
from ..kernel.arithmetic.numbers import floor_log10, power_of_ten, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.approximations import ApproximationLabels, ErrorBound
from ..kernel.claims.degrees import DegreeFloor, Field, LeastDegree
from ..kernel.claims.membership import Member
from ..kernel.claims.steps import Goal
from ..kernel.classes import GQSP, PolynomialClass
from ..kernel.errors import InputError, Undecided
from ..kernel.exact.constants import text_of
from ..kernel.proofs.aims import PARTS, ComplexAim
from ..kernel.proofs.nearness import PartBound
from ..kernel.records import Claim
from ..messages import Message
from ..numeric.polynomials import laurent_of_series, rounded_to
from ..numeric.rationals import approximately, round_nearest
from ..positivity.exact_verdicts import exact_verdict
from ..positivity.extremes import extreme_modulus
from ..positivity.membership import verdict
from .approximant import unscaled_error
from .best.estimates import estimate_degree
from .best.least import search_degree
from .best.members import BestMembers, exact_member
from .best.scaled import scaled_series
from .best.spaces import Space
from .degree_floors import RuledOut, by_doubles, by_extrema, by_search
from .degrees import first_to_reach
from .error_bounds import Bound, bound_error
from .inspection import inspect_target
from .problem import PEAK_ADVICE, Problem, rational_midpoint

_DIGITS = 3  # the two parts need not peak at one point, so more would mean nothing
_ANY_DEGREE = 10**18
_BITS = 192  # enough to see a target leave the disc by _OVERLOOKED
_OVERLOOKED = 1e-30  # a relative excess over the bound that is left for the error bound to absorb
_ROUNDED_NORM = 1 + 1e-12  # the most that a norm of 1 can seem to be
_EXACT_UNIT = power_of_ten(-30)  # stands for the error of a target that is itself a polynomial
_ALL_BUT_ROUNDING = fmpq(998, 1000)  # of the goal; an error is proved to _DIGITS only
_BELOW_ROOT_HALF = fmpq(69, 100)  # by enough for the rounding of both parts
_CLEARANCE = fmpq(995, 1000)  # of the bound; the largest modulus is only sampled


class _Part:
    """The real or the imaginary part. Its series serves if it has one, unless the part is `alone`.

    `design` is the problem that is solved, and `problem` the one that the claim is about.
    """

    def __init__(
        self, problem: Problem, design: Problem, degree: int | None, goal: fmpq | None, alone: bool
    ) -> None:
        self.problem, self._members = problem, BestMembers(design, 0, _DIGITS)
        self.exact = exact_member(design, _ANY_DEGREE if degree is None else degree)
        self.series = None
        if self.exact is None and not alone:
            self.series = scaled_series(Space(design, 0), _DIGITS, degree=degree, goal=goal)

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


def _designs(problems: Sequence[Problem]) -> Sequence[Problem]:
    """Problems whose approximants stay near the unit disc off the intervals too.

    Each part alone may reach the bound there, so the two must share the disc, or else follow the formula.
    """
    if problems[0].intervals == [SYMMETRIC] or any(map(_is_zero, problems)):
        return problems
    if not any(problem.oscillates for problem in problems) and (shared := _sharing_the_disc(problems)):
        return shared
    with suppress(InputError, Undecided):
        widened = [Problem(each.target, [SYMMETRIC], each.class_, scale=each.scale) for each in problems]
        for problem in widened:
            inspect_target(problem)
        _require_in_disc(widened)
        return widened
    return _sharing_the_disc(problems) or problems


def class_of_whole(part: Problem) -> PolynomialClass:
    """The class gqsp, with the bound that each part has."""
    return replace(GQSP, bound=part.class_.bound)


def _is_zero(problem: Problem) -> bool:
    itself = exact_member(problem, 0)
    return itself is not None and not itself


def _is_one_alone(problems: Sequence[Problem]) -> bool:
    """Whether one part is 0, and the other is worth an exchange. Its best member is then the best of gqsp."""
    return any(map(_is_zero, problems)) and not any(problem.has_many_waves for problem in problems)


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


def _squared_modulus(problems: Sequence[Problem], x: fmpq) -> arb:
    real, imag = (problem.at(x)[0] for problem in problems)
    return real * real + imag * imag


def _require_in_disc(problems: Sequence[Problem]) -> None:
    with ctx.workprec(_BITS):
        x = max(problems[0].landmarks, key=lambda x: _squared_modulus(problems, x).mid())
        square = _squared_modulus(problems, x)
        if square / problems[0].ceiling ** 2 > 1 + arb(_OVERLOOKED):
            modulus, place = (
                approximately(round_nearest(v, 10), 10) for v in (rational_midpoint(square.sqrt()), x)
            )
            raise InputError(
                Message(
                    "the target is outside the closure of {}: its modulus is about {} at x = {}; {}",
                    class_of_whole(problems[0]),
                    modulus,
                    place,
                    PEAK_ADVICE,
                )
            )


def _share_of(goal: fmpq, problems: Sequence[Problem]) -> fmpq:
    """The error that each part may have, in the units of P.

    Errors of e in both parts make sqrt(2) e, and scaling into the class can double that.
    """
    goal = goal * problems[0].scale
    if _is_one_alone(problems):
        return goal * _ALL_BUT_ROUNDING
    return goal * _BELOW_ROOT_HALF if _has_clearance(problems, goal) else goal / 3


def _has_clearance(problems: Sequence[Problem], goal: fmpq) -> bool:
    """Whether the target is so far inside the disc, on the whole circle, that no scaling will be needed."""
    if problems[0].intervals != [SYMMETRIC]:
        return False
    with ctx.workprec(64):
        square = max(_squared_modulus(problems, x).mid() for each in problems for x in each.landmarks)
        return bool(square.sqrt() + 2 * goal < problems[0].ceiling * _CLEARANCE)


def estimate_circle_degree(problems: Sequence[Problem], goal: fmpq) -> int | None:
    _require_in_disc(problems)
    degrees = [estimate_degree(design, _share_of(goal, problems), 0) for design in _designs(problems)]
    return None if None in degrees else max(degree or 0 for degree in degrees)


def circle_claims(
    problems: Sequence[Problem], text: str, degree: int | None, goal: fmpq | None
) -> list[Claim]:
    """From the problems of the two parts in the class bounded, and either a degree or a goal.

    The goal and the claims are in the units of the target as written.
    """
    _require_in_disc(problems)
    first = problems[0]
    scaled_goal = None if goal is None else goal * first.scale
    pairs = zip(problems, _designs(problems), strict=True)
    parts = [_Part(*pair, degree, scaled_goal, _is_one_alone(problems)) for pair in pairs]
    if degree is None:
        assert goal is not None
        degree = max(part.degree_for(_share_of(goal, problems)) for part in parts)
    member, bounds = _member(parts, degree)
    proofs = [PartBound(unscaled_error(each.error, first.scale, _DIGITS), each.proof) for each in bounds]
    error = _hypotenuse(*(proof.error for proof in proofs))
    if goal is not None and error > goal:
        raise Undecided(
            f"the member found has the error {approximately(error)}; "
            f"scale the target a little below {text_of(first.class_.exact_ceiling)}"
        )
    is_defined = all(bound.defined for bound in bounds)
    aim = ComplexAim(text, None, first.written, is_defined, first.exact_limits, scale=first.stated_scale)
    labels = ApproximationLabels(None, degree, member.class_, first.written, member.polynomial)
    claims = [labels, member, ErrorBound(aim, error, member.polynomial, proofs)]
    if goal is None:
        return claims
    return [*claims, Goal(error, goal), *_degree_claims(parts, aim, degree, goal)]


def _member(parts: Sequence[_Part], degree: int) -> tuple[Member[CirclePoly], list[Bound]]:
    """A member of this degree, and the errors of its two parts in the units of P."""
    class_, ceiling = class_of_whole(parts[0].problem), parts[0].problem.ceiling
    decide = verdict if class_.is_rational else exact_verdict
    found = [part.polynomial(degree) for part in parts]
    expected = max(error for _, error in found) or _EXACT_UNIT * ceiling
    unit = power_of_ten(floor_log10(expected / (degree + 1)) - _DIGITS - 2)
    series = [rounded_to(p, unit) if part.series else p for (p, _), part in zip(found, parts, strict=True)]
    member = decide(laurent_of_series(series[0], series[1], degree), class_)
    if not isinstance(member, Member):
        digits = _DIGITS - min(floor_log10(expected), 0)
        modulus = extreme_modulus(member.polynomial, 1, digits).enclosure.upper
        clearance = expected / 100  # covers the rounding, and costs 1% of the error
        series = [rounded_to(p * (ceiling / (modulus + clearance)), unit) for p in series]
        member = decide(laurent_of_series(series[0], series[1], degree), class_)
    if not isinstance(member, Member):
        raise Undecided("the polynomial that was found could not be scaled into gqsp")
    bounds = [bound_error(part.problem, p, _DIGITS, expected) for part, p in zip(parts, series, strict=True)]
    return member, bounds


def _degree_claims(parts: Sequence[_Part], aim: ComplexAim, degree: int, goal: fmpq) -> list[Claim]:
    """The higher of the two parts' lower bounds on the degree. There is no claim if neither has one."""
    claims: list[Claim] = []
    known = 0
    # The larger part tends to need more, and the other is then soon dismissed.
    for name, part in sorted(zip(PARTS, parts, strict=True), key=lambda pair: -pair[1].problem.size):
        problem, floor = part.problem, None
        if known < degree and not _is_zero(problem):
            with suppress(Undecided):  # the member stands without a lower bound
                floor = part.degree_floor(goal * problem.scale, known, degree)
        if floor is None:
            continue
        known, field = floor.at_least, Field(class_of_whole(problem), None, name)
        if known == degree:
            claims = [LeastDegree(aim, field, goal, degree, floor.proof, degree)]
        else:
            claims = [DegreeFloor(aim, field, goal, known, floor.proof)]
    return claims


def _hypotenuse(real: fmpq, imag: fmpq) -> fmpq:
    """A short upper bound on the modulus of an error with these parts."""
    if not (real and imag):
        return real + imag
    return round_up(balls.upper(arb(real**2 + imag**2).sqrt()), _DIGITS + 1)
