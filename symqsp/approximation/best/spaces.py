"""A class as an exchange sees it: a free polynomial r, and the linear constraints that it must meet."""

from collections.abc import Iterator
from typing import NamedTuple

from flint import arb, fmpq, fmpq_poly

from ...kernel.arithmetic.chebyshev import alternate, l1_norm
from ...kernel.arithmetic.intervals import SYMMETRIC, UNIT, Interval
from ...kernel.arithmetic.numbers import floor_log10, log2, power_of_ten, power_of_two, round_up
from ...kernel.arithmetic.poly import Poly, X
from ...kernel.claims.membership import Member
from ...kernel.errors import Undecided
from ...kernel.proofs.floors import Rivals
from ...kernel.targets.models import ONE
from ...numeric.members import interior_member, part_of_parity, with_end_values
from ...numeric.polynomials import LONGEST_LISTED, of_square, rounded_to
from ..inspection import parity_obstacle
from ..membership import proved_member
from ..problem import Problem

_NOISY = 10**6  # clearances, up to which a part of a polynomial may be only the noise of an exchange


class Constraint(NamedTuple):
    """side * (p - limit) <= 0 on `part`. With no `bound`, the limit is the target plus or minus the error."""

    side: int
    part: Interval
    bound: fmpq | None = None

    @property
    def on_target(self) -> bool:
        return self.bound is None


