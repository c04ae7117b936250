"""Redraws the manual's pictures, and prints the tables of its page on steps."""

import math
from bisect import bisect_left
from fractions import Fraction
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from scipy.fft import dct
from scipy.optimize import brentq
from scipy.special import erf, erfcinv

import symqsp
from symqsp.numeric.rationals import to_rational
from symqsp.steps.equiripple import estimate_log_height

HERE = Path(__file__).parent


def draw_ripples() -> None:
    """The paper's Figure 1, which stops at l = 5."""
    last_zeros = [Fraction(k, 100) for k in [*range(28, 48, 2), 47, 48, 49]]
    table = symqsp.sweep(
        degree=[4 * count + 1 for count in (1, 2, 3, 4, 5, 6, 10)], last_zero=last_zeros, digits=3
    )
    symqsp.plot(table, HERE / "ripples.png")
    print(f"The rows of the first figure give the constant {table.law_constant:.3f}")


def draw_gaps() -> None:
    """The other half of the law: at a fixed height, the distance of the last zero from 1/2 against 1/l."""
    figure = Figure(figsize=(8, 4.5), layout="constrained")
    axes, counts = figure.subplots(), np.array([10, 12, 15, 20, 30, 50, 100, 250])
    for height in (1e-2, 1e-4, 1e-8, 1e-16):
        distances = np.array([0.5 - float(last_zero_for(int(count), height)) for count in counts])
        slope = distances @ (1 / counts) / (1 / counts**2).sum()
        (points,) = axes.plot(
            1 / counts, distances, "o", label=f"ripple {height:g}: c = {slope / -math.log(height):.3f}"
        )
        axes.plot([0, 0.1], [0, slope / 10], color=points.get_color(), linewidth=0.8)
        print(
            f"Ripple {height:g}: c = {distances[-1] * counts[-1] / -math.log(height):.3f} at l = {counts[-1]}"
        )
    axes.set(xlabel="1/l", ylabel="1/2 - last zero")
    axes.legend(fontsize="small")
    figure.savefig(HERE / "gaps.png", dpi=110)


def last_zero_for(count: int, height: float) -> Fraction:
    eps = brentq(
        lambda eps: estimate_log_height(count, to_rational(eps)) - math.log(height), 1e-6, 0.499, rtol=1e-7
    )
    return symqsp.step(degree=4 * count + 1, eps=f"{eps:.7g}", digits=4).zeros[-1]


def erf_error(degree: int, eps: float, steepness: float) -> float:
    """The sampled error in P of the Chebyshev series of erf(k t), cut at the degree and scaled to norm 1."""
    size = 16 << degree.bit_length()
    t = np.cos(np.pi * (np.arange(size) + 0.5) / size)
    series = dct(erf(steepness * t))[: degree + 1] / (2 * size)
    values = dct(series, type=3, n=size)
    at_edge = 2 * np.cos(np.arange(degree + 1) * np.arccos(2 * eps)) @ series
    return (1 - min(at_edge, values[t >= 2 * eps].min()) / values.max()) / 2


def least_erf_degree(eps: float, error: float, lowest: int) -> int:
    """With the best k of a scan, from the least k whose erf itself reaches the error."""
    scan = erfcinv(2 * error) / (2 * eps) * np.linspace(0.97, 1.12, 61)
    degrees = range(lowest, 3 * lowest, 2)
    return degrees[bisect_left(degrees, True, key=lambda n: any(erf_error(n, eps, k) <= error for k in scan))]


def print_degrees() -> None:
    print("| ε | Error of p | Equi-ripple | Cut series of erf | Saved |\n|---|---|--:|--:|--:|")
    for eps, error in [("1/20", "1e-6"), ("1/100", "1e-9"), ("1/1000", "1e-3"), ("1/1000", "1e-9")]:
        ours = symqsp.step(eps=eps, error=error).degree
        theirs = least_erf_degree(float(Fraction(eps)), float(error), ours)
        print(f"| {eps} | {error} | {ours} | {theirs} | {1 - ours / theirs:.0%} |")


def highest_peak_in_doubles(zeros: list[float]) -> float:
    nodes, powers = np.array([0, *zeros]), np.arange(4 * len(zeros) + 2)
    both = np.concatenate([nodes, 1 - nodes])
    inner = both[(both > 0) & (both < 1)]
    matrix = np.vstack([both[:, None] ** powers, powers * inner[:, None] ** (powers - 1)])
    coefficients = np.linalg.solve(matrix, np.concatenate([both > 0.5, 0 * inner]))
    return np.abs(np.polynomial.polynomial.polyval(np.linspace(0, zeros[-1], 20001), coefficients)).max()


def print_vandermonde() -> None:
    print("| Degree | Vandermonde in doubles | Proved |\n|--:|--:|--:|")
    for degree in (9, 17, 21, 25, 29, 41, 101):
        zeros = symqsp.step(degree=degree, eps="1/20").zeros
        doubles, proved = highest_peak_in_doubles(list(map(float, zeros))), symqsp.step(zeros=zeros).ripple
        print(f"| {degree} | {doubles:.6g} | {float(proved):.6g} |")


if __name__ == "__main__":
    symqsp.plot(symqsp.step(degree=101, eps="1/20"), HERE / "step.png")
    draw_ripples()
    draw_gaps()
    print_degrees()
    print_vandermonde()
