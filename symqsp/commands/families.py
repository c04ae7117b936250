"""What `certify` does with parameters: find the values that give members, or prove that all do."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..families.boxes import box_claim
from ..families.values import value_claims
from ..formats.families import read_family
from ..formats.reading import ReadOptions
from ..kernel.claims.families import ListedFamily, OneParameter, Question, WrittenFamily
from ..kernel.errors import InputError, excerpt
from ..kernel.exact.circles import parts_of
from ..kernel.exact.constants import Real, real_of
from ..kernel.exact.polynomials import RealPoly
from ..kernel.exact.regions import AnyRegion
from ..kernel.families.parameters import parameter, require_free
from ..kernel.records import WrittenPoly
from ..messages import Message, Option
from ..numeric.constants import format_real, to_real
from ..numeric.polynomials import basis_of
from ..numeric.regions import REAL_LINE, to_region
from ..numeric.symbolic import atoms_in
from ..results import Family
from .classes import asked_class
from .conventions import names_gqsp
from .options import deliver
from .stated import Stated
from .symbols import as_assumed, require_assumed, symbols_in


def certify_family(
    source: Any,
    class_: str | None,
    for_: Any,
    for_all: Any,
    on: Any,
    strict: bool | None,
    bound: Any,
    reading: ReadOptions,
) -> Family:
    if for_ is not None and for_all is not None:
        raise InputError(Message("give either {--for} or {--for-all}, and not both"))
    regions = one_parameter(for_) if for_all is None else declared_in(for_all, "for-all")
    p, denominators, notes = read_family(source, list(regions), reading, names_gqsp(class_))
    if class_ is None and isinstance(p, RealPoly):
        raise InputError(Message("a family needs a {--class}, since its degree may vary"))
    symbols = symbols_in(source, for_, for_all)
    if for_all is None:
        regions, nonzero = as_assumed(regions, symbols)
        denominators += [real_of(parameter(name, list(regions))) for name in nonzero]
    chosen, _, class_notes = asked_class(p, Stated(), class_, on, bound)
    if strict and not chosen.has_tails:
        raise InputError(Message("{--strict:True} belongs to the classes P and Q"))
    question = Question(written_family(regions, p, denominators), chosen, strict or None)
    claims = value_claims(OneParameter(question)) if for_all is None else [box_claim(question)]
    result = deliver(Family, "family", claims, notes + class_notes + _float_notes(source))
    if result.witness is not None:
        require_assumed(result.witness.parameters, symbols)
    return result


def _float_notes(source: Any) -> tuple[str, ...]:
    """An end that is typed as a float is a decimal, so the two may fail to meet where they seem to."""
    items = source if isinstance(source, list | tuple) else [source]
    floats = [*(each for each in items if isinstance(each, float)), *atoms_in(source, "Float")]
    for number in floats:
        typed = repr(float(number)) if number == float(number) else str(number)  # sympy's may be no double
        if to_real(number) != to_real(typed):
            return (f"the float {typed} is taken at its binary value; for the decimal, write a Rational",)
    return ()


def one_parameter(given: Any) -> dict[str, AnyRegion]:
    regions = declared_in(given, "for")
    if len(regions) > 1:
        raise InputError(Message("{--for} takes one parameter; for several, see {--for-all}"))
    return regions


def declared_in(given: Any, option: str) -> dict[str, AnyRegion]:
    """From a name, from `NAME=LOW:HIGH`, from a list of those, or from a mapping of names to intervals."""
    pairs: list[tuple[Any, Any]]
    if isinstance(given, Mapping):
        pairs = list(given.items())
    else:
        texts = map(str, given if isinstance(given, list | tuple) else [given])
        pairs = [
            (name, interval if mark else None) for name, mark, interval in (t.partition("=") for t in texts)
        ]
    regions: dict[str, AnyRegion] = {}
    for key, interval in pairs:
        require_free(name := str(key).strip())
        if name in regions:
            raise InputError(Message("{} names {} twice", Option(option), excerpt(name)))
        regions[name] = REAL_LINE if interval is None else to_region(interval)
    if not regions:
        raise InputError(Message("{} needs a parameter", Option(option)))
    return regions


def written_family(regions: dict[str, AnyRegion], p: WrittenPoly, divisors: Sequence[Real]) -> WrittenFamily:
    """As a document holds it. The searches then work on what the kernel reads from that."""
    return WrittenFamily(regions, listed_family(p), list(dict.fromkeys(_texts(divisors))) or None)


def listed_family(p: WrittenPoly) -> ListedFamily:
    if isinstance(p, RealPoly):
        return ListedFamily(basis_of(p), p.span, _texts(p.coefficients()))  # type: ignore[arg-type]
    real, imag = map(_texts, parts_of(p))
    return ListedFamily("circle", real=real, imag=imag, lowest_power=p.lowest_power)


def _texts(values: Sequence[Real]) -> list[str]:
    return list(map(format_real, values))
