"""Remez's exchange, generalised so that a reference point may rest on a bound of the class.

It is the dual simplex method for the linear programme of best approximation, at any precision. Each
reference alternates between limits from above and below on r, so its levelled error is a lower bound.
"""

from collections.abc import Callable
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
from flint import arb, arb_poly, ctx, fmpq, fmpq_poly

from ..core.alternation import Touch
from ..core.cells import Evaluator
from ..core.limits import within
from ..core.numbers import bits_for, log2, power_of_ten, power_of_two, round_to, to_float
from ..core.polynomial import Polynomial
from ..core.products import fixed_point
from ..core.progress import track
from .peaks import chebyshev_points, peaks
from .problem import Problem, short
from .spaces import Fence, Space, growth


class Contact(NamedTuple):
    """A point of a fence. `direction` is 1 if it limits r from above; `excess` is how far r is past it."""

    u: fmpq
    x: fmpq
    fence: Fence
    direction: int
    excess: arb


def alternating(contacts: list[Contact], count: int) -> list[Contact] | None:
    """`count` contacts of alternating direction, with the greatest excesses; None if there are too few."""
    distinct = [
        max(same, key=_excess) for _, same in groupby(sorted(contacts, key=lambda c: c.u), lambda c: c.u)
    ]
    chosen = [max(run, key=_excess) for _, run in groupby(distinct, lambda c: c.direction)]
    while len(chosen) > count:
        last = len(chosen) - 1
        k = min((0, last) if last == count else range(last + 1), key=lambda i: chosen[i].excess)
        if k in (0, last):
            del chosen[k]
        else:  # its two neighbours now stand side by side
            chosen[k - 1 : k + 2] = [max(chosen[k - 1], chosen[k + 1], key=_excess)]
    return chosen if len(chosen) == count else None


def _excess(contact: Contact) -> arb:
    return contact.excess


