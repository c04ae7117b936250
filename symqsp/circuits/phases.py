"""Phases for a member: complete, strip, round, and raise the precision until the rounded list is proved."""

from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import overload

from flint import arb, ctx, fmpq, fmpz

from ..kernel.arithmetic.circuits import to_wx
from ..kernel.arithmetic.grid import LONG
from ..kernel.arithmetic.intervals import UNIT
from ..kernel.arithmetic.numbers import log2, power_of_ten, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.circuits.comparisons import AnyCircuit, Residual
from ..kernel.circuits.gqsp import AngleCircuit, AnyAngles
from ..kernel.circuits.parts import ParityPart, SplitCircuit
from ..kernel.circuits.phases import PhaseCircuit
from ..kernel.circuits.roundings import rational_angles
from ..kernel.claims.circuits import Fit
from ..kernel.classes import QSP, PolynomialClass
from ..kernel.conventions import PHASE_CONVENTIONS
from ..kernel.exact.circles import ComplexPoly
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import RealPoly
from ..kernel.limits import working_bits
from ..kernel.memory import map_once
from ..numeric.members import part_of_parity
from ..numeric.rationals import bits_for, round_to
from ..squares.attempts import attempts
from ..squares.guesses import hidden_bits
from ..squares.members import rational_member
from .completion import ProbabilityCompletion, TargetCompletion
from .stripping import DOUBLES, strip, strip_symmetric

Parts = tuple[list[fmpq], list[fmpq]]  # the even list, and the odd one
PhaseList = list[Real] | list[fmpq]

DOUBLE_DIGITS = 17  # enough to tell any two doubles apart
_SHORT = 2000  # phases; a longer list is first tried in doubles, and proved with no spare bits
_SPARE_BITS = 128  # two more words in each number of a product
_DISPENSABLE_BITS = 7  # without which a product's drift is still an eighth of the rounding of its phases
_WELL_WITHIN_PI = 3  # an angle below this needs no reduction
_HEADROOM = fmpq(101, 100)  # so that a checker whose product rounds differently accepts the bound too


def from_wx(phases: Sequence[arb], convention: str) -> list[arb]:
    """The inverse of `to_wx`."""
    row, quarter = PHASE_CONVENTIONS[convention], arb.pi() / 4
    if row.part == "imaginary":
        phases = [2 * quarter - phases[0], *(-phase for phase in phases[1:])]
    shifts = row.shifts(len(phases) - 1)
    angles = [
        phase - shift * quarter if shift else phase for phase, shift in zip(phases, shifts, strict=True)
    ]
    return [angle * row.factor for angle in reversed(angles)] if row.lists_gates else angles


def _balanced(phases: list[arb], convention: str) -> list[arb]:
    """Phases of wx with the same U00, with their ends moved if the convention's circuit is QETU's.

    U00 depends on the two ends only through their sum. QETU takes a symmetric list, whose whole entry is
    real, and that comes from symmetric inner phases with ends that are pi/2 apart.
    """
    if PHASE_CONVENTIONS[convention].signal != "D and its inverse" or len(phases) == 1:
        return phases
    mean, quarter = (phases[0] + phases[-1]) / 2, arb.pi() / 4
    return [mean + quarter, *phases[1:-1], mean - quarter]


def count_of(phases: PhaseList | Parts) -> int:
    return sum(map(len, phases)) if isinstance(phases, tuple) else len(phases)


def places_for(digits: int, count: int) -> int:
    """Decimal places at which rounding `count` phases costs well under 10^-digits."""
    return digits + len(str(count)) + 2


def product_bits(places: int, count: int) -> int:
    """Enough that the product's drift is below the rounding of the phases."""
    return bits_for(places) + count.bit_length().bit_length() + 12


