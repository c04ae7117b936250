"""Messages in the terms of the command line."""

import shlex

from ..kernel.limits import Limit
from ..messages import Call, Message, Option, Piece, pieces


def with_flags(message: object) -> str:
    """A note or an error, with each option written as its flag."""
    if isinstance(message, str) and not isinstance(message, Message):
        return message  # a kind of note stays that kind
    return "".join(map(_typed, pieces(message)))


def _typed(piece: Piece) -> str:
    match piece:
        case Limit(name):
            return f"--limit {name}=N"
        case Call(command, options):
            return f"`{' '.join(['symqsp', command, *map(_typed, options)])}`"
        case Option(name, str(value)):
            return f"--{name} {shlex.quote(value)}"
        case Option(name, False):
            return f"--no-{name}"
        case Option(name):
            return f"--{name}"
    return str(piece)
