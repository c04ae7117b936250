"""An error for each interval. Each is a claim of its own, and a lower bound joins them by a weight."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Annotated

from flint import fmpq

from ..arithmetic.circle import AnyPoly
from ..arithmetic.numbers import downward
from ..classes import Class
from ..errors import require
from ..exact.constants import Real, text_of
from ..proofs.aims import Aim, AnyAim
from ..proofs.complex_errors import NearnessProof
from ..proofs.intervals import WrittenIntervals, finite_ends
from ..proofs.nearness import WeightBound
from ..records import Claim, Count, Judgement, Positive, Record
from ..wording import Wording
from .approximations import ApproximationLabels, ErrorBound
from .degrees import AnyFloorProof, DegreeClaim, DegreeFloor, Field, LeastDegree
from .designs import DesignError, PolynomialError, ResponseError


def band_weight(weight: str | None, intervals: WrittenIntervals, goals: Sequence[Real], variable: str) -> str:
    """The weight, divided on each interval by its goal. So the goals are met where the error is at most 1.

    Half the difference of two signs is 1 between their cuts, and 0 outside. Where two intervals meet, this
    gives the mean of their two factors, which is no more than the larger.
    """
    require(len(goals) == len(intervals) and all(goal > 0 for goal in goals), "each interval needs a goal")
    cuts = [(upper + lower) / 2 for (_, upper), (lower, _) in pairwise(map(finite_ends, intervals))]
    signs = ["1", *(f"sign({variable} - ({text_of(cut)}))" for cut in cuts), "(-1)"]
    terms = (
        f"({a} - {b})/(2*({text_of(goal)}))" for (a, b), goal in zip(pairwise(signs), goals, strict=True)
    )
    return " + ".join(terms) if weight is None else f"({weight})*({' + '.join(terms)})"


class BandLabels(ApproximationLabels):
    MAY_MEET = True


class BandProof(Record):
    """Of the polynomial's error on one interval; and in a design, of a bound on any weight there."""

    error: NearnessProof
    weight: WeightBound | None = None


class BandErrors(Claim):
    """The keys alone. Each interval's claim is replayed as one of `each`."""

    aim: Annotated[AnyAim, ""]
    errors: list[fmpq]
    polynomial: AnyPoly
    proofs: Annotated[list[BandProof], "proof.bands"]

    def bands(self) -> Iterator[tuple[Aim, fmpq, BandProof]]:
        intervals = self.aim.intervals
        require(len(intervals) == len(self.errors) == len(self.proofs), "each interval needs one error")
        aims = (replace(self.aim, intervals=[part]) for part in intervals)
        return zip(aims, self.errors, self.proofs, strict=True)

    def each(self) -> Iterator[Claim]:
        for aim, error, proof in self.bands():
            require(proof.weight is None, "a bound on the weight belongs to a design")
            yield ErrorBound(aim, error, self.polynomial, proof.error)


class PolynomialErrors(BandErrors):
    errors: Annotated[list[fmpq], "polynomial_errors"]


class BandDesign(Claim):
    """The same for a design."""

    class_: Class
    degree: Count
    errors: list[fmpq]
    response: Annotated[ResponseError, ""]
    approximation: Annotated[PolynomialErrors, ""]

    def each(self) -> Iterator[DesignError]:
        require(len(self.errors) == len(self.approximation.errors), "each interval needs one error")
        for error, (aim, own, proof) in zip(self.errors, self.approximation.bands(), strict=True):
            near = PolynomialError(aim, own, self.approximation.polynomial, proof.error)
            yield DesignError(self.class_, self.degree, error, self.response, near, proof.weight)


class Goals(Claim):
    """The errors that were asked for, which the proved ones meet."""

    errors: list[fmpq]
    goals: list[Real]

    def check_keys(self) -> None:
        require(len(self.errors) == len(self.goals), "each interval needs a goal")
        are_met = (error <= goal for error, goal in zip(self.errors, self.goals, strict=True))
        require(all(are_met), "an error is above its goal")


class BandDegreeFloor(Claim):
    """No rival of a degree below `least` meets all the goals."""

    NAME = "degree_at_least"
    aim: Annotated[AnyAim, ""]
    field: Annotated[Field, ""]
    goals: list[Real]
    least: Annotated[Positive, "degree_at_least"]
    proof: Annotated[AnyFloorProof | None, "proof.degree_at_least"]

    def _weighted_aim(self) -> Aim:
        aim = self.aim
        require(aim.zeros is None, "an error for each interval needs a bounded weight")
        return replace(aim, weight=band_weight(aim.weight, aim.intervals, self.goals, aim.variable))

    def weighted(self) -> DegreeClaim:
        """The same claim, with the one goal 1."""
        require(self.proof is not None, "degree_at_least needs a proof")
        assert self.proof is not None
        return DegreeFloor(self._weighted_aim(), self.field, fmpq(1), self.least, self.proof)

    def check_keys(self) -> None:
        self.weighted().check_keys()

    def judgements(self) -> list[Judgement]:
        return self.weighted().judgements()

    @property
    def is_trivial(self) -> bool:
        return self.weighted().is_trivial

    def wording(self) -> Wording:
        rivals = self.field.named(self.aim, self.least, "below")
        goals = " and ".join(downward(goal) if isinstance(goal, fmpq) else str(goal) for goal in self.goals)
        return [f"no {rivals} has errors at most {goals} respectively ", *self.aim.wording()]


class BandLeastDegree(BandDegreeFloor):
    NAME = "least_degree"
    least: Annotated[Count, "least_degree"]
    proof: Annotated[AnyFloorProof | None, "proof.least_degree"]
    degree: Count

    def weighted(self) -> DegreeClaim:
        return LeastDegree(self._weighted_aim(), self.field, fmpq(1), self.least, self.proof, self.degree)
