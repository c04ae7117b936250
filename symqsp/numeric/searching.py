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
        low = high - step
        while low >= 0 and holds(low):
            step *= 2
            high, low = low, low - step
    else:
        low = guess
        high = low + step
        while not holds(high):
            step *= 2
            low, high = high, high + step
    start = max(low + 1, 0)
    return start + bisect_left(range(start, high), True, key=holds)


def doubling(bits: int) -> Iterator[int]:
    """Yield working precisions for a try, verify, raise loop. It ends only by LimitExceeded."""
    while True:
        yield working_bits(bits)
        bits *= 2
