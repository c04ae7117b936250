"""Decides whether a polynomial is nonnegative on a region, by Sturm sequences or by subdivision."""

from collections.abc import Callable
from itertools import count, pairwise

from flint import fmpq, fmpq_poly

from ..core.chebyshev import height, to_palindrome
from ..core.document import Json, encode_numbers, encode_polynomial
from ..core.intervals import SYMMETRIC, Region
from ..core.limits import doubling
from ..core.numbers import log2, power_of_two
from ..core.polynomial import Polynomial, divide, series_of, span_of, value_at
from ..core.progress import track
from ..core.signs import SturmChain, passes_descartes, without_end_roots
from .charts import Chart

DESCARTES: Json = {"test": "descartes"}


def prove_nonnegative(f: Polynomial, region: Region, method: str = "auto") -> Json | fmpq:
    """A proof that f >= 0 on the region, or a point of it where f < 0. Both methods always decide."""
    if not f or (method != "sturm" and _descartes_is_cheap(f, region) and passes_descartes(f, region)):
        return {"method": "subdivision", "cuts": [], "segments": [DESCARTES]}
    root, g = split_square(f, region)
    g = without_end_roots(g, region)
    # g is squarefree and has no root at an end, so it changes sign wherever it is not positive.
    outcome: Json | fmpq | None = next((x for x in region.ends() if value_at(g, x) <= 0), None)
    if outcome is None:
        if method == "auto":
            method = "sturm" if g.degree <= 16 else "subdivision"
        outcome = _by_sturm(g, region) if method == "sturm" else _by_subdivision(g, region)
    if not isinstance(outcome, dict):
        return _negative_near(f, region, outcome)
    return {"method": method, **({"square": encode_polynomial(root)} if root.degree else {}), **outcome}


def _descartes_is_cheap(f: Polynomial, region: Region) -> bool:
    """A long Chebyshev series oscillates on its domain, where the test would be slow and then fail."""
    span = span_of(f)
    if span is None:
        return f.degree <= 200 or not region.bounded() or height(series_of(f)) <= 2 * f.degree + 10**4
    clear_of_domain = not region.holds(span.centre) and not span.holds(region.inner_point())
    return f.degree <= 200 or (clear_of_domain and not region.bounded())


def split_square(f: Polynomial, region: Region) -> tuple[Polynomial, Polynomial]:
    """(h, g) with f = h^2 g and g squarefree, for f != 0."""
    span, one = span_of(f), Polynomial([1])
    if span is not None:  # settle the usual case without leaving the Chebyshev basis
        inner = without_end_roots(f, region)
        palindrome = to_palindrome(series_of(inner))
        coprime = palindrome.gcd(palindrome.derivative()).degree() == 0
        if coprime and all(value_at(inner, x) for x in region.ends()):
            return one, f
    monomials, root = f.to_flint(), fmpq_poly([1])
    for factor, multiplicity in monomials.factor_squarefree()[1]:
        root *= factor ** (multiplicity // 2)
    if root.degree() == 0:
        return one, f
    h = Polynomial(root) if span is None else Polynomial(root).to_chebyshev(span)
    g = divide(f, h * h)
    assert g is not None
    return h, g


def _by_sturm(g: Polynomial, region: Region) -> Json | fmpq:
    if value_at(g, region.inner_point()) <= 0:
        return region.inner_point()
    chain = SturmChain(g)
    outcome = _bisect(g, region, lambda part: chain.count_roots(part) == 0)
    return {} if isinstance(outcome, list) else outcome


def _by_subdivision(g: Polynomial, region: Region) -> Json | fmpq:
    """Cells on bounded parts, and Descartes' test on tails, whose values span too many magnitudes."""
    inside = [] if region.bounded() else [x for x in span_of(g) or SYMMETRIC if region.holds(x)]
    inside = [x for x in inside if x not in region]
    if (failure := next((x for x in inside if value_at(g, x) <= 0), None)) is not None:
        return failure
    ends: list[fmpq | None] = []
    segments: list[Json] = []
    for lower, upper in pairwise([region.lower, *inside, region.upper]):
        part = Region(lower, upper)
        if interval := part.bounded():
            proof = Chart(g, interval).prove_positive()
            if not isinstance(proof, dict):
                return proof
            ends.append(upper)
            segments.append(proof)
        else:
            parts = _bisect(g, part, lambda piece: passes_descartes(g, piece))
            if not isinstance(parts, list):
                return parts
            ends += [piece.upper for piece in parts]
            segments += [DESCARTES] * len(parts)
    return {"cuts": encode_numbers(x for x in ends[:-1] if x is not None), "segments": segments}


def _bisect(g: Polynomial, region: Region, passes: Callable[[Region], bool]) -> list[Region] | fmpq:
    """Cut the region into parts that pass, in order, or stop at a cut where g is not positive."""
    done, waiting = [], [region]
    for _ in track(count(), "bisecting"):
        if not waiting:
            break
        if passes(part := waiting.pop()):
            done.append(part)
        elif value_at(g, cut := _cut(part)) <= 0:
            return cut
        else:
            waiting += [Region(cut, part.upper), Region(part.lower, cut)]
    return done


def _cut(region: Region) -> fmpq:
    """Where to split: by magnitude first, so that 10^30 is reached in a few steps."""
    lower, upper = region
    if lower is None and upper is None:
        return fmpq(0)
    if lower is None or (upper is not None and upper <= 0):
        return -_cut(region.reflected(fmpq(0)))
    if upper is None:
        return fmpq(0) if lower < 0 else max(fmpq(2), lower) ** 2 if lower >= 1 else fmpq(1)
    if lower > 0 and upper > 16 * lower:
        return power_of_two((log2(lower) + log2(upper)) // 2)
    return (lower + upper) / 2


def _negative_near(f: Polynomial, region: Region, suspect: fmpq) -> fmpq:
    """A point where f < 0, given one at which f is negative or takes negative values arbitrarily near."""
    if value_at(f, suspect) < 0:
        return suspect
    nearby = (suspect + side * power_of_two(-bits) for bits in doubling(1) for side in (1, -1))
    return next(x for x in nearby if region.holds(x) and value_at(f, x) < 0)
