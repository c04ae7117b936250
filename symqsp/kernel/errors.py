"""The exceptions that symqsp raises. A refutation is a result, never an exception."""

from collections.abc import Iterator
from contextlib import contextmanager


class SymqspError(Exception):
    """Base of every error that symqsp raises on purpose. Its arguments are the pieces of its message."""

    def __str__(self) -> str:
        return "".join(map(str, self.args))


class InputError(SymqspError, ValueError):
    """The input is malformed or ambiguous. The message names the cause (exit code 2)."""


class RefusedDocument(InputError):
    """The input is a document, but the checker does not accept it."""


class Undecided(SymqspError):
    """Neither a proof nor a refutation was found (exit code 3)."""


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
