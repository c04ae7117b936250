"""Brings a document of an older version to the one that the kernel reads.

Nothing here is trusted. The kernel replays what comes out, and it takes the claims from the visible keys,
of which only `version` is changed.
"""

from typing import Any, NamedTuple

from ..kernel.documents import VERSION, open_document, replay
from ..kernel.records import Claim, Document, Json


class Replayed(NamedTuple):
    """A document that the kernel has accepted: as JSON of today's version, as it was read, and its claims."""

    raw: Json
    document: Document
    claims: list[Claim]


def is_old(raw: Any) -> bool:
    return isinstance(raw, dict) and type(raw.get("version")) is int and 1 <= raw["version"] < VERSION


def upgraded(raw: Any) -> Any:
    """An old document in today's layout, for reading its data. Anything else is returned as it is."""
    return raw | {"version": VERSION} if is_old(raw) else raw


def replayed(raw: Any) -> Replayed:
    """Replay a document of any version. InputError if it is none, and Refusal if a claim does not follow."""
    current = upgraded(raw)
    document = open_document(current)
    return Replayed(current, document, replay(document))
