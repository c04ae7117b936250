"""Inequalities in LaTeX, from identities that a reader can expand. Each is None if it would be too long."""

from collections.abc import Iterable, Sequence

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic.intervals import SYMMETRIC, Region
from ..kernel.arithmetic.numbers import power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.signs import unfolded
from ..kernel.claims.squares import Sums
from ..kernel.classes import AnyCondition, Condition, PolynomialClass, at_least
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import RealPoly, in_basis
from ..kernel.exact.regions import AnyRegion
from ..kernel.judgements import Meets
from ..kernel.proofs.bounds import ByFactors, whole_line_factors
from ..kernel.proofs.decompositions import Decomposition
from ..kernel.proofs.roundings import ByRounding, Factors, end_factor, tightened
from ..kernel.proofs.signs import Square, SumOfSquares
from ..numeric.members import class_with_tails
from ..numeric.reals import rounded_region, top_bit, trimmed
from ..numeric.regions import REAL_LINE
from ..numeric.weighted_squares import factored, reduced, tidied
from ..positivity.membership import meets
from ..squares.exact import weighted_squares
from .typesetting import bracketed, combination, displayed, number, polynomial, powers, prose, squares

_NUMBER_BITS = 200  # the longest rational that is printed
_NUMBER_LETTERS = 100  # and the longest constant
_SUM_BITS = 700  # and the longest sum of squares
_IDENTITY_LETTERS = 1500  # of LaTeX in the document's own sum, which is about six lines
_REDUCIBLE_LETTERS = 5000  # past this, no polynomial is expected to reduce to a short one
_PLACES = (2, 4, 8, 16, 32)  # at which a cofactor is rounded in turn; more would not give short squares
_DIVISORS = (("x(1 - x)", ""), ("x", "(1 - x)"))  # those of Q and of P, by the parity of the degree


def are_short(values: Iterable[Real]) -> bool:
    return all(
        c.height_bits() <= _NUMBER_BITS if isinstance(c, fmpq) else len(str(c)) <= _NUMBER_LETTERS
        for c in values
    )


def in_short(f: RealPoly) -> RealPoly | None:
    """f in powers of x, with its constants reduced if that is shorter."""

    def letters(g: RealPoly) -> int:
        return sum(len(str(c)) for c in g.coefficients())

    f = in_basis(f, None)
    if not isinstance(f, Poly) and letters(f) <= _REDUCIBLE_LETTERS:
        f = min(reduced(f), trimmed(f), key=letters)
    return f if are_short(f.coefficients()) else None


def by_identities(judgement: Meets, name: str = "p") -> str | None:
    """The argument for a judgement that was replayed, in which the polynomial has this name."""
    p, conditions, proofs = judgement.polynomial, judgement.conditions, judgement.proofs
    if not isinstance(p, RealPoly):
        return None
    if rational := judgement.rational():
        if class_ := class_with_tails(rational[1]):
            known = proofs.sums if isinstance(proofs, ByFactors) else [SumOfSquares([])] * 2
            return _by_factors(rational[0], class_, known)
        text = joined(_inequality(rational[0], condition, name) for condition in rational[1])
    else:
        assert isinstance(proofs, list)
        text = joined(_exact_inequality(p, *pair, name) for pair in zip(conditions, proofs, strict=True))
    if text and judgement.has_parity:
        return f"The polynomial is {'odd' if trimmed(p).degree % 2 else 'even'}. {text}"
    return text


def joined(parts: Iterable[str | None], gap: str = "") -> str | None:
    """All the parts of an argument. None as soon as one is missing, so that the rest is not sought."""
    found = []
    for part in parts:
        if part is None:
            return None
        found.append(part)
    return gap.join(found)


def _as_squares(f: Poly, variable: str, known: Sequence[Square] = ()) -> str | None:
    """f >= 0 as a short sum of squares: the one that is `known`, or else a new one."""
    short = factored(known, _SUM_BITS) if known else None
    if short is None:
        if not are_short(f.coefficients()):
            return None
        found = SumOfSquares([Square(*term) for term in weighted_squares(f, f.span or SYMMETRIC)])
        found.replay(f)  # the document does not vouch for these squares, so the kernel must
        short = factored(found.terms, _SUM_BITS)
    return None if short is None else squares(*short, variable)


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


def _margin(condition: AnyCondition, name: str) -> str:
    if condition.side < 0:
        return f"{number(condition.bound)} - {name}(x)"
    return combination([(fmpq(1), f"{name}(x)"), (-condition.bound, "")]).replace("\n", " ")


def _inequality(p: Poly, condition: Condition, name: str) -> str | None:
    """A substitution carries the whole line onto the region, and there the margin is a sum of squares."""
    f = condition.margin(p)
    _, bound, region, _ = condition
    if not are_short([bound, *region.ends(), *f.coefficients()]):
        return None
    margin = _margin(condition, name)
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


