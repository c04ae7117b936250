"""Machine checks of the statements that symqsp is built on. Run them with `python -m proofs_checks`."""

from . import bernstein, correction, darlington, density, nonnegative, ripples, squares, stored, unitaries
from .statements import STATEMENTS, Failed, Scope, Statement

__all__ = [
    "STATEMENTS",
    "Failed",
    "Scope",
    "Statement",
    "bernstein",
    "correction",
    "darlington",
    "density",
    "nonnegative",
    "ripples",
    "squares",
    "stored",
    "unitaries",
]
