"""For which values of its parameters a family is in a class."""

from collections.abc import Iterator
from functools import cached_property
from itertools import combinations, pairwise
from typing import Annotated, Literal

from flint import fmpq, fmpq_mpoly

from ..arithmetic.intervals import SYMMETRIC, Interval, ValueBounds
from ..arithmetic.numbers import HALF
from ..classes import Class
from ..errors import Refusal, require
from ..exact.constants import Real, digits_of, is_shown_zero, node_of, real_of, text_of
from ..exact.polynomials import (
    RealPoly,
    expanded,
    in_basis,
    is_even_or_odd,
    nodes_in,
    polynomial_with,
    with_parts,
)
from ..exact.regions import AnyRegion, holds
from ..exact.rings import Quotient
from ..exact.towers import Tower
from ..families.cells import ParameterLine, ValuePiece
from ..families.controls import Controls
from ..families.parameters import FamilyPoly, read_with, require_free
from ..judgements import Cited, Lemma
from ..limits import within
from ..progress import track
from ..proofs.bounds import Proofs
from ..proofs.witnesses import AnyWitness, Contact
from ..records import Claim, Document, Judgement, Positive, Record, WrittenPoly
from ..wording import Wording
from .membership import Member, NonMember, Refutation
from .strict import StrictMember, StrictNonMember

_LONGEST_END = 120  # characters, past which an end is named by its digits alone
_END_DIGITS = 15


class ListedFamily(Record):
    """A polynomial as in any document, but with coefficients that may hold the parameters."""

    basis: Literal["monomial", "chebyshev", "circle"]
    domain: Interval | None = None
    coefficients: list[str] | None = None
    real: list[str] | None = None
    imag: list[str] | None = None
    lowest_power: int | None = None


class WrittenFamily(Record):
    """It is undefined where a coefficient divides by 0, and where one of the `denominators` is 0."""

    parameters: dict[str, AnyRegion]
    listed: Annotated[ListedFamily, "polynomial"]
    denominators: list[str] | None = None

    def __post_init__(self) -> None:
        require(bool(self.parameters), "a family needs a parameter")
        for name in self.parameters:
            require_free(name)

    def read(self, texts: list[str]) -> tuple[list[Real], list[Real]]:
        """These expressions in the parameters, and all that they divide by."""
        within("degree", len(texts) - 1, "the degree")
        read = [read_with(text, tuple(self.parameters)) for text in texts]
        divisors = dict.fromkeys(divisor for _, each in read for divisor in each)
        return [value for value, _ in read], list(map(real_of, divisors))

    def zeros(self, texts: list[str]) -> list[Real]:
        values, _ = self.read(texts)
        are_distinct = not any(is_shown_zero(a - b) for a, b in combinations(values, 2))
        require(bool(values) and are_distinct, "there must be zeros, and each is listed once")
        return values

    def in_order(self, texts: list[str]) -> list[Real]:
        """Expressions that are all positive exactly where the zeros are defined, and increase in (0, 1/2)."""
        zeros, divisors = self.read(texts)
        return [*(d * d for d in divisors), *(b - a for a, b in pairwise([fmpq(0), *zeros, HALF]))]

    def caveat(self) -> str:
        """The part of a sentence that shows the `denominators`."""
        values, _ = self.read(self.denominators or [])
        return f", taking it as undefined where {' or '.join(map(text_of, values))} is 0" if values else ""

    @cached_property
    def polynomial(self) -> FamilyPoly:
        generic: WrittenPoly
        match self.listed:
            case ListedFamily("circle", None, None, [_, *_] as real, [_, *_] as imag, int() as lowest_power):
                values, divisors = self.read([*real, *imag])
                parts = map(polynomial_with, (values[: len(real)], values[len(real) :]))
                generic = with_parts(next(parts), next(parts), lowest_power)
            case ListedFamily("monomial", None, [_, *_] as texts, None, None, None):
                values, divisors = self.read(list(texts))
                generic = polynomial_with(values)
            case ListedFamily("chebyshev", domain, [_, *_] as texts, None, None, None):
                values, divisors = self.read(list(texts))
                generic = polynomial_with(values, domain or SYMMETRIC)
            case _:
                raise Refusal("the keys of the polynomial do not fit its basis")
        denominators, inner = self.read(self.denominators or [])
        return FamilyPoly(tuple(self.parameters), generic, (*divisors, *inner, *denominators))


