"""Errors and notes that name options, limits or a search's best result. They read in Python's terms, and keep
those as data, so that the command line can word them as flags, and a program can read them.
"""

import json
from collections.abc import Iterator
from fractions import Fraction
from keyword import iskeyword
from string import Formatter
from typing import Any, NamedTuple

from flint import fmpq

from .kernel.arithmetic.numbers import abbreviate, round_up, upward
from .kernel.errors import Datum, SymqspError
from .kernel.limits import Limit

_SWITCHED = {"True": True, "False": False}


class Option(NamedTuple):
    """An option of a command, perhaps with a value. That of a switch is True or False."""

    name: str
    value: str | bool | None = None

    def __str__(self) -> str:
        keyword = f"{self.name}_" if iskeyword(self.name) else self.name.replace("-", "_")
        if self.value is None:
            return f"{keyword}="
        if isinstance(self.value, bool):
            return f"{keyword}={self.value}"
        return f"{keyword}={json.dumps(self.value, ensure_ascii=False)}"


class Call(NamedTuple):
    """Another command to run, with those of its options that matter."""

    command: str
    options: tuple[Option, ...] = ()

    def __str__(self) -> str:
        arguments = f"(..., {', '.join(map(str, self.options))})" if self.options else ""
        return f"`symqsp.{self.command}{arguments}`"


class BestSoFar(NamedTuple):
    """A degree that a search solved, and its error: a bound if it `is_proved`, and else an estimate."""

    degree: int
    error: Fraction
    is_proved: bool

    @property
    def facts(self) -> dict[str, object]:
        return {"best_degree": self.degree, "best_error": self.error, "is_best_proved": self.is_proved}

    def __str__(self) -> str:
        error = fmpq(*self.error.as_integer_ratio())
        if self.is_proved:
            return f"a member of degree {self.degree} is proved to have an error of at most {upward(error)}"
        shown = abbreviate(round_up(error, 2))
        return f"degree {self.degree} reaches an error of about {shown}, which is an estimate"


Piece = str | Option | Call | Limit | BestSoFar | Datum


class Message(str):
    """A template that is filled in. `{--name}` and `{--name:value}` are options, and `{}` is the next value.

    The template is always ours. A value may be a user's text, which is never searched, or any piece,
    message or error. An f-string would keep only the words.

    >>> message = Message("{} needs {--class:qsp} or {--last-zero}", "'--x'")
    >>> print(message)
    '--x' needs class_="qsp" or last_zero=
    >>> message.pieces[2]
    Option(name='class', value='qsp')
    """

    pieces: tuple[Piece, ...]

    def __new__(cls, template: str, *values: object) -> "Message":
        filled = tuple(_filled(template, iter(values)))
        message = super().__new__(cls, "".join(map(str, filled)))
        message.pieces = filled
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return Message, ("{}" * len(self.pieces), *self.pieces)


def pieces(value: object) -> Iterator[Piece]:
    """Those of a message, or of an error. Any other value is one piece."""
    if isinstance(value, SymqspError):
        for argument in value.args:
            yield from pieces(argument)
    elif isinstance(value, Message):
        yield from value.pieces
    else:
        yield value if isinstance(value, Option | Call | Limit | BestSoFar | Datum) else str(value)


def _filled(template: str, values: Iterator[object]) -> Iterator[Piece]:
    for words, field, value, _ in Formatter().parse(template):
        if words:
            yield words
        if field:
            yield Option(field.removeprefix("--"), _SWITCHED.get(value, value) if value else None)
        elif field is not None:
            yield from pieces(next(values))
