"""Arguments in LaTeX that a reader can check by hand. Each is None where its numbers would be too long."""

from contextlib import suppress

from flint import fmpq

from ..kernel.arithmetic.intervals import ValueBounds
from ..kernel.arithmetic.numbers import HALF, round_down, round_up
from ..kernel.claims.extremes import ExactMaximum, ExactMinimum, NoMaximum, NoMinimum
from ..kernel.claims.squares import Sums
from ..kernel.classes import at_least
from ..kernel.errors import LimitExceeded, Undecided
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import RealPoly, centred_coefficients, polynomial_with, value_at
from ..kernel.exact.quotients import quotient
from ..kernel.judgements import Breaks, Cited, Lemma, Meets, Near, NoneBelow, Value
from ..kernel.proofs.gaps import Gap, OnBands, Rival, error_scale
from ..kernel.proofs.originals import Original
from ..kernel.proofs.roundings import exact_margin
from ..kernel.proofs.witnesses import AnyWitness, Contact, FarBreach, ModulusBreach, WrongParity
from ..kernel.records import Claim, Judgement
from ..numeric.reals import trimmed
from ..numeric.regions import REAL_LINE
from .inequalities import are_short, by_identities, by_sums, in_short, joined
from .typesetting import bracketed, displayed, number, numbers, polynomial

_DEGREE = 13  # the highest at which anyone would expand or evaluate by hand
_LEMMAS = {
    Lemma.NORM: "The norm is the larger of the maximum and minus the minimum.",
    Lemma.DOUBLE_ZEROS: (
        "Let $f$ be the polynomial in probability form. Expand $f(x) + f(1 - x)$. Evaluate $f$ and $f'$ at "
        "$0$ and $a_i$."
    ),
}


def by_hand(claim: Claim, p: RealPoly) -> str | None:
    """The argument for a true claim about p, if each of its judgements has a short one."""
    if p.degree <= _DEGREE:
        with suppress(LimitExceeded, Undecided):  # the document's own proof serves then
            return _for_claim(claim, p) or None
    return None


def _for_claim(claim: Claim, p: RealPoly) -> str | None:
    """The judgements of a few claims speak only of a number, and not of what it is."""
    match claim:
        case Sums():
            return by_sums(claim)
        case NoMinimum() | NoMaximum():
            sign = "positive" if claim.leading.lower > 0 else "negative"
            return f"The degree is ${p.degree}$, and the leading coefficient is {sign}."
        case ExactMinimum() | ExactMaximum():
            _, bound = claim.judgements()
            return joined([_equation(claim.at, claim.value), _argument(bound, p)], " ")
    return joined((_argument(judgement, p) for judgement in claim.judgements()), " ")


def _argument(judgement: Judgement, p: RealPoly) -> str | None:
    match judgement:
        case Meets() if judgement.polynomial is p:
            return by_identities(judgement)
        case Breaks(_, _, witness):
            return _witness(p, witness)
        case Value(f, fmpq() as at) if f is p:
            return _evaluation(p, at)
        case Near(_, Original(original)) if isinstance(original, RealPoly) and original.degree <= _DEGREE:
            return by_identities(judgement.as_conditions(), "(p - p_0)")
        case Near(_, Gap() as gap, _, OnBands(member)):
            return _step_error(gap, judgement.as_conditions(), member)
        case NoneBelow(Gap() as gap, _, error, Rival() as rival, is_strict=False):
            return _alternation(gap, error, rival)
        case Cited(lemma):
            return _LEMMAS.get(lemma)
    return None


def _evaluation(p: RealPoly, x: fmpq) -> str | None:
    value = in_short(polynomial_with([value_at(p, x)])) if are_short([x]) else None
    return None if value is None else _equation(x, value.coefficients()[0])


def _equation(x: Real, value: Real) -> str | None:
    if not are_short([x, value]):
        return None
    return "Direct evaluation gives" + displayed(f"p({number(x)}) = {number(value)}")


def _probability_name(form: str) -> str:
    return "q" if form == "sign" else "p"


