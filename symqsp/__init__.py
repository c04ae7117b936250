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
    from .commands.approx import approx
    from .commands.certify import certify
    from .commands.check import Replay, check, load
    from .commands.export import Export, export
    from .commands.near_minimax import Composite, approx_composite, equal_ripple, estimate_errors
    from .commands.phases import convert_phases, phases, verify_phases
    from .commands.plot import plot
    from .commands.range import range
    from .commands.repair import repair
    from .commands.sos import sos
    from .commands.step import step
    from .commands.sweep import Sweep, SweepRow, sweep
    from .commands.unitaries import Constructibility, Unitary, constructible, unitary
    from .core.errors import InputError, LimitExceeded, SymqspError, Undecided
    from .core.limits import limits
    from .core.polynomial import Polynomial
    from .formats.reading import read_polynomial
    from .results import (
        Approximation,
        Enclosure,
        Membership,
        Peak,
        Phases,
        Range,
        Repair,
        Result,
        Squares,
        Step,
        Verification,
        Witness,
    )

_HOMES = {
    "commands.approx": ["approx"],
    "commands.certify": ["certify"],
    "commands.check": ["Replay", "check", "load"],
    "commands.export": ["Export", "export"],
    "commands.near_minimax": ["Composite", "approx_composite", "equal_ripple", "estimate_errors"],
    "commands.phases": ["convert_phases", "phases", "verify_phases"],
    "commands.plot": ["plot"],
    "commands.range": ["range"],
    "commands.repair": ["repair"],
    "commands.sos": ["sos"],
    "commands.step": ["step"],
    "commands.sweep": ["Sweep", "SweepRow", "sweep"],
    "commands.unitaries": ["Constructibility", "Unitary", "constructible", "unitary"],
    "core.errors": ["InputError", "LimitExceeded", "SymqspError", "Undecided"],
    "core.limits": ["limits"],
    "core.polynomial": ["Polynomial"],
    "formats.reading": ["read_polynomial"],
    "results": [
        "Approximation",
        "Enclosure",
        "Membership",
        "Peak",
        "Phases",
        "Range",
        "Repair",
        "Result",
        "Squares",
        "Step",
        "Verification",
        "Witness",
    ],
}

__all__ = [
    "Approximation",
    "Composite",
    "Constructibility",
    "Enclosure",
    "Export",
    "InputError",
    "LimitExceeded",
    "Membership",
    "Peak",
    "Phases",
    "Polynomial",
    "Range",
    "Repair",
    "Replay",
    "Result",
    "Squares",
    "Step",
    "Sweep",
    "SweepRow",
    "SymqspError",
    "Undecided",
    "Unitary",
    "Verification",
    "Witness",
    "approx",
    "approx_composite",
    "certify",
    "check",
    "constructible",
    "convert_phases",
    "equal_ripple",
    "estimate_errors",
    "export",
    "limits",
    "load",
    "phases",
    "plot",
    "range",
    "read_polynomial",
    "repair",
    "sos",
    "step",
    "sweep",
    "unitary",
    "verify_phases",
]

if not TYPE_CHECKING:  # type checkers would take any misspelt name for a lazy one

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f".{home}", __name__), name)
        raise AttributeError(f"module 'symqsp' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
