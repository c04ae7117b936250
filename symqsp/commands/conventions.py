"""The convention that a command is asked to use, or that its input names."""

from collections.abc import Collection
from typing import Any, Literal, cast

from ..formats.data import Data
from ..kernel.arithmetic.circuits import CONVENTIONS
from ..kernel.arithmetic.gqsp import GQSP_CONVENTIONS
from ..kernel.conventions import ANGLE_CONVENTIONS
from ..kernel.errors import InputError
from ..messages import Message
from .options import one_of

ALL_CONVENTIONS = (*CONVENTIONS, *GQSP_CONVENTIONS)

# The same names, for type checkers.
ListConvention = Literal["zy", "wx", "wx-im", "wz", "reflection", "pyliqtr", "classiq", "qrisp", "qetu"]
GqspConvention = Literal["gqsp", "gqsp-xz", "classiq-gqsp", "qrisp-gqsp"]
ConventionName = ListConvention | GqspConvention
ArrayConvention = ListConvention | Literal["gqsp", "gqsp-xz", "classiq-gqsp"]  # `to_numpy` gives no tuple


def named_convention(name: Any, option: str = "convention") -> ConventionName:
    return cast(ConventionName, one_of(name, option, ALL_CONVENTIONS))


def names_gqsp(name: Any) -> bool | None:
    """Whether a class or a convention is one of generalised QSP. None if there is none."""
    return None if name is None else str(name).lower() in GQSP_CONVENTIONS


def lists_steps(name: Any) -> bool:
    """Whether this is a convention whose array has one row for each step."""
    convention = ANGLE_CONVENTIONS.get(str(name).lower())
    return convention is not None and convention.shape == "steps"


def stated_convention(
    data: Data, given: str | None, choices: Collection[str] = CONVENTIONS
) -> tuple[str | None, tuple[str, ...]]:
    """The convention asked for, or else the input's own; and the notes on reading it."""
    chosen = given or data.convention
    if chosen is None:
        return None, data.notes
    holds_gqsp = choices == GQSP_CONVENTIONS
    if names_gqsp(named_convention(chosen)) != holds_gqsp:
        held = "angles of generalised QSP" if holds_gqsp else "one list of phases"
        raise InputError(f"the input holds {held}, which the convention {chosen} does not take")
    chosen = one_of(chosen, "convention", choices)
    if data.convention in (None, chosen):
        return chosen, data.notes
    return chosen, (*data.notes, f"the input says that its convention is {data.convention}")


def needed_convention(data: Data, given: str | None) -> tuple[str, tuple[str, ...]]:
    """As `stated_convention`, where there must be one."""
    chosen, notes = stated_convention(data, given)
    if chosen is None:
        raise InputError(Message("say what the phases mean with {--convention}: {}", ", ".join(CONVENTIONS)))
    return chosen, notes
