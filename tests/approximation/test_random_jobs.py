"""Jobs drawn at random from the benchmark's families, against a linear programme that shares no code."""

from fractions import Fraction

import numpy as np
import pytest
import sympy
from numpy.polynomial.chebyshev import chebvander
from scipy.optimize import linprog

from symqsp import approx

from ..benchmarks.families import FAMILIES, draw
from ..support import x

REAL = [name for name in FAMILIES if "gqsp" not in name]


def function(text):
    """The text is our own generator's."""
    parsed = sympy.parse_expr(text.replace("^", "**"), {"x": x, "min": sympy.Min, "max": sympy.Max})
    compiled = sympy.lambdify(x, parsed.rewrite(sympy.Piecewise), ["scipy", "numpy"])
    return lambda xs: compiled(np.where(xs == 0, 1e-100, xs)) + 0 * xs


def grid(a, b, count):
    return a + (b - a) * np.sin(np.linspace(0, np.pi / 2, count)) ** 2


def programme(job, result, degree):
    """The least error on a grid, which is a little below the true one."""
    intervals = [(float(a), float(b)) for a, b in result.intervals]
    lower, upper = map(float, result.polynomial.domain)
    columns = slice(degree % 2, None, 2) if job.class_ == "qsp" else slice(None)

    def basis(xs):
        return chebvander((2 * xs - lower - upper) / (upper - lower), degree)[:, columns]

    count = 16 * degree + 200
    xs = np.concatenate([grid(a, b, count) for a, b in intervals])
    f, room = function(job.target)(xs), 1 / function(job.weight or "1")(xs)
    blocks = [(side * basis(xs), room, side * f) for side in (1, -1)]  # rows, their room, and their limit
    everywhere = basis(grid(lower, upper, count))
    least, most = {"any": (None, None), "nonnegative": (0, None), "P": (0, 1), "Q": (0, 1)}.get(
        job.class_, (-1, 1)
    )
    blocks += [(side * everywhere, 0, side * b) for side, b in ((1, most), (-1, least)) if b is not None]
    if job.class_ in ("P", "Q"):
        beyond = np.concatenate([[0], np.geomspace(1e-6, 30, 300)])
        for places, side, limit in (
            (-beyond, 1, 0),
            (1 + beyond, *((-1, -1) if job.class_ == "P" else (1, 0))),
        ):
            sizes = np.abs(basis(places)).max(axis=1)
            blocks.append((side * basis(places) / sizes[:, None], 0, limit / sizes))
    matrix = np.vstack([np.column_stack([rows, -np.broadcast_to(r, len(rows))]) for rows, r, _ in blocks])
    limits = np.concatenate([np.broadcast_to(limit, len(rows)) for rows, _, limit in blocks])
    cost = np.eye(matrix.shape[1])[-1]
    return linprog(cost, matrix, limits, bounds=(None, None)).fun


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] if k % 3 else []) for k, name in enumerate(REAL)]
)
def test_the_least_degree_agrees_with_a_linear_programme(name):
    job, _ = draw(REAL.index(name), highest=60, errors=(3e-2, 1e-2), names=[name])
    result = approx(job.target, job.class_, digits=4, **job.options)
    assert result.best_possible <= result.error <= Fraction(job.error)
    assert 0.97 * result.best_possible <= programme(job, result, result.degree) <= result.error + 1e-7
    if (below := result.degree - (2 if job.class_ in ("qsp", "P", "Q") else 1)) >= 0:
        assert result.least_degree == result.degree
        assert programme(job, result, below) > 0.97 * float(job.error)


@pytest.mark.parametrize("seed", range(4))
def test_a_complex_job_meets_its_error(seed):
    job, _ = draw(seed, highest=60, errors=(1e-3, 1e-6), names=sorted(set(FAMILIES) - set(REAL)))
    result = approx(job.target, job.class_, **job.options)
    xs = np.concatenate([grid(float(a), float(b), 500) for a, b in result.intervals])
    wanted = sympy.lambdify(x, sympy.parse_expr(job.target, {"x": x, "i": sympy.I}), "numpy")(xs)
    values = np.array([result.polynomial(z) for z in np.exp(1j * np.arccos(xs))])
    assert np.abs(values - wanted).max() <= result.error <= Fraction(job.error)
