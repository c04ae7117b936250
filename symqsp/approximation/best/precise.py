"""The exchange in balls, for what doubles cannot see: tiny errors, crowded points and huge members.

It samples one point at a time, at whatever precision that needs.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial

import numpy as np
from flint import arb, ctx, fmpq

from ...kernel.arithmetic.numbers import log2, power_of_ten, power_of_two
from ...kernel.arithmetic.poly import Poly
from ...kernel.arithmetic.values import Evaluator
from ...kernel.limits import afford, within, working_bits
from ...kernel.proofs.floors import Touch
from ...numeric.rationals import bits_for
from ...numeric.sampling import Indices
from ..panels import panels_of
from ..precise_maxima import sampled_maxima
from ..problem import Problem, rational_midpoint
from . import starts
from .levelling import Iterate
from .precise_levelling import Levelled, by_refinement, in_balls
from .programme import Programme
from .references import ReferencePoint, alternating_points, as_candidates, first_reference
from .remez import Candidates, remez
from .spaces import Constraint, Space

_PATIENCE = 8  # rounds without a rise in the level
_FEW = 40  # coefficients, up to which interpolation in balls is quicker than refinement
_SPARE = 64  # how far below the last digit asked for the excess is brought
_FIRST_BITS = 64  # beyond the digits, to which an error is first looked for
_GUARD = 64  # bits
_FAR_BITS = 40  # beyond the digits: a tail ends at 2 to that power
_MORE_BITS = 24  # beyond the digits, to which a known error is resolved
_START_BITS = 40  # more still for a given polynomial, whose error may be far above the best
_SHORT_BITS = 8  # that an interval may be shorter than the window by, before the guard is too little
_HEADROOM = 32  # bits, so that a slightly smaller error needs no new start


class PreciseExchange:
    """An arithmetic for `remez`.

    After `run`, `level` is the levelled error of `reference`, and `excess` the worst violation.
    """

    def __init__(self, problem: Problem, degree: int, digits: int) -> None:
        self.problem, self.space, self.digits = problem, Space(problem, degree), digits
        within("search", self.space.dimension, "the number of coefficients to optimise")
        afford(self.space.dimension, 3 * self.space.dimension, "an exchange in balls")
        self.reference: list[ReferencePoint] = []
        self.level = self.excess = self._class_excess = fmpq(0)
        self._gap = power_of_ten(-digits) / _SPARE
        self._finest = problem.finest_bits(degree, digits)
        self._programme: Programme | None = None
        if self.space.dimension > _FEW and not self.space.has_tails:
            self._programme = Programme(self.space, panels_of(problem, self.space.window))
        self._resolve(bits_for(digits) + _FIRST_BITS)

    def _resolve(self, accuracy: int) -> None:
        """Prepare to see errors down to 2^-accuracy of the target's size."""
        self._accuracy = min(accuracy, self._finest)
        far = bits_for(self.digits) + _FAR_BITS
        near = power_of_two(-self._accuracy // 2 - 8)  # to a root; what that leaves out is of second order
        self._constraints = self.space.constraints(near, power_of_two(far))
        # Dividing by the factor near its roots cancels bits, and so do far points.
        self.bits = working_bits(3 * self._accuracy // 2 + _GUARD + self._crowding_bits())
        if self.space.has_tails:
            self.bits = working_bits(self.bits + 3 * self.space.dimension + 3 * far)

    def _crowding_bits(self) -> int:
        """Those that interpolation loses if all the intervals are very short beside the window."""
        longest = max(part.radius for part in self.problem.intervals)
        return self.space.dimension * max(log2(self.space.window.radius / longest) - _SHORT_BITS, 0)

    def _accuracy_for(self, error: fmpq) -> int:
        needed = (
            log2(self.problem.size / error) + bits_for(self.digits) + _MORE_BITS if error else self._finest
        )
        return min(needed, self._finest)

    def start_from(self, p: Poly, error: fmpq) -> None:
        """Take the reference from the alternating extrema of p's error, if it has enough of them."""
        self._resolve(max(self._accuracy, self._accuracy_for(error) + _START_BITS))
        with ctx.workprec(self.bits):
            constraints = [constraint for constraint in self._constraints if constraint.on_target]
            points = self._sampled(self._excess_of(Levelled(p, fmpq(0))), constraints, arb(error))
            self.reference = alternating_points(list(points), self.space.dimension + 1)

    def start_near(self, known: Iterate) -> None:
        """Take the reference from an exchange in doubles, of this degree or a lower one.

        If that rests on the target alone, the points that `first_reference` gives are as good.
        """
        programme = Programme(self.space, known.programme.panels)
        fit: Iterate | None = known
        if known.programme.space.degree != self.space.degree:
            if known.programme.on_target[known.points.constraints].all():
                return
            with np.errstate(all="ignore"):
                fit = starts.scaled(known, programme, adjusts=False)
        if fit is not None:
            xs, constraints = programme.exact_points(fit.points), fit.points.constraints.tolist()
            self.reference = [
                ReferencePoint.at(self.space, x, programme.constraints[k], arb(0))
                for x, k in zip(xs, constraints, strict=True)
            ]

    def run(self, enough: Callable[[fmpq, fmpq], bool] = lambda level, excess: False) -> None:
        """Exchange until the constraints hold to `digits`, nothing improves, or `enough` says so."""
        self.reference = self.reference or first_reference(self.space, self._constraints)
        self._enough, self._stalls = enough, 0
        most_rounds = 100 + 4 * self.space.dimension  # a poor start may move only one point in a round
        remez(self, len(self.reference), self.space.degree, iter(range(most_rounds)))

    def measure(self) -> bool:
        while True:  # the accuracy rises each time, and no more than the finest is ever needed
            before = self.level
            self._candidates = self._violations()
            self._stalls = self._stalls + 1 if self.level <= before * (1 + self._gap**3) else 0
            needed = self._accuracy_for(self.level + self.excess)
            if needed <= self._accuracy:
                break
            is_noise = needed > self._accuracy + bits_for(self.digits)
            self._resolve(max(needed + _HEADROOM, 2 * self._accuracy if is_noise else 0))
        is_level = self.is_exact or self.excess <= self.level * self._gap
        return is_level or self._stalls > _PATIENCE or self._enough(self.level, self.excess)

    def candidates(self) -> Candidates:
        self._candidates += [point._replace(excess=arb(0)) for point in self.reference]
        return as_candidates(self._candidates)

    def move_to(self, chosen: Indices) -> bool:
        self.reference = [self._candidates[k] for k in chosen]
        return True

    def _violations(self) -> list[ReferencePoint]:
        """Level the reference, and find where the resulting polynomial breaks a constraint."""
        with ctx.workprec(self.bits), np.errstate(all="ignore"):
            levelled = self._programme and by_refinement(self._programme, self.reference, self._accuracy)
            self._adopt(levelled or in_balls(self.space, self.reference, self.bits))
            scale = arb(max(self.level, self.problem.size * power_of_two(-self._accuracy))).mid()
            excess = self._excess_of(Levelled(self._polynomial, self.level))
            violations = list(self._sampled(excess, self._constraints, scale))
        self.excess = rational_midpoint(max((c.excess for c in violations), default=arb(0)))
        self._class_excess = rational_midpoint(
            max((c.excess for c in violations if not c.constraint.on_target), default=arb(0))
        )
        return violations

    def _adopt(self, levelled: Levelled) -> None:
        self._polynomial, level = levelled
        if level < 0 and all(point.constraint.on_target for point in self.reference):
            self.reference = [point.opposite() for point in self.reference]
            level = -level
        self.level = max(level, fmpq(0))

    def _excess_of(self, levelled: Levelled) -> Callable[[Constraint, fmpq], arb]:
        p, problem, level = levelled.polynomial, self.problem, arb(levelled.level)
        growth = max(p.top_bit() - log2(problem.size * problem.least_inverse_weight), 0)
        value = cache(Evaluator(p, (self.bits if self.space.has_tails else self._accuracy) + growth))
        leverage = cache(self.space.leverage)

        def excess(constraint: Constraint, x: fmpq) -> arb:
            if constraint.bound is not None:
                return (
                    constraint.side
                    * (value(x) - constraint.bound)
                    / (leverage(x) * problem.least_inverse_weight)
                )
            f, inverse_weight = problem.at(x)
            return (constraint.side * (value(x) - f) / inverse_weight - level) / leverage(x)

        return excess

    def _sampled(
        self, excess: Callable[[Constraint, fmpq], arb], constraints: list[Constraint], scale: arb
    ) -> Iterator[ReferencePoint]:
        """The violations, with every sample in balls. `scale` is about the size of the error."""
        tolerance = scale * power_of_ten(-self.digits - 4)
        knots = [c.x for c in self.reference]
        for constraint in constraints:
            # A bound can be broken by a peak far narrower than the ripples, whose samples all lie low.
            floor = -2 * scale if constraint.on_target else arb("-inf")
            found = sampled_maxima(
                partial(excess, constraint), self.space.samples(constraint, knots), tolerance, floor
            )
            # A violation within the tolerance may be noise, and must not displace a point of the reference.
            yield from (
                ReferencePoint.at(self.space, x, constraint, top) for x, top in found if top > tolerance
            )

    @property
    def is_exact(self) -> bool:
        """Whether the error is too small to be told from 0."""
        return self.level + self.excess <= self.problem.size * power_of_two(4 - self._finest)

    @property
    def error(self) -> fmpq:
        """About the error of the current polynomial."""
        return self.problem.negligible(self.digits) if self.is_exact else self.level + self.excess

    def member(self) -> Poly:
        """The current polynomial, moved into the class and rounded."""
        amount = max(2 * self._class_excess, self.error * self._gap / 2)
        return self.space.settled(self._polynomial, amount * self.problem.least_inverse_weight)

    def touches(self) -> list[Touch]:
        """The reference as a certificate. At 0 and 1, P and Q are bounded from both sides."""
        ends = [Touch(x, False) for x in self.space.roots if self.space.parity is None]
        touches = [Touch(c.x, c.constraint.on_target) for c in self.reference]
        return sorted(ends + touches, key=lambda touch: touch.x)
