"""The steps of a proof by Sturm's theorem, gathered from the kernel for the summary and for LaTeX.

Each count comes from the function that replays it, so what is shown is what was checked.
"""

from collections.abc import Sequence
from contextlib import suppress
from itertools import groupby
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic.chebyshev import height
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.signs import SHORT_CHAIN, SturmCount, end_factors, sturm_count, without_end_roots
from ..kernel.claims.strict import repeated_factor
from ..kernel.classes import AnyCondition, Condition, PolynomialClass
from ..kernel.errors import LimitExceeded, Refusal, Undecided
from ..kernel.exact.constants import Real, text_of
from ..kernel.exact.polynomials import ExactPoly, RealPoly
from ..kernel.exact.regions import AnyRegion
from ..kernel.exact.remainders import exact_count
from ..kernel.judgements import Breaks, Meets
from ..kernel.proofs.bounds import ConditionProof
from ..kernel.proofs.roundings import ByRounding, Factors
from ..kernel.proofs.signs import BySturm, Mirror, without_square
from ..kernel.proofs.witnesses import (
    STRICTLY_INSIDE,
    Breach,
    Contact,
    FarBreach,
    ModulusBreach,
    WrongParity,
    condition_named,
)
from ..kernel.records import Claim
from ..numeric.polynomials import local_variable
from ..numeric.regions import REAL_LINE
from ..numeric.weighted_squares import tidied

RealWitness = WrongParity | FarBreach | Breach | Contact

_CHEAP_BITS = 1000  # of the coefficients, up to which an exact sequence takes about a second at most


class Counted(NamedTuple):
    """The roots of g in a region."""

    g: RealPoly
    region: AnyRegion
    sturm: SturmCount
    sequence: Sequence[RealPoly] | None = None  # where some number is irrational

    def chain(self) -> Sequence[RealPoly] | None:
        """The exact sequence in powers of x, each term scaled by a positive number. None for balls."""
        if self.sturm.chain is None:
            return self.sequence
        terms = [fmpq_poly(term) for term in self.sturm.chain]
        if self.g.span:  # the change of variable is increasing, so it keeps every sign
            terms = [term(local_variable(self.g.span)) for term in terms]
        return [Poly(fmpq_poly(term.numer()) / term.numer().content()) for term in terms]


class Factored(NamedTuple):
    """The condition's margin is the product of `square` squared, the `ends` and g."""

    condition: AnyCondition
    square: RealPoly | None
    ends: Sequence[RealPoly]
    counted: Counted
    is_met: bool

    @property
    def g(self) -> RealPoly:
        return self.counted.g


class Minorised(NamedTuple):
    """Like `Factored`, but it is a rational polynomial below g whose roots are counted.

    That is the margin of `minorant`, which has the constants of g rounded to so many binary `places`.
    """

    condition: AnyCondition
    square: RealPoly | None
    ends: Sequence[RealPoly]
    g: RealPoly
    places: int
    minorant: Factored


class Mirrored(NamedTuple):
    """x -> total - x takes the margin and the region of `original` to those of `condition`."""

    condition: Condition
    original: Condition
    total: fmpq


class ZeroMargin(NamedTuple):
    """p is the constant that the condition compares it with."""

    condition: AnyCondition


class Repeated(NamedTuple):
    """The roots of g are the multiple roots of p - level, other than 0 and 1.

    If it `is_witness`, g is only the factor of p - level that a refutation names.
    """

    level: int
    counted: Counted
    is_witness: bool = False

    @property
    def condition(self) -> str:
        return STRICTLY_INSIDE.format(self.level)


class Strict(NamedTuple):
    """No margin has a square factor, and each cofactor is positive. So p is 0 or 1 only at 0 and 1."""


class Refuted(NamedTuple):
    """The witness proves the refutation by itself."""

    witness: RealWitness


Step = Factored | Minorised | Mirrored | ZeroMargin | Repeated | Strict | Refuted


def working_of(claim: Claim) -> list[Step] | None:
    """The steps behind a verdict that was replayed. None if its proof uses some other method."""
    match claim.judgements():
        case [Meets(Poly() | ExactPoly() as p, conditions, list() as proofs), *cited]:
            found = [
                _step(p, each, proof, conditions) for each, proof in zip(conditions, proofs, strict=True)
            ]
            steps = [step for step in found if step is not None]
            if len(steps) < len(found):
                return None
            if cited:
                steps += [_repeated(p, level) for level in (0, 1)] if isinstance(p, Poly) else [Strict()]
            return steps
        case [Breaks(Poly() | ExactPoly() as p, class_, witness)] if not isinstance(witness, ModulusBreach):
            # The refutation does not rest on a count, so one is added only where it costs little.
            with suppress(LimitExceeded, Refusal, Undecided):
                return [*_broken_condition(p, class_, witness), Refuted(witness)]
            return [Refuted(witness)]
    return None


