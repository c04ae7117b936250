"""The time that one call has left."""

import time

from ...kernel.errors import Datum, LimitExceeded


class Clock:
    """It starts when it is first read."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._deadline: float | None = None

    def is_out(self) -> bool:
        if self._deadline is None:
            self._deadline = time.monotonic() + self._seconds
        return time.monotonic() > self._deadline

    def error(self) -> LimitExceeded:
        words = f"no answer within the timeout of {self._seconds:g} s"
        return LimitExceeded(Datum(words, {"limit": "timeout", "allowed": self._seconds}))
