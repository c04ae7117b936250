"""A lower bound on the error of every member of gqsp, from complex weights at points of the circle.

The weights nearly annihilate each power of z. So they take about 0 from a member, and whatever they take from
the target is error. This is weak duality for a cone programme. See docs/optimality.md.
"""

from flint import acb, arb, ctx, fmpq

from ..arithmetic import balls
from ..arithmetic.intervals import Interval
from ..arithmetic.laurent import moments
from ..errors import require
from ..exact.constants import Real, digits_of
from ..limits import within, working_bits
from ..memory import remembered
from ..records import Bits, Record
from ..targets.functions import Singular
from ..targets.places import ball_around
from .aims import ComplexAim
from .floors import Rivals
from .intervals import finite_ends


class WeightedPoints(Record):
    """The weight real + i imag belongs to the point exp(i angle) in the same position."""

    angles: list[fmpq]
    real: list[fmpq]
    imag: list[fmpq]

    def weights(self) -> list[acb]:
        require(len(self.angles) == len(self.real) == len(self.imag), "each point needs one weight")
        return list(map(acb, self.real, self.imag))


class DualWeights(Record):
    """For a target in x, each weight is shared equally between its point and the conjugate."""

    MARK = "on_target"
    bits: Bits
    on_target: WeightedPoints
    on_bound: WeightedPoints

    @remembered
    def floor(self, aim: ComplexAim, rivals: Rivals) -> arb:
        """A ball around a number that no rival's error is below, in the units of the target as written."""
        require(rivals.class_.is_on_circle, "weights on the circle speak for the class gqsp")
        powers = aim.powers(within("degree", rivals.degree, "the degree"))
        with ctx.workprec(working_bits(self.bits)):
            total, sensitivity = self._on_target(aim)
            on_bound = self.on_bound.weights()
            angles = [*self.on_target.angles, *self.on_bound.angles]
            left = _residual_norm(angles, self.on_target.weights() + on_bound, powers, aim.is_in_angle)
            # By Parseval's identity, a member's coefficients have a Euclidean norm within its bound.
            lost = ball_around(rivals.class_.exact_ceiling) * sum(map(abs, on_bound), left)
            if not (sensitivity > 0 and (total - lost).is_finite()):
                raise Singular
            return (total - lost) / sensitivity / aim.factor

    def _on_target(self, aim: ComplexAim) -> tuple[arb, arb]:
        """The modulus of the weighted sum of the target, and how far an error of 1 can move that."""
        (real, weight), (imag, _) = aim.part(0).functions, aim.part(1).functions
        parts = [self._narrowed(*finite_ends(part)) for part in aim.intervals]
        total, sensitivity = acb(0), arb(0)
        for angle, factor in zip(self.on_target.angles, self.on_target.weights(), strict=True):
            place = arb(angle) if aim.is_in_angle else arb(angle).cos()
            around = Interval(angle, angle) if aim.is_in_angle else Interval(*balls.enclosure(place))
            require(any(part.covers(around) for part in parts), "a point is off the target")
            if not (w := weight(place)) > 0:
                raise Singular
            total += factor * acb(real(place), imag(place))
            sensitivity += abs(factor) / w
        return abs(total), sensitivity

    def _narrowed(self, lower: Real, upper: Real) -> Interval:
        digits = self.bits // 3 + 1
        return Interval(
            lower if isinstance(lower, fmpq) else digits_of(lower, digits).upper,
            upper if isinstance(upper, fmpq) else digits_of(upper, digits).lower,
        )


def _residual_norm(angles: list[fmpq], weights: list[acb], powers: range, is_in_angle: bool) -> arb:
    """At least the Euclidean norm of the moments."""
    require(bool(angles) and bool(powers), "a lower bound needs points, and rivals need powers")
    if is_in_angle:
        found = moments(angles, weights, powers)
    else:
        reach = max(-powers.start, powers.stop - 1)
        one_sided = moments(angles, weights, range(-reach, reach + 1))
        found = [(one_sided[reach + k] + one_sided[reach - k]) / 2 for k in powers]
    return sum((size * size for size in map(acb.abs_upper, found)), arb(0)).abs_upper().sqrt()
