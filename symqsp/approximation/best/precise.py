"""The exchange in balls, for what doubles cannot see: tiny errors, crowded points and huge members."""

from collections.abc import Callable, Iterable

import numpy as np
from flint import arb, ctx, fmpq, fmpq_poly

from ...kernel.arithmetic.numbers import log2, power_of_ten, power_of_two
from ...kernel.arithmetic.poly import Poly
from ...kernel.limits import afford, within, working_bits
from ...kernel.proofs.floors import Touch
from ...numeric.rationals import bits_for, to_float
from ...numeric.sampling import Indices, Vector
from ..precise_series import PreciseSeries
from ..problem import Problem, rational_midpoint
from .finished import Finished
from .levelling import Iterate
from .precise_levelling import PreciseLevelling
from .precise_peaks import PeakFinder, Scanned, WatchedPeak
from .precise_starts import levelled_on
from .programme import Points, Programme
from .references import ReferencePoint, alternating_points, as_candidates, first_places
from .rehearsal import rehearsed
from .remez import Candidates, remez
from .spaces import Space
from .starts import scaled_places

_PATIENCE = 8  # rounds without a rise in the level
_SPARE = 64  # how far below the last digit asked for the excess is brought
_FIRST_BITS = 64  # beyond the digits, to which an error is first looked for
_GUARD = 64  # bits
_FAR_BITS = 40  # beyond the digits: a tail ends at 2 to that power
_MORE_BITS = 24  # beyond the digits, to which a known error is resolved
_START_BITS = 40  # more still for a given polynomial, whose error may be far above the best
_HEADROOM = 16  # bits, so that a slightly smaller error needs no new start
_ROUGH, _FINE = fmpq(1, 2**9), fmpq(1, 2**18)  # of the level: how closely a scan climbs, at first and later
_NEAR = 64  # an excess this many times below the level moves no peak out of its bracket
_WORTH_REHEARSING = 8  # times the excess; below that level, the peaks are a better reference than any samples
_REHEARSED_RANGE = 2**10  # times a known level; a rehearsal soon mends a negative level of that size
_ROUGH_EXCESS = fmpq(1, 4)  # levels; the best error is then within a few per cent of the level
_ROUGH_IF_REHEARSED = fmpq(32)  # the same for a rehearsed reference, whose excess lies in a few narrow peaks
_QUICK = 8  # a round that shrinks the excess by less than this factor has met new peaks, or may yet


