"""What is to be approximated, where, and inside which class."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any, Literal

from flint import arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.intervals import SYMMETRIC, Interval, Region
from ..kernel.arithmetic.numbers import log2, power_of_two
from ..kernel.classes import Condition, PolynomialClass, closeness
from ..kernel.errors import InputError, excerpt
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import RealPoly
from ..kernel.exact.regions import region_between
from ..kernel.progress import reached
from ..kernel.proofs.intervals import WrittenInterval
from ..kernel.targets.functions import Singular
from ..kernel.targets.models import ONE, Target
from ..kernel.targets.places import ball_around
from ..messages import BestSoFar, Message
from ..numeric.rationals import approximately, bits_for, to_fraction, to_rational
from ..numeric.reals import beside, rounded_region
from .ends import RoundedEnds

Function = Callable[[arb], arb]
PARITIES: tuple[Literal["even", "odd"], ...] = ("even", "odd")
PEAK_ADVICE = Message("give {--peak} to scale it down")  # for a target above the bound of its class

_TINY_BITS = 500_000  # a smaller number is taken for 0, as its denominator would be too long
_LOST_BITS = 16  # that a value may lose to cancellation, before it is computed again with more
_SPARE_BITS = 100  # below the digits asked for, before an error is taken for 0
_POINT_BITS = 256, 8192  # the second is for a point that is only very near to a pole
_CLASS_DIGITS = 400  # of an irrational number in a class, which no error of over 1e-380 can feel


class Undefined(InputError):
    """The target or the weight has no value at `x`, unless a limit can be proved there."""

    x: fmpq


def _undefined(message: str, x: fmpq) -> Undefined:
    error = Undefined(f"{message} at x = {approximately(x)}")
    error.x = x
    return error


def sampled(function: Callable[[float], Any], scale: fmpq | int = 1) -> Function:
    """A multiple of a plain Python function, which can only be sampled in doubles."""

    def at(x: arb) -> arb:
        point = float(x.mid())
        try:
            return arb(to_rational(function(point)) * scale)
        except (ArithmeticError, ValueError) as error:
            raise InputError(f"the target fails at x = {point!r}: {excerpt(error, 100)}") from None

    return at


def rational_midpoint(ball: arb) -> fmpq:
    """The midpoint, or 0 if it is too small for a rational."""
    return fmpq(0) if abs(ball.mid()) < arb(2) ** -_TINY_BITS else balls.midpoint(ball)


def distinct(points: Iterable[Real]) -> list[Real]:
    """In order, and each once. Constants cannot be members of a set."""
    return [point for point, _ in groupby(sorted(points))]


def tight_value(f: Function, x: fmpq) -> arb | None:
    """f(x), or None if there is none. A ball too wide to keep clear of a nearby pole is no reason."""
    value, bits = None, ctx.prec
    has_limits = isinstance(f, Target) and bool(f.limits_at)
    # x may lie as near to a pole as its own digits allow; the last try is for poles of high order.
    for extra in (0, 2 * x.height_bits() + 256, 8 * x.height_bits() + 8192):
        with ctx.workprec(bits + extra), suppress(Singular):
            value = f(arb(x))
            # Beside a removable singularity, digits cancel.
            if not has_limits or value.rad() < (1 + abs(value)) * arb(2) ** (_LOST_BITS - bits):
                break
    return value


def has_value_at(f: Target, c: Real) -> bool:
    """Whether f has a value, or a limit that it takes, at an exact point."""
    if isinstance(c, fmpq):
        return tight_value(f, c) is not None
    for bits in _POINT_BITS:
        with ctx.workprec(bits), suppress(Singular):
            return f(ball_around(c)).is_finite()
    return False


@dataclass
class Problem:
    """Minimise the largest W |p - f| on the intervals, for p in the class. f is the target, and W the weight.

    With a `scale`, f is that multiple of the user's target. Every search then works in the units of p, and an
    error is divided by the scale wherever it is shown or claimed.

    A search sees only rationals. In the `intervals` they stand for any irrational `ends`, and the
    `conditions` are a hair stricter than an irrational class. The claims are about `written` and `class_`.

    `landmarks` are points that every sampling of the error visits; searches add to them as they learn.
    """

    target: Function
    intervals: list[Interval]
    class_: PolynomialClass
    weight: Target = ONE
    ends: RoundedEnds = field(default_factory=dict)
    landmarks: set[fmpq] = field(default_factory=set)
    size: fmpq = field(default_factory=fmpq)  # about the largest |W f|, and never 0 once inspected
    least_inverse_weight: fmpq = field(default_factory=fmpq)  # about the least 1/W
    oscillates: bool = False  # whether it is smooth, and yet takes many Taylor models
    has_many_waves: bool = False  # so many that the inspection did not follow them all
    kinks: list[fmpq] = field(default_factory=list)  # the simplest points near which it has no derivative
    # The bound on |p| in a search, as a multiple of that of the class. None lifts it.
    bound: fmpq | None = field(default_factory=lambda: fmpq(1))
    scale: fmpq = field(default_factory=lambda: fmpq(1))
    parity: int | None = None  # 0 or 1, if an even or odd polynomial was asked for outside qsp
    accuracy: int = 48  # bits to which a target that is not an expression can be trusted
    texts: tuple[str, str | None] | None = None  # of the target and the weight, if they are expressions
    zeros: list[Real] = field(default_factory=list)  # divided out of `target` and `weight`, but not `texts`
    product_class: PolynomialClass | None = None  # that of p, once `class_` is that of a quotient
    itself: RealPoly | None = None  # the scaled target, if it is a polynomial that no search can find
    samples: dict[Any, Any] = field(default_factory=dict, init=False)  # panels and series of the target
    _known: dict[fmpq, tuple[arb, arb]] = field(default_factory=dict, init=False)
    _known_bits: int = field(default=0, init=False)

    @property
    def is_proved(self) -> bool:
        return isinstance(self.target, Target)

    @property
    def expressions(self) -> list[Target]:
        """What a proof encloses: the target, and any weight and its inverse. None for a plain function."""
        if not isinstance(self.target, Target):
            return []
        return [self.target] if self.weight is ONE else [self.target, self.weight, self.weight.reciprocal()]

    @property
    def asked_class(self) -> PolynomialClass:
        """The class of the answer, even where zeros were divided out."""
        return self.product_class or self.class_

    @property
    def stated_scale(self) -> fmpq | None:
        """The scale as a document has it, where 1 is left out."""
        return None if self.scale == 1 else self.scale

    @property
    def hull(self) -> Interval:
        return Interval(self.intervals[0].lower, self.intervals[-1].upper)

    @property
    def written(self) -> list[WrittenInterval]:
        """The intervals as the user gave them."""
        exact = ([self.ends[x].exact if x in self.ends else x for x in part] for part in self.intervals)
        return [region_between(*ends) for ends in exact]

    def widened(self, part: Interval) -> Interval:
        """One of the intervals, so that it covers the one that is written."""
        return Interval(*(self.ends[x].outer if x in self.ends else x for x in part))

    def narrowed(self, part: Interval) -> Interval:
        """One of the intervals, so that it lies within the one that is written."""
        return Interval(*(self.ends[x].inner if x in self.ends else x for x in part))

    def bits_for_end(self, x: fmpq) -> int:
        """Those that it takes to tell x from an irrational end at which the formula stops."""
        stops = any(taken == end.inner for taken, end in self.ends.items())
        return x.height_bits() if stops else 0

    def inside(self, x: fmpq) -> fmpq:
        """A point of the intervals, moved just inside an irrational end if it may lie past that."""
        for _, inner, outer in self.ends.values():
            if min(inner, outer) <= x <= max(inner, outer):
                return inner
        return x

    @property
    def window(self) -> Interval:
        """The domain of the answer's Chebyshev basis."""
        home = None if self.class_.is_free else self.class_.exact_conditions()[0].region
        return (home.bounded() if isinstance(home, Region) else None) or self.widened(self.hull)

    @property
    def limits_at(self) -> list[fmpq] | None:
        """Those of `exact_limits` that are rational."""
        return [x for x in self.exact_limits or () if isinstance(x, fmpq)] or None

    @property
    def exact_limits(self) -> list[Real] | None:
        """Where limits are filled in; None if nowhere, as a document has it."""
        points = self.target.limits_at if isinstance(self.target, Target) else ()
        return list(points) or None

    def take_limits(self, *points: Real) -> None:
        """Fill in limits at these points too."""
        assert isinstance(self.target, Target)
        limits_at = distinct([*(self.exact_limits or ()), *points])
        self.target = Target(self.target.node, limits_at)
        self._known, self.samples = {}, {}
        if self.weight is not ONE:
            self.weight = Target(self.weight.node, limits_at)

    @property
    def ceiling(self) -> fmpq:
        """That of the class, or a hair less."""
        return beside(self.class_.exact_ceiling, -1, _CLASS_DIGITS)

    @property
    def class_conditions(self) -> list[Condition]:
        """Those of the class, or ones that are a hair stricter."""
        return [
            Condition(side, beside(bound, side, _CLASS_DIGITS), rounded_region(region, 1, _CLASS_DIGITS))
            for side, bound, region, _ in self.class_.exact_conditions()
        ]

    def inside_class(self, x: fmpq) -> fmpq:
        """A point of a condition, moved just inside an irrational end of the class's region if it is past."""
        if self.class_.region is None:
            return x
        lower, upper = rounded_region(self.class_.region, -1, _CLASS_DIGITS)
        return min(max(x, x if lower is None else lower), x if upper is None else upper)

    def conditions(self) -> list[Condition]:
        """Those of the class, as a search is to take them."""
        if not self.class_.is_bounded:
            return self.class_conditions
        return [] if self.bound is None else closeness(self.bound * self.ceiling, SYMMETRIC)

    def with_bound(self, multiple: fmpq | None) -> "Problem":
        return self._sharing(replace(self, bound=multiple))

    def with_parity(self, parity: int | None) -> "Problem":
        return self._sharing(replace(self, parity=parity))

    def _sharing(self, variant: "Problem") -> "Problem":
        """The variant has the same target, so what is known of that serves both."""
        variant.samples = self.samples
        variant._known, variant._known_bits = self._known, self._known_bits
        return variant

    def announce(self, degree: int, error: fmpq, *, is_proved: bool) -> None:
        """Leave word of a search's best result, in the user's terms, in case it is cut short."""
        is_proved &= not self.zeros  # the product with their factor may yet leave its class
        reached(
            Message("{}", BestSoFar(degree + len(self.zeros), to_fraction(error / self.scale), is_proved))
        )

    def holds(self, x: fmpq) -> bool:
        return any(part.holds(x) for part in self.intervals)

    def at(self, x: fmpq) -> tuple[arb, arb]:
        """f(x) and 1/W(x), at the current precision or better. They are remembered."""
        if ctx.prec > self._known_bits:
            self._known, self._known_bits = {}, ctx.prec
        if (known := self._known.get(x)) is None:
            with ctx.workprec(self._known_bits):
                known = self._known[x] = self.enclose(x)
        return known

    def enclose(self, x: fmpq) -> tuple[arb, arb]:
        """f(x) and 1/W(x), computed afresh. It raises Undefined if either has no value."""
        with ctx.workprec(ctx.prec + self.bits_for_end(x)):
            weight = arb(1) if self.weight is ONE else tight_value(self.weight, x)
            if weight is None or not weight > 0:
                raise _undefined("the weight must be positive and bounded, but is not", x)
            value = tight_value(self.target, x)
        if value is None:
            raise _undefined("the target is undefined or unbounded", x)
        return value, 1 / weight

    def finest_bits(self, degree: int, digits: int) -> int:
        """An error below 2^-this of the target's size is taken for 0: not even exp converges that fast."""
        if not self.is_proved:
            return self.accuracy
        per_degree = math.log2(degree + 2) + 2 + max(0, -log2(self.hull.radius))
        return bits_for(digits) + _SPARE_BITS + int(1.5 * (degree + 1) * per_degree)

    def negligible(self, digits: int) -> fmpq:
        """The error to claim for a polynomial that cannot be told from the target."""
        return self.size * power_of_two(-self.finest_bits(0, digits))
