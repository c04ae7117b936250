"""Chebyshev interpolants and series of a function, by transforms at a precision that suits the degree."""

from typing import NamedTuple

from flint import acb, arb, ctx, fmpq

from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import floor_log10, power_of_ten, power_of_two
from ..kernel.arithmetic.poly import Poly, pack
from ..kernel.errors import InputError
from ..kernel.limits import afford
from ..numeric.rationals import approximately, bits_for, round_to
from .approximant import Approximant
from .problem import Function, Problem, rational_midpoint, tight_value

_FIRST_BITS = 96  # below the digits asked for, to which a tail is first looked for
_GUARD = 64  # bits
_LONGEST_SERIES = 2**15  # terms, from which a truncation's coefficients are taken as they stand


def interpolant(f: Function, on: Interval, degree: int, nodes: str = "second") -> list[arb]:
    """The Chebyshev coefficients of the interpolant at nodes of the first or second kind."""
    is_first = nodes == "first" or degree == 0
    offset = 1 if is_first else 0  # nodes of the first kind lie halfway between those of the second
    count = degree + offset  # the angles are pi/count apart
    afford(4 * count, ctx.prec, "the transform")
    values = []
    for j in range(degree + 1):
        # An exact node cannot stray past an end of the interval, however near a pole that lies.
        x = on.at(rational_midpoint(arb.cos_pi_fmpq(fmpq(2 * j + offset, 2 * count))))
        if (value := tight_value(f, x)) is None:
            raise InputError(f"the target is undefined or unbounded at x = {approximately(x)}")
        values.append(acb(value.mid()))
    reflected = values[::-1] if is_first else values[-2:0:-1]
    sums = acb.dft(values + reflected)[: degree + 1]
    if is_first:
        sums = [c * acb(arb(fmpq(-k, 2 * count))).exp_pi_i() for k, c in enumerate(sums)]
    return [(c.real / (2 * count if k in (0, count) else count)).mid() for k, c in enumerate(sums)]


def _first_length(degree: int) -> int:
    """A power of two that is at least twice the degree, so that a transform shows the tail."""
    return 2 << (degree + 4).bit_length()


class Resolution(NamedTuple):
    """For one function and degree: the size of the tail, the precision to see it, and a unit to round to."""

    tail: fmpq
    bits: int
    unit: fmpq


def resolve(problem: Problem, f: Function, degree: int, digits: int) -> Resolution:
    """Doubles the accuracy until the series' tail past the degree shows above the rounding."""
    finest = problem.finest_bits(degree, digits)
    accuracy = min(bits_for(digits) + _FIRST_BITS, finest)
    while True:
        bits = accuracy + bits_for(digits) + 2 * degree.bit_length() + _GUARD
        with ctx.workprec(bits):
            sizes = [abs(c).mid() for c in interpolant(f, problem.hull, _first_length(degree))]
        size = rational_midpoint(max(sizes)) or fmpq(1)
        tail = rational_midpoint(max(sizes[degree + 1 :]))
        if tail > size * power_of_two(-accuracy) or accuracy == finest:
            break
        accuracy = min(2 * accuracy, finest)
    if tail <= size * power_of_two(-accuracy):
        tail = size * power_of_two(-problem.finest_bits(0, digits))
    return Resolution(tail, bits, power_of_ten(floor_log10(tail / (degree + 1)) - digits - 2))


def rounded_series(coefficients: list[arb], on: Interval, unit: fmpq) -> Poly:
    return Poly(pack(round_to(rational_midpoint(c), unit) for c in coefficients), on)


def chebyshev_series(
    f: Function, on: Interval, degree: int, unit: fmpq, longest: int
) -> tuple[list[arb], bool]:
    """The series up to where it falls below `unit`, and whether it did so before `longest` terms."""
    length = _first_length(degree)
    while True:
        coefficients = interpolant(f, on, length)
        last = max((k for k, c in enumerate(coefficients) if abs(c) > unit), default=0)
        converged = 4 * last < 3 * length  # a whole quarter of small terms is no accident
        if converged or length >= longest:
            return coefficients[: max(last, degree) + 1], converged
        length *= 2


def _of_parity(coefficients: list[arb], parity: int | None) -> list[arb]:
    """On a symmetric interval, T_k has the parity of k."""
    return [c if parity in (None, k % 2) else arb(0) for k, c in enumerate(coefficients)]


def interpolate(problem: Problem, degree: int, digits: int, nodes: str = "second") -> Approximant:
    tail, bits, unit = resolve(problem, problem.target, degree, digits)
    with ctx.workprec(bits):
        series = _of_parity(interpolant(problem.target, problem.hull, degree, nodes), problem.parity)
        return Approximant(rounded_series(series, problem.hull, unit), tail / problem.least_inverse_weight)


def truncate(problem: Problem, degree: int, digits: int) -> Approximant:
    tail, bits, unit = resolve(problem, problem.target, degree, digits)
    with ctx.workprec(bits):
        series, converged = chebyshev_series(problem.target, problem.hull, degree, unit, _LONGEST_SERIES)
    note = "the series converges slowly, so these coefficients match it to fewer digits; the error is theirs"
    p = rounded_series(_of_parity(series[: degree + 1], problem.parity), problem.hull, unit)
    return Approximant(p, tail / problem.least_inverse_weight, notes=() if converged else (note,))
