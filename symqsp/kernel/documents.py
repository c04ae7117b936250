"""Opens a document, and replays its claims."""

import json
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from flint import fmpq

from .circuits.comparisons import AnyCircuit
from .circuits.hardware import Held
from .claims.bernstein import read_any_step
from .claims.circuits import read_phases, read_response, read_verification
from .claims.expansions import read_expansion
from .claims.extremes import read_range
from .claims.families import read_family
from .claims.interpolants import read_interpolant
from .claims.repairs import read_repair
from .claims.squares import read_squares
from .claims.strict import read_certificate
from .claims.targets import read_approximation, read_design
from .errors import InputError, Refusal, excerpt, require
from .limits import afford, within
from .records import Claim, Document, Json, Judgement
from .targets.functions import Singular

FORMAT, VERSION = "symqsp", 4

_CIRCUIT_KEYS = ("phases", "parts", "angles", "multiples")

KINDS: dict[str, Callable[[Document], Iterator[Claim]]] = {
    "membership": read_certificate,
    "range": read_range,
    "repair": read_repair,
    "step": read_any_step,
    "interpolant": read_interpolant,
    "squares": read_squares,
    "phases": read_phases,
    "response": read_response,
    "verification": read_verification,
    "approximation": read_approximation,
    "design": read_design,
    "family": read_family,
    "expansion": read_expansion,
}


class Estimates(Claim):
    """Named numbers, which claim nothing."""

    estimates: dict[str, fmpq]


def load_json(text: str, **hooks: Any) -> Any:
    """Parse JSON, refusing a repeated key: a person and a parser might read different values."""

    def unique(pairs: list[tuple[str, Any]]) -> Json:
        entries = dict(pairs)
        if len(entries) < len(pairs):
            repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
            raise InputError(f"the key {excerpt(repeated)} is given twice")
        return entries

    within("file", len(text), "the size of the input in bytes")
    afford(text.count(","), 0, "the parsed input")
    try:
        return json.loads(text, object_pairs_hook=unique, **hooks)
    except InputError:
        raise
    except RecursionError:
        raise InputError("not usable JSON: it is nested too deeply") from None
    except ValueError as error:
        raise InputError(f"not valid JSON: {error}") from None


def open_document(raw: Any) -> Document:
    """Begin reading a document of the one version that the kernel knows; InputError if it is none."""
    if not isinstance(raw, dict) or raw.get("format") != FORMAT:
        raise InputError('not a symqsp document: it lacks "format": "symqsp"')
    version = raw.get("version")
    if type(version) is not int or version < 1:
        raise InputError("the document's version must be a positive integer")
    if version > VERSION:
        raise InputError("the document's version is newer than this symqsp reads; upgrade symqsp")
    if version < VERSION:
        raise InputError("the document's version is old, and it must be upgraded first")
    return Document(raw)


def is_on_circle(document: Document) -> bool:
    return bool(document.read(str | None, "polynomial.basis") == "circle")


def circuit_in(document: Document) -> AnyCircuit | None:
    """The document's circuit, if it has one. Multiples of an angle become rationals, with a radius."""
    circuit: AnyCircuit | None = None
    if document.read(str, "kind") == "design":
        circuit = document.read(Held).circuit
    elif any(key in document for key in _CIRCUIT_KEYS):
        circuit = document.read(AnyCircuit)
    return circuit


def read_claims(document: Document) -> list[Claim]:
    """Everything that a document claims, not yet replayed."""
    # `open_document` has tested these two, and they must not count as unread.
    document.read(str, "format")
    document.read(int, "version")
    kind = document.read(str, "kind")
    require(kind in KINDS, f"there is no kind {excerpt(kind)}")
    # Claims find their circuit by its key. With two, one document could speak of two circuits.
    require(sum(key in document for key in _CIRCUIT_KEYS) <= 1, "the document has more than one circuit")
    claims = list(KINDS[kind](document))
    if "estimates" in document:
        claims.append(document.read(Estimates))
    unread = next(document.unread(), None)
    require(unread is None, f"{excerpt(unread, 80)} is not a claim that this document proves")
    return claims


def judgements_in(claims: Iterable[Claim]) -> list[Judgement]:
    return [judgement for claim in claims for judgement in claim.judgements()]


def replay(document: Document) -> list[Claim]:
    """Verify every claim, and return them. Refusal if one does not follow, and Undecided past a limit."""
    try:
        claims = read_claims(document)
        for claim in claims:
            claim.replay()
    except InputError as error:
        raise Refusal(str(error)) from None
    except Singular:
        raise Refusal("the target cannot be enclosed, or the points give no bound") from None
    return claims
