"""Reads the zeros that `step` is given: a list, or a file that holds one."""

import os
import re
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

from ..formats.reading import read_coefficients
from ..kernel.arithmetic.numbers import HALF
from ..kernel.errors import InputError
from ..kernel.exact.constants import Constant, Real
from ..kernel.limits import within
from ..messages import Message
from ..numeric.rationals import approximately
from .listed import listed
from .options import positive_real

_EXTENSION = re.compile(r"\.(?!pi$)[A-Za-z]{2,4}$|\.h(df)?5$")  # which no number or constant ends in


def read_zeros(zeros: Any, select: str | None) -> tuple[list[Real], tuple[str, ...]]:
    """The zeros in increasing order, and the notes on reading them."""
    items: Iterable[Any]
    notes: tuple[str, ...] = ()
    if names_a_file(zeros):
        items, notes = _from_file(zeros, select)
    elif select is not None:
        raise InputError(
            Message("{--select} names an array or a column of a file, but {--zeros} is not a file")
        )
    else:
        items = listed(zeros)
    items = list(items)
    if not items:
        raise InputError(Message("{--zeros} needs at least one zero"))
    within("degree", 4 * len(items) + 1, "the degree")
    points = sorted(positive_real(item, "zeros", HALF) for item in items)
    for a, b in pairwise(points):
        if a == b:
            raise InputError(Message("{--zeros} repeats {}; list each double zero once", _repeated(a, b)))
    return points, notes


def _repeated(first: Real, second: Real) -> str:
    """With both spellings, if they differ."""
    texts = dict.fromkeys(str(a) if isinstance(a, Constant) else approximately(a) for a in (first, second))
    return ", as ".join(texts)


def names_a_file(zeros: Any) -> bool:
    if isinstance(zeros, str):
        return zeros == "-" or os.path.isfile(zeros) or bool(_EXTENSION.search(zeros))
    return isinstance(zeros, os.PathLike)


def _from_file(path: Any, select: str | None) -> tuple[Iterable[Any], tuple[str, ...]]:
    """Doubles are left as floats, so that a saved array means what the array itself does."""
    data = read_coefficients(path, {"select": select}, on_circle=False)
    # One number is read as a constant polynomial.
    if data.enclosed is not None or (data.basis is not None and len(data.values) > 1):
        raise InputError(Message("{}: {--zeros} takes a list of numbers, but this is a polynomial", path))
    return data.values, data.notes
