"""Obeys what a source says of its numbers, or refuses. Nothing that it says is passed over.

A clear statement is obeyed if we can obey it and no option speaks of its subject. Then every statement,
clear or not, must agree with the reading that results.
"""

from collections.abc import Callable, Mapping
from typing import Any

from flint import fmpq

from ..kernel.arithmetic.intervals import SYMMETRIC
from ..kernel.errors import InputError
from ..kernel.exact import terms
from ..kernel.exact.constants import Constant, Real, node_of
from ..messages import Message, Option
from ..numeric.polynomials import BASES, power_of_z
from ..numeric.rationals import to_rational
from ..numeric.regions import to_domain
from .arrays import listing
from .data import Data, noted, of_one_parity, rearranged
from .labels import Clarity, Statement, statements
from .vocabulary import plain_words

_NOISE = fmpq(1, 10**8)  # of the largest coefficient: a term below this may be a zero that was rounded
_MULTIPLES_OF_PI = {"degrees": fmpq(1, 180), "turns": fmpq(2), "multiples of pi": fmpq(1)}
_PARITIES = {"even": "even", "odd": "odd", "0": "even", "1": "odd"}  # the numbers are QSPPACK's
_ADVICE = {
    "unit": "for angles, write `unit: degrees`, or radians, turns or pi; coefficients have no unit",
    "order": "for coefficients, write `order: ascending` or descending; give phases from first to last",
    "basis": "write `basis: monomial` or chebyshev, or convert the coefficients to one of these",
    "parity": "write `parity: even` or odd",
    "domain": "write the interval of the Chebyshev basis, like `domain: [0, 1]`",
    "window": "give the series with the window [-1, 1]",
    "scale": "give the coefficients with the scale applied, and remove or rename it",
    "lowest power": Message("with {--basis:circle}, write `lowest_power: N`; a real list starts at degree 0"),
    "radius": "a proof about the midpoints would not hold for the rest; remove it if they are meant",
}


class _Said:
    """The statements that bear on one kind of numbers, by subject."""

    def __init__(self, data: Data, owner: str) -> None:
        self._all = [each for each in statements(data.labels) if each.owner in (None, owner)]
        self.notes: list[str] = []

    def of(self, subject: str) -> list[Statement]:
        return [each for each in self._all if each.subject == subject]

    def drop(self, subject: str, is_beside_the_point: Callable[[Statement], bool]) -> None:
        self._all = [each for each in self._all if each.subject != subject or not is_beside_the_point(each)]

    def settle(
        self, subject: str, read: Callable[[str], Any], default: Any, given: Any = None, known: Any = None
    ) -> Any:
        """The value to obey, or None if there is nothing to do.

        `given` is the option's value, and `known` is what the source's own form implies. `read` gives
        the value for a statement's text, or None if it cannot be obeyed.
        """
        found = self.of(subject)
        if known is not None or any(each.clarity == Clarity.SETTING for each in found):
            found = [each for each in found if each.clarity != Clarity.HINT]
        values = [_understood(each, read) for each in found]
        clear = next((k for k, each in enumerate(found) if each.clarity != Clarity.HINT), None)
        stated = None if clear is None else values[clear]
        final = next((value for value in (given, known, stated) if value is not None), default)
        for statement, value in zip(found, values, strict=True):
            if value == final or final is None:
                continue
            if given is not None:
                problem: str = Message("but {} says otherwise", Option(subject.replace(" ", "-")))
            elif known is not None or clear is not None:
                problem = f"but it also gives another {subject}"
            else:
                problem = Message("which may or may not give the {}; {}", subject, _ADVICE[subject])
            raise InputError(Message("the input says {}, {}", statement.quote, problem))
        if clear is None or given is not None or known is not None or stated == default:
            return None
        self.notes.append(f"the {subject} was taken from {found[clear].quote}")
        return stated


def _understood(statement: Statement, read: Callable[[str], Any]) -> Any:
    try:
        value = None if statement.value is None else read(statement.value)
    except InputError:
        value = None
    if value is None:
        problem = f"the input says {statement.quote}, and that {statement.subject} cannot be applied"
        raise InputError(Message("{}; {}", problem, _ADVICE[statement.subject]))
    return value


def _one_of(*values: str) -> Callable[[str], str | None]:
    return lambda text: text if text in values else None


def _equal_to(*numbers: int) -> Callable[[str], bool | None]:
    return lambda text: list(map(to_rational, text.split())) == list(numbers) or None


def with_convention(data: Data) -> Data:
    """Phases, in the convention that a key or a variable beside them names."""
    keys = (label for label in data.labels if plain_words(label.text) == "convention")
    names = {str(label.value).strip("'\" ").lower() for label in keys} | {data.convention or ""}
    stated = sorted(names - {"", "none"})
    if len(stated) > 1:
        raise InputError(f"the input names more than one convention: {listing(stated)}")
    return data._replace(convention=stated[0]) if stated else data


