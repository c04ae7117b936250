"""Opens a document, and replays its claims."""

import json
from collections import Counter
from collections.abc import Iterable
from importlib import import_module
from typing import Any

from flint import fmpq

from .circuits.comparisons import AnyCircuit
from .circuits.hardware import Held
from .errors import InputError, Refusal, excerpt, require
from .limits import afford, within
from .records import Claim, Document, Json, Judgement
from .targets.functions import Singular

FORMAT, VERSION = "symqsp", 4

_CIRCUIT_KEYS = ("phases", "parts", "angles", "multiples")

# For each kind, its file in `claims` and the function there that reads it. A replay loads only its own.
KINDS = {
    "membership": ("strict", "read_certificate"),
    "range": ("extremes", "read_range"),
    "repair": ("repairs", "read_repair"),
    "step": ("bernstein", "read_any_step"),
    "interpolant": ("interpolants", "read_interpolant"),
    "squares": ("squares", "read_squares"),
    "phases": ("circuits", "read_phases"),
    "response": ("circuits", "read_response"),
    "verification": ("circuits", "read_verification"),
    "approximation": ("targets", "read_approximation"),
    "design": ("targets", "read_design"),
    "family": ("families", "read_family"),
    "expansion": ("expansions", "read_expansion"),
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
    file, reader = KINDS[kind]
    claims: list[Claim] = list(getattr(import_module(f"{__package__}.claims.{file}"), reader)(document))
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
