"""The commands `verify-phases` and `response`, which judge anyone's phases."""

import os
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import fmpq

from ..approximation.circles.problem import CircleProblem
from ..approximation.problem import Problem
from ..circuits.response import response_claim
from ..circuits.verification import Findings, verify_angles, verify_list, verify_on_arcs, verify_parts
from ..formats.circles import gqsp_angles, holds_gqsp_angles
from ..formats.data import Data
from ..formats.files import PathLike
from ..formats.formulas import reading_notes
from ..formats.named import named_rows
from ..formats.reading import ReadOptions, read_angles, require_one_list
from ..kernel.arithmetic.circuits import window_of
from ..kernel.arithmetic.gqsp import GQSP_CONVENTIONS
from ..kernel.arithmetic.intervals import SYMMETRIC, UNIT
from ..kernel.arithmetic.numbers import abbreviate, power_of_ten
from ..kernel.circuits.gqsp import ExactAngles
from ..kernel.conventions import PHASE_CONVENTIONS
from ..kernel.errors import InputError, excerpt
from ..kernel.exact.circles import ComplexPoly
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import RealPoly
from ..kernel.exact.regions import covers
from ..kernel.targets.expressions import COMPLEX, IN_ANGLE, is_in_angle, names, parse
from ..kernel.targets.models import Target
from ..messages import Message
from ..numeric.polynomials import power_of_z
from ..numeric.rationals import Number
from ..numeric.symbolic import is_sympy
from ..polynomial import wrap_complex
from ..results import Response, Verification
from ..results.synthesis import ConventionNote
from ..runtime.calls import command, keepable
from ..runtime.limits import whole_number
from .circle_targets import in_its_variable, in_theta, pose_on_circle
from .conventions import ConventionName, lists_steps, names_gqsp, needed_convention, stated_convention
from .options import deliver, positive_real
from .reading import read_written
from .symbols import in_callers_symbols
from .targets import as_meant, expression_text, pose

if TYPE_CHECKING:
    from typing_extensions import Unpack

_OF_A_LIST = ("basis", "domain", "order", "parity", "lowest_power")


class GivenCircuit(NamedTuple):
    """Angles as they were read, each within any `radius` of the one meant, and notes on reading them."""

    angles: list[Real] | ExactAngles
    radius: fmpq | None
    convention: str
    notes: tuple[str, ...]


def read_circuit(phases: Any, convention: str | None, doubles: bool, select: str | None) -> GivenCircuit:
    """A list of phases or angles of generalised QSP, whose convention is given or stated in the input."""
    on_circle, by_steps = names_gqsp(convention), lists_steps(convention)
    data = read_angles(phases, doubles, select, on_circle=on_circle, by_steps=by_steps)
    require_one_list(data)
    if not _is_gqsp(data, convention):
        convention, notes = needed_convention(data, convention)
        return GivenCircuit(data.reals(), data.radius, convention, notes)
    convention, notes = _gqsp_convention(data, convention)
    if convention is None:
        raise InputError(
            Message("say what the angles mean with {--convention}: {}", ", ".join(GQSP_CONVENTIONS))
        )
    angles, radius = gqsp_angles(data, convention)
    return GivenCircuit(angles, radius, convention, notes)


def _is_gqsp(data: Data, convention: str | None) -> bool:
    return bool(names_gqsp(convention) or holds_gqsp_angles(data))


def _gqsp_convention(data: Data, given: str | None) -> tuple[str | None, tuple[str, ...]]:
    convention, notes = stated_convention(data, given, GQSP_CONVENTIONS)
    if convention is None and not data.ordered:
        return "gqsp", (*notes, "an array of three rows was read as PennyLane's, in the convention gqsp")
    return convention, notes


@command
@in_callers_symbols
@keepable
def response(
    phases: Any,
    convention: ConventionName | None = None,
    *,
    digits: int = 30,
    doubles: bool = False,
    select: str | None = None,
    keep: PathLike | None = None,
) -> Response | Any:
    """The polynomial that any phases realise, with a proved `error` of at most 10^-digits.

    A phase may be any constant, such as acos(1/3). The polynomial's coefficients are rational all the same.
    Angles that hold names, as in [a, b, a], give a `NamedResponse` in their cosines and sines instead.
    In wz and qetu the response may be complex. The polynomial is then its real part, and `error`
    covers the rest. The convention may be left out only if the file of phases states it.

    >>> print(response(["pi/6", 0, "pi/6"], "wx").polynomial)
    1/2 T_2(x)
    """
    digits = whole_number(digits, "digits", 1)
    try:
        angles, radius, name, notes = read_circuit(phases, convention, doubles, select)
    except InputError:
        named = None if doubles or select else named_rows(phases)
        if named is None:
            raise
        from .named import response_with_names

        return response_with_names(named, convention)
    claim = response_claim(angles, radius, name, digits)
    row = PHASE_CONVENTIONS.get(name)
    if row and row.part == "complex" and claim.error > power_of_ten(-digits):
        remark = "p is the real part of U00, and the error covers its imaginary part"
        notes += (f"{remark}; wx gives p alone" if row.signal == "D" else remark,)
    return deliver(Response, "response", [claim], notes)


