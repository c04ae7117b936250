"""What the commands return: frozen views of a checked document, which print a summary of it."""

import json

from ..kernel.records import Json
from ..upgrading import replayed
from .approximation import Approximation
from .base import Enclosure, Result
from .designs import Design
from .expansions import Expansion
from .families import Family, FamilyWitness
from .membership import Membership, Witness
from .ranges import Range
from .repairs import Repair
from .steps import Peak, Step
from .synthesis import Angles, Guess, Part, Phases, Response, Squares, Verification
from .working import RootCount, SturmStep, SturmWorking

__all__ = [
    "Angles",
    "Approximation",
    "Design",
    "Enclosure",
    "Expansion",
    "Family",
    "FamilyWitness",
    "Guess",
    "Membership",
    "Part",
    "Peak",
    "Phases",
    "Range",
    "Repair",
    "Response",
    "Result",
    "RootCount",
    "Squares",
    "Step",
    "SturmStep",
    "SturmWorking",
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
    "response": Response,
    "verification": Verification,
    "range": Range,
    "repair": Repair,
    "approximation": Approximation,
    "design": Design,
    "family": Family,
    "expansion": Expansion,
}


def as_text(document: Json) -> str:
    """As it is saved."""
    return json.dumps(document, indent=1) + "\n"


def checked_result(document: Json, notes: tuple[str, ...] = ()) -> Result:
    """Replay a document, and only then wrap it. An old one is upgraded first."""
    document, opened, _ = replayed(document)
    return KINDS[document["kind"]](as_text(document), notes, opened)
