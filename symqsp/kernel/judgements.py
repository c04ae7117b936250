"""The seven statements that the kernel can prove. Every claim is a short list of them, with a sentence.

    Meets      a polynomial meets some conditions
    Breaks     a polynomial is not in a class
    Value      a polynomial's value at a point lies in an enclosure
    Near       a function is within an error of an aim
    Entry      a circuit's entry is within an error of what is wanted of it
    NoneBelow  no rival of a class and a degree has an error below some number
    Cited      a named lemma, whose hypotheses are checked, gives the rest

The exports and the plots work from these, so a new claim needs no change there.
"""

from collections.abc import Callable, Sequence
from enum import Enum, auto

from flint import fmpq

from .arithmetic import balls
from .arithmetic.circle import CirclePoly
from .arithmetic.intervals import Interval, ValueBounds
from .arithmetic.poly import Poly
from .circuits.comparisons import Comparison, Substitute
from .circuits.deviations import DeviationProof
from .circuits.hardware import HeldEntry
from .classes import AnyCondition, Condition, PolynomialClass, parity_breaker
from .errors import Refusal, require
from .exact.polynomials import ExactCirclePoly, ExactPoly, is_even_or_odd
from .proofs.aims import Aim, ComplexAim
from .proofs.bounds import ByFactors, ModulusProof, Proofs, replay_bounds
from .proofs.complex_errors import ByComplexSegments, ByComplexSeries, ByParts, ComplexProof
from .proofs.duals import DualWeights
from .proofs.extremes import Place, Where, reaches
from .proofs.floors import ChebyshevReference, FloorProof, Reference, Rivals, Winding
from .proofs.gaps import Gap, OnBands, Rival
from .proofs.nearness import BySegments, BySeries, ErrorProof, Triangle, replay_error
from .proofs.originals import Original
from .proofs.roundings import ByRounding
from .proofs.witnesses import AnyWitness, Breach, Contact, FarBreach, ModulusBreach, WrongParity
from .records import Judgement, WrittenPoly


class Meets(Judgement):
    """Each condition's margin is nonnegative on its region. If it `has_parity`, p is even or odd too."""

    polynomial: WrittenPoly
    conditions: Sequence[AnyCondition]
    proofs: Proofs | ByFactors
    has_parity: bool = False

    def replay(self) -> None:
        p = self.polynomial
        if self.has_parity:
            is_rational_one = isinstance(p, Poly) and parity_breaker(p) is None
            is_exact_one = isinstance(p, ExactPoly) and is_even_or_odd(p)
            require(is_rational_one or is_exact_one, "p is neither even nor odd")
        replay_bounds(p, self.conditions, self.proofs)

    def rational(self) -> tuple[Poly, list[Condition]] | None:
        """The polynomial and the conditions, if it is real and no number in them is irrational."""
        conditions = [each for each in self.conditions if isinstance(each, Condition)]
        is_rational = len(conditions) == len(self.conditions)
        return (self.polynomial, conditions) if is_rational and isinstance(self.polynomial, Poly) else None

    def is_strict(self) -> bool:
        """Whether the proofs also show that no margin is 0 inside its region."""
        if not isinstance(self.proofs, list):
            return False
        pairs = zip(self.proofs, self.conditions, strict=True)
        return all(isinstance(proof, ByRounding) and proof.is_strict(condition) for proof, condition in pairs)


class Breaks(Judgement):
    """The polynomial is not in the class; or, if the witness is a `Contact`, not in its strict form."""

    polynomial: WrittenPoly
    class_: PolynomialClass
    witness: AnyWitness | Contact

    def replay(self) -> None:
        match self.polynomial, self.witness:
            case CirclePoly() | ExactCirclePoly() as on_circle, ModulusBreach() as at_point:
                at_point.replay(on_circle, self.class_)
            case Poly() | ExactPoly() as p, WrongParity() | FarBreach() | Breach() | Contact() as witness:
                witness.replay(p, self.class_)
            case _:
                raise Refusal("the witness is for another kind of polynomial")


class Value(Judgement):
    """The point `at` lies in `on`, and there the value, or else its modulus, lies in the enclosure.

    With no interval, the point is on the unit circle, and it is always the modulus.
    """

    polynomial: WrittenPoly
    at: Place
    on: Where
    enclosure: ValueBounds
    is_modulus: bool = False

    def replay(self) -> None:
        wanted: list[Interval] = [self.enclosure]
        if self.is_modulus:
            lower, upper = max(self.enclosure.lower, fmpq(0)), self.enclosure.upper
            wanted = [Interval(lower, upper), Interval(-upper, -lower)]
        is_reached = reaches(self.polynomial, self.at, self.on, *wanted)
        require(is_reached, "p does not reach the enclosure at the point given")