class Question(Record):
    """Whether the family's polynomial is in the class, or in its `strict` form."""

    family: Annotated[WrittenFamily, ""]
    class_: Class
    strict: bool | None = None

    def __post_init__(self) -> None:
        require(not self.class_.is_free, "only an approximation may have the class any")
        require(
            self.strict is None or (self.strict and self.class_.has_tails), "only P and Q have a strict form"
        )

    def member(self, p: WrittenPoly, proofs: Proofs) -> Claim:
        if not self.strict:
            return Member(self.class_, p, proofs)
        return StrictMember(Member(self.class_, _real(p), proofs))

    def non_member(self, p: WrittenPoly, witness: Contact | AnyWitness) -> Refutation:
        if isinstance(witness, Contact):
            require(bool(self.strict), "a contact refutes only a strict class")
            return StrictNonMember(self.class_, _real(p), witness)
        return NonMember(self.class_, p, witness)

    def belonging(self) -> str:
        return f"in {self.class_}'" if self.strict else self.class_.belonging()


def _real(p: WrittenPoly) -> RealPoly:
    if not isinstance(p, RealPoly):
        raise Refusal("a complex polynomial is not in P or Q")
    return p


class Case(Record):
    """The verdict `at` a rational, or at the one critical value in an enclosure: `member` or `witness`."""

    at: fmpq | ValueBounds
    member: Proofs | None = None
    witness: Contact | AnyWitness | None = None

    def cell(self, line: ParameterLine) -> int:
        if isinstance(self.at, fmpq):
            return line.cell_of(self.at)
        below, above = map(line.cell_of, self.at)
        require(below % 2 == 0 and above == below + 2, "an enclosure must hold just one critical value")
        return below + 1

    def replay(self, question: Question, line: ParameterLine) -> None:
        value = self.at if isinstance(self.at, fmpq) else line.sample(self.cell(line))
        p = question.family.polynomial.at({line.name: value})
        if self.member is not None and self.witness is None:
            question.member(p, self.member).replay()
        elif self.witness is not None and self.member is None:
            question.non_member(p, self.witness).replay()
        else:
            raise Refusal("a case has either member or witness")