def _exact_inequality(p: RealPoly, condition: AnyCondition, proof: object, name: str) -> str | None:
    """The margin is some nonnegative factors times a cofactor g, which lies above a rational polynomial."""
    if not isinstance(proof, ByRounding):
        assert isinstance(p, Poly)
        assert isinstance(condition, Condition)
        return _inequality(p, condition, name)
    region, margin = condition.region, _margin(condition, name)
    factors, g = _factors(proof.factors, region), in_short(proof.cofactor(p, condition))
    if factors is None or g is None or not are_short([condition.bound, *region.ends()]):
        return None
    where = prose(str(region))
    if g.degree == 0:
        identity = displayed(f"{margin} = {combination([(g.coefficients()[0], factors)])}")
        return f"Expanding shows that{identity}No factor is negative on {where}.\n"
    sign = _nonnegative(g, region)
    if sign is None:
        return None
    text = "Let $g$ be the polynomial" + displayed(f"g(x) = {polynomial(g)}")
    text += "Expanding shows that" + displayed(
        rf"{margin} = {factors}\,g(x)" if factors else f"{margin} = g(x)"
    )
    return f"{text}So it is enough that $g \\ge 0$ on {where}.\n{sign}"


def _factors(factors: Factors | None, region: AnyRegion) -> str | None:
    """Their product, which is empty if there are none."""
    if factors is None:
        return ""
    counts = (factors.at_lower, factors.at_upper)
    parts = [(end_factor(region, k), count) for k, count in enumerate(counts) if count]
    if factors.square is not None:
        parts.append((factors.square, 2))
    return _product(parts)


def _product(factors: Iterable[tuple[RealPoly, int]]) -> str | None:
    """Of these polynomials, each to its power."""
    texts = []
    for f, power in factors:
        short = in_short(f)
        if short is None:
            return None
        text = polynomial(short)
        if text != "1":
            texts.append((text if text == "x" else bracketed(text)) + ("" if power == 1 else f"^{{{power}}}"))
    return r"\,".join(texts)


def _nonnegative(g: RealPoly, region: AnyRegion) -> str | None:
    """The document rounds g finely. A reader is better served by the coarsest rounding that will do."""
    if g.degree == 1:
        return "It is linear, so its slope and its values at the finite ends show that.\n"
    if isinstance(g, Poly) and isinstance(region, Region):
        return _inequality(g, at_least(0, region), "g")
    for relative_places in _PLACES:
        places = relative_places - min(top_bit(g), 0)
        wanted = at_least(0, rounded_region(region, 1, relative_places // 3 + 1))  # a digit is about 3 bits
        r = g if isinstance(g, Poly) else _minorant(g, wanted, places)
        if meets(r, [wanted]):
            break
    else:
        return None
    cover = prose(str(wanted.region))
    if r is g:
        return joined([f"That holds even on {cover}.\n", _inequality(r, wanted, "g")])
    rounding = (
        f"Round each irrational coefficient of $g$ to a multiple of $2^{{-{places}}}$, and take off a\n"
        f"bound on what that changes. This gives $g \\ge r$ on {cover}.\n"
        f"Let $r$ be that polynomial,{displayed(f'r(x) = {polynomial(r)}')}"
    )
    return joined([rounding, _inequality(r, wanted, "r")])


def _minorant(g: RealPoly, wanted: Condition, places: int) -> Poly:
    """A rational polynomial that is at most g on the region. Its constant is rounded down, to be short."""
    near, condition = tightened(g, wanted, places)
    r, unit = condition.margin(near), power_of_two(-places)
    constant = r.terms[0]
    return r - constant + (constant / unit).floor() * unit


def by_sums(claim: Sums) -> str | None:
    """The document's own identities."""
    class_, conditions = claim.class_, claim.class_.exact_conditions()
    divisors: Sequence[str] = [""] * len(conditions)
    if class_.has_tails:
        conditions, divisors = conditions[:2], _DIVISORS[class_.ends.degree_parity]
    text = "Expanding shows that"
    for condition, divisor, total in zip(conditions, divisors, claim.sums, strict=True):
        right = _decomposition(total, REAL_LINE if class_.has_tails else condition.region, divisor)
        if right is None or len(right) > _IDENTITY_LETTERS or not are_short([condition.bound]):
            return None
        text += displayed(f"{_margin(condition, 'p')} = {right}", "." if total is claim.sums[-1] else " and")
    return text + "No weight is negative."


def _decomposition(total: Decomposition, region: AnyRegion, divisor: str) -> str | None:
    terms = []
    for term in total.terms:
        product = _product([*((end, 1) for end in term.ends(region)), (term.polynomial, 2)])
        if product is None or not are_short([term.weight]):
            return None
        terms.append((tidied(term.weight), product))
    factors = _factors(total.factors, region)
    if factors is None:
        return None
    outside = r"\,".join(filter(None, [divisor, factors]))
    return rf"{outside} \cdot \bigl[{combination(terms)}\bigr]" if outside else combination(terms)
