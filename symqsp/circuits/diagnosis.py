"""Guesses, in doubles, how a list of phases was meant to be read. Nothing here is proved."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq

from ..approximation.problem import Problem
from ..kernel.arithmetic.circuits import window_of
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import floor_log10, power_of_ten, round_up
from ..kernel.circuits.amendments import AmendedVariant, Amendment, amendment_of
from ..kernel.circuits.phases import Variant
from ..kernel.circuits.roundings import rational_on
from ..kernel.claims.circuits import OtherReading
from ..kernel.claims.phases import Rounding
from ..kernel.conventions import PHASE_CONVENTIONS, general
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import RealPoly
from ..messages import Message
from ..numeric.rationals import round_nearest, to_float, to_rational
from ..numeric.sampling import Vector
from . import chance
from .arrays import as_doubles
from .deviations import rational_tolerance, sample
from .entries import FACTORS, LAYOUTS, Entries, best_factors, has_last_phase

# The conventions and entries that are always tried. Where two fit equally well, the earlier is taken.
_READINGS: tuple[tuple[str, Any], ...] = (
    ("wx", "own"),
    ("wx-im", "own"),
    ("reflection", "own"),
    ("wz", "own"),
    ("zy", "own"),
    ("reflection", "imaginary"),
    ("wx", "probability"),
    ("reflection", "probability"),
)
# The k for which an entry, with a sign, is the real part of U00/i^k.
_POWERS_OF_I = {("own", 1): 0, ("imaginary", 1): 1, ("own", -1): 2, ("imaginary", -1): 3}
_GOLDEN_RATIO = 0.618034  # its fractional part, whose multiples spread evenly modulo 1
_WORK = 200_000  # phases times points: a product of that size takes some milliseconds
_DECOY_WORK = 2 * _WORK  # the same for all decoys together
_SAMPLE_BITS = 64  # a double's, and some to spare
_MANY_CHANGES = 5  # with several changes, a short list comes near most things by chance
_LONGEST_PRINTED = 17  # significant digits, which is all that a double has


class Hunch(NamedTuple):
    variant: Variant
    scale: fmpq
    estimate: float
    changes: int  # how much of the user's own reading it gives up


class Samples:
    """The target and every reading of the phases, at a few points of the intervals or of each window."""

    def __init__(
        self, phases: Sequence[Real], target: RealPoly | Problem, on: list[Interval] | None, tolerance: Real
    ) -> None:
        self._phases, self._target, self._on = np.array(as_doubles(phases)), target, on
        self._tolerance = to_float(rational_tolerance(tolerance))
        self._count = max(12, min(400, _WORK // len(phases)))
        self._noise = 1e-15 * (len(phases) + 10)
        self._own = Entries(self._phases[:, None], self._points)
        self._decoys = cache(self._new_decoys)
        self._targets: dict[tuple[object, ...], Vector] = {}

    def _points(self, convention: str) -> Vector:
        parts = self._on or [window_of(convention)]
        count = self._count // len(parts) + 1
        steps = np.arange(count)  # scattered, so that they do not beat against the ripples
        ts = np.cos(np.pi * (steps + (0.3 + _GOLDEN_RATIO * steps**2) % 1) / count)
        return np.concatenate([to_float(part.centre) + to_float(part.radius) * ts for part in parts])

    def _allows(self, convention: str) -> bool:
        return all(map(window_of(convention).covers, self._on or ()))

    def _wanted(self, variant: Variant) -> Vector:
        amended, target = amendment_of(variant), self._target
        key = (window_of(variant.convention), amended.reversed, amended.basis)
        if key not in self._targets:
            if isinstance(target, RealPoly):
                p = amended.polynomial(target, variant.convention) if amended.rereads_polynomial else target
                target, _ = rational_on(p, window_of(variant.convention), _SAMPLE_BITS)
            self._targets[key] = sample(target, self._points(variant.convention))
        return self._targets[key]

    def estimate(self, variant: Variant, scale: float = 1) -> float:
        """About the largest error, less what rounding could explain."""
        with np.errstate(all="ignore"):
            worst = float(np.abs(_values(self._own, variant) - scale * self._wanted(variant)).max())
        return math.inf if math.isnan(worst) else max(worst - self._noise, 0)

    def best_convention(self) -> str:
        """Of the general ones. A toolkit's own may differ from one of those by just a sign."""
        errors = {c: self.estimate(Variant(c)) for c, e in _READINGS if e == "own" and self._allows(c)}
        return next(c for c, error in errors.items() if error <= min(errors.values()) * 1.000001)

    def could_fit(self, convention: str, goal: fmpq) -> bool:
        """Whether the list as it stands seems to meet the goal in this convention, and not by chance."""
        hunch = Hunch(Variant(convention), fmpq(1), self.estimate(Variant(convention)), 1)
        return hunch.estimate <= to_float(goal) and self.is_telling(hunch)

    def vanishes(self, variant: Variant) -> bool:
        """Whether this reading seems to realise 0, which no scale of the target explains."""
        return self.estimate(variant, 0) == 0

    def is_telling(self, hunch: Hunch) -> bool:
        """Whether unrelated lists do worse in this reading, with the scale or last phase that suits each."""
        variant, scale = hunch.variant, to_float(hunch.scale)
        decoys, wanted = self._decoys(variant.unit != "radians"), self._wanted(variant)
        with np.errstate(all="ignore"):
            if amendment_of(variant).appended:
                _, values = decoys.with_best_last_phase(variant, wanted)
            else:
                values = _values(decoys, variant)
            is_fitted = abs(scale) not in (0, 1)
            scales = best_factors(wanted, values) if is_fitted else np.full(len(values), scale)
            errors = np.maximum(np.abs(values - np.outer(scales, wanted)).max(axis=1) - self._noise, 0)
            error = hunch.estimate + self._noise
            if is_fitted:  # any small entry is near a small multiple of the target, so errors are relative
                errors, error = errors / np.minimum(abs(scales), 1), error / min(abs(scale), 1)
        return chance.is_telling(error, errors, self._tolerance, hunch.changes)

    def _new_decoys(self, keep_sizes: bool) -> Entries:
        most = _DECOY_WORK // (len(self._phases) * self._count)
        return Entries(chance.decoys(self._phases, most, keep_sizes), self._points)

    def _scales(self, variant: Variant) -> Iterator[fmpq]:
        """1, -1, and the shortest number that does about as well as least squares."""
        yield fmpq(1)
        if amendment_of(variant).appended:  # that phase was fitted to the target as it stands
            return
        yield fmpq(-1)
        with np.errstate(all="ignore"):
            best = float(best_factors(self._wanted(variant), _values(self._own, variant))[0])
        if math.isfinite(best) and best and not self.vanishes(variant):
            yield _shortest(best, lambda scale: self.estimate(variant, to_float(scale)))

    def _variants(self, convention: str) -> Iterator[Variant]:
        """Every reading that is tried, for phases that were given in this convention."""
        own: tuple[str, Any] = convention, "own"
        for name, entry in dict.fromkeys([*_READINGS, own]):
            row = PHASE_CONVENTIONS[name]
            is_covered_by_wx = row.signal == "D" and name != convention  # wx fits if wz does
            if not self._allows(name) or is_covered_by_wx:
                continue
            for unit, layout in product(FACTORS, LAYOUTS):
                if layout == "full" or (unit == "radians" and row.signal == "W" and entry == "own"):
                    yield Variant(name, entry, unit, layout)
            if entry == "own":
                yield from (AmendedVariant(name, amended=each) for each in self._amendments(name))

    def _amendments(self, convention: str) -> Iterator[Amendment]:
        """A last phase of 0, or the one that fits best; and p in the other order, or basis, or both."""
        yield Amendment(appended=fmpq(0))
        plain = Variant(convention)
        if has_last_phase(plain):
            with np.errstate(all="ignore"):
                (best,), _ = self._own.with_best_last_phase(plain, self._wanted(plain))
            error_with = partial(self._error_with_last_phase, convention)
            appended = _shortest(float(best), error_with)
            if error_with(appended) < error_with(fmpq(0)):
                yield Amendment(appended=appended)
        p = self._target
        if not isinstance(p, RealPoly):
            return
        count = max(len(self._phases), p.degree + 1)
        spans: dict[Any, Interval | None] = {"monomial": None, "chebyshev": window_of(convention)}
        yield Amendment(reversed=count)
        for basis, span in spans.items():
            if span != p.span:
                yield from (Amendment(basis=basis), Amendment(reversed=count, basis=basis))

    def _error_with_last_phase(self, convention: str, phase: fmpq) -> float:
        return self.estimate(AmendedVariant(convention, amended=Amendment(appended=phase)))

    def hunches(self, convention: str, goal: fmpq) -> list[Hunch]:
        """The readings that seem to come within the goal: the closest first, and of those the simplest."""
        found = []
        for variant in self._variants(convention):
            for scale in self._scales(variant):
                changes = _changes(variant, convention) + 2 * (scale != 1) + (abs(scale) != 1)
                hunch = Hunch(variant, scale, self.estimate(variant, to_float(scale)), changes)
                needed = to_float(goal)
                if changes >= _MANY_CHANGES:
                    needed = max(needed / 10, self._tolerance)
                is_near = hunch.estimate <= needed * min(abs(to_float(scale)), 1)
                if changes and is_near and self.is_telling(hunch):
                    found.append(hunch)
        nothing = Hunch(Variant(convention), fmpq(0), 0, 0)
        if not found and self.vanishes(nothing.variant) and self.is_telling(nothing):
            return [nothing]
        close = max(10 * min((hunch.estimate for hunch in found), default=0), self._tolerance)
        return sorted(found, key=lambda hunch: (hunch.estimate > close, hunch.changes, hunch.estimate))

    def tool_hunches(self, convention: str, goal: fmpq) -> list[Hunch]:
        """The toolkits' conventions in which the list as it stands seems to meet the goal, closest first."""
        taken = [PHASE_CONVENTIONS[name] for name in (convention, *general(PHASE_CONVENTIONS))]
        variants = [
            Variant(name)
            for name, row in PHASE_CONVENTIONS.items()
            if not any(map(row.has_product_of, taken)) and self.could_fit(name, goal)
        ]
        found = [Hunch(variant, fmpq(1), self.estimate(variant), 1) for variant in variants]
        return sorted(found, key=lambda hunch: hunch.estimate)


