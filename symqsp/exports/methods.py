"""How the computer proves each judgement, in words for a paper."""

from collections.abc import Iterator

from ..kernel.circuits.deviations import ByTriangle
from ..kernel.claims.extremes import NoMaximum, NoMinimum
from ..kernel.claims.strict import StrictMember
from ..kernel.exact.polynomials import ExactPoly
from ..kernel.judgements import Breaks, Cited, Entry, Lemma, Meets, Near, NoneBelow, Value
from ..kernel.proofs.aims import Aim
from ..kernel.proofs.bounds import ByFactors, ConditionProof, ModulusProof
from ..kernel.proofs.duals import DualWeights
from ..kernel.proofs.gaps import Gap
from ..kernel.proofs.nearness import Triangle
from ..kernel.proofs.roundings import ByRounding, Factors
from ..kernel.records import Claim, Judgement

_SIGNS = {
    "squares": "exact sums of squares",
    "sturm": "Sturm sequences",
    "subdivision": "subdivision, with Descartes' rule or Taylor models on each piece",
    "grid": "Taylor models on a grid, with all rounding errors bounded",
    "turns": "a count of the turning points, and values near them",
    "mirror": "symmetry",
}
_ALTERNATION = "values of alternating height at finitely many points, and a count of roots"
_ROUNDING = "rounding any irrational numbers, with a bound on that error taken off the margin"
_BINOMIALS = "binomial terms in ball arithmetic"
_PRODUCT = "multiplying the matrices out, with all rounding errors bounded"
_LEMMAS = {
    Lemma.COEFFICIENTS: "examining each coefficient",
    Lemma.EXPANSION: "expanding the identities, and bounding any residual by the moduli of its coefficients",
    Lemma.NORM: "the minimum and the maximum",
    Lemma.STRICTNESS: "counting the real multiple roots of $p$ and $p - 1$",
    Lemma.DOUBLE_ZEROS: "testing the defining conditions exactly",
    Lemma.INTERPOLANT: "Lemma 3.3 of Sarkar and Yoder, with the interpolant evaluated in ball arithmetic",
    Lemma.TILTS: f"{_ALTERNATION}, which bounds such peaks if they exist, and does not say that they do",
    Lemma.BERNSTEIN: f"Lemma 3.1 of Sarkar and Yoder, with any values from {_BINOMIALS}",
    Lemma.BINOMIALS: _BINOMIALS,
    Lemma.PRODUCT: _PRODUCT,
    Lemma.UNITARY_FACTORS: "the fact that the changes of unitary factors add",
    Lemma.CELLS: "one sample between each two real roots of a discriminant, and a test at each root",
    Lemma.CONVEXITY: "the convexity of the class, and a proof for each control polynomial of the box",
    Lemma.ADDITION: "multiplying the matrices out exactly, with the addition formulas",
    Lemma.DEVIATION: "the enclosure of the largest distance",
}


def by_computer(claim: Claim) -> str:
    methods = dict.fromkeys(_methods_of_claim(claim))
    return rf"\emph{{By computer}}, through {'; '.join(methods) or 'the definitions alone'}."


def _methods_of_claim(claim: Claim) -> Iterator[str]:
    match claim:
        case NoMinimum() | NoMaximum():
            yield "the sign of the leading coefficient"
        case StrictMember(member) if isinstance(member.polynomial, ExactPoly):
            yield from _methods_of_claim(member)
            yield "the room that this leaves, which makes each inequality strict inside its interval"
        case _:
            for judgement in claim.judgements():
                yield from _methods(judgement)


def _of_sign(proof: ConditionProof) -> Iterator[str]:
    if not isinstance(proof, ByRounding):
        yield _SIGNS[str(proof.TAG["method"])]
        return
    factors = proof.factors or Factors()
    if factors.at_lower or factors.at_upper:
        yield "exact division by the roots at the ends"
    if factors.square is not None:
        yield "exact division by a square"
    yield _ROUNDING
    yield from _of_sign(proof.proof)
    if proof.exact_sequence:
        yield "a second proof, by Sturm sequences in the exact numbers"


def _of_modulus(proof: ModulusProof) -> Iterator[str]:
    if proof.places is not None:
        yield _ROUNDING
    yield "real polynomials whose signs bound the modulus on the unit circle"
    for margin in proof.margins:
        yield from _of_sign(margin)


def _methods(judgement: Judgement) -> Iterator[str]:
    match judgement:
        case Meets(proofs=ByFactors()):
            yield "expanding two exact sums of squares"
        case Meets(proofs=list() as proofs):
            yield from (method for proof in proofs for method in _of_sign(proof))
        case Meets(proofs=ModulusProof() as proof):
            yield from _of_modulus(proof)
        case Breaks():
            yield "examining the point, the coefficient or the factor that the document names"
        case Value():
            yield "a value at one point"
        case Near(proof=Triangle()):
            yield "the triangle inequality, from the error of the polynomial and its distance from the entry"
        case Near(aim=Aim()):
            yield "Taylor models, a Chebyshev series of the target, or an exact comparison"
        case Near():
            yield from _methods(judgement.as_conditions())
        case Entry(proof=ByTriangle()):
            yield f"{_PRODUCT}, Taylor models of the error, and a value at one point"
        case Entry(proof=ModulusProof()):
            yield f"{_PRODUCT}, and a bound on the residual's modulus on the unit circle"
        case Entry():
            yield _PRODUCT
        case NoneBelow(aim=Gap()):
            yield _ALTERNATION
        case NoneBelow(proof=DualWeights()):
            yield "weights at finitely many points of the circle that nearly annihilate each power of $z$"
        case NoneBelow():
            yield "a divided difference on finitely many points, as in de la Vall\\'ee Poussin's bound"
        case Cited(lemma):
            yield _LEMMAS[lemma]
