"""Replays a repair: the new polynomial is a member, and close to the original."""

from collections.abc import Iterator

from ..core.classes import closeness
from ..core.document import Fields
from ..core.numbers import approximately, is_double
from ..core.polynomial import coefficient_list
from .membership import read_class, replay_verdict
from .refusal import require
from .signs import replay_conditions


def replay_repair(document: Fields) -> Iterator[str]:
    p, class_, error = document.polynomial("polynomial"), read_class(document), document.number("error")
    require(document.flag("member"), "a repair must be a member")
    yield replay_verdict(document, p, class_)
    conditions = closeness(error, class_.home())
    replay_conditions(
        p - document.polynomial("original"), conditions, document.fields("proof").records("error")
    )
    yield f"p is within {approximately(error)} of the original on {class_.home()}"
    require(document.flag("doubles") == all(map(is_double, coefficient_list(p))), "doubles is wrong")
