"""Remez's exchange, generalised so that a reference point may rest on a bound of the class.

It is the dual simplex method for the linear programme of best approximation, at any precision. Each
reference alternates between limits from above and below on r, so its levelled error is a lower bound.
"""

from collections.abc import Callable
from functools import cache, partial

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly

from ...helpers.products import fixed_point
from ...helpers.rationals import bits_for
from ...kernel.arithmetic.numbers import log2, power_of_ten, power_of_two
from ...kernel.arithmetic.poly import Poly
from ...kernel.arithmetic.values import Evaluator
from ...kernel.claims.floors import Touch
from ...kernel.limits import within, working_bits
from ...kernel.progress import track
from ..peaks import peaks
from ..problem import Problem, short
from .references import Contact, alternating, first_reference
from .spaces import Fence, Space

_PATIENCE = 8  # rounds without a rise in the level


class Exchange:
    """After `run`, `level` is the levelled error of `reference`, and `excess` the worst breach of a fence."""

    def __init__(self, problem: Problem, degree: int, digits: int) -> None:
        self.problem, self.space, self.digits = problem, Space(problem, degree), digits
        within("search", self.space.dimension, "the number of coefficients to optimise")
        self.reference: list[Contact] = []
        self.level = self.excess = self._class_excess = fmpq(0)
        self._r = arb_poly()
        self._finest = problem.finest_bits(degree, digits)
        self._resolve(bits_for(digits) + 64)

    def _resolve(self, accuracy: int) -> None:
        """Prepare to see errors down to 2^-accuracy of the target's size."""
        self._accuracy, far = min(accuracy, self._finest), bits_for(self.digits) + 40
        self._fences = self.space.fences(power_of_two(-self._accuracy // 2 - 8), power_of_two(far))
        # Dividing by the factor near its roots, the monomial basis, and far points each cancel bits.
        bits = 3 * self._accuracy // 2 + 3 * self.space.dimension + 3 * far + 64
        self.bits = working_bits(bits)

    def _accuracy_for(self, error: fmpq) -> int:
        needed = log2(self.problem.size / error) + bits_for(self.digits) + 24 if error else self._finest
        return min(needed, self._finest)

    def start_from(self, p: Poly, error: fmpq) -> None:
        """Take the reference from the alternating extrema of p's error, if it has enough of them."""
        self._resolve(max(self._accuracy, self._accuracy_for(error) + 40))
        with ctx.workprec(self.bits):
            fences = [fence for fence in self._fences if fence.on_target]
            contacts = self._breaches(Evaluator(p, self._accuracy + 32), fences, arb(0), arb(error))
            self.reference = alternating(contacts, self.space.dimension + 1)

    def run(self, enough: Callable[[fmpq, fmpq], bool] = lambda level, excess: False) -> None:
        """Exchange until the fences hold to `digits`, nothing improves, or `enough` says so."""
        self.reference = self.reference or first_reference(self.space, self._fences)
        stalls, gap = 0, power_of_ten(-self.digits) / 64
        for _ in track(range(100 + 4 * self.space.dimension), "exchanging"):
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
        with ctx.workprec(self.bits):
            level = self._levelled()
            if level < 0 and all(contact.fence.on_target for contact in self.reference):
                self.reference, level = [contact.opposite() for contact in self.reference], -level
            noise = arb(self.problem.size * power_of_two(-self._accuracy)).mid()
            breaches = self._breaches(self._value, self._fences, level, max(level, noise))
        self.level = max(short(level), fmpq(0))
        self.excess = short(max((c.excess for c in breaches), default=arb(0)))
        self._class_excess = short(max((c.excess for c in breaches if not c.fence.on_target), default=arb(0)))
        return breaches

    def _levelled(self) -> arb:
        """Put r on the reference's limits, for the one error that leaves it of the right degree."""
        space, nodes, limits, rooms = self.space, [], [], []
        for u, x, (side, _, bound), _, _ in sorted(self.reference, key=lambda c: abs(c.u)):
            f, room = self.problem.at(x) if bound is None else (arb(bound), arb(0))
            nodes.append(arb(u).mid())
            limits.append(((f - space.slope * x) / space.factor(x)).mid())
            rooms.append((side * room / space.factor(x)).mid())
        fixed, moving = (arb_poly.interpolate(nodes, ys, algorithm="newton") for ys in (limits, rooms))
        level = (-fixed[space.dimension].mid() / moving[space.dimension].mid()).mid()
        self._r = arb_poly([(fixed[k].mid() + level * moving[k].mid()).mid() for k in range(space.dimension)])
        return level

    def _value(self, x: fmpq) -> arb:
        return self._r(arb(self.space.u(x)).mid()).mid() * self.space.factor(x) + self.space.slope * x

    def _breaches(
        self, p: Callable[[fmpq], arb], fences: list[Fence], level: arb, scale: arb
    ) -> list[Contact]:
        """Where p is past a fence, locally furthest. `scale` is about the size of its error."""
        value, leverage = cache(p), cache(self.space.leverage)

        def excess(fence: Fence, x: fmpq) -> arb:
            if fence.bound is not None:
                return fence.side * (value(x) - fence.bound) / (leverage(x) * self.problem.least_room)
            f, room = self.problem.at(x)
            return (fence.side * (value(x) - f) / room - level) / leverage(x)

        tolerance, knots, contacts = scale * power_of_ten(-self.digits - 4), [c.x for c in self.reference], []
        for fence in fences:
            # A bound can be broken by a peak far narrower than the ripples, whose samples all lie low.
            floor = -2 * scale if fence.on_target else arb("-inf")
            found = peaks(partial(excess, fence), self.space.samples(fence, knots), tolerance, floor)
            # A breach within the tolerance may be noise, and must not displace a point of the reference.
            contacts += [Contact.at(self.space, x, fence, top) for x, top in found if top > tolerance]
        return contacts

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
        with ctx.workprec(self.bits):
            shift = self.bits - log2(self.problem.size * self.problem.least_room)
            r = fmpq_poly(fixed_point(self._r.coeffs(), shift)) * power_of_two(-shift)
        amount = max(2 * self._class_excess, self.error * power_of_ten(-self.digits) / 128)
        return self.space.settled(self.space.polynomial(r), amount * self.problem.least_room)

    def touches(self) -> list[Touch]:
        """The reference as a certificate. At 0 and 1, P and Q are bounded from both sides."""
        ends = [Touch(x, False) for x in self.space.roots if self.space.parity is None]
        return sorted(
            [*ends, *(Touch(c.x, c.fence.on_target) for c in self.reference)], key=lambda touch: touch.x
        )