@command
@keepable
def verify_phases(
    phases: Any,
    target: Any,
    convention: ConventionName | None = None,
    *,
    on: Any = None,
    tolerance: Number = "1e-9",
    digits: int = 6,
    keep: PathLike | None = None,
    **reading: "Unpack[ReadOptions]",
) -> Verification:
    """Enclose, to `digits`, the largest error with which any phases realise a polynomial or an expression.

    `on` is one interval or several, by default the convention's own. With no convention, given or stated
    in the file, the general one that fits best is used. If the phases miss, `guesses` holds other readings
    that fit, a toolkit's own convention among them.
    `doubles` applies to both inputs, and `select` may be a pair of names, one for each.
    Angles of generalised QSP are judged against a polynomial in z, or against any target that `approx` takes
    in gqsp. U00 then stands for the powers of z from `lowest_power` up; by default they are centred on 0.

    >>> result = verify_phases([0, 0, 0], "2x^2 - 1", "wx-im")
    >>> result.within_tolerance, list(result.alternatives)
    (False, ['wx'])
    >>> print(verify_phases([0, 0], "sin(x)", "wx", on="0:1/2", digits=2).deviation)
    [0.02057, 0.02063]
    """
    limit, digits = positive_real(tolerance, "tolerance"), whole_number(digits, "digits", 1)
    data, target_name = _phases_and_names(phases, reading, convention)
    target_reading: ReadOptions = {**reading, "select": target_name}
    is_on_circle = _is_gqsp(data, convention)
    target = as_meant(target, on, is_on_circle)
    if is_on_circle:
        stated, notes = _gqsp_convention(data, convention)
        angles, radius = gqsp_angles(data, stated)
        aimed_at, target_notes = _complex_target(
            target, target_reading, on, _lowest_power(data, angles), digits
        )
        if isinstance(aimed_at, CircleProblem):
            with in_its_variable(in_angle=True):
                findings = verify_on_arcs(angles, radius, stated, aimed_at, limit, digits)
        else:
            findings = verify_angles(angles, radius, stated, aimed_at, limit, digits)
        evidence = "errors" if isinstance(aimed_at, CircleProblem) else "coefficients"
    else:
        wanted, target_notes = _target(target, target_reading)
        stated, notes = stated_convention(data, convention)
        findings = _verify_real(data, stated, wanted, on, limit, digits)
        evidence = "samples"
    if stated is None:
        choice = f"no convention was given; judging by {evidence}, {findings.convention} fits best"
        notes += (ConventionNote(choice),)
    if data.scale is not None:
        notes += (
            f"the design has the scale {abbreviate(data.scale)}: its entry is near that times its target",
        )
    return deliver(Verification, "verification", findings.claims, (*notes, *findings.notes, *target_notes))


def _verify_real(
    data: Data, convention: str | None, wanted: RealPoly | str, on: Any, tolerance: Real, digits: int
) -> Findings:
    p = wanted if isinstance(wanted, RealPoly) else None
    if data.odd_part is None:
        pose_in = partial(_posed, wanted, on, digits=digits)
        return verify_list(
            data.reals(), data.radius, convention, p, pose_in, on is not None, tolerance, digits
        )
    assert convention is not None  # only a document has two lists, and it states its convention
    if PHASE_CONVENTIONS[convention].is_probability:
        raise InputError(f"the input holds two lists, which the convention {convention} does not take")
    problem = _posed(wanted, SYMMETRIC if on is None and p is not None else on, convention, digits)
    assert problem is not None
    parts = data.rationals(), data.odd_part
    return verify_parts(parts, data.radius, convention, p, problem, tolerance, digits)


def _phases_and_names(phases: Any, reading: ReadOptions, convention: str | None) -> tuple[Data, str | None]:
    """The phases, and the name to select in the target. A single name is for the first input that has it."""
    given: str | Sequence[str] = reading.get("select") or ()
    names = [given] if isinstance(given, str) else list(given)
    if len(names) > 2:
        raise InputError(
            Message("{--select} may be given twice at most: for the phases, and then for the target")
        )
    first, may_pass = next(iter(names), None), len(names) == 1
    on_circle, by_steps = names_gqsp(convention), lists_steps(convention)
    data = read_angles(phases, reading.get("doubles", False), first, may_pass, on_circle, by_steps)
    return data, next(iter(names[data.selected :]), None)