class PreciseExchange:
    """An arithmetic for `remez`.

    After `run`, `level` is the levelled error of `reference`, and `excess` the worst violation.
    """

    def __init__(self, problem: Problem, degree: int, digits: int) -> None:
        self.problem, self.space = problem, Space(problem, degree)
        within("search", self.space.dimension, "the number of coefficients to optimise")
        afford(self.space.dimension, 3 * self.space.dimension, "an exchange in balls")
        self.reference: list[ReferencePoint] = []
        self.level = self.excess = fmpq(0)
        self.digits = self._accuracy = self._levelling_bits = 0
        self._peaks: list[WatchedPeak] = []
        self._scanned: list[Scanned] = []
        self._true_level = arb(0)  # that of a poor reference is negative
        self._is_measured = self._is_converging = self._is_rehearsed = self._is_drawn_in = False
        self.aim_at(digits)

    def aim_at(self, digits: int) -> None:
        """Ask for these digits from now on, unless more were asked for before."""
        if digits > self.digits:
            more = bits_for(digits) - bits_for(self.digits)
            self.digits, self._gap = digits, power_of_ten(-digits) / _SPARE
            self._finest = self.problem.finest_bits(self.space.degree, digits)
            may_follow = self._is_converging and not self.space.has_tails  # whose ends move with the digits
            if may_follow:
                self.reference = (
                    alternating_points(self._peak_points(), len(self.reference)) or self.reference
                )
            self._resolve(max(bits_for(digits) + _FIRST_BITS, self._accuracy + more))
            self._is_converging = may_follow

    def look_again(self) -> None:
        """Begin the next run with a scan, as the problem has new landmarks."""
        self._is_measured = self._is_converging = False

    def _resolve(self, accuracy: int) -> None:
        """Prepare to see errors down to 2^-accuracy of the target's size."""
        self._accuracy = min(accuracy, self._finest)
        self.look_again()
        far = bits_for(self.digits) + _FAR_BITS
        near = self._accuracy // 2 + 8  # to a root; what that leaves out is of second order
        self._constraints = self.space.constraints(power_of_two(-near), power_of_two(far))
        # Dividing by the factor near its roots cancels bits.
        self._bits = working_bits(self._accuracy + _GUARD + (near + far if self.space.has_tails else 0))

    def _accuracy_for(self, error: fmpq) -> int:
        needed = (
            log2(self.problem.size / error) + bits_for(self.digits) + _MORE_BITS if error else self._finest
        )
        return min(needed, self._finest)

    @property
    def places(self) -> Vector:
        """In u, those of the reference that one more round would take. It is the better start."""
        points = (self._rehearsed() or self._peak_points()) if self._is_measured else []
        points = alternating_points(points, len(self.reference)) or self.reference
        return np.array([to_float(point.u) for point in points])

    def start_from(self, p: Poly, error: fmpq) -> None:
        """Take the reference from the alternating extrema of p's error, if it has enough of them."""
        self._resolve(max(self._accuracy, self._accuracy_for(error) + _START_BITS))
        with ctx.workprec(self._bits):
            constraints = [constraint for constraint in self._constraints if constraint.on_target]
            finder = PeakFinder(self.space, self._series(self.space.free_part(p)), arb(error))
            peaks = finder.scan(constraints, [], self._gap)
            self.reference = alternating_points(self._points(peaks), self.space.dimension + 1)

    def start_at(self, known: Iterate) -> None:
        """Take the reference from an exchange in doubles, of this degree."""
        programme = known.programme
        xs, constraints = programme.exact_points(known.points), known.points.constraints.tolist()
        self.reference = [
            ReferencePoint.at(self.space, x, programme.constraints[k], arb(0))
            for x, k in zip(xs, constraints, strict=True)
        ]

    def start_near(self, places: Vector, level: fmpq, programme: Programme, or_afresh: bool) -> None:
        """Scale the reference of another degree, which has this level, to this degree's `programme`.

        If `or_afresh`, a start that needs no other degree is taken where it is better.
        """
        self._resolve(max(self._accuracy, self._accuracy_for(level)))
        choices = list(first_places(self.space)) if or_afresh else []
        with np.errstate(all="ignore"):
            for scaled in scaled_places(programme.snapped(places), programme):
                held, holders = programme.holders(scaled)
                chosen = np.unique(held, return_index=True)[1]
                choices.append(programme.exact_points(Points(scaled[held], holders).take(chosen)))
        if len(choices) > 1 and not or_afresh:  # the first is the more even, so it wins unless it is far off
            start = self._best_on(choices[:1])
            if start is not None and start.level > -level * _REHEARSED_RANGE:
                self._adopt(start)
                return
            other = self._best_on(choices[1:])
            self._adopt(max(filter(None, (start, other)), key=lambda each: each.level.mid(), default=None))
        else:
            self._adopt(self._best_on(choices))

    def _best_on(self, choices: list[list[fmpq]]) -> PreciseLevelling | None:
        """The start of highest level on one of these sets of points."""
        while True:  # the accuracy rises each time, and no more than the finest is ever needed
            with ctx.workprec(self._bits):
                starts = (levelled_on(self.space, self._constraints, xs) for xs in choices)
                best = max(filter(None, starts), key=lambda start: start.level.mid(), default=None)
            if best is None:
                return None
            seen = self.problem.size * power_of_two(-self._accuracy)
            if abs(best.level) > seen or self._accuracy == self._finest:
                return best
            self._resolve(2 * self._accuracy)

    def _adopt(self, start: PreciseLevelling | None) -> None:
        if start is not None:
            self.reference, self.level = start.reference, max(rational_midpoint(start.level), fmpq(0))
            if size := abs(rational_midpoint(start.level)):
                self._resolve(self._accuracy_for(size) + _HEADROOM)

    def first_level(self) -> fmpq:
        """That of the reference as it stands, which no error is below."""
        if not self.reference:
            self._adopt(self._best_on(list(first_places(self.space))))
        return self.level

    def run(self, enough: Callable[[fmpq, fmpq], bool] = lambda level, excess: False) -> None:
        """Exchange until the constraints hold to `digits`, nothing improves, or `enough` says so."""
        self.first_level()
        self._enough, self._stalls = enough, 0
        most_rounds = 100 + 4 * self.space.dimension  # a poor start may move only one point in a round
        remez(self, len(self.reference), self.space.degree, iter(range(most_rounds)))

    def run_roughly(self) -> None:
        self.run(lambda level, excess: self.is_rough)

    def measure(self) -> bool:
        while not self._is_measured:  # the accuracy rises each time, and no more than the finest is needed
            before = self._true_level if self._peaks else arb("-inf")
            self._level_and_measure()
            self._stalls = 0 if self._true_level > before else self._stalls + 1
            needed = self._accuracy_for(self.level + self.excess)
            if needed > self._accuracy:
                is_noise = needed > self._accuracy + bits_for(self.digits)
                self._resolve(max(needed + _HEADROOM, 2 * self._accuracy if is_noise else 0))
                self._is_measured = not is_noise and _NEAR * self.excess > self.level  # enough for this round
        is_done = self.is_exact or self.is_level or self._stalls > _PATIENCE
        return is_done or self._enough(self.level, self.excess)

    def candidates(self) -> Candidates:
        found = self._rehearsed()
        self._candidates, self._is_rehearsed = found or self._peak_points(), bool(found)
        return as_candidates(self._candidates)

    def _rehearsed(self) -> list[ReferencePoint] | None:
        if not self._scanned or _WORTH_REHEARSING * self.excess <= self.level:
            return None
        with ctx.workprec(self._bits):
            unit = arb(self._unit).max(abs(self._true_level)).mid()
            return rehearsed(self.space, self._scanned, self.reference, self._true_level, unit)

    def _peak_points(self) -> list[ReferencePoint]:
        """The reference, and the peaks that break a constraint."""
        # A violation far within the tolerance may be noise, and must not displace a point of the reference.
        noise = arb(self._unit * self._gap / _SPARE**2)
        violations = self._points(peak for peak in self._peaks if peak.excess > noise)
        if (
            self._true_level < 0
        ):  # the target is missed on both sides, but a point may not turn round on the spot
            opposite = {(point.u, -point.direction) for point in self.reference}
            violations = [point for point in violations if (point.u, point.direction) not in opposite]
        return violations + [point._replace(excess=arb(0)) for point in self.reference]

    def move_to(self, chosen: Indices) -> bool:
        self.reference, self._is_measured = [self._candidates[k] for k in chosen], False
        return True

    def _points(self, peaks: Iterable[WatchedPeak]) -> list[ReferencePoint]:
        return [ReferencePoint.at(self.space, peak.x, peak.constraint, peak.excess) for peak in peaks]

    def _series(self, r: fmpq_poly) -> PreciseSeries:
        growth = Poly(r).top_bit() - log2(self.problem.size * self.problem.least_inverse_weight)
        return PreciseSeries(r, self._accuracy + max(growth, 0) + self.space.dimension.bit_length())

    def _level_and_measure(self) -> None:
        """Level the reference, and find where the resulting member breaks a constraint."""
        with ctx.workprec(max(self._bits, self._levelling_bits)):
            # The bounds are only drawn in near the end, as their weights may swamp a poor reference.
            self._is_drawn_in |= bool(self._peaks) and self.excess < self.level
            margin = self._gap if self._is_drawn_in else fmpq(0)
            levelling = PreciseLevelling(self.space, self.reference, margin)
            if levelling.level < 0 and all(point.constraint.on_target for point in self.reference):
                self.reference = [point.opposite() for point in self.reference]
                levelling = PreciseLevelling(self.space, self.reference, margin, levelling.nodes)
            self._r, self._levelling_bits = levelling.free_part(self._accuracy)
        self._true_level = levelling.level.mid()
        before, self.level = self.level, max(rational_midpoint(levelling.level), fmpq(0))
        rise = abs(self.level - before) if self._peaks and self.level else self._unit
        growth = max(Poly(self._r).top_bit() - log2(self.problem.size), 0)
        with ctx.workprec(self._bits + growth):
            unit = arb(self._unit).max(-self._true_level).mid()
            finder = PeakFinder(self.space, self._series(self._r), unit, levelling, self._gap)
            self._find_peaks(finder, rise)
        self._is_measured, self._scanned = True, finder.scanned

    def _find_peaks(self, finder: PeakFinder, rise: fmpq) -> None:
        before, unit = self.excess, self._unit
        # A round squares the share by which the level falls short.
        expected, share = before * min(before / unit, fmpq(1)), fmpq(0)
        if not self._is_converging:
            # Where the level has stopped rising, the excess comes from the peaks' own errors, magnified.
            share = min(_FINE if 0 < 4 * before < unit else _ROUGH, rise / unit / _SPARE)
            share = max(share, self._gap / _SPARE**2)
            self._peaks = list(finder.scan(self._constraints, [point.x for point in self.reference], share))
            expected = share * unit
            self.excess = max(self._worst(), expected)
        if self._is_converging or self.excess < _NEAR * expected:
            expected = max(expected, unit * self._gap)
            tolerance = arb(max(expected * min(expected / unit, fmpq(1)), unit * self._gap) / _SPARE)
            self._peaks = [finder.follow(peak, arb(expected), tolerance) for peak in self._peaks]
            self.excess = self._worst()
        is_slow = self._is_converging and _QUICK * self.excess > before
        self._is_converging = _NEAR * self.excess < self.level and not is_slow

    def _worst(self) -> fmpq:
        return rational_midpoint(max([arb(0), *(peak.excess for peak in self._peaks)]))

    @property
    def _unit(self) -> fmpq:
        """About the size of the error, and never 0."""
        return max(self.level, self.problem.size * power_of_two(-self._accuracy))

    @property
    def is_rough(self) -> bool:
        """Whether it has come far enough to show the trend of the error, and to start another from."""
        allowed = _ROUGH_IF_REHEARSED if self._is_rehearsed else _ROUGH_EXCESS
        return bool(self._peaks) and self.excess < allowed * self.level

    @property
    def is_level(self) -> bool:
        """Whether the constraints hold to the digits asked for. The member is then inside its class."""
        return not self.is_exact and 2 * self.excess <= self.level * self._gap

    @property
    def is_exact(self) -> bool:
        """Whether the error is too small to be told from 0."""
        return self.level + self.excess <= self.problem.size * power_of_two(4 - self._finest)

    @property
    def error(self) -> fmpq:
        """About the error of the current polynomial."""
        return self.problem.negligible(self.digits) if self.is_exact else self.level + self.excess

    def finished(self) -> Finished:
        """For an exchange that `is_level`."""
        slack = self.level * self._gap
        clearance = slack * self.problem.least_inverse_weight / 8
        return Finished(self.space.polynomial(self._r), self.level + slack, clearance, self.touches())

    def member(self) -> Poly:
        """The current polynomial, moved into the class and rounded."""
        excesses = (peak.excess for peak in self._peaks if not peak.constraint.on_target)
        amount = max(2 * rational_midpoint(max(excesses, default=arb(0))), self.error * self._gap / 2)
        return self.space.settled(self.space.polynomial(self._r), amount * self.problem.least_inverse_weight)

    def touches(self) -> list[Touch]:
        """The reference as a certificate. At 0 and 1, P and Q are bounded from both sides."""
        ends = [Touch(x, False) for x in self.space.roots if self.space.parity is None]
        touches = [Touch(c.x, c.constraint.on_target) for c in self.reference]
        return sorted(ends + touches, key=lambda touch: touch.x)