class GenericStep(Claim):
    """The family is the step of Lemma 3.3 whose double zeros are these expressions in its parameters."""

    family: Annotated[WrittenFamily, ""]
    form: Literal["probability", "sign"]
    zeros: list[str]

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.DOUBLE_ZEROS, self._has_double_zeros)]

    def _has_double_zeros(self) -> None:
        """Each of these is an identity in the parameters. In sign form, x stands for 2x - 1."""
        p, zeros = in_basis(_real(self.family.polynomial.generic), None), self.family.zeros(self.zeros)
        start, total = (fmpq(-1), 0) if self.form == "sign" else (fmpq(0), 1)
        places = [2 * a - 1 for a in zeros] if self.form == "sign" else zeros
        require(p.degree <= 4 * len(zeros) + 1, "the degree is above 4l + 1")
        tower = Tower([*nodes_in(p), *map(node_of, places)])
        ring = tower.ring
        tops, bottom = expanded(p, ring)
        slopes = [c * k for k, c in enumerate(tops)][1:]

        def at(coefficients: list[fmpq_mpoly], x: Real) -> Quotient:
            point, value = ring.of(node_of(x)), ring.whole(ring.zero)
            for c in reversed(coefficients):
                value = ring.sum(ring.product(value, point), ring.whole(c))
            return value

        points = map(fmpq, range(1, p.degree // 2 + 2))  # with their mirror images, more than the degree
        residuals = [at(tops, x).top + at(tops, total - x).top - total * bottom for x in points]
        residuals += [ring.sum(at(tops, x), ring.whole(-start * bottom)).top for x in (start, *places)]
        residuals += [at(slopes, x).top for x in places]
        require(all(map(tower.vanishes, residuals)), "p is not the polynomial of Lemma 3.3")

    def wording(self) -> Wording:
        zeros = ", ".join(map(text_of, self.family.zeros(self.zeros)))
        return [f"p is the polynomial of Lemma 3.3 for the zeros {zeros}, in {self.form} form"]


class ValueRange(Record):
    interval: AnyRegion
    open: list[bool]

    def piece(self) -> ValuePiece:
        require(len(self.open) == 2, "open has one entry for each end")
        return ValuePiece(*self.interval, *self.open)


class IsolatedValue(Record):
    MARK = "point"
    point: Real

    def piece(self) -> ValuePiece:
        return ValuePiece(self.point, self.point, False, False)


class OneParameter(Record):
    """A question about one parameter. A step's `zeros` must be in order too."""

    question: Annotated[Question, ""]
    zeros: list[str] | None = None

    @cached_property
    def line(self) -> ParameterLine:
        family = self.question.family
        require(len(family.parameters) == 1, "this needs a family with one parameter")
        (region,) = family.parameters.values()
        gaps = [] if self.zeros is None else family.in_order(self.zeros)
        return ParameterLine(family.polynomial, self.question.class_, region, gaps)

    def pieces(self, cases: list[Case]) -> list[ValuePiece]:
        """The set of the admissible values that give members."""
        line = self.line
        by_cell = {case.cell(line): case for case in track(cases, "cases")}

        require(len(by_cell) == len(cases), "two cases are about the same values")

        def is_member(cell: int) -> bool:
            require(cell in by_cell, "a critical value, or an interval between two, has no case")
            case = by_cell.pop(cell)
            case.replay(self.question, line)
            return case.witness is None

        members = line.members(is_member, is_closed=not self.question.strict)
        require(not by_cell, "a case is not needed, and so is not replayed")
        return line.pieces(members)


class MemberValues(Claim):
    """Among the values in the parameter's region, exactly these give a member."""

    asked: Annotated[OneParameter, ""]
    values: list[IsolatedValue | ValueRange]
    cases: Annotated[list[Case], "proof.cases"]

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.CELLS, self._are_all)]

    def _are_all(self) -> None:
        stated = [each.piece() for each in self.values]
        require(self.asked.pieces(self.cases) == stated, "values is not the set that the cases give")

    @property
    def is_refutation(self) -> bool:
        return not self.values

    def wording(self) -> Wording:
        question = self.asked.question
        ((name, region),) = question.family.parameters.items()
        among = f"for {name} in {region}, " if region.ends() else ""
        subject = f"{question.class_.letter} is {question.belonging()}"
        if self.asked.zeros is not None:
            subject = f"the zeros are in order and {subject}"
        pieces = [each.piece() for each in self.values]
        if not pieces:
            return [f"{among}there is no {name} for which {subject}", question.family.caveat()]
        if pieces[0][:2] == (None, None):
            return [f"{subject} for every {name}"]
        values = " or ".join(_in_words(name, each) for each in pieces)
        return [f"{among}{subject} exactly when {values}", question.family.caveat()]


def _in_words(name: str, piece: ValuePiece) -> str:
    lower, upper, is_lower_open, is_upper_open = piece
    if lower is not None and lower is upper:
        return f"{name} = {named(lower)}"
    if lower is not None and upper is None:
        return f"{name} {'>' if is_lower_open else '>='} {named(lower)}"
    below = "" if lower is None else f"{named(lower)} {'<' if is_lower_open else '<='} "
    return f"{below}{name}" + ("" if upper is None else f" {'<' if is_upper_open else '<='} {named(upper)}")


def named(value: Real) -> str:
    """The number exactly; or if that is too long for a sentence, as the root that an enclosure holds."""
    text = text_of(value)
    return (
        text if len(text) <= _LONGEST_END else f"(the document's number in {digits_of(value, _END_DIGITS)})"
    )


class Miss(Record):
    """No critical value lies between `end` and `at`, so the witness's condition fails all the way."""

    end: Real
    at: fmpq
    witness: Contact | AnyWitness


class Beyond(Claim):
    """One of the entries of `beyond`."""

    asked: OneParameter
    miss: Miss

    def _refutation(self) -> Refutation:
        question = self.asked.question
        (name,) = question.family.parameters
        return question.non_member(question.family.polynomial.at({name: self.miss.at}), self.miss.witness)

    def check_keys(self) -> None:
        line = self.asked.line
        cell, end = line.cell_of(self.miss.at), self.miss.end
        require(cell % 2 == 0 and end in line.ends(cell), "a point beyond an end is not next to it")
        require(line.is_admissible(cell), "a point beyond an end is not admissible")

    def judgements(self) -> list[Judgement]:
        return self._refutation().judgements()

    def wording(self) -> Wording:
        (name,), end, at = self.asked.question.family.parameters, self.miss.end, self.miss.at
        is_short = len(text_of(end)) <= _LONGEST_END // 3
        edge = f"{name} = {text_of(end)}" if is_short else f"the end in {digits_of(end, _END_DIGITS // 2)}"
        place = f"just {'above' if at > end else 'below'} {edge}, as at {name} = {text_of(at)}"
        return [f"{place}, ", *self._refutation().wording()]


