"""The `check` command, and `load`. Neither imports a search."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..formats.files import decode, read_bytes
from ..helpers.turns import in_turn
from ..kernel.arithmetic.grid import floats_allowed
from ..kernel.documents import load_json, open_document, replay
from ..kernel.errors import InputError, Refusal, excerpt
from ..results import Result, checked_result


@dataclass(frozen=True)
class Replay:
    """What the checker made of some documents. It is true exactly when nothing was refused."""

    claims: tuple[str, ...]
    refusals: tuple[str, ...]

    @property
    def valid(self) -> bool:
        return not self.refusals

    def __bool__(self) -> bool:
        return self.valid

    def __str__(self) -> str:
        lines = [
            *(f"verified {claim}" for claim in self.claims),
            *(f"REFUSED  {why}" for why in self.refusals),
        ]
        return "\n".join(lines)


def raw_document(source: Any) -> Any:
    """The parsed JSON of a result, a dict, JSON text or a file."""
    if isinstance(source, Result):
        return source.document
    if isinstance(source, Mapping):
        return dict(source)
    if isinstance(source, str) and source.lstrip().startswith("{"):
        return load_json(source)
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected a result, a document or a file name, not {excerpt(source)}")
    return load_json(decode(read_bytes(source)))


@in_turn
def check(*documents: Any, balls: bool = False) -> Replay:
    """Replay every claim of each document: a result, a dict, JSON text or a file.

    A claim that does not follow makes the answer false. InputError means that something is not a
    document of a known version at all, and Undecided that it is past a limit. With `balls`, no
    floating-point number takes part in any proof, however long that takes.

    >>> import symqsp
    >>> document = symqsp.certify("x^3").document
    >>> print(check(document))
    verified p is in P
    >>> bool(check(document | {"class": "Q"}))
    False
    """
    if not documents:
        raise InputError("there is no document to check")
    claims: list[str] = []
    refusals: list[str] = []
    for number, source in enumerate(documents, 1):
        name = source if isinstance(source, os.PathLike) else f"document {number}"
        prefix = f"{name}: " if len(documents) > 1 else ""
        token = floats_allowed.set(not balls)
        try:
            sentences = [claim.sentence() for claim in replay(open_document(raw_document(source)))]
            claims += [prefix + sentence for sentence in sentences if sentence]
        except Refusal as refusal:
            refusals.append(f"{prefix}{refusal}")
        finally:
            floats_allowed.reset(token)
    return Replay(tuple(claims), tuple(refusals))


@in_turn
def load(document: Any) -> Result:
    """Turn a stored document back into a result. It is replayed first: InputError if it is refused."""
    if isinstance(document, Result):
        return document
    try:
        return checked_result(raw_document(document))
    except Refusal as refusal:
        raise InputError(f"the document does not pass the checker: {refusal}") from None
