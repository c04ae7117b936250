"""All complex roots of a Chebyshev series, by Aberth's iteration on the midpoints of balls."""

import cmath
import math
from itertools import pairwise

import numpy as np
from flint import acb, arb, arb_poly, ctx, fmpq_poly

from ..kernel.arithmetic.chebyshev import l1_norm, to_palindrome
from ..kernel.arithmetic.numbers import log2
from ..kernel.limits import afford
from ..kernel.progress import track
from ..numeric.rationals import to_float

_TWINNED = 4  # sweeps; a pair that is kept conjugate for ever could not part into two real roots
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))  # its multiples never come near to repeating
_SEEN_BY_DOUBLES = -50  # log2 of the least coefficient, relative to their sum, that doubles do not lose


def into_disc(t: acb) -> acb:
    """The z with |z| <= 1 and (z + 1/z)/2 = t."""
    root = (t * t - 1).mid().sqrt()
    return (1 / (t + root if (t * root.conjugate()).real.mid() >= 0 else t - root).mid()).mid()


def first_guesses(series: fmpq_poly) -> list[acb]:
    """Eigenvalues of the colleague matrix; for the tail that doubles lose, circles from Newton's polygon."""
    scaled = (series / l1_norm(series)).coeffs()
    sizes = {k: log2(c) for k, c in enumerate(scaled) if c}
    head = max(k for k, size in sizes.items() if size > _SEEN_BY_DOUBLES)
    afford(head * head, 0, "the colleague matrix")
    eigenvalues = np.polynomial.chebyshev.chebroots([to_float(c) for c in scaled[: head + 1]])
    # A nudge parts equal guesses, and lets real ones leave the axis.
    guesses = [
        acb(complex(t) + 1e-9 * cmath.exp(1j * (1 + k * _GOLDEN_ANGLE))) for k, t in enumerate(eigenvalues)
    ]
    corners = [head]
    while corners[-1] < series.degree():  # along the upper convex hull of the sizes
        k = corners[-1]
        corners.append(max((j for j in sizes if j > k), key=lambda j: ((sizes[j] - sizes[k]) / (j - k), j)))
    for k, j in pairwise(corners):
        radius = arb(2) ** max((sizes[k] - sizes[j]) / (j - k), 1 / j)
        circle = (
            radius * acb(cmath.exp(1j * (2 * math.pi * i / (j - k) + k * _GOLDEN_ANGLE + 1)))
            for i in range(j - k)
        )
        guesses += [((z + 1 / z) / 2).mid() for z in circle]
    return guesses


def refine(series: fmpq_poly, guesses: list[acb], bits: int) -> list[acb]:
    """Move each guess until the series there is lost in the rounding of `bits` bits, or patience ends."""
    degree, roots = series.degree(), list(guesses)
    afford(4 * degree, bits, "the roots")
    rough = np.array([_rough(t) for t in roots])
    with ctx.workprec(bits + degree.bit_length() + 8), np.errstate(all="ignore"):
        f = arb_poly([arb(c).mid() for c in to_palindrome(series).coeffs()])
        slope, powers = f.derivative(), np.arange(len(f))
        log_noise = np.array(list(map(_log_size, f.coeffs()))) - bits * math.log(2)
        moving = list(range(degree))
        for sweep in track(range(50 + bits // 2), "finding roots"):
            unsettled, moving = moving, []
            mirrored = set()
            for k in unsettled:
                if k in mirrored:
                    continue
                z = into_disc(roots[k])
                value = f(z).mid()
                terms = log_noise + powers * _log_size(z)
                if _log_size(value) <= terms.max() + math.log(np.exp(terms - terms.max()).sum()):
                    continue
                # The series is z^-degree f(z), and dz/dt = 2z^2/(z^2 - 1).
                log_derivative = (slope(z).mid() / value * z - degree) * 2 * z / (z * z - 1).mid()
                moved = (roots[k] - 1 / (log_derivative - _repulsion(roots, rough, k)).mid()).mid()
                roots[k] = moved if moved.is_finite() else (roots[k] * acb(1, 1e-9)).mid()
                twin = _twin(rough, k) if sweep < _TWINNED else None
                rough[k] = _rough(roots[k])
                moving.append(k)
                if twin is not None and twin > k:  # the series is real, so one step serves both
                    roots[twin], rough[twin] = roots[k].conjugate(), rough[k].conjugate()
                    mirrored.add(twin)
                    moving.append(twin)
            moving.sort()
            if not moving:
                break
    return roots


def _log_size(value: arb | acb) -> float:
    with ctx.workprec(53):
        return -math.inf if value.is_zero() else float(abs(value).mid().log())


def _rough(t: acb) -> complex:
    """t in doubles, or NaN if it is too large to compute with there."""
    return complex(t) if abs(t) < 1e100 else complex(math.nan)


def _twin(rough: "np.typing.NDArray[np.complex128]", k: int) -> int | None:
    """The one guess that is plainly the mirror image of guess k, if there is one."""
    (near,) = np.nonzero(np.abs(rough - rough[k].conjugate()) < abs(rough[k].imag) / 4)
    is_plain = len(near) == 1 and abs(rough[near[0]] - rough[k].conjugate()) < 1e-8
    return int(near[0]) if is_plain else None


def _repulsion(roots: list[acb], rough: "np.typing.NDArray[np.complex128]", k: int) -> acb:
    """The sum of 1/(t_k - t_j): in doubles, but for the roots that doubles cannot tell from t_k."""
    gaps = rough[k] - rough
    apart = np.abs(gaps) > 1e-7 * abs(rough[k]) + 1e-100
    near = (1 / (roots[k] - roots[j]).mid() for j in np.flatnonzero(~apart) if j != k)
    return sum(near, acb(complex(np.sum(1 / gaps[apart]))))


class Roots:
    """The roots of one series, kept so that asking for more bits goes on from the last answer."""

    def __init__(self, series: fmpq_poly) -> None:
        self._series, self._roots = series, first_guesses(series)

    def to(self, bits: int) -> list[acb]:
        self._roots = refine(self._series, self._roots, bits)
        return self._roots
