"""The command `phases`, and conversion between conventions."""

from fractions import Fraction
from typing import TYPE_CHECKING, Any, overload

from ..circuits.gqsp import converted_angles, fitting_angles
from ..circuits.phases import converted, fitting_phases, takes_two_lists
from ..formats.files import PathLike
from ..formats.reading import ReadOptions
from ..kernel.arithmetic.circle import AnyPoly
from ..kernel.arithmetic.circuits import CONVENTIONS
from ..kernel.arithmetic.gqsp import GQSP_CONVENTIONS
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.membership import Member, NonMember
from ..kernel.claims.phases import Setting
from ..kernel.classes import BOUNDED, GQSP, QSP, PolynomialClass, parity_breaker
from ..kernel.conventions import PHASE_CONVENTIONS
from ..kernel.errors import InputError
from ..kernel.exact.polynomials import RealPoly, is_even_or_odd
from ..kernel.records import Claim, WrittenPoly
from ..messages import Call, Message, Option
from ..numeric.rationals import to_fraction
from ..positivity.exact_verdicts import exact_verdict
from ..positivity.membership import verdict
from ..results import Angles, Phases
from ..results.synthesis import public_angles
from ..runtime.calls import command, keepable
from ..runtime.limits import whole_number
from .angles import read_circuit
from .classes import SPLIT_NOTE, class_of_degree, refuse_on_circle, repair_notes
from .conventions import (
    ArrayConvention,
    ConventionName,
    GqspConvention,
    ListConvention,
    named_convention,
    names_gqsp,
)
from .options import deliver, one_of
from .reading import read_written, warn_of
from .stated import stated_in

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ..circuits.arrays import Doubles


@overload
def phases(
    polynomial: Any,
    convention: ArrayConvention | None = ...,
    *,
    digits: int = ...,
    split: bool | None = ...,
    keep: PathLike | None = ...,
    **reading: "Unpack[ReadOptions]",
) -> "Phases[Doubles]": ...


@overload
def phases(
    polynomial: Any,
    convention: ConventionName | None = ...,
    *,
    digits: int = ...,
    split: bool | None = ...,
    keep: PathLike | None = ...,
    **reading: "Unpack[ReadOptions]",
) -> Phases: ...


@command
@keepable
def phases(
    polynomial: Any,
    convention: ConventionName | None = None,
    *,
    digits: int = 30,
    split: bool | None = None,
    keep: PathLike | None = None,
    **reading: "Unpack[ReadOptions]",
) -> Phases:
    """Phases that realise a polynomial, with a proved `error` of at most 10^-digits for them as written.

    The convention zy realises a member of P or Q as a probability on [0, 1]. The conventions wx, wx-im, wz
    and reflection realise a member of qsp on [-1, 1]. The default follows a document's class. Failing
    that it is zy, or wx for an even or odd polynomial that is not in P or Q.
    The conventions gqsp, which is the default for a polynomial in z, and gqsp-xz give `angles` for a member
    of gqsp. A toolkit's own convention gives the angles of that toolkit's circuit: pyliqtr, classiq, qrisp
    and qetu for qsp, and classiq-gqsp and qrisp-gqsp for gqsp. A non-member gets its witness instead.

    With `split`, a member of bounded gets two `parts`, for its even and its odd part; the default is then wx.
    A document about bounded is split unasked, if its polynomial has no parity.

    >>> result = phases("(x + x^3)/2", "wx", digits=12)
    >>> len(result.phases), result.error <= 1e-12
    (4, True)
    """
    digits = whole_number(digits, "digits", 1)
    convention = convention and named_convention(convention)
    p, source = read_written(polynomial, reading, names_gqsp(convention or None))
    if not isinstance(p, RealPoly):
        refuse_on_circle(split=split)
        name = convention if convention in GQSP_CONVENTIONS else "gqsp"
        judged = _verdict(p, GQSP)
        fit = [fitting_angles(p, name, digits)] if isinstance(judged, Member) else []
        notes = source.notes + repair_notes(judged, always=True)
        return deliver(Phases, "phases", [Setting(name, GQSP), judged, *fit], notes)
    stated, notes = stated_in(source).class_, source.notes
    has_parity = parity_breaker(p) is None if isinstance(p, Poly) else is_even_or_odd(p)
    is_for_probability = bool(convention and PHASE_CONVENTIONS[convention].is_probability)
    if split is None:
        split = stated is not None and takes_two_lists(stated) and not has_parity and not is_for_probability
    if split:
        return _split_phases(p, convention or "wx", digits, notes)
    if convention:
        decided = _verdict(p, class_of_degree(p) if is_for_probability else QSP)
    else:
        convention, decided = _default_convention(p, stated, has_parity)
        is_for_probability = convention == "zy"
        if not is_for_probability and not (stated and stated.is_bounded):
            notes += ("no convention was given, and p is no probability in P or Q, so it is wx",)
    class_ = decided.class_
    found = [fitting_phases(p, class_, convention, digits)] if isinstance(decided, Member) else []
    if not found and is_for_probability and has_parity:
        notes += (
            Message(
                "the convention zy realises a probability; for a QSP or QSVT target give {--convention:wx}"
            ),
        )
    elif not found and not is_for_probability and stated and stated.has_tails:
        notes += (
            Message(
                "this is a probability, which {--convention:zy} realises; for a QSVT step use {}",
                Call("step", (Option("form", "sign"),)),
            ),
        )
    else:
        notes += repair_notes(decided, always=True)
    return deliver(Phases, "phases", [Setting(convention, class_), decided, *found], notes)


