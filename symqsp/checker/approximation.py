"""Replays an approximation: membership, the error against the target, and the bound on every rival."""

from collections.abc import Iterator
from itertools import pairwise

from flint import fmpq

from ..core import balls
from ..core.alternation import Objective, Touch, error_floor
from ..core.classes import CLASSES, PolynomialClass, degree_step
from ..core.document import Fields
from ..core.expressions import parse
from ..core.functions import Singular
from ..core.intervals import Interval
from ..core.numbers import approximately
from ..core.polynomial import Polynomial
from ..core.targets import ONE, ErrorModels, Target
from .membership import read_class, replay_verdict
from .refusal import Refusal, require
from .trees import replay_tree


def replay_approximation(document: Fields) -> Iterator[str]:
    p, class_ = document.polynomial("polynomial"), read_class(document, (*CLASSES, "any"))
    degree, intervals = document.count("degree"), document.intervals("intervals")
    require(document.text("method").replace("-", "").isalpha(), "method must be one word")  # a mere label
    require(all(a.upper < b.lower for a, b in pairwise(intervals)), "the intervals must increase")
    require(document.flag("member") and bool(intervals), "an approximation is a member, on some interval")
    require(p.degree <= degree, "the polynomial is above the degree")
    require(class_.name != "qsp" or not p or (degree - p.degree) % 2 == 0, "the parity is not the degree's")
    yield replay_verdict(document, p, class_)
    if "target" in document:
        try:
            yield from _Claims(document, class_, intervals).replay(p, degree)
        except Singular:
            raise Refusal("the target cannot be enclosed, or the points give no bound") from None


class _Claims:
    def __init__(self, document: Fields, class_: PolynomialClass, intervals: list[Interval]) -> None:
        self.document, self.class_, self.intervals = document, class_, intervals
        self.target = Target(parse(document.text("target")))
        self.weight = Target(parse(document.text("weight"))) if "weight" in document else ONE

    def replay(self, p: Polynomial, degree: int) -> Iterator[str]:
        document, proof = self.document, self.document.fields("proof")
        error = document.number("error")
        proviso = "" if document.flag("defined") else ", if the target and the weight are defined throughout"
        if error == 0:
            require("weight" not in document, "an error of 0 is claimed without a weight")
            require(self.target.as_polynomial() == p, "the polynomial is not the target itself")
        else:
            self._error(p, error, proof.fields("error"))
        yield f"the error is at most {approximately(error, 12)}{proviso}"
        kind = f"{('even', 'odd')[degree % 2]} " * (self.class_.name == "qsp")
        rivals = "polynomial" if self.class_.name == "any" else f"{kind}member of {self.class_}"
        if "best_possible" in document:
            best = document.number("best_possible")
            require(
                best == 0 or best <= self._floor(degree, proof.fields("best_possible")),
                "best_possible is too high",
            )
            yield f"no {rivals} of degree at most {degree} has error below {approximately(best, 12)}{proviso}"
        if "goal" in document:
            require(error <= (goal := document.number("goal")), "the error is above the goal")
            if "least_degree" in document:
                require(document.count("least_degree") == degree, "least_degree is not the degree")
                below = degree - degree_step(self.class_.name)
                parity = {"P": 1, "Q": 0}.get(self.class_.name, degree % 2)
                require(degree % 2 == parity, "the degree has the wrong parity")
                require((self.class_.name, degree) != ("qsp", 1), "0 is odd too, and is not ruled out")
                require(
                    below < 0 or self._floor(below, proof.fields("least_degree")) > goal,
                    "a lower degree is not ruled out",
                )
                yield f"no {rivals} of degree below {degree} reaches {approximately(goal)}{proviso}"

    def _error(self, p: Polynomial, error: fmpq, proof: Fields) -> None:
        """With error > 0, the two models being nonnegative also shows that the weight is positive."""
        require(error > 0, "the error cannot be negative")
        models = ErrorModels(p, self.target, self.weight, proof.bits("bits"))
        segments = proof.records("segments")
        spans = [segment.interval("span") for segment in segments]
        covered: list[Interval] = []
        for span in spans:
            joins = bool(covered) and covered[-1].upper == span.lower
            covered.append(Interval(covered.pop().lower, span.upper) if joins else span)
        require(covered == self.intervals, "the segments do not cover the intervals")
        for span, segment in zip(spans, segments, strict=True):
            is_defined = models.is_defined_on(span)
            require(is_defined or not self.document.flag("defined"), f"the target may be undefined on {span}")
            pieces = models.pieces(span, segment.count("order"), segment.integer("scale"), error)
            for piece, side in zip(pieces, ("above", "below"), strict=True):
                replay_tree([piece], span, segment.fields(side))

    def _floor(self, degree: int, proof: Fields) -> fmpq:
        touches = [Touch(point.number("x"), point.flag("on_target")) for point in proof.records("points")]
        require((sign := proof.integer("sign")) in (1, -1), "the sign must be 1 or -1")
        for x in (x for x, on_target in touches if on_target):
            require(any(part.holds(x) for part in self.intervals), "a point is off the target")
        objective = Objective(self.target, self.weight, self.class_)
        return balls.lower(error_floor(objective, degree, touches, sign, proof.bits("bits")))
