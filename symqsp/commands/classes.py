"""The class that a command is asked about, and the advice after a refusal, for either kind of polynomial."""

from typing import Any, Literal, NamedTuple

from flint import fmpq

from ..kernel.arithmetic.circle import AnyPoly
from ..kernel.arithmetic.intervals import SYMMETRIC, Region
from ..kernel.claims.membership import NonMember
from ..kernel.classes import ANY, DEFINITIONS, GQSP, P, PolynomialClass, Q, centred_form
from ..kernel.errors import InputError, Undecided, excerpt
from ..kernel.exact.constants import Real, text_of
from ..kernel.exact.polynomials import RealPoly
from ..kernel.exact.regions import AnyRegion
from ..kernel.proofs.witnesses import FarBreach, ModulusBreach, WrongParity
from ..kernel.records import Claim, WrittenPoly
from ..messages import Call, Message, Option
from ..numeric.regions import region_text, to_region
from ..positivity.membership import verdict
from .options import exact_bound, one_of
from .stated import Stated

RealClass = Literal["P", "Q", "bounded", "qsp", "nonnegative"]  # in these, a result holds a Polynomial
ClassName = RealClass | Literal["gqsp"]

SPLIT_NOTE = "the entries of the two lists add up; a circuit that combines them halves the amplitude"

_ROUNDING = fmpq(1, 10**9)  # an excess this small is put down to rounding in the tool that made the input


class Asked(NamedTuple):
    """A class, with notes on how it was chosen."""

    class_: PolynomialClass
    is_guessed: bool  # from the degree alone
    notes: tuple[str, ...]


def asked_class(p: WrittenPoly, stated: Stated, name: Any = None, on: Any = None, bound: Any = None) -> Asked:
    """The class that the options ask for. One that is left out comes from the document, if it applies."""
    if not isinstance(p, RealPoly):
        refuse_on_circle(on=on)
    is_guessed = isinstance(p, RealPoly) and name is None and stated.class_ is None
    name, notes = _class_name(p, name, stated)
    region, region_notes = _region(name, on, stated)
    ceiling, bound_notes = _bound(name, bound, stated)
    return Asked(PolynomialClass(name, region, ceiling), is_guessed, notes + region_notes + bound_notes)


def class_of_degree(p: RealPoly) -> PolynomialClass:
    """The one of P and Q that could hold p."""
    return P if p.degree % 2 else Q


def _class_name(p: WrittenPoly, given: Any, stated: Stated) -> tuple[str, tuple[str, ...]]:
    if not isinstance(p, RealPoly):
        if given is None:
            return GQSP.name, (f"no class was given, and a polynomial in z means {GQSP}",)
        return one_of(given, "class", [GQSP.name], " for a polynomial in z or with i"), ()
    if given is not None:
        names = {name.lower(): name for name in DEFINITIONS if name != ANY.name}
        if str(given).lower() not in names:
            raise InputError(f"unknown class {excerpt(given)}; choose from {', '.join(names.values())}")
        return names[str(given).lower()], ()
    if stated.class_ is not None:
        return stated.class_.name, (f"the class {stated.class_.name} is the document's",)
    return class_of_degree(p).name, (Message("{}; for QSP or QSVT give {--class:qsp}", guess_note(p)),)


def guess_note(p: RealPoly) -> str:
    parity = "odd" if p.degree % 2 else "even"
    return f"no class was given, and {parity} degree means {class_of_degree(p)}"


def _region(name: str, on: Any, stated: Stated) -> tuple[AnyRegion | None, tuple[str, ...]]:
    takes_region = DEFINITIONS[name].parameter == "on"
    if on is not None and not takes_region:
        raise InputError(Message("{--on} applies to the class nonnegative; {} fixes its own interval", name))
    if on is not None:
        return to_region(on), ()
    if takes_region and stated.region is not None:
        return stated.region, (f"the interval {stated.region} is the document's",)
    return Region(*SYMMETRIC) if takes_region else None, ()


def _bound(name: str, given: Any, stated: Stated) -> tuple[Real | None, tuple[str, ...]]:
    bound = stated.class_.bound if stated.class_ else None
    if given is None and bound is not None and DEFINITIONS[name].parameter == "bound":
        return bound, (f"the bound {text_of(bound)} is the document's",)
    return exact_bound(given, name), ()


def refuse_on_circle(**options: Any) -> None:
    """Refuse any of these options that was given, since the polynomial is a complex one."""
    for name, value in options.items():
        if value is not None and value is not False:
            raise InputError(
                Message("{} does not apply to a complex polynomial on the unit circle", Option(name))
            )


def repair_notes(decided: Claim, always: bool = False) -> tuple[str, ...]:
    """Point to `repair` when the miss is of the size of rounding. With `always`, advise on any refusal."""
    if not isinstance(decided, NonMember):
        return ()
    name, region, bound = decided.class_.name, decided.class_.region, decided.class_.bound
    is_rational = decided.class_.is_rational and isinstance(decided.polynomial, AnyPoly)
    is_small = is_rational and _is_rounding(decided)
    options = [Option("class", name)]
    if bound is not None:
        options.append(Option("bound", text_of(bound)))
    if region is not None:
        options.append(Option("on", region_text(region)))
    pointer = Message("{} finds a member, and bounds its distance", Call("repair", tuple(options)))
    if is_small and _hides_overshoot(decided):
        return (Message("p also overshoots, by more than rounding, as {--class:bounded} shows; {}", pointer),)
    if is_small:
        return (Message("the miss shown is of the size of rounding; {}", pointer),)
    if always and isinstance(decided.witness, WrongParity):  # a repair would delete one part of p
        return (
            Message(
                "p has no parity: {--split:True} gives an even and an odd list, and {--convention:gqsp} one "
                "circuit"
            ),
        )
    return (pointer,) if always else ()


def _hides_overshoot(refused: NonMember) -> bool:
    """Parity is tested first, and the noise of a fit breaks it, so the bound has not been looked at."""
    if not isinstance(refused.witness, WrongParity):
        return False
    try:
        decided = verdict(refused.polynomial, refused.class_.as_bounded())
    except Undecided:
        return False
    return isinstance(decided, NonMember) and not _is_rounding(decided)


def _is_rounding(refused: NonMember) -> bool:
    witness = refused.witness
    if isinstance(witness, WrongParity):
        numerators, _ = centred_form(refused.polynomial).numerators()
        even_and_odd: list[Any] = [sum(map(abs, numerators[start::2])) for start in (0, 1)]
        return bool(min(even_and_odd) * int(1 / _ROUNDING) <= max(even_and_odd))
    if isinstance(witness, FarBreach):
        return False
    ceiling = refused.class_.ceiling
    if isinstance(witness, ModulusBreach):
        return witness.enclosure().upper <= ceiling**2 * (1 + _ROUNDING)
    value = witness.enclosure().centre
    broken = [c for c in refused.class_.conditions() if c.broken_by(witness.x, value)]
    return all(abs(value - c.bound) <= _ROUNDING * ceiling for c in broken)
