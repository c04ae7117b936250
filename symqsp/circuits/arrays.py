"""Angles in the shape in which their convention's toolkit takes them."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from ..kernel.circuits.gqsp import AnyAngles
from ..kernel.conventions import ANGLE_CONVENTIONS
from ..kernel.errors import InputError
from ..kernel.exact.constants import Real
from ..numeric.rationals import to_float
from ..numeric.reals import approximant

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Doubles = NDArray[np.float64]
    Consumed = Doubles | tuple[Doubles, Doubles, float]

T = TypeVar("T")

_DOUBLE_BITS = 128  # a constant that is known this well is rounded to a double as if it were exact


def arranged(theta: list[T], phi: list[T], lambda_: T, zero: T, convention: str) -> list[Any]:
    """The angles of generalised QSP as nested lists. In a matrix, every lambda after the first is `zero`."""
    shape = ANGLE_CONVENTIONS[convention].shape
    if shape == "object":
        raise InputError(
            f"{convention} has no array of angles; qml.GQSP takes the convention gqsp; see convert_phases"
        )
    if shape == "triple":
        return [theta, phi, lambda_]
    rows = [theta, phi, [lambda_] + [zero] * (len(phi) - 1)]
    return rows if shape == "rows" else [list(step) for step in zip(*rows, strict=True)]


def as_doubles(angles: Sequence[Real]) -> list[float]:
    return [to_float(approximant(angle, _DOUBLE_BITS)) for angle in angles]


def as_consumed(angles: Sequence[Real] | AnyAngles, convention: str) -> "Consumed":
    """The nearest doubles, as an array of shape (d + 1,), (3, d + 1) or (d + 1, 3).

    Qrisp's (theta, phi, lambda) is two arrays and a number, so it is a tuple. The convention gqsp-xz has
    no such shape, and raises InputError.
    """
    import numpy as np

    if not isinstance(angles, AnyAngles):
        return np.array(as_doubles(angles))
    theta, phi = as_doubles(angles.theta), as_doubles(angles.phi)
    (lambda_,) = as_doubles([angles.lambda_])
    if ANGLE_CONVENTIONS[convention].shape == "triple":
        return np.array(theta), np.array(phi), lambda_
    return np.array(arranged(theta, phi, lambda_, 0.0, convention))
