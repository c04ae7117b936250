"""The parts of Darlington's "Analytical approximations to approximations in the Chebyshev sense" that are
not methods of `approx`."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from flint import ctx, fmpq

from ..approximation.darlington.eigenvector import darlington, tail_estimate, weight_factor
from ..approximation.darlington.families import ripple_factor, ripple_pair
from ..approximation.precise_maxima import chebyshev_points
from ..approximation.problem import Problem
from ..approximation.series import chebyshev_series, resolve
from ..approximation.solution import Solution, all_claims, with_error
from ..kernel.errors import InputError
from ..kernel.targets.expressions import parse
from ..kernel.targets.models import ONE, Target
from ..numeric.polynomials import constant, polynomial_text
from ..numeric.rationals import round_nearest, to_complex, to_fraction
from ..polynomial import Polynomial, wrap
from ..results import Approximation
from ..runtime.limits import whole_number
from ..runtime.lock import exclusively
from .options import deliver, one_of
from .targets import expression_text, pose


@exclusively
def equal_ripple(
    poles: Iterable[Any], degree: int, family: str = "quotient", *, digits: int = 30
) -> tuple[Polynomial, Polynomial]:
    """P and Q such that P/Q, or in the family "root" P/sqrt(Q), swings between -1 and 1 at degree + 1 points.

    Q vanishes at the `poles`: numbers or (real, imaginary) pairs off [-1, 1], closed under conjugation. The
    ripples are exactly equal. A pole s moves in about its `digits`-th digit unless sqrt(s^2 - 1) is rational.

    >>> [str(f) for f in equal_ripple(["5/4"], 2)]
    ['1/4 - T_1(x) + T_2(x)', '5/4 - T_1(x)']
    """
    points, degree = list(map(to_complex, poles)), whole_number(degree, "degree", 0)
    power = 2 if one_of(family, "family", ["quotient", "root"]) == "quotient" else 1
    if power * len(points) > 2 * degree:
        raise InputError(f"degree {degree} takes at most {2 * degree // power} poles in this family")
    p, q = ripple_pair(ripple_factor(points, whole_number(digits, "digits", 1)), degree, power)
    return wrap(p), wrap(q)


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


@exclusively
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
    g, b, a = (f"({expression_text(part)})" for part in (target, factor, offset))
    inverse, slope = (
        (f"({g}^2 - {a})/{b}", f"abs({b})/(2*{g})") if root else (f"({g} - {a})/{b}", f"abs({b})")
    )
    inner = _on_one_interval(inverse, on, slope)
    found = darlington(inner, degree, digits)
    miss = f"{'sqrt' * root}({a} + {b}*({polynomial_text(found.polynomial)})) - {g}"
    landmarks = inner.landmarks.union(chebyshev_points(inner.hull, 8 * degree + 8))
    outer = replace(
        inner,
        target=Target(parse(miss), inner.limits_at),
        weight=ONE,
        landmarks=landmarks,
        least_room=fmpq(1),
        texts=(miss, None),
    )
    zero = with_error(outer, Solution(constant(0).on(inner.hull), found.expected), digits)
    certificate = deliver(Approximation, "approximation", all_claims(outer, zero, "darlington", 0, None))
    error, eigenvalue = to_fraction(zero.error), to_fraction(found.eigenvalue or fmpq(0))
    return Composite(wrap(found.polynomial), error, eigenvalue, certificate, bool(certificate.defined))


@exclusively
def estimate_errors(
    target: Any, degrees: Iterable[int] | int, *, on: Any = None, weight: Any = None, poles: int = 2
) -> dict[int, Fraction]:
    """Estimates, not bounds, of the least error at each degree, without solving for any polynomial.

    One transform gives the Chebyshev series; its tail is then modelled by a rational function with `poles`.

    >>> {degree: f"{float(error):.1e}" for degree, error in estimate_errors("exp(x)", [5, 10]).items()}
    {5: '4.5e-05', 10: '2.5e-11'}
    """
    degrees = degrees if isinstance(degrees, Iterable) else [degrees]
    wanted, poles = [whole_number(degree, "degree", 0) for degree in degrees], whole_number(poles, "poles", 1)
    problem = _on_one_interval(target, on, weight)
    longest = max(wanted, default=0) + 4 * poles
    _, bits, unit = resolve(problem, problem.target, longest, 8)
    with ctx.workprec(bits):
        series, _ = chebyshev_series(problem.target, problem.hull, longest, unit, 16 * longest + 1024)
        series = [c if abs(c) > unit else 0 * c for c in series]
        factor = weight_factor(problem, 8)
        return {
            n: to_fraction(round_nearest(tail_estimate(series[n + 1 :], factor, poles), 8)) for n in wanted
        }


def _on_one_interval(target: Any, on: Any, weight: Any) -> Problem:
    problem = pose(target, "any", on, weight)
    if len(problem.intervals) > 1:
        raise InputError("Darlington's method needs a single interval")
    return problem
