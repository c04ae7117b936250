"""Theorem 1.3 of Sarkar and Yoder, in both directions."""

import numbers
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import fmpq

from ..circuits import unitaries
from ..formats.named import NamedRows, named_rows
from ..formats.reading import read_exact_phases
from ..kernel.arithmetic.circuits import Row
from ..kernel.circuits.expansions import with_pythagoras
from ..kernel.errors import InputError, excerpt, own_proof
from ..kernel.exact.constants import Real
from ..kernel.limits import within
from ..kernel.records import Claim
from ..numeric.constants import to_real
from ..numeric.rationals import is_complex, to_fraction
from ..numeric.symbolic import is_sympy
from ..polynomial import Exact, Given, Polynomial, to_exact, wrap
from ..runtime.calls import command
from ..runtime.limits import whole_number
from .symbols import symbols_in

Laurent = dict[int, tuple[Exact, Exact]]


@dataclass(frozen=True)
class Unitary:
    """V = A + iBX + iCY + iDZ, as Laurent polynomials in t = e^(-i theta/2).

    Each maps a power of t to its coefficient's real and imaginary parts. `probability` is B^2 + C^2 in
    x = sin^2(theta/2). On the unit circle all five are within `error` of the truth; 0 means exact.
    If the phases hold names, the parts and `probability` are sympy expressions.
    """

    A: Laurent
    B: Laurent
    C: Laurent
    D: Laurent
    probability: Polynomial | Any
    error: Fraction
    notes: tuple[str, ...] = ()  # on how the phases were read

    def to_sympy(self) -> tuple[Any, ...]:
        """A, B, C and D as expressions in the symbol t."""
        import sympy

        t = sympy.Symbol("t")
        four = (self.A, self.B, self.C, self.D)
        return tuple(sympy.Add(*((re + sympy.I * im) * t**k for k, (re, im) in f.items())) for f in four)


@dataclass(frozen=True)
class Constructibility:
    """Either the `failed` condition, or `phases` that are within `error` in operator norm. True if those."""

    failed: str | None
    phases: tuple[Fraction, ...] | None = None
    error: Fraction | None = None

    def __bool__(self) -> bool:
        return self.failed is None


@command
def unitary(
    phases: Any = None, *, rotations: Iterable[tuple[Given, Given]] | None = None, digits: int = 30
) -> Unitary:
    """Multiply out V = Z(phi_L) S ... S Z(phi_0).

    Give `phases` in radians for an answer to `digits`, or `rotations`, the points (cos, sin) of each
    phi_k / 2, for an exact one. Either may hold any constants. Phases that hold names give an exact
    answer in the cosines and sines of their halves.

    >>> print(unitary(rotations=[(1, 0), ("3/5", "4/5"), (1, 0)]).probability.to_monomial())
    36/25 x - 36/25 x^2
    """
    if (phases is None) == (rotations is None):
        raise InputError("give either phases or rotations")
    digits = whole_number(digits, "digits", 1)
    notes: tuple[str, ...] = ()
    if rotations is not None:
        row, error = unitaries.exact_row(_points(rotations)), fmpq(0)
    else:
        try:
            data = read_exact_phases(phases)
        except InputError:
            if (named := named_rows(phases)) is None:
                raise
            return _with_names(named, list(symbols_in(phases).values()))
        if data.convention not in (None, "zy"):
            raise InputError(f"these phases are in the convention {data.convention}; convert them to zy")
        notes = data.notes
        claim = unitaries.rounded_product(data.reals(), digits)
        _replay(claim)
        row, error = claim.product.row, claim.error
    A, B, C, D = _four(row)
    return Unitary(A, B, C, D, wrap(unitaries.probability(row)), to_fraction(error), notes)


def _four(row: Row) -> list[Laurent]:
    return [
        {power: (to_exact(re), to_exact(im)) for power, (re, im) in terms.items()}
        for terms in unitaries.laurent_terms(row)
    ]