def _repeated(p: Poly, level: int) -> Repeated:
    g = repeated_factor(p, level)
    return Repeated(level, Counted(g, REAL_LINE, sturm_count(g, REAL_LINE)))


def _step(
    p: RealPoly, condition: AnyCondition, proof: ConditionProof, conditions: Sequence[AnyCondition]
) -> Step | None:
    if isinstance(proof, ByRounding):
        return _exact_step(p, condition, proof)
    assert isinstance(p, Poly)
    assert isinstance(condition, Condition)
    if isinstance(proof, Mirror):
        original = conditions[proof.of]
        assert isinstance(original, Condition)
        return Mirrored(condition, original, proof.total)
    if isinstance(proof, BySturm):
        return _factored(p, condition, proof)
    return None if condition.margin(p) else ZeroMargin(condition)


def _factored(p: Poly, condition: Condition, proof: BySturm) -> Factored:
    g, count = proof.working(p, condition)
    ends = end_factors(without_square(p, condition, proof.square), condition.region)
    return Factored(condition, proof.square, ends, Counted(g, condition.region, count), True)


def _exact_step(p: RealPoly, condition: AnyCondition, proof: ByRounding) -> Step | None:
    g, factors = proof.cofactor(p, condition), proof.factors or Factors()
    ends = factors.ends(condition.region)
    if proof.exact_sequence:
        sequence, count = proof.exact_working(p, condition)
        return Factored(condition, factors.square, ends, Counted(g, condition.region, count, sequence), True)
    if isinstance(g, Poly) and not g:
        return ZeroMargin(condition)
    if not isinstance(proof.proof, BySturm):
        return None
    minorant = _factored(*proof.rational(p, condition), proof.proof)
    return Minorised(condition, factors.square, ends, g, proof.places, minorant)


def _broken_condition(p: RealPoly, class_: PolynomialClass, witness: RealWitness) -> list[Step]:
    """The count for the condition that the witness breaks, if there is anything to count."""
    from ..positivity.signs import split_square  # a search, which loading a document must not import

    if isinstance(witness, WrongParity) or p.degree > SHORT_CHAIN:
        return []
    if not (isinstance(p, Poly) and class_.is_rational):
        return _broken_exactly(p, class_, witness)
    if height(p.terms) > _CHEAP_BITS:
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


def _broken_exactly(
    p: RealPoly, class_: PolynomialClass, witness: FarBreach | Breach | Contact
) -> list[Step]:
    from ..positivity.sequences import short_sequence
    from ..positivity.tangencies import Tangencies

    def counted(g: RealPoly, region: AnyRegion) -> Counted | None:
        sequence = short_sequence(g)
        return Counted(g, region, exact_count(sequence, region), sequence) if sequence else None

    if isinstance(witness, Contact):
        count = counted(witness.factor, REAL_LINE)
        return [Repeated(int(witness.value), count, is_witness=True)] if count else []
    condition = condition_named(witness.condition, class_)
    *_, factors = Tangencies(p, condition).factorings()
    count = counted(factors.cofactor(p, condition), condition.region)
    return (
        [Factored(condition, factors.square, factors.ends(condition.region), count, False)] if count else []
    )


def margin_text(condition: AnyCondition) -> str:
    """The margin in terms of p, such as `1 - p`."""
    side, bound, *_ = condition
    if side < 0:
        return f"{text_of(bound)} - p" if bound else "-p"
    return _shifted("p", tidied(-bound))


def _shifted(name: str, shift: Real) -> str:
    if not shift:
        return name
    text = text_of(shift)
    return f"{name} - {text[1:]}" if text.startswith("-") else f"{name} + {text}"


def product_text(step: Factored | Minorised, letters: str = "hg") -> str:
    """The margin in terms of the letters for its square and its cofactor, such as `x (1 - x) h^2 g`."""
    factors = ends_text(step.ends)
    if step.square is not None:
        factors.append(f"{letters[0]}^2")
    return " ".join([*factors, letters[1]])


def ends_text(ends: Sequence[RealPoly]) -> list[str]:
    """Each of x - lower and upper - x, with its power, as a factor of a product."""
    powers = ((text, len(list(run))) for text, run in groupby(map(_linear_text, ends)))
    return [text if power == 1 else f"{text}^{power}" for text, power in powers]


def _linear_text(factor: RealPoly) -> str:
    constant, slope = factor.coefficients()
    if slope < 0:
        return f"({reflection_text(constant)})"
    return f"({_shifted('x', tidied(constant))})" if constant else "x"


def reflection_text(total: Real) -> str:
    return f"{text_of(total)} - x" if total else "-x"


def end_names(region: AnyRegion) -> tuple[str, str]:
    lower, upper = region
    return "-inf" if lower is None else text_of(lower), "inf" if upper is None else text_of(upper)
