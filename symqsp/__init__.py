"""Proofs about the polynomials of quantum signal processing.

>>> import symqsp
>>> symqsp.certify("x (3 - 4x)^2").member
True

Names are imported on first use, so that the checker can run without any search code loaded.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from .commands.certify import certify
    from .commands.check import Replay, check, load
    from .commands.plot import plot
    from .commands.step import step
    from .commands.sweep import Sweep, SweepRow, sweep
    from .core.errors import InputError, LimitExceeded, SymqspError, Undecided
    from .core.limits import limits
    from .core.polynomial import Polynomial
    from .formats.reading import read_polynomial
    from .results import Enclosure, Membership, Peak, Result, Step, Witness

_HOMES = {
    "commands.certify": ["certify"],
    "commands.check": ["Replay", "check", "load"],
    "commands.plot": ["plot"],
    "commands.step": ["step"],
    "commands.sweep": ["Sweep", "SweepRow", "sweep"],
    "core.errors": ["InputError", "LimitExceeded", "SymqspError", "Undecided"],
    "core.limits": ["limits"],
    "core.polynomial": ["Polynomial"],
    "formats.reading": ["read_polynomial"],
    "results": ["Enclosure", "Membership", "Peak", "Result", "Step", "Witness"],
}

__all__ = [
    "Enclosure",
    "InputError",
    "LimitExceeded",
    "Membership",
    "Peak",
    "Polynomial",
    "Replay",
    "Result",
    "Step",
    "Sweep",
    "SweepRow",
    "SymqspError",
    "Undecided",
    "Witness",
    "certify",
    "check",
    "limits",
    "load",
    "plot",
    "read_polynomial",
    "step",
    "sweep",
]

if not TYPE_CHECKING:  # type checkers would take any misspelt name for a lazy one

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f".{home}", __name__), name)
        raise AttributeError(f"module 'symqsp' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
