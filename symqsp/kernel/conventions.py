"""The table of conventions: which product the angles go into, and which entry of it is read.

docs/conventions.md writes each product out, and says where in a toolkit's source it comes from. Everything
that depends on a convention reads it from a field of this table, and never from its name.
"""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from .errors import excerpt, require

Signal = Literal["W", "D", "D and its inverse", "R", "-iR", "S"]
Part = Literal["real", "imaginary", "complex", "probability"]

_ENTRY_NAMES = {"real": "Re U00", "imaginary": "Im U00", "complex": "U00", "probability": "|V10|^2"}
_GATE_ANGLE = -2  # the gate RZ(t) is e^(i p Z) for t = -2p


class PhaseConvention(NamedTuple):
    """A convention for one list: d + 1 rotations, with a `signal` between each two.

    The list holds the p of the rotations e^(i p Z), or of e^(i p X) beside D, from left to right. With
    `lists_gates` it holds the angles of the gates RZ instead, in the order in which they are applied.
    """

    signal: Signal
    part: Part
    lists_gates: bool = False
    has_other_entries: bool = False  # a guess may read Im U00 or |U00|^2 from the same product
    tool: str | None = None  # None for a general convention

    @property
    def entry(self) -> str:
        """The name of what is to equal p."""
        return _ENTRY_NAMES[self.part]

    @property
    def is_probability(self) -> bool:
        """Whether it realises the classes P and Q on [0, 1], and not qsp on [-1, 1]."""
        return self.part == "probability"

    @property
    def is_about_x(self) -> bool:
        """Whether the rotations are e^(i p X)."""
        return self.signal in ("D", "D and its inverse")

    @property
    def factor(self) -> int:
        """A listed angle is this multiple of the p in its rotation."""
        return _GATE_ANGLE if self.lists_gates else 1

    def shifts(self, degree: int) -> list[int]:
        """The multiples of pi/4 to add to each p, from left to right, so that W or D can be the signal."""
        shifts = [0] * (degree + 1)
        if self.signal in ("R", "-iR"):
            # R = -i e^(i pi Z/4) W e^(i pi Z/4), and -iR = e^(-i pi Z/4) ZWZ e^(-i pi Z/4).
            # Those Z cancel in pairs, and the two that are left at the ends keep U00.
            step = 1 if self.signal == "R" else -1
            for k in range(degree):
                shifts[k] += step
                shifts[k + 1] += step
        if self.signal == "R":  # the first rotation takes the factor (-i)^degree of U00
            shifts[0] -= 2 * (degree % 4)
        if self.signal == "D and its inverse":
            # The rightmost signal is D. The inverse of D is e^(i pi X/2) D e^(-i pi X/2).
            for k in range(degree - 2, -1, -2):
                shifts[k] += 2
                shifts[k + 1] -= 2
        return shifts

    def has_product_of(self, other: "PhaseConvention") -> bool:
        """Whether a list means the same in both."""
        return (self.signal, self.part, self.lists_gates) == (other.signal, other.part, other.lists_gates)


class AngleConvention(NamedTuple):
    """A convention of generalised QSP, whose `factors` are the M or the B of docs/conventions.md.

    The `shape` is how its toolkit takes the angles: three rows, a row for each step, the triple
    (theta, phi, lambda) of two lists and a number, or an object that names them.
    """

    factors: Literal["M", "B"]
    shape: Literal["rows", "steps", "triple", "object"]
    tool: str | None = None


PHASE_CONVENTIONS: Mapping[str, PhaseConvention] = {
    "zy": PhaseConvention("S", "probability", lists_gates=True),
    "wx": PhaseConvention("W", "real", has_other_entries=True),
    "wx-im": PhaseConvention("W", "imaginary"),
    "wz": PhaseConvention("D", "complex"),
    "reflection": PhaseConvention("R", "real", has_other_entries=True),
    "pyliqtr": PhaseConvention("-iR", "real", tool="pyLIQTR"),
    "classiq": PhaseConvention("R", "real", lists_gates=True, tool="Classiq"),
    "qrisp": PhaseConvention("R", "real", tool="Qrisp"),
    "qetu": PhaseConvention("D and its inverse", "complex", tool="QETU"),
}
ANGLE_CONVENTIONS: Mapping[str, AngleConvention] = {
    "gqsp": AngleConvention("M", "rows"),
    "gqsp-xz": AngleConvention("B", "object"),
    "classiq-gqsp": AngleConvention("M", "steps", tool="Classiq"),
    "qrisp-gqsp": AngleConvention("B", "triple", tool="Qrisp"),
}
ALL_CONVENTIONS: Mapping[str, PhaseConvention | AngleConvention] = {**PHASE_CONVENTIONS, **ANGLE_CONVENTIONS}


def phase_convention(name: str) -> PhaseConvention:
    """The row of a convention for one list. Refusal if there is none."""
    require(name in PHASE_CONVENTIONS, f"there is no convention {excerpt(name)}")
    return PHASE_CONVENTIONS[name]


def angle_convention(name: str) -> AngleConvention:
    """The row of a convention of generalised QSP. Refusal if there is none."""
    require(name in ANGLE_CONVENTIONS, f"convention must be one of {', '.join(ANGLE_CONVENTIONS)}")
    return ANGLE_CONVENTIONS[name]


def general(names: Mapping[str, PhaseConvention | AngleConvention]) -> list[str]:
    """Those that belong to no one toolkit."""
    return [name for name, convention in names.items() if convention.tool is None]
