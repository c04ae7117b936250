"""The steps of a proof by Sturm's theorem, gathered from the kernel for the summary and for LaTeX.

Each count comes from the function that replays it, so what is shown is what was checked.
"""

from contextlib import suppress
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic.chebyshev import height
from ..kernel.arithmetic.intervals import Region
from ..kernel.arithmetic.numbers import abbreviate
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.signs import SHORT_CHAIN, SturmCount, end_factors, sturm_count, without_end_roots
from ..kernel.claims.strict import repeated_factor
from ..kernel.classes import Condition, PolynomialClass
from ..kernel.errors import LimitExceeded
from ..kernel.judgements import Breaks, Meets
from ..kernel.proofs.signs import BySturm, Mirror, SignProof, without_square
from ..kernel.proofs.witnesses import (
    STRICTLY_INSIDE,
    Breach,
    Contact,
    FarBreach,
    ModulusBreach,
    WrongParity,
)
from ..kernel.records import Claim
from ..numeric.polynomials import local_variable
from ..numeric.regions import REAL_LINE

RealWitness = WrongParity | FarBreach | Breach | Contact

_CHEAP_BITS = 1000  # of the coefficients, up to which an exact sequence takes about a second at most


class Counted(NamedTuple):
    """The roots of g in a region."""

    g: Poly
    region: Region
    sturm: SturmCount

    def chain(self) -> list[fmpq_poly] | None:
        """The exact sequence in powers of x, each term scaled by a positive number to coprime integers."""
        if self.sturm.chain is None:
            return None
        terms = [fmpq_poly(term) for term in self.sturm.chain]
        if self.g.span:  # the change of variable is increasing, so it keeps every sign
            terms = [term(local_variable(self.g.span)) for term in terms]
        return [fmpq_poly(term.numer()) / term.numer().content() for term in terms]


class Factored(NamedTuple):
    """The condition's margin is the product of `square` squared, the `ends` and g."""

    condition: Condition
    square: Poly | None
    ends: list[Poly]
    counted: Counted
    is_met: bool


class Mirrored(NamedTuple):
    """x -> total - x takes the margin and the region of `original` to those of `condition`."""

    condition: Condition
    original: Condition
    total: fmpq


class ZeroMargin(NamedTuple):
    """p is the constant that the condition compares it with."""

    condition: Condition


class Repeated(NamedTuple):
    """The roots of g are the multiple roots of p - level, other than 0 and 1."""

    level: int
    counted: Counted

    @property
    def condition(self) -> str:
        return STRICTLY_INSIDE.format(self.level)


class Refuted(NamedTuple):
    """The witness proves the refutation by itself."""

    witness: RealWitness


Step = Factored | Mirrored | ZeroMargin | Repeated | Refuted


def working_of(claim: Claim) -> list[Step] | None:
    """The steps behind a verdict that was replayed. None if its proof uses some other method."""
    match claim.judgements():
        case [Meets(proofs=list() as proofs) as meets, *cited] if rational := meets.rational():
            steps = _conditions(*rational, proofs)
            return steps and [*steps, *(_repeated(rational[0], level) for level in (0, 1) if cited)]
        case [Breaks(Poly() as p, class_, witness)] if class_.is_rational and not isinstance(
            witness, ModulusBreach
        ):
            # The refutation does not rest on a count, so one is added only where it costs little.
            if p.degree <= SHORT_CHAIN and height(p.terms) <= _CHEAP_BITS:
                with suppress(LimitExceeded):
                    return [*_broken_condition(p, class_, witness), Refuted(witness)]
            return [Refuted(witness)]
    return None


def _repeated(p: Poly, level: int) -> Repeated:
    g = repeated_factor(p, level)
    return Repeated(level, Counted(g, REAL_LINE, sturm_count(g, REAL_LINE)))


def _conditions(p: Poly, conditions: list[Condition], proofs: list[SignProof]) -> list[Step] | None:
    pairs = list(zip(conditions, proofs, strict=True))
    if any(not isinstance(proof, BySturm | Mirror) and condition.margin(p) for condition, proof in pairs):
        return None
    steps: list[Step] = []
    for condition, proof in pairs:
        if isinstance(proof, Mirror):
            steps.append(Mirrored(condition, conditions[proof.of], proof.total))
        elif isinstance(proof, BySturm):
            g, count = proof.working(p, condition)
            ends = end_factors(without_square(p, condition, proof.square), condition.region)
            steps.append(Factored(condition, proof.square, ends, Counted(g, condition.region, count), True))
        else:
            steps.append(ZeroMargin(condition))
    return steps


def _broken_condition(p: Poly, class_: PolynomialClass, witness: RealWitness) -> list[Step]:
    """The count for the condition that the witness breaks, if there is anything to count."""
    from ..positivity.signs import split_square  # a search, which loading a document must not import

    if isinstance(witness, WrongParity):
        return []
    if isinstance(witness, Contact):
        level = int(witness.value)
        return [_repeated(p, level)] if repeated_factor(p, level).degree else []
    condition = next(each for each in class_.conditions() if str(each) == witness.condition)
    region = condition.region
    root, _ = split_square(condition.margin(p), region)
    square = root if root.degree else None
    rest = without_square(p, condition, square)
    g = without_end_roots(rest, region)
    counted = Counted(g, region, sturm_count(g, region))
    return [Factored(condition, square, end_factors(rest, region), counted, False)]


def margin_text(condition: Condition) -> str:
    """The margin in terms of p, such as `1 - p`."""
    side, bound, *_ = condition
    if side < 0:
        return f"{abbreviate(bound)} - p" if bound else "-p"
    return f"p {'-' if bound > 0 else '+'} {abbreviate(abs(bound))}" if bound else "p"


def product_text(step: Factored) -> str:
    """The margin in terms of h and g, such as `x (1 - x) h^2 g`."""
    factors = [_linear_text(factor.terms) for factor in step.ends]
    if step.square is not None:
        factors.append("h^2")
    return " ".join([*factors, "g"])


def _linear_text(factor: fmpq_poly) -> str:
    """x - lower or upper - x, as a factor of a product."""
    constant, slope = factor[0], factor[1]
    if slope < 0:
        return f"({reflection_text(constant)})"
    return f"(x {'+' if constant > 0 else '-'} {abbreviate(abs(constant))})" if constant else "x"


def reflection_text(total: fmpq) -> str:
    return f"{abbreviate(total)} - x" if total else "-x"


def end_names(region: Region) -> tuple[str, str]:
    lower, upper = region
    return "-inf" if lower is None else abbreviate(lower), "inf" if upper is None else abbreviate(upper)
