"""Sees when a target oscillates faster than the member can, so that higher degrees will not help at once."""

import math

import numpy as np

from .levelling import Iterate
from .programme import Points

_FEWEST = 12  # swings; a shorter plateau is as quick to climb as to skip


def plateau_end(fit: Iterate) -> int:
    """About the degree whose ripples are as dense as the densest large swings of the error; or else 0.

    A polynomial that stays bounded cannot follow swings that come faster than its own ripples.
    """
    programme = fit.programme
    places = programme.samples(fit.points.places)
    zeros = []  # of the error, as angles, on each interval where it swings faster than the member
    for constraint in np.flatnonzero(programme.on_target & (programme.sides > 0)):
        lower, upper = programme.spans[constraint]
        held = places[(lower <= places) & (places <= upper)]
        if len(held) <= 2 * _FEWEST:
            continue
        values, inverse_weights = programme.limits(Points(held, np.full(len(held), constraint)))
        errors = (fit(held) - values) / inverse_weights
        large = np.flatnonzero(np.abs(errors) > fit.level / 2)
        crossings = np.flatnonzero(np.diff(np.sign(errors[large])))
        own = np.count_nonzero((lower <= fit.points.places) & (fit.points.places <= upper))
        if len(crossings) > 2 * own + _FEWEST:
            before, after = large[crossings], large[crossings + 1]
            share = errors[before] / (errors[before] - errors[after])
            zeros.append(np.arccos(held[before] + share * (held[after] - held[before])))
    frequency = 0.0
    for angles in zeros:
        count = math.isqrt(len(angles))  # few enough to be local, and enough to average the samples' errors
        frequency = max(frequency, count * np.pi / (angles[:-count] - angles[count:]).min())
    return int(frequency * (1 if programme.space.parity is None else 2))