def _witness(p: RealPoly, witness: AnyWitness | Contact) -> str | None:
    if isinstance(witness, FarBreach | ModulusBreach):
        return None
    if isinstance(witness, WrongParity):
        c = centred_coefficients(p)[witness.index]
        if not are_short([c]):
            return None
        term = f"T_{{{witness.index}}}" if p.span and not p.span.centre else f"x^{{{witness.index}}}"
        return f"The degree is ${trimmed(p).degree}$, but ${term}$ has the coefficient ${number(c)}$."
    if not isinstance(witness.x, ValueBounds):
        return _evaluation(p, witness.x)
    assert isinstance(witness, Contact)
    cofactor = quotient(exact_margin(p, at_least(witness.value, REAL_LINE)), (witness.factor,))
    assert cofactor is not None
    h, rest, (a, b) = in_short(witness.factor), in_short(cofactor), witness.x
    if h is None or rest is None or not are_short([a, b]):
        return None
    product = rf"p(x) - {witness.value} = {bracketed(polynomial(h))}\,{bracketed(polynomial(rest))}"
    between = f"${number(a)}$ and ${number(b)}$"
    return f"Expanding shows that{displayed(product)}The first factor's values at {between} enclose $0$."


def _step_error(gap: Gap, on_bands: Meets, is_member: bool) -> str | None:
    step, name = gap.step, _probability_name(gap.step.form)
    text = by_identities(on_bands, name)
    if not text:
        return text
    if gap.above_edge is not None:
        text += "These two intervals cover those of the statement. "
    if is_member:
        text += rf"Membership gives the other sides, $0 \le {name} \le 1$. "
    if step.form == "sign":
        text += "The error of $p$ is twice that of $q$."
    return text


def _alternation(gap: Gap, floor: fmpq, rival: Rival) -> str | None:
    """The theorem on steps of docs/optimality.md, with its proof, for these points."""
    step, points = gap.step, rival.alternation.points
    if rival.alternation.degree > _DEGREE or not are_short(points):
        return None
    values = [step.probability(x) for x in points]
    for digits in range(3, 60):  # the fewest that still give the bound
        z = round_up(max(values[::2]), digits)
        m = min(HALF, round_down(min(values[1::2]), digits))
        if z < m and error_scale(step.form) * (m - z) / (1 - 2 * z) >= floor:
            break
    else:
        return None
    name, roots = _probability_name(step.form), 2 * len(points) - 1
    if step.form == "sign":
        bound = "2(m - z)/(1 - 2z)"
        suppose = (
            "Suppose that a rival has an error $2e$ below that. It is odd, since an even one has\n"
            "error at least $1$. Let $r(x)$ be its value at $1 - 2x$."
        )
        ending = "That is more than its degree allows."
    else:
        bound = "(m - z)/(1 - 2z)"
        suppose = "Suppose that a rival $u$ has an error $e$ below that, and put $r(x) = u(1 - x) - u(x)$."
        ending = (
            f"Its degree is odd, so at most ${roots}$. Hence these are all its roots, and $r$ has that\n"
            "degree too. So it stays positive as $x \\to -\\infty$, where $kr$ outgrows $1 - 2p$.\n"
            "But $r \\ge 1$ there, a contradiction."
        )
    return (
        f"We have ${name}(x) + {name}(1 - x) = 1$. Let $x_0, \\dots, x_{{{len(points) - 1}}}$ be"
        f"{numbers(points)}"
        f"Evaluation gives ${name}(x_i) \\le z = {number(z)}$ for even $i$, and\n"
        f"${name}(x_i) \\ge m = {number(m)}$ for odd $i$. The bound stated is at most ${bound}$.\n{suppose}\n"
        "Then $1 - 2e \\le r(x_i) \\le 1$. Choose $k$ strictly between $(1 - 2m)/(1 - 2e)$ and $1 - 2z$.\n"
        f"Now $1 - 2{name} - kr$ is positive at $x_0$, alternates in sign on the $x_i$, and is odd\n"
        f"about $1/2$, so it has ${roots}$ roots between $x_0$ and $1 - x_0$.\n{ending}"
    )
