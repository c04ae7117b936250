"""Brings a document of an older version to the one that the kernel reads.

Nothing here is trusted. The kernel replays what comes out, and it takes the claims from the visible keys,
of which only `version` is changed. Each old proof needs only its hints rewritten, so nothing is searched for,
and a proof that was damaged stays so.
"""

from typing import Any, NamedTuple

from ..kernel.documents import VERSION, open_document, replay
from ..kernel.records import Claim, Document, Json

_WITH_PROOFS = ("proof", "guesses")  # a guess has a `proof` of its own
_DEFAULT_GUARD = 64  # bits, as versions 1 to 3 specified
_SEGMENT_KEYS = {"span", "order", "scale"}
_DEEPEST = 6  # levels, down to guesses[k].near.proof.segments[j]; a forged document may have many more


class Replayed(NamedTuple):
    """A document that the kernel has accepted: as JSON of today's version, as it was read, and its claims."""

    raw: Json
    document: Document
    claims: list[Claim]


def is_old(raw: Any) -> bool:
    return isinstance(raw, dict) and type(raw.get("version")) is int and 1 <= raw["version"] < VERSION


def upgraded(raw: Any) -> Any:
    """An old document in today's layout, for reading its data. Anything else is returned as it is."""
    if not is_old(raw):
        return raw
    document = raw | {"version": VERSION}
    if "limits_at" in document:  # before version 4 this key, even if empty, tightened every series
        document |= {key: _tightened(document[key], _DEEPEST) for key in _WITH_PROOFS if key in document}
    if isinstance(document.get("proof"), dict):
        proof = document["proof"] = dict(document["proof"])
        if proof.get("factored") is True and document.get("kind") == "interpolant":
            del proof["factored"]  # it warned checkers that multiply the factors out
        if document.get("kind") != "design" and ("phases" in document or "parts" in document):
            _add_guard(proof)
    return document


def _add_guard(proof: Json) -> None:
    """Fold `guard` into `bits`, in place: old versions multiplied phases out at their sum.

    Malformed values are left for the kernel to refuse.
    """
    bits, guard = proof.get("bits"), proof.get("guard", _DEFAULT_GUARD)
    if type(bits) is int and type(guard) is int and bits >= 2 and guard >= 0:
        proof["bits"] = bits + guard
        proof.pop("guard", None)


def _tightened(value: Any, depth: int) -> Any:
    """A copy in which each segment of an error's proof is marked as tightened."""
    if depth == 0:
        return value
    if isinstance(value, list):
        return [_tightened(item, depth - 1) for item in value]
    if not isinstance(value, dict):
        return value
    if value.keys() >= _SEGMENT_KEYS:
        return {"tightened": True} | value
    return {key: _tightened(item, depth - 1) for key, item in value.items()}


def replayed(raw: Any) -> Replayed:
    """Replay a document of any version. InputError if it is none, and Refusal if a claim does not follow."""
    current = upgraded(raw)
    document = open_document(current)
    return Replayed(current, document, replay(document))
