"""An exact polynomial to stand for a document whose coefficients are only enclosed."""

from flint import fmpq

from ..kernel.arithmetic.chebyshev import l1_norm
from ..kernel.arithmetic.intervals import UNIT
from ..kernel.arithmetic.numbers import abbreviate, floor_log10, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.steps import FORMS, error_scale, in_form
from .double_zeros import exact_height, exact_interpolant, solve_for_lifting
from .lifting import lift

_LONGEST_EXACT = 5_000_000  # bits in all, past which squares and phases get slow


def stand_in(zeros: list[fmpq], form: str, radius: fmpq) -> tuple[Poly, str]:
    """The true polynomial if it is short enough, or else one lifted just off its zeros; and which it is."""
    if len(zeros) * exact_height(zeros) <= _LONGEST_EXACT:
        p = in_form(exact_interpolant(zeros).on(UNIT), form)
        return p, "the document only encloses its coefficients; p is the true polynomial, from its zeros"
    digits = max(-floor_log10(radius), 30) + 10
    solved, design = solve_for_lifting(zeros, digits, [])
    p = lift(design, digits)
    distance = l1_norm((p - solved.rounded).terms) + (p.degree + 1) * solved.radius
    bound = round_up(distance * error_scale(form), 2)
    window = FORMS[form].home()
    return in_form(p, form), (
        "the document only encloses its coefficients; "
        f"p is an exact polynomial within {abbreviate(bound)} of the true one on {window}"
    )
