"""What a caller asks of `approx`, and the degrees that this leaves on offer."""

from typing import NamedTuple

from flint import fmpq

from ..kernel.classes import PolynomialClass
from ..kernel.errors import InputError
from ..messages import Message, Option
from .best import parities
from .inspection import give_symmetric_zeros, looks_even, parity_obstacle
from .problem import PARITIES, Problem
from .relative import quotient_parity

BEST = "best"  # the name of a method, and of a parity
_EVEN_METHODS = ("jackson", "square-root")  # their polynomials have even degrees only


class Request(NamedTuple):
    """Exactly one of `degree` and `goal` is given. `parity` is even, odd, best or None."""

    class_: PolynomialClass
    method: str
    degree: int | None
    goal: fmpq | None
    parity: str | None
    digits: int
    nodes: str
    seed: int | None


class Offer(NamedTuple):
    """The degrees `first`, `first` + `step`, and so on; and `degree`, the highest that the request allows.

    Where zeros were divided out they are degrees of the quotient. `parity` is always that of the answer.
    """

    first: int
    step: int
    degree: int | None
    parity: int | None
    notes: tuple[str, ...]


def degrees_on_offer(problem: Problem, request: Request) -> Offer:
    """It also sets the problem's parity, and refuses one that the target does not have."""
    degree, notes = request.degree, []
    parity = PARITIES.index(request.parity) if request.parity in PARITIES else None
    if request.parity or request.class_.has_parity:
        give_symmetric_zeros(problem)
    if request.parity == BEST:
        parity = _better_parity(problem, degree, request.goal)
        if degree is not None and degree % 2 != parity:
            notes.append(f"degree {degree - 1} is used in place of {degree}, for its parity")
            degree -= 1
    if problem.zeros:
        offer = _for_quotient(problem, request.class_, degree, parity)
    else:
        offer = _for_target(problem, request.method, degree, parity)
    return offer._replace(notes=(*notes, *offer.notes))


def _for_target(problem: Problem, method: str, degree: int | None, parity: int | None) -> Offer:
    class_ = problem.class_
    problem.parity = None if class_.has_parity else parity  # in qsp the degree carries it
    if problem.parity is not None and method != BEST and problem.hull.centre:
        raise InputError(
            Message("with {--parity}, {} needs an interval -A:A; best takes any", Option("method", method))
        )
    if len(problem.intervals) > 1 and method not in (BEST, "density"):
        raise InputError(Message("{} needs a single interval; best takes several", Option("method", method)))
    first = qsp_parity(problem, degree, parity) if class_.has_parity else _first_degree(problem, degree)
    step = 2 if method in _EVEN_METHODS or parity is not None else class_.degree_step
    if degree is None or (degree - first) % step == 0:
        return Offer(first, step, degree, parity, ())
    if problem.parity is not None:
        reason: str = Message("{--parity} asks for")
    elif method == BEST:
        reason = f"members of {class_.name} have"
    else:
        reason = f"the method {method} gives"
    note = Message(
        "degree {} is used in place of {}: {} {} degree", degree - 1, degree, reason, PARITIES[first]
    )
    return Offer(first, step, degree - 1, parity, (note,))


def _for_quotient(problem: Problem, class_: PolynomialClass, degree: int | None, parity: int | None) -> Offer:
    zeros = len(problem.zeros)
    if class_.has_parity and parity is None:
        if degree is None:
            parity = (zeros + (0 if looks_even(problem) else 1)) % 2
        else:
            parity = degree % 2
    problem.parity = quotient_parity(problem, parity)
    first = problem.parity or 0
    step = 1 if parity is None else 2
    if parity is not None and parity_obstacle(problem, first):
        raise InputError(f"the target is not {PARITIES[parity]}")
    if degree is None:
        return Offer(first, step, None, parity, ())
    if degree < zeros + first:
        raise InputError(f"p must vanish where the weight is unbounded, which needs degree {zeros + first}")
    if (degree - zeros - first) % step == 0:
        return Offer(first, step, degree - zeros, parity, ())
    note = f"degree {degree - 1} is used in place of {degree}, for its parity"
    return Offer(first, step, degree - zeros - 1, parity, (note,))


def _better_parity(problem: Problem, degree: int | None, goal: fmpq | None) -> int:
    """That of the answer. Where zeros are divided out, the problem is that of the quotient."""
    obstacles = [parity_obstacle(problem, parity) for parity in (0, 1)]
    zeros = len(problem.zeros)
    if None not in obstacles:
        raise InputError(Message("the target has neither {--parity}: {}; {}", *obstacles))
    if degree is not None and degree <= zeros:
        return degree % 2
    if any(obstacles):
        chosen = obstacles.index(None)
    elif degree is not None:
        chosen = parities.for_degree(problem, degree - zeros)
    else:
        assert goal is not None
        chosen = parities.for_goal(problem, goal)
    return (chosen + zeros) % 2


def _first_degree(problem: Problem, degree: int | None) -> int:
    """Outside qsp: 1 if the degrees on offer are odd, and otherwise 0."""
    if problem.parity is None:
        return problem.class_.ends.degree_parity if problem.class_.has_tails else 0
    if problem.parity == 1 and degree == 0:
        raise InputError(Message("{--parity:odd} needs a degree of at least 1"))
    if obstacle := parity_obstacle(problem, problem.parity):
        raise InputError(Message("the target does not have this {--parity}: {}", obstacle))
    return problem.parity


def qsp_parity(problem: Problem, degree: int | None, parity: int | None) -> int:
    """That of the degree, or the one asked for, or else the one that the target's formula suggests."""
    if degree is not None:
        if parity not in (None, degree % 2):
            raise InputError(f"the parity follows the degree, and {degree} is not {PARITIES[1 - degree % 2]}")
        choices = [degree % 2]
    elif parity is not None:
        choices = [parity]
    else:
        choices = [0, 1] if looks_even(problem) else [1, 0]
    obstacles = [parity_obstacle(problem, choice) for choice in choices]
    if None in obstacles:
        return choices[obstacles.index(None)]
    other = 1 - choices[0]
    if parity_obstacle(problem, other) is None:
        raise InputError(f"the target needs an {PARITIES[other]} degree: {obstacles[0]}")
    raise InputError("the target is outside the closure of qsp: " + "; ".join(map(str, obstacles)))
