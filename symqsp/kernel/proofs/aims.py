"""What a polynomial can aim at: a real function of x, or a complex one on the unit circle."""

from collections.abc import Sequence
from functools import cached_property
from typing import Literal

from flint import fmpq

from ..arithmetic import balls
from ..arithmetic.circle import CirclePoly
from ..arithmetic.gaussian import flipped
from ..arithmetic.intervals import SYMMETRIC
from ..arithmetic.numbers import abbreviate
from ..arithmetic.poly import Poly
from ..classes import ANY
from ..errors import InputError, Refusal, require
from ..exact.constants import Real, real_of, text_of
from ..exact.polynomials import RealPoly
from ..exact.regions import covers, holds
from ..limits import afford, within
from ..records import ON_CIRCLE, Record
from ..targets.complexes import ZERO, Parts, split
from ..targets.expressions import COMPLEX, IN_ANGLE, Node, is_in_angle, parse, spelt_out
from ..targets.models import ONE, Target
from ..targets.relative import divided, without_zeros
from ..wording import Expression, Proviso, Wording, joined
from .floors import FloorProof, Rivals
from .intervals import WrittenIntervals, finite_ends

ComplexPart = Literal["real", "imag"]
PARTS: tuple[ComplexPart, ComplexPart] = ("real", "imag")


def factor_of(scale: fmpq | None) -> fmpq:
    """The `scale` that is stated, or else 1."""
    require(scale is None or scale > 0, "scale must be positive")
    return fmpq(1) if scale is None else scale


def scaled(target: Node, factor: fmpq) -> Node:
    """The expression times the factor."""
    return target if factor == 1 else Node("product", (Node("number", value=factor), target))


class Aim(Record):
    """The error of p is the largest weight |target - p/scale| on the intervals.

    That is the largest weight |scale target - p|, divided by the scale. Every proof is about this second
    form, so `functions` holds the scaled target.
    """

    target: str
    weight: str | None
    intervals: WrittenIntervals
    defined: bool
    limits_at: Sequence[Real] | None = None
    zeros: Sequence[Real] | None = None
    scale: fmpq | None = None

    def holds(self, x: Real) -> bool:
        """Whether the point lies in one of the intervals as they are written."""
        return any(holds(part, x) for part in self.intervals)

    @property
    def variable(self) -> str:
        return "x"

    @property
    def factor(self) -> fmpq:
        return factor_of(self.scale)

    @cached_property
    def functions(self) -> tuple[Target, Target]:
        """The target times the scale, and the weight, with any `zeros` divided out."""
        f = scaled(parse(self.target), self.factor)
        weight = ONE.node if self.weight is None else parse(self.weight)
        if self.zeros is not None:
            inside = all(self.holds(c) or self.holds(-c) for c in self.zeros)
            listed = bool(self.zeros) and all(c in (self.limits_at or ()) for c in self.zeros)
            require(
                inside and listed and self.weight is not None,
                "zeros needs a weight, and limits on the intervals",
            )
            f, weight = divided(f, weight, self.zeros)
        return Target(f, self.limits_at), ONE if self.weight is None else Target(weight, self.limits_at)

    def quotient(self, p: RealPoly) -> Poly:
        """What a proof of the error is about."""
        q = without_zeros(p, self.zeros) if self.zeros else p
        if q is None:
            raise Refusal("the polynomial does not have these zeros, or the quotient is not rational")
        if not isinstance(q, Poly):
            raise Refusal("a proof of the error needs rational coefficients")
        return q

    def floor(self, reference: FloorProof | None, rivals: Rivals) -> fmpq:
        """A number that no rival's error is below, in the units of the target as written."""
        if reference is None:
            return fmpq(0)
        for place in reference.on_target():
            require(any(covers(part, place) for part in self.intervals), "a point is off the target")
        zeros = self.zeros
        if zeros:  # a rival of finite error has them too, so its quotient competes
            is_symmetric = sorted(zeros) == sorted(-c for c in zeros)
            keeps_parity = is_symmetric and rivals.parity is not None
            # An even or odd rival has the mirror image of a zero too, though that be off the intervals.
            require(keeps_parity or all(map(self.holds, zeros)), "a zero is off the intervals")
            degree = rivals.degree - len(zeros)
            require(degree >= 0, "the degree is below the number of zeros")
            rivals = Rivals(ANY, degree, degree % 2 if keeps_parity else None)
        return balls.lower(reference.floor(*self.functions, rivals)) / self.factor

    def unity(self) -> "Aim":
        """The target 1 under the same weight. The error of 0 against it is the largest weight."""
        return Aim("1", self.weight, self.intervals, self.defined, self.limits_at)

    def _union(self) -> str:
        return " and ".join(map(str, self.intervals))

    def place(self) -> str:
        return f"on {self._union()}"

    def scaling(self, subject: str = "the polynomial") -> str:
        """The clause of a sentence that says what is divided by the scale. Empty if there is no scale."""
        if self.scale is None:
            return ""
        return f", once {subject} is divided by the scale {abbreviate(self.scale)}"

    def reading(self) -> str:
        """How the target and the weight are to be read, as clauses of a sentence."""
        points = ", ".join(map(text_of, self.limits_at or ()))
        modulus = ", taken in modulus" if self.zeros else ""
        limits = points and f", where an undefined value at {self.variable} = {points} stands for its limit"
        return modulus + limits

    def assuming(self, defined: str) -> Proviso:
        """All that a claim assumes, given the clause on what it takes to be defined."""
        return Proviso(defined)

    def wording(self, subject: str = "the polynomial") -> Wording:
        parts = [
            "against ",
            Expression(spelt_out(self.target)),
            f" {self.place()}",
        ]
        if self.weight is not None:
            parts += [", with the weight ", Expression(spelt_out(self.weight))]
        parts += [self.reading(), self.scaling(subject)]
        if not self.defined:
            parts.append(self.assuming("the target and the weight are defined throughout"))
        return parts

    def __str__(self) -> str:
        return joined(self.wording())


