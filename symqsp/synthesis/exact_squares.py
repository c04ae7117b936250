"""Exact weighted sums of squares.

After Chevillard, Harrison, Joldes and Lauter, "Efficient and accurate computation of upper bounds of
approximation errors", here in the Chebyshev basis: set aside a small multiple of the sum of the T_j^2,
factor the rest approximately, and absorb the residual in what was set aside.
"""

from flint import fmpq, fmpq_poly

from ..core.chebyshev import l1_norm
from ..core.classes import PolynomialClass
from ..core.document import Json, encode_polynomial
from ..core.intervals import REAL_LINE, SYMMETRIC, UNIT, Interval
from ..core.limits import afford, doubling
from ..core.numbers import format_number, log2, power_of_two
from ..core.polynomial import Polynomial, on_span, series_of, span_of
from ..core.squares import unfolded, whole_line_factors
from ..positivity.membership import class_claims, verdict
from ..positivity.signs import split_square
from .roots import first_guesses, refine
from .squares import half_product

Term = tuple[fmpq, fmpq_poly]


def verdict_by_squares(p: Polynomial, class_: PolynomialClass) -> Json:
    """Like `verdict`, with sums of squares as the proof of membership."""
    if not (claims := verdict(p, class_))["member"]:
        return claims
    claims = class_claims(class_) | {"member": True}
    if class_.name in ("P", "Q"):
        factors = whole_line_factors(p, class_.name) or []
        return claims | {"weighted_squares": [_encoded(f, UNIT) for f in factors]}
    proofs = []
    for condition in class_.conditions():
        f, unfold = condition.margin(p), condition.region != REAL_LINE
        terms = _encoded(unfolded(f, condition.region) if unfold else f, SYMMETRIC)
        proofs.append({"method": "squares", "unfolded": unfold, **terms})
    return claims | {"proof": {"member": proofs}}


def _encoded(f: Polynomial, window: Interval) -> Json:
    terms = [(w, s if span_of(f) else s.to_monomial()) for w, s in weighted_squares(f, span_of(f) or window)]
    return {"terms": [{"weight": format_number(w), "polynomial": encode_polynomial(s)} for w, s in terms]}


def weighted_squares(f: Polynomial, span: Interval) -> list[tuple[fmpq, Polynomial]]:
    """Positive w_i and series s_i on `span` with f = sum w_i s_i^2, for f >= 0 on the whole line."""
    if not f:
        return []
    root, positive = split_square(f, REAL_LINE)
    series = series_of(positive.to_chebyshev(span))
    afford(f.degree**2, 0, "the sum of squares")
    terms = _absorbed(series) or _perturbed(series, span)
    return [(weight, on_span(s, span) * root) for weight, s in terms if weight and s]


def _perturbed(series: fmpq_poly, span: Interval) -> list[Term]:
    half, scale = series.degree() // 2, power_of_two(log2(l1_norm(series)))
    series /= scale
    spare = fmpq_poly([half + 2, *[0, 1] * half], 2)  # the sum of T_j^2 for j <= half
    roots, attempts = first_guesses(series), doubling(64)
    while True:
        bits = next(attempts)
        # The degree must not drop, however small the leading coefficient is.
        rest = series - spare * power_of_two(min(-bits // 2, log2(series.leading_coefficient()) - 2))
        roots = refine(rest, roots, bits)
        u, v = half_product(rest, roots, bits)
        left = on_span(series, span) - sum(on_span(s, span) * on_span(s, span) for s in (u, v))
        if terms := _absorbed(series_of(left)):
            return [(weight * scale, s) for weight, s in [(fmpq(1), u), (fmpq(1), v), *terms]]


def _absorbed(series: fmpq_poly) -> list[Term] | None:
    """The series as weighted squares of T_j and T_j +- T_(j+1), or None if a weight comes out negative."""
    half = (series.degree() + 1) // 2
    # T_2j = 2 T_j^2 - T_0^2, and T_(2j+1) = 2 T_j T_(j+1) - T_0 T_1.
    diagonal = [2 * series[2 * j] for j in range(half + 1)]
    diagonal[0] = (diagonal[0] - sum(diagonal[1:])) / 2
    beside = [series[2 * j + 1] for j in range(half)]
    if beside:
        beside[0] = (beside[0] - sum(beside[1:])) / 2
    terms = []
    for j, c in enumerate(beside):
        terms.append((abs(c), fmpq_poly([1, 1 if c > 0 else -1]).left_shift(j)))
        diagonal[j] -= abs(c)
        diagonal[j + 1] -= abs(c)
    terms += [(weight, fmpq_poly([1]).left_shift(j)) for j, weight in enumerate(diagonal)]
    return terms if min(diagonal) >= 0 else None
