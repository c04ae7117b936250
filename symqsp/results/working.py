"""The working of a proof by Sturm's theorem, as Python values and as rows of a summary."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ..exports import working
from ..exports.working import (
    Counted,
    Factored,
    Minorised,
    Mirrored,
    Refuted,
    Repeated,
    Step,
    Strict,
    ZeroMargin,
)
from ..kernel.arithmetic.signs import Signs
from ..kernel.exact.constants import text_of
from ..kernel.exact.polynomials import RealPoly
from ..kernel.proofs.roundings import point_in
from ..kernel.proofs.witnesses import Breach, FarBreach, WrongParity
from ..polynomial import Exact, Polynomial, wrap
from .base import public
from .display import Row, html_summary, polynomial_row, summary

_TITLE = "The working of Sturm's theorem"
_MOST_SIGNS = 24  # that fit on a line
_MOST_TERMS = 8  # of a sequence with irrational numbers that is written out
_SYMBOLS = {1: "+", -1: "-", 0: "0", None: "?"}


@dataclass(frozen=True)
class RootCount:
    """`polynomial` has this many distinct `roots` on the interval `on`, where None is an infinite end.

    `signs` and `sign_changes` are those of its Sturm sequence, at the lower end and at the upper. Each term
    of `chain` is scaled by a positive number. A sequence that was computed in balls has `bits` and no
    `chain`. One of its signs may be None, but only between opposite signs, where it does not matter.
    """

    polynomial: Polynomial
    on: "tuple[Exact | None, Exact | None]"
    chain: tuple[Polynomial, ...] | None
    bits: int | None
    signs: tuple[tuple[int | None, ...], tuple[int | None, ...]]
    sign_changes: tuple[int, int]
    roots: int


@dataclass(frozen=True)
class SturmStep:
    """How one condition was examined.

    The margin of an inequality is the product of `square` squared, the `end_factors` and the polynomial in
    `count`. There is no count if the margin is 0, or if the condition is the mirror image of `mirror_of`.
    For a condition of strictness, the polynomial counted is the repeated factor of p or of p - 1.

    With irrational numbers, the exact sequence may be too long. The margin's last factor is then `cofactor`,
    and `minorant` is the step for a rational polynomial below that, on an interval that covers the region.
    """

    condition: str
    count: RootCount | None = None
    square: Polynomial | None = None
    end_factors: tuple[Polynomial, ...] = ()
    mirror_of: str | None = None
    cofactor: Polynomial | None = None
    minorant: "SturmStep | None" = None


@dataclass(frozen=True, repr=False)
class SturmWorking:
    """One step for each condition of a member, and at most one for a refutation. It prints as `rows`."""

    steps: tuple[SturmStep, ...]
    rows: tuple[Row, ...]

    def __str__(self) -> str:
        return summary(_TITLE, self.rows)

    def __repr__(self) -> str:
        return f"<SturmWorking: {_counted(len(self.steps), 'step')}>"

    def _repr_html_(self) -> str:
        return html_summary(_TITLE, self.rows)


def public_working(steps: list[Step]) -> SturmWorking:
    rows: list[Row] = []
    for step in steps:
        first, *rest = _lines(step)
        rows += [("working", first), *(("", line) for line in rest)]
    examined = tuple(_public_step(step) for step in steps if not isinstance(step, Strict | Refuted))
    return SturmWorking(examined, tuple(rows))


def _public_step(step: Factored | Minorised | Mirrored | ZeroMargin | Repeated) -> SturmStep:
    condition = str(step.condition)
    if isinstance(step, Factored):
        return SturmStep(condition, _public_count(step.counted), public(step.square), public(step.ends))
    if isinstance(step, Minorised):
        minorant = replace(
            _public_step(step.minorant), condition=f"r(x) >= 0 on {step.minorant.counted.region}"
        )
        return SturmStep(
            condition, None, public(step.square), public(step.ends), None, wrap(step.g), minorant
        )
    if isinstance(step, Repeated):
        return SturmStep(condition, _public_count(step.counted))
    if isinstance(step, Mirrored):
        return SturmStep(condition, mirror_of=str(step.original))
    return SturmStep(condition)


def _public_count(counted: Counted) -> RootCount:
    count, chain = counted.sturm, counted.chain()
    return RootCount(
        polynomial=wrap(counted.g),
        on=public(counted.region),
        chain=None if chain is None else tuple(map(wrap, chain)),
        bits=count.bits,
        signs=(tuple(count.lower.signs), tuple(count.upper.signs)),
        sign_changes=(count.lower.changes, count.upper.changes),
        roots=count.roots,
    )


def _lines(step: Step) -> Iterator[str]:
    if isinstance(step, Factored | Minorised):
        yield from _factored_lines(step)
    elif isinstance(step, Strict):
        yield "no margin has a square factor, and each g is positive, so p is 0 or 1 only at 0 and 1"
    elif isinstance(step, Repeated):
        yield from _repeated_lines(step)
    elif isinstance(step, Mirrored):
        image = working.reflection_text(step.total)
        yield f"for {step.condition}: it is the mirror image of {step.original}, under x -> {image}"
    elif isinstance(step, ZeroMargin):
        yield f"for {step.condition}: p is the constant {text_of(step.condition.bound)}"
    elif isinstance(step.witness, WrongParity):
        yield "the parity settles it, and that proof needs no Sturm sequence"
    elif isinstance(step.witness, Breach | FarBreach):
        yield "the value at the witness settles it, and that proof needs no Sturm sequence"
    else:
        yield "the root that the witness names settles it, and that proof needs no Sturm sequence"


def _factored_lines(step: Factored | Minorised) -> Iterator[str]:
    yield f"for {step.condition}: {working.margin_text(step.condition)} = {working.product_text(step)}, where"
    yield from _factor_lines(step, "hg")
    if isinstance(step, Factored):
        yield from _sign_lines(step, "g")
        return
    below = step.minorant
    yield "in place of the exact Sturm sequence of g, this is that of a rational polynomial below it"
    yield (
        f"with the constants rounded to {step.places} binary places and the error taken off, "
        f"g >= {working.product_text(below, 'kr')} on {below.counted.region}, where"
    )
    yield from _factor_lines(below, "kr")
    yield from _sign_lines(below, "r")


def _factor_lines(step: Factored | Minorised, letters: str) -> Iterator[str]:
    if step.square is not None:
        yield _polynomial_line(step.square, letters[0])
    yield _polynomial_line(step.g, letters[1])


def _sign_lines(step: Factored, g: str) -> Iterator[str]:
    region = step.counted.region
    if step.g.degree == 0:
        yield f"{g} is a {'positive' if step.is_met else 'negative'} constant, so it has no root"
        return
    yield from _count_lines(step.counted, g)
    if step.is_met:
        yield f"{g}({text_of(point_in(region))}) > 0, so {g} > 0 on {region}"
    elif step.counted.sturm.roots == 0:
        yield f"{g} < 0 at the witness, so {g} < 0 on {region}"


def _repeated_lines(step: Repeated) -> Iterator[str]:
    f = "p - 1" if step.level else "p"
    if step.is_witness:
        yield f"for {step.condition}: g divides {f}, where"
    else:
        reason = f"a member can break this only at a multiple root of {f}, so at a root of g"
        yield f"for {step.condition}: {reason}"
        yield f"g is the gcd of {f} and p', without its roots at 0 and 1"
    yield _polynomial_line(step.counted.g, "g")
    if step.counted.g.degree == 0:
        yield "g is a constant, so it has no root"
    else:
        yield from _count_lines(step.counted)


def _polynomial_line(f: RealPoly, name: str) -> str:
    return " ".join(polynomial_row(f, name, f"degree {f.degree}"))


def _count_lines(counted: Counted, g: str = "g") -> Iterator[str]:
    _, region, count, sequence = counted
    arithmetic = "exactly" if count.bits is None else f"in balls of {count.bits} bits"
    yield f"the Sturm sequence of {g} has {len(count.lower.signs)} terms, computed {arithmetic}"
    if sequence and len(sequence) <= _MOST_TERMS:
        yield from (_polynomial_line(term, f"{g}_{k}") for k, term in enumerate(sequence) if k)
    for end, signs in zip(working.end_names(region), (count.lower, count.upper), strict=True):
        yield f"at {end} it has {_counted(signs.changes, 'sign change')}{_listed(signs)}"
    noun = "root" if count.roots == 1 else "roots"
    distinct = "distinct " if count.roots > 1 else ""
    difference = f"{count.lower.changes} - {count.upper.changes} = {count.roots}"
    yield f"so {g} has {difference} {distinct}{noun} in {region}"


def _listed(signs: Signs) -> str:
    if len(signs.signs) > _MOST_SIGNS:
        return ""
    return ": " + " ".join(_SYMBOLS[sign] for sign in signs.signs)


def _counted(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"
