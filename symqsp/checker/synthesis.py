"""Replays what is built from a member: the squares of Lemmas 1.4 and 1.5, and phases."""

from collections.abc import Iterator

from flint import fmpq

from ..core import balls, squares
from ..core.circuits import CONVENTIONS, Miss, window_of
from ..core.classes import parity_breakers
from ..core.document import Fields
from ..core.numbers import approximately
from ..core.polynomial import Polynomial, coefficient_list, span_of
from .extremes import replay_extreme
from .membership import read_class, replay_verdict
from .refusal import require


def replay_squares(document: Fields) -> Iterator[str]:
    p, class_ = document.polynomial("polynomial"), read_class(document)
    require(class_.name in ("P", "Q"), "the lemmas are about P and Q")
    yield replay_verdict(document, p, class_)
    if document.flag("member") and "weighted_squares" not in document:
        four = {name: document.fields("squares").polynomial(name) for name in squares.NAMES}
        parity = "odd" if class_.name == "P" else "even"
        for name, f in four.items():
            has_parity = not f or (f.degree % 2 == (parity == "odd") and not parity_breakers(f))
            require(has_parity, f"the polynomial {name} is not {parity}")
        residual = document.number("residual")
        require(squares.residual_bound(p, class_.name, four) <= residual, "the residual is not that small")
        yield f"both identities hold on [0, 1] to within {approximately(residual)}"


def replay_phases(document: Fields) -> Iterator[str]:
    p, class_ = document.polynomial("polynomial"), read_class(document)
    convention = document.choice("convention", CONVENTIONS)
    expected = ("P", "Q") if convention == "zy" else ("qsp",)
    require(class_.name in expected, f"the convention {convention} does not realise the class {class_}")
    yield replay_verdict(document, p, class_)
    if document.flag("member"):
        yield _replay_fit(document, _read_phases(document), p, document.fields("proof").bits("bits"))


def replay_verification(document: Fields) -> Iterator[str]:
    p, phases, proof = document.polynomial("polynomial"), _read_phases(document), document.fields("proof")
    convention, bits = document.choice("convention", CONVENTIONS), proof.bits("bits")
    square, height, at = proof.polynomial("square"), proof.enclosure("maximum"), document.number("at")
    require(span_of(square) == window_of(convention), "the square must be a Chebyshev series on the window")
    replay_extreme(square, window_of(convention), 1, height, at, proof)
    slack = balls.distance(Miss(phases, convention, p, bits).square(), coefficient_list(square), bits)
    lower, upper = document.enclosure("deviation")
    require(lower == 0 or (lower > 0 and lower**2 <= height.lower - slack), "the deviation may be smaller")
    require(upper >= 0 and upper**2 >= height.upper + slack, "the deviation may be larger")
    require(document.number("error") == upper, "error is not the upper end of deviation")
    yield f"the largest error of the phases is between {approximately(lower)} and {approximately(upper)}"

    tolerance, passed = document.number("tolerance"), document.flag("within_tolerance")
    require(
        upper <= tolerance if passed else lower > tolerance, "the verdict on the tolerance does not follow"
    )
    yield f"it is {'within' if passed else 'past'} the tolerance {approximately(tolerance)}"
    alternatives = document.records("alternatives")
    require(len(alternatives) < len(CONVENTIONS), "there are more alternatives than conventions")
    for alternative in alternatives:
        yield _replay_fit(alternative, phases, p, bits)


def _read_phases(document: Fields) -> list[fmpq]:
    require(bool(phases := document.numbers("phases")), "there must be at least one phase")
    return phases


def _replay_fit(claim: Fields, phases: list[fmpq], p: Polynomial, bits: int) -> str:
    convention, error = claim.choice("convention", CONVENTIONS), claim.number("error")
    require(Miss(phases, convention, p, bits).bound() <= error, "the phases are not proved to be that close")
    return f"as {convention} phases, they realise p to within {approximately(error)}"
