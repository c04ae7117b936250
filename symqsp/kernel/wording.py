"""The parts of a claim's sentence. An export sets each kind in its own way, and never searches the text."""

from collections.abc import Sequence


class Expression(str):
    """A user's own text, which must stay text."""


class Proviso(str):
    """What the claim assumes, as a clause that could follow "if"."""


Wording = list[str]


def joined(parts: Sequence[str]) -> str:
    return "".join(f", if {part}" if isinstance(part, Proviso) else part for part in parts)