def _values(entries: Entries, variant: Variant) -> Any:
    appended = amendment_of(variant).appended
    return entries.values(variant, None if appended is None else to_float(appended))


def _changes(variant: Variant, convention: str) -> int:
    """How much of the user's own reading it gives up. Another convention is the likeliest slip."""
    amended = amendment_of(variant)
    slips = [variant.entry != "own", variant.unit != "radians", variant.layout_ != "full"]
    slips += [field is not None for field in (amended.appended, amended.reversed, amended.basis)]
    is_fitted = bool(amended.appended)
    return (variant.convention != convention) + 2 * sum(slips) + is_fitted


def _shortest(best: float, error: Callable[[fmpq], float]) -> fmpq:
    """The decimal of fewest digits whose error is about that of `best`."""
    exact = to_rational(best)
    least = 1.5 * error(exact)
    shorter = (round_nearest(exact, digits) for digits in range(1, _LONGEST_PRINTED + 1))
    return next(number for number in shorter if error(number) <= least)


def coarse_rounding(written: list[Real]) -> Rounding | None:
    """How the phases seem to have been printed, and what that can cost."""
    phases = [phase for phase in written if isinstance(phase, fmpq)]
    if len(phases) < len(written):  # whoever writes a constant has not printed decimals
        return None
    if any((c * power_of_ten(3 * _LONGEST_PRINTED)).q != 1 for c in phases) or not any(phases):
        return None
    places = {c: next(k for k in range(99) if 10**k % int(c.q) == 0) for c in phases if c}
    most, digits = max(places.values()), max(k + floor_log10(abs(c)) + 1 for c, k in places.items())
    if most < 2 or digits > _LONGEST_PRINTED:  # such as 0 or 0.5, which are meant exactly
        return None
    options = Rounding("decimal places", most, fmpq(0)), Rounding("significant digits", digits, fmpq(0))
    cost, found = max(((sum(r.last_places(phases)), r) for r in options), key=lambda pair: pair[0])
    return Rounding(found.kept, found.count, round_up(fmpq(cost) / 2, 2))