class Exchange:
    """After `run`: `level` is the levelled error of `reference`, and `excess` the worst breach."""

    def __init__(self, problem: Problem, degree: int, digits: int) -> None:
        self.problem, self.space, self.digits = problem, Space(problem, degree), digits
        within("search", self.space.dimension, "the number of coefficients to optimise")
        self.level = self.excess = self.overstep = fmpq(0)
        self._r = arb_poly()
        self._finest = problem.finest_bits(degree, digits)
        self._resolve(min(bits_for(digits) + 64, self._finest))
        self.reference: list[Contact] = []

    def _resolve(self, accuracy: int) -> None:
        """Prepare to see errors down to 2^-accuracy of the target's size."""
        far = bits_for(self.digits) + 40
        self._accuracy, self._fences = (
            accuracy,
            self.space.fences(power_of_two(-accuracy // 2 - 8), power_of_two(far)),
        )
        self.bits = within(
            "precision",
            3 * accuracy // 2 + 3 * self.space.dimension + 3 * far + 64,
            "the working precision in bits",
        )

    def _contact(self, x: fmpq, fence: Fence, excess: arb) -> Contact:
        return Contact(
            self.space.u(x), x, fence, fence.side * (1 if self.space.factor(x) > 0 else -1), excess
        )

    def start_from(self, p: Polynomial, error: fmpq) -> bool:
        """Take the reference from the alternating extrema of p's error, if it has enough of them."""
        self._resolve(
            min(
                max(self._accuracy, log2(self.problem.size / error) + bits_for(self.digits) + 64),
                self._finest,
            )
        )
        with ctx.workprec(self.bits):
            fences = [fence for fence in self._fences if fence.bound is None]
            contacts = self._contacts(Evaluator(p, self._accuracy + 32), fences, arb(0), arb(error))
            self.reference = alternating(contacts, self.space.dimension + 1) or []
        return bool(self.reference)

    def _spread(self) -> list[Contact]:
        """Leja points of the target's set, which lie much as the extrema of the best error will."""
        count = self.space.dimension + 1
        parts = {fence.part for fence in self._fences if fence.bound is None}
        if len(parts) == 1 and not self.space.roots and self.space.parity is None:
            # One point is left off, since symmetric points would level an even target's error to 0.
            xs = chebyshev_points(min(parts), count)[:-1]
        else:
            grid = sorted({x for part in parts for x in chebyshev_points(part, 6 * count)[1:-1]})
            us = np.array([to_float(self.space.u(x) - self.space.u(grid[0])) for x in grid])
            xs = []
            with np.errstate(divide="ignore"):
                score = np.log([abs(to_float(self.space.factor(x))) + 1e-300 for x in grid])
                for _ in range(count):
                    xs.append(grid[best := int(np.argmax(score))])
                    score += np.log(np.abs(us - us[best]))
        contacts = []
        for k, x in enumerate(sorted(xs, key=self.space.u)):
            side = (-1) ** k * (1 if self.space.factor(x) > 0 else -1)
            contacts.append(
                self._contact(x, Fence(side, next(part for part in parts if part.holds(x))), arb(0))
            )
        return contacts

    def _levelled(self) -> arb:
        """Put r on the reference's limits, for the one error that leaves it of the right degree."""
        space, nodes, limits, rooms = self.space, [], [], []
        for u, x, (side, _, bound), _, _ in sorted(self.reference, key=lambda c: abs(c.u)):
            f, room = self.problem.at(x) if bound is None else (arb(bound), arb(0))
            nodes.append(arb(u).mid())
            limits.append(((f - space.slope * x) / space.factor(x)).mid())
            rooms.append((side * room / space.factor(x)).mid())
        fixed, moving = (
            arb_poly.interpolate(nodes, values, algorithm="newton") for values in (limits, rooms)
        )
        level = (-fixed[space.dimension].mid() / moving[space.dimension].mid()).mid()
        self._r = arb_poly([(fixed[k].mid() + level * moving[k].mid()).mid() for k in range(space.dimension)])
        return level

    def _value(self, x: fmpq) -> arb:
        return self._r(arb(self.space.u(x)).mid()).mid() * self.space.factor(x) + self.space.slope * x

    def _grid(self, fence: Fence) -> list[fmpq]:
        part, count = fence.part, self.space.dimension + 1
        if not self.problem.window.covers(part):  # a tail, from its end out by ever longer steps
            side = 1 if part.upper > 1 else -1
            end, reach, step = (
                (part.lower if side > 0 else part.upper),
                2 * part.radius,
                power_of_two(-2 * count.bit_length() - 6),
            )
            points = set(part)
            while step < reach:
                points.add(end + side * step)
                step = round_to(step * (fmpq(5, 4) if step < 16 else 2), power_of_two(log2(step) - 4))
        elif fence.bound is None:
            points = {
                *chebyshev_points(part, count if self.reference else 5 * count + 8),
                *filter(part.holds, self.problem.landmarks),
            }
        else:
            points = {*chebyshev_points(part, 3 * count + 8)}
        signs = (1,) if self.space.parity is None else (1, -1)
        knots = sorted(
            {*part, *(sign * c.x for c in self.reference for sign in signs if part.holds(sign * c.x))}
        )
        for a, b in pairwise(knots):
            unit = power_of_two(log2(b - a) - 8)
            points.update(round_to(a + (b - a) * k / 5, unit) for k in range(1, 5))
        return sorted(points.union(knots))

    def _contacts(
        self, value: Callable[[fmpq], arb], fences: list[Fence], level: arb, scale: arb
    ) -> list[Contact]:
        """Where the polynomial is past a fence, locally furthest."""
        known: dict[fmpq, tuple[arb, arb]] = {}
        tolerance, contacts = scale * power_of_ten(-self.digits - 4), []
        for fence in fences:

            def excess(x: fmpq, side: int = fence.side, bound: fmpq | None = fence.bound) -> arb:
                if (pair := known.get(x)) is None:
                    size = abs(self.space.factor(x)) * growth(self.space.u(x), self.space.dimension - 1)
                    pair = known[x] = value(x), size
                if bound is not None:
                    return side * (pair[0] - bound) / (pair[1] * self.problem.least_room)
                f, room = self.problem.at(x)
                return (side * (pair[0] - f) / room - level) / pair[1]

            # A bound can be broken by a peak far narrower than the ripples, whose samples all lie low.
            found = peaks(
                excess, self._grid(fence), tolerance, -2 * scale if fence.bound is None else arb("-inf")
            )
            contacts += [self._contact(x, fence, height) for x, height in found if height > 0]
        return contacts

    def run(self, enough: Callable[[fmpq, fmpq], bool] = lambda level, excess: False) -> None:
        """Exchange until the fences hold to `digits`, nothing improves, or `enough` says so."""
        self.reference = self.reference or self._spread()
        stalls = 0
        for _ in track(range(100 + 4 * self.space.dimension), "exchanging"):
            with ctx.workprec(self.bits):
                noise = arb(self.problem.size * power_of_two(-self._accuracy))
                if (level := self._levelled()) < 0 and all(c.fence.bound is None for c in self.reference):
                    self.reference = [
                        self._contact(c.x, c.fence._replace(side=-c.fence.side), c.excess)
                        for c in self.reference
                    ]
                    level = -level
                contacts = self._contacts(self._value, self._fences, level, max(level, noise.mid()))
                stalls = (
                    stalls + 1 if short(level) <= self.level * (1 + power_of_ten(-2 * self.digits - 8)) else 0
                )
                self.level = max(short(level), fmpq(0))
                self.excess = short(max((c.excess for c in contacts), default=arb(0)))
                self.overstep = short(
                    max((c.excess for c in contacts if c.fence.bound is not None), default=arb(0))
                )
            reached = self.level + self.excess
            needed = (
                log2(self.problem.size / reached) + bits_for(self.digits) + 24 if reached else self._finest
            )
            if needed > self._accuracy < self._finest:
                self._resolve(
                    min(max(needed + 32, 2 * self._accuracy * (reached < short(noise) * 2**16)), self._finest)
                )
                continue
            if (
                self.is_exact
                or self.excess <= self.level * power_of_ten(-self.digits) / 64
                or stalls > 8
                or enough(self.level, self.excess)
            ):
                return
            kept = [c._replace(excess=arb(0)) for c in self.reference]
            if (chosen := alternating([*contacts, *kept], len(kept))) is None or all(
                c.fence.bound is not None for c in chosen
            ):
                return
            self.reference = chosen

    @property
    def is_exact(self) -> bool:
        """Whether the error is too small to be told from 0."""
        return self.level + self.excess <= self.problem.size * power_of_two(4 - self._finest)

    def member(self) -> Polynomial:
        """The current polynomial, moved into the class and rounded."""
        with ctx.workprec(self.bits):
            shift = self.bits - log2(self.problem.size * self.problem.least_room)
            r = fmpq_poly(fixed_point(self._r.coeffs(), shift)) * power_of_two(-shift)
        error = self.problem.negligible(self.digits) if self.is_exact else self.level + self.excess
        amount = max(2 * self.overstep, error * power_of_ten(-self.digits) / 128) * self.problem.least_room
        return self.space.settled(self.space.polynomial(r), amount)

    def touches(self) -> list[Touch]:
        """The reference as a certificate. At 0 and 1, P and Q are bounded from both sides."""
        ends = [Touch(x, False) for x in self.space.roots if self.space.parity is None]
        return sorted([*ends, *(Touch(c.x, c.fence.bound is None) for c in self.reference)])
