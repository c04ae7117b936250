"""Arguments in LaTeX that a reader can check by hand. Each is None where its numbers would be too long."""

from collections.abc import Iterable, Sequence

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic.intervals import SYMMETRIC, ValueBounds
from ..kernel.arithmetic.numbers import HALF, round_down, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.signs import unfolded
from ..kernel.classes import Condition, PolynomialClass, centred_form
from ..kernel.judgements import Breaks, Cited, Lemma, Meets, Near, NoneBelow, Value
from ..kernel.proofs.bounds import ByFactors, whole_line_factors
from ..kernel.proofs.gaps import Gap, OnBands, Rival, error_scale
from ..kernel.proofs.originals import Original
from ..kernel.proofs.signs import Square, SumOfSquares
from ..kernel.proofs.witnesses import AnyWitness, Contact, FarBreach, ModulusBreach, WrongParity
from ..kernel.records import Claim, Judgement
from ..numeric.members import class_with_tails
from ..numeric.weighted_squares import factored
from ..squares.exact import weighted_squares
from .typesetting import displayed, number, numbers, powers, prose, squares

_DEGREE = 13  # the highest at which anyone would expand or evaluate by hand
_NUMBER_BITS = 200  # the longest number that is printed
_SUM_BITS = 700  # and the longest sum of squares
_DIVISORS = (("x(1 - x)", ""), ("x", "(1 - x)"))  # those of Q and of P, by the parity of the degree
_LEMMAS = {
    Lemma.NORM: "The norm is the larger of the maximum and minus the minimum.",
    Lemma.DOUBLE_ZEROS: (
        "Let $f$ be the polynomial in probability form. Expand $f(x) + f(1 - x)$. Evaluate $f$ and $f'$ at "
        "$0$ and $a_i$."
    ),
}


def by_hand(claim: Claim, p: Poly) -> str | None:
    """The argument for a true claim about p, if each of its judgements has a short one."""
    if p.degree > _DEGREE:
        return None
    parts = []
    for judgement in claim.judgements():
        part = _argument(judgement, p)
        if part is None:
            return None
        parts.append(part)
    return " ".join(parts) or None


def _argument(judgement: Judgement, p: Poly) -> str | None:
    match judgement:
        case Meets() if judgement.polynomial is p and (rational := judgement.rational()):
            return _meets(judgement, *rational)
        case Breaks(_, _, witness):
            return _witness(p, witness)
        case Value(Poly() as f, fmpq() as at) if f is p:
            return _evaluation(p, at)
        case Near(_, Original(Poly() as original, class_), error) if original.degree <= _DEGREE:
            return _inequalities(p - original, class_.nearness(error), "(p - p_0)")
        case Near(_, Gap() as gap, error, OnBands(member)):
            return _step_error(gap, error, member)
        case NoneBelow(Gap() as gap, _, error, Rival() as rival, is_strict=False):
            return _alternation(gap, error, rival)
        case Cited(lemma):
            return _LEMMAS.get(lemma)
    return None


def _are_short(values: Iterable[fmpq]) -> bool:
    return all(c.height_bits() <= _NUMBER_BITS for c in values)


def _evaluation(p: Poly, x: fmpq) -> str | None:
    if not (_are_short([x]) and _are_short([p(x)])):
        return None
    return "Direct evaluation gives" + displayed(f"p({number(x)}) = {number(p(x))}")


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


def _meets(judgement: Meets, p: Poly, conditions: list[Condition]) -> str | None:
    if class_ := class_with_tails(conditions):
        known = judgement.proofs.sums if isinstance(judgement.proofs, ByFactors) else [SumOfSquares([])] * 2
        return _by_factors(p, class_, known)
    text = _inequalities(p, conditions, "p")
    if text and judgement.has_parity:
        return f"The polynomial is {'odd' if p.degree % 2 else 'even'}. {text}"
    return text


def _by_factors(p: Poly, class_: PolynomialClass, sums: list[SumOfSquares]) -> str | None:
    text = "Expanding shows that"
    factors = whole_line_factors(p, class_) or []
    sides = zip(("p(x)", "1 - p(x)"), _DIVISORS[class_.ends.degree_parity], strict=True)
    for (left, multiplier), f, known, stop in zip(sides, factors, sums, (" and", "."), strict=True):
        total = _as_squares(f, "x", known.terms)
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
        return _evaluation(p, witness.x)
    if not (isinstance(witness, Contact) and isinstance(witness.factor, Poly)):
        return None
    h = witness.factor.monomials()
    a, b = witness.x
    rest = (p - witness.value).monomials() // h
    if not _are_short([a, b, *h.coeffs(), *rest.coeffs()]):
        return None
    product = rf"p(x) - {witness.value} = \bigl({powers(h)}\bigr)\,\bigl({powers(rest)}\bigr)"
    between = f"${number(a)}$ and ${number(b)}$"
    return f"Expanding shows that{displayed(product)}The first factor's values at {between} enclose $0$."


def _step_error(gap: Gap, error: fmpq, is_member: bool) -> str | None:
    step, name = gap.step, _probability_name(gap.step.form)
    text = _inequalities(step.probability, gap.conditions(error, is_member), name)
    if not text:
        return text
    if is_member:
        text += rf"Membership gives the other sides, $0 \le {name} \le 1$. "
    if step.form == "sign":
        text += "The error of $p$ is twice that of $q$."
    return text


def _alternation(gap: Gap, floor: fmpq, rival: Rival) -> str | None:
    """The theorem on steps of docs/optimality.md, with its proof, for these points."""
    step, points = gap.step, rival.alternation.points
    if rival.alternation.degree > _DEGREE or not _are_short(points):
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
