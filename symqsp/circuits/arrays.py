"""Angles in the shape in which their convention's toolkit takes them."""

from typing import TYPE_CHECKING, Any, TypeVar

from flint import fmpq

from ..kernel.circuits.gqsp import GqspAngles
from ..kernel.conventions import ANGLE_CONVENTIONS
from ..kernel.errors import InputError
from ..numeric.rationals import to_float

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Doubles = NDArray[np.float64]
    Consumed = Doubles | tuple[Doubles, Doubles, float]

T = TypeVar("T")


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


def as_consumed(angles: list[fmpq] | GqspAngles, convention: str) -> "Consumed":
    """The nearest doubles, as an array of shape (d + 1,), (3, d + 1) or (d + 1, 3).

    Qrisp's (theta, phi, lambda) is two arrays and a number, so it is a tuple. The convention gqsp-xz has
    no such shape, and raises InputError.
    """
    import numpy as np

    if not isinstance(angles, GqspAngles):
        return np.array(list(map(to_float, angles)))
    theta, phi = list(map(to_float, angles.theta)), list(map(to_float, angles.phi))
    lambda_ = to_float(angles.lambda_)
    if ANGLE_CONVENTIONS[convention].shape == "triple":
        return np.array(theta), np.array(phi), lambda_
    return np.array(arranged(theta, phi, lambda_, 0.0, convention))
