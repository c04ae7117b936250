"""The exceptions that symqsp raises. A refutation is a result, never an exception."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from fractions import Fraction


class Datum(NamedTuple):
    """Words of a message, with the `facts` that they state. Those become attributes of `Undecided`."""

    words: str
    facts: dict[str, object]

    def __str__(self) -> str:
        return self.words


class SymqspError(Exception):
    """Base of every error that symqsp raises on purpose. Its arguments are the pieces of its message."""

    def __str__(self) -> str:
        return "".join(map(str, self.args))


class InputError(SymqspError, ValueError):
    """The input is malformed or ambiguous. The message names the cause (exit code 2)."""


class RefusedDocument(InputError):
    """The input is a document, but the checker does not accept it."""


class Undecided(SymqspError):
    """Neither a proof nor a refutation was found (exit code 3). An attribute is None if it does not apply."""

    #: The name of the limit that was met, or "timeout".
    limit: str | None = None
    #: The value of that limit.
    allowed: float | None = None
    #: The amount that was past it. Later work may need more still.
    needed: int | None = None
    #: The last degree that the search solved.
    best_degree: int | None = None
    #: Its error, which is an estimate unless `is_best_proved`.
    best_error: "Fraction | None" = None
    #: Whether a member of that degree is proved to be within `best_error`.
    is_best_proved: bool | None = None
    #: An estimate of the bits in each angle that would do.
    bits: int | None = None

    def __init__(self, *args: object) -> None:
        super().__init__(*args)
        for argument in args:
            for piece in getattr(argument, "pieces", [argument]):
                vars(self).update(getattr(piece, "facts", {}))


class LimitExceeded(Undecided):
    """The job is past a stated limit; `symqsp.limits` raises it (exit code 3)."""


class Refusal(SymqspError):
    """A claim does not follow from the document."""


def require(holds: bool, otherwise: str) -> None:
    """Refuse unless `holds`. Pass ball comparisons as they are: they are true only when certain."""
    if not holds:
        raise Refusal(otherwise)


@contextmanager
def own_proof() -> Iterator[None]:
    """Goes round the replay of a proof that a search has just made. A refusal is then our fault."""
    try:
        yield
    except Refusal as refusal:
        raise Undecided(f"the checker refused our own proof, which is a fault in symqsp: {refusal}") from None


def excerpt(text: object, length: int = 40) -> str:
    """Quote users' text for a message: short, on one line, with control characters escaped."""
    shown = str(text)
    return repr(shown if len(shown) <= length else shown[: length - 3] + "...")
