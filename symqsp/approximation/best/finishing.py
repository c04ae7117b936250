"""From an exchange in doubles to an exact polynomial with as many digits as were asked for.

The bounds of the class are first drawn in by a hair, so that the result is a member as it stands. Where
doubles lack the digits, Newton's method follows.
"""

import numpy as np
from flint import fmpq

from ...numeric.rationals import to_float, to_rational
from ...numeric.sampling import Series, as_vector
from .exchange import NOISE_MARGIN, Outcome, exchange, find_peaks
from .finished import MARGIN, Finished, exact, least_scale
from .levelling import Iterate, Nodes
from .newton import Newton

_ROUNDS = 40  # a settled exchange needs only a few more
_SPARE = 48  # the tolerance is this far below the last digit that was asked for
_QUIET = 64  # how far below the tolerance the noise is brought
_NEAR = 2.0**-10  # an excess, beside the level, from which Newton's method converges
_MOST_RESTARTS = 4


def finish(outcome: Outcome, digits: int) -> Finished | None:
    """None if the member is too large off the target for doubles to hold, or Newton's method fails."""
    with np.errstate(all="ignore"):
        tolerance = fmpq(1, _SPARE * 10**digits)
        # Newton's method, which the tails need, starts from all the digits that doubles have.
        enough = 0 if outcome.fit.programme.space.has_tails else to_float(tolerance) / _QUIET
        fit = outcome.advanced().quietened(enough)
        noise = NOISE_MARGIN * fit.noise
        wanted = to_float(tolerance) * fit.level
        is_exact_enough = wanted > noise and not fit.programme.space.has_tails
        can_be_refined = fit.programme.space.problem.is_proved and outcome.is_visible
        stays_in_doubles = is_exact_enough or not can_be_refined
        accuracy = max(wanted, noise)
        if stays_in_doubles:
            fit = _drawn_in(fit, MARGIN * accuracy)
        outcome = exchange(fit, to_float(tolerance), _ROUNDS)
        fit = outcome.fit.flattened(enough if stays_in_doubles else 0)
        is_near = outcome.is_settled or (not stays_in_doubles and outcome.excess < _NEAR * fit.level)
        is_held_by_base = fit.correction.size < max(_SPARE * accuracy, fit.level / 4)
        if not (is_near and is_held_by_base):
            return None
        if not stays_in_doubles:
            return _by_newton(fit, digits, tolerance)
        programme = fit.programme
        error = to_rational(max(fit.level, 0) + outcome.excess + accuracy / 2) * programme.panels.error_unit
        clearance = to_rational(accuracy / 4 * least_scale(fit)) * programme.panels.unit
        return Finished(exact(fit.base.terms, programme, fmpq(1)), error, clearance, fit)


def _by_newton(fit: Iterate, digits: int, tolerance: fmpq) -> Finished | None:
    """Near a degenerate optimum the corrections are large, and may raise a peak that was not followed."""
    programme, found = fit.programme, None
    for _ in range(_MOST_RESTARTS):
        newton = Newton(fit, digits, tolerance)
        found = newton.run()
        if found is None:
            break
        fit = Iterate(
            Nodes(programme, newton.reference), Series(as_vector(found.polynomial, programme.panels.unit))
        )
        if np.max(find_peaks(fit, 0).excesses, initial=0) <= _SPARE * fit.noise:
            break
    return found


def _drawn_in(fit: Iterate, amount: float) -> Iterate:
    """The fit on bounds that are tighter by what costs the level about `amount`."""
    if fit.programme.on_target.all():
        return fit
    margins = amount * fit.bound_scales(fit.points.places)
    programme = fit.programme.with_margins(fit.points.places, margins, inward=True)
    return Iterate(Nodes(programme, fit.points, fit.nodes), fit.base)
