"""The working of a proof by Sturm's theorem, as Python values and as rows of a summary."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from ..exports import working
from ..exports.working import Counted, Factored, Mirrored, Refuted, Repeated, Step, ZeroMargin
from ..kernel.arithmetic.numbers import abbreviate
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.signs import Signs
from ..kernel.proofs.witnesses import Breach, FarBreach, WrongParity
from ..polynomial import Polynomial, wrap
from .base import public
from .display import Row, html_summary, polynomial_row, summary

_TITLE = "The working of Sturm's theorem"
_MOST_SIGNS = 24  # that fit on a line
_SYMBOLS = {1: "+", -1: "-", 0: "0", None: "?"}


@dataclass(frozen=True)
class RootCount:
    """`polynomial` has this many distinct `roots` on the interval `on`, where None is an infinite end.

    `signs` and `sign_changes` are those of its Sturm sequence, at the lower end and at the upper. Each term
    of `chain` is scaled by a positive number. A sequence that was computed in balls has `bits` and no
    `chain`. One of its signs may be None, but only between opposite signs, where it does not matter.
    """

    polynomial: Polynomial
    on: tuple[Fraction | None, Fraction | None]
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
    """

    condition: str
    count: RootCount | None = None
    square: Polynomial | None = None
    end_factors: tuple[Polynomial, ...] = ()
    mirror_of: str | None = None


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
    examined = tuple(_public_step(step) for step in steps if not isinstance(step, Refuted))
    return SturmWorking(examined, tuple(rows))


def _public_step(step: Factored | Mirrored | ZeroMargin | Repeated) -> SturmStep:
    condition = str(step.condition)
    if isinstance(step, Factored):
        return SturmStep(condition, _public_count(step.counted), public(step.square), public(step.ends))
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
        chain=None if chain is None else tuple(map(Polynomial, chain)),
        bits=count.bits,
        signs=(tuple(count.lower.signs), tuple(count.upper.signs)),
        sign_changes=(count.lower.changes, count.upper.changes),
        roots=count.roots,
    )


def _lines(step: Step) -> Iterator[str]:
    if isinstance(step, Factored):
        yield from _factored_lines(step)
    elif isinstance(step, Repeated):
        yield from _repeated_lines(step)
    elif isinstance(step, Mirrored):
        image = working.reflection_text(step.total)
        yield f"for {step.condition}: it is the mirror image of {step.original}, under x -> {image}"
    elif isinstance(step, ZeroMargin):
        yield f"for {step.condition}: p is the constant {abbreviate(step.condition.bound)}"
    elif isinstance(step.witness, WrongParity):
        yield "the parity settles it, and that proof needs no Sturm sequence"
    elif isinstance(step.witness, Breach | FarBreach):
        yield "the value at the witness settles it, and that proof needs no Sturm sequence"
    else:
        yield "the root that the witness names settles it, and that proof needs no Sturm sequence"


def _factored_lines(step: Factored) -> Iterator[str]:
    g, region, count = step.counted
    yield f"for {step.condition}: {working.margin_text(step.condition)} = {working.product_text(step)}, where"
    if step.square is not None:
        yield _polynomial_line(step.square, "h")
    yield _polynomial_line(g, "g")
    if g.degree == 0:
        yield f"g is a {'positive' if step.is_met else 'negative'} constant, so it has no root"
        return
    yield from _count_lines(step.counted)
    if step.is_met:
        yield f"g({abbreviate(region.inner_point())}) > 0, so g > 0 on {region}"
    elif count.roots == 0:
        yield f"g < 0 at the witness, so g < 0 on {region}"


def _repeated_lines(step: Repeated) -> Iterator[str]:
    f = "p - 1" if step.level else "p"
    yield f"for {step.condition}: a member can break this only at a multiple root of {f}, so at a root of g"
    yield f"g is the gcd of {f} and p', without its roots at 0 and 1"
    yield _polynomial_line(step.counted.g, "g")
    if step.counted.g.degree == 0:
        yield "g is a constant, so it has no root"
    else:
        yield from _count_lines(step.counted)


def _polynomial_line(f: Poly, name: str) -> str:
    return " ".join(polynomial_row(f, name, f"degree {f.degree}"))


def _count_lines(counted: Counted) -> Iterator[str]:
    _, region, count = counted
    arithmetic = "exactly" if count.bits is None else f"in balls of {count.bits} bits"
    yield f"the Sturm sequence of g has {len(count.lower.signs)} terms, computed {arithmetic}"
    for end, signs in zip(working.end_names(region), (count.lower, count.upper), strict=True):
        yield f"at {end} it has {_counted(signs.changes, 'sign change')}{_listed(signs)}"
    noun = "root" if count.roots == 1 else "roots"
    distinct = "distinct " if count.roots > 1 else ""
    difference = f"{count.lower.changes} - {count.upper.changes} = {count.roots}"
    yield f"so g has {difference} {distinct}{noun} in {region}"


def _listed(signs: Signs) -> str:
    if len(signs.signs) > _MOST_SIGNS:
        return ""
    return ": " + " ".join(_SYMBOLS[sign] for sign in signs.signs)


def _counted(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"
