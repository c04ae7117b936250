"""Proofs that a complex polynomial is near a complex function, in the modulus of their difference."""

from collections.abc import Iterator
from typing import NamedTuple

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly

from ..arithmetic.chebyshev import l1_norm
from ..arithmetic.circle import CirclePoly
from ..arithmetic.grid import decide_on_grid
from ..arithmetic.intervals import SYMMETRIC, Interval
from ..arithmetic.laurent import AngleModels
from ..arithmetic.local import LocalModels
from ..arithmetic.numbers import power_of_two
from ..arithmetic.pieces import Piece
from ..arithmetic.poly import Poly
from ..arithmetic.trees import decide
from ..errors import require
from ..limits import afford, within, working_bits
from ..memory import remembered
from ..progress import track
from ..records import Bits, Count, Positive, Record
from ..targets.models import Target, bits_on
from .aims import ComplexAim, part_in_x
from .intervals import finite_ends, owners_of, widened
from .nearness import BySeries, ErrorProof, replay_error

_ONE = fmpz(1)


class PartBound(Record):
    """Of the real or the imaginary part."""

    error: fmpq
    proof: ErrorProof | None


class ByParts(Record):
    """For a target in x, by Pythagoras' theorem. It loses nothing if one part is exact."""

    parts: list[PartBound]

    def replay(self, p: CirclePoly, aim: ComplexAim, error: fmpq) -> None:
        require(len(self.parts) == 2, "the real and the imaginary part each need a bound")
        require(error >= 0 and sum(part.error**2 for part in self.parts) <= error**2, "error is too low")
        require(not aim.is_in_angle, "a proof by parts needs a target in x")
        has_proof = any(part.proof for part in self.parts)  # which shows that the weight is positive
        for index, part in enumerate(self.parts):
            own = aim.part(index, is_weighted=part.proof is not None or not has_proof)
            replay_error(part_in_x(p, index), own, part.error, part.proof)


class Order(Record):
    """Of the Taylor model of one part of the target."""

    order: Count
    tightened: bool | None = None

    def model(self, f: Target, span: Interval) -> tuple[arb_poly, arb]:
        afford(self.order + 1, ctx.prec, "the model of the error")
        return f.model(span, self.order, bool(self.tightened))


class ComplexSegment(Record):
    """The weight has the order of the real part."""

    span: Interval
    scale: int
    real: Order
    imag: Order


class Residual(NamedTuple):
    """On one segment, 2^scale times: the two parts of P - f, and the inverse weight with its remainder."""

    real: Piece
    imag: Piece
    inverse_weight: arb_poly
    remainder: arb

    def margins(self, error: fmpq) -> list[Piece]:
        """If both are nonnegative, then |P - f| <= error/W. So W is positive too, if the error is."""
        span, terms = self.real.span, (self.inverse_weight * arb(error)).coeffs()
        allowed = _piece(terms, self.remainder * error, span)
        radius = allowed.model - (allowed.slack + self.real.slack + self.imag.slack)
        square = radius**2 - self.real.model**2 - self.imag.model**2
        return [Piece(radius, _ONE, span), Piece(square, _ONE, span)]


def _piece(terms: list[arb], remainder: arb, span: Interval) -> Piece:
    """The model in integers. Its last terms join the slack if they are only rounding."""
    model, slack, _ = Piece.from_balls(terms, remainder, span)
    kept = model.coeffs()
    while kept and abs(kept[-1]) <= 1:
        slack += abs(kept.pop())
    return Piece(fmpz_poly(kept), slack, span)


