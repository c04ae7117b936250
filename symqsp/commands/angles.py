"""The commands `verify-phases` and `response`, which judge anyone's phases."""

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

from ..approximation.problem import Problem
from ..circuits.deviations import claims_on, proved_guesses, sample
from ..circuits.diagnosis import Samples, advice, coarse_rounding
from ..circuits.phases import safe_bound
from ..circuits.response import realising
from ..circuits.verification import verification_claims
from ..formats.circles import holds_gqsp_angles
from ..formats.data import Data
from ..formats.objects import is_sympy
from ..formats.reading import ReadOptions, read_angles, read_with_notes
from ..kernel.arithmetic.circuits import window_of
from ..kernel.arithmetic.intervals import SYMMETRIC, UNIT
from ..kernel.arithmetic.numbers import floor_log10, power_of_ten
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.angles import DeviationOn, Guesses, Response, Rounded, Variant, Wanted
from ..kernel.claims.phases import Deviation, Reading
from ..kernel.errors import InputError, excerpt
from ..kernel.records import Claim
from ..kernel.targets.expressions import parse
from ..kernel.targets.models import Target
from ..numeric.rationals import Number, to_float
from ..results import Response as ResponseResult
from ..results import Verification
from ..results.synthesis import ConventionNote
from ..runtime.limits import whole_number
from ..runtime.lock import exclusively
from .gqsp import gqsp_response, verify_angles
from .options import (
    circle_notes,
    deliver,
    names_gqsp,
    needed_convention,
    positive_number,
    stated_convention,
)
from .targets import expression_text, pose

if TYPE_CHECKING:
    from typing_extensions import Unpack


@exclusively
def response(
    phases: Any,
    convention: str | None = None,
    *,
    digits: int = 30,
    doubles: bool = False,
    select: str | None = None,
) -> ResponseResult:
    """The polynomial that any phases realise, with a proved `error` of at most 10^-digits.

    In the convention wz the response may be complex. The polynomial is then its real part, and `error`
    covers the rest. The convention may be left out only if the file of phases states it.

    >>> print(response(["pi/6", 0, "pi/6"], "wx").polynomial)
    1/2 T_2(x)
    """
    digits = whole_number(digits, "digits", 1)
    data = read_angles(phases, doubles, select, digits + 20, on_circle=names_gqsp(convention))
    if names_gqsp(convention) or holds_gqsp_angles(data):
        return gqsp_response(data, convention, digits)
    convention, notes = needed_convention(data, convention)
    circuit = realising(data.rationals(), data.radius, convention, digits)
    error = safe_bound(circuit.miss(convention))
    if convention == "wz" and error > power_of_ten(-digits):
        notes += ("p is the real part of U00, and the error covers its imaginary part; wx gives p alone",)
    return deliver(ResponseResult, "response", [Response(Reading(convention, error), circuit)], notes)


