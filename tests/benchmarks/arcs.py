"""Random jobs on arcs of the circle, and with an error for each band. Their degrees are up to about 100."""

import random


def _number(rng, low, high):
    return f"{rng.uniform(low, high):.3f}"


def _error(rng, least=2, most=9):
    return f"1e-{rng.randint(least, most)}"


def _height(rng):
    return rng.choice(["0.5", "0.9", "0.99", "1"])


def _in_x(rng):
    """A phase that varies with x, on part of [-1, 1]."""
    phase, on = rng.choice(
        [
            (f"{_number(rng, 0.3, 1)}/x", f"{_number(rng, 0.3, 0.6)}:1"),
            (f"{_number(rng, 1, 4)} sqrt(x)", f"{_number(rng, 0.05, 0.4)}:1"),
            (f"{_number(rng, 2, 12)} asin(x)", f"-{_number(rng, 0.3, 0.8)}:{_number(rng, 0.3, 0.8)}"),
            (f"{rng.randint(20, 150)} x", f"{_number(rng, 0.96, 0.995)}:1"),
            (f"{_number(rng, 1, 4)} log(x)", f"{_number(rng, 0.15, 0.4)}:{_number(rng, 0.6, 1)}"),
        ]
    )
    return [f"{_height(rng)} exp(i ({phase}))", "--on", on]


def _in_angle(rng):
    """A fractional query, a step for phase estimation, a chirp, or a resolvent."""
    arc = f"-{_number(rng, 0.5, 2.8)}:{_number(rng, 0.5, 2.8)}"
    gap, end = _number(rng, 0.2, 0.5), _number(rng, 2.2, 2.9)
    return rng.choice(
        [
            [f"{_height(rng)} z^{_number(rng, 0.1, 0.9)}", "--on", arc],
            [f"{_height(rng)} sign(theta)", "--on", f"-{end}:-{gap}", "--on", f"{gap}:{end}"],
            [f"{_height(rng)} exp({_number(rng, 0.2, 2)} i theta^2)", "--on", arc],
            [f"1/({_number(rng, 1.3, 3)} - z)", "--peak", "0.9", "--lowest-power", "0"],
        ]
    )


def _with_bands(rng):
    """A low-pass filter, whose stop band needs the smaller error."""
    edge, gap = rng.uniform(0.25, 0.7), rng.uniform(0.07, 0.2)
    passing = ["--on", f"0:{edge - gap:.3f}", "--error", _error(rng, 1, 3)]
    stopping = ["--on", f"{edge + gap:.3f}:1", "--error", _error(rng, 4, 9)]
    return [f"(1 - sign(x - {edge:.3f}))/2", *passing, *stopping]


def draw(rng: random.Random) -> list[str]:
    """The command-line arguments of one job."""
    command, kind = rng.choice(["approx", "design"]), rng.choice([_in_x, _in_angle, _with_bands])
    arguments = [command, *kind(rng)]
    if command == "approx":
        arguments += ["--class", rng.choice(["qsp", "bounded", "gqsp"]) if kind is _with_bands else "gqsp"]
    if kind is _with_bands:
        return arguments
    return arguments + rng.choice([["--error", _error(rng)], ["--degree", str(rng.randint(4, 40))]])
