"""What a reader found, as a complex polynomial or as the angles of generalised QSP."""

import re
from array import array
from collections.abc import Mapping, Sequence
from typing import Any

from flint import fmpq

from ..kernel.arithmetic.poly import DoublePoly
from ..kernel.circuits.gqsp import ExactAngles
from ..kernel.conventions import ANGLE_CONVENTIONS
from ..kernel.errors import InputError
from ..kernel.exact.circles import ComplexPoly
from ..kernel.exact.constants import is_shown_zero
from ..kernel.exact.polynomials import polynomial_with, with_parts
from ..messages import Message
from ..numeric.polynomials import power_of_z
from ..numeric.reals import trimmed
from .data import Data, noted, only_real, rearranged, transposed
from .labels import together

ANGLE_NAMES = tuple(
    re.compile(rf"(?i)(?<![a-z])(?:{name})s?(?![a-z])")
    for name in (
        "theta|\N{GREEK SMALL LETTER THETA}",
        "phi|\N{GREEK SMALL LETTER PHI}|\N{GREEK PHI SYMBOL}",
        "lambda|lambd|lamb|lam|lbd|lmbda|\N{GREEK SMALL LETTER LAMDA}",
    )
)
FOR_GQSP = f"these are angles of generalised QSP, for the conventions {', '.join(ANGLE_CONVENTIONS)}"


def circle_polynomial(data: Data, options: Mapping[str, Any]) -> tuple[ComplexPoly, tuple[str, ...]]:
    """The polynomial and the notes on it, once the user's options are applied."""
    if options.get("domain") is not None or options.get("parity") is not None:
        raise InputError(Message("{--domain} and {--parity} do not apply to a polynomial on the circle"))
    notes = data.notes
    if data.basis == "monomial":
        notes += ("the monomial coefficients were read as those of z",)
    if len(data.shape) == 2 and min(data.shape) > 1:
        if data.shape[1] != 2 or data.imag:
            raise InputError(f"the array has shape {data.shape}; give one list, or two real columns")
        data = data._replace(values=data.values[::2], imag=data.values[1::2])
        notes += ("the two columns were read as real and imaginary parts",)
    order, start = options.get("order"), data.lowest_power
    if order not in (None, "ascending", "descending"):
        raise InputError(Message("{--order} is ascending or descending"))
    if order == "descending":
        if data.ordered or data.basis == "circle":
            raise InputError(Message("{--order} describes a bare list; this input gives each term's power"))
        data = rearranged(data, lambda part: part[::-1])
    if (asked := options.get("lowest_power")) is not None:
        if start not in (None, power_of_z(asked)) or (start is None and data.ordered):
            raise InputError(
                Message("{--lowest-power} describes a bare list; this input gives each term's power")
            )
        start = power_of_z(asked)
    real, imag = (
        trimmed(polynomial_with(part)) if isinstance(part, list) else DoublePoly(part, None)
        for part in (data.values, data.imag or array("d", [0]))
    )
    return with_parts(real, imag, start or 0), notes


def angle_names(names: Sequence[str]) -> list[int] | None:
    """Where theta, phi and lambda are among these names, if each is there once."""
    places = [[k for k, name in enumerate(names) if angle.search(name)] for angle in ANGLE_NAMES]
    found = [each[0] for each in places if len(each) == 1]
    return found if len(set(found)) == 3 else None


def angle_rows(theta: Data, phi: Data, lambda_: Data) -> Data:
    """Angles that their source told apart, as PennyLane's three rows."""
    rows = [only_real(part).reals() for part in (theta, phi, lambda_)]
    count = len(rows[0])
    if len(rows[1]) != count:
        raise InputError(f'"theta" has {count} angles, but "phi" has {len(rows[1])}')
    if len(rows[2]) not in (1, count):
        raise InputError('"lambda" must be one angle, or as many as "phi" has')
    padding = [fmpq(0)] * (count - len(rows[2]))
    values = [*rows[0], *rows[1], *rows[2], *padding]
    labels = together([theta.labels, phi.labels, lambda_.labels])
    return Data(values, shape=(3, count), unreal=FOR_GQSP, ordered=True, labels=labels)


def in_three_rows(data: Data, is_gqsp: bool) -> Data:
    """A bare matrix of angles may have a row for each step. One such row needs `is_gqsp` to be taken so."""
    if len(data.shape) != 2 or data.shape[1] != 3 or data.ordered:
        return data
    if data.shape[0] == 3:
        return noted(
            data,
            "the rows of the 3 by 3 array were read as theta, phi and lambda, as in PennyLane; "
            "if each row is one step, as in Classiq, transpose it or name its columns",
        )
    if data.shape[0] == 1 and not is_gqsp:
        return data
    return noted(transposed(data), "each row of the array was read as one step: theta, phi and lambda")


def from_steps(data: Data) -> Data:
    """As three rows, where the convention says that a bare matrix has a row for each step."""
    if len(data.shape) < 2 and len(data.values) == 3:  # a text file shows one row as a flat list
        return data._replace(shape=(3, 1))
    if len(data.shape) != 2 or data.ordered:
        return data
    if data.shape[1] == 3:
        return transposed(data)
    if data.shape[0] == 3:
        return noted(
            data, "the rows were read as theta, phi and lambda, but the circuit takes their transpose"
        )
    return data


def holds_gqsp_angles(data: Data) -> bool:
    """Three rows. A single column is also a list of three phases, unless its keys said otherwise."""
    return len(data.shape) == 2 and data.shape[0] == 3 and data.unreal is not None and not data.imag


def gqsp_angles(data: Data, convention: str | None) -> tuple[ExactAngles, fmpq | None]:
    """From the rows theta, phi and lambda; and how far each may be from the angle that was written."""
    if len(data.shape) != 2 or data.shape[0] != 3 or data.imag:
        raise InputError(
            'angles of generalised QSP are an object with "theta", "phi" and "lambda", '
            "or a real array of shape (3, d + 1) or (d + 1, 3)"
        )
    values, n = data.reals(), data.shape[1]
    theta, phi, (first, *others) = values[:n], values[n : 2 * n], values[2 * n :]
    if all(map(is_shown_zero, others)):
        return ExactAngles(theta, phi, first), data.radius
    if convention is None or ANGLE_CONVENTIONS[convention].factors != "M":
        raise InputError("only the convention gqsp, or classiq-gqsp, allows a nonzero lambda after the first")
    # The lambda of one rotation and the phi of the one before are both diagonal, as is the signal between.
    folded = [a + b for a, b in zip(phi, [*others, fmpq(0)], strict=True)]
    return ExactAngles(theta, folded, first), data.radius and 2 * data.radius
