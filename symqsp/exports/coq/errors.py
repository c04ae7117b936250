"""Proves that a polynomial is near a target: a model shows their difference, and squares bound that."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from ...kernel.arithmetic.chebyshev import l1_norm
from ...kernel.arithmetic.intervals import SYMMETRIC, Interval
from ...kernel.arithmetic.numbers import abbreviate, log2, power_of_two, round_up, upward
from ...kernel.arithmetic.poly import Poly
from ...kernel.classes import closeness
from ...kernel.exact.constants import Constant, node_of
from ...kernel.exact.polynomials import RealPoly, value_at
from ...kernel.proofs.aims import Aim
from ...kernel.proofs.intervals import WrittenIntervals
from ...kernel.targets.expressions import Node, parse
from ...numeric.polynomials import local_variable, rounded_to
from ...positivity.membership import meets
from .facts import Facts
from .models import Precision, Rehearsed, rehearse
from .rational import Notes, bands_inside
from .targets import NotCovered, Term, number, spelling, term_of
from .terms import formula, linear, membership, num, real, series
from .theorems import Theorem, all_of

_ROUNDING = fmpq(1, 2**32)  # of the error: what one model may cost
_LEAST_GAP = fmpq(1, 2**24)  # of the error; squares for a bound that is met more nearly are slow to find
_EXCESS = 1 + fmpq(1, 10**5)  # by which an error that leaves less room is raised
_GUARD = 20  # bits
_LONGEST_FORMULA = 32  # a degree; Coq builds each power or T_k afresh, in a time that grows as its cube


def _means_the_same_in_coq(aim: Aim) -> bool:
    """Whether the formula itself is proved to give the target at every point of the intervals.

    Each function of a `Term` agrees with Coq's wherever ours is defined. Elsewhere Coq's still has a value,
    such as 0 for 0/0 and for sqrt(-1), so a theorem there would be about another function.
    """
    has_limit = any(map(aim.holds, aim.limits_at or ()))
    return aim.defined and not has_limit


class CoqTarget(NamedTuple):
    """On `intervals`, the subject over `scale` is to be near the `target`; None stands for p."""

    target: Term | None
    intervals: list[Interval]
    scale: fmpq = fmpq(1)
    notes: Notes = ()

    @classmethod
    def of(cls, aim: Aim) -> "CoqTarget":
        if aim.weight is not None or not _means_the_same_in_coq(aim):
            raise NotCovered
        bands, notes = bands_inside(aim.intervals)
        return cls(term_of(parse(aim.target)), bands, aim.factor, notes)

    @classmethod
    def of_polynomial(cls, p: RealPoly, intervals: WrittenIntervals) -> "CoqTarget":
        """The file defines no p with irrational coefficients, so such a one is written as a formula."""
        bands, notes = bands_inside(intervals)
        if isinstance(p, Poly):
            return cls(None, bands, notes=notes)
        if p.degree > _LONGEST_FORMULA:
            raise NotCovered
        return cls(term_of(node_of(value_at(p, Constant(Node("x"))))), bands, notes=notes)

    def definition(self) -> str:
        return f"Definition target (x : R) : R := {'p x' if self.target is None else spelling(self.target)}."

    def statements(self, subject: str, error: str) -> list[str]:
        scaled = subject if self.scale == 1 else f"{subject} / {real(self.scale)}"
        return [
            f"forall x, {membership(part)}Rabs ({scaled} - target x) <= {error}" for part in self.intervals
        ]


class Subject(NamedTuple):
    """An expr that is a polynomial in the coordinate of `series.span`, and the same polynomial."""

    text: str
    series: Poly


def rounding_for(error: fmpq) -> fmpq:
    """What each model may be off by. It is a power of two."""
    if not error:
        raise NotCovered
    return power_of_two(log2(error * _ROUNDING))


def bits_for(tolerance: fmpq, length: int, size: fmpq) -> int:
    """The errors of a recurrence on series grow at most as the fourth power of their length."""
    return max(log2(size), 0) - min(log2(tolerance), 0) + 4 * length.bit_length() + _GUARD


class Difference:
    """The subject over the scale, less the target, as a series on each interval."""

    def __init__(self, subject: Subject, wanted: CoqTarget, rounding: fmpq) -> None:
        self._subject, self._wanted, self._rounding = subject, wanted, rounding
        places = [fmpq_poly([part.centre, part.radius]) for part in wanted.intervals]
        size = max(l1_norm(subject.series.terms), fmpq(1)) / wanted.scale
        bits = bits_for(rounding, subject.series.degree + 2, size)
        self._precision: Precision
        self._precision, self._targets = rehearse(wanted.target or number(0), places, bits, rounding)
        self._residuals = list(map(self._residual, wanted.intervals, self._targets))

    def _residual(self, part: Interval, target: Rehearsed) -> Poly:
        exact = self._subject.series.on(part).terms / self._wanted.scale - target.series
        return rounded_to(Poly(exact, SYMMETRIC), self._rounding / (4 << len(exact).bit_length()))

    def is_within(self, error: fmpq) -> bool:
        """Whether it is, with enough to spare for the rounding and for the squares."""
        bound = error * (1 - _LEAST_GAP)
        return all(
            l1_norm(h.terms) <= bound or meets(h, closeness(bound, SYMMETRIC)) for h in self._residuals
        )

    def lemmas(self, facts: Facts, error: fmpq) -> list[str]:
        """For each interval, that the difference is at most `error` in modulus."""
        facts.uses.add("functions")
        precision = facts.define("precision", str(self._precision))
        triples = zip(self._wanted.intervals, self._targets, self._residuals, strict=True)
        return [self._lemma(facts, precision, *triple, error) for triple in triples]

    def _lemma(
        self, facts: Facts, precision: str, part: Interval, target: Rehearsed, h: Poly, error: fmpq
    ) -> str:
        g, span, inverse_scale = self._subject.text, self._subject.series.span, 1 / self._wanted.scale
        assert span is not None
        x, local = fmpq_poly([part.centre, part.radius]), formula(local_variable(span), "x")
        x_expr, y_expr = linear(x), linear(local_variable(span)(x))
        term = facts.define("term", target.text)
        needs_squares = l1_norm(h.terms) + self._rounding > error
        residual = facts.define("residual", series(h if needs_squares else h * 0))
        distance = self._rounding if needs_squares else error
        factor = f"(Ratio {inverse_scale.p} {inverse_scale.q})"
        arguments = f"{precision} {g} {y_expr} {x_expr} {factor} {term} {residual} {distance.p} {distance.q}"
        check = facts.computed(f"error_is_near {arguments}")
        if needs_squares:
            bound = error - self._rounding
            upper = facts.nonnegative(f"(Sub {num(bound)} {residual})", bound - h, False)
            lower = facts.nonnegative(f"(Add {num(bound)} {residual})", h + bound, False)
            bounds = f"pose proof {upper} as U; pose proof {lower} as L; cbn [meaning] in U, L."
        else:
            bounds = (
                f"assert (meaning {residual} t = 0) by (unfold {residual}; cbn [meaning chebyshev]; lra)."
            )
        wanted = "0" if self._wanted.target is None else "target x"
        return facts.lemma(
            f"forall x, {membership(part)}\n"
            f"  Rabs ({real(inverse_scale)} * meaning {g} {local} - {wanted}) <= {real(error)}",
            f"intros x On; pose (t := {formula(local_variable(part), 'x')}).",
            "assert (W : within false t) by (unfold within, t; lra).",
            f"assert (Place : meaning {x_expr} t = x) by (cbn [meaning]; unfold t; lra).",
            f"assert (Local : meaning {y_expr} t = {local}) by (cbn [meaning]; unfold t; lra).",
            f"pose proof (error_is_near_ok {arguments} {check} t W) as N; rewrite ?Place, ?Local in N.",
            f"specialize (N ltac:(lra)); replace (denote {term} x) with ({wanted}) in N by same_term.",
            bounds,
            "cbn [denote] in N; apply -> small_abs; apply <- small_abs in N; unfold small in *; lra.",
        )


class Bounded(NamedTuple):
    """The `error` of a theorem, with a note if it is not the document's."""

    error: fmpq
    notes: tuple[str, ...]

    def definition(self) -> str:
        return f"Definition error : R := {self.error}."


