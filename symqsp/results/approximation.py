"""The result of `approx`."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from ..core.document import Fields
from ..core.errors import InputError
from ..core.expressions import spelt_out
from ..core.numbers import to_fraction
from .base import Claim, fraction, optional
from .display import Row, at_least, at_most, polynomial_row, shown
from .membership import Membership


def _intervals(document: Fields, key: str) -> tuple[tuple[Fraction, Fraction], ...]:
    return tuple((to_fraction(a), to_fraction(b)) for a, b in document.intervals(key))


class Approximation(Membership):
    """A member near a target. For a plain Python function `error` is None; see `estimates` instead.

    `defined` is false when the claims assume that a root's argument, say, stays within its domain.
    """

    method = Claim(Fields.text)
    degree = Claim(Fields.integer)
    target = Claim(optional(Fields.text))
    weight = Claim(optional(Fields.text))
    intervals = Claim(_intervals)
    error = Claim(optional(fraction))
    defined = Claim(optional(Fields.flag))
    best_possible = Claim(optional(fraction))
    goal = Claim(optional(fraction))
    least_degree = Claim(optional(Fields.integer))

    def apply(self, matrix: Any) -> Any:
        """p(matrix) in doubles by Clenshaw's recurrence, for a symmetric or Hermitian matrix.

        Its eigenvalues must lie in the polynomial's domain, where the claims hold. Rounding is not bounded.
        """
        import numpy as np

        series, a = self.polynomial.to_numpy(), np.asarray(matrix)
        if (
            a.ndim != 2
            or a.shape[0] != a.shape[1]
            or not a.size
            or a.dtype.kind not in "iufc"
            or not np.isfinite(a).all()
        ):
            raise InputError("give a square matrix of finite numbers")
        if np.abs(a - a.conj().T).max() > 1e-12 * np.abs(a).max():
            raise InputError("the matrix is not symmetric")
        (offset, slope), identity = series.mapparms(), np.eye(len(a))
        t = offset * identity + slope * a
        if np.abs(np.linalg.eigvalsh(t)).max() > 1 + 1e-12:
            raise InputError(f"the matrix has an eigenvalue outside [{series.domain[0]}, {series.domain[1]}]")
        current = previous = 0 * identity
        for c in series.coef[:0:-1]:
            current, previous = c * identity + 2 * t @ current - previous, current
        return series.coef[0] * identity + t @ current - previous

    def _title(self) -> str:
        target = spelt_out(self.target) if self.target else "a Python function"
        inside = f" in {self._class()}" * (self.class_ != "any")
        target = target if len(target) <= 60 else target[:57] + "..."
        return f"Approximation of {target}{inside}, degree {self.degree}, method {self.method}"

    def _rows(self) -> Iterator[Row]:
        yield polynomial_row(self.polynomial)
        if self.class_ != "any":
            yield self._verdict()
        where = " and ".join(map(str, self._fields.intervals("intervals")))
        kind = f"{('even', 'odd')[self.degree % 2]} " * (self.class_ == "qsp")
        rival = "polynomial" if self.class_ == "any" else f"{kind}member"
        if self.error is not None:
            weight = "" if self.weight is None else f", with the weight {spelt_out(self.weight)}"
            yield "proved", f"error <= {at_most(self.error)} on {where}{weight}"
        elif "error" in self.estimates:
            yield "estimate", f"sampling finds an error of {shown(self.estimates['error'])} on {where}"
        if self.best_possible:
            yield (
                "proved",
                f"error >= {at_least(self.best_possible)} for every {rival} of degree <= {self.degree}",
            )
        if self.least_degree is not None and self.goal is not None:
            yield "proved", f"no {rival} of lower degree has error <= {shown(self.goal)}"
        if self.defined is False:
            yield "assumed", "the target and any weight are defined throughout"
        if "eigenvalue" in self.estimates:
            yield "estimate", f"the eigenvalue, which is no bound, is {shown(self.estimates['eigenvalue'])}"