def _verdict(p: WrittenPoly, class_: PolynomialClass) -> Member[Any] | NonMember[Any]:
    return verdict(p, class_) if isinstance(p, AnyPoly) else exact_verdict(p, class_)


def _default_convention(
    p: RealPoly, stated: PolynomialClass | None, has_parity: bool
) -> tuple[ConventionName, Member | NonMember]:
    """The convention for a document's class, or else for p itself; and the verdict in its class."""
    if stated and stated.is_bounded:
        return "wx", _verdict(p, QSP)
    as_probability = _verdict(p, class_of_degree(p))
    if (stated and stated.has_tails) or isinstance(as_probability, Member) or not has_parity:
        return "zy", as_probability
    # An even or odd member of P or Q is in qsp too, so a refutation in qsp says the most.
    return "wx", _verdict(p, QSP)


def _split_phases(p: RealPoly, convention: str, digits: int, notes: tuple[str, ...]) -> Phases:
    if PHASE_CONVENTIONS[convention].is_probability:
        raise InputError(
            Message(
                "{--split:True} does not apply to the convention {}, which realises a probability", convention
            )
        )
    decided = _verdict(p, BOUNDED)
    claims: list[Claim] = [Setting(convention, BOUNDED, split=True), decided]
    if isinstance(decided, Member):
        claims.append(fitting_phases(p, BOUNDED, convention, digits))
        notes += (SPLIT_NOTE,)
    return deliver(Phases, "phases", claims, notes + repair_notes(decided, always=True))


@overload
def convert_phases(
    phases: Any,
    convention: ConventionName | None = None,
    *,
    to: GqspConvention,
    digits: int = 30,
    doubles: bool = False,
    select: str | None = None,
) -> Angles: ...


@overload
def convert_phases(
    phases: Any,
    convention: ConventionName | None = None,
    *,
    to: ListConvention,
    digits: int = 30,
    doubles: bool = False,
    select: str | None = None,
) -> tuple[Fraction, ...]: ...


@overload
def convert_phases(
    phases: Any,
    convention: ConventionName | None = None,
    *,
    to: ConventionName,
    digits: int = 30,
    doubles: bool = False,
    select: str | None = None,
) -> tuple[Fraction, ...] | Angles: ...


@command
def convert_phases(
    phases: Any,
    convention: str | None = None,
    *,
    to: str,
    digits: int = 30,
    doubles: bool = False,
    select: str | None = None,
) -> tuple[Fraction, ...] | Angles:
    """Rewrite a list of phases for another convention. The result is a tuple, and claims nothing.

    Its numbers are Fractions, so a constant among the phases is rounded to the `digits`.

    The polynomial is kept, with two exceptions. To wz and qetu only the real part of U00 is sure to be
    kept. To and from zy the circuit is kept, and its target changes: see docs/conventions.md.
    Among the conventions of generalised QSP, U00 is kept, and the result is an `Angles`.

    >>> [round(float(phase), 4) for phase in convert_phases([0, 0], "wx", to="reflection")]
    [0.7854, -0.7854]
    """
    digits = whole_number(digits, "digits", 1)
    given = read_circuit(phases, convention, doubles, select)
    warn_of(given.notes)
    if isinstance(given.angles, list):
        to = one_of(to, "to", CONVENTIONS)
        return tuple(map(to_fraction, converted(given.angles, given.convention, to, digits)))
    to = one_of(to, "to", GQSP_CONVENTIONS)
    return public_angles(converted_angles(given.angles, given.convention, to, digits), to)
