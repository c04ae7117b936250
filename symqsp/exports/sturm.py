"""A proof of membership by Sturm's theorem, in LaTeX. A short sequence is printed whole, with its signs."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from ..kernel.arithmetic.poly import Poly
from ..kernel.exact.polynomials import ExactPoly, RealPoly, in_basis
from ..kernel.judgements import Meets
from ..kernel.proofs.roundings import point_in
from ..kernel.records import Claim
from ..numeric.reals import trimmed
from .typesetting import number, polynomial, prose, symbols
from .working import (
    Counted,
    Factored,
    Minorised,
    Mirrored,
    Repeated,
    Strict,
    ZeroMargin,
    end_names,
    margin_text,
    product_text,
    reflection_text,
    working_of,
)

_DEGREE = 13  # the highest at which anyone would divide polynomials by hand
_MOST_BITS = 4000  # in all the coefficients of a sequence that is printed: about half a page
_BITS_A_LETTER = 3  # a constant counts as about as long as a decimal of its length
_SYMBOLS = {1: "{+}", -1: "{-}", 0: "0", None: "{?}"}
_THEOREM = (
    "We use Sturm's theorem. The Sturm sequence of $g$ starts with $g_0 = g$ and $g_1 = g'$, and $g_{k+1}$\n"
    "is minus the remainder of $g_{k-1}$ on division by $g_k$. Each term may be scaled by a positive\n"
    "number. Let $V(x)$ be the number of its sign changes at $x$, with zeros left out. If neither $a$ nor\n"
    "$b$ is a root, $g$ has $V(a) - V(b)$ distinct roots between them."
)
_STRICT = "No margin has a square factor, and each $g$ is positive. So $p$ is $0$ or $1$ only at $0$ and $1$."


class Argument(NamedTuple):
    text: str
    is_by_hand: bool  # whether every polynomial that it uses is on the page


def by_sturm(claim: Claim, is_printed: bool) -> Argument | None:
    """The argument for a member whose proof is by Sturm's theorem. `is_printed` says whether p is shown."""
    steps = None if claim.is_refutation else working_of(claim)
    if steps is None or not any(isinstance(step, Factored | Minorised) for step in steps):
        return None
    lines, is_by_hand = [_THEOREM], is_printed
    match claim.judgements():
        case [Meets(Poly() | ExactPoly() as p, has_parity=True)]:
            lines.append(f"The polynomial $p$ is {'odd' if trimmed(p).degree % 2 else 'even'}.")
    lines.append(r"\begin{itemize}\raggedright")
    for step in steps:
        if isinstance(step, Strict):
            lines.append(rf"\item {_STRICT}")
            continue
        if isinstance(step, Factored | Minorised | Repeated):
            part = _repeated(step) if isinstance(step, Repeated) else _factored(step)
            is_by_hand = is_by_hand and part.is_by_hand
            text = part.text
        elif isinstance(step, Mirrored):
            image = symbols(reflection_text(step.total))
            text = rf"This is the mirror image of {prose(str(step.original))}, under $x \mapsto {image}$."
        else:
            assert isinstance(step, ZeroMargin)
            text = f"Here $p$ is the constant ${number(step.condition.bound)}$."
        lines.append(rf"\item For {prose(str(step.condition))}: {text[0].lower()}{text[1:]}")
    lines.append(r"\end{itemize}")
    return Argument("\n".join(lines), is_by_hand)


def _factored(step: Factored | Minorised) -> Argument:
    identity = symbols(f"{margin_text(step.condition)} = {product_text(step)}")
    factors = _factors(step, "hg")
    text = f"We have ${identity}$, where\n{factors.text}.\n"
    if isinstance(step, Factored):
        sign = _sign(step, "g")
        return Argument(text + sign.text, factors.is_by_hand and sign.is_by_hand)
    below = step.minorant
    text += (
        "In place of the exact Sturm sequence of $g$, we take that of a rational polynomial below it.\n"
        f"Rounding the constants to ${step.places}$ binary places, and taking off the error, gives\n"
        rf"$g \ge {symbols(product_text(below, 'kr'))}$ on {prose(str(below.counted.region))}, where"
    )
    return Argument(f"{text}\n{_factors(below, 'kr').text}.\n{_sign(below, 'r').text}", False)


def _factors(step: Factored | Minorised, letters: str) -> Argument:
    factors = {name: f for name, f in zip(letters, (step.square, step.g), strict=True) if f is not None}
    text = " and\n".join(_named(name, f) for name, f in factors.items())
    return Argument(text, all(map(_is_printed, factors.values())))


def _sign(step: Factored, name: str) -> Argument:
    text, is_by_hand = _count(step.counted, name)
    if step.g.degree:
        text += f"\nSince ${name}({number(point_in(step.counted.region))}) > 0$, it is positive there."
    return Argument(text, is_by_hand)


def _repeated(step: Repeated) -> Argument:
    f, g = "p - 1" if step.level else "p", step.counted.g
    count = _count(step.counted)
    text = (
        f"This can fail only at a multiple root of ${f}$. That is a root of $g$, the greatest common\n"
        f"divisor of ${f}$ and $p'$ without its roots at $0$ and $1$. Here {_named('g', g)}.\n{count.text}"
    )
    return Argument(text, count.is_by_hand and _is_printed(g))


def _is_short(polynomials: Sequence[RealPoly]) -> bool:
    numbers = (c for f in polynomials for c in f.coefficients())
    sizes = (c.height_bits() if isinstance(c, fmpq) else _BITS_A_LETTER * len(str(c)) for c in numbers)
    return sum(sizes) <= _MOST_BITS


def _is_printed(f: RealPoly) -> bool:
    return f.degree <= _DEGREE and _is_short([in_basis(f, None)])


def _named(name: str, f: RealPoly) -> str:
    if _is_printed(f):
        return f"${name} = {polynomial(in_basis(f, None))}$"
    return f"${name}$ has degree ${f.degree}$"


def _count(counted: Counted, name: str = "g") -> Argument:
    g, region, count, _ = counted
    if g.degree == 0:
        return Argument("This constant has no root.", True)
    ends = [symbols(end) for end in end_names(region)]
    changes = f"$V({ends[0]}) = {count.lower.changes}$ and $V({ends[1]}) = {count.upper.changes}$"
    conclusion = f"{changes}, so ${name}$ has no root in {prose(str(region))}."
    chain = counted.chain() if g.degree <= _DEGREE else None
    if chain is None or not _is_short(chain):
        arithmetic = "exactly" if count.bits is None else f"in ball arithmetic of ${count.bits}$ bits"
        length = (
            f"The Sturm sequence of ${name}$ has ${len(count.lower.signs)}$ terms, and is too long to print."
        )
        return Argument(f"{length}\nComputed {arithmetic}, it gives {conclusion}", False)
    lines = [
        f"The Sturm sequence of ${name}$ is",
        r"\begin{itemize}",
        *(rf"\item[] ${name}_{{{k}}} = {polynomial(term)}$" for k, term in enumerate(chain)),
        r"\end{itemize}",
    ]
    lower, upper = (r"\,".join(_SYMBOLS[sign] for sign in end.signs) for end in (count.lower, count.upper))
    lines += [
        f"Its signs are $({lower})$ at ${ends[0]}$, and $({upper})$ at ${ends[1]}$.",
        f"Hence {conclusion}",
    ]
    return Argument("\n".join(lines), True)
