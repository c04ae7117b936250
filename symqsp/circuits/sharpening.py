"""Lowers the error of a fit whose residual is noise, as it is when angles are rounded.

The errors of n rounded angles add up to n units at worst. In fact they add like a random walk, to a few
times the root of n. A proof about the greatest modulus of the residual sees that.
"""

from flint import fmpq

from ..kernel.arithmetic.numbers import round_up
from ..kernel.claims.circuits import Fit
from ..kernel.proofs.bounds import ModulusProof
from ..positivity.circles import rounding_bits, sampled_extreme
from ..positivity.membership import decide_modulus

_SPARE = fmpq(1, 50)  # a bound is tried this far above the sampled modulus, and raised as much if it fails


def sharpened(fit: Fit) -> Fit:
    """A fit with a proof of a lower error, or else the fit itself."""
    residual, slack = fit.comparison.residual_on_circle()
    _, greatest = sampled_extreme(residual, 1)
    while greatest:
        greatest *= 1 + _SPARE
        error = round_up(greatest + 2 * slack, 3)
        if error >= fit.error:
            break
        proof = decide_modulus(residual, -1, error - slack, rounding_bits(residual, _SPARE / 8))
        if isinstance(proof, ModulusProof):
            return Fit(fit.convention, error, fit.circuit, proof)
    return fit
