"""What the commands return: frozen views of a checked document, which print a summary of it."""

import json

from ..checker import replay
from ..core.document import Json
from .base import Enclosure, Membership, Result, Witness
from .steps import Peak, Step

__all__ = ["KINDS", "Enclosure", "Membership", "Peak", "Result", "Step", "Witness", "checked_result"]

KINDS: dict[str, type[Result]] = {"membership": Membership, "step": Step, "interpolant": Step}


def checked_result(document: Json, notes: tuple[str, ...] = ()) -> Result:
    """Replay a document, and only then wrap it."""
    replay(document)
    return KINDS[document["kind"]](json.dumps(document, indent=1) + "\n", notes)
