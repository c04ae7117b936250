"""Writes the claims about a step polynomial, each with its proof."""

from flint import fmpq

from ..core import balls, steps
from ..core.cells import Evaluator
from ..core.classes import at_most
from ..core.document import Json, encode_enclosure, encode_numbers, encode_polynomial, merge
from ..core.intervals import Interval
from ..core.numbers import (
    HALF,
    bits_for,
    floor_log10,
    format_number,
    log2,
    power_of_ten,
    round_down,
    round_nearest,
    round_to,
    round_up,
)
from ..core.polynomial import Polynomial, value_at
from ..positivity.membership import prove_conditions, verdict
from .equiripple import Design
from .lifting import lift


def polynomial_claims(p: Polynomial, method: str, form: str) -> Json:
    """The polynomial in its form, and the verdict on it."""
    shown = steps.in_form(p, form)
    head = {"method": method, "form": form, "degree": p.degree, "polynomial": encode_polynomial(shown)}
    return merge(head, verdict(shown, steps.FORMS[form]))


def error_claims(p: Polynomial, eps: fmpq, error: fmpq, form: str, member: bool) -> Json:
    proofs = prove_conditions(p, steps.error_conditions(eps, error, member))
    shown = format_number(error * steps.error_scale(form))
    return {"eps": format_number(eps), "error": shown, "proof": {"error": proofs}}


class LiftedStep:
    """A design made exact, with estimates of its bounds ready to be proved."""

    def __init__(self, design: Design, digits: int) -> None:
        self.p, self.digits, self.zeros = lift(design, digits), digits, design.zeros
        self.points = _shortened(design.knots, digits)
        self.bits = max(-log2(design.height), log2(design.height)) + bits_for(digits + 4)
        values = map(Evaluator(self.p, self.bits), self.points[1::2])
        self.highest, self.highest_at = max(zip(map(balls.midpoint, values), self.points[1::2], strict=True))
        self.spare = power_of_ten(-digits - 2)

    def ceiling(self) -> fmpq:
        """A short number just above the highest peak; at degree 1, the exact error."""
        return round_up(self.highest * (1 + self.spare), self.digits + 3) if self.zeros else self.points[-1]

    def floor(self) -> fmpq:
        """A short number just below the alternation bound."""
        bound = steps.alternation_bound(self.p, self.points, self.bits)
        return round_down(bound * (1 - self.spare), self.digits + 3)

    def alternation(self) -> Json:
        return {"points": encode_numbers(self.points), "bits": self.bits}

    def _head(self, method: str, form: str) -> Json:
        zeros = encode_numbers(round_nearest(a, self.digits + 2) for a in self.zeros)
        return merge(polynomial_claims(self.p, method, form), {"zeros": zeros})

    def claims_with_gap(self, method: str, form: str, degree: int) -> Json:
        """Membership, the error up to the last point, and the bound on rivals up to `degree`."""
        head = self._head(method, form)
        best = {
            "best_possible": format_number(self.floor() * steps.error_scale(form)),
            "best_possible_degree": min(degree, self.p.degree + 1) if form == "sign" else degree,
            "proof": {"best_possible": self.alternation()},
        }
        return merge(
            head, error_claims(self.p, HALF - self.points[-1], self.ceiling(), form, head["member"]), best
        )

    def claims_with_last_zero(self, method: str, form: str) -> Json:
        """The verdict and the highest peak. The enclosure leaves room for the design's own height."""
        last_zero, peak = self.points[-1], value_at(self.p, self.highest_at)
        room = 12 * self.spare * peak
        ripple = Interval(round_down(peak - room, self.digits + 3), round_up(peak + room, self.digits + 3))
        (bound,) = prove_conditions(self.p, [at_most(ripple.upper, Interval(fmpq(0), last_zero))])
        claims = {
            "last_zero": format_number(last_zero),
            "ripple": encode_enclosure(ripple),
            "proof": {"ripple": {"at": format_number(self.highest_at), "bound": bound}},
        }
        return merge(self._head(method, form), claims)


def _shortened(knots: list[fmpq], digits: int) -> list[fmpq]:
    """p is flat at an inner knot, so half the digits place it well enough."""
    inner = [
        round_to(x, power_of_ten(floor_log10(min(x - before, after - x)) - digits // 2 - 3))
        for before, x, after in zip(knots, knots[1:], knots[2:], strict=False)
    ]
    return [knots[0], *inner, knots[-1]]
