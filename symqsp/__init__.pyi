"""The public names. Type checkers read this file, and the package loads each name from it on first use."""

from .commands.angles import response as response
from .commands.angles import verify_phases as verify_phases
from .commands.approx import approx as approx
from .commands.certify import certify as certify
from .commands.check import Replay as Replay
from .commands.check import check as check
from .commands.check import load as load
from .commands.export import Export as Export
from .commands.export import export as export
from .commands.near_minimax import Composite as Composite
from .commands.near_minimax import approx_composite as approx_composite
from .commands.near_minimax import equal_ripple as equal_ripple
from .commands.near_minimax import estimate_errors as estimate_errors
from .commands.phases import convert_phases as convert_phases
from .commands.phases import phases as phases
from .commands.plot import plot as plot
from .commands.range import range as range
from .commands.reading import read_polynomial as read_polynomial
from .commands.repair import repair as repair
from .commands.sos import sos as sos
from .commands.step import step as step
from .commands.sweep import sweep as sweep
from .commands.unitaries import Constructibility as Constructibility
from .commands.unitaries import Unitary as Unitary
from .commands.unitaries import constructible as constructible
from .commands.unitaries import unitary as unitary
from .kernel.errors import InputError as InputError
from .kernel.errors import LimitExceeded as LimitExceeded
from .kernel.errors import SymqspError as SymqspError
from .kernel.errors import Undecided as Undecided
from .polynomial import ComplexNumber as ComplexNumber
from .polynomial import ComplexPolynomial as ComplexPolynomial
from .polynomial import Polynomial as Polynomial
from .results import Angles as Angles
from .results import Approximation as Approximation
from .results import Enclosure as Enclosure
from .results import Guess as Guess
from .results import Membership as Membership
from .results import Peak as Peak
from .results import Phases as Phases
from .results import Range as Range
from .results import Repair as Repair
from .results import Response as Response
from .results import Result as Result
from .results import Squares as Squares
from .results import Step as Step
from .results import Verification as Verification
from .results import Witness as Witness
from .results.estimates import DegreeEstimate as DegreeEstimate
from .results.sweeps import Sweep as Sweep
from .results.sweeps import SweepRow as SweepRow
from .runtime.limits import limits as limits

__version__: str
__all__: list[str]
