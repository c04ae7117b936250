"""The precisions of a loop that guesses, verifies and tries again, for as long as more bits can help."""

from collections.abc import Iterator

from flint import fmpq_poly

from ..kernel.arithmetic.chebyshev import height
from ..kernel.errors import Undecided
from ..numeric.searching import doubling

_MARGIN = 16  # times the bits that the conditioning explains; a failure past that has some other cause


def attempts(bits: int, may_cancel: int, what: str) -> Iterator[int]:
    """Doubling from `bits`. Raises Undecided once they far exceed those and the bits that may cancel."""
    for precision in doubling(bits):
        yield precision
        if precision >= _MARGIN * (bits + may_cancel):
            raise Undecided(f"found no {what} with {precision} bits, and more would not help")


def deepest_dip(series: fmpq_poly) -> int:
    """About the most bits by which a positive series can lie below the size of its terms, anywhere.

    Its least value is a root of a resultant, whose coefficients are about the degree times as long.
    """
    return series.degree() * (height(series) + series.degree())
