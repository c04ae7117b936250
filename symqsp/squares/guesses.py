"""First guesses at all the complex roots of a Chebyshev series.

A short series has them from the eigenvalues of its colleague matrix. A long one has nearly all its roots
close to its interval, and each small square there gives its own, from a Taylor model.
"""

import cmath
import math
from itertools import chain, islice

import numpy as np
from flint import acb, arb, ctx, fmpq_poly
from numpy.typing import NDArray

from ..kernel.arithmetic.chebyshev import l1_norm
from ..kernel.arithmetic.numbers import log2
from ..kernel.limits import afford
from ..kernel.progress import track
from ..numeric.rationals import to_float
from .clusters import NUDGE, newton_polygon, on_circle
from .rings import REACH, Rings, half_width_for

Complex = NDArray[np.complex128]

_LONGEST_BY_MATRIX = 500  # a degree; the eigenvalues cost its cube, which takes about half a second here
_LONGEST_BY_POLYGON = 150  # a degree; its circles are so rough that they take dozens of sweeps
_SEEN_BY_DOUBLES = -50  # log2 of the least coefficient, relative to their sum, that doubles do not lose
_MOST_RINGS = 64  # that the top coefficient may call for; a series with a smaller one has its roots far out
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))  # its multiples never come near to repeating
_SPARE_RINGS = 3
_STRAGGLERS = 8  # roots that are cheaper to find one by one than by a further ring
_MODEL_BITS = 36  # to which a square's model is taken, beside the size of the series there
_CIRCLE_POINTS = 256  # on which the roots near a square are counted


def hidden_bits(series: fmpq_poly) -> int:
    """By how many bits the top coefficient is smaller than the rest. So many may cancel near the roots."""
    return max(log2(l1_norm(series) / series.leading_coefficient()), 0)


def _depth(series: fmpq_poly) -> float:
    """About how many rings out the roots lie on average, by Jensen's formula."""
    return hidden_bits(series) * math.log(2) / (2 * series.degree() * half_width_for(series.degree()))


def is_short(series: fmpq_poly) -> bool:
    """Whether work that grows as the cube of the degree is still cheap."""
    return series.degree() <= _LONGEST_BY_MATRIX


def suits_models(series: fmpq_poly) -> bool:
    """Whether the series is long, and has its roots near its interval."""
    return not is_short(series) and _depth(series) <= _MOST_RINGS


def first_guesses(series: fmpq_poly) -> list[acb]:
    """One for each root. They are distinct, and none is real."""
    is_hidden = series.degree() > _LONGEST_BY_POLYGON and hidden_bits(series) > -_SEEN_BY_DOUBLES
    if suits_models(series) or (is_hidden and _depth(series) <= _MOST_RINGS):
        return _by_squares(Rings(series), int(2 * _depth(series)) + _SPARE_RINGS, hidden_bits(series))
    return _by_matrix(series)


def _nudged(roots: Complex, size: float) -> list[acb]:
    """A nudge parts equal guesses, and lets real ones leave the axis."""
    return [acb(complex(t) + size * cmath.exp(1j * (1 + k * _GOLDEN_ANGLE))) for k, t in enumerate(roots)]


def _on_ellipse(radius: arb, count: int) -> list[acb]:
    return [((z + 1 / z) / 2).mid() for z in on_circle(radius, count)]


def _by_matrix(series: fmpq_poly) -> list[acb]:
    """Eigenvalues of the colleague matrix; for the tail that doubles lose, circles from Newton's polygon."""
    scaled = (series / l1_norm(series)).coeffs()
    sizes = {k: log2(c) for k, c in enumerate(scaled) if c}
    head = max(k for k, size in sizes.items() if size > _SEEN_BY_DOUBLES)
    afford(head * head, 0, "the colleague matrix")
    eigenvalues = np.polynomial.chebyshev.chebroots([to_float(c) for c in scaled[: head + 1]])
    guesses = _nudged(eigenvalues.astype(complex), NUDGE)
    for k, j, slope in newton_polygon({k: size for k, size in sizes.items() if k >= head}):
        radius = arb(2) ** max(-slope, 1 / j)
        guesses += _on_ellipse(radius, j - k)
    return guesses


def _by_squares(rings: Rings, most_rings: int, hidden: int) -> list[acb]:
    """Ring by ring, until few roots are missing. Those start on an ellipse just outside."""
    found: list[Complex] = []
    for ring in track(range(most_rings), "looking for roots"):
        roots = np.cosh(_roots_in_ring(rings, ring, hidden))
        # Ring 0 straddles the interval. Any other has a mirror image, with the conjugate roots.
        found += [roots] if ring == 0 else [roots, roots.conjugate()]
        if sum(map(len, found)) >= rings.degree - _STRAGGLERS:
            break
    guesses = _nudged(np.concatenate(found)[: rings.degree], NUDGE / rings.degree**2)
    outside = arb(2 * (ring + 1) * rings.half_width).exp()
    return guesses + _on_ellipse(outside, rings.degree - len(guesses))


def _models_in_doubles(rings: Rings, ring: int, hidden: int) -> Complex:
    """A row for each cell, scaled to its own size. The terms cancel in balls, and doubles hold what is left.

    Where the series is tiny it can oscillate faster than its degree, so the order is found by trial.
    """
    bits = _MODEL_BITS + 2 * hidden
    columns = rings.coefficients(ring, min(rings.order_for(bits), _CIRCLE_POINTS), bits)
    first = list(islice(columns, 3))
    with ctx.workprec(53):
        noise = arb(2) ** -bits
        units = [1 / sum(map(abs, row), noise).mid() for row in zip(*first, strict=True)]
    rows, largest = [], np.zeros(rings.cells)
    for order, column in enumerate(chain(first, columns)):
        rows.append(np.array([complex(c * unit) for c, unit in zip(column, units, strict=True)]))
        sizes = np.abs(rows[-2:]).max(axis=0) * REACH**order  # of two, since one may be small by chance
        largest = np.maximum(largest, sizes)
        if np.all(sizes <= largest * 2.0**-_MODEL_BITS):
            break
    return np.array(rows).T


def _roots_in_ring(rings: Rings, ring: int, hidden: int) -> Complex:
    """As values of s."""
    models = _models_in_doubles(rings, ring, hidden)
    roots: list[complex] = []
    for cell in np.flatnonzero(_may_hold_roots(models)):
        ys = _roots_of(models[cell])
        inside = ys[(np.abs(ys.real) <= 1) & (np.abs(ys.imag) <= 1)]
        roots.extend(rings.half_width * (2 * ring + (2 * cell + 1) * 1j + inside))
    return np.array(roots, dtype=np.complex128)


def _may_hold_roots(models: Complex) -> NDArray[np.bool_]:
    """Whether each model winds round 0 on the circle about its square."""
    values = np.fft.ifft(models * REACH ** np.arange(models.shape[1]), _CIRCLE_POINTS)
    turns = np.angle(np.roll(values, -1, axis=1) * values.conjugate()).sum(axis=1)
    return np.asarray(turns > np.pi)


def _roots_of(model: Complex) -> Complex:
    """Terms that are lost in the rounding are left out, since they would only bring false roots."""
    sizes = np.abs(model) * REACH ** np.arange(len(model))
    length = np.flatnonzero(sizes > sizes.max() * 2.0**-53)[-1] + 1
    return np.polynomial.polynomial.polyroots(model[:length]).astype(complex)
