"""`keep=FOLDER` on a solver. Beside each document lies a receipt, which ties it to the call that it answers.

A document states its claims, but not every option that led to them. So the receipt holds the call in full,
and the digest of the document. It proves nothing: the document is always replayed.
"""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from ..formats.files import PathLike
from ..kernel.documents import load_json
from ..kernel.errors import InputError, Refusal, require
from ..kernel.limits import in_force
from ..messages import Call, Message, Option, Piece, pieces
from ..results import Membership, Result, checked_result
from ..results.membership import with_working
from .call_texts import digest, document_digest, spelt_call
from .kept import Folder, replayed_or_solved, slug

_DIGEST_LENGTH = 16  # hexadecimal digits in a name; the receipt tells two calls apart if they clash
_NAMED_BY = ("polynomial", "target", "degree", "eps", "error")  # the arguments that a person looks for


class _Receipt(NamedTuple):
    """The text of the `call` and the digest of its `document`; and what a result has besides its document."""

    call: str
    document: str
    notes: tuple[str, ...]
    working: bool


def kept_call(
    solver: str,
    solve: Callable[..., Any],
    given: Mapping[str, Any],
    defaults: Mapping[str, Any],
    keep: PathLike,
) -> Result:
    """The document in the folder that answers `solve(**given)`, replayed. Failing that, solve and store."""
    arguments = {name: _reusable(value) for name, value in given.items()}
    call = spelt_call(solver, arguments, defaults)
    folder = Folder(keep)
    stem = "_".join(filter(None, [solver, _label(call), digest(call)[:_DIGEST_LENGTH]]))
    name, receipt_name = f"{stem}.json", f"{stem}.call"
    if folder.read(f"{stem}.refuted.json").text:  # renamed by a user who expects a refutation
        name = f"{stem}.refuted.json"

    def answered_by(text: str) -> Result:
        document = load_json(text)
        receipt = _receipt_from(folder.read(receipt_name).text)
        require(receipt.call == call, "it answers another call")
        require(receipt.document == document_digest(document), "it is not the one that this call stored")
        result = checked_result(document, receipt.notes)
        return with_working(result) if receipt.working and isinstance(result, Membership) else result

    found, is_new, objection = replayed_or_solved(folder.read(name), answered_by, lambda: solve(**arguments))
    if not isinstance(found, Result):
        raise InputError(Message("an estimate has no document, so it takes no {--keep}"))
    if not is_new:
        return found
    if spelt_call(solver, arguments, defaults) != call:
        return replace(found, notes=(*found.notes, "the input changed during the call, so nothing was kept"))
    has_working = isinstance(found, Membership) and found.working is not None
    receipt = _Receipt(call, document_digest(found.document), found.notes, has_working)
    remarks = folder.store(name, found.to_json(), objection)
    folder.overwrite(receipt_name, _receipt_text(receipt))
    return replace(found, notes=(*found.notes, *remarks))


def _reusable(value: Any) -> Any:
    """An iterator becomes a list. An endless one is cut off where the solver will refuse it."""
    return list(islice(value, in_force.get()["degree"] + 2)) if isinstance(value, Iterator) else value


def _label(call: str) -> str:
    """Words for a person, taken from the call's text so that one call has one name."""
    shown = (re.search(rf"\b{name}=('[^']*'|[0-9][^,)]*)", call) for name in _NAMED_BY)
    return slug(" ".join(match[1] for match in shown if match))


def _receipt_text(receipt: _Receipt) -> str:
    notes = [list(map(_piece_as_json, pieces(note))) for note in receipt.notes]
    return json.dumps(receipt._asdict() | {"notes": notes}, indent=1) + "\n"


def _receipt_from(text: str | None) -> _Receipt:
    if text is None:
        raise Refusal("it has no receipt to say which call it answers")
    try:
        stored = load_json(text)
        notes = tuple(map(_note_from, stored["notes"]))
        return _Receipt(stored["call"], stored["document"], notes, stored["working"])
    except (InputError, KeyError, TypeError, AttributeError):
        raise Refusal("its receipt is damaged") from None


def _piece_as_json(piece: Piece) -> Any:
    """Options stay data, so that the command line can still word them as flags."""
    return {type(piece).__name__: piece} if isinstance(piece, Option | Call) else str(piece)


def _note_from(stored: list[Any]) -> str:
    return Message("{}" * len(stored), *map(_piece_from, stored))


def _piece_from(stored: Any) -> Piece:
    match stored:
        case {"Option": option}:
            return Option(*option)
        case {"Call": [name, options]}:
            return Call(name, tuple(Option(*option) for option in options))
    return str(stored)