class Space:
    """Members of one degree, as slope x + factor(x) r(u(x)), where r has `dimension` free coefficients."""

    def __init__(self, problem: Problem, degree: int) -> None:
        self.problem, self.class_, self.degree = problem, problem.class_, degree
        self.has_tails = self.class_.has_tails
        self.parity = degree % 2 if self.class_.has_parity else problem.parity
        self.slope = self.class_.ends.at_one if self.has_tails else 0
        self.roots: list[fmpq] = []  # of the factor
        self.dimension = degree + 1
        self.step = 1  # between the degrees on offer
        self.window = problem.window
        if self.has_tails:
            self.roots = list(UNIT)
            self.dimension = max(degree - 1, 0)
            self.step = 2
        elif self.parity is not None:
            self.roots = [fmpq(0)] if self.parity else []
            self.dimension = degree // 2 + 1
            self.step = 2
            top = max(map(abs, problem.window))
            self.window = Interval(-top, top)
        self.rivals = Rivals(self.class_, degree, self.parity)

    def u(self, x: fmpq) -> fmpq:
        """The variable of r: the window's own coordinate t, or with a parity T_2(t)."""
        t = self.window.local(x)
        return t if self.parity is None else 2 * t * t - 1

    def factor(self, x: fmpq) -> fmpq:
        """It vanishes where all members are equal."""
        if self.has_tails:
            return x * (1 - x)
        return x / self.window.upper if self.roots else fmpq(1)

    def direction(self, constraint: Constraint, x: fmpq) -> int:
        """1 if the constraint limits r from above at x, and -1 if from below."""
        return constraint.side * (1 if self.factor(x) > 0 else -1)

    def leverage(self, x: fmpq) -> arb:
        """About how far a change of size 1 on the window can move the member at x."""
        if not self.has_tails:
            return arb(1)
        u, factor = abs(arb(self.u(x))), abs(arb(self.factor(x)))
        growth = (u + (u * u - 1).sqrt()) ** max(self.dimension - 1, 0) if u > 1 else 1
        nearness = factor * max(self.degree, 1) ** 2  # by Markov's inequality
        return (growth * (1 + factor) * nearness / (1 + nearness)).mid()

    def whole_constraints(self, far: fmpq) -> list[Constraint]:
        """The constraints, with `far` in place of infinity."""
        constraints = [Constraint(side, part) for part in self.target_parts() for side in (1, -1)]
        for side, bound, (lower, upper), _ in self.problem.conditions():
            whole = Interval(-far if lower is None else lower, far if upper is None else upper)
            constraints.append(Constraint(-side, whole if self.parity is None else UNIT, bound))
        return constraints

    def constraints(self, near: fmpq, far: fmpq) -> list[Constraint]:
        """They stop within `near` of the factor's roots, and at `far` in place of infinity."""

        def trimmed(a: fmpq, b: fmpq) -> Interval:
            gap = (b - a) * near / far
            return Interval(a + gap if a in self.roots else a, b - gap if b in self.roots else b)

        return [
            constraint._replace(part=trimmed(*constraint.part)) for constraint in self.whole_constraints(far)
        ]

    def is_on_target(self, x: fmpq) -> bool:
        """Whether the target constrains the member at x, if only through its parity."""
        return self.problem.holds(x) or (self.parity is not None and self.problem.holds(-x))

    def target_parts(self) -> Iterator[Interval]:
        """With a parity, each part lies on one side of 0, and a mirror image of another is left out."""
        if self.parity is None:
            yield from self.problem.intervals
            return
        right = [Interval(max(a, fmpq(0)), b) for a, b in self.problem.intervals if b > 0]
        left = [Interval(a, min(b, fmpq(0))) for a, b in self.problem.intervals if a < 0]
        yield from right
        for a, b in left:
            if not any(part.covers(Interval(-b, -a)) for part in right):
                yield Interval(a, b)

    def polynomial(self, r: fmpq_poly) -> Poly:
        """The polynomial for the Chebyshev coefficients of r, in the Chebyshev basis of the window."""
        series = Poly(r, self.window if self.parity is None else UNIT)
        if self.parity is not None:
            even = of_square(series)
            return Poly((even * X if self.parity else even).terms, self.window)
        return series * (X * (1 - X)) + X * self.slope if self.roots else series

    def free_part(self, p: Poly) -> fmpq_poly:
        """The Chebyshev coefficients of r, in a class with no tails. It drops terms of the wrong parity."""
        p = Poly(p.on(self.window).terms, SYMMETRIC)
        if self.parity is None:
            return p.terms
        even = part_of_parity(p, self.parity).quotient(X if self.parity else Poly(fmpq_poly([1])))
        assert even is not None
        return fmpq_poly(even.terms.coeffs()[::2])

    def member(self, p: Poly) -> Member | None:
        """The proof that p is in the class; None if it is not."""
        return proved_member(p, self.problem.class_)

    def _is_symmetric(self, parity: int) -> bool:
        problem = self.problem
        is_mirrored = problem.intervals == [Interval(-b, -a) for a, b in reversed(problem.intervals)]
        return is_mirrored and problem.weight is ONE and parity_obstacle(problem, parity) is None

    def shortened(self, p: Poly, clearance: fmpq) -> Poly:
        """p with short coefficients, and moved by less than `clearance`."""
        if self.parity is None and not self.has_tails:
            p = self._symmetrised(p, clearance)
        # At the ends of P and Q it is the slope that has the clearance, and Markov's factor is degree^2.
        unit = clearance / (self.degree + 1) ** (3 if self.has_tails else 1)
        is_packed = self.degree > LONGEST_LISTED  # a document then holds the coefficients in binary
        p = rounded_to(p, power_of_two(log2(unit) - 1) if is_packed else power_of_ten(floor_log10(unit)))
        return with_end_values(p, self.class_) if self.has_tails else p

    def _symmetrised(self, p: Poly, clearance: fmpq) -> Poly:
        """A symmetric problem leaves only noise in one parity, and loses nothing without it."""
        for parity in (0, 1):
            stray = (p.terms - alternate(p.terms) * (-1) ** parity) / 2
            size = l1_norm(stray)
            if 0 < size < clearance or (0 < size < _NOISY * clearance and self._is_symmetric(parity)):
                p -= Poly(stray, p.span)
        return p

    def settled(self, p: Poly, amount: fmpq, digits: int = 1) -> Poly:
        """A member with short coefficients: p, moved inside by `amount`, or by more if that falls short."""
        is_lifted = self.class_.region is not None  # nonnegative; the others shrink by a share of at most 1
        # By this amount any p becomes positive on its window, or else the innermost member.
        enough = 2 * l1_norm(p.terms) if is_lifted else 1
        while True:
            amount = round_up(amount if is_lifted else min(amount, fmpq(1)), digits)
            if is_lifted:
                moved = p + amount
            elif self.has_tails:
                moved = p - (p - interior_member(self.class_, self.degree)) * amount
            elif self.class_.is_bounded:
                moved = p * (1 - min(amount / self.problem.ceiling, fmpq(1)))
            else:
                moved = p
            moved = self.shortened(moved, amount / 16)
            if self.member(moved):
                return moved
            if not 0 < amount < enough:
                raise Undecided(f"the polynomial that was found could not be moved into {self.class_}")
            amount *= 8
