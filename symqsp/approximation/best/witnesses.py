"""A lower bound for a long reference, from the very polynomial that it levels.

The kernel then needs no weights, and only evaluates that polynomial in doubles.
"""

from array import array
from contextlib import suppress

import numpy as np
from flint import ctx

from ...kernel.proofs.floors import Winding
from ...kernel.targets.functions import Singular
from ...kernel.targets.models import Target
from ...numeric.rationals import to_float
from ...numeric.sampling import Vector
from ..approximant import LowerBound, safe_floor
from .levelling import Iterate, Nodes

_FEWEST = 2500  # points; fewer are listed, and every export can then use them
_KERNEL_NOISE = 2.0**-42  # about the width of the kernel's values, beside the sum of the coefficients
_SPARE = 64  # how far below the last digit that noise must be
_BITS = 128  # enough to tell a point from the end of its interval
_INSIDE = 2.0**-50  # of an angle, so that a point at the end of an interval is certainly on it
_OFF_END = 2.0**-40  # the same at the ends of the window, where x is of second order in the angle


def can_wind(fit: Iterate, digits: int) -> bool:
    """Whether the reference is long, and doubles hold these digits of its level."""
    programme = fit.programme
    space, problem = programme.space, programme.space.problem
    if len(fit.points.places) < _FEWEST or space.has_tails or not problem.is_proved:
        return False
    if (programme.mirrors[fit.points.constraints] < 0).any():
        return False
    return _SPARE * _noise(fit) < fit.level * 10.0**-digits


def _noise(fit: Iterate) -> float:
    size = max(np.abs(fit.base.terms).sum(), 1)
    return float(_KERNEL_NOISE * size / fit.inverse_weights[fit.inverse_weights > 0].min())


def winding_floor(fit: Iterate, digits: int) -> LowerBound | None:
    """For a fit that `can_wind`. None if the kernel does not confirm its level to these digits."""
    programme, tolerance = fit.programme, 10.0**-digits / _SPARE
    space, problem = programme.space, programme.space.problem
    on_target = programme.on_target[fit.points.constraints]
    with np.errstate(all="ignore"):
        if not on_target.all():  # the witness must pass each bound that it meets
            margins = tolerance * fit.level * fit.bound_scales(fit.points.places)
            programme = programme.with_margins(fit.points.places, margins, inward=False)
            fit = Iterate(Nodes(programme, fit.points, fit.nodes), fit.base)
        fit = fit.flattened(tolerance / _SPARE)
    proof = Winding(
        bits=_BITS,
        sign=int(programme.sides[fit.points.constraints[-1]]),
        spans=list(map(problem.narrowed, problem.intervals)),
        domain=space.window,
        witness=array("d", (fit.base.terms * to_float(programme.panels.unit)).tobytes()),
        angles=array("d", _angles(fit)[::-1].tobytes()),
        limits="".join(np.where(on_target, "t", "c")[::-1]),
    )
    assert isinstance(problem.target, Target)
    with suppress(Singular), ctx.workprec(_BITS):
        ball = proof.floor(problem.target, problem.weight, space.rivals)
        if ball / programme.panels.error_unit > fit.level * (1 - _SPARE * tolerance / 8):
            return safe_floor(ball, proof)
    return None


def _angles(fit: Iterate) -> Vector:
    """Those of the reference, over pi. A point at the end of an interval is moved just inside."""
    programme, (places, constraints) = fit.programme, fit.points
    window, problem = programme.space.window, programme.space.problem
    parts = [problem.narrowed(each.part) if each.on_target else window for each in programme.constraints]
    ends = np.arccos([[to_float(window.local(end)) for end in part] for part in parts]) / np.pi
    rooms = _INSIDE / np.maximum(np.sin(np.pi * ends), _INSIDE / _OFF_END)
    highest, lowest = (ends + rooms * [-1, 1])[constraints].T
    return np.asarray(
        np.clip(np.arccos(np.clip(programme.local(places).heads, -1, 1)) / np.pi, lowest, highest)
    )
