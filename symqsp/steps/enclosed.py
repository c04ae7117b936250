"""An exact polynomial to stand for a document whose coefficients are only enclosed."""

from ..kernel.arithmetic.intervals import UNIT
from ..kernel.arithmetic.numbers import floor_log10, power_of_ten, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.bernstein import EnclosedBernstein
from ..kernel.claims.interpolants import Enclosed, EnclosedInterpolant, StandIn, Zeros, distance_from_true
from ..kernel.claims.steps import bernstein_step
from ..kernel.errors import own_proof
from ..kernel.exact.constants import Real
from ..kernel.proofs.double_zeros import all_rational
from ..kernel.proofs.gaps import error_scale, in_form
from .bernstein import enclose, is_cheap_exactly
from .claims import formed
from .double_zeros import solve_for_lifting
from .exact_interpolants import exact_height, rational_interpolant
from .lifting import lift, mixed

_LONGEST_EXACT = 5_000_000  # bits in all, past which squares and phases get slow
_ONLY_ENCLOSED = "the document only encloses its coefficients"


def stand_in(enclosed: Enclosed) -> tuple[Poly, str]:
    """The true polynomial if it is rational and short, or else one lifted just off its zeros; and which."""
    form = enclosed.given.step.form
    digits = max(-floor_log10(enclosed.radius), 30) + 10
    if isinstance(enclosed, EnclosedBernstein):
        degree = enclosed.given.degree
        if is_cheap_exactly(degree, form):
            p = in_form(bernstein_step(degree).on(UNIT), form)
            return p, f"{_ONLY_ENCLOSED}; p is the true polynomial, from its degree"
        p, finer = _lifted_bernstein(degree, form, digits)
    else:
        zeros = enclosed.given.zeros
        rationals = all_rational(zeros)
        if rationals and len(zeros) * exact_height(zeros) <= _LONGEST_EXACT:
            p = in_form(rational_interpolant(rationals).on(UNIT), form)
            return p, f"{_ONLY_ENCLOSED}; p is the true polynomial, from its zeros"
        p, finer = _lifted_interpolant(zeros, form, digits)
    claim = StandIn(finer, p, round_up(distance_from_true(p, finer), 2))
    with own_proof():
        claim.replay()
    return p, f"{_ONLY_ENCLOSED}; {claim.sentence()}"


def _lifted_interpolant(zeros: list[Real], form: str, digits: int) -> tuple[Poly, Enclosed]:
    """The lifted polynomial, and an enclosure fine enough to measure its distance from the true one."""
    solved, draft = solve_for_lifting(zeros, digits, [])
    given = Zeros(formed(solved.rounded, form), 4 * len(zeros) + 1, zeros, solved.true.bits)
    return in_form(lift(draft, digits), form), EnclosedInterpolant(given, solved.radius * error_scale(form))


def _lifted_bernstein(degree: int, form: str, digits: int) -> tuple[Poly, Enclosed]:
    """Likewise. The series is cut where it is negligible, so its degree is far lower than the true one's."""
    weight = power_of_ten(-digits)
    unit = weight * power_of_ten(-len(str(degree)) - 3)  # all the roundings together are far below the lift
    finer = enclose(degree, form, unit)
    series = finer.given.step.probability
    if form == "probability" and degree % 4 == 3:
        weight = -weight  # what stands for a non-member must not be lifted into the class
    return in_form(mixed(series, (series.degree + 1) // 2, weight, unit), form), finer
