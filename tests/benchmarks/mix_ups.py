"""How often `verify_phases` names the true cause of a miss, and how often a false one.

Run as `python -m tests.benchmarks.mix_ups [DRAWS]`. Right lists are rounded to four decimals, so that no
reading fits exactly.
"""

import sys
from collections import Counter

import numpy as np

import symqsp

LENGTHS = (3, 4, 8, 30)
CONVENTIONS = ("wx", "wx-im", "reflection")
# What each mistake does to right phases and their Chebyshev coefficients, and how a guess names it.
MISTAKES = {
    "convention": (lambda a, c: (a, c), None),
    "degrees": (lambda a, c: (np.degrees(a), c), lambda g: g.unit == "degrees"),
    "half angles": (lambda a, c: (2 * a, c), lambda g: g.unit == "halved"),
    "scale": (lambda a, c: (a, c / 0.8), lambda g: abs(g.scale - 0.8) < 1e-2),
    "last angle": (lambda a, c: (a[:-1], c), lambda g: g.appended is not None),
    "order": (lambda a, c: (a, c[::-1]), lambda g: g.reversed),
    "basis": (lambda a, c: (a, np.polynomial.chebyshev.cheb2poly(c)), lambda g: g.basis == "monomial"),
}
WRONG = ("polynomial", "function")  # the kinds of target that a random list is compared with


def right_list(rng, length, convention):
    angles = rng.uniform(-np.pi, np.pi, length)
    return angles.round(4), symqsp.response(angles, convention).polynomial.to_numpy().coef


def with_mistake(rng, length, mistake):
    """Whether the first reading that is offered is `true` or `false`, or there is `none`."""
    convention, other = map(str, rng.permutation(CONVENTIONS)[:2])
    spoil, is_named = MISTAKES[mistake]
    angles, coefficients = spoil(*right_list(rng, length, convention))
    if mistake == "convention":
        result = symqsp.verify_phases(angles, coefficients, other, basis="chebyshev")
        return "true" if convention in result.alternatives else offered(result)
    result = symqsp.verify_phases(angles, coefficients, convention, basis="chebyshev")
    is_true = result.guesses and is_named(result.guesses[0])
    return "true" if is_true else offered(result)


def wrong_list(rng, length, kind):
    """Whether a reading is offered for a list that has nothing to do with the target."""
    convention = str(rng.choice(CONVENTIONS))
    angles = rng.uniform(-np.pi, np.pi, length)
    if kind == "polynomial":
        _, target = right_list(rng, length, convention)
        return offered(symqsp.verify_phases(angles, target, convention, basis="chebyshev"))
    target = str(rng.choice(["sign(x)", "1/(4x)", "cos(x)/2", "x/2"]))
    result = symqsp.verify_phases(angles, target, convention, on="0.5:1", tolerance="0.05", digits=2)
    return offered(result)


def offered(result):
    return "false" if result.guesses or result.alternatives else "none"


def measure(kinds, draws):
    rng = np.random.default_rng(1)
    for kind in kinds:
        draw = with_mistake if kind in MISTAKES else wrong_list
        counts = {length: Counter(draw(rng, length, kind) for _ in range(draws)) for length in LENGTHS}
        cells = (f"{length}: {count['true']}/{count['false']}" for length, count in counts.items())
        label = kind if kind in MISTAKES else f"wrong {kind}"
        print(f"{label:18}", *(f"{cell:10}" for cell in cells), flush=True)


if __name__ == "__main__":
    draws = int(sys.argv[1]) if sys.argv[1:] else 40
    print(f"For each length, how many of {draws} lists get a true/false cause")
    measure([*MISTAKES, *WRONG], draws)
