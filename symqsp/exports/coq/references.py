"""A lower bound on the error of an approximation, by alternation.

The document's proof is a divided difference on d + 2 points. It holds exactly when some polynomial of
degree d passes above and below the rivals' limits at those points in turn. Coq is given that polynomial.
"""

from functools import reduce
from typing import NamedTuple

from flint import arb, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly

from ...kernel.arithmetic import balls, differences
from ...kernel.arithmetic.intervals import SYMMETRIC, Interval
from ...kernel.arithmetic.numbers import log2, power_of_two
from ...kernel.proofs.aims import Aim
from ...kernel.proofs.floors import FloorProof, Reference, Rivals, Touch, Winding
from ...numeric.searching import doubling
from .cosines import roots_of_chebyshev, series_through
from .errors import CoqTarget, bits_for
from .facts import Facts
from .models import rehearse
from .rational import loosened
from .targets import NotCovered, applied, number
from .terms import membership, real
from .theorems import Theorem

_FIRST_BITS = 128  # beyond those of the error
_POINT_BITS = 96  # to which irrational points are rounded; the bound is flat in them
_PARITIES = {0: ("Even", "horner cs x"), 1: ("Odd", "- horner cs x"), None: ("Neither", "")}


class _Comparison(NamedTuple):
    """The polynomial G of references.v, in units of 2^-bits. It clears every limit by `clearance`."""

    terms: fmpz_poly
    bits: int
    clearance: fmpq
    starts_above: bool


def _points(proof: FloorProof, parity: int | None) -> list[Touch]:
    """In the order of falling nodes."""
    if isinstance(proof, Winding):  # its points are irrational, and far too many
        raise NotCovered
    if isinstance(proof, Reference):
        points = proof.points
    else:
        whole = Interval(-proof.span.upper, proof.span.upper) if proof.mirrored else proof.span
        count = proof.order // (2 if proof.mirrored else 1) + 1
        with ctx.workprec(_POINT_BITS):
            cosines = [balls.midpoint(arb.cos_pi_fmpq(fmpq(j, proof.order))) for j in range(count)]
        points = [Touch(whole.at(cosine), on_target=True) for cosine in cosines]
    return sorted(points, key=lambda point: point.x if parity is None else abs(point.x), reverse=True)


def _levelled(aim: Aim, rivals: Rivals, points: list[Touch], error: fmpq) -> _Comparison:
    """The polynomial that is beyond the limit at each point, by one and the same distance."""
    target, ceiling = aim.functions[0], rivals.class_.ceiling
    nodes = [point.x if rivals.parity is None else 2 * point.x**2 - 1 for point in points]
    factors = [point.x if rivals.parity == 1 else fmpq(1) for point in points]
    if len(set(nodes)) < len(nodes) or not all(factors):
        raise NotCovered
    # G is to be above at the first point, and below at the next. A negative factor turns that round.
    sides = [(-1) ** k * (1 if factor > 0 else -1) for k, factor in enumerate(factors)]
    margins = [error * aim.factor if point.on_target else ceiling for point in points]
    for bits in doubling(_FIRST_BITS - min(log2(error * aim.factor), 0) + 4 * len(points).bit_length()):
        with ctx.workprec(bits):
            centres = [target(arb(point.x)) if point.on_target else arb(0) for point in points]
            weights = [w / f for w, f in zip(differences.weights(nodes, bits), factors, strict=True)]
            total = sum(map(abs, weights), arb(0))
            swing = sum((w * c for w, c in zip(weights, centres, strict=True)), arb(0))
            used = sum((abs(w) * margin for w, margin in zip(weights, margins, strict=True)), arb(0))
            # The first weight has the sign of the first side, and so has every other.
            direction, clearance = -1 if swing > 0 else 1, (abs(swing) - used) / total
            if not clearance > 0:
                raise NotCovered
            heights = [
                centre + direction * side * (margin + clearance)
                for centre, side, margin in zip(centres, sides, margins, strict=True)
            ]
            unit_bits = bits_for(balls.lower(clearance), len(points), fmpq(1))
            values = _at_roots(nodes, factors, weights, heights, unit_bits)
            if all(value.rad() < 1 for value in values):
                terms = series_through(values).truncate(len(points) - 1)
                return _Comparison(terms, unit_bits, balls.lower(clearance), direction > 0)
    raise NotCovered


