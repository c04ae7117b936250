"""Search over the integers, and over precisions."""

from bisect import bisect_left
from collections.abc import Callable, Iterator

from ..kernel.limits import working_bits


def first_true(holds: Callable[[int], bool], guess: int) -> int:
    """The least n >= 0 where `holds`, which must stay true from there on. Gallops out from `guess`.

    >>> first_true(lambda n: n * n >= 1000, guess=3)
    32
    """
    step = 1
    if holds(guess):
        high = guess
        while (low := high - step) >= 0 and holds(low):
            high, step = low, 2 * step
    else:
        low = guess
        while not holds(high := low + step):
            low, step = high, 2 * step
    start = max(low + 1, 0)
    return start + bisect_left(range(start, high), True, key=holds)


def doubling(bits: int) -> Iterator[int]:
    """Yield working precisions for a try, verify, raise loop. It ends only by LimitExceeded."""
    while True:
        yield working_bits(bits)
        bits *= 2
