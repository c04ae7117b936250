"""What an exchange in doubles hands over: an exact polynomial, and its reference as a certificate."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from ...kernel.arithmetic.poly import Poly
from ...kernel.proofs.floors import Touch
from ...numeric.sampling import Vector, as_terms
from .levelling import Iterate
from .programme import Points, Programme

MARGIN = 3  # tolerances, by which the bounds of the class are drawn in
_ROUGH_BITS = 12  # of a reference that only has to rule out a goal


class Finished(NamedTuple):
    """`clearance` is about how far the polynomial can move and still be a member with that `error`.

    The lower bound is to come from the `reference`: its points, or the fit in doubles that has them.
    """

    polynomial: Poly
    error: fmpq
    clearance: fmpq
    reference: list[Touch] | Iterate


def touches_of(programme: Programme, points: Points, xs: Sequence[fmpq] | None = None) -> list[Touch]:
    """A reference as a certificate. At 0 and 1, P and Q are bounded from both sides."""
    xs = programme.exact_points(points, _ROUGH_BITS) if xs is None else xs
    ends = [Touch(x, False) for x in programme.space.roots if programme.space.parity is None]
    touches = map(Touch, xs, programme.on_target[points.constraints].tolist())
    return sorted([*ends, *touches], key=lambda touch: touch.x)


def least_scale(fit: Iterate) -> float:
    """The smallest of the reference's `bound_scales`, which limits how far the member may be moved."""
    return float(min(fit.bound_scales(fit.points.places).min(), 1))


def exact(terms: Vector, programme: Programme, size: fmpq) -> Poly:
    """`size` times a series in the programme's own unit."""
    return Poly(as_terms(terms, size * programme.panels.unit), programme.space.window)
