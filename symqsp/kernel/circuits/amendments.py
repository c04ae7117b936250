"""Readings of a list of phases that mend the input itself: a lost last phase, or misread coefficients."""

from dataclasses import field, replace
from typing import Literal

from flint import fmpq

from ..arithmetic.circuits import Wave, window_of
from ..arithmetic.numbers import abbreviate
from ..errors import require
from ..exact.polynomials import RealPoly, polynomial_with
from ..limits import within
from ..records import Positive, Record
from .phases import PhaseCircuit, Variant


class Amendment(Record):
    """A phase is `appended`; or p's coefficients, `reversed` of them, run backwards or in another `basis`."""

    appended: fmpq | None = None
    reversed: Positive | None = None
    basis: Literal["monomial", "chebyshev"] | None = None

    @property
    def rereads_polynomial(self) -> bool:
        return self.reversed is not None or self.basis is not None

    def polynomial(self, p: RealPoly, convention: str) -> RealPoly:
        """What p's coefficients then stand for. The Chebyshev basis is that of the convention's interval."""
        terms, span = list(p.coefficients()), p.span
        if self.reversed is not None:  # a list may end in zeros, which p does not keep
            require(self.reversed > p.degree, "p has more coefficients than are reversed")
            within("degree", self.reversed - 1, "the degree")
            terms = [*[fmpq(0)] * (self.reversed - len(terms)), *terms[::-1]]
        if self.basis is not None:
            span = window_of(convention) if self.basis == "chebyshev" else None
        return polynomial_with(terms, span)


class AmendedVariant(Variant):
    """A way to read the phases, once the input is `amended`."""

    MARK = "amended"
    amended: Amendment = field(kw_only=True)

    def __post_init__(self) -> None:
        require((self.unit, self.layout_) == ("radians", "full"), "an amended list is full, and in radians")
        require(self.amended.appended is not None or self.amended.rereads_polynomial, "nothing is amended")

    @property
    def is_plain(self) -> bool:
        return False

    def response(self, circuit: PhaseCircuit) -> Wave:
        if self.amended.appended is not None:
            circuit = replace(circuit, phases=[*circuit.phases, self.amended.appended])
        return super().response(circuit)

    def __str__(self) -> str:
        amended, changes = self.amended, []
        if amended.appended is not None:
            changes.append(f"the phase {abbreviate(amended.appended)} is appended")
        rereadings = []
        if amended.reversed is not None:
            rereadings.append(f"reversed as a list of {amended.reversed}")
        if amended.basis == "chebyshev":
            rereadings.append(f"read in the Chebyshev basis of {self.domain_name()}")
        elif amended.basis == "monomial":
            rereadings.append("read in the monomial basis")
        if rereadings:
            changes.append(f"the coefficients of p are {' and '.join(rereadings)}")
        return f"{super().__str__()}, once {' and '.join(changes)}"


def amendment_of(variant: object) -> Amendment:
    """An empty one, unless the variant has its own."""
    return variant.amended if isinstance(variant, AmendedVariant) else Amendment()
