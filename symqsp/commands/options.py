"""What the commands share: validating options, and passing a new document through the checker."""

from collections.abc import Collection, Iterable
from typing import Any, TypeVar

from flint import fmpq

from ..formats.data import Data
from ..kernel.arithmetic.circuits import CONVENTIONS
from ..kernel.arithmetic.gqsp import GQSP_CONVENTIONS
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.circles import CircleNonMember, CircleVerdict
from ..kernel.claims.membership import NonMember, Verdict, WrongParity
from ..kernel.classes import CLASSES, PolynomialClass, centred_form
from ..kernel.errors import InputError, excerpt, own_proof
from ..kernel.records import Claim
from ..numeric.constants import constant
from ..numeric.members import named_class
from ..numeric.rationals import approximately, format_number
from ..numeric.regions import outward
from ..results import Result, checked_result
from ..results.writing import new_document
from ..runtime.keywords import setting

R = TypeVar("R", bound=Result)

ALL_CONVENTIONS = (*CONVENTIONS, *GQSP_CONVENTIONS)
_ROUNDING = fmpq(1, 10**9)  # a miss this small is put down to rounding in the tool that made the polynomial


def positive_number(value: Any, option: str, below: fmpq | None = None) -> fmpq:
    """A number or a constant expression, rounded down if it is irrational."""
    try:
        number = constant(value).lower
    except InputError as error:
        raise InputError(f"--{option}: {error}") from None
    if number <= 0 or (below is not None and number >= below):
        wanted = "be positive" if below is None else f"lie strictly between 0 and {below}"
        raise InputError(f"--{option} must {wanted}, but is {approximately(number)}")
    return number


def rounding_notes(**options: Any) -> tuple[str, ...]:
    """Say which of these options `positive_number` rounded."""
    notes = []
    for name, value in options.items():
        if value is None:
            continue
        enclosure = constant(value)
        if enclosure.radius:
            given = setting(name.replace("_", "-"), value)
            notes.append(f"{given} was rounded down, to {format_number(enclosure.lower)}")
    return tuple(notes)


def one_of(value: Any, option: str, choices: Collection[str]) -> str:
    """The choice as it is listed, whatever the letter case of `value`."""
    for choice in choices:
        if isinstance(value, str) and value.lower() == choice.lower():
            return choice
    raise InputError(f"--{option} is one of {', '.join(choices)}, not {excerpt(value)}")


def names_gqsp(name: Any) -> bool | None:
    """Whether a class or a convention is one of generalised QSP. None if there is none."""
    return None if name is None else str(name).lower() in GQSP_CONVENTIONS


def circle_notes(class_: str | None, **options: Any) -> tuple[str, ...]:
    """Refuse those of these options that were given with a complex polynomial, and say if gqsp is implied."""
    for name, value in options.items():
        if value is not None and value is not False:
            raise InputError(f"--{name} does not apply to a complex polynomial on the unit circle")
    if class_ is None:
        return ("no class was given, and a polynomial in z means gqsp",)
    one_of(class_, "class", ["gqsp"])
    return ()


def stated_convention(
    data: Data, given: str | None, choices: Collection[str] = CONVENTIONS
) -> tuple[str | None, tuple[str, ...]]:
    """The convention asked for, or else the input's own; and the notes on reading it."""
    chosen = given or data.convention
    if chosen is None:
        return None, data.notes
    holds_gqsp = choices == GQSP_CONVENTIONS
    if names_gqsp(one_of(chosen, "convention", ALL_CONVENTIONS)) != holds_gqsp:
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
        raise InputError(f"say what the phases mean with --convention: {', '.join(CONVENTIONS)}")
    return chosen, notes


def chosen_class(p: Poly, name: str | None, on: Any = None) -> tuple[PolynomialClass, tuple[str, ...]]:
    """The class asked for; failing that, the one that the degree allows, with a note that says so."""
    region, notes = (None, ()) if on is None else outward(on)
    if name is not None:
        listed = (each for each in CLASSES if each.lower() == str(name).lower())
        return named_class(next(listed, name), region), notes
    name, parity = ("P", "odd") if p.degree % 2 else ("Q", "even")
    return named_class(name, region), (
        f"no class was given, and {parity} degree means {name}; for QSP or QSVT give --class qsp",
    )


def repair_notes(decided: Verdict, always: bool = False) -> tuple[str, ...]:
    """Point to `repair` after a refusal: `always`, or when the margin is of the size of rounding."""
    if not isinstance(decided, NonMember):
        return ()
    witness, class_ = decided.witness, decided.class_
    if isinstance(witness, WrongParity):
        numerators, _ = centred_form(decided.polynomial).numerators()
        even_and_odd: list[Any] = [sum(map(abs, numerators[start::2])) for start in (0, 1)]
        is_small = min(even_and_odd) * int(1 / _ROUNDING) <= max(even_and_odd)
    else:
        x, value = witness.x, witness.enclosure().centre
        is_small = all(
            abs(value - c.bound) <= _ROUNDING for c in class_.conditions() if c.broken_by(x, value)
        )
    return _pointer(class_.name, is_small, always)


def circle_repair_notes(decided: CircleVerdict, always: bool = False) -> tuple[str, ...]:
    """As `repair_notes`, in the class gqsp."""
    if not isinstance(decided, CircleNonMember):
        return ()
    return _pointer("gqsp", decided.witness.enclosure().upper <= 1 + _ROUNDING, always)


def _pointer(class_: str, is_small: bool, always: bool) -> tuple[str, ...]:
    pointer = f"`symqsp repair --class {class_}` finds a member, and bounds its distance"
    if is_small:
        return (f"the miss shown is of the size of rounding; {pointer}",)
    return (pointer,) if always else ()


def deliver(result_type: type[R], kind: str, claims: Iterable[Claim], notes: tuple[str, ...] = ()) -> R:
    """Nothing leaves a search without passing the checker."""
    with own_proof():
        result = checked_result(new_document(kind, claims), notes, is_new=True)
    assert isinstance(result, result_type)
    return result