@exclusively
def verify_phases(
    phases: Any,
    polynomial: Any,
    convention: str | None = None,
    *,
    on: Any = None,
    tolerance: Number = "1e-9",
    digits: int = 6,
    **reading: "Unpack[ReadOptions]",
) -> Verification:
    """Enclose, to `digits`, the largest error with which any phases realise a polynomial or an expression.

    `on` is one interval or several, by default the convention's own. With no convention, given or stated
    in the file, the one that fits best is used. If the phases miss, `guesses` holds other readings that
    fit. `doubles` applies to both inputs, and `select` may be a pair of names, one for each.
    Angles of generalised QSP are judged against a polynomial in z, on the whole unit circle.

    >>> result = verify_phases([0, 0, 0], "2x^2 - 1", "wx-im")
    >>> result.within_tolerance, list(result.alternatives)
    (False, ['wx'])
    >>> print(verify_phases([0, 0], "sin(x)", "wx", on="0:1/2", digits=2).deviation)
    [0.02057, 0.02063]
    """
    goal, digits = positive_number(tolerance, "tolerance"), whole_number(digits, "digits", 1)
    accuracy = max(-floor_log10(goal), 17) + 2 * digits + 20
    data, left = _phases_and_names(phases, reading, accuracy, names_gqsp(convention))
    if names_gqsp(convention) or holds_gqsp_angles(data):
        circle_notes("gqsp", on=on)
        return verify_angles(data, polynomial, convention, goal, digits, {**reading, "select": left})
    target, more_notes = _target(polynomial, {**reading, "select": left})
    angles, (convention, notes) = data.rationals(), stated_convention(data, convention)
    p, problem = target if isinstance(target, Poly) else None, _posed(target, on, convention, digits)
    sampled = partial(sample, problem if p is None and problem else target)  # type: ignore[arg-type]
    is_free = on is None and convention is None and (problem is None or problem.hull == SYMMETRIC)
    samples = Samples(angles, sampled, None if is_free or problem is None else problem.intervals)
    if convention is None:
        convention = samples.best_convention()
        notes += (ConventionNote(f"no convention was given; judging by samples, {convention} fits best"),)
        if problem is not None and on is None:
            if not window_of(convention).covers(problem.hull):
                problem = _posed(target, on, convention, digits)
            samples = Samples(angles, sampled, problem.intervals if problem else None)
    found: Deviation | DeviationOn
    if problem is None:
        assert p is not None
        found, verdict, others = verification_claims(
            angles, data.radius, convention, p, goal, digits, samples
        )
        claims: list[Claim] = [found, verdict, others]
        known = min((to_float(other.error) for other in others.alternatives), default=math.inf)
        wanted = Wanted(None, None, None, None)
    else:
        estimate = samples.estimate(Variant(convention))
        found, claims = claims_on(angles, data.radius, convention, problem, p, goal, digits, estimate)
        wanted, known, notes = found.wanted, math.inf, notes + problem.notes
    if found.error > goal:
        near = max(goal, found.deviation.lower / 10)
        hunches = samples.hunches(convention, near, goal) if known > to_float(goal) else []
        if guesses := list(proved_guesses(hunches, found, wanted, problem, near, known)):
            claims.append(Guesses(guesses))
            hints = (
                hint for guess in guesses for hint in advice(guess.variant, guess.scale, len(angles) - 1)
            )
            notes += tuple(dict.fromkeys(hints))
        least = min([known, *(to_float(each.error) for each in (found, *guesses))])
        rounding = None if data.radius or least <= to_float(goal) else coarse_rounding(angles)
        if rounding and least <= to_float(rounding.error):
            claims.append(Rounded(rounding, found.circuit))
            notes += ("the phases may have been printed with too few digits for this tolerance",)
        if p is not None and len(angles) != p.degree + 1:
            notes += (f"degree {p.degree} takes {p.degree + 1} phases, but there are {len(angles)}",)
    return deliver(Verification, "verification", claims, notes + more_notes)


def _phases_and_names(
    phases: Any, reading: ReadOptions, digits: int, on_circle: bool | None
) -> tuple[Data, str | None]:
    """The phases, and the name to select in the target. A single name is for the first input that has it."""
    given: str | Sequence[str] = reading.get("select") or ()
    names = [given] if isinstance(given, str) else list(given)
    if len(names) > 2:
        raise InputError("--select may be given twice at most: for the phases, and then for the target")
    first, may_pass = next(iter(names), None), len(names) == 1
    data = read_angles(phases, reading.get("doubles", False), first, digits, may_pass, on_circle)
    return data, next(iter(names[data.selected :]), None)


def _target(target: Any, reading: ReadOptions) -> tuple[Poly | str, tuple[str, ...]]:
    if (text := _function_text(target, reading)) is None:
        return read_with_notes(target, reading)
    if name := reading.get("select"):
        raise InputError(
            f"--select {excerpt(name)}: the phases have no such name, and {excerpt(text)} is a function"
        )
    if any(reading.get(option) for option in ("basis", "domain", "order", "parity", "lowest_power")):
        raise InputError(f"{excerpt(text)} is a function, and takes no option that describes a list")
    return text, ()


def _function_text(target: Any, reading: ReadOptions) -> str | None:
    """The target as text, if it is an expression and no polynomial."""
    if not is_sympy(target):
        try:
            if not isinstance(target, str) or not parse(target):
                return None
        except InputError:
            return None
    with suppress(InputError):
        read_with_notes(target, {"basis": reading.get("basis")})
        return None
    text = expression_text(target)
    return text if Target(parse(text)).as_polynomial() is None else None


def _posed(target: Poly | str, on: Any, convention: str | None, digits: int) -> Problem | None:
    """A polynomial is taken from the response first, which leaves 0. Without intervals, None."""
    if isinstance(target, Poly) and on is None:
        return None
    text, window = "0" if isinstance(target, Poly) else target, window_of(convention or "wx")
    try:
        problem = pose(text, "any", window if on is None else on, None, digits)
    except InputError as error:
        if on is not None:
            raise
        with suppress(InputError):
            if convention is None:  # such as sqrt(x), for zy
                return pose(text, "any", UNIT, None, digits)
        raise InputError(f"{error}; say where it matters with --on A:B") from None
    if not window.covers(problem.hull):
        raise InputError(f"--on must lie within {window}, where the signal x does")
    return problem