def in_radians(data: Data) -> Data:
    """Phases, from any unit that their labels name. A basis, a domain or a scale is their target's."""
    said = _Said(data, "angles")
    said.settle("order", _one_of("ascending"), None)
    if not data.radius:
        said.settle("radius", _equal_to(0), None)
    unit = said.settle("unit", _one_of("radians", *_MULTIPLES_OF_PI), "radians")
    if unit is None:
        return data
    if data.radius or any(map(_is_multiple_of_pi, data.reals())):
        raise InputError(f"the input says that its angles are in {unit}, but writes them with pi or a radius")
    radians = Constant(terms.PI) * _MULTIPLES_OF_PI[unit]
    converted = data._replace(values=[radians * angle for angle in data.reals()])
    return noted(converted, f"{said.notes[0]}, so the angles were read as {unit}")


def _is_multiple_of_pi(angle: Real) -> bool:
    """As pi/2 is, which is meant in radians whatever a label says. acos(1/3)/pi is not."""
    return terms.PI in terms.operands("product", *terms.operands("sum", node_of(angle)))


def as_labelled(data: Data, options: Mapping[str, Any], on_circle: bool) -> Data:
    """Coefficients, as their labels say that they are meant. What an option says is left for it to apply."""
    said = _Said(data, "coefficients")
    said.drop("unit", lambda each: each.clarity == Clarity.HINT or each.value == "radians")
    for subject, numbers in (("unit", [1]), ("scale", [1]), ("radius", [0]), ("window", [-1, 1])):
        said.settle(subject, _equal_to(*numbers), None)
    data = _with_basis(data, said, options, on_circle)
    on_circle = on_circle or data.basis == "circle"
    basis = options.get("basis") or data.basis
    if basis != "chebyshev":  # no interval changes what a power means
        said.drop("domain", lambda each: each.clarity == Clarity.HINT)
    asked = None if options.get("domain") is None else to_domain(options["domain"])
    domain = said.settle("domain", lambda text: to_domain(text.split()), SYMMETRIC, asked, data.domain)
    if domain is not None:
        if basis != "chebyshev":
            raise InputError(Message("{}, but a domain belongs to {--basis:chebyshev} only", said.notes[-1]))
        data = data._replace(domain=domain)
    if on_circle and basis != "chebyshev":
        start = None if options.get("lowest_power") is None else power_of_z(options["lowest_power"])
        if stated := said.settle("lowest power", power_of_z, 0, start, data.lowest_power):
            data = data._replace(lowest_power=stated)
    else:
        said.settle("lowest power", _equal_to(0), None)
    data = _with_order(data, said, options.get("order"))
    data = _with_parity(data, said, options, basis)
    return noted(data, *said.notes)


def _with_basis(data: Data, said: _Said, options: Mapping[str, Any], on_circle: bool) -> Data:
    def read(basis: str | None) -> str | None:
        if basis == "circle" and (on_circle or data.basis == "circle"):
            return "monomial"  # both are lists of powers
        return basis if basis in BASES else None

    basis = said.settle("basis", read, None, read(options.get("basis")), read(data.basis))
    return data if basis is None else data._replace(basis=basis)


def _with_order(data: Data, said: _Said, given: str | None) -> Data:
    if said.settle("order", _one_of("ascending", "descending"), "ascending", given) is None:
        return data
    if data.ordered or (len(data.shape) == 2 and min(data.shape) > 1):
        raise InputError(f"{said.notes[-1]}, but only one bare list can be in descending order")
    return rearranged(data, lambda part: part[::-1])


def _with_parity(data: Data, said: _Said, options: Mapping[str, Any], basis: str | None) -> Data:
    """If the list as a whole lacks the stated parity, it can only hold that parity's terms alone."""
    if basis != "chebyshev":  # QSPPACK's flag speaks of a Chebyshev series only
        said.drop("parity", lambda each: each.value in ("0", "1"))
    given, is_descending = options.get("parity"), options.get("order") == "descending"
    if given is None:
        said.drop("parity", lambda each: _has_parity(data, _PARITIES.get(each.value or ""), is_descending))
    parity = said.settle("parity", _PARITIES.get, "none", given)
    if parity is None:
        return data
    if data.ordered or is_descending or data.imag or basis not in BASES:
        raise InputError(
            Message("{}, but the list is not {}; say what it holds with {--parity}", said.notes[-1], parity)
        )
    said.notes[-1] += f", so the list was read as the {parity} coefficients only"
    return data._replace(values=of_one_parity(data.values, parity), shape=())


def _has_parity(data: Data, parity: str | None, is_descending: bool) -> bool:
    if parity is None:
        return False
    sizes = [abs(value) for value in data.rationals()]
    if data.imag:
        sizes = [size + abs(to_rational(part)) for size, part in zip(sizes, data.imag, strict=True)]
    if is_descending:
        sizes.reverse()
    first_other = (int(parity == "even") + (data.lowest_power or 0)) % 2
    return max(sizes[first_other::2], default=fmpq(0)) <= _NOISE * max(sizes)
