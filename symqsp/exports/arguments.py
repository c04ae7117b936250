"""Arguments in LaTeX that a reader can check by hand. Each is None where its numbers would be too long."""

from collections.abc import Iterable, Sequence

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic.intervals import SYMMETRIC, Interval, ValueBounds
from ..kernel.arithmetic.numbers import HALF, round_down, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.signs import unfolded
from ..kernel.claims.extremes import Maximum, Minimum, Norm
from ..kernel.claims.interpolants import ExactInterpolant
from ..kernel.claims.membership import (
    AnyWitness,
    FarBreach,
    Member,
    MemberBySquares,
    ModulusBreach,
    NonMember,
    WrongParity,
    whole_line_factors,
)
from ..kernel.claims.repairs import Distance
from ..kernel.claims.signs import Square, SumOfSquares
from ..kernel.claims.steps import StepError, StepFloor, error_scale
from ..kernel.claims.strict import Contact, StrictNonMember
from ..kernel.classes import Condition, at_least, at_most, centred_form
from ..kernel.records import Claim
from ..numeric.weighted_squares import factored
from ..squares.exact import weighted_squares
from .typesetting import displayed, number, numbers, powers, prose, squares

_DEGREE = 13  # the highest at which anyone would expand or evaluate by hand
_NUMBER_BITS = 200  # the longest number that is printed
_SUM_BITS = 700  # and the longest sum of squares
_DIVISORS = (("x(1 - x)", ""), ("x", "(1 - x)"))  # those of Q and of P, by the parity of the degree


def by_hand(claim: Claim, p: Poly) -> str | None:
    """The argument for a true claim about p, if it has a short one."""
    if p.degree > _DEGREE:
        return None
    match claim:
        case Member() | MemberBySquares():
            return _member(claim)
        case NonMember() | StrictNonMember():
            return _witness(p, claim.witness)
        case Minimum(Interval() as on, enclosure, fmpq() as at):
            return _extreme(p, at, at_least(enclosure.lower, on))
        case Maximum(Interval() as on, enclosure, fmpq() as at):
            return _extreme(p, at, at_most(enclosure.upper, on))
        case Norm(norm_at=fmpq() as at):
            return _norm(p, at)
        case Distance(class_, error, _, Poly() as original) if original.degree <= _DEGREE:
            return _inequalities(p - original, class_.nearness(error), "(p - p_0)")
        case StepError():
            return _step_error(claim)
        case StepFloor():
            return _alternation(claim)
        case ExactInterpolant():
            name = _probability_name(claim.given.step.form)
            return f"Expand ${name}(x) + {name}(1 - x)$. Evaluate ${name}$ and ${name}'$ at $0$ and $a_i$."
    return None


def _are_short(values: Iterable[fmpq]) -> bool:
    return all(c.height_bits() <= _NUMBER_BITS for c in values)


def _short_value(p: Poly, x: fmpq) -> fmpq | None:
    """p(x), if both it and x are short enough to print."""
    if not _are_short([x]):
        return None
    value = p(x)
    return value if _are_short([value]) else None


def _probability_name(form: str) -> str:
    return "q" if form == "sign" else "p"


def _as_squares(f: Poly, variable: str, known: Sequence[Square] = ()) -> str | None:
    """f >= 0 as a short sum of squares: the one that is `known`, or else a new one."""
    short = factored(known, _SUM_BITS) if known else None
    if short is None:
        if not _are_short(f.coefficients()):
            return None
        found = SumOfSquares([Square(*term) for term in weighted_squares(f, f.span or SYMMETRIC)])
        found.replay(f)  # the document does not vouch for these squares, so the kernel must
        short = factored(found.terms, _SUM_BITS)
    return None if short is None else squares(*short, variable)


def _member(claim: Member | MemberBySquares) -> str | None:
    p, class_ = claim.polynomial, claim.class_
    if not claim.class_.has_tails:
        text = _inequalities(p, claim.class_.conditions(), "p")
        if text and claim.class_.has_parity:
            return f"The polynomial is {'odd' if p.degree % 2 else 'even'}. {text}"
        return text
    sums = (
        [total.terms for total in claim.weighted_squares] if isinstance(claim, MemberBySquares) else [[], []]
    )
    text = "Expanding shows that"
    factors = whole_line_factors(p, class_) or []
    sides = zip(("p(x)", "1 - p(x)"), _DIVISORS[class_.ends.degree_parity], strict=True)
    for (left, multiplier), f, known, stop in zip(sides, factors, sums, (" and", "."), strict=True):
        total = _as_squares(f, "x", known)
        if total is None:
            return None
        right = rf"{multiplier} \cdot \bigl[{total}\bigr]" if multiplier else total
        text += displayed(f"{left} = {right}", stop)
    if class_.ends.degree_parity:
        signs = "$p(x)$ is $0$ or has the sign of $x$, and $1 - p(x)$ is $0$ or has the sign of $1 - x$"
    else:
        signs = r"$p(x)$ is $0$ or has the sign of $x(1 - x)$, and $p(x) \le 1$ everywhere"
    return text + f"No weight is negative. So {signs}. The conditions of the class follow."


def _inequalities(p: Poly, conditions: Sequence[Condition], name: str) -> str | None:
    parts = []
    for condition in conditions:
        part = _inequality(p, condition, name)
        if part is None:
            return None
        parts.append(part)
    return "".join(parts)


