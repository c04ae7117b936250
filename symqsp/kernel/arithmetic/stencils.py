"""Finite differences that turn samples of a cosine sum into a Taylor model. See docs/rounding.md."""

import math
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz_mat, fmpz_poly

from .chebyshev import l1_norm
from .numbers import power_of_two


class Stencil(NamedTuple):
    """Row j of `weights`, over 2^shift, has the first coefficients of the j-th Lagrange polynomial.

    The nodes are y = -2 reach, ..., -2, 0, 2, ..., 2 reach, and the model is used for |y| <= 1.
    """

    reach: int
    weights: fmpz_mat
    shift: int
    gain: fmpq  # the sum of the weights' moduli: how much the samples' errors can grow
    defect: fmpq  # bounds the model's error for exact samples, per unit of the sum's largest modulus


@lru_cache(maxsize=8)
def stencil_for(frequency: fmpq, bits: int) -> Stencil:
    """A stencil good to about 2^-bits, for a sum whose derivative of order m in y is at most frequency^m."""
    small = power_of_two(-bits)
    order = next(m for m in count(4) if frequency**m < small * math.factorial(m))
    reach = next(r for r in count(order // 2) if frequency ** (2 * r + 1) < small)
    nodes = range(-2 * reach, 2 * reach + 1, 2)
    vanishing = math.prod((fmpz_poly([-y, 1]) for y in nodes), start=fmpz_poly([1]))
    shift, rows = bits + (len(nodes) * order).bit_length(), []
    for y in nodes:
        others = vanishing // fmpz_poly([-y, 1])
        at_node = others(y)
        rows.append([(others[k] << shift) // at_node for k in range(order)])
    rounding = len(nodes) * order * power_of_two(-shift)
    interpolation = 2 * l1_norm(fmpq_poly(vanishing)) * frequency ** len(nodes) / math.factorial(len(nodes))
    gain = sum(abs(weight) for row in rows for weight in row) * power_of_two(-shift)
    defect = interpolation + frequency**order / math.factorial(order) + 2 * rounding
    return Stencil(reach, fmpz_mat(rows), shift, gain, defect)
