"""Which theorem states which claim."""

from collections.abc import Iterator
from copy import copy

from flint import fmpq

from ...kernel.arithmetic.circuits import window_of
from ...kernel.arithmetic.intervals import Interval
from ...kernel.arithmetic.numbers import downward
from ...kernel.claims.approximations import Aim, ErrorBound
from ...kernel.claims.bernstein import BernsteinMember, BernsteinNonMember
from ...kernel.claims.circuits import Deviation, Fit, Realised
from ...kernel.claims.degrees import DegreeFloor, Floor, LeastDegree
from ...kernel.claims.designs import DesignError, PolynomialError, ResponseError
from ...kernel.claims.extremes import Maximum, Minimum, Norm
from ...kernel.claims.hardware import HeldPhases
from ...kernel.claims.interpolants import TrueMember, TrueNonMember
from ...kernel.claims.membership import Breach, Member, MemberBySquares, NonMember, WrongParity
from ...kernel.claims.steps import LeastStep, Ripple, Rival, StepError, StepFloor, error_scale
from ...kernel.claims.strict import StrictMember, StrictNonMember
from ...kernel.records import Claim
from ...positivity.membership import verdict
from . import theorems
from .entries import Lists, circuit_error
from .errors import CoqTarget, error_bound
from .facts import Facts
from .references import against_rivals
from .targets import NotCovered
from .terms import real
from .theorems import Theorem


def theorems_for(facts: Facts, claim: Claim, goal: fmpq | None) -> list[Theorem]:
    """There are none if the claim is not covered. `goal` is the error that the document was asked for."""
    before = {name: copy(value) for name, value in vars(facts).items() if name != "p"}
    try:
        return [*_about_p(facts, claim), *_about_target(facts, claim, goal)]
    except NotCovered:
        vars(facts).update(before)  # so that the file keeps no lemma that nothing uses
        return []


def _about_target(facts: Facts, claim: Claim, goal: fmpq | None) -> Iterator[Theorem]:
    """A document has one `error`. So the steps towards it, which have errors of their own, get no theorem."""
    match claim:
        case PolynomialError() | Realised():
            return
        case ErrorBound(aim, error):
            yield error_bound(facts, aim, error, goal)
        case Fit(convention, error, circuit):
            wanted = CoqTarget(None, [window_of(convention)])
            yield circuit_error(facts, convention, Lists.of(circuit), wanted, error, None)
        case Deviation():
            yield _deviation(facts, claim)
        case DesignError(error=error, response=ResponseError(convention, HeldPhases() as held)):
            assert isinstance(claim.approximation, PolynomialError)
            wanted = CoqTarget.of(claim.approximation.aim)
            yield circuit_error(facts, convention, Lists.of(held), wanted, error, goal)
        case Floor(Aim() as aim, field, degree, best, proof) if best > 0:
            yield against_rivals(facts, "best_possible", aim, field.up_to(degree), proof, best, degree + 1)
        case LeastDegree(Aim() as aim, degree=degree) | DegreeFloor(Aim() as aim, degree_at_least=degree):
            name = "least_degree" if isinstance(claim, LeastDegree) else "degree_at_least"
            step = 1 if claim.field.up_to(degree).parity is None else 2
            rivals = claim.field.up_to(degree - step)
            yield against_rivals(facts, name, aim, rivals, claim.proof, claim.goal, degree)


def _deviation(facts: Facts, claim: Deviation) -> Theorem:
    given, convention = claim.wanted, claim.convention
    if given.target is None:
        wanted = CoqTarget(None, given.intervals or [window_of(convention)])
    else:
        wanted = CoqTarget.of(given.aim)
    theorem = circuit_error(facts, convention, Lists.of(claim.circuit), wanted, claim.error, None)
    lower = f"not proved in Coq: that the largest distance is at least {downward(claim.deviation.lower)}"
    return theorem._replace(notes=(*theorem.notes, lower)) if claim.deviation.lower else theorem


def _about_p(facts: Facts, claim: Claim) -> Iterator[Theorem]:
    if isinstance(claim, TrueMember | TrueNonMember):  # the verdict is then about the exact stand-in
        claim = verdict(facts.p, (claim.proved if isinstance(claim, TrueMember) else claim).given.step.class_)
    if isinstance(claim, BernsteinMember | BernsteinNonMember):
        claim = verdict(facts.p, claim.given.step.class_)
    if isinstance(claim, StrictMember):
        claim = claim.member
    match claim:
        case Member(class_) | MemberBySquares(class_) if not class_.is_free:
            yield theorems.member(facts, class_)
        case NonMember(class_, _, (Breach() | WrongParity()) as witness) | StrictNonMember(
            class_, _, Breach() as witness
        ):
            yield theorems.not_member(facts, class_, witness)
        case Minimum(Interval() as on, enclosure, fmpq() as at):
            yield theorems.extreme(facts, "minimum", on, 1, enclosure, at)
        case Maximum(Interval() as on, enclosure, fmpq() as at):
            yield theorems.extreme(facts, "maximum", on, -1, enclosure, at)
        case Norm(Minimum(Interval() as on) as low, high, enclosure):
            yield theorems.norm(on, enclosure, high.maximum.lower >= -low.minimum.upper)
        case Ripple(step, last_zero, enclosure, at) if step.form == "probability":
            yield theorems.extreme(facts, "ripple", Interval(fmpq(0), last_zero), -1, enclosure, at)
        case StepError(gap, error, _, member):
            yield theorems.error_bound(facts, gap, error, member)
        case StepFloor(gap, best, degree, proof) if best > 0:
            form, p = gap.step.form, gap.step.probability
            if error_scale(form) * theorems.sharpened(proof).floor(p, gap.eps) <= best:
                return  # the bound is met exactly, which leaves no room for Coq's rounding
            floor = best / error_scale(form)
            yield theorems.against_rivals(
                facts, "best_possible", form, degree, f"{real(best)} <= e", floor, p, gap.eps, proof
            )
        case LeastStep(gap, goal, degree, _, Rival(p, proof)) if degree > 1:
            floor = goal / error_scale(gap.step.form)
            yield theorems.against_rivals(
                facts,
                "least_degree",
                "probability",
                degree - 1,
                f"{real(floor)} < e",
                floor,
                p,
                gap.eps,
                proof,
            )