def stripping_bits(digits: int, count: int, hidden: int = 0) -> Iterator[int]:
    """The precisions to try. Doubles lose about the root of the count, and pay only on a long list.

    Stripping a row that is not outer may lose the `hidden` bits by which its ends are smaller than the rest.
    """
    if count > _SHORT and 10**digits * count**0.5 < 2e14:
        yield DOUBLES
    bits = product_bits(places_for(digits, count), count)
    if count <= _SHORT:  # spare bits cost a short list less than a second attempt would
        bits += 64
    bits = max(bits, DOUBLES + 1)
    if count <= LONG or 2 * hidden < bits:  # a long list is too dear to try in vain
        yield working_bits(bits)
    yield from attempts(bits + max(bits, hidden), count, "angles")


@overload
def circuit_for(phases: PhaseList, p: RealPoly, places: int) -> PhaseCircuit: ...


@overload
def circuit_for(phases: PhaseList | Parts, p: RealPoly, places: int) -> PhaseCircuit | SplitCircuit: ...


def circuit_for(phases: PhaseList | Parts, p: RealPoly, places: int) -> PhaseCircuit | SplitCircuit:
    """Spare bits cost a short list little, and let the bound follow an error far below the phases' digits."""
    count = count_of(phases)
    bits = product_bits(places, count)
    if isinstance(phases, tuple):
        return SplitCircuit(list(map(ParityPart, phases)), p, bits)
    if count > _SHORT:
        bits -= _DISPENSABLE_BITS
    else:
        bits += _SPARE_BITS + max([0, *(log2(phase) for phase in phases if isinstance(phase, fmpq))])
    return PhaseCircuit(list(phases), p, bits)


def rounded_angles(angles: Sequence[arb], places: int, revolutions: int = 1) -> list[fmpq]:
    """The angles, brought within half of that many revolutions of 0."""
    period, scale = 2 * revolutions * arb.pi(), fmpz(10) ** places
    factor, half = arb(scale), arb(0.5)

    def decimals(distinct: list[arb]) -> list[fmpq]:
        reduced = [
            angle
            if abs(float(angle)) < _WELL_WITHIN_PI
            else angle - period * (angle / period + 0.4999).mid().floor()
            for angle in distinct
        ]
        return [fmpq((angle * factor + half).mid().floor().fmpz(), scale) for angle in reduced]

    return map_once(decimals, angles)


def with_headroom(bound: fmpq) -> fmpq:
    """A slightly larger bound, of two digits."""
    return round_up(bound * _HEADROOM, 2)


def safe_bound(residual: Residual) -> fmpq:
    """A bound that holds on whichever side of the truth a checker's product falls."""
    return with_headroom(residual.bound() + residual.slack)


def fit_of(circuit: AnyCircuit, convention: str) -> Fit:
    """The claim that the circuit realises its polynomial, with the error that its product shows."""
    return Fit(convention, safe_bound(circuit.residual(convention)), circuit)


def fit_claim(
    angles: Sequence[Real] | AnyAngles, convention: str, p: RealPoly | ComplexPoly, digits: int
) -> Fit:
    """The claim, not yet replayed, that angles written to about `digits` places are within `error` of p."""
    if isinstance(angles, AnyAngles):
        assert isinstance(p, ComplexPoly)
        return fit_of(AngleCircuit(angles, p, product_bits(digits + 4, len(angles.theta))), convention)
    assert isinstance(p, RealPoly)
    return fit_of(PhaseCircuit(list(angles), p, product_bits(digits, len(angles))), convention)


def _attempts(
    p: Poly, class_: PolynomialClass, convention: str, digits: int
) -> Iterator[tuple[list[arb], int]]:
    """Ever dearer lists of phases in the convention wx, each with its precision."""
    is_probability = PHASE_CONVENTIONS[convention].is_probability
    completion = ProbabilityCompletion(p, class_) if is_probability else TargetCompletion(p)
    hidden = hidden_bits(p.on(UNIT).terms) if is_probability and p else 0
    for bits in stripping_bits(digits, p.degree + 1, hidden):
        row = completion.to(bits)
        if not is_probability and p.degree >= _SHORT:
            yield strip_symmetric(row, bits), bits
        yield strip(row, bits), bits


