"""What every claim about a circuit speaks of: the distance of one entry from what is wanted of it.

A `Comparison` names the circuit, the way to read it, and the polynomial or target. It bounds that distance
from above, and puts its parts into words. Lists of phases and angles of generalised QSP part ways only here,
and in `deviations.py`. A new convention needs a row in the table, and no new claim.
"""

from collections.abc import Sequence
from functools import cached_property

from flint import acb, arb, ctx, fmpq, fmpq_poly

from ..arithmetic import balls
from ..arithmetic.circle import CirclePoly
from ..arithmetic.circuits import Wave, window_of
from ..arithmetic.intervals import Interval
from ..arithmetic.laurent import AngleModels
from ..arithmetic.numbers import abbreviate
from ..arithmetic.poly import Poly
from ..arithmetic.values import on_circle
from ..errors import Refusal, require
from ..exact.constants import Real
from ..exact.regions import covers
from ..limits import working_bits
from ..proofs.aims import Aim, ComplexAim
from ..proofs.bounds import Point
from ..proofs.complex_errors import ComplexProof
from ..proofs.intervals import WrittenIntervals
from ..proofs.nearness import ErrorProof, replay_error
from ..records import Record
from ..targets.expressions import spelt_out
from ..wording import Expression, Wording
from .amendments import AmendedVariant
from .gqsp import AngleCircuit, AngleVariant, CircleWave, shifted_name
from .parts import SplitCircuit
from .phases import PhaseCircuit, Variant
from .roundings import rational_on

AnyCircuit = AngleCircuit | SplitCircuit | PhaseCircuit
AnyVariant = AmendedVariant | Variant | AngleVariant
Residual = Wave | CircleWave

_POINT_GUARD = 128  # bits beyond the product's, so that evaluating adds next to nothing to its slack


class Wanted(Record):
    """The expression `target`, or else the document's polynomial; on `intervals`, or else everywhere."""

    target: str | None = None
    intervals: WrittenIntervals | None = None
    defined: bool | None = None
    limits_at: Sequence[Real] | None = None

    @property
    def is_polynomial_everywhere(self) -> bool:
        return all(key is None for key in (self.target, self.intervals, self.defined, self.limits_at))

    @cached_property
    def aim(self) -> Aim:
        """The function that is left to compare with, once a polynomial has been subtracted."""
        if self.target is None:
            require(self.defined is None and self.limits_at is None, "defined and limits_at need a target")
            return Aim("0", None, self.intervals or [], True)
        require(bool(self.intervals) and self.defined is not None, "a target needs intervals and defined")
        return Aim(self.target, None, self.intervals or [], bool(self.defined), self.limits_at)


class Substitute(Record):
    """A polynomial, by default the document's, and a proof that it is within `error` of a function."""

    polynomial: Poly | None
    error: fmpq
    proof: ComplexProof | ErrorProof | None


