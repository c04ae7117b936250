"""A member of gqsp near a complex function of cos(theta): approximate each part, and then scale both."""

from collections.abc import Sequence
from functools import cache

from flint import arb, ctx, fmpq

from ..helpers.polynomials import rounded_to
from ..helpers.rationals import approximately, round_nearest
from ..kernel.arithmetic import balls
from ..kernel.arithmetic.chebyshev import to_palindrome
from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.intervals import SYMMETRIC
from ..kernel.arithmetic.numbers import floor_log10, power_of_ten, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.circles import CircleMember
from ..kernel.claims.complex_targets import ComplexError, PartBound
from ..kernel.claims.steps import Goal
from ..kernel.errors import InputError, Undecided
from ..kernel.records import Claim
from ..positivity.circles import circle_verdict, extreme_modulus
from .best.members import best, exact_member
from .best.scaled import ScaledSeries
from .degrees import first_to_reach, least_degree
from .errors import bound_error, prove_error
from .problem import Problem, short
from .spectra import spectrum_of

_DIGITS = 3  # the two parts need not peak at one point, so more would mean nothing


class _Part:
    """If it is smooth on all of [-1, 1] its series serves, and otherwise the exchange."""

    def __init__(self, problem: Problem, degree: int | None, goal: fmpq | None) -> None:
        self.problem, self.series, self.start = problem, None, 0
        self.exact = exact_member(problem, 10**18 if degree is None else degree)
        spectrum = None if self.exact is not None else spectrum_of(problem, None)
        if spectrum and spectrum.span == SYMMETRIC and spectrum.has_converged:
            error = goal or spectrum.tail(degree or 0)
            self.series, self.start = (
                ScaledSeries(problem, spectrum, error, _DIGITS),
                spectrum.plateau_end(error),
            )

    def degree_for(self, goal: fmpq) -> int:
        if self.exact is not None:
            return self.exact.degree
        if self.series:
            return first_to_reach(cache(self.series.tail), goal, self.start, lambda *_: None)
        return least_degree(self.problem, best, goal, 0, 1, _DIGITS)[0]

    def polynomial(self, degree: int) -> tuple[Poly, fmpq]:
        """The polynomial, and about its error."""
        if self.exact is not None:
            return self.exact, fmpq(0)
        if self.series:
            return self.series.truncated(degree), self.series.tail(degree)
        return (found := best(self.problem, degree, _DIGITS)).polynomial, found.error

    def bound(self, p: Poly, expected: fmpq) -> tuple[PartBound, bool]:
        sharp = self.series and prove_error(
            self.problem, p, _DIGITS, self.series.norm(self.series.whole - p) or expected
        )
        found = sharp or bound_error(self.problem, p, _DIGITS, expected)
        return PartBound(found.error, found.proof), found.defined


def _on_circle(parts: Sequence[Poly], degree: int) -> CirclePoly:
    real, imag = (Poly(to_palindrome(p.terms).left_shift(degree - p.degree)) for p in parts)
    return CirclePoly(real, imag, -degree)


def _require_in_disc(problems: Sequence[Problem]) -> None:
    with ctx.workprec(192):
        squares = (
            (sum((f.at(x)[0] * f.at(x)[0] for f in problems), arb(0)), x) for x in problems[0].landmarks
        )
        square, x = max(squares, key=lambda pair: pair[0].mid())
        if square > 1 + arb(10) ** -30:
            modulus, place = (approximately(round_nearest(v, 10), 10) for v in (short(square.sqrt()), x))
            raise InputError(
                f"the target is outside the closure of gqsp: its modulus is about {modulus} at x = {place}"
            )


def circle_claims(
    problems: Sequence[Problem], text: str, degree: int | None, goal: fmpq | None
) -> list[Claim]:
    """From the problems of the two parts in the class bounded, and either a degree or a goal."""
    _require_in_disc(problems)
    parts = [_Part(problem, degree, goal) for problem in problems]
    if degree is None:
        assert goal is not None
        # Errors of e in both parts make sqrt(2) e, and scaling into the class can double that.
        is_one_best = any(part.exact is not None and not part.exact for part in parts) and not any(
            p.series for p in parts
        )
        degree = max(part.degree_for(goal if is_one_best else goal / 3) for part in parts)
    both, errors = zip(*(part.polynomial(degree) for part in parts), strict=True)
    expected = max(errors) or power_of_ten(-30)
    unit = power_of_ten(floor_log10(expected / (degree + 1)) - _DIGITS - 2)
    series = [rounded_to(p, unit) if part.series else p for p, part in zip(both, parts, strict=True)]
    while not isinstance(member := circle_verdict(_on_circle(series, degree)), CircleMember):
        peak = extreme_modulus(member.polynomial, 1, 3 - min(floor_log10(expected), 0)).enclosure.upper
        series = [rounded_to(p / (peak + expected / 100), unit) for p in series]
    bounds, defined = zip(
        *(part.bound(p, expected) for part, p in zip(parts, series, strict=True)), strict=True
    )
    real, imag = (bound.error for bound in bounds)
    error = (
        round_up(balls.upper(arb(real**2 + imag**2).sqrt()), _DIGITS + 1) if real and imag else real + imag
    )
    if goal is not None and error > goal:
        raise Undecided(
            f"the member found has the error {approximately(error)}; scale the target a little below 1"
        )
    first = problems[0]
    claim = ComplexError(
        text, first.intervals, all(defined), first.limits_at, degree, error, member.polynomial, list(bounds)
    )
    return [member, claim, *([] if goal is None else [Goal(error, goal)])]
