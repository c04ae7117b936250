"""The polynomial of Lemma 3.3 for zeros that hold names."""

from collections.abc import Sequence

from flint import fmpq, fmpq_mpoly

from ..kernel.arithmetic.intervals import UNIT
from ..kernel.exact import terms
from ..kernel.exact.constants import Real, from_node
from ..kernel.exact.polynomials import RealPoly, polynomial_with
from ..kernel.exact.rings import Quotient, Ring
from ..kernel.targets.expressions import Node
from .exact_interpolants import interpolant_in_ring


def named_step(zeros: Sequence[Real], form: str) -> RealPoly:
    """In powers of x, with each coefficient in lowest terms and factored."""
    (top, bottom), ring = interpolant_in_ring(zeros)
    index = ring.variables.index(terms.VARIABLE)
    if form == "sign":  # 2 p((x + 1)/2) - 1
        images = list(ring.context.gens())
        images[index] = images[index] * UNIT.radius + UNIT.centre
        top = 2 * top.compose(*images) - bottom
    lowest = (Quotient(c, bottom).lowest() for c in ring.in_powers(top, index))
    return polynomial_with(
        from_node(terms.product(*_factors(a, ring, 1), *_factors(b, ring, -1))) if a else fmpq(0)
        for a, b in lowest
    )


def _factors(f: fmpq_mpoly, ring: Ring, exponent: int) -> list[Node]:
    """Those of a power of f."""
    content, factors = f.factor()
    powers = (terms.power(ring.node(factor), exponent * int(times)) for factor, times in factors)
    return [terms.number(content**exponent), *powers]