class Comparison(Record):
    """The entry of `circuit`, read as `variant` says, beside `scale` times what is wanted."""

    circuit: AnyCircuit
    variant: AnyVariant
    wanted: Wanted
    scale: fmpq | Point

    @classmethod
    def plain(cls, circuit: AnyCircuit, convention: str, wanted: Wanted | None = None) -> "Comparison":
        """The convention's own entry beside what is wanted, which by default is the polynomial."""
        wanted = wanted or Wanted()
        if isinstance(circuit, AngleCircuit):
            return cls(circuit, AngleVariant(convention), wanted, Point(fmpq(1), fmpq(0)))
        return cls(circuit, Variant(convention), wanted, fmpq(1))

    @cached_property
    def aim(self) -> Aim:
        """Angles of generalised QSP take a target in z or theta, on arcs."""
        aim = self.wanted.aim
        if not isinstance(self.circuit, AngleCircuit) or self.wanted.target is None:
            return aim
        on_arcs = ComplexAim(aim.target, None, aim.intervals, aim.defined, aim.limits_at)
        require(on_arcs.is_in_angle, "angles are compared with a target in z or theta")
        return on_arcs

    def _through_polynomial(self) -> tuple[CirclePoly, fmpq]:
        """For angles beside a target: the document's P, and a bound on the distance of U00 from z^m P."""
        p, plain = self.circuit.polynomial, Comparison.plain(self.circuit, self.variant.convention)
        is_plain = (self.variant, self.scale) == (plain.variant, plain.scale)
        if not (isinstance(p, CirclePoly) and is_plain):
            raise Refusal("beside a target, angles are read as they stand, and P has rational parts")
        return p, plain.on_circle().bound()

    def _real_parts(self) -> tuple[PhaseCircuit | SplitCircuit, Variant, fmpq]:
        circuit, variant, scale = self.circuit, self.variant, self.scale
        if not isinstance(circuit, AngleCircuit) and isinstance(variant, Variant) and isinstance(scale, fmpq):
            return circuit, variant, scale
        raise Refusal("this needs a list of phases, a way to read such a list, and a real scale")

    def on_window(self) -> Wave:
        """For a list of phases: the entry less the scaled polynomial; or beside a target, the entry alone."""
        circuit, variant, scale = self._real_parts()
        if variant.is_plain and scale == 1 and self.wanted.is_polynomial_everywhere:
            return circuit.residual(variant.convention)
        entry, window = circuit.response(variant), window_of(variant.convention)
        is_inside = all(covers(window, part) for part in self.wanted.aim.intervals)
        require(is_inside, f"the intervals must lie within {window}")
        p = circuit.polynomial
        if isinstance(variant, AmendedVariant):
            require(isinstance(circuit, PhaseCircuit), "only a single list can be amended")
            is_about_p = self.wanted.target is None
            require(is_about_p or not variant.amended.rereads_polynomial, "a target has no coefficients")
            p = variant.amended.polynomial(p, variant.convention)
        if self.wanted.target is not None:
            return entry
        near, distance = rational_on(p, window, circuit.precision)
        return entry.minus(near.on(window) * scale).widened(abs(scale) * distance)

    def on_circle(self) -> CircleWave:
        """For angles of generalised QSP: U00 less the scaled polynomial."""
        circuit, variant, scale = self.circuit, self.variant, self.scale
        require(self.wanted.is_polynomial_everywhere, "angles are compared with P on the whole circle")
        if (
            isinstance(circuit, AngleCircuit)
            and isinstance(variant, AngleVariant)
            and isinstance(scale, Point)
        ):
            return variant.in_order(circuit).residual(variant.convention, scale)
        raise Refusal("this needs angles of generalised QSP, a way to read those, and a complex scale")

    def residual(self) -> Residual:
        """The entry less what is wanted, which must be a polynomial."""
        require(self.wanted.target is None, "the distance from a target needs a proof")
        return self.on_circle() if isinstance(self.circuit, AngleCircuit) else self.on_window()

    def residual_on_circle(self) -> CircleWave:
        """The same. For a list of phases, a power of the variable is left out, which keeps the modulus."""
        wave = self.residual()
        if isinstance(wave, CircleWave):
            return wave
        return CircleWave(CirclePoly(Poly(wave.terms), Poly(fmpq_poly())), wave.slack)

    def upper_bound(self, near: Substitute | None) -> fmpq:
        """At least the largest distance.

        With `near`, this is the triangle inequality: from the entry to its polynomial q, and from q on.
        """
        if near is None:
            return self.residual().bound()
        if isinstance(self.aim, ComplexAim) and isinstance(near.proof, ComplexProof):
            require(near.polynomial is None, "angles are compared through the document's polynomial")
            p, distance = self._through_polynomial()
            near.proof.replay(p, self.aim, near.error)
            return distance + near.error
        circuit, variant, scale = self._real_parts()
        entry = self.on_window()
        q = circuit.polynomial if near.polynomial is None else near.polynomial
        if not isinstance(q, Poly) or isinstance(near.proof, ComplexProof):
            raise Refusal("the polynomial near a target must be real, with rational coefficients")
        require(bool(self.wanted.intervals), "a proof by segments needs intervals")
        replay_error(q, self.wanted.aim, near.error, near.proof)
        entry_to_q = entry.minus(q.on(window_of(variant.convention)) * scale).bound()
        return entry_to_q + abs(scale) * near.error

    def lower_bound_at(self, x: fmpq) -> fmpq:
        """At most the distance at a point of the intervals."""
        aim = self.aim
        require(aim.holds(x), "the point is off the intervals")
        if isinstance(aim, ComplexAim):
            return self._lower_bound_on_arc(aim, x)
        circuit, variant, scale = self._real_parts()
        wave, t = self.on_window(), window_of(variant.convention).local(x)
        bits = circuit.precision + _POINT_GUARD + 2 * x.height_bits()
        with ctx.workprec(working_bits(bits)):
            w = acb(t, arb(1 - t * t).sqrt())
            value = on_circle(Poly(wave.terms), t, None, bits) * w**-wave.reach
            target, _ = aim.functions
            distance = abs(value - target(arb(x)) * scale)
            return max(balls.lower(distance) - wave.slack, fmpq(0))

    def _lower_bound_on_arc(self, aim: ComplexAim, angle: fmpq) -> fmpq:
        assert isinstance(self.circuit, AngleCircuit)
        p, distance = self._through_polynomial()
        bits = self.circuit.bits + _POINT_GUARD
        model, remainder = AngleModels(p, bits).on(Interval(angle, angle), self.circuit.bits)
        with ctx.workprec(working_bits(bits + 2 * angle.height_bits())):
            target = acb(*(aim.part(index).functions[0](arb(angle)) for index in (0, 1)))
            return max(balls.lower(abs(model(acb(0)) - target) - remainder) - distance, fmpq(0))

    def entry(self) -> str:
        """What is read from the circuit, such as `Re U00`."""
        name = self.variant.entry_name()
        return f"the sum of the two {name}" if isinstance(self.circuit, SplitCircuit) else name

    def entry_name(self) -> str:
        """The subject of a sentence, such as `in the convention wx, Re U00`."""
        return f"{self.variant.setting()}, {self.entry()}"

    def wanted_name(self) -> Wording:
        """The polynomial or the target, with its scale."""
        if isinstance(self.circuit, AngleCircuit) and self.wanted.target is not None:
            shift, target = -self.circuit.polynomial.lowest_power, Expression(spelt_out(self.wanted.target))
            return [f"z^{shift} (", target, ")"] if shift > 0 else [target]
        if isinstance(self.circuit, AngleCircuit):
            name = shifted_name(self.circuit.polynomial)
        else:
            name = "p" if self.wanted.target is None else Expression(spelt_out(self.wanted.target))
        if isinstance(self.scale, Point):
            return [_complex_factor(self.scale), name]
        if self.scale == 0:
            return ["0"]
        if self.scale == 1:
            return [name]
        factor = "-" if self.scale == -1 else f"{abbreviate(self.scale)} times "
        is_sum = "+" in name or "-" in name
        return [factor, "(", name, ")"] if is_sum else [factor, name]

    def place(self) -> Wording:
        """Where the two are compared, and on what terms."""
        intervals = " and ".join(map(str, self.wanted.intervals or ()))
        if isinstance(self.aim, ComplexAim):
            intervals = f"z = exp(i theta) for theta in {intervals}"
        return [intervals or self.variant.domain_name(), *self.terms("throughout")]

    def terms(self, where: str) -> Wording:
        """How the target is read where it has no value, and what is assumed of it."""
        aim = self.aim
        if aim.defined:
            return [aim.reading()]
        return [aim.reading(), aim.assuming(f"the target is defined {where}")]


def _complex_factor(scale: Point) -> str:
    if scale.imag:
        sign = "-" if scale.imag < 0 else "+"
        return f"({abbreviate(scale.real)} {sign} {abbreviate(abs(scale.imag))} i) times "
    return "" if scale.real == 1 else f"{abbreviate(scale.real)} times "
