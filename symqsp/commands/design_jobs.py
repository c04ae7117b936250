"""One job of `design`: its options, validated and posed."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from flint import fmpq

from ..approximation.bands import Bands
from ..approximation.circles.problem import CircleProblem
from ..approximation.goals import goal_for_search, with_goal
from ..approximation.inspection import parity_obstacle
from ..approximation.problem import PARITIES, Problem
from ..approximation.requests import BEST, degrees_on_offer, qsp_parity
from ..designs.bands import with_bands
from ..designs.rounding import AngleFormat
from ..designs.search import DIGITS, Designed, circle_design, real_design, request_for
from ..formats.formulas import reading_notes
from ..kernel.conventions import ALL_CONVENTIONS, ANGLE_CONVENTIONS, PHASE_CONVENTIONS
from ..kernel.errors import InputError, Refusal, require
from ..kernel.exact.constants import Real, is_shown_zero
from ..kernel.limits import within
from ..messages import Message, Option
from ..numeric.constants import to_real
from ..numeric.rationals import to_fraction
from ..results import Design, Result
from ..runtime.limits import whole_number
from .bands import read_wish
from .circle_targets import in_its_variable, is_complex, pose_on_circle
from .classes import SPLIT_NOTE
from .conventions import names_gqsp
from .options import one_of
from .targets import as_meant, expression_text, is_plain_function, pose

BOTH = "both"
_NO_PARITY = "the target is neither even nor odd on these intervals, so it takes two lists of phases"


class Options(NamedTuple):
    """As the user gave them. All but `degree` are also the columns that a table of jobs may have."""

    target: Any = None
    error: Any = None
    on: Any = None
    convention: Any = None
    parity: Any = None
    bound: Any = None
    peak: Any = None
    weight: Any = None
    bits: Any = None
    lowest_power: Any = None
    degree: Any = None


class Job(NamedTuple):
    """It has a `degree` or a `goal`. Each of the real `problems` is in a class to try.

    With `bands`, the goal is 1, under a weight that stands for theirs.
    """

    text: str
    problems: list[Problem] | CircleProblem
    degree: int | None
    goal: Real | None
    bands: Bands | None
    parity: str | None
    rounding: AngleFormat
    notes: tuple[str, ...]

    @property
    def _aimed_at(self) -> fmpq | None:
        return None if self.goal is None else goal_for_search(self.goal, DIGITS)

    def solve(self) -> Designed:
        problems = self.problems
        if isinstance(problems, CircleProblem):
            with in_its_variable(problems.is_in_angle):
                found = circle_design(problems, self.degree, self._aimed_at, self.rounding)
        else:
            found = real_design(problems, self.degree, self._aimed_at, self.parity, self.rounding)
        if self.bands is not None:
            return with_bands(
                self.bands, problems if isinstance(problems, CircleProblem) else problems[0], found
            )
        return found if self.goal is None else found._replace(claims=with_goal(found.claims, self.goal))

    def answered_by(self, kept: Result) -> Design:
        """The kept result, if it is a design for this very job. Otherwise Refusal, with the reason."""
        if not isinstance(kept, Design):
            raise Refusal("it is not a design")
        problems = self.problems
        if isinstance(problems, CircleProblem):
            problem, weight = problems.parts[0], problems.weight
            require(kept.lowest_power == problems.powers(kept.degree).start, "it has another lowest power")
        else:
            problem, weight = problems[0], problems[0].texts and problems[0].texts[1]
        intervals, goals, weight = self.bands or (problem.written, [self.goal] if self.goal else [], weight)
        require((kept.target, kept.weight) == (self.text, weight), "it has another target or weight")
        require(_are_equal(_ends(kept.intervals), _ends(intervals)), "it has other intervals")
        kept_goals = list(kept.goals or filter(None, [kept.goal]))
        require(_are_equal(kept_goals, goals), "it was made for another error")
        require(self.degree in (None, kept.degree, kept.degree + 1), "it has another degree")
        require((kept.convention, kept.bits) == self.rounding, "it has another convention, or other bits")
        require(kept.scale == to_fraction(problem.scale), "it has another scale")
        require(_are_equal([kept.bound or 1], [problem.class_.exact_ceiling]), "it has another bound")
        if isinstance(problems, CircleProblem):
            return kept
        require(kept.class_ in [each.class_.name for each in problems], "it is in another class")
        if problem.class_.has_parity and self.parity != BEST:
            offer = degrees_on_offer(problem, request_for(problem, self._aimed_at, self.parity, self.degree))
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
    if options.error is None and options.degree is None:
        raise InputError(
            Message("give {--error}, the largest error that the circuit may have, or {--degree}")
        )
    if options.error is not None and options.degree is not None:
        raise InputError(Message("give either {--degree} or {--error}"))
    on_circle = names_gqsp(options.convention)
    text = expression_text(as_meant(options.target, options.on, on_circle))
    weight = as_meant(options.weight, options.on, on_circle)
    goal, on, search_weight, bands = read_wish(text, options.error, options.on, weight)
    options = options._replace(on=on, weight=search_weight)
    degree = None if options.degree is None else whole_number(options.degree, "degree", 0)
    rounding = AngleFormat(_convention(options.convention, text), _bits(options.bits))
    parity = options.parity and one_of(options.parity, "parity", [*PARITIES, BEST, BOTH])
    notes: tuple[str, ...] = ()
    problems: list[Problem] | CircleProblem
    if rounding.convention in ANGLE_CONVENTIONS:
        _refuse(rounding.convention, parity=parity)
        problems = pose_on_circle(
            text, on, search_weight, DIGITS, options.bound, options.peak, options.lowest_power
        )
    elif PHASE_CONVENTIONS[rounding.convention].is_probability:
        _refuse(rounding.convention, parity=parity, bound=options.bound, lowest_power=options.lowest_power)
        problems = _as_probability(text, options, degree)
    else:
        _refuse(rounding.convention, lowest_power=options.lowest_power)
        problem, notes = _as_amplitude(text, options, parity)
        problems = [problem]
        if degree and problem.class_.has_parity:
            # The parity decides what the circuit does to a matrix, so it follows the target.
            parity = parity or PARITIES[qsp_parity(problem, None, None)]
            if parity == PARITIES[1 - degree % 2]:
                degree -= 1
    notes += reading_notes(text)
    if weight is not None:
        notes += reading_notes(expression_text(weight))
    return Job(text, problems, degree, goal, bands, None if parity == BOTH else parity, rounding, notes)


def _convention(given: Any, text: str) -> str:
    if given is None:
        return "gqsp" if is_complex(text) else "wx"
    convention = one_of(given, "convention", ALL_CONVENTIONS)
    if is_complex(text) and convention not in ANGLE_CONVENTIONS:
        raise InputError(Message("a complex target needs {--convention} {}", ", ".join(ANGLE_CONVENTIONS)))
    return convention


def _bits(given: Any) -> int | None:
    return None if given is None else within("precision", whole_number(given, "bits", 1), Option("bits"))


def _refuse(convention: str, **options: Any) -> None:
    for name, value in options.items():
        if value is not None:
            raise InputError(
                Message("{} does not apply to the convention {}", Option(name.replace("_", "-")), convention)
            )


def _pose(text: str, class_: str, options: Options) -> Problem:
    return pose(text, class_, options.on, options.weight, DIGITS, bound=options.bound, peak=options.peak)


def _as_probability(text: str, options: Options, degree: int | None) -> list[Problem]:
    """The problem in each of P and Q that allows the target."""
    problems, objections = [], []
    for class_ in ("P", "Q"):
        try:
            if degree == 0 and class_ == "P":
                raise InputError("P has no member of degree 0")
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
