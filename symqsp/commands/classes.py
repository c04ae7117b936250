"""The class that a command is asked about, and the advice after a refusal, for either kind of polynomial."""

from dataclasses import replace
from typing import Any, Literal, NamedTuple

from flint import fmpq

from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.intervals import Region
from ..kernel.arithmetic.numbers import abbreviate
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.circles import CircleNonMember, CircleVerdict
from ..kernel.claims.membership import FarBreach, NonMember, Verdict, WrongParity
from ..kernel.classes import CLASSES, P, PolynomialClass, Q, ceiling_of, centred_form
from ..kernel.errors import InputError, Undecided
from ..numeric.members import named_class
from ..numeric.regions import outward, region_text
from ..positivity.membership import verdict
from .options import WITH_BOUND, class_bound, one_of, rounding_notes
from .stated import Stated

RealClass = Literal["P", "Q", "bounded", "qsp", "nonnegative"]  # in these, a result holds a Polynomial

SPLIT_NOTE = "the entries of the two lists add up; a circuit that combines them halves the amplitude"

_ROUNDING = fmpq(1, 10**9)  # an excess this small is put down to rounding in the tool that made the input


class Asked(NamedTuple):
    """A class, with notes on how it was chosen. It is None for a complex polynomial, which has only gqsp."""

    class_: PolynomialClass | None
    bound: fmpq | None  # that of the class, gqsp included
    is_guessed: bool  # from the degree alone
    notes: tuple[str, ...]


def asked_class(
    p: Poly | CirclePoly, stated: Stated, name: Any = None, on: Any = None, bound: Any = None
) -> Asked:
    """The class that the options ask for. One that is left out comes from the document, if it applies."""
    if isinstance(p, CirclePoly):
        refuse_on_circle(on=on)
    is_guessed = isinstance(p, Poly) and name is None and stated.class_ is None
    name, notes = _class_name(p, name, stated)
    class_ = None
    if isinstance(p, Poly):
        region, region_notes = _region(name, on, stated)
        class_ = named_class(name, region)
        notes += region_notes
    exact_bound, bound_notes = _bound(name, bound, stated)
    if class_ is not None:
        class_ = replace(class_, bound=exact_bound)
    return Asked(class_, exact_bound, is_guessed, notes + bound_notes)


def class_of_degree(p: Poly) -> PolynomialClass:
    """The one of P and Q that could hold p."""
    return P if p.degree % 2 else Q


def _class_name(p: Poly | CirclePoly, given: Any, stated: Stated) -> tuple[str, tuple[str, ...]]:
    if isinstance(p, CirclePoly):
        if given is None:
            return "gqsp", ("no class was given, and a polynomial in z means gqsp",)
        return one_of(given, "class", ["gqsp"]), ()
    if given is not None:
        listed = (each for each in CLASSES if each.lower() == str(given).lower())
        return next(listed, given), ()
    if stated.class_ is not None:
        return stated.class_, (f"the class {stated.class_} is the document's",)
    return class_of_degree(p).name, (f"{guess_note(p)}; for QSP or QSVT give --class qsp",)


def guess_note(p: Poly) -> str:
    parity = "odd" if p.degree % 2 else "even"
    return f"no class was given, and {parity} degree means {class_of_degree(p)}"


def _region(name: str, on: Any, stated: Stated) -> tuple[Region | None, tuple[str, ...]]:
    if on is not None:
        return outward(on)
    if name == "nonnegative" and stated.region is not None:
        return stated.region, (f"the interval {stated.region} is the document's",)
    return None, ()


def _bound(name: str, given: Any, stated: Stated) -> tuple[fmpq | None, tuple[str, ...]]:
    if given is None and name in WITH_BOUND and stated.bound is not None:
        return stated.bound, (f"the bound {abbreviate(stated.bound)} is the document's",)
    return class_bound(given, name), rounding_notes(bound=given)


def refuse_on_circle(**options: Any) -> None:
    """Refuse any of these options that was given, since the polynomial is a complex one."""
    for name, value in options.items():
        if value is not None and value is not False:
            raise InputError(f"--{name} does not apply to a complex polynomial on the unit circle")


def repair_notes(decided: Verdict | CircleVerdict, always: bool = False) -> tuple[str, ...]:
    """Point to `repair` when the miss is of the size of rounding. With `always`, advise on any refusal."""
    if isinstance(decided, CircleNonMember):
        name, region, bound = "gqsp", None, decided.bound
        is_small = decided.witness.enclosure().upper <= ceiling_of(bound) ** 2 * (1 + _ROUNDING)
    elif isinstance(decided, NonMember):
        name, region, bound = decided.class_.name, decided.class_.region, decided.class_.bound
        is_small = _is_rounding(decided)
    else:
        return ()
    options = f"--class {name}" if bound is None else f'--class {name} --bound "{abbreviate(bound)}"'
    if region is not None:
        options += f' --on "{region_text(region)}"'
    pointer = f"`symqsp repair {options}` finds a member, and bounds its distance"
    if is_small and isinstance(decided, NonMember) and _hides_overshoot(decided):
        return (f"p also overshoots, by more than rounding, as --class bounded shows; {pointer}",)
    if is_small:
        return (f"the miss shown is of the size of rounding; {pointer}",)
    if always and isinstance(decided.witness, WrongParity):  # a repair would delete one part of p
        return ("p has no parity: --split gives an even and an odd list, and --convention gqsp one circuit",)
    return (pointer,) if always else ()


def _hides_overshoot(refused: NonMember) -> bool:
    """Parity is tested first, and the noise of a fit breaks it, so the bound has not been looked at."""
    if not isinstance(refused.witness, WrongParity):
        return False
    try:
        decided = verdict(refused.polynomial, replace(refused.class_, name="bounded"))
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
    value = witness.enclosure().centre
    broken = [c for c in refused.class_.conditions() if c.broken_by(witness.x, value)]
    return all(abs(value - c.bound) <= _ROUNDING * refused.class_.ceiling for c in broken)
