"""Replays the verdict on a class: proofs for a member, a witness for a non-member."""

from collections.abc import Iterator

from ..core.classes import CLASSES, PolynomialClass, parity_breakers
from ..core.document import Fields
from ..core.numbers import approximately
from ..core.polynomial import Polynomial, value_at
from .refusal import require
from .signs import replay_conditions


def replay_membership(document: Fields) -> Iterator[str]:
    yield replay_verdict(document, document.polynomial("polynomial"), read_class(document))


def read_class(document: Fields) -> PolynomialClass:
    name = document.choice("class", CLASSES)
    return PolynomialClass(name, document.region("on") if name == "nonnegative" else None)


def replay_verdict(document: Fields, p: Polynomial, class_: PolynomialClass) -> str:
    if not document.flag("member"):
        return f"p is not in {class_}: " + _replay_witness(document.fields("witness"), p, class_)
    require(class_.name != "qsp" or not parity_breakers(p), "p is neither even nor odd")
    replay_conditions(p, class_.conditions(), document.fields("proof").records("member"))
    return f"p is in {class_}"


def _replay_witness(witness: Fields, p: Polynomial, class_: PolynomialClass) -> str:
    if "index" in witness:
        index = witness.count("index")
        require(class_.name == "qsp", f"{class_} asks for no parity")
        require(index in parity_breakers(p), f"coefficient {index} does not break parity")
        return f"coefficient {index} breaks parity"
    x, value, named = witness.number("x"), witness.number("value"), witness.text("condition")
    require(value_at(p, x) == value, "the witness's value is not p(x)")
    broken = [str(condition) for condition in class_.conditions() if condition.broken_by(x, value)]
    require(named in broken, "the witness does not break the condition that it names")
    return f"{named} fails at x = {approximately(x)}"
