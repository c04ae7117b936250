"""Decision procedures that the checks share. None of them is a heuristic."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import sympy
from flint import arb, ctx, fmpq, fmpq_poly

import symqsp

from .statements import Scope

x, y = sympy.symbols("x y")


def vanishes(expression: Any) -> bool:
    """Whether this is 0 as a rational function, once symbolic powers and factorials are made variables.

    b^(m + 2) becomes B b^2, and (m + 2)! becomes F (m + 1)(m + 2), counting from the least shift that occurs.
    """
    shifts = defaultdict(list)
    for factorial in expression.atoms(sympy.factorial):
        shift, rest = sympy.expand(factorial.args[0]).as_coeff_Add()
        shifts[rest].append((shift, factorial))
    variables: dict[Any, Any] = defaultdict(sympy.Dummy)
    renamed = {}
    for rest, group in shifts.items():
        least = min(shift for shift, _ in group)
        for shift, factorial in group:
            renamed[factorial] = variables[rest] * sympy.prod(rest + j for j in range(least + 1, shift + 1))
    for power in expression.atoms(sympy.Pow):
        if not power.exp.is_number:
            shift, rest = sympy.expand(power.exp).as_coeff_Add()
            renamed[power] = variables[sympy.expand(power.base), rest] * power.base**shift
    return bool(sympy.expand(sympy.together(expression.xreplace(renamed)).as_numer_denom()[0]) == 0)


def has_nonnegative_coefficients(expression: Any) -> bool:
    """Whether a nonzero rational function is plainly positive when all its variables are."""
    parts = sympy.fraction(sympy.together(expression))
    return all(
        sympy.expand(part) != 0 and min(sympy.expand(part).as_coefficients_dict().values()) > 0
        for part in parts
    )


def nonnegative(f: Any, on: Any) -> bool:
    return symqsp.certify(f, "nonnegative", on=on).member


def positive_inside(f: Any, lower: Any, upper: Any) -> bool:
    """Whether f > 0 strictly between two ends, either of which may be None.

    FLINT isolates the roots, so none of the package's sign proofs takes part. A root that cannot be told
    from an end counts as inside.
    """
    f = f.to_sympy() if isinstance(f, symqsp.Polynomial) else sympy.Poly(f, x)
    g = fmpq_poly([fmpq(int(c.p), int(c.q)) for c in reversed(f.all_coeffs())])
    a, b = (None if end is None else fmpq(str(end)) for end in (lower, upper))
    ends = [end for end in (a, b) if end is not None]
    if not g((ends[0] + ends[1]) / 2 if len(ends) == 2 else ends[0] + (1 if b is None else -1)) > 0:
        return False
    for end in ends:
        while g(end) == 0:
            g //= fmpq_poly([-end, 1])
    with ctx.workprec(128):
        roots: Any = g.numer().complex_roots()  # its stub omits the multiplicities
        real = [root.real for root, _ in roots if root.imag.contains(0)]
        return all((a is not None and root < a) or (b is not None and root > b) for root in real)


def ball(value: Fraction | int | None) -> arb:
    assert value is not None
    return arb(fmpq(value.numerator, value.denominator))


def bounds(result: symqsp.Step | symqsp.Approximation) -> tuple[Fraction, Fraction]:
    """A result's `best_possible`, or 0, and its `error`."""
    assert result.error is not None
    return result.best_possible or Fraction(0), result.error


def rotation_lists(scope: Scope, longest: int) -> Iterator[list[tuple[Fraction, Fraction]]]:
    """Seeded rational points of the unit circle, for each number of signals from 1 up."""
    random = scope.seeded()
    for uses in range(1, longest * scope.depth + 1):
        tangents = [Fraction(random.randint(1, 9), 10) for _ in range(uses + 1)]
        yield [((1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)) for t in tangents]
