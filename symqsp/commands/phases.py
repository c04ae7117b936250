"""The command `phases`, and conversion between conventions."""

from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ..formats.reading import ReadOptions, read_angles, read_with_data
from ..helpers.rationals import to_fraction
from ..helpers.turns import in_turn
from ..kernel.arithmetic.circuits import CONVENTIONS
from ..kernel.claims.membership import Member
from ..kernel.claims.phases import Setting
from ..kernel.classes import parity_breaker
from ..positivity.membership import verdict
from ..results import Phases
from ..synthesis.phases import converted, fitting_phases
from .options import (
    chosen_class,
    deliver,
    needed_convention,
    one_of,
    repair_notes,
    whole_number,
)

if TYPE_CHECKING:
    from typing_extensions import Unpack


@in_turn
def phases(
    polynomial: Any, convention: str | None = None, *, digits: int = 30, **reading: "Unpack[ReadOptions]"
) -> Phases:
    """Phases that realise a polynomial, with a proved `error` of at most 10^-digits for them as written.

    The convention zy realises a member of P or Q as a probability on [0, 1]. The conventions wx, wx-im, wz
    and reflection realise a member of qsp on [-1, 1]. The default is zy, or wx for a document about qsp. A
    non-member gets its witness instead.

    >>> result = phases("(x + x^3)/2", "wx", digits=12)
    >>> len(result.phases), result.error <= 1e-12
    (4, True)
    """
    digits = whole_number(digits, "digits", 1)
    p, source = read_with_data(polynomial, reading)
    default, notes = "wx" if source.class_ == "qsp" else "zy", source.notes
    convention = one_of(convention or default, "convention", CONVENTIONS)
    class_, _ = chosen_class(p, None if convention == "zy" else "qsp")
    decided = verdict(p, class_)
    found = [fitting_phases(p, class_.name, convention, digits)] if isinstance(decided, Member) else []
    if not found and convention == "zy" and parity_breaker(p) is None:
        notes += ("the convention zy realises a probability; for a QSP or QSVT target give --convention wx",)
    else:
        notes += repair_notes(decided, always=True)
    return deliver(Phases, "phases", [Setting(convention, class_), decided, *found], notes)


@in_turn
def convert_phases(
    phases: Any,
    convention: str | None = None,
    *,
    to: str,
    digits: int = 30,
    doubles: bool = False,
    select: str | None = None,
) -> tuple[Fraction, ...]:
    """Rewrite a list of phases for another convention. The result is a plain list, and claims nothing.

    Among wx, wx-im and reflection, and from wz to them, the polynomial is kept. To wz only the real part
    of U00 is kept. To and from zy the circuit is kept, and its target changes: see docs/conventions.md.

    >>> [round(float(phase), 4) for phase in convert_phases([0, 0], "wx", to="reflection")]
    [0.7854, -0.7854]
    """
    digits = whole_number(digits, "digits", 1)
    data = read_angles(phases, doubles, select, digits + 20)
    convention, _ = needed_convention(data, convention)
    to = one_of(to, "to", CONVENTIONS)
    return tuple(map(to_fraction, converted(data.rationals(), convention, to, digits)))
