"""The parts of Darlington's "Analytical approximations to approximations in the Chebyshev sense" that are
not methods of `approx`."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from numbers import Complex, Real
from typing import Any

from flint import fmpq

from ..approximation.darlington.composites import size_claims
from ..approximation.darlington.eigenvector import darlington
from ..approximation.darlington.estimates import estimated_errors
from ..approximation.darlington.families import ripple_factor, ripple_pair
from ..approximation.problem import Problem
from ..kernel.errors import InputError
from ..numeric.constants import option_number
from ..numeric.polynomials import polynomial_text
from ..numeric.rationals import bits_for, to_fraction
from ..numeric.reals import approximant
from ..numeric.symbolic import is_sympy
from ..polynomial import Polynomial, wrap
from ..results import Approximation
from ..runtime.calls import command
from ..runtime.limits import whole_number
from .options import deliver, one_of
from .targets import expression_text, pose

_GUARD = 64  # bits


@command
def equal_ripple(
    poles: Iterable[Any], degree: int, family: str = "quotient", *, digits: int = 30
) -> tuple[Polynomial, Polynomial]:
    """P and Q such that P/Q, or in the family "root" P/sqrt(Q), swings between -1 and 1 at degree + 1 points.

    Q vanishes at the `poles`: numbers or (real, imaginary) pairs off [-1, 1], closed under conjugation. The
    ripples are exactly equal. A pole s moves in about its `digits`-th digit unless sqrt(s^2 - 1) is rational.

    >>> [str(f) for f in equal_ripple(["5/4"], 2)]
    ['1/4 - T_1(x) + T_2(x)', '5/4 - T_1(x)']
    """
    degree, digits = whole_number(degree, "degree", 0), whole_number(digits, "digits", 1)
    points = [_pole(given, digits) for given in poles]
    power = 2 if one_of(family, "family", ["quotient", "root"]) == "quotient" else 1
    if power * len(points) > 2 * degree:
        raise InputError(f"degree {degree} takes at most {2 * degree // power} poles in this family")
    p, q = ripple_pair(ripple_factor(points, digits), degree, power)
    return wrap(p), wrap(q)


def _pole(given: Any, digits: int) -> tuple[fmpq, fmpq]:
    """A pole moves anyway, so an irrational part is rounded. Near 1 or -1 that takes twice the digits."""
    if is_sympy(given):
        given = given.as_real_imag()
    elif isinstance(given, Complex) and not isinstance(given, Real):
        given = given.real, given.imag
    parts = given if isinstance(given, tuple) and len(given) == 2 else (given, 0)
    real, imag = (approximant(option_number(part), 2 * bits_for(digits) + _GUARD) for part in parts)
    return real, imag


@dataclass(frozen=True)
class Composite:
    """A `polynomial` for use inside a larger form, whose proved `error` the `certificate` replays.

    `eigenvalue` estimates the least error that any polynomial of the degree could give the form.
    `defined` is false when `error` assumes that the form and the target are defined throughout.
    """

    polynomial: Polynomial
    error: Fraction
    eigenvalue: Fraction
    certificate: Approximation
    defined: bool = True


@command
def approx_composite(
    target: Any,
    degree: int,
    *,
    factor: Any = 1,
    offset: Any = 0,
    root: bool = False,
    on: Any = None,
    digits: int = 8,
) -> Composite:
    """Choose P so that offset + factor P, or with `root` its square root, is near the target.

    The form is inverted and linearised, and Darlington's method solves the weighted problem that results.

    >>> f"{float(approx_composite('exp(x)', 6, root=True).error):.6e}"
    '2.015970e-04'
    """
    degree, digits = whole_number(degree, "degree", 0), whole_number(digits, "digits", 1)
    goal, factor, offset = (f"({expression_text(part)})" for part in (target, factor, offset))
    if root:
        inverse, slope = f"({goal}^2 - {offset})/{factor}", f"abs({factor})/(2*{goal})"
    else:
        inverse, slope = f"({goal} - {offset})/{factor}", f"abs({factor})"
    linearised = _on_one_interval(inverse, on, slope)
    found = darlington(linearised, degree, digits)
    form = f"({offset} + {factor}*({polynomial_text(found.polynomial)}))"
    difference = f"sqrt{form} - {goal}" if root else f"{form} - {goal}"
    claims, error = size_claims(linearised, difference, found.expected, degree, digits)
    certificate = deliver(Approximation, "approximation", claims)
    eigenvalue = to_fraction(found.eigenvalue or fmpq(0))
    is_defined = bool(certificate.defined)
    return Composite(wrap(found.polynomial), to_fraction(error), eigenvalue, certificate, is_defined)


@command
def estimate_errors(
    target: Any, degrees: Iterable[int] | int, *, on: Any = None, weight: Any = None, poles: int = 2
) -> dict[int, Fraction]:
    """Estimates, not bounds, of the least error at each degree, without solving for any polynomial.

    One transform gives the Chebyshev series; its tail is then modelled by a rational function with `poles`.

    >>> {degree: f"{float(error):.1e}" for degree, error in estimate_errors("exp(x)", [5, 10]).items()}
    {5: '4.5e-05', 10: '2.5e-11'}
    """
    degrees = degrees if isinstance(degrees, Iterable) else [degrees]
    wanted = [whole_number(degree, "degree", 0) for degree in degrees]
    poles = whole_number(poles, "poles", 1)
    estimates = estimated_errors(_on_one_interval(target, on, weight), wanted, poles)
    return {degree: to_fraction(error) for degree, error in estimates.items()}


def _on_one_interval(target: Any, on: Any, weight: Any) -> Problem:
    problem = pose(target, "any", on, weight)
    if len(problem.intervals) > 1:
        raise InputError("Darlington's method needs a single interval")
    return problem
