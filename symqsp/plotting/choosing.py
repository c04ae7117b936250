"""Picks out the judgements that a picture shows."""

from collections.abc import Iterable
from typing import TypeVar

from ..kernel.judgements import Entry
from ..kernel.records import Judgement

J = TypeVar("J", bound=Judgement)


def every(kind: type[J], judgements: Iterable[Judgement]) -> list[J]:
    return [judgement for judgement in judgements if isinstance(judgement, kind)]


def first(kind: type[J], judgements: Iterable[Judgement]) -> J | None:
    return next(iter(every(kind, judgements)), None)


def largest_distance(judgements: Iterable[Judgement]) -> Entry | None:
    """The judgement that encloses the distance of an entry from both sides, and so is worth a panel."""
    return next((entry for entry in every(Entry, judgements) if entry.at is not None), None)
