"""The parts of Darlington's "Analytical approximations to approximations in the Chebyshev sense" that are
not methods of `approx`."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import ctx, fmpq

from ..approximation.darlington import darlington, tail_estimate, weight_factor
from ..approximation.families import ripple_factor, ripple_pair
from ..approximation.peaks import chebyshev_points
from ..approximation.problem import Problem
from ..approximation.series import chebyshev_series, resolve
from ..approximation.solution import Solution, all_claims
from ..core.errors import InputError
from ..core.expressions import parse
from ..core.numbers import parse_number, round_nearest, to_complex, to_fraction
from ..core.polynomial import Polynomial
from ..core.targets import ONE, Target
from ..core.turns import in_turn
from ..results import Approximation
from .options import deliver, one_of, whole_number
from .targets import expression_text, pose


@in_turn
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
    return ripple_pair(ripple_factor(points, whole_number(digits, "digits", 1)), degree, power)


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


@in_turn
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
    inner, stated = _on_one_interval(inverse, on, slope)
    found = darlington(inner, degree, digits)
    miss = f"{'sqrt' * root}({a} + {b}*({found.polynomial})) - {g}"
    landmarks = inner.landmarks.union(chebyshev_points(inner.hull, 8 * degree + 8))
    outer = Problem(Target(parse(miss)), inner.intervals, inner.class_, ONE, landmarks, inner.size, fmpq(1))
    claims = all_claims(outer, Solution(Polynomial([0]).to_chebyshev(inner.hull), found.expected), digits)
    labels = {"method": "darlington", "degree": 0, "target": miss, "intervals": stated["intervals"]}
    certificate = deliver(Approximation, "approximation", labels, claims)
    eigenvalue = parse_number(found.claims["estimates"]["eigenvalue"])
    error = to_fraction(parse_number(claims["error"]))
    return Composite(found.polynomial, error, to_fraction(eigenvalue), certificate, claims["defined"])


@in_turn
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
    problem, _ = _on_one_interval(target, on, weight)
    longest = max(wanted, default=0) + 4 * poles
    _, bits, unit = resolve(problem, problem.target, longest, 8)
    with ctx.workprec(bits):
        series, _ = chebyshev_series(problem.target, problem.hull, longest, unit, 16 * longest + 1024)
        series = [c if abs(c) > unit else 0 * c for c in series]
        factor = weight_factor(problem, 8)
        return {
            n: to_fraction(round_nearest(tail_estimate(series[n + 1 :], factor, poles), 8)) for n in wanted
        }


def _on_one_interval(target: Any, on: Any, weight: Any) -> tuple[Problem, dict[str, Any]]:
    problem, stated = pose(target, "any", on, weight)
    if len(problem.intervals) > 1:
        raise InputError("Darlington's method needs a single interval")
    return problem, stated
