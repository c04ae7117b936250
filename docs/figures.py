"""Redraws the manual's pictures, and prints its table of the Vandermonde solve."""

import math
from fractions import Fraction
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import symqsp

HERE = Path(__file__).parent


def draw_ripples() -> None:
    figure = Figure(figsize=(8, 4.5), layout="constrained")
    axes = figure.subplots()
    last_zeros = [Fraction(k, 200) for k in [*range(40, 90, 5), *range(90, 100)]]
    for count in (1, 2, 3, 5, 10, 20, 35, 50):
        rows = symqsp.sweep(degree=4 * count + 1, last_zero=last_zeros, digits=3).rows
        heights = [math.log10(row.ripple_upper) for row in rows]
        axes.plot(list(map(float, last_zeros)), heights, ".-", label=f"l = {count}")
    axes.axhline(0, color="grey", linewidth=0.8, linestyle="--", label="in P below this")
    axes.set(xlabel="last zero", ylabel="log10 of the ripple height", ylim=(-40, 8), xlim=(0.2, 0.5))
    axes.legend(loc="lower right", fontsize="small", ncols=2)
    figure.savefig(HERE / "ripples.png", dpi=110)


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
    print_vandermonde()
