"""The `check` command, and `load`. Neither imports a search.

The checker is imported where it is used, so that a process that only hands out documents never loads it.
"""

import os
from collections.abc import Generator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

from ..formats.files import decode_document, read_bytes
from ..kernel.errors import InputError, Refusal, RefusedDocument, excerpt
from ..runtime.calls import command
from ..runtime.engine import choose_workers, outcomes
from ..runtime.lock import exclusively
from ..runtime.progress import watched

if TYPE_CHECKING:
    from ..results import Result


@dataclass(frozen=True)
class Replay:
    """What the checker made of some documents. It is true exactly when nothing was refused.

    A correct refutation is valid too. Its claim is then also among the `refutations`.
    """

    claims: tuple[str, ...]
    refusals: tuple[str, ...]
    refutations: tuple[str, ...] = ()

    @property
    def valid(self) -> bool:
        return not self.refusals

    def __bool__(self) -> bool:
        return self.valid

    def __str__(self) -> str:
        verdict, *lines = report_lines(self)
        return "\n".join([verdict, *lines] if self.refutations else lines)


def report_lines(replay: Replay) -> list[str]:
    """The verdict, and then a line for each claim and each refusal."""
    verdict = "not valid"
    if replay.valid:
        verdict = "valid, and a REFUTATION" if replay.refutations else "valid"
    return [
        verdict,
        *(f"verified {claim}" for claim in replay.claims),
        *(f"REFUSED  {why}" for why in replay.refusals),
    ]


def raw_document(source: Any) -> Any:
    """The parsed JSON of a result, a dict, JSON text or a file."""
    return _parsed(_contents(source))


def _contents(source: Any) -> str | dict[str, Any]:
    """The document itself, never a file's name: a worker may not see our files."""
    if isinstance(source, Mapping):
        return dict(source)
    if isinstance(source, str) and source.lstrip().startswith("{"):
        return source
    if isinstance(source, str | os.PathLike):
        return decode_document(read_bytes(source))
    from ..results import Result

    if not isinstance(source, Result):
        raise InputError(f"expected a result, a document or a file name, not {excerpt(source)}")
    return source.document


def _parsed(contents: str | dict[str, Any]) -> Any:
    from ..kernel.documents import load_json

    return load_json(contents) if isinstance(contents, str) else contents


def check(*documents: Any, balls: bool = False, jobs: int = 1, scheduler: str | None = None) -> Replay:
    """Replay every claim of each document: a result, a dict, JSON text or a file.

    A claim that does not follow makes the answer false. InputError means that something is not a
    document of a known version at all, and Undecided that it is past a limit. With `balls`, no
    floating-point number takes part in any proof, however long that takes. The documents are shared among
    `jobs` processes, or among the workers of the Dask `scheduler` at that address, for the same answer.

    >>> import symqsp
    >>> document = symqsp.certify("x^3").document
    >>> print(check(document))
    verified p is in P
    >>> bool(check(document | {"class": "Q"}))
    False
    """
    claims: list[str] = []
    refusals: list[str] = []
    refutations: list[str] = []
    with watched(), closing(check_each(documents, balls, jobs, scheduler)) as answers:
        for number, (source, answer) in enumerate(zip(documents, answers, strict=True), 1):
            if isinstance(answer, Exception):
                raise answer
            name = source if isinstance(source, os.PathLike) else f"document {number}"
            prefix = f"{name}: " if len(documents) > 1 else ""
            claims += [prefix + claim for claim in answer.claims]
            refusals += [prefix + why for why in answer.refusals]
            refutations += [prefix + claim for claim in answer.refutations]
    return Replay(tuple(claims), tuple(refusals), tuple(refutations))


def check_each(
    documents: Sequence[Any], balls: bool, jobs: int, scheduler: str | None
) -> Generator[Replay | Exception, None, None]:
    """The answer for each document, or the error in its place, in the order given."""
    if not documents:
        raise InputError("there is no document to check")
    early: dict[int, Replay | Exception] = {}  # answers that came before their predecessors
    next_index = 0
    with (
        choose_workers(len(documents), jobs, scheduler) as workers,
        closing(outcomes(partial(_replay, balls), documents, _contents, workers)) as answers,
    ):
        for index, answer in answers:
            early[index] = answer
            while next_index in early:
                yield early.pop(next_index)
                next_index += 1


@exclusively
def _replay(balls: bool, contents: str | dict[str, Any]) -> Replay:
    from ..kernel.arithmetic.grid import floats_allowed
    from ..upgrading import replayed

    token = floats_allowed.set(not balls)
    try:
        said = [(claim.sentence(), claim.is_refutation) for claim in replayed(_parsed(contents)).claims]
        sentences = tuple(sentence for sentence, _ in said if sentence)
        return Replay(sentences, (), tuple(sentence for sentence, is_refutation in said if is_refutation))
    except Refusal as refusal:
        return Replay((), (str(refusal),))
    finally:
        floats_allowed.reset(token)


@command
def load(document: Any) -> "Result":
    """Turn a stored document back into a result. It is replayed first: InputError if it is refused."""
    from ..results import Result

    if isinstance(document, Result):
        return document
    return accepted(raw_document(document))


def accepted(raw: Any) -> "Result":
    """The result that parsed JSON holds, once it is replayed."""
    from ..results import checked_result

    try:
        return checked_result(raw)
    except Refusal as refusal:
        raise RefusedDocument(f"the document does not pass the checker: {refusal}") from None