def bounded(difference: Difference, error: fmpq, goal: fmpq | None) -> Bounded:
    """The document's error if there is room to prove it, or else one a little larger that meets the goal."""
    if difference.is_within(error):
        return Bounded(error, ())
    raised = round_up(error * _EXCESS, 6)
    if goal is not None:
        raised = min(raised, goal)
    if not difference.is_within(raised):
        raise NotCovered
    note = f"the theorem's error is {abbreviate(raised)}, a little above the document's {upward(error)}"
    return Bounded(raised, (note,))


def p_on(facts: Facts, span: Interval) -> tuple[Subject, str]:
    """p as a subject, and the step of a proof that says so."""
    view, local = facts.view_on(span), formula(local_variable(span), "x")
    step = f"assert (meaning {view.name} {local} = p x) by (rewrite {view.name}_ok; apply f_equal; lra)."
    return Subject(view.name, Poly(view.local.terms, span)), step


def by_triangles(lemmas: Sequence[str], steps: Sequence[str], unfolded: str) -> list[str]:
    """One conjunct for each lemma. The `steps` add what else is known at x."""
    proof = [f"unfold {unfolded}; repeat split; intros x On."]
    for lemma in lemmas:
        proof += [f"- pose proof ({lemma} x On) as D; cbn [meaning] in D.", *(f"  {step}" for step in steps)]
        proof.append("  split_Rabs; lra.")
    return proof


def error_bound(facts: Facts, aim: Aim, error: fmpq, goal: fmpq | None) -> Theorem:
    """The error of an approximation."""
    wanted, own = CoqTarget.of(aim), facts.p.span
    hull = Interval(wanted.intervals[0].lower, wanted.intervals[-1].upper)
    rounding = rounding_for(error)
    subject, step = p_on(facts, own if own and own.covers(hull) else hull)
    difference = Difference(subject, wanted, rounding)
    found = bounded(difference, error, goal)
    steps = by_triangles(difference.lemmas(facts, found.error), [step], "error")
    statement = all_of(wanted.statements("p x", "error"))
    return Theorem(statement, steps, (wanted.definition(), found.definition()), found.notes + wanted.notes)
