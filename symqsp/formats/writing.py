"""Numbers, polynomials and circuits in the spellings that other tools read."""

import io
import json
from collections.abc import Sequence

from flint import fmpq

from ..core.numbers import format_number, nearest_double, parse_number, to_float
from ..core.polynomial import Polynomial, coefficient_list, local_variable, span_of

LISTS = ("npy", "json", "csv")


def readings(values: Sequence[fmpq], to: str, exact: bool) -> list[list[fmpq]]:
    """What a reader may take written numbers for: the doubles, or the decimals that spell them."""
    if exact:
        return [list(values)]
    doubles = list(map(nearest_double, values))
    return [doubles] if to == "npy" else [doubles, [parse_number(repr(to_float(c))) for c in doubles]]


def write_list(values: Sequence[fmpq], to: str, exact: bool, heading: str) -> bytes:
    """The values as exact text, or as doubles in their shortest spelling."""
    items = [format_number(value) if exact else to_float(value) for value in values]
    if to == "npy":
        import numpy as np

        file = io.BytesIO()
        np.save(file, np.array(items, dtype=np.float64), allow_pickle=False)
        return file.getvalue()
    if to == "json":
        return (json.dumps(items) + "\n").encode()
    return "".join(f"{k},{item}\n" for k, item in [("index", heading), *enumerate(items)]).encode()


def write_formula(p: Polynomial, to: str) -> bytes:
    """The exact polynomial as text for sympy, or for LaTeX."""
    is_latex, span = to == "latex", span_of(p)

    def number(c: fmpq) -> str:
        return rf"\frac{{{c.p}}}{{{c.q}}}" if is_latex and c.q != 1 else str(c)

    def total(terms: Sequence[tuple[fmpq, str]]) -> str:
        text = ""
        for c, name in terms:
            factors = [number(abs(c))] * (abs(c) != 1 or not name) + [name] * bool(name)
            text += ((" - " if c < 0 else " + ") + (" " if is_latex else "*").join(factors)) * bool(c)
        return "-" * text.startswith(" -") + text[3:] or "0"

    def basis(k: int) -> str:
        if span is None:
            return "x" if k == 1 else f"x^{{{k}}}" if is_latex else f"x**{k}"
        t = local_variable(span)
        inner = total([(t[1], "x"), (t[0], "")])
        return rf"T_{{{k}}}\left({inner}\right)" if is_latex else f"chebyshevt({k}, {inner})"

    return (total([(c, basis(k) if k else "") for k, c in enumerate(coefficient_list(p))]) + "\n").encode()


def gate_factor(convention: str) -> int:
    """A phase times this is the angle of its gate."""
    return 1 if convention == "zy" else -2


def write_qasm(phases: Sequence[fmpq], convention: str) -> bytes:
    """The one-qubit sequence as an OpenQASM 3 gate of the signal's angle, with no global phase left out."""
    # rx, ry and rz of an angle are exp(-i angle/2 X), and so on. Readers disagree on the phase of U.
    signals = {"zy": "ry(theta)", "wz": "rz(-2*theta)", "reflection": "z a;\n  ry(2*theta)"}
    signal, turn = signals.get(convention, "rx(-2*theta)"), "rx" if convention == "wz" else "rz"
    angles = [phase * gate_factor(convention) for phase in phases][:: 1 if convention == "zy" else -1]
    meaning = "x = sin(theta/2)^2" if convention == "zy" else "x = cos(theta)"
    gates = f"\n  {signal} a;\n".join(f"  {turn}({to_float(angle)!r}) a;" for angle in angles)
    return (
        f'OPENQASM 3.0;\ninclude "stdgates.inc";\n// Convention {convention}. The signal is {meaning}.\n'
        f"gate qsp(theta) a {{\n{gates}\n}}\ninput float[64] signal;\nqubit q;\nqsp(signal) q;\n"
    ).encode()