class ByComplexSegments(Record):
    """Taylor models of both parts of P - f, whose squares are added exactly."""

    MARK = "pieces"
    bits: Bits
    pieces: list[ComplexSegment]

    def replay(self, p: CirclePoly, aim: ComplexAim, error: fmpq) -> None:
        require(error > 0, "an error that has a proof must be positive")
        require(self.is_defined(aim) or not aim.defined, "the target may be undefined on some segment")
        require(
            self.holds(p, *_functions(aim), aim.is_in_angle, error * aim.factor), "the error may be larger"
        )

    def is_defined(self, aim: ComplexAim) -> bool:
        """True only if the target and the weight are. It refuses unless the segments cover the intervals."""
        spans, found = [segment.span for segment in self.pieces], True
        for span, part in zip(spans, owners_of(spans, aim.intervals), strict=True):
            with ctx.workprec(bits_on(span, self.bits)):
                for f in _functions(aim):
                    found &= f.is_defined_on(span, finite_ends(part))
        return found

    def residuals_for(self, p: CirclePoly, aim: ComplexAim) -> list[Residual]:
        return self._residuals(p, *_functions(aim), aim.is_in_angle)

    def holds_for(self, p: CirclePoly, aim: ComplexAim, error: fmpq) -> bool:
        return self.holds(p, *_functions(aim), aim.is_in_angle, error * aim.factor)

    @remembered
    def holds(
        self,
        p: CirclePoly,
        real: Target,
        imag: Target,
        inverse_weight: Target,
        is_in_angle: bool,
        error: fmpq,
    ) -> bool:
        for residual in track(
            self._residuals(p, real, imag, inverse_weight, is_in_angle), "bounding the error"
        ):
            with ctx.workprec(working_bits(self.bits + 3 * len(residual.inverse_weight))):
                margins = residual.margins(error)
            if not all(decide([margin], margin.span) is True for margin in margins):
                return False
        return True

    @remembered
    def _residuals(
        self, p: CirclePoly, real: Target, imag: Target, inverse_weight: Target, is_in_angle: bool
    ) -> list[Residual]:
        found = []
        models = self._models_in_angle(p) if is_in_angle else self._models_in_x(p)
        for segment, of_p in zip(track(self.pieces, "modelling the error"), models, strict=True):
            span, bits = segment.span, bits_on(segment.span, self.bits)
            with ctx.workprec(bits):
                of_f = segment.real.model(real, span), segment.imag.model(imag, span)
                of_weight, weight_remainder = segment.real.model(inverse_weight, span)
            unit, parts = arb(2) ** segment.scale, []
            for (model, remainder), (f, f_remainder) in zip(of_p, of_f, strict=True):
                afford(len(model) + len(f), bits + abs(segment.scale), "the model of the error")
                with ctx.workprec(bits + 3 * len(model)):
                    parts.append(
                        _piece(((model - f) * unit).coeffs(), (remainder + f_remainder) * unit, span)
                    )
            with ctx.workprec(bits):
                found.append(Residual(parts[0], parts[1], of_weight * unit, weight_remainder * unit))
        return found

    def _scale_of(self, segment: ComplexSegment) -> int:
        within("precision", abs(segment.scale) // 8, "the scale of a model")
        return segment.scale

    def _models_in_x(self, p: CirclePoly) -> Iterator[list[tuple[arb_poly, arb]]]:
        parts = [LocalModels(part_in_x(p, index)) for index in (0, 1)]
        for segment in self.pieces:
            bits = bits_on(segment.span, self.bits)
            yield [part.on(segment.span, bits, self._scale_of(segment)) for part in parts]

    def _models_in_angle(self, p: CirclePoly) -> Iterator[list[tuple[arb_poly, arb]]]:
        models = AngleModels(p, self.bits)
        for segment in self.pieces:
            model, remainder = models.on(segment.span, self._scale_of(segment))
            terms = model.coeffs()
            yield [
                (arb_poly([c.real for c in terms]), remainder),
                (arb_poly([c.imag for c in terms]), remainder),
            ]


def _functions(aim: ComplexAim) -> tuple[Target, Target, Target]:
    """The two parts of the scaled target, and the inverse of the weight."""
    (real, weight), (imag, _) = aim.part(0).functions, aim.part(1).functions
    return real, imag, weight.reciprocal()


class ByComplexSeries(Record):
    """For an analytic target in x. Each part of P - f is near a series, and the grid bounds their squares.

    Those series are cut to `length` terms, which are rounded to multiples of 2^-scale.
    """

    MARK = "length"
    real: BySeries
    imag: BySeries
    length: Positive
    scale: int

    def replay(self, p: CirclePoly, aim: ComplexAim, error: fmpq) -> None:
        require(aim.weight is None and not aim.is_in_angle, "a proof by series needs x, and no weight")
        require(self.holds_for(p, aim, error), "the error may be larger")

    def holds_for(self, p: CirclePoly, aim: ComplexAim, error: fmpq) -> bool:
        within("precision", abs(self.scale) // 8, "the scale of a series")
        allowed, parts = error * aim.factor, []
        for index, proof in enumerate((self.real, self.imag)):
            found = proof.residual(part_in_x(p, index), aim.part(index).functions[0], error * aim.factor)
            if found is None:
                return False
            residual, rest = found
            afford(2 * len(residual.terms), 2 * max(residual.top_bit() + self.scale, 0), "the error's square")
            integers = residual.scaled_integers(self.scale).truncate(self.length)
            parts.append(fmpq_poly(integers) * power_of_two(-self.scale))
            allowed -= rest + l1_norm(residual.terms - parts[-1])  # no T_k exceeds 1
        spans = [widened(part, self.real.bits // 3, SYMMETRIC) for part in aim.intervals]
        return allowed > 0 and _is_within(
            parts[0], parts[1], allowed, spans, working_bits(self.real.grid_bits)
        )


@remembered
def _is_within(real: fmpq_poly, imag: fmpq_poly, radius: fmpq, spans: list[Interval], bits: int) -> bool:
    """True only if real + i imag, for two Chebyshev series, stays within the radius on the spans."""
    first, second = Poly(real, SYMMETRIC), Poly(imag, SYMMETRIC)
    square = first * first + second * second
    return all(decide_on_grid(square, -1, radius * radius, span, bits) is True for span in spans)


ComplexProof = ByComplexSeries | ByComplexSegments
NearnessProof = list[PartBound] | ComplexProof | ErrorProof | None  # as a document holds it
