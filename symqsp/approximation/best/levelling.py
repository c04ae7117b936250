"""Puts a member on a reference's limits, for the one error that leaves it of the right degree."""

from typing import NamedTuple

import numpy as np
from flint import arb, arb_poly, ctx, fmpq, fmpq_poly

from ...helpers.products import fixed_point
from ...helpers.rationals import to_rational
from ...helpers.sampling import Series, Vector, as_terms, extrema, from_extrema
from ...kernel.arithmetic.numbers import log2, power_of_two
from ...kernel.arithmetic.poly import Poly
from ...kernel.arithmetic.values import values_at
from ...kernel.limits import working_bits
from ..problem import short
from ..scans import Scanner
from .references import Contact
from .spaces import Space

_BLOCK = 2**17  # entries of a matrix that stay in the cache


class Levelled(NamedTuple):
    polynomial: Poly
    level: fmpq


def _limits(space: Space, reference: list[Contact]) -> list[tuple[arb, arb]]:
    """At each point, the member's value is the first entry plus the level times the second."""
    pairs = (
        space.problem.at(c.x) if c.fence.bound is None else (arb(c.fence.bound), arb(0)) for c in reference
    )
    return [(f, c.fence.side * room) for c, (f, room) in zip(reference, pairs, strict=True)]


class Barycentric:
    """Solves in doubles, with no matrix to factor. Rounding grows in gaps, so residuals are solved for."""

    def __init__(self, space: Space, scanner: Scanner, reference: list[Contact]) -> None:
        self._space, self._scanner, self._xs = space, scanner, tuple(c.x for c in reference)
        self._limits, self.places = _limits(space, reference), scanner.places(self._xs)
        self._rooms = np.array([float(room * scanner.error_unit / scanner.unit) for _, room in self._limits])
        self._factors = self.places if space.parity else np.ones(len(reference))
        self._nodes = self.places if space.parity is None else self.places**2
        self._rows = max(_BLOCK // len(reference), 1)
        logs = np.empty(len(reference))
        for start in range(0, len(logs), self._rows):
            gaps = np.abs(self._nodes[start : start + self._rows, None] - self._nodes)
            np.fill_diagonal(gaps[:, start:], 1)
            logs[start : start + self._rows] = np.log(gaps).sum(axis=1)
        self._weights = np.exp(logs.min() - logs) * (-1.0) ** np.arange(
            len(logs)
        )  # the reference is in order
        self.series, self.level, self.residual = Series(np.zeros(space.degree + 1)), 0.0, np.inf
        self._solve(np.array([float(f / scanner.unit) for f, _ in self._limits]))

    def _solve(self, values: Vector) -> None:
        rest = values
        for _ in range(8):
            terms, level = self._correction(rest)
            series, level = Series(self.series.terms + terms), self.level + level
            rest = values + level * self._rooms - series(self.places)
            if not (residual := float(np.abs(rest).max())) < self.residual / 2:
                return
            self.series, self.level, self.residual = series, level, residual
            if residual < series.noise:
                return

    def _correction(self, rest: Vector) -> tuple[Vector, float]:
        """A series and a level that make up for `rest` at the reference."""
        space, weights, count = self._space, self._weights, max(self._space.degree, 1)
        level = -(weights @ (rest / self._factors)) / (weights @ (self._rooms / self._factors))
        columns = np.column_stack([weights * (rest + level * self._rooms) / self._factors, weights])
        ts = extrema(count)[: None if space.parity is None else count // 2 + 1]
        nodes, values = ts if space.parity is None else ts**2, np.empty(len(ts))
        nodes = np.where(
            np.isin(nodes, self._nodes), nodes + np.maximum(np.spacing(np.abs(nodes)), 1e-40), nodes
        )
        for start in range(0, len(ts), self._rows):
            gaps = nodes[start : start + self._rows, None] - self._nodes
            sums = np.reciprocal(gaps, out=gaps) @ columns
            values[start : start + self._rows] = sums[:, 0] / sums[:, 1]
        if space.parity is None:
            return from_extrema(values)[: space.degree + 1], level
        values *= ts**space.parity
        terms = from_extrema(
            np.concatenate([values, (-1) ** space.parity * values[: (count + 1) // 2][::-1]])
        )
        terms[1 - space.parity :: 2] = 0
        return terms[: space.degree + 1], level

    @property
    def noise(self) -> float:
        return max(self.series.noise, self.residual)

    def rough(self) -> Levelled:
        p = Poly(as_terms(self.series.terms, self._scanner.unit), self._space.window)
        return Levelled(p, to_rational(self.level) * self._scanner.error_unit)

    def refined(self, accuracy: int) -> Levelled | None:
        """Good to 2^-accuracy of the target's size, by residuals in balls. None if they do not shrink."""
        (p, level), scanner = self.rough(), self._scanner
        before, bits = scanner.unit, accuracy + max(p.top_bit() - log2(scanner.unit), 0) + 8
        while True:
            values = values_at(p, self._xs, bits)
            rest = [f + level * room - value for (f, room), value in zip(self._limits, values, strict=True)]
            if (size := short(max(abs(r.mid()) for r in rest))) <= scanner.unit * power_of_two(-accuracy):
                return Levelled(p, level)
            if 256 * size > before:
                return None
            before = power_of_two(log2(size))
            terms, rise = self._correction(np.array([float(r / before) for r in rest]))
            if not np.isfinite([*terms, rise]).all():
                return None
            p += Poly(as_terms(terms, before), p.span)
            level += to_rational(rise) * before * scanner.error_unit / scanner.unit


def in_balls(space: Space, reference: list[Contact], bits: int) -> Levelled:
    """For references that doubles cannot hold: those with far points, or with crowded ones."""
    reference, problem = sorted(reference, key=lambda c: abs(c.u)), space.problem
    limits = _limits(space, reference)
    with ctx.workprec(bits := working_bits(bits + 3 * space.dimension)):  # the monomial basis cancels
        nodes, factors = [arb(c.u).mid() for c in reference], [space.factor(c.x) for c in reference]
        columns = zip(
            *((f - space.slope * c.x, room) for c, (f, room) in zip(reference, limits, strict=True)),
            strict=True,
        )
        fixed, moving = (
            arb_poly.interpolate(
                nodes, [(y.mid() / s).mid() for y, s in zip(ys, factors, strict=True)], algorithm="newton"
            )
            for ys in columns
        )
        level = (-fixed[space.dimension].mid() / moving[space.dimension].mid()).mid()
        r = [(fixed[k].mid() + level * moving[k].mid()).mid() for k in range(space.dimension)]
        shift = bits - log2(problem.size * problem.least_room)
        return Levelled(
            space.polynomial(fmpq_poly(fixed_point(r, shift)) * power_of_two(-shift)), short(level)
        )
