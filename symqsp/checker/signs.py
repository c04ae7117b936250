"""Replays proofs that a polynomial is nonnegative on a region."""

from collections.abc import Sequence

from flint import fmpq

from ..core.cells import Grid, angle_window, cell_models
from ..core.classes import Condition
from ..core.document import Fields
from ..core.intervals import Region
from ..core.polynomial import Polynomial, divide, reflect, series_of, span_of, value_at
from ..core.signs import SturmChain, passes_descartes, without_end_roots
from ..core.squares import unfolded
from .refusal import Refusal, require
from .squares import replay_weighted_squares
from .trees import replay_tree


def replay_conditions(p: Polynomial, conditions: Sequence[Condition], proofs: Sequence[Fields]) -> None:
    """Verify that p meets each condition, by the proof in the same position."""
    require(len(proofs) == len(conditions), f"{len(conditions)} proofs are needed, not {len(proofs)}")
    proved: list[tuple[Polynomial, Region]] = []
    for condition, proof in zip(conditions, proofs, strict=True):
        f, region = condition.margin(p), condition.region
        method = proof.choice("method", ["subdivision", "sturm", "squares", "mirror"])
        try:
            if method == "mirror":
                _mirror(f, region, proof, proved)
            elif method == "squares":
                _squares(f, region, proof)
            elif method == "sturm":
                _sturm(_cofactor(f, region, proof), region)
            else:
                _subdivision(_cofactor(f, region, proof), region, proof)
        except Refusal as refusal:
            raise Refusal(f"{condition} is not proved: {refusal}") from None
        proved.append((f, region))


def _mirror(f: Polynomial, region: Region, proof: Fields, proved: list[tuple[Polynomial, Region]]) -> None:
    index, total = proof.count("of"), proof.number("total")
    require(index < len(proved), "a mirror image must be of an earlier condition")
    original, original_region = proved[index]
    require(
        original_region.reflected(total) == region and reflect(original, total) == f,
        "it is not the mirror image of the condition named",
    )


def _squares(f: Polynomial, region: Region, proof: Fields) -> None:
    unfold = proof.flag("unfolded")
    require(not unfold or bool(region.ends()), "the whole line cannot be unfolded")
    replay_weighted_squares(unfolded(f, region) if unfold else f, proof)


def _cofactor(f: Polynomial, region: Region, proof: Fields) -> Polynomial:
    """f without its square factor and its roots at the ends. If this is nonnegative there, so is f."""
    if "square" in proof:
        root = proof.polynomial("square")
        quotient = divide(f, root * root) if 2 * root.degree <= f.degree else None
        if quotient is None:
            raise Refusal("the square is not a factor")
        f = quotient
    return without_end_roots(f, region)


def _sturm(g: Polynomial, region: Region) -> None:
    points = [*region.ends(), region.inner_point()]
    require(all(value_at(g, x) > 0 for x in points), "the cofactor is not positive")
    require(SturmChain(g).count_roots(region) == 0, "the Sturm sequence counts a root")


def _subdivision(g: Polynomial, region: Region, proof: Fields) -> None:
    cuts, segments = proof.numbers("cuts"), proof.records("segments")
    require(len(segments) == len(cuts) + 1, "there must be one segment more than there are cuts")
    ends: list[fmpq | None] = [region.lower, *cuts, region.upper]
    for lower, upper, segment in zip(ends, ends[1:], segments, strict=False):
        part = Region(lower, upper)
        require(lower is None or upper is None or lower < upper, "the cuts must increase")
        if segment.choice("test", ["descartes", "cells"]) == "descartes":
            require(passes_descartes(g, part), f"Descartes' test finds a negative coefficient on {part}")
        else:
            _cells(g, part, segment)


def _cells(g: Polynomial, region: Region, proof: Fields) -> None:
    part, domain = region.bounded(), proof.interval("domain")
    if part is None or not domain.covers(part):
        raise Refusal(f"the cells on {domain} do not cover {region}")
    require(domain in (part, span_of(g)), "the cells must lie on the segment or on the polynomial's domain")
    grid = Grid(proof.count("cells", least=1), proof.count("order", least=1), proof.integer("scale"))
    window = angle_window(domain, part, proof.bits("bits"))
    replay_tree(cell_models(series_of(g.to_chebyshev(domain)), grid, window), window, proof)
