"""The result of `design`."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

from ..kernel.circuits.gqsp import GqspAngles
from .approximation import Approximation
from .base import Key
from .display import Row, shown
from .synthesis import A_co, WithAngles


class AngleMultiples(NamedTuple):
    """The integers k of the angles 2 pi k/2^bits of generalised QSP."""

    theta: tuple[int, ...]
    phi: tuple[int, ...]
    lambda_: int


def _integers(multiples: list[fmpq] | GqspAngles) -> tuple[int, ...] | AngleMultiples:
    if isinstance(multiples, GqspAngles):
        theta, phi = tuple(map(int, multiples.theta)), tuple(map(int, multiples.phi))
        return AngleMultiples(theta, phi, int(multiples.lambda_))
    return tuple(map(int, multiples))


class Design(Approximation, WithAngles[A_co]):
    """A circuit whose entry is proved to be near a function. `to_numpy` has its angles."""

    #: Bounds the distance of the circuit's entry, divided by `scale`, from the target.
    error = Key[Fraction](fmpq)
    #: Bounds the distance of the `polynomial`, divided by `scale`, from the target.
    polynomial_error = Key[Fraction](fmpq)
    #: With an error for each interval, these stand in place of `polynomial_error`.
    polynomial_errors = Key[tuple[Fraction, ...] | None](list[fmpq])
    #: Bounds the distance of the circuit's entry from the `polynomial`.
    response_error = Key[Fraction](fmpq)
    #: If given, each angle is a multiple of 2 pi/2^bits.
    bits = Key[int | None](int)
    #: With `bits`, those integers. They stand in place of `phases` or `angles`.
    multiples = Key[tuple[int, ...] | AngleMultiples | None](list[fmpq] | GqspAngles, _integers)

    def _title(self) -> str:
        degree = (
            f"powers {self.lowest_power} to {self.degree}" if self._is_on_circle else f"degree {self.degree}"
        )
        return f"Design for {self._short_target()}, {degree}, convention {self.convention}"

    def _data_rows(self) -> Iterator[Row]:
        yield from self._angle_rows()
        yield from super()._data_rows()

    def _remark_rows(self) -> Iterator[Row]:
        yield from super()._remark_rows()
        estimates = self.estimates
        if {"rounding_cost", "worst_case_rounding_cost"} <= estimates.keys():
            cost, worst = shown(estimates["rounding_cost"]), shown(estimates["worst_case_rounding_cost"])
            yield (
                "estimate",
                f"rounding the angles adds {cost} to the error; the worst case would add {worst}",
            )
