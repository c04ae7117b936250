"""Real roots of rational polynomials as exact numbers: in radicals where that is short, else by CRootOf."""

from collections.abc import Iterator
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz

from ..kernel.exact import terms
from ..kernel.exact.constants import Constant, Real, from_node, node_of
from ..kernel.exact.enclosures import ball_of, precisions
from ..kernel.targets.expressions import root_node

_SMOOTH_BITS = 16  # of the primes that are sought under a radical; a full factoring could take for ever


def exact_roots(f: fmpq_poly) -> list[Real]:
    """The distinct real roots in increasing order, each in its shortest form.

    >>> exact_roots(fmpq_poly([0, 1, 0, -3]))
    [-sqrt(3)/3, 0, sqrt(3)/3]
    >>> exact_roots(fmpq_poly([1, 0, -8, 0, 8]))[-1], exact_roots(fmpq_poly([-1, -1, 0, 0, 0, 1]))
    (sqrt(2 + sqrt(2))/2, [CRootOf(x^5 - x - 1, 0)])
    """
    return sorted(root for factor, _ in f.factor()[1] for root in _roots_of_irreducible(factor))


def as_root_of(f: fmpq_poly, value: Real) -> Real:
    """The shortest form of a number that is known to be a root of f."""
    roots = exact_roots(f)
    for bits in precisions():  # distinct roots are parted in the end
        ball = ball_of(node_of(value), bits)
        roots = [root for root in roots if ball_of(node_of(root), bits).overlaps(ball)]
        if len(roots) <= 1:
            break
    (root,) = roots
    return root


def values_polynomial(g: fmpq_poly, f: fmpq_poly) -> fmpq_poly:
    """The polynomial whose roots are the values of g at the roots of f.

    It is the characteristic polynomial of multiplication by g, modulo f.

    >>> values_polynomial(fmpq_poly([0, 1, 0, -1]), fmpq_poly([1, 0, -3]))
    x^2 + (-4/27)
    """
    n = f.degree()
    products = (g.left_shift(k) % f for k in range(n))
    return fmpq_mat([[product[k] for k in range(n)] for product in products]).charpoly()


def _roots_of_irreducible(f: fmpq_poly) -> list[Real]:
    if f.degree() == 1:
        return [-f[0] / f[1]]
    whole = f.numer()
    whole = whole // whole.content() * (1 if whole.leading_coefficient() > 0 else -1)
    found: list[Any] = whole.complex_roots()
    real_count = sum(root.imag.is_zero() for root, _ in found)
    indexed: list[Real] = [Constant(root_node(fmpq_poly(whole), k)) for k in range(real_count)]
    radicals = sorted(_in_radicals(f))
    if not radicals:
        return indexed
    return [min(forms, key=lambda form: len(str(form))) for forms in zip(radicals, indexed, strict=True)]


def _in_radicals(f: fmpq_poly) -> Iterator[Real]:
    """Every real root, if the irreducible f is linear or quadratic in a power of x - centre. Else none."""
    n = f.degree()
    centre = -f[n - 1] / (n * f[n])
    shifted = f(fmpq_poly([centre, 1])) / f[n]
    inner, order = shifted.deflation()
    surds: list[tuple[fmpq, fmpq, fmpz]] = []  # the roots u + v sqrt(m) of `inner`
    if inner.degree() == 1:
        surds = [(-inner[0], fmpq(0), fmpz(1))]
    elif inner.degree() == 2 and (discriminant := inner[1] ** 2 / 4 - inner[0]) > 0:
        v, m = _outside_and_inside(discriminant, 2)
        surds = [(-inner[1] / 2, v * side, m) for side in (1, -1)]
    for u, v, m in surds:
        side = 1 if u + _plain_radical(fmpq(m), 2) * v > 0 else -1
        sides = [side] if order % 2 else [1, -1] if side > 0 else []
        for each in sides:
            yield centre + _surd_radical(u * side, v * side, m, order) * each


def _surd_radical(u: fmpq, v: fmpq, m: fmpz, order: int) -> Real:
    """The positive root of this order of u + v sqrt(m), which is positive."""
    norm = u * u - v * v * m
    if order == 2 and v and norm > 0 and isinstance(d := _rational_radical(norm, 2), fmpq):  # it denests
        return _rational_radical((u + d) / 2, 2) + _rational_radical((u - d) / 2, 2) * (1 if v > 0 else -1)
    content = fmpq(u.p.gcd(v.p), u.q.lcm(v.q))
    outside, inside = _outside_and_inside(content, order)
    radicand = (u / content * inside) + _plain_radical(fmpq(m), 2) * (v / content * inside)
    return _plain_radical(radicand, order) * outside


def _rational_radical(value: fmpq, order: int) -> Real:
    outside, inside = _outside_and_inside(value, order)
    return _plain_radical(fmpq(inside), order) * outside


def _plain_radical(value: Real, order: int) -> Real:
    node = node_of(value)
    if node == terms.number(1):
        return value
    return from_node(terms.call("sqrt", node) if order == 2 else terms.power(node, fmpq(1, order)))


def _outside_and_inside(value: fmpq, order: int) -> tuple[fmpq, fmpz]:
    """A positive value is outside^order times inside."""
    outside, inside = fmpq(1), fmpz(1)
    for part, side in ((value.p, 1), (value.q, -1)):
        for factor, times in part.factor_smooth(_SMOOTH_BITS):
            if (root := factor.root(order)) ** order == factor:
                factor, times = root, times * order
            whole, rest = divmod(times * side, order)
            outside *= fmpq(factor) ** whole
            inside *= factor**rest
    return outside, inside
