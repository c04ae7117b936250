"""A whole product of phases in the convention zy, beside a top row with rational coefficients.

`unitary` and `constructible` return no document, so they replay these claims themselves.
"""

from flint import fmpq

from ..arithmetic.chebyshev import l1_norm
from ..arithmetic.circuits import Row, rational_row
from ..errors import require
from ..judgements import Cited, Lemma
from ..records import Claim, Judgement


def row_distance(phases: list[fmpq], row: Row, bits: int) -> fmpq:
    """At least the sum of the errors of all the row's coefficients, and so its error in operator norm."""
    product, drift = rational_row(tuple(phases), "zy", bits)
    require(row.degree == product.degree, "the row has another degree than the product")
    coefficients = 2 * (product.degree + 1)  # none is off by more than the norm of the whole error
    return l1_norm(product.a - row.a) + l1_norm(product.b - row.b) + coefficients * drift


class ProductFit(Claim):
    """On the unit circle, the product of the phases is within `error` of the matrix with this top row."""

    phases: list[fmpq]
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