def _lowest_power(data: Data, angles: ExactAngles) -> int | None:
    """That of the document which held the angles; or else the one that centres their powers, if one does."""
    stated = (data.document or {}).get("polynomial", {}).get("lowest_power")
    is_of_response = (data.document or {}).get("kind") == "response"
    if isinstance(stated, int) and not is_of_response:
        return stated
    signals = len(angles.theta) - 1
    return None if signals % 2 else -signals // 2


def _complex_target(
    target: Any, reading: ReadOptions, on: Any, lowest_power: int | None, digits: int
) -> tuple[ComplexPoly | CircleProblem, tuple[str, ...]]:
    """A polynomial on the whole circle, or a target in z or theta on arcs; and notes on reading it."""
    try:
        p, source = read_written(target, reading, True)
    except InputError:
        if not _is_complex_function(target) or any(
            reading.get(each) for each in ("basis", "domain", "order", "parity", "select")
        ):
            raise
        given = reading.get("lowest_power")
        return _posed_on_arcs(expression_text(target), on, lowest_power if given is None else given, digits)
    assert isinstance(p, ComplexPoly)
    if on is None:
        return p, source.notes
    text = expression_text(target) if _is_complex_function(target) else f"{wrap_complex(p)} + 0 z"
    problem, notes = _posed_on_arcs(text, on, p.lowest_power, digits)
    return problem, (*source.notes, *notes)


def _is_complex_function(target: Any) -> bool:
    """Whether it is an expression in x, or in z and theta."""
    if not (is_sympy(target) or (isinstance(target, str) and not os.path.exists(target))):
        return False
    try:
        text = expression_text(target)
        return not names(parse(text, IN_ANGLE if is_in_angle(text) else COMPLEX)).isdisjoint(("x", "z"))
    except InputError:
        return False


def _posed_on_arcs(
    text: str, on: Any, lowest_power: int | None, digits: int
) -> tuple[CircleProblem, tuple[str, ...]]:
    if lowest_power is None:
        raise InputError(Message("an odd number of signals has no middle power of z; give {--lowest-power}"))
    notes = reading_notes(text)
    if not is_in_angle(text):  # the response need not be the same at theta and at -theta
        text, on = in_theta(text, on)
        notes += ("x is cos(theta), and both halves of the circle are compared",)
    return pose_on_circle(text, on, digits=digits, lowest_power=min(power_of_z(lowest_power), 0)), notes


def _target(target: Any, reading: ReadOptions) -> tuple[RealPoly | str, tuple[str, ...]]:
    """A polynomial or the text of a function, and notes on reading it."""
    text = _function_text(target, reading)
    if text is None:
        p, source = read_written(target, reading, False)
        assert isinstance(p, RealPoly)
        return p, source.notes
    name = reading.get("select")
    if name:
        raise InputError(
            Message(
                "{--select} names {}, but the phases have no such name, and {} is a function",
                excerpt(name),
                excerpt(text),
            )
        )
    if any(reading.get(option) is not None for option in _OF_A_LIST):
        raise InputError(f"{excerpt(text)} is a function, and takes no option that describes a list")
    return text, reading_notes(text)


def _function_text(target: Any, reading: ReadOptions) -> str | None:
    """The target as text, if it is an expression and no polynomial."""
    if not is_sympy(target):
        try:
            if not isinstance(target, str) or not parse(target):
                return None
        except InputError:
            return None
    with suppress(InputError):
        read_written(target, {"basis": reading.get("basis")}, False)
        return None
    text = expression_text(target)
    return text if Target(parse(text)).as_polynomial() is None else None


def _posed(target: RealPoly | str, on: Any, convention: str | None, digits: int) -> Problem | None:
    """A polynomial is taken from the response first, which leaves 0. Without intervals, None."""
    if isinstance(target, RealPoly) and on is None:
        return None
    text, window = "0" if isinstance(target, RealPoly) else target, window_of(convention or "wx")
    try:
        problem = pose(text, "any", window if on is None else on, None, digits)
    except InputError as error:
        if on is not None:
            raise
        with suppress(InputError):
            if convention is None:  # such as sqrt(x), for zy
                return pose(text, "any", UNIT, None, digits)
        raise InputError(Message("{}; say where it matters with {--on:A:B}", error)) from None
    if not all(covers(window, part) for part in problem.written):
        raise InputError(Message("{--on} must lie within {}, where the signal x does", window))
    return problem
