"""Machine checks of the statements that symqsp is built on. Run them with `python -m proofs_checks`."""

from . import bernstein, correction, darlington, density, nonnegative, ripples, squares, stored, unitaries
from .statements import STATEMENTS, Failed, Scope, Statement
from .theorems import THEOREMS

__all__ = [
    "STATEMENTS",
    "THEOREMS",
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
