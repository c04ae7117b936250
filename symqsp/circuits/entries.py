"""The entries of many lists of phases at many points, in doubles, and the free numbers that fit them best."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..kernel.circuits.phases import Variant
from ..kernel.conventions import PHASE_CONVENTIONS, PhaseConvention
from ..numeric.sampling import Vector

FACTORS: dict[Any, float] = {"radians": 1, "halved": 0.5, "doubled": 2, "degrees": math.pi / 180}
LAYOUTS: dict[Any, Callable[[Vector], Vector]] = {
    "full": lambda r: r,
    "reduced-even": lambda r: np.concatenate([r[:0:-1], 2 * r[:1], r[1:]]),
    "reduced-odd": lambda r: np.concatenate([r[::-1], r]),
}
# How each entry is read from the top row of the product in wx.
_PARTS: dict[str, Callable[[Any], Any]] = {
    "real": lambda row: row[0].real,
    "imaginary": lambda row: row[0].imag,
    "complex": lambda row: row[0].real + 1j * row[1].imag,
    "probability": lambda row: abs(row[1]) ** 2,
}
_OTHER_ENTRIES = {"imaginary": _PARTS["imaginary"], "probability": lambda row: abs(row[0]) ** 2}
_STARTS = 32  # angles round the circle, of which the best is near enough for Newton's method
_NEWTON_STEPS = 6  # each doubles the digits of an angle that fits exactly


class Entries:
    """The lists are the columns of `lists`. `points` gives the x for a convention. Products are kept."""

    def __init__(self, lists: Vector, points: Callable[[str], Vector]) -> None:
        self._lists, self._points = lists, points
        self._rows: dict[tuple[object, ...], tuple[Any, Any]] = {}

    def values(self, variant: Variant, appended: float | None = None) -> Any:
        """A row of values for each list, after any phase is appended to it."""
        convention = PHASE_CONVENTIONS[variant.convention]
        if appended and has_last_phase(variant):
            angle = appended / convention.factor
            at_zero, at_right_angle = self._by_last_phase(variant)
            return math.cos(angle) * at_zero + math.sin(angle) * at_right_angle
        return self._read(variant, None if appended is None else 0)

    def with_best_last_phase(self, variant: Variant, target: Vector) -> tuple[Vector, Any]:
        """For each list, the phase to append that fits the target best, and the values that it gives."""
        at_zero, at_right_angle = self._by_last_phase(variant)

        def values(angles: Any) -> Any:
            return np.cos(angles)[:, None] * at_zero + np.sin(angles)[:, None] * at_right_angle

        starts = np.linspace(-math.pi, math.pi, _STARTS, endpoint=False)
        errors = [np.linalg.norm(values(np.array([start])) - target, axis=1) for start in starts]
        angles = starts[np.argmin(errors, axis=0)]
        for _ in range(_NEWTON_STEPS):
            angles = angles + np.nan_to_num(
                best_factors(values(angles + math.pi / 2), target - values(angles))
            )
        return angles * PHASE_CONVENTIONS[variant.convention].factor, values(angles)

    def _by_last_phase(self, variant: Variant) -> tuple[Any, Any]:
        """An amplitude is linear in the cosine and sine of one rotation, so two products give them all."""
        right_angle = PHASE_CONVENTIONS[variant.convention].factor * math.pi / 2
        return self._read(variant, 0), self._read(variant, right_angle)

    def _read(self, variant: Variant, appended: float | None) -> Any:
        convention = PHASE_CONVENTIONS[variant.convention]
        product = (convention.signal, convention.lists_gates, variant.unit, variant.layout_, appended)
        if product not in self._rows:
            lists = LAYOUTS[variant.layout_](self._lists) * FACTORS[variant.unit]
            if appended is not None:
                lists = np.vstack([lists, np.full_like(lists[:1], appended)])
            self._rows[product] = _top_row(lists, self._points(variant.convention), convention)
        read = _PARTS[convention.part] if variant.entry == "own" else _OTHER_ENTRIES[variant.entry]
        return read(self._rows[product])


def has_last_phase(variant: Variant) -> bool:
    """Whether the entry depends on the last phase, as a probability does not."""
    return variant.entry != "probability" and not PHASE_CONVENTIONS[variant.convention].is_probability


def best_factors(rows: Any, wanted: Any) -> Vector:
    """For each row, the real multiple of it that is nearest to what is wanted, by least squares."""
    factors: Vector = (rows.conj() * wanted).real.sum(axis=-1) / (abs(rows) ** 2).sum(axis=-1)
    return factors


def _top_row(lists: Vector, xs: Vector, convention: PhaseConvention) -> tuple[Any, Any]:
    """Of the product in the convention wx, as a tree so that numpy has long arrays to work on."""
    if convention.lists_gates:
        lists = lists[::-1] / convention.factor
    if convention.is_probability:
        xs = np.sqrt(1 - xs)
    shifts = np.array(convention.shifts(len(lists) - 1))
    rotations = (np.exp(1j * lists) * np.exp(0.25j * np.pi * shifts)[:, None])[:, :, None]
    a, b = rotations * xs, 1j * rotations * np.sqrt(1 - xs * xs)
    a[-1], b[-1] = rotations[-1], 0
    while len(a) > 1:
        even = len(a) // 2 * 2
        p, q, r, s = a[:even:2], b[:even:2], a[1:even:2], b[1:even:2]
        a, b = np.vstack([p * r - q * s.conj(), a[even:]]), np.vstack([p * s + q * r.conj(), b[even:]])
    return a[0], b[0]