class Near(Judgement):
    """The subject's error is at most `error`. The aim says what an error is."""

    subject: WrittenPoly | HeldEntry
    aim: Aim | Gap | Original
    error: fmpq
    proof: ErrorProof | ComplexProof | ByParts | Triangle | OnBands | Proofs | None

    def replay(self) -> None:
        match self.subject, self.aim, self.proof:
            case (
                CirclePoly() as on_circle,
                ComplexAim() as aim,
                ByParts() | ByComplexSegments() | ByComplexSeries() as in_modulus,
            ):
                in_modulus.replay(on_circle, aim, self.error)
            case Poly() | ExactPoly() as p, Aim() as aim, BySeries() | BySegments() | None as proof:
                replay_error(p, aim, self.error, proof)
            case HeldEntry(), Aim() as aim, Triangle() as triangle:
                triangle.replay(aim, self.error)
            case _:
                self.as_conditions().replay()

    def as_conditions(self) -> Meets:
        """The same judgement, where the aim is a polynomial on each of its intervals."""
        match self.subject, self.aim, self.proof:
            case Poly() as p, Gap(step) as gap, OnBands(member, proofs) if p is step.polynomial:
                return Meets(step.probability, gap.conditions(self.error, member), proofs)
            case q, Original() as original, list() | ModulusProof() as proof if isinstance(q, WrittenPoly):
                return Meets(*original.inequalities(q, self.error), proof)
        raise Refusal("the polynomial, its aim and their proof are not of one kind")


class Entry(Judgement):
    """The distance in the comparison is at most `error`. With a point `at`, it is at least `least` there."""

    comparison: Comparison
    error: fmpq
    proof: DeviationProof | ModulusProof | Substitute | None
    least: fmpq = fmpq(0)
    at: Place | None = None

    def replay(self) -> None:
        comparison, proof = self.comparison, self.proof
        if isinstance(proof, DeviationProof) and self.at is not None:
            proof.replay(comparison, ValueBounds(self.least, self.error), self.at)
        elif isinstance(proof, DeviationProof) or self.at is not None:
            raise Refusal("a point and a proof of the distance there go together")
        elif isinstance(proof, ModulusProof):
            residual, slack = comparison.residual_on_circle()
            proof.replay(residual, -1, self.error - slack)
        else:
            require(comparison.upper_bound(proof) <= self.error, "the entry is not proved that close")


class NoneBelow(Judgement):
    """Each rival's error is at least `error`; or if it `is_strict`, above it.

    If the aim has `zeros`, another claim must prove a `Near` for it. That shows that each rival has them too.
    """

    aim: Aim | Gap
    rivals: Rivals
    error: fmpq
    proof: FloorProof | DualWeights | Rival | None
    is_strict: bool

    def replay(self) -> None:
        match self.aim, self.proof:
            case Gap() as gap, Rival() as rival:
                floor = gap.floor(rival, self.rivals)
            case ComplexAim() as on_circle, DualWeights() as weights:
                floor = balls.lower(weights.floor(on_circle, self.rivals))
            case Aim() as aim, ChebyshevReference() | Winding() | Reference() | None as reference:
                floor = aim.floor(reference, self.rivals)
            case _:
                raise Refusal("no proof covers the rivals")
        if self.is_strict:
            require(floor > self.error, "a lower degree is not ruled out")
        else:
            require(max(floor, fmpq(0)) >= self.error, "best_possible is too high")


class Lemma(Enum):
    """The mathematics that a `Cited` may rest on. docs/document.md has each statement, under its kind."""

    COEFFICIENTS = auto()  # no member of either basis exceeds 1 on its domain, so errors in coefficients add
    EXPANSION = auto()  # the same, for the residual of an identity
    NORM = auto()  # the norm is the larger of the maximum and minus the minimum
    STRICTNESS = auto()  # a member of P or Q that is 0 or 1 anywhere else has a multiple root there
    DOUBLE_ZEROS = auto()  # Lemma 3.3: symmetry and double zeros determine the interpolant
    INTERPOLANT = auto()  # Lemma 3.3: it has one peak between each two zeros, and is monotone beyond them
    TILTS = auto()  # two tilts of a nearly level step bracket the exactly level one
    BERNSTEIN = auto()  # Lemma 3.1: the Bernstein step rises from 0 to 1, and is symmetric
    BINOMIALS = auto()  # its values and its Chebyshev coefficients are sums of binomial terms
    PRODUCT = auto()  # no coefficient of a product of unitaries is off by more than the product is
    UNITARY_FACTORS = auto()  # the changes of unitary factors add
    CELLS = auto()  # between two critical values of a parameter, no condition changes its truth
    CONVEXITY = auto()  # a convex combination of members is a member
    ADDITION = auto()  # the addition formulas, and cos^2 + sin^2 = 1
    DEVIATION = auto()  # an enclosure of the largest distance settles any tolerance outside it
    MATRICES = auto()  # around a block encoding, a circuit applies its entry to each eigenvalue


class Cited(Judgement):
    """The lemma gives the claim's sentence, unless `check_hypotheses` refuses."""

    lemma: Lemma
    check_hypotheses: Callable[[], None]

    def replay(self) -> None:
        self.check_hypotheses()
