"""Sees when a target oscillates faster than the member can, so that higher degrees will not help at once."""

import math

import numpy as np

from .constraints import Points
from .levelling import Fit

_FEWEST = 12  # swings; a shorter plateau is as quick to climb as to skip


def plateau_end(fit: Fit) -> int:
    """About the degree whose ripples are as dense as the densest large swings of the error; or else 0.

    A polynomial that stays bounded cannot follow swings that come faster than its own ripples.
    """
    tube = fit.tube
    places, swings = tube.samples(fit.points.places), []
    for fence in np.flatnonzero(tube.on_target & (tube.sides > 0)):
        lower, upper = tube.spans[fence]
        held = places[(lower <= places) & (places <= upper)]
        if len(held) <= 2 * _FEWEST:
            continue
        values, rooms = tube.limits(Points(held, np.full(len(held), fence)))
        errors = (fit(held) - values) / rooms
        large = np.flatnonzero(np.abs(errors) > fit.level / 2)
        turns = np.flatnonzero(np.diff(np.sign(errors[large])))
        own = np.count_nonzero((lower <= fit.points.places) & (fit.points.places <= upper))
        if len(turns) > 2 * own + _FEWEST:
            before, after = large[turns], large[turns + 1]
            share = errors[before] / (errors[before] - errors[after])
            swings.append(np.arccos(held[before] + share * (held[after] - held[before])))
    frequency = 0.0
    for angles in swings:
        count = math.isqrt(len(angles))  # few enough to be local, and enough to average the samples' errors
        frequency = max(frequency, count * np.pi / (angles[:-count] - angles[count:]).min())
    return int(frequency * (1 if tube.space.parity is None else 2))
