"""From a document to the result of its kind."""

import json
from importlib import import_module

from ..kernel.records import Json
from ..upgrading import replayed
from .base import Result

# The name of the class for each kind of document.
KINDS = {
    "membership": "Membership",
    "step": "Step",
    "interpolant": "Step",
    "squares": "Squares",
    "phases": "Phases",
    "response": "Response",
    "verification": "Verification",
    "range": "Range",
    "repair": "Repair",
    "approximation": "Approximation",
    "design": "Design",
    "family": "Family",
    "expansion": "NamedResponse",
}


def as_text(document: Json) -> str:
    """As it is saved."""
    return json.dumps(document, indent=1) + "\n"


def checked_result(document: Json, notes: tuple[str, ...] = ()) -> Result:
    """Replay a document, and only then wrap it. An old one is upgraded first."""
    document, opened, _ = replayed(document)
    result_class: type[Result] = getattr(import_module(__package__), KINDS[document["kind"]])
    return result_class(as_text(document), notes, opened)
