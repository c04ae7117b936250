"""The result of `approx`."""

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from flint import fmpq

from ..kernel.arithmetic.numbers import abbreviate
from ..kernel.errors import InputError
from ..kernel.exact.constants import Real
from ..kernel.exact.regions import AnyRegion
from ..kernel.targets.expressions import is_in_angle, spelt_out
from ..numeric.rationals import to_rational
from ..polynomial import Exact, Polynomial
from .base import Key, P_co
from .display import Row, shown
from .membership import Membership

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

_LONGEST_TARGET = 60  # characters in a title
_ROUNDING = 1e-12  # the relative departure from symmetry or from the domain that is put down to doubles


class Approximation(Membership[P_co]):
    """A member near a target. For a plain Python function `error` is None; see `estimates` instead.

    Every error is that of the polynomial divided by `scale`.
    """

    #: How the polynomial was found.
    method = Key[str](str)
    #: The polynomial has at most this degree.
    degree = Key[int](int)
    #: The function, as an expression in the `variable`.
    target = Key[str | None](str)
    #: The expression that multiplies the error.
    weight = Key[str | None](str)
    #: Where the error is bounded.
    intervals = Key[tuple[tuple[Exact, Exact], ...]](list[AnyRegion])
    #: Bounds the distance from the target.
    error = Key[Fraction | None](fmpq)
    #: With an error for each interval, these stand in place of `error`.
    errors = Key[tuple[Fraction, ...] | None](list[fmpq])
    #: False if the claims assume that a root's argument, say, stays within its domain.
    defined = Key[bool | None](bool)
    #: No member of at most that `degree` has a smaller error; in qsp, none of its parity.
    best_possible = Key[Fraction | None](fmpq)
    #: The error that was asked for.
    goal = Key["Exact | None"](Real)
    #: With an error for each interval, these stand in place of `goal`.
    goals = Key["tuple[Exact, ...] | None"](list[Real])
    #: No member of lower degree reaches the `goal`; in qsp, none of its parity.
    least_degree = Key[int | None](int)
    #: If it is even or odd, the lower bounds speak only for polynomials of that parity.
    parity = Key[str | None](str)
    #: In gqsp, the powers of P run from this one to the `degree`.
    lowest_power = Key[int | None](int, path="polynomial.lowest_power")
    _scale = Key[Fraction | None](fmpq, path="scale")

    @property
    def scale(self) -> Fraction:
        """The polynomial is near this multiple of the target. It is 1, unless a peak was asked for."""
        return self._scale or Fraction(1)

    @property
    def variable(self) -> str:
        """It is x; or z for a target in z or theta, whose `intervals` are arcs in radians."""
        return "z" if self._is_on_circle and is_in_angle(self.target, self.weight) else "x"

    @property
    def degree_at_least(self) -> int | None:
        """A degree below which no member reaches the goal. It is `least_degree`, where that is proved."""
        stated: int | None = self._document.read(int | None, "degree_at_least")
        return self.least_degree if stated is None else stated

    def apply(self, matrix: "ArrayLike") -> "NDArray[Any]":
        """p(matrix) in doubles by Clenshaw's recurrence, for a symmetric or Hermitian matrix.

        Its eigenvalues must lie in the polynomial's domain, where the claims hold. Rounding is not bounded.
        Divide the result by `scale` to compare it with the target as written.
        """
        import numpy as np

        p = self.polynomial
        if not isinstance(p, Polynomial):
            raise InputError("apply takes a real polynomial; in gqsp, P is a function of a unitary")
        series = p.to_numpy()
        a = np.asarray(matrix)
        is_square = a.ndim == 2 and a.shape[0] == a.shape[1] > 0
        if not (is_square and a.dtype.kind in "iufc" and np.isfinite(a).all()):
            raise InputError("give a square matrix of finite numbers")
        if np.abs(a - a.conj().T).max() > _ROUNDING * np.abs(a).max():
            raise InputError("the matrix is not symmetric")
        offset, slope = series.mapparms()
        identity = np.eye(len(a))
        t = offset * identity + slope * a
        if np.abs(np.linalg.eigvalsh(t)).max() > 1 + _ROUNDING:
            raise InputError(f"the matrix has an eigenvalue outside [{series.domain[0]}, {series.domain[1]}]")
        current = previous = 0 * identity
        for c in series.coef[:0:-1]:
            current, previous = c * identity + 2 * t @ current - previous, current
        value: NDArray[Any] = series.coef[0] * identity + t @ current - previous
        return value

    def _short_target(self) -> str:
        target = spelt_out(self.target) if self.target else "a Python function"
        if len(target) > _LONGEST_TARGET:
            target = target[: _LONGEST_TARGET - 3] + "..."
        if self.scale != 1:
            target = f"{abbreviate(to_rational(self.scale))} times ({target})"
        return target

    def _title(self) -> str:
        target = self._short_target()
        inside = "" if self._polynomial_class.is_free else f" in {self._class()}"
        if self._is_on_circle:
            return f"Approximation of {target}{inside}, powers {self.lowest_power} to {self.degree}"
        return f"Approximation of {target}{inside}, degree {self.degree}, method {self.method}"

    def _remark_rows(self) -> Iterator[Row]:
        if "error" in self.estimates:
            where = " and ".join(map(str, self._document.read(list[AnyRegion], "intervals")))
            text = f"sampling finds an error of {shown(self.estimates['error'])} on {where}"
            if self.scale != 1:
                text += f", once p is divided by the scale {abbreviate(to_rational(self.scale))}"
            yield "estimate", text
        if self.defined is False:
            yield "assumed", "the target and any weight are defined throughout"
        if "eigenvalue" in self.estimates:
            yield "estimate", f"the eigenvalue, which is no bound, is {shown(self.estimates['eigenvalue'])}"
