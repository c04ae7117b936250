"""Replays a document. It imports `core` alone, and never searches. docs/document.md is its specification."""

from collections.abc import Callable, Iterator
from typing import Any

from ..core.document import Fields, open_document
from ..core.errors import InputError
from .approximation import replay_approximation
from .extremes import replay_range
from .interpolant import replay_interpolant
from .membership import replay_membership
from .refusal import Refusal, require
from .repairs import replay_repair
from .steps import replay_step
from .synthesis import replay_phases, replay_squares, replay_verification

__all__ = ["Refusal", "replay"]

KINDS: dict[str, Callable[[Fields], Iterator[str]]] = {
    "membership": replay_membership,
    "step": replay_step,
    "interpolant": replay_interpolant,
    "squares": replay_squares,
    "phases": replay_phases,
    "verification": replay_verification,
    "range": replay_range,
    "repair": replay_repair,
    "approximation": replay_approximation,
}


def replay(raw: Any) -> list[str]:
    """Verify every claim of a parsed document, and return them in words.

    Raises Refusal if one does not follow, InputError if this is not a document that we can read, and
    Undecided past a limit.
    """
    document = open_document(raw)
    try:
        claims = list(KINDS[document.choice("kind", list(KINDS))](document))
        if "estimates" in document:
            document.fields("estimates").as_numbers()  # they claim nothing
    except InputError as error:
        raise Refusal(str(error)) from None
    unread = next(document.unread(), None)
    require(unread is None, f"{unread!r} is not a claim that this document proves")
    return claims
