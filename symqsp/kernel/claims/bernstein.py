"""A Bernstein step whose coefficients are only enclosed. Its verdict is Sarkar and Yoder's Lemma 3.1."""

from collections.abc import Iterator
from typing import Annotated

from flint import arb, ctx, fmpq

from ..arithmetic.bernstein import bernstein_coefficients, bernstein_value
from ..arithmetic.intervals import SYMMETRIC, UNIT
from ..arithmetic.numbers import upward
from ..errors import require
from ..judgements import Cited, Lemma
from ..limits import within
from ..proofs.gaps import error_scale
from ..records import Bits, Claim, Count, Document, Judgement
from ..wording import Wording
from .steps import Goal, read_step
from .true_steps import TrueError, TrueNonMember, TrueStep


class Bernstein(TrueStep):
    """The degree fixes the true polynomial. The one that is listed only encloses it."""

    TAG = {"method": "bernstein"}
    degree: Count
    bits: Annotated[Bits, "proof.bits"]

    def __post_init__(self) -> None:
        require(within("degree", self.degree, "the degree") % 2 == 1, "a Bernstein step has odd degree")
        require(self.step.rational.degree <= self.degree, "the listed polynomial is above the degree")

    def value(self, x: fmpq) -> arb:
        return bernstein_value(self.degree, x, self.bits)


class EnclosedBernstein(Claim):
    given: Annotated[Bernstein, ""]
    radius: Annotated[fmpq, "polynomial.radius"]

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.BINOMIALS, self._is_within_radius)]

    def _is_within_radius(self) -> None:
        given, step = self.given, self.given.step
        span = SYMMETRIC if step.form == "sign" else UNIT
        require(step.rational.span == span, "enclosed coefficients must be in the form's own basis")
        # The sign form of the listed polynomial is compared, so a radius in the other form is doubled.
        listed, radius = 2 * step.probability.terms - 1, 2 * self.radius / error_scale(step.form)
        failure = "a coefficient is not within radius"
        require(all(abs(listed[k]) <= radius for k in range(0, max(len(listed), 1), 2)), failure)
        for j, true in enumerate(bernstein_coefficients(given.degree, given.bits)):
            with ctx.workprec(given.bits):
                require(abs(true - listed[2 * j + 1]) <= arb(radius), failure)
            if 2 * j + 1 > listed.degree():  # the later ones are listed as 0 too, and are smaller
                break

    def wording(self) -> Wording:
        true = f"the Bernstein step of degree {self.given.degree}, in {self.given.step.form} form"
        return [f"each coefficient is within {upward(self.radius)} of the true polynomial, {true}"]


class BernsteinMember(Claim):
    """By the lemma it rises from 0 to 1 on [0, 1] and is symmetric, so its sign form is always in qsp."""

    TAG = {"member": True}
    given: Annotated[Bernstein, ""]

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.BERNSTEIN, self._has_right_degree)]

    def _has_right_degree(self) -> None:
        is_member = self.given.step.form == "sign" or self.given.degree % 4 == 1
        require(is_member, "a Bernstein step is in P only if its degree is 1 modulo 4")

    def wording(self) -> Wording:
        return [f"the true polynomial is in {self.given.step.class_}, by Lemma 3.1"]


class BernsteinNonMember(TrueNonMember):
    LEMMA = Lemma.BINOMIALS
    given: Annotated[Bernstein, ""]


class BernsteinError(TrueError):
    """It rises, so it is largest at the edge of the gap."""

    LEMMA = Lemma.BERNSTEIN
    given: Annotated[Bernstein, ""]

    def stays_below(self, level: fmpq) -> bool:
        value = self.given.value(self.gap.edge)
        with ctx.workprec(self.given.bits):  # in balls, since the value may be too small to write out
            return value <= arb(level)


def read_any_step(document: Document) -> Iterator[Claim]:
    """Of the kind `step`, only a Bernstein step may have a radius."""
    if "polynomial.radius" not in document:
        yield from read_step(document)
        return
    yield from map(document.read, (EnclosedBernstein, BernsteinMember | BernsteinNonMember, BernsteinError))
    if "goal" in document:
        yield document.read(Goal)