def _inequality(p: Poly, condition: Condition, name: str) -> str | None:
    """A substitution carries the whole line onto the region, and there the margin is a sum of squares."""
    f = condition.margin(p)
    side, bound, region, _ = condition
    if not _are_short([bound, *region.ends(), *f.coefficients()]):
        return None
    if side < 0:
        margin = f"{number(bound)} - {name}(x)"
    elif bound:
        margin = f"{name}(x) {'+' if bound < 0 else '-'} {number(abs(bound))}"
    else:
        margin = f"{name}(x)"
    if not region.ends():
        total = _as_squares(f, "x")
        return total and "Expanding shows that" + displayed(rf"{margin} = {total} \ge 0")
    total = _as_squares(unfolded(f, region), "y")
    if total is None:
        return None
    part = region.bounded()
    if part is None:
        x = f"{number(region.ends()[0])} {'+' if region.upper is None else '-'} y^{{2}}"
        cover = prose(f"covers {region}")
    else:
        x = f"({powers(fmpq_poly([part.upper, 0, part.lower]), 'y')})/(y^{{2}} + 1)".replace("\n", " ")
        cover = prose(f"covers {region} but for its left end, where continuity serves")
        margin = rf"(y^{{2}} + 1)^{{{f.degree}}}\,\bigl({margin}\bigr)"
    return f"Put $x = {x}$, which for real $y$ {cover}. Then" + displayed(rf"{margin} = {total} \ge 0")


def _witness(p: Poly, witness: AnyWitness | Contact) -> str | None:
    if isinstance(witness, FarBreach | ModulusBreach):
        return None
    if isinstance(witness, WrongParity):
        centred = centred_form(p)
        c = centred.terms[witness.index]
        if not _are_short([c]):
            return None
        term = f"T_{{{witness.index}}}" if centred.span else f"x^{{{witness.index}}}"
        return f"The degree is ${p.degree}$, but ${term}$ has the coefficient ${number(c)}$."
    if not isinstance(witness.x, ValueBounds):
        value = _short_value(p, witness.x)
        if value is None:
            return None
        return "Direct evaluation gives" + displayed(f"p({number(witness.x)}) = {number(value)}")
    assert isinstance(witness, Contact)
    h = witness.factor.monomials()
    a, b = witness.x
    rest = (p - witness.value).monomials() // h
    if not _are_short([a, b, *h.coeffs(), *rest.coeffs()]):
        return None
    product = rf"p(x) - {witness.value} = \bigl({powers(h)}\bigr)\,\bigl({powers(rest)}\bigr)"
    between = f"${number(a)}$ and ${number(b)}$"
    return f"Expanding shows that{displayed(product)}The first factor's values at {between} enclose $0$."


def _extreme(p: Poly, at: fmpq, condition: Condition) -> str | None:
    value = _short_value(p, at)
    if value is None:
        return None
    text = _inequality(p, condition, "p")
    return text and f"{text}On the other side, $p({number(at)}) = {number(value)}$."


def _norm(p: Poly, at: fmpq) -> str | None:
    value = p(at)
    if not _are_short([value]):
        return None
    reached = f"$p({number(at)}) = {number(value)}$"
    return f"The norm is the larger of the maximum and minus the minimum, and {reached}."


def _step_error(claim: StepError) -> str | None:
    step, name = claim.gap.step, _probability_name(claim.gap.step.form)
    text = _inequalities(step.probability, claim.gap.conditions(claim.error, claim.member), name)
    if not text:
        return text
    if claim.member:
        text += rf"Membership gives the other sides, $0 \le {name} \le 1$. "
    if step.form == "sign":
        text += "The error of $p$ is twice that of $q$."
    return text


def _alternation(claim: StepFloor) -> str | None:
    """The theorem on steps of docs/optimality.md, with its proof, for these points."""
    step, points = claim.gap.step, claim.proof.points
    if claim.proof.degree > _DEGREE or not _are_short(points):
        return None
    values = [step.probability(x) for x in points]
    for digits in range(3, 60):  # the fewest that still give the bound
        z = round_up(max(values[::2]), digits)
        m = min(HALF, round_down(min(values[1::2]), digits))
        if z < m and error_scale(step.form) * (m - z) / (1 - 2 * z) >= claim.best_possible:
            break
    else:
        return None
    name, roots = _probability_name(step.form), 2 * len(points) - 1
    if step.form == "sign":
        bound = "2(m - z)/(1 - 2z)"
        rival = (
            "Suppose that a rival has an error $2e$ below that. It is odd, since an even one has\n"
            "error at least $1$. Let $r(x)$ be its value at $1 - 2x$."
        )
        ending = "That is more than its degree allows."
    else:
        bound = "(m - z)/(1 - 2z)"
        rival = "Suppose that a rival $u$ has an error $e$ below that, and put $r(x) = u(1 - x) - u(x)$."
        ending = (
            f"Its degree is odd, so at most ${roots}$. Hence these are all its roots, and $r$ has that\n"
            "degree too. So it stays positive as $x \\to -\\infty$, where $kr$ outgrows $1 - 2p$.\n"
            "But $r \\ge 1$ there, a contradiction."
        )
    return (
        f"We have ${name}(x) + {name}(1 - x) = 1$. Let $x_0, \\dots, x_{{{len(points) - 1}}}$ be"
        f"{numbers(points)}"
        f"Evaluation gives ${name}(x_i) \\le z = {number(z)}$ for even $i$, and\n"
        f"${name}(x_i) \\ge m = {number(m)}$ for odd $i$. The bound stated is at most ${bound}$.\n{rival}\n"
        "Then $1 - 2e \\le r(x_i) \\le 1$. Choose $k$ strictly between $(1 - 2m)/(1 - 2e)$ and $1 - 2z$.\n"
        f"Now $1 - 2{name} - kr$ is positive at $x_0$, alternates in sign on the $x_i$, and is odd\n"
        f"about $1/2$, so it has ${roots}$ roots between $x_0$ and $1 - x_0$.\n{ending}"
    )
