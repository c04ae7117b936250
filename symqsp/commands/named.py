"""What `step` and `response` do with zeros and angles that hold names."""

from collections.abc import Mapping
from itertools import combinations
from typing import Any

from ..families.values import value_claims
from ..formats.named import NamedRows
from ..kernel.arithmetic.numbers import HALF
from ..kernel.claims.expansions import NamedCircuit, NamedFit
from ..kernel.claims.families import GenericStep, ListedFamily, OneParameter, Question, WrittenFamily
from ..kernel.classes import PolynomialClass
from ..kernel.conventions import ALL_CONVENTIONS, ANGLE_CONVENTIONS
from ..kernel.errors import InputError, Refusal, excerpt
from ..kernel.exact.constants import Real, is_shown_zero, node_of
from ..kernel.families.parameters import has_parameter
from ..kernel.limits import within
from ..kernel.records import Claim
from ..messages import Message
from ..results import Family, NamedResponse
from ..steps.named import named_step
from .families import declared_in, listed_family, one_parameter, written_family
from .options import deliver, one_of, positive_real
from .symbols import as_assumed

_MOST_NAMES = 3  # with four, one coefficient of the step fills a book
_SPARSITY = 30  # about how many monomials within its degrees there are for each that a coefficient holds


def step_with_names(given: NamedRows, for_: Any, form: str, symbols: Mapping[str, Any]) -> Family:
    if len(given.rows) > 1 or len(given.names) > _MOST_NAMES:
        raise InputError(Message("{--zeros} takes one list, which may hold up to {} names", _MOST_NAMES))
    if for_ is not None and form == "sign":
        raise InputError(Message("{--for} asks about the class P, and so needs {--form:probability}"))
    (texts,) = given.rows
    within(
        "terms",
        (2 * len(texts) + 1) ** (2 * len(given.names)) // _SPARSITY,
        "the number of terms in a coefficient",
    )
    regions = declared_in(given.names, "zeros") if for_ is None else one_parameter(for_)
    if list(regions) != given.names:
        raise InputError(
            Message("{--for} must name the one parameter of the zeros: {}", ", ".join(given.names))
        )
    nonzero: list[str] = []
    if for_ is not None:
        regions, nonzero = as_assumed(regions, symbols)
    zeros, _ = WrittenFamily(regions, ListedFamily("monomial")).read(texts)
    _require_room(zeros)
    family = written_family(regions, named_step(zeros, form), [])
    claims: list[Claim] = [GenericStep(family, form, texts)]  # type: ignore[arg-type]
    if for_ is not None:
        claims += value_claims(OneParameter(Question(family, PolynomialClass("P")), texts))
    result = deliver(Family, "family", claims, ())
    if nonzero and result.values is not None and 0 in result.values:  # a step's claim cannot leave it out
        raise InputError(
            f"0 is among the values of {nonzero[0]}, so let its symbol be 0, as nonnegative does"
        )
    return result


def _require_room(zeros: list[Real]) -> None:
    """Refuse zeros that lie in (0, 1/2), each once, for no value at all, where that is plain."""
    for zero in zeros:
        if not has_parameter(node_of(zero)):
            positive_real(zero, "zeros", HALF)
    for a, b in combinations(zeros, 2):
        if is_shown_zero(a - b):
            raise InputError(Message("{--zeros} repeats {}; list each double zero once", excerpt(a)))
        if is_shown_zero(a + b - 1):
            raise InputError(f"the zeros {excerpt(a)} and {excerpt(b)} cannot both lie below 1/2")


def named_circuit(given: NamedRows, convention: str | None) -> NamedCircuit:
    if convention is None:
        raise InputError(Message("say what the angles mean with {--convention}"))
    convention, rows = one_of(convention, "convention", ALL_CONVENTIONS), given.rows
    row = ANGLE_CONVENTIONS.get(convention)
    if row is None and len(rows) > 1:
        raise InputError(f"the convention {convention} takes one list of phases")
    if row is not None:
        rows = _three_lists(rows, is_by_steps=row.shape == "steps")
    circuit = NamedCircuit(convention, given.names, rows)
    try:
        circuit.angles()
    except Refusal as error:
        raise InputError(str(error)) from None
    return circuit


def _three_lists(rows: list[list[str]], is_by_steps: bool) -> list[list[str]]:
    if is_by_steps and all(len(row) == 3 for row in rows):
        rows = list(map(list, zip(*rows, strict=True)))
    match rows:
        case [[_, *_] as theta, phi, [first, *others]] if len(theta) == len(phi) and set(others) <= {"0"}:
            return [list(theta), phi, [first]]
    raise InputError("named angles of generalised QSP are the lists theta and phi, and then one lambda")


def response_with_names(given: NamedRows, convention: str | None) -> NamedResponse:
    circuit = named_circuit(given, convention)
    return deliver(NamedResponse, "expansion", [NamedFit(circuit, listed_family(circuit.entry))], ())
