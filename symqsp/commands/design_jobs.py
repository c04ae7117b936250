"""One job of `design`: its options, validated and posed."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from flint import fmpq

from ..approximation.goals import goal_for_search, with_goal
from ..approximation.inspection import parity_obstacle
from ..approximation.problem import PARITIES, Problem
from ..approximation.requests import BEST, degrees_on_offer
from ..designs.rounding import AngleFormat
from ..designs.search import DIGITS, Designed, circle_design, real_design, request_for
from ..formats.formulas import reading_notes
from ..kernel.conventions import ALL_CONVENTIONS, ANGLE_CONVENTIONS, PHASE_CONVENTIONS
from ..kernel.errors import InputError, Refusal, require
from ..kernel.exact.constants import Real, is_shown_zero
from ..kernel.limits import within
from ..kernel.targets.expressions import COMPLEX, names
from ..messages import Message, Option
from ..numeric.constants import to_real
from ..numeric.hints import parse_typed
from ..numeric.rationals import to_fraction
from ..results import Design, Result
from ..runtime.limits import whole_number
from .classes import SPLIT_NOTE
from .options import one_of, positive_real
from .targets import expression_text, is_plain_function, pose, pose_parts

BOTH = "both"
_NO_PARITY = "the target is neither even nor odd on these intervals, so it takes two lists of phases"


class Options(NamedTuple):
    """As the user gave them. They are also the columns that a table of jobs may have."""

    target: Any = None
    error: Any = None
    on: Any = None
    convention: Any = None
    parity: Any = None
    bound: Any = None
    peak: Any = None
    weight: Any = None
    bits: Any = None


class Job(NamedTuple):
    """In gqsp the `problems` are those of the target's two parts. Otherwise each is in a class to try."""

    text: str
    problems: list[Problem]
    goal: Real
    parity: str | None
    rounding: AngleFormat
    notes: tuple[str, ...]

    @property
    def is_on_circle(self) -> bool:
        return self.rounding.convention in ANGLE_CONVENTIONS

    @property
    def _aimed_at(self) -> fmpq:
        return goal_for_search(self.goal, DIGITS)

    def solve(self) -> Designed:
        if self.is_on_circle:
            found = circle_design(self.problems, self.text, self._aimed_at, self.rounding)
        else:
            found = real_design(self.problems, self._aimed_at, self.parity, self.rounding)
        return found._replace(claims=with_goal(found.claims, self.goal))

    def answered_by(self, kept: Result) -> Design:
        """The kept result, if it is a design for this very job. Otherwise Refusal, with the reason."""
        if not isinstance(kept, Design):
            raise Refusal("it is not a design")
        problem = self.problems[0]
        weight = None if self.is_on_circle or problem.texts is None else problem.texts[1]
        require((kept.target, kept.weight) == (self.text, weight), "it has another target or weight")
        require(_are_equal(_ends(kept.intervals), _ends(problem.written)), "it has other intervals")
        require(_are_equal([kept.goal], [self.goal]), "it was made for another error")
        require((kept.convention, kept.bits) == self.rounding, "it has another convention, or other bits")
        require(kept.scale == to_fraction(problem.scale), "it has another scale")
        require(_are_equal([kept.bound or 1], [problem.class_.exact_ceiling]), "it has another bound")
        if self.is_on_circle:
            return kept
        require(kept.class_ in [each.class_.name for each in self.problems], "it is in another class")
        if problem.class_.has_parity and self.parity != BEST:
            offer = degrees_on_offer(problem, request_for(problem, self._aimed_at, self.parity))
            require(kept.degree % 2 == offer.first, "it has the other parity")
        return kept


def _ends(intervals: Iterable[Iterable[Any]]) -> list[Any]:
    return [end for part in intervals for end in part]


def _are_equal(kept: list[Any], wanted: list[Real]) -> bool:
    """Whether they are shown to be, however each is written."""
    pairs = zip(map(to_real, kept), wanted, strict=True)
    return len(kept) == len(wanted) and all(is_shown_zero(a - b) for a, b in pairs)


def posed_job(options: Options) -> Job:
    """InputError unless the options make a job."""
    if options.target is None:
        raise InputError(Message("give a target, or a table of them with {--table}"))
    if is_plain_function(options.target):
        raise InputError("the error of a design is proved, so its target must be an expression in x")
    if options.error is None:
        raise InputError(Message("give {--error}, the largest error that the circuit may have"))
    text, goal = expression_text(options.target), positive_real(options.error, "error")
    rounding = AngleFormat(_convention(options.convention, text), _bits(options.bits))
    parity = options.parity and one_of(options.parity, "parity", [*PARITIES, BEST, BOTH])
    notes: tuple[str, ...] = ()
    if rounding.convention in ANGLE_CONVENTIONS:
        _refuse(rounding.convention, parity=parity, weight=options.weight)
        text, problems = pose_parts(text, options.on, options.bound, options.peak)
    elif PHASE_CONVENTIONS[rounding.convention].is_probability:
        _refuse(rounding.convention, parity=parity, bound=options.bound)
        problems = _as_probability(text, options)
    else:
        problem, notes = _as_amplitude(text, options, parity)
        problems = [problem]
    notes += reading_notes(text)
    if options.weight is not None:
        notes += reading_notes(expression_text(options.weight))
    return Job(text, problems, goal, None if parity == BOTH else parity, rounding, notes)


def _convention(given: Any, text: str) -> str:
    is_complex = "i" in names(parse_typed(text, COMPLEX))
    if given is None:
        return "gqsp" if is_complex else "wx"
    convention = one_of(given, "convention", ALL_CONVENTIONS)
    if is_complex and convention not in ANGLE_CONVENTIONS:
        raise InputError(Message("a complex target needs {--convention} {}", ", ".join(ANGLE_CONVENTIONS)))
    return convention


def _bits(given: Any) -> int | None:
    return None if given is None else within("precision", whole_number(given, "bits", 1), Option("bits"))


def _refuse(convention: str, **options: Any) -> None:
    for name, value in options.items():
        if value is not None:
            raise InputError(Message("{} does not apply to the convention {}", Option(name), convention))


def _pose(text: str, class_: str, options: Options) -> Problem:
    return pose(text, class_, options.on, options.weight, DIGITS, bound=options.bound, peak=options.peak)


def _as_probability(text: str, options: Options) -> list[Problem]:
    """The problem in each of P and Q that allows the target."""
    problems, objections = [], []
    for class_ in ("P", "Q"):
        try:
            problems.append(_pose(text, class_, options))
        except InputError as error:
            objections.append(Message("{}", error))
    if problems:
        return problems
    in_p, in_q = objections
    is_one_objection = in_p.replace(" P", " Q") == in_q
    raise InputError(in_p if is_one_objection else Message("zy realises P and Q, but {}; and {}", in_p, in_q))


def _as_amplitude(text: str, options: Options, parity: str | None) -> tuple[Problem, tuple[str, ...]]:
    """The problem in qsp for one list, or in bounded for two; and notes on that choice."""
    if parity == BOTH:
        return _pose(text, "bounded", options), (SPLIT_NOTE,)
    problem = _pose(text, "qsp", options)
    is_two_sided = problem.hull.lower < 0 < problem.hull.upper
    if parity is not None:
        return problem, ()
    if is_two_sided and parity_obstacle(problem, 0) and parity_obstacle(problem, 1):
        return replace(problem, class_=problem.class_.as_bounded()), (_NO_PARITY, SPLIT_NOTE)
    return problem, ()
