"""Independent arithmetic and small conveniences that the tests share."""

import copy
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pytest
import sympy
from click.testing import CliRunner
from hypothesis import strategies as st

import symqsp
from symqsp.cli.commands import symqsp_group

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
x = sympy.Symbol("x")

small_fractions = st.fractions(-4, 4, max_denominator=6)


def run(*args, stdin=None):
    return CliRunner().invoke(symqsp_group, [str(arg) for arg in args], input=stdin, catch_exceptions=False)


def run_capped(*args):
    """The exit code and the errors of a command. The process is left with an address space of 2 GB."""
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
    outcome = run(*args)
    return outcome.exit_code, outcome.stderr


def mp(value):
    if isinstance(value, sympy.Expr):
        return mpmath.mpf(value.evalf(mpmath.mp.dps + 10))
    value = Fraction(value)
    return mpmath.mpf(value.numerator) / value.denominator


def evaluate(p, point, number=Fraction):
    """p(point) by the plain three-term recurrence, sharing no code with the package."""
    coefficients = [number(c) for c in p.coefficients]
    if p.basis == "monomial":
        return sum(c * point**k for k, c in enumerate(coefficients))
    a, b = map(number, p.domain)
    t = (2 * point - a - b) / (b - a)
    total, current, following = 0, 1, t
    for c in coefficients:
        total, current, following = total + c * current, following, 2 * t * following - current
    return total


def cosine_series(degree, scale):
    """The Chebyshev coefficients of scale cos(tau x), in doubles, with tau a little under the degree."""
    from scipy.special import jv

    k = np.arange(degree + 1)
    return scale * jv(k, degree - 14 * degree ** (1 / 3)) * (-1.0) ** (k // 2) * (1 - k % 2) * (2 - (k == 0))


def close(value, reference, digits):
    reference = Fraction(reference)
    return abs(Fraction(value) - reference) <= abs(reference) / 10**digits


def rotation(tangent):
    """A rational point of the unit circle, as (cos, sin)."""
    return (1 - tangent**2) / (1 + tangent**2), 2 * tangent / (1 + tangent**2)


def probability_of(rotations):
    """|<1|V|0>|^2 as a polynomial in x, from exact matrices with rotations[k] = (cos, sin) of phi_k / 2."""
    ring, c, s = sympy.ring("c, s", sympy.QQ_I)
    top, bottom = ring(1), ring(0)
    for index, (cosine, sine) in enumerate(rotations):
        if index:
            top, bottom = c * top - s * bottom, s * top + c * bottom
        top, bottom = top * sympy.QQ_I(cosine, -sine), bottom * sympy.QQ_I(cosine, sine)
    conjugate = ring.from_dict({powers: sympy.QQ_I(z.x, -z.y) for powers, z in bottom.items()})
    terms = (
        sympy.QQ.to_sympy(z.x) * (1 - x) ** (i // 2) * x ** (j // 2)
        for (i, j), z in (bottom * conjugate).items()
    )
    return sympy.Poly(sum(terms), x, domain="QQ")


DELETE = object()


def altered(document, path, change):
    """A copy with the value at a dotted path replaced, deleted, or passed through a function."""
    document = holder = copy.deepcopy(getattr(document, "document", document))
    *steps, last = (int(key) if key.lstrip("-").isdigit() else key for key in path.split("."))
    for key in steps:
        holder = holder[key]
    if change is DELETE:
        del holder[last]
    else:
        holder[last] = change(holder[last]) if callable(change) else change
    return document


def times(factor):
    return lambda text: str(Fraction(text) * Fraction(factor))


def plus(amount):
    return lambda text: str(Fraction(text) + Fraction(amount))


def assert_refused(result, path, change):
    assert symqsp.check(result)
    for balls in (False, True):
        assert not symqsp.check(altered(result, path, change), balls=balls), (
            f"{path} was altered and accepted"
        )


def realised(phases, convention, point):
    """What the phases give at a point, from the matrix products of docs/conventions.md, in mpmath."""
    phases, a = [mp(phase) for phase in phases], mpmath.mpf(point)
    s = mpmath.sqrt(1 - a * a)

    def about_z(angle):
        return mpmath.diag([mpmath.expj(angle), mpmath.expj(-angle)])

    def about_x(angle):
        cosine, sine = mpmath.cos(angle), 1j * mpmath.sin(angle)
        return mpmath.matrix([[cosine, sine], [sine, cosine]])

    if convention == "zy":
        cosine, sine = mpmath.sqrt(1 - a), mpmath.sqrt(a)
        signal, turns = (
            mpmath.matrix([[cosine, -sine], [sine, cosine]]),
            [about_z(-phi / 2) for phi in phases[::-1]],
        )
    elif convention == "wz":
        signal, turns = about_z(mpmath.acos(a)), list(map(about_x, phases))
    else:
        signal = mpmath.matrix([[a, s], [s, -a]]) if convention == "reflection" else about_x(mpmath.acos(a))
        turns = list(map(about_z, phases))
    u = turns[0]
    for turn in turns[1:]:
        u = u * signal * turn
    return {"zy": abs(u[1, 0]) ** 2, "wx-im": u[0, 0].imag, "wz": u[0, 0]}.get(convention, u[0, 0].real)


def largest_sampled_error(result, function, weight=lambda _: 1, count=200):
    """The error of an approximation on a grid, in mpmath."""
    with mpmath.workdps(80):
        grid = [t for a, b in result.intervals for t in mpmath.linspace(mp(a), mp(b), count + 1)]
        worst = max(abs(weight(t) * (evaluate(result.polynomial, t, mp) - function(t))) for t in grid)
        return Fraction(mpmath.nstr(worst, 40))


def near_least_cosine(rate, error="1e-8"):
    """Cut from its series, as a wave is past the degrees that are exchanged."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("symqsp.approximation.best.least.LONGEST_EXCHANGED", 100)
        patch.setattr("symqsp.approximation.best.least._CLOSE", 10)
        return symqsp.approx(f"cos({rate}x)", "qsp", error=error, digits=4)