def _with_names(given: NamedRows, symbols: list[Any]) -> Unitary:
    import sympy

    from ..results.families import in_sympy
    from .named import named_circuit

    circuit = named_circuit(given, "zy")
    own = {sympy.Symbol(each.name): each for each in symbols}

    def in_own(value: Any) -> Any:
        return value.xreplace(own) if is_sympy(value) else value

    A, B, C, D = (
        {power: (in_own(re), in_own(im)) for power, (re, im) in terms.items()}
        for terms in _four(unitaries.row_with_names(*circuit.angles()))
    )
    return Unitary(A, B, C, D, in_sympy(circuit.entry, given.names, symbols), Fraction(0))


def _points(rotations: Iterable[tuple[Given, Given]]) -> list[tuple[Real, Real]]:
    wanted = "rotations must be one or more exact points (cos, sin) of the unit circle"
    try:
        pairs = [(cosine, sine) for cosine, sine in rotations]
    except (TypeError, ValueError):
        raise InputError(wanted) from None
    points = [(to_real(cosine), to_real(sine)) for cosine, sine in pairs]
    if not points or not all(_is_on_circle(*point) for point in points):
        raise InputError(wanted)
    return points


def _is_on_circle(cosine: Real, sine: Real) -> bool:
    """The test for zero alone would not know it of cos(1) and sin(1)."""
    excess = cosine**2 + sine**2 - 1
    if isinstance(excess, fmpq):
        return not excess
    ring = with_pythagoras([excess.node])
    return ring.reduced(ring.of(excess.node).top).is_zero() or not excess


@command
def constructible(A: Any, B: Any, C: Any, D: Any, *, uses: int, digits: int = 30) -> Constructibility:
    """Decide exactly whether A + iBX + iCY + iDZ is a product with `uses` signals, and find its phases.

    Each is a Laurent polynomial in t = e^(-i theta/2): a sympy expression, a constant, or a mapping from
    powers to exact numbers or to (real, imaginary) pairs. The degree may be below `uses`. The phases lie in
    [-2 pi, 2 pi], because Z(2 pi) = -I.

    >>> constructible(0, 0, 0, 1, uses=2).error < 1e-30
    True
    >>> constructible({1: "1/2", -1: "1/2"}, 0, 0, 0, uses=1).failed
    '(i): the squares do not add up to 1'
    """
    uses = within("degree", whole_number(uses, "uses", 0), "the degree")
    digits = whole_number(digits, "digits", 1)
    four = [_terms(f) for f in (A, B, C, D)]
    failed = unitaries.failed_condition(four, uses)
    if failed:
        return Constructibility(failed)
    claim = unitaries.phases_of(four, uses, digits)
    _replay(claim)
    return Constructibility(None, tuple(map(to_exact, claim.phases)), to_fraction(claim.error))


def _replay(claim: Claim) -> None:
    """These commands return no document, but their bounds pass the checker all the same."""
    with own_proof():
        claim.replay()


def _terms(laurent: Any) -> unitaries.Terms:
    if is_sympy(laurent):
        laurent = _from_sympy(laurent)
    terms = {}
    for power, c in laurent.items() if isinstance(laurent, Mapping) else [(0, laurent)]:
        if not isinstance(power, numbers.Integral):
            raise InputError(f"the power {excerpt(power)} is not an integer")
        terms[int(power)] = _parts(c)
    return {power: c for power, c in terms.items() if any(c)}


def _parts(number: Any) -> tuple[Real, Real]:
    """Of a complex number, or of a pair."""
    if is_sympy(number):
        number = tuple(number.as_real_imag())
    elif is_complex(number):
        number = number.real, number.imag
    re, im = number if isinstance(number, tuple) and len(number) == 2 else (number, 0)
    return to_real(re), to_real(im)


def _from_sympy(expression: Any) -> dict[Any, Any]:
    symbols = expression.free_symbols
    if len(symbols) > 1:
        raise InputError("a Laurent polynomial has one symbol only")
    terms: dict[Any, Any] = {}
    for term in expression.expand().as_ordered_terms():
        c, power = term.as_coeff_exponent(*symbols) if symbols else (term, 0)
        terms[power] = terms.get(power, 0) + c
    return terms