class ByCells(Record):
    MARK = "cases"
    cases: list[Case]


class ByControls(Record):
    """A proof for each control polynomial, with each side of the box cut into `pieces`."""

    pieces: Positive
    controls: list[Proofs]


class Always(Claim):
    TAG = {"member": True}
    question: Annotated[Question, ""]
    proof: ByCells | ByControls

    def judgements(self) -> list[Judgement]:
        if isinstance(self.proof, ByCells):
            return [Cited(Lemma.CELLS, self._fills_region)]
        return [Cited(Lemma.CONVEXITY, self._has_member_controls)]

    def _fills_region(self) -> None:
        assert isinstance(self.proof, ByCells)
        pieces = OneParameter(self.question).pieces(self.proof.cases)
        ((lower, upper),) = self.question.family.parameters.values()
        require(
            pieces == [ValuePiece(lower, upper, lower is None, upper is None)], "some value gives no member"
        )

    def _has_member_controls(self) -> None:
        """Each class is convex, strict or not, except that the members of qsp must share a parity."""
        assert isinstance(self.proof, ByControls)
        family, proofs = self.question.family, self.proof.controls
        box = [
            (lower, upper)
            for lower, upper in family.parameters.values()
            if lower is not None and upper is not None
        ]
        require(len(box) == len(family.parameters), "control polynomials need a finite box")
        if self.question.class_.has_parity:
            require(is_even_or_odd(_real(family.polynomial.generic)), "the family is neither even nor odd")
        controls = Controls(family.polynomial, box)
        require(len(proofs) == controls.count(self.proof.pieces), "each control polynomial needs a proof")
        for p, proof in zip(controls.polynomials(self.proof.pieces), track(proofs, "corners"), strict=True):
            self.question.member(p, proof).replay()

    def wording(self) -> Wording:
        question = self.question
        box = " and ".join(f"{name} in {region}" for name, region in question.family.parameters.items())
        return [f"{question.class_.letter} is {question.belonging()} for all {box}"]


class Counterexample(Refutation):
    """At these values of the parameters, which lie in their regions, the family gives no member."""

    NAME = ""
    question: Annotated[Question, ""]
    values: Annotated[dict[str, Real], "witness.parameters"]

    def _is_defined(self) -> bool:
        family = self.question.family
        require(
            self.values.keys() == family.parameters.keys(), "the witness needs a value for each parameter"
        )
        is_inside = all(holds(family.parameters[name], value) for name, value in self.values.items())
        require(is_inside, "the witness lies outside the box")
        return family.polynomial.is_defined_at(self.values)

    def _place(self) -> str:
        return "for " + ", ".join(f"{name} = {named(value)}" for name, value in self.values.items())


class UndefinedAt(Counterexample):
    TAG, MARK = {"member": False}, "witness.undefined"
    undefined: Annotated[bool, "witness.undefined"]

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.COEFFICIENTS, self._divides_by_zero)]

    def _divides_by_zero(self) -> None:
        require(self.undefined and not self._is_defined(), "the family is defined at the witness")

    def wording(self) -> Wording:
        letter, family = self.question.class_.letter, self.question.family
        return [f"{self._place()}, {letter} divides by 0", family.caveat()]


class FailsAt(Counterexample):
    TAG = {"member": False}
    witness: Contact | AnyWitness

    def _refutation(self) -> Refutation:
        return self.question.non_member(self.question.family.polynomial.at(self.values), self.witness)

    def check_keys(self) -> None:
        require(self._is_defined(), "the family is undefined at the witness")

    def judgements(self) -> list[Judgement]:
        return self._refutation().judgements()

    def wording(self) -> Wording:
        return [f"{self._place()}, ", *self._refutation().wording()]


class Misses(Claim):
    """The list alone. Each of its entries is replayed as a `Beyond`."""

    beyond: list[Miss]


def read_family(document: Document) -> Iterator[Claim]:
    if "zeros" in document:
        yield document.read(GenericStep)
    if "member" in document:
        require("zeros" not in document, "a step has values, and no verdict")
        yield document.read(Always | UndefinedAt | FailsAt)
    elif "values" in document or "zeros" not in document:
        values: MemberValues = document.read(MemberValues)
        misses: Misses = document.read(Misses)
        yield from (values, misses, *(Beyond(values.asked, miss) for miss in misses.beyond))
