"""The critical values of one parameter. Between two of them, no condition of a class changes its truth.

This is the projection of cylindrical algebraic decomposition. The real roots of a squarefree polynomial in x
move without meeting, for as long as its leading coefficient and its discriminant are not 0. A margin is first
multiplied by the factors of its region's ends, so that meeting an end counts too. Algebraic constants are
eliminated by a norm, whose roots include the margin's.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import count, islice

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz, fmpz_poly

from ..classes import PolynomialClass
from ..errors import InputError, excerpt
from ..exact.circles import real_margin
from ..exact.constants import Constant, Real, is_shown_zero, node_of
from ..exact.polynomials import ExactPoly, RealPoly, centred_coefficients, expanded, nodes_in, polynomial_with
from ..exact.quotients import without_zero_top
from ..exact.regions import AnyRegion
from ..exact.rings import height_of
from ..exact.text import write
from ..exact.towers import Tower
from ..limits import afford, within
from ..memory import remembered
from ..progress import track
from ..proofs.roundings import exact_margin
from ..targets.expressions import root_node
from ..targets.roots import count_real_roots
from .parameters import FamilyPoly, is_parameter

Plane = tuple[fmpz_poly, ...]  # a polynomial in x, whose coefficients are polynomials in the parameter

_PLANE = fmpq_mpoly_ctx.get(("x", "a"), "lex")


def critical_values(family: FamilyPoly, class_: PolynomialClass, limits: Sequence[Real]) -> list[Real]:
    """In increasing order. Among them are the zeros of the divisors, and of the expressions `limits`."""
    scalars = [*family.divisors, *limits]
    if class_.has_parity and isinstance(family.generic, ExactPoly):
        # Where one coefficient of each parity is not 0, p is neither even nor odd.
        coefficients = centred_coefficients(family.generic)
        for start in (0, 1):
            scalars += islice((c for c in coefficients[start::2] if not is_shown_zero(c)), 1)
    margins: list[tuple[RealPoly, Sequence[Real]]] = [(polynomial_with([scalar]), []) for scalar in scalars]
    margins += [(margin, region.ends()) for margin, region in _margins(family, class_)]
    planes: list[Plane] = []
    for margin, ends in margins:
        planes += [plane for plane in _norms(margin, ends) if plane not in planes]
    return _critical_values(tuple(planes))


def _margins(family: FamilyPoly, class_: PolynomialClass) -> Iterator[tuple[RealPoly, AnyRegion]]:
    p = family.generic
    for condition in class_.exact_conditions():
        if isinstance(p, RealPoly):
            # The tails of P and Q have the margins of [0, 1], up to their sign, and no other ends.
            yield exact_margin(p, condition), class_.home() if class_.has_tails else condition.region
        else:
            yield real_margin(p, condition.side, condition.bound)


def _norms(margin: RealPoly, ends: Sequence[Real]) -> list[Plane]:
    """Squarefree rational polynomials. One is 0 wherever the margin is 0 or infinite, and at the ends."""
    tower = Tower([*nodes_in(margin), *map(node_of, ends)])
    ring = tower.ring
    tops, bottom = expanded(margin, ring)
    f = ring.joined(without_zero_top(tops, tower))
    if f.is_zero():
        return []
    for end in ends:
        f *= ring.joined(expanded(polynomial_with([-end, fmpq(1)]), ring).tops)
    return [_squarefree(_norm(each, tower)) for each in (f, ring.joined([bottom]))]


def _norm(f: fmpq_mpoly, tower: Tower) -> fmpq_mpoly:
    """The product of the conjugates of f that are not 0, as a polynomial in x and the parameter."""
    ring = tower.ring
    needed = tower.needed_for(*ring.separated(f))
    constants = [index for index in reversed(needed) if not is_parameter(ring.variables[index])]
    for index in constants:
        if not tower.is_algebraic(index):
            number = excerpt(write(ring.variables[index]))
            raise InputError(
                f"beside a parameter a constant must be algebraic, and {number} is not shown to be"
            )
    conjugates = math.prod(map(ring.degree, constants))
    in_parameter = max((int(f.degrees()[index]) for index in needed if index not in constants), default=0)
    count = (conjugates * int(f.degrees()[-1]) + 1) * (conjugates * in_parameter + 1)
    afford(count, conjugates * height_of(f), "the norm of a margin")
    # The norm of f + w is the product of each conjugate plus w. Its lowest term leaves out those that are 0.
    context = f.context().append_gens("w")
    for shift in (0, context.gens()[-1]):
        norm = f.project_to_context(context) + shift
        for index in constants:
            if norm.degrees()[index] > 0:
                norm = ring.equations[index].project_to_context(context).resultant(norm, index)
        if not norm.is_zero():
            break
    lowest = min(monomial[-1] for monomial in norm.monoms())
    return _PLANE.from_dict({(k, sum(others)): c for (*others, k, w), c in norm.terms() if w == lowest})


def _squarefree(f: fmpq_mpoly) -> Plane:
    """The product of its distinct factors, in integers."""
    product = _PLANE.constant(1)
    for factor, _ in f.factor_squarefree()[1]:
        product *= factor
    denominator = math.lcm(*(int(c.q) for c in product.coeffs()))
    rows = [[fmpz(0)] * (int(product.degrees()[1]) + 1) for _ in range(int(product.degrees()[0]) + 1)]
    for (k, j), c in product.terms():
        rows[k][j] = (c * denominator).p
    return tuple(map(fmpz_poly, rows))


@remembered
def _critical_values(planes: tuple[Plane, ...]) -> list[Real]:
    for plane in planes:  # so that the refusal comes before any work
        _discriminant_degree(plane)
    polynomials = [f for plane in planes for f in (plane[-1], _discriminant(plane))]
    irreducible = {tuple(factor.coeffs()): factor for f in polynomials for factor, _ in f.factor()[1]}
    values: list[Real] = []
    for f in map(fmpq_poly, track(list(irreducible.values()), "critical values")):
        if f.degree() == 1:
            values.append(-f[0] / f[1])
        else:
            values += [Constant(root_node(f, k)) for k in range(count_real_roots(f))]
    return sorted(values)


def _discriminant_degree(plane: Plane) -> int:
    """A bound on it. The discriminant is homogeneous, of degree 2n - 2, in the coefficients."""
    order = max(2 * len(plane) - 4, 0)
    degree = within("roots", order * max(f.degree() for f in plane), "the discriminant's degree")
    bits = order * (max(f.height_bits() for f in plane) + len(plane).bit_length())
    within("discriminant", degree * bits // 8, "the discriminant's size in bytes")
    return degree


def _discriminant(plane: Plane) -> fmpz_poly:
    """From its values at the integers nearest to 0 where the degree in x does not drop."""
    degree = _discriminant_degree(plane)
    if degree == 0:
        return fmpz_poly([1])
    integers = (k // 2 * (-1) ** k for k in count(1))
    points = list(islice(filter(plane[-1], integers), degree + 1))
    values = [fmpz_poly([f(a) for f in plane]).discriminant() for a in track(points, "discriminant")]
    slope = math.prod((fmpz_poly([-a, 1]) for a in points), start=fmpz_poly([1])).derivative()

    def lagrange(start: int, stop: int) -> tuple[fmpq_poly, fmpq_poly]:
        """The sum of these terms of the barycentric formula, as a numerator and a denominator."""
        if stop - start == 1:
            return fmpq_poly([fmpq(values[start], slope(points[start]))]), fmpq_poly([-points[start], 1])
        (a, b), (c, d) = lagrange(start, (start + stop) // 2), lagrange((start + stop) // 2, stop)
        return a * d + b * c, b * d

    return lagrange(0, len(points))[0].numer()
