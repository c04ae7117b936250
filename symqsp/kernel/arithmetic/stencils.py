"""Finite differences that turn samples of a cosine sum into a Taylor model.

The model is the start of the Lagrange interpolant through the nearest samples. Its error is bounded in
docs/rounding.md, under "From samples to a model", whose symbols are given in the comments.
"""

import math
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz_mat, fmpz_poly

from .chebyshev import l1_norm
from .numbers import power_of_two


class Stencil(NamedTuple):
    """Row j of `weights`, over 2^shift, has the first coefficients of the j-th Lagrange polynomial.

    The nodes are y = -2 reach, ..., -2, 0, 2, ..., 2 reach, and the model is used for |y| <= 1. The rows of
    y and -y agree exactly, but for the signs of their odd coefficients.
    """

    reach: int  # R
    weights: fmpz_mat  # A
    shift: int
    gain: fmpq  # Lambda, the sum of the weights' moduli: how much the samples' errors can grow
    defect: fmpq  # bounds the model's error for exact samples, per unit of the sum's largest modulus

    @property
    def width(self) -> int:
        """The number of samples that a model is made from."""
        return 2 * self.reach + 1

    @property
    def order(self) -> int:
        """The number of coefficients in a model."""
        return self.weights.ncols()

    def slack(self, peak: fmpq | int, sample_error: fmpq) -> fmpq:
        """Bounds a model's error, before it is made integers, for a sum of modulus at most `peak`."""
        with_exact_samples = peak * self.defect
        from_samples = sample_error * (self.gain + 1)  # the unrounded weights' gain is within 1 of `gain`
        return with_exact_samples + from_samples


@lru_cache(maxsize=8)
def stencil_for(frequency: fmpq, bits: int) -> Stencil:
    """A stencil good to about 2^-bits, for a sum whose derivative of order m in y is at most frequency^m.

    The frequency must be below 1.
    """
    goal = power_of_two(-bits)
    # These two choices only make the defect small. The bound computed for it holds whatever they are.
    order = next(m for m in count(4) if frequency**m < goal * math.factorial(m))  # T
    reach = next(r for r in count(order // 2) if frequency ** (2 * r + 1) < goal)
    nodes = range(-2 * reach, 2 * reach + 1, 2)
    width = len(nodes)  # m
    vanishing = math.prod((fmpz_poly([-y, 1]) for y in nodes), start=fmpz_poly([1]))  # W
    shift = bits + (width * order).bit_length()  # so that rounding all the weights costs less than the goal
    rows = []
    for y in nodes[reach:]:
        others = vanishing // fmpz_poly([-y, 1])
        at_node = others(y)
        rows.append([(others[k] << shift) // at_node for k in range(order)])
    rows[:0] = [[weight * (-1) ** k for k, weight in enumerate(row)] for row in rows[:0:-1]]  # at -y
    gain = sum(abs(weight) for row in rows for weight in row) * power_of_two(-shift)

    # The three terms of the defect, each per unit of M, the sum's largest modulus.
    # In the first, the derivatives of order m and above add up to less than twice the first of them.
    interpolation = 2 * l1_norm(fmpq_poly(vanishing)) * frequency**width / math.factorial(width)
    taylor_remainder = frequency**order / math.factorial(order)
    weight_rounding = 2 * width * order * power_of_two(-shift)  # each weight acts on at most 2M
    return Stencil(reach, fmpz_mat(rows), shift, gain, interpolation + taylor_remainder + weight_rounding)