def _in_convention(phases: list[arb], convention: str, places: int) -> list[fmpq]:
    """Phases of wx, converted and rounded."""
    row = PHASE_CONVENTIONS[convention]
    # One revolution of a gate's angle changes the sign of the product, which a probability does not show.
    revolutions = 1 if row.is_probability else abs(row.factor)
    angles = rounded_angles(from_wx(_balanced(phases, convention), convention), places, revolutions)
    if row.is_probability:  # the outer two have no effect on the probability
        angles[0] = angles[-1] = fmpq(0)
    return angles


def candidate_lists(p: Poly, class_: PolynomialClass, convention: str, digits: int) -> Iterator[list[fmpq]]:
    """Ever dearer lists for a member of the class, with the decimal places that `digits` needs."""
    places = places_for(digits, p.degree + 1)
    for angles, bits in _attempts(p, class_, convention, digits):
        with ctx.workprec(bits):
            phases = _in_convention(angles, convention, places)
        yield phases


def candidate_parts(p: Poly, convention: str, digits: int) -> Iterator[Parts]:
    """The same for the even and the odd part of a member of bounded, which are both in qsp."""
    even, odd = (part_of_parity(p, parity) for parity in (0, 1))
    evens = candidate_lists(even, QSP, convention, digits)
    if odd:
        return zip(evens, candidate_lists(odd, QSP, convention, digits), strict=False)
    places = places_for(digits, 2)
    with ctx.workprec(product_bits(places, 2)):  # 0 has degree 0, but an odd list has a signal
        vanishing = _in_convention([arb.pi() / 2, arb(0)], convention, places)
    return zip(evens, repeat(vanishing), strict=False)


def takes_two_lists(class_: PolynomialClass) -> bool:
    """One list gives an even or an odd amplitude, so a member with no parity is the sum of two."""
    return class_.is_bounded and not class_.has_parity


def fitting_phases(p: RealPoly, class_: PolynomialClass, convention: str, digits: int) -> Fit:
    """Phases, and their error, for a member of the class. A member of bounded takes two lists."""
    places = places_for(digits, p.degree + 1)
    member = rational_member(p, class_, places)
    candidates: Iterator[list[fmpq] | Parts]
    if takes_two_lists(class_):
        candidates = candidate_parts(member, convention, digits)
    else:
        candidates = candidate_lists(member, class_, convention, digits)
    fits = (fit_of(circuit_for(phases, p, places), convention) for phases in candidates)
    return next(fit for fit in fits if fit.error <= power_of_ten(-digits))


def in_decimals(angles: Sequence[Real], places: int) -> list[fmpq]:
    """Rationals as they are, and constants to so many places."""
    unit = power_of_ten(-places)
    rationals, _ = rational_angles(angles, bits_for(places))
    pairs = zip(angles, rationals, strict=True)
    return [angle if isinstance(angle, fmpq) else round_to(near, unit) for angle, near in pairs]


def converted(exact: Sequence[Real], convention: str, to: str, digits: int) -> list[fmpq]:
    """The same circuit's phases in another convention, rounded to move its values by under 10^-digits."""
    source, goal = PHASE_CONVENTIONS[convention], PHASE_CONVENTIONS[to]
    places = places_for(digits, len(exact))
    if source.has_product_of(goal):
        return in_decimals(exact, places)
    phases, _ = rational_angles(exact, bits_for(places) + 32)
    with ctx.workprec(bits_for(places) + max(0, *map(log2, phases)) + 32):
        angles = to_wx([arb(phase) for phase in phases], convention)
        if source.part in ("real", "imaginary"):  # the other entries would change with the ends
            angles = _balanced(angles, to)
        return rounded_angles(from_wx(angles, to), places, abs(goal.factor))  # RZ has the period 4 pi