def advice(guess: OtherReading, degree: int) -> Iterator[str]:
    """Where such a mix-up usually comes from."""
    variant, scale = guess.variant, guess.scale
    assert isinstance(variant, Variant)
    assert isinstance(scale, fmpq)
    convention, amended = PHASE_CONVENTIONS[variant.convention], amendment_of(variant)
    if amended.appended is not None:
        degree += 1
        yield "the list may have lost its last phase"
    if amended.reversed is not None:
        yield Message("the coefficients may have been listed in the other order; see {--order}")
    if amended.basis is not None:
        yield Message("the coefficients may have been meant in another basis; see {--basis}")
    entry = "imaginary" if convention.part == "imaginary" else variant.entry
    is_part_of_u00 = variant.layout_ == "full" and convention.part in ("real", "imaginary")
    if is_part_of_u00 and abs(scale) == 1 and degree % 4:
        power_of_i = _POWERS_OF_I.get((entry, int(scale)))
        if power_of_i in (degree % 4, -degree % 4):
            yield f"at degree d = {degree}, a factor i^d or i^-d in U00 has this effect"
    if 0 < abs(scale) < 1:
        yield "generators such as pyqsp's scale a function down before they solve for it"
    if variant.unit in ("halved", "doubled"):
        yield "a gate RZ(t) is exp(-i t Z/2), so its angle is -2 times a phase of wx or reflection"
