"""A whole product of phases in the convention zy, beside a top row with exact coefficients.

`unitary` and `constructible` return no document, so they replay these claims themselves.
"""

from collections.abc import Sequence

from flint import fmpq

from ..arithmetic.chebyshev import l1_norm
from ..arithmetic.circuits import Row, rational_row
from ..circuits.roundings import rational_angles
from ..errors import require
from ..exact.constants import Real
from ..exact.neighbours import rounded_polynomial
from ..exact.polynomials import polynomial_with
from ..judgements import Cited, Lemma
from ..records import Claim, Judgement


def row_distance(phases: Sequence[Real], row: Row, bits: int) -> fmpq:
    """At least the sum of the errors of all the row's coefficients, and so its error in operator norm."""
    rational, moves = rational_angles(phases, bits)
    product, drift = rational_row(tuple(rational), "zy", bits)
    require(row.degree == product.degree, "the row has another degree than the product")
    coefficients = 2 * (product.degree + 1)  # none is off by more than the norm of the whole error
    distance = coefficients * (drift + moves)  # the changes of unitary factors add
    for own, given in ((product.a, row.a), (product.b, row.b)):
        near = rounded_polynomial(polynomial_with(given.coeffs()), bits)
        distance += l1_norm(own - near.polynomial.terms) + near.slack
    return distance


class ProductFit(Claim):
    """On the unit circle, the product of the phases is within `error` of the matrix with this top row."""

    phases: Sequence[Real]
    row: Row
    bits: int
    error: fmpq

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.PRODUCT, self._is_near_row)]

    def _is_near_row(self) -> None:
        require(row_distance(self.phases, self.row, self.bits) <= self.error, "the product may be further")


class ProbabilityFit(Claim):
    """On the unit circle, the row and its `Row.probability` are within `error` of the product's."""

    product: ProductFit
    error: fmpq

    def judgements(self) -> list[Judgement]:
        return self.product.judgements()

    def check_keys(self) -> None:
        e = self.product.error  # the probability is the square of a length of at most 1
        require(e * (2 + e) <= self.error, "the probability may be further")
