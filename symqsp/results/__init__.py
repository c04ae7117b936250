"""What the commands return: frozen views of a checked document, which print a summary of it."""

import json

from ..checker import replay
from ..core.document import Json
from .approximation import Approximation
from .base import Enclosure, Result
from .membership import Membership, Witness
from .polynomials import Range, Repair
from .steps import Peak, Step
from .synthesis import Phases, Squares, Verification

__all__ = [
    "Approximation",
    "Enclosure",
    "Membership",
    "Peak",
    "Phases",
    "Range",
    "Repair",
    "Result",
    "Squares",
    "Step",
    "Verification",
    "Witness",
    "checked_result",
]

KINDS: dict[str, type[Result]] = {
    "membership": Membership,
    "step": Step,
    "interpolant": Step,
    "squares": Squares,
    "phases": Phases,
    "verification": Verification,
    "range": Range,
    "repair": Repair,
    "approximation": Approximation,
}


def checked_result(document: Json, notes: tuple[str, ...] = ()) -> Result:
    """Replay a document, and only then wrap it."""
    replay(document)
    return KINDS[document["kind"]](json.dumps(document, indent=1) + "\n", notes)
