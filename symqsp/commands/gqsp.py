"""What `verify-phases`, `response` and `convert_phases` do with the angles of generalised QSP."""

import os
import re
from collections.abc import Iterator
from typing import Any

from flint import fmpq

from ..circuits.gqsp_verification import angle_guesses, angle_response, angle_verdict, closest_convention
from ..formats.circles import gqsp_angles
from ..formats.data import Data
from ..formats.reading import ReadOptions, read_either
from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.gqsp import GQSP_CONVENTIONS
from ..kernel.claims.gqsp import AngleGuess, AngleGuesses, Angles, Convention
from ..kernel.errors import InputError
from ..kernel.records import Claim
from ..results import Response, Verification
from ..results.synthesis import ConventionNote
from .options import deliver, stated_convention


def _convention(data: Data, given: str | None) -> tuple[Convention | None, tuple[str, ...]]:
    name, notes = stated_convention(data, given, GQSP_CONVENTIONS)
    if name is None and not data.ordered:
        return "gqsp", (*notes, "an array of three rows was read as PennyLane's, in the convention gqsp")
    return None if name is None else "gqsp" if name == "gqsp" else "gqsp-xz", notes


def stated_angles(data: Data, given: str | None) -> tuple[Angles, fmpq | None, Convention, tuple[str, ...]]:
    """The angles, their radius, their convention, and notes."""
    convention, notes = _convention(data, given)
    if convention is None:
        raise InputError("say what the angles mean with --convention: gqsp, gqsp-xz")
    return *gqsp_angles(data, convention), convention, notes


def gqsp_response(data: Data, given: str | None, digits: int) -> Response:
    angles, radius, convention, notes = stated_angles(data, given)
    return deliver(Response, "response", [angle_response(angles, radius, convention, digits)], notes)


def verify_angles(
    data: Data, target: Any, given: str | None, goal: fmpq, digits: int, reading: ReadOptions
) -> Verification:
    convention, notes = _convention(data, given)
    angles, radius = gqsp_angles(data, convention)
    if (
        isinstance(target, str)
        and not os.path.exists(target)
        and re.search(r"(?<![A-Za-z_./-])x(?![\w.])", target)
    ):
        raise InputError(
            "angles of generalised QSP are verified against a polynomial in z; "
            "for a function of x, find one with `symqsp approx --class gqsp`"
        )
    p, source = read_either(target, reading, True)
    assert isinstance(p, CirclePoly)
    if convention is None:
        convention = closest_convention(angles, p)
        notes += (
            ConventionNote(f"no convention was given; judging by coefficients, {convention} fits best"),
        )
    verdict = angle_verdict(angles, radius, convention, p, goal, digits)
    claims: list[Claim] = [verdict.proved, verdict]
    if not verdict.within_tolerance:
        if guesses := angle_guesses(verdict):
            claims.append(AngleGuesses(guesses))
            notes += tuple(_advice(guesses[0]))
        if (count := len(angles.theta)) != (needed := p.width + max(p.lowest_power, 0) + 1):
            notes += (f"P takes {needed} angles theta, but there are {count}",)
    return deliver(Verification, "verification", claims, notes + source.notes)


def _advice(guess: AngleGuess) -> Iterator[str]:
    if guess.layout_ == "reversed":
        yield "nlft-qsp's to_mw_gqsp lists its angles in reverse, and leaves a constant phase"
    if abs(guess.scale.real**2 + guess.scale.imag**2 - 1) > fmpq(1, 10**6):
        yield "some solvers scale a polynomial down before they solve for it"
    elif guess.scale.imag or guess.scale.real < 0:
        yield "a constant phase matters once the circuit is controlled, or is added to another"
