"""How a statement is registered, and how strong its check is."""

import enum
import random
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

Check = Callable[..., str]


class Strength(enum.Enum):
    COQ = "proved in Coq"
    ALL = "proved for all parameters"
    INSTANCES = "proved on instances"
    EVIDENCE = "evidence"
    REFUTED = "refuted as printed"


@dataclass(frozen=True)
class Scope:
    """How far the checks go: `digits` of accuracy, and `depth` times the usual ranges."""

    digits: int = 15
    depth: int = 1

    def seeded(self) -> random.Random:
        return random.Random(0)


class Failed(Exception):
    """A step of a check does not hold."""


def hold(condition: object, step: str) -> None:
    """Like `assert`, but never optimised away."""
    if not condition:
        raise Failed(step)


@dataclass(frozen=True)
class Statement:
    """`check` takes a scope and returns what it covered. The keywords in `falsified` make it fail."""

    title: str
    strength: Strength
    check: Check
    falsified: Sequence[Mapping[str, Any]]

    @property
    def topic(self) -> str:
        return self.check.__module__.rpartition(".")[2]

    @property
    def name(self) -> str:
        return f"{self.topic}.{self.check.__name__}"


STATEMENTS: list[Statement] = []


def statement(title: str, strength: Strength, **wrong: Any) -> Callable[[Check], Check]:
    """Register a check. Its keyword defaults spell the statement; `wrong` gives a false value for each."""

    def register(check: Check) -> Check:
        STATEMENTS.append(Statement(title, strength, check, [{key: value} for key, value in wrong.items()]))
        return check

    return register
