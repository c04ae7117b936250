"""Tells a reading that explains a list of angles from one that would suit nearly any list.

It is a Monte Carlo test of significance. Unrelated lists of the same length, the decoys, are read in the same
way, and are given the same freedom to fit a scale. A reading is evidence only if they do worse.
"""

import math

import numpy as np

from ..numeric.sampling import Vector

_MOST_DECOYS = 256  # enough to see a chance of 1%
_FEWEST_DECOYS = 3  # a long list fits by chance only in a reading that all lists fit, which a few show
_AS_WELL = 4  # a decoy fits as well if its error is at most this many times the list's
_CHANCE = 1 / 16  # the share that may do so; each change halves it, since more such readings are tried
_OFTEN = 1 / 4  # a tolerance that this share of the decoys meet says nothing of the reading


def decoys(angles: Vector, most: int, keep_sizes: bool = False) -> Vector:
    """Random lists as the columns of a matrix, and the same on each run. There are about `most` or fewer.

    With `keep_sizes` each angle is about as large as the given one. That is for testing a change of unit,
    since small angles give the same entry whatever they are.
    """
    count = max(_FEWEST_DECOYS, min(most, _MOST_DECOYS))
    draws = np.random.default_rng(0).uniform(-1, 1, (len(angles), count))
    return 2 * angles[:, None] * draws if keep_sizes else math.pi * draws


def is_telling(error: float, decoy_errors: Vector, tolerance: float, changes: int) -> bool:
    """Whether a reading that makes so many changes fits the list better than chance would have it."""
    fit_as_well = np.mean(decoy_errors <= _AS_WELL * error)
    meet_tolerance = np.mean(decoy_errors <= tolerance)
    return bool(fit_as_well <= _CHANCE / 2**changes and meet_tolerance < _OFTEN)