def _at_roots(
    nodes: list[fmpq], factors: list[fmpq], weights: list[arb], heights: list[arb], bits: int
) -> list[arb]:
    """2^bits G at the roots of a Chebyshev polynomial of even degree, by the barycentric formula."""
    tops = [weight * height for weight, height in zip(weights, heights, strict=True)]
    bottoms = [weight * factor for weight, factor in zip(weights, factors, strict=True)]
    places, values = list(map(arb, nodes)), []
    for y in roots_of_chebyshev(len(nodes) + len(nodes) % 2):
        inverses = [1 / (y - place) for place in places]
        top, bottom = (sum(map(arb.__mul__, row, inverses), arb(0)) for row in (tops, bottoms))
        values.append(top / bottom * power_of_two(bits))
    return values


def against_rivals(
    facts: Facts, aim: Aim, rivals: Rivals, floor: fmpq, proof: FloorProof | None, is_strict: bool
) -> Theorem:
    """Every list of coefficients that is a rival has an error of at least `floor`, or above it."""
    # Below a least degree, the other parity's next coefficient is 0, and may be listed.
    longest = rivals.degree + (2 if is_strict and rivals.parity is not None else 1)
    wanted = CoqTarget.of(aim)
    if proof is None or not rivals.class_.is_bounded or not all(map(SYMMETRIC.covers, wanted.intervals)):
        raise NotCovered
    points = _points(proof, rivals.parity)
    on_target = [point.x for point in points if point.on_target]
    is_inside = all(any(part.holds(x) for part in wanted.intervals) for x in on_target)
    if len(points) != rivals.dimension + 1 or not is_inside:
        raise NotCovered
    class_, notes = loosened(rivals.class_)
    rivals = rivals._replace(class_=class_)
    comparison = _levelled(aim, rivals, points, floor)
    assert wanted.target is not None
    # Hints are left out at a single point, so the text is the same at each.
    places = [fmpq_poly([x]) for x in on_target]
    scaled = applied("Times", number(wanted.scale), wanted.target)
    precision, (target, *_) = rehearse(scaled, [places[0], places[-1]], comparison.bits, comparison.clearance)

    facts.uses.add("references")
    ends = [end for part in wanted.intervals for end in part]
    d = reduce(fmpz.lcm, (x.q for x in [*ends, *(point.x for point in points)]))
    top, *others = (f"(({(point.x * d).p})%bigZ, {str(point.on_target).lower()})" for point in points)
    bands = "; ".join(f"({(part.lower * d).p}, {(part.upper * d).p})" for part in wanted.intervals)
    term, margin, ceiling = facts.define("term", target.text), floor * wanted.scale, rivals.class_.ceiling
    kind, mirrored = _PARITIES[rivals.parity]
    arguments = [
        facts.define("precision", str(precision)),
        f"References.{kind}",
        facts.define_integers("comparison", [comparison.terms[k] for k in range(rivals.dimension)]),
        f"{d} [{bands}]%Z",
        *(f"({side} {term} (Ratio {margin.p} {margin.q}))" for side in ("Minus", "Plus")),
        f"(Ratio {ceiling.p} {ceiling.q})",
        str(comparison.starts_above).lower(),
        top,
        facts.define("points", "[" + ";\n  ".join(others) + "]"),
    ]
    check = facts.computed(f"References.rules_out {' '.join(arguments)}")

    hypotheses = {"Bounded": f"forall x, {membership(SYMMETRIC)}{-ceiling} <= horner cs x <= {ceiling}"}
    if mirrored:
        hypotheses["Parity"] = f"forall x, horner cs (- x) = {mirrored}"
    hypotheses |= {f"Near{k}": text for k, text in enumerate(wanted.statements("horner cs x", "e"))}
    statement = f"forall (cs : list R) (e : R), (length cs <= {longest})%nat ->\n  "
    statement += "".join(f"({hypothesis}) ->\n  " for hypothesis in hypotheses.values())
    statement += f"{real(floor)} {'<' if is_strict else '<='} e"
    steps = [
        f"intros cs e Length {' '.join(hypotheses)}; destruct (Rlt_le_dec {real(floor)} e); [lra | exfalso].",
        f"apply (References.rules_out_ok _ _ _ _ _ _ _ _ _ _ _ cs {check}).",
        "- apply (Nat.le_trans _ _ _ Length), Nat.leb_le; by_computation.",
        f"- exact {'Parity' if mirrored else 'I'}.",
        "- intros x On; specialize (Bounded x On); cbn [denote]; lra.",
        "- repeat apply Forall_cons; [.. | apply Forall_nil]; cbn [fst snd denote]; intros x On;",
        f"    replace (denote {term} x) with ({real(wanted.scale)} * target x) by same_term.",
        *(f"  + specialize (Near{k} x ltac:(lra)); split_Rabs; lra." for k in range(len(wanted.intervals))),
    ]
    return Theorem(statement, steps, (wanted.definition(),), wanted.notes + notes)
