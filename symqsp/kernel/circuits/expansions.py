"""Multiplies out a circuit whose angles hold names, in the cosines and sines of those angles.

Only the addition formulas and cos^2 + sin^2 = 1 are used, so each result holds for all real values.
"""

from collections.abc import Iterable, Sequence

from flint import fmpq, fmpq_mpoly

from ..arithmetic.circuits import to_wx, window_of
from ..conventions import ANGLE_CONVENTIONS, phase_convention
from ..errors import require
from ..exact import terms
from ..exact.constants import Real, from_node, node_of
from ..exact.polynomials import Expanded, RealPoly, in_basis, with_parts
from ..exact.rings import Quotient, Ring
from ..exact.towers import Tower
from ..limits import within
from ..records import WrittenPoly
from ..targets.expressions import Node

_I, _Z = Node("i"), terms.VARIABLE


def with_pythagoras(nodes: Iterable[Node]) -> Ring:
    """A ring for these expressions, in which each sine is tied to its cosine, and i^2 is -1."""
    ring = Tower([*nodes, _I, _Z]).ring
    generators = dict(zip(ring.variables, ring.context.gens(), strict=True))
    for index, node in enumerate(ring.variables):
        partner = node._replace(operation={"cos": "sin", "sin": "cos"}.get(node.operation, ""))
        if partner in ring.variables[index:] and index not in ring.equations:
            ring.equations[index] = generators[node] ** 2 + generators[partner] ** 2 - 1
    ring.equations[ring.variables.index(_I)] = generators[_I] ** 2 + 1
    return ring


class NamedProduct:
    """Arithmetic on z, i, and the cosines and sines of some angles."""

    def __init__(self, angles: Iterable[Real]) -> None:
        calls = (terms.call(name, node_of(angle)) for angle in angles for name in ("sin", "cos"))
        self.ring = with_pythagoras(calls)
        self.i, self.z, self.zero = (self.ring.of(node) for node in (_I, _Z, terms.number(0)))

    def point(self, angle: Real) -> tuple[Quotient, Quotient]:
        cosine, sine = (self.ring.of(terms.call(name, node_of(angle))) for name in ("cos", "sin"))
        return cosine, sine

    def phase(self, angle: Real, side: int = 1) -> Quotient:
        """e^(i angle), or for the side -1 its inverse."""
        cosine, sine = self.point(angle)
        return self.ring.sum(cosine, self.times(self.i, sine, factor=side))

    def times(self, a: Quotient, b: Quotient, factor: int = 1) -> Quotient:
        top, bottom = self.ring.product(a, b)
        within("terms", len(top), "the number of terms in the product")
        return Quotient(top * factor, bottom)

    def mixed(self, a: Quotient, c: Quotient, b: Quotient, s: Quotient, side: int = 1) -> Quotient:
        """a c + b s, or for the side -1 their difference."""
        return self.ring.sum(self.times(a, c), self.times(b, s, side))

    def parts(self, entry: Quotient, degree: int) -> tuple[Expanded, Expanded]:
        """The real and the imaginary parts of the coefficients of z^0 to z^degree."""
        ring = self.ring
        found = ring.split(ring.reduced(entry.top), [ring.variables.index(_I), ring.variables.index(_Z)])
        real, imag = ([found.get((j, k), ring.zero) for k in range(degree + 1)] for j in (0, 1))
        return Expanded(real, entry.bottom), Expanded(imag, entry.bottom)


def named_row(phases: Sequence[Real], convention: str) -> tuple[Expanded, Expanded, Ring]:
    """The a and b of `kernel.arithmetic.circuits.Row`, over one denominator."""
    angles = to_wx(phases, convention, from_node(terms.PI) / 4)
    product = NamedProduct(angles)
    a, b = product.point(angles[0])
    for angle in angles[1:]:
        (cosine, sine), a = product.point(angle), product.times(a, product.z)
        a, b = product.mixed(a, cosine, b, sine, -1), product.mixed(a, sine, b, cosine)
    row = product.ring.sum(a, product.times(product.i, b))
    return *product.parts(row, len(angles) - 1), product.ring


def named_entry(phases: Sequence[Real], convention: str) -> RealPoly:
    """In powers of x. Where the convention's entry is complex, this is its real part."""
    a, b, ring = named_row(phases, convention)
    degree = len(phases) - 1
    series = [ring.zero] * (degree + 1)
    if phase_convention(convention).is_probability:
        # Im a is the sum of a_k sin((2k - d) t), and 2 sin u sin v = cos(u - v) - cos(u + v).
        # With x = sin^2 t, cos(2 m t) is (-1)^m T_m(2x - 1).
        for f in (a.tops, b.tops):
            for j, k in ((j, k) for j in range(degree + 1) for k in range(degree + 1)):
                half = _bounded_product(f[j], f[k], ring) * fmpq(1, 2)
                for m, side in ((abs(j - k), 1), (abs(j + k - degree), -1)):
                    series[m] = series[m] + half * (side * (-1) ** m)
        bottom = ring.times(a.bottom, a.bottom)
    else:  # Re a is the sum of a_k cos((2k - d) t), with x = cos t
        for k, c in enumerate(a.tops):
            series[abs(2 * k - degree)] = series[abs(2 * k - degree)] + c
        bottom = a.bottom
    return in_basis(Expanded(series, bottom).polynomial(ring, window_of(convention)), None)


def _bounded_product(f: fmpq_mpoly, g: fmpq_mpoly, ring: Ring) -> fmpq_mpoly:
    within("terms", len(f) * len(g), "the number of terms in the product")
    return ring.times(f, g)


def named_gqsp_entry(theta: Sequence[Real], phi: Sequence[Real], lam: Real, convention: str) -> WrittenPoly:
    """U00, from the first column of the product of the M, or from the top row of that of the B."""
    require(len(theta) == len(phi) > 0, "theta and phi must be equally long, and not empty")
    product = NamedProduct([*theta, *phi, lam])
    a, b = product.phase(lam), product.zero
    for k, (theta_k, phi_k) in enumerate(zip(theta, phi, strict=True)):
        a = product.times(a, product.z) if k else a
        if ANGLE_CONVENTIONS[convention].factors == "M":
            cosine, sine = product.point(theta_k)
            a, b = product.mixed(a, cosine, b, sine), product.mixed(a, sine, b, cosine, -1)
            a = product.times(a, product.phase(phi_k))
        else:
            cosine, sine = product.point(phi_k)
            sine = product.times(sine, product.i)
            a, b = product.mixed(a, cosine, b, sine), product.mixed(a, sine, b, cosine)
            a, b = product.times(a, product.phase(theta_k)), product.times(b, product.phase(theta_k, -1))
    real, imag = (part.polynomial(product.ring) for part in product.parts(a, len(theta) - 1))
    return with_parts(real, imag)