def complex_functions(
    target: str, weight: str | None, intervals: WrittenIntervals
) -> tuple[Parts, Node | None]:
    """The real and the imaginary part of the target, and the weight, as real functions of x or of theta."""
    symbols, is_principal = COMPLEX, False
    if is_in_angle(target, weight):
        pi, ends = real_of(Node("pi")), (end for part in intervals for end in finite_ends(part))
        symbols, is_principal = IN_ANGLE, all(-pi < end <= pi for end in ends)
    parts = split(parse(target, symbols), is_principal)
    if weight is None:
        return parts, None
    real, imag = split(parse(weight, symbols), is_principal)
    if imag != ZERO:
        raise InputError("the weight must be real; abs takes a modulus")
    return parts, real


class PartAim(Aim):
    """One real function that a complex aim holds. It and its weight are the `nodes`."""

    nodes: tuple[Node, Node | None] = (ZERO, None)

    @cached_property
    def functions(self) -> tuple[Target, Target]:
        part, weight = self.nodes
        target = Target(scaled(part, self.factor), self.limits_at)
        return target, ONE if weight is None else Target(weight, self.limits_at)


class ComplexAim(Aim):
    """The error of P is the largest weight |target - P(z)/scale|, for z = exp(i theta).

    If the target or the weight names z or theta, the intervals hold theta. Otherwise they hold x =
    cos(theta). The powers of P and its rivals start at `lowest_power`, or else at minus the degree.
    """

    MARK = ON_CIRCLE
    lowest_power: int | None = None

    def __post_init__(self) -> None:
        require(self.zeros is None, "the weight of a complex target must be bounded")
        ends = [end for part in self.intervals for end in finite_ends(part)]
        require(bool(ends), "a target needs intervals")
        require(self.is_in_angle or all(holds(SYMMETRIC, end) for end in ends), "cos(theta) is in [-1, 1]")

    @cached_property
    def is_in_angle(self) -> bool:
        return is_in_angle(self.target, self.weight)

    @property
    def variable(self) -> str:
        return "theta" if self.is_in_angle else "x"

    @property
    def setting(self) -> str:
        """How the target's variable and z are related."""
        return "z = exp(i theta)" if self.is_in_angle else "x = Re z"

    def powers(self, degree: int) -> range:
        lowest = -degree if self.lowest_power is None else self.lowest_power
        within("degree", abs(lowest), "the lowest power")
        return range(lowest, degree + 1)

    @cached_property
    def functions(self) -> tuple[Target, Target]:
        raise Refusal("a complex target is enclosed through its parts")

    def part(self, index: int, is_weighted: bool = True) -> PartAim:
        """The real (0) or the imaginary (1) part, as a function of the variable."""
        parts, weight = complex_functions(self.target, self.weight, self.intervals)
        text, nodes = (self.weight, (parts[index], weight)) if is_weighted else (None, (parts[index], None))
        return PartAim(
            self.target, text, self.intervals, self.defined, self.limits_at, None, self.scale, nodes
        )

    def unity(self) -> Aim:
        _, weight = complex_functions(self.target, self.weight, self.intervals)
        return PartAim(
            "1", self.weight, self.intervals, self.defined, self.limits_at, nodes=(ONE.node, weight)
        )

    def place(self) -> str:
        return f"for theta in {self._union()}" if self.is_in_angle else super().place()

    def assuming(self, defined: str) -> Proviso:
        """A complex function may be defined where the real one that is enclosed is not."""
        return Proviso(f"{defined}, each root and logarithm of a real expression being real")


AnyAim = ComplexAim | Aim


def part_in_x(p: CirclePoly, index: int) -> Poly:
    """The real (0) or imaginary (1) part of P, as a polynomial in x = Re z."""
    terms, n = (p.real, p.imag)[index].terms, within("degree", -p.lowest_power, "the degree")
    require(0 <= p.width <= 2 * n, "the powers must lie between -degree and degree")
    afford(2 * n, 0, "the polynomial")
    require(flipped(terms, 2 * n) == terms, "P must be a function of cos(theta)")
    return Poly(2 * terms.right_shift(n) - terms[n], SYMMETRIC)
