"""The exchange in balls, for what doubles cannot see: tiny errors, crowded points and huge members.

It takes the same steps as `exchange`, but samples one point at a time, at whatever precision that needs.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial

import numpy as np
from flint import arb, ctx, fmpq

from ...kernel.arithmetic.numbers import log2, power_of_ten, power_of_two
from ...kernel.arithmetic.poly import Poly
from ...kernel.arithmetic.values import Evaluator
from ...kernel.claims.floors import Touch
from ...kernel.limits import afford, within, working_bits
from ...kernel.progress import track
from ...numeric.rationals import bits_for
from ..panels import panels_of
from ..precise_maxima import peaks
from ..problem import Problem, short
from . import starts
from .constraints import Tube
from .levelling import Fit
from .precise_levelling import Levelled, by_refinement, in_balls
from .references import Contact, alternating, first_reference
from .spaces import Fence, Space

_PATIENCE = 8  # rounds without a rise in the level
_FEW = 40  # coefficients, up to which interpolation in balls is quicker than refinement


class PreciseExchange:
    """After `run`, `level` is the levelled error of `reference`, and `excess` the worst breach of a fence."""

    def __init__(self, problem: Problem, degree: int, digits: int) -> None:
        self.problem, self.space, self.digits = problem, Space(problem, degree), digits
        within("search", self.space.dimension, "the number of coefficients to optimise")
        afford(self.space.dimension, 3 * self.space.dimension, "an exchange in balls")
        self.reference: list[Contact] = []
        self.level = self.excess = self._class_excess = fmpq(0)
        self._gap, self._finest = power_of_ten(-digits) / 64, problem.finest_bits(degree, digits)
        self._tube: Tube | None = None
        if self.space.dimension > _FEW and not self.space.has_tails:
            self._tube = Tube(self.space, panels_of(problem, self.space.window))
        self._resolve(bits_for(digits) + 64)

    def _resolve(self, accuracy: int) -> None:
        """Prepare to see errors down to 2^-accuracy of the target's size."""
        self._accuracy, far = min(accuracy, self._finest), bits_for(self.digits) + 40
        self._fences = self.space.fences(power_of_two(-self._accuracy // 2 - 8), power_of_two(far))
        # Dividing by the factor near its roots cancels bits, and so do far points.
        self.bits = working_bits(3 * self._accuracy // 2 + 64)
        if self.space.has_tails:
            self.bits = working_bits(self.bits + 3 * self.space.dimension + 3 * far)

    def _accuracy_for(self, error: fmpq) -> int:
        needed = log2(self.problem.size / error) + bits_for(self.digits) + 24 if error else self._finest
        return min(needed, self._finest)

    def start_from(self, p: Poly, error: fmpq) -> None:
        """Take the reference from the alternating extrema of p's error, if it has enough of them."""
        self._resolve(max(self._accuracy, self._accuracy_for(error) + 40))
        with ctx.workprec(self.bits):
            fences = [fence for fence in self._fences if fence.on_target]
            contacts = self._sampled(self._excess_of(Levelled(p, fmpq(0))), fences, arb(error))
            self.reference = alternating(list(contacts), self.space.dimension + 1)

    def start_near(self, known: Fit) -> None:
        """Take the reference from an exchange in doubles, of this degree or a lower one.

        If that rests on the target alone, the points that `first_reference` gives are as good.
        """
        tube = Tube(self.space, known.tube.panels)
        fit: Fit | None = known
        if known.tube.space.degree != self.space.degree:
            if known.tube.on_target[known.points.fences].all():
                return
            with np.errstate(all="ignore"):
                fit = starts.scaled(known, tube, adjusts=False)
        if fit is not None:
            xs, fences = tube.exact_points(fit.points), fit.points.fences.tolist()
            self.reference = [
                Contact.at(self.space, x, tube.fences[k], arb(0)) for x, k in zip(xs, fences, strict=True)
            ]

    def run(self, enough: Callable[[fmpq, fmpq], bool] = lambda level, excess: False) -> None:
        """Exchange until the fences hold to `digits`, nothing improves, or `enough` says so."""
        self.reference = self.reference or first_reference(self.space, self._fences)
        stalls, gap = 0, self._gap
        for _ in track(
            iter(range(100 + 4 * self.space.dimension)), f"exchanging at degree {self.space.degree}"
        ):
            before, breaches = self.level, self._measure()
            stalls = stalls + 1 if self.level <= before * (1 + gap**3) else 0
            if (needed := self._accuracy_for(self.level + self.excess)) > self._accuracy:
                is_noise = needed > self._accuracy + bits_for(self.digits)
                self._resolve(max(needed + 32, 2 * self._accuracy if is_noise else 0))
                continue
            is_level = self.is_exact or self.excess <= self.level * gap
            if is_level or stalls > _PATIENCE or enough(self.level, self.excess):
                return
            kept = [contact._replace(excess=arb(0)) for contact in self.reference]
            chosen = alternating([*breaches, *kept], len(kept))
            if not any(contact.fence.on_target for contact in chosen):
                return
            self.reference = chosen

    def _measure(self) -> list[Contact]:
        """Level the reference, and find where the resulting polynomial breaks a fence."""
        with ctx.workprec(self.bits), np.errstate(all="ignore"):
            levelled = self._tube and by_refinement(self._tube, self.reference, self._accuracy)
            self._adopt(levelled or in_balls(self.space, self.reference, self.bits))
            scale = arb(max(self.level, self.problem.size * power_of_two(-self._accuracy))).mid()
            excess = self._excess_of(Levelled(self._polynomial, self.level))
            breaches = list(self._sampled(excess, self._fences, scale))
        self.excess = short(max((c.excess for c in breaches), default=arb(0)))
        self._class_excess = short(max((c.excess for c in breaches if not c.fence.on_target), default=arb(0)))
        return breaches

    def _adopt(self, levelled: Levelled) -> None:
        self._polynomial, level = levelled
        if level < 0 and all(contact.fence.on_target for contact in self.reference):
            self.reference, level = [contact.opposite() for contact in self.reference], -level
        self.level = max(level, fmpq(0))

    def _excess_of(self, levelled: Levelled) -> Callable[[Fence, fmpq], arb]:
        p, problem, level = levelled.polynomial, self.problem, arb(levelled.level)
        growth = max(p.top_bit() - log2(problem.size * problem.least_room), 0)
        value = cache(Evaluator(p, (self.bits if self.space.has_tails else self._accuracy) + growth))
        leverage = cache(self.space.leverage)

        def excess(fence: Fence, x: fmpq) -> arb:
            if fence.bound is not None:
                return fence.side * (value(x) - fence.bound) / (leverage(x) * problem.least_room)
            f, room = problem.at(x)
            return (fence.side * (value(x) - f) / room - level) / leverage(x)

        return excess

    def _sampled(
        self, excess: Callable[[Fence, fmpq], arb], fences: list[Fence], scale: arb
    ) -> Iterator[Contact]:
        """The breaches, with every sample in balls. `scale` is about the size of the error."""
        tolerance, knots = scale * power_of_ten(-self.digits - 4), [c.x for c in self.reference]
        for fence in fences:
            # A bound can be broken by a peak far narrower than the ripples, whose samples all lie low.
            floor = -2 * scale if fence.on_target else arb("-inf")
            found = peaks(partial(excess, fence), self.space.samples(fence, knots), tolerance, floor)
            # A breach within the tolerance may be noise, and must not displace a point of the reference.
            yield from (Contact.at(self.space, x, fence, top) for x, top in found if top > tolerance)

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
        amount = max(2 * self._class_excess, self.error * power_of_ten(-self.digits) / 128)
        return self.space.settled(self._polynomial, amount * self.problem.least_room)

    def touches(self) -> list[Touch]:
        """The reference as a certificate. At 0 and 1, P and Q are bounded from both sides."""
        ends = [Touch(x, False) for x in self.space.roots if self.space.parity is None]
        return sorted(
            [*ends, *(Touch(c.x, c.fence.on_target) for c in self.reference)], key=lambda touch: touch.x
        )
