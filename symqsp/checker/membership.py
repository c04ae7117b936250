"""Replays the verdict on a class: proofs for a member, a witness for a non-member."""

from collections.abc import Iterator, Sequence

from ..core.classes import CLASSES, PolynomialClass, parity_breakers
from ..core.document import Fields
from ..core.numbers import approximately
from ..core.polynomial import Polynomial, value_at
from ..core.squares import whole_line_factors
from .refusal import Refusal, require
from .signs import replay_conditions
from .squares import replay_weighted_squares


def replay_membership(document: Fields) -> Iterator[str]:
    yield replay_verdict(document, document.polynomial("polynomial"), read_class(document))


def read_class(document: Fields, names: Sequence[str] = CLASSES) -> PolynomialClass:
    name = document.choice("class", names)
    return PolynomialClass(name, document.region("on") if name == "nonnegative" else None)


def replay_verdict(document: Fields, p: Polynomial, class_: PolynomialClass) -> str:
    if not document.flag("member"):
        return f"p is not in {class_}: " + _replay_witness(document.fields("witness"), p, class_)
    if "weighted_squares" in document:
        _replay_whole_line(p, class_, document.records("weighted_squares"))
        return f"p is in {class_}, by sums of squares"
    require(class_.name != "qsp" or not parity_breakers(p), "p is neither even nor odd")
    replay_conditions(p, class_.conditions(), document.fields("proof").records("member"))
    return "p is a polynomial" if class_.name == "any" else f"p is in {class_}"


def _replay_whole_line(p: Polynomial, class_: PolynomialClass, sums: list[Fields]) -> None:
    require(class_.name in ("P", "Q") and len(sums) == 2, "two weighted sums prove membership of P or Q only")
    if (factors := whole_line_factors(p, class_.name)) is None:
        raise Refusal("p has the wrong value at 0 or at 1")
    for factor, squares in zip(factors, sums, strict=True):
        replay_weighted_squares(factor, squares)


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
