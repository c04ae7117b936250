"""Bounds a polynomial's error against the target: estimate it by sampling, then prove a bound just above."""

from flint import arb, ctx, fmpq

from ..core.cells import Evaluator
from ..core.chebyshev import l1_norm
from ..core.document import Json
from ..core.errors import Undecided
from ..core.numbers import bits_for, format_number, log2, power_of_ten, round_nearest, round_up
from ..core.polynomial import Polynomial, series_of
from ..core.progress import track
from ..core.targets import ErrorModels, Target
from ..positivity.trees import grow_tree
from .peaks import chebyshev_points, peaks
from .problem import Problem, short
from .segments import Segment, model_bits, segments


def estimate_error(problem: Problem, p: Polynomial, digits: int, expected: fmpq) -> fmpq:
    """The largest error that sampling finds. `expected` sets the precision, and is corrected if far out."""
    floor = problem.size / 2 ** problem.finest_bits(p.degree, digits)
    while True:
        size = max(problem.size, l1_norm(series_of(p)) / problem.least_room)
        bits = max(log2(size / expected), 0) + bits_for(digits) + 48
        with ctx.workprec(bits):
            found = _largest(problem, Evaluator(p, bits), p.degree, digits)
        if found > expected / 2**20:
            return found
        if expected <= floor:
            return fmpq(0)
        expected = max(floor, found, expected * expected / size / 2**64)


def _largest(problem: Problem, evaluate: Evaluator, degree: int, digits: int) -> fmpq:
    known: dict[fmpq, arb] = {}

    def error(x: fmpq) -> arb:
        if x not in known:
            f, room = problem.at(x)
            known[x] = (abs(evaluate(x) - f) / room).mid()
        return known[x]

    grids = [
        sorted({*chebyshev_points(part, 5 * degree + 8), *filter(part.holds, problem.landmarks)})
        for part in problem.intervals
    ]
    sampled = max(error(x) for grid in grids for x in track(grid, "sampling the error"))
    tolerance = sampled * power_of_ten(-digits - 2)
    tops = [value for grid in grids for _, value in peaks(error, grid, tolerance, sampled * 0.8)]
    return short(max([sampled, *tops]))


def error_claims(problem: Problem, p: Polynomial, digits: int, expected: fmpq) -> Json:
    """The claim `error`, above the truth by under 10^-digits / 2 of it; for a plain function, an estimate."""
    if isinstance(problem.target, Target) and problem.target.as_polynomial() == p:
        return {"error": "0", "defined": True}
    spare = power_of_ten(-digits) / 4
    for attempt in range(40):
        expected = estimate_error(problem, p, digits, expected) or problem.negligible(digits)
        if not problem.is_proved:
            return {"estimates": {"error": format_number(round_nearest(expected, 6))}}
        error = round_up(expected * (1 + spare * 2 ** max(attempt - 8, 0)), digits + 2)
        tolerance = error * spare / 32
        bits = model_bits(problem, tolerance) + max(
            0, log2(l1_norm(series_of(p)) / problem.size / problem.least_room)
        )
        assert isinstance(problem.target, Target)
        models = ErrorModels(p, problem.target, problem.weight, bits)
        cut = segments(problem, tolerance, error)
        outcomes = [_prove(models, segment, error) for segment in track(cut, "bounding the error")]
        missed = [x for outcome in outcomes if not isinstance(outcome, dict) for x in outcome]
        if not missed:
            defined = all(models.is_defined_on(segment.span) for segment in cut)
            proof = {"error": {"bits": bits, "segments": outcomes}}
            return {"error": format_number(error), "defined": defined, "proof": proof}
        problem.landmarks.update(missed)
    raise Undecided("no bound on the error could be proved; try fewer --digits")


def _prove(models: ErrorModels, segment: Segment, error: fmpq) -> Json | list[fmpq]:
    """The segment's proof, or points to look at because the bound fails near them."""
    span, order, scale = segment
    proof: Json = {"span": span.encode(), "order": order, "scale": scale}
    for side, piece in zip(("above", "below"), models.pieces(span, order, scale, error), strict=True):
        outcome = grow_tree([piece], span)
        if not isinstance(outcome, dict):
            return [*chebyshev_points(span, 16), *([] if outcome is None else [outcome])]
        proof[side] = outcome
    return proof
