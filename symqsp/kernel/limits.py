"""Limits on the size of a job. FLINT aborts the process when it runs out of memory, so we ask first."""

from collections.abc import Mapping
from contextvars import ContextVar
from types import MappingProxyType
from typing import NamedTuple

from .errors import LimitExceeded

DEFAULTS: Mapping[str, int] = MappingProxyType(
    {
        "degree": 2**24 - 1,  # of any polynomial
        "digits": 10_000,  # of accuracy that may be asked for
        "precision": 400_000,  # bits of working precision
        "length": 2_000_000,  # digits in one exact number
        "exponent": 100_000,  # of ten, in a written number
        "search": 250_000,  # coefficients that an exchange or a descent optimises
        "cone": 2_200,  # real unknowns that a cone programme optimises
        "segments": 20_000,  # on which a target is modelled
        "coq": 2_048,  # the degree of a polynomial whose proof is exported to Coq
        "field": 256,  # the degree of the algebraic numbers in which a tangency is decided
        "roots": 1024,  # the degree of a polynomial whose real roots are numbered
        "discriminant": 2_000_000,  # bytes
        "terms": 20_000,  # in the expansion of a circuit or a step that holds names
        "nesting": 50,  # brackets and powers in an expression
        "file": 200_000_000,  # bytes
        "size": 150_000_000,  # bytes in one polynomial or table, inside the arithmetic
    }
)

in_force: ContextVar[Mapping[str, int]] = ContextVar("limits", default=DEFAULTS)

_LARGEST_SHOWN = 10**18  # an absurd size may have too many digits to print
_BYTES_OF_OVERHEAD = 8  # FLINT keeps a word for each number, beside its digits


class Limit(NamedTuple):
    """In an error, the way to raise the limit of this name. The amount `needed` was past it."""

    name: str
    needed: int | None = None

    @property
    def facts(self) -> dict[str, object]:
        return {"limit": self.name, "allowed": in_force.get()[self.name], "needed": self.needed}

    def __str__(self) -> str:
        return f"symqsp.limits({self.name}=N)"


def within(name: str, amount: int, what: object) -> int:
    """Return `amount`, or raise LimitExceeded if it is past the limit called `name`."""
    limit = in_force.get()[name]
    if amount > limit:
        shown = amount if amount < _LARGEST_SHOWN else "over 10^18"
        words = f" is {shown}, past the limit {name}={limit}; raise it with "
        raise LimitExceeded(what, words, Limit(name, amount))
    return amount


def afford(count: int, bits: int, what: str) -> None:
    """Refuse to build `count` numbers of `bits` bits each if they would not fit."""
    within("size", count * (bits // 8 + _BYTES_OF_OVERHEAD), f"the size in bytes of {what}")


def working_bits(bits: int) -> int:
    """Return `bits`, if that much precision is within the limit."""
    return within("precision", bits, "the working precision in bits")
