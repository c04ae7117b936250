"""The sums of the barycentric formula in nearly linear time, by a tree code on [-1, 1].

Seen from a box, the nodes outside three times that box give a smooth field, which a short Chebyshev series
holds. A half of the box inherits that series, and adds the nodes that have just become far. Only the near
nodes of a leaf are summed directly. See Dutt, Gu and Rokhlin, "Fast algorithms for polynomial interpolation,
integration, and differentiation".
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander

from ...kernel.threads import in_threads
from ...numeric.sampling import Indices, Vector

_ORDER = 21  # the far field's series falls by 3 + sqrt(8) a term, so this reaches the last bit of a double
_MOST_NEAR = 160  # nodes that a leaf sums directly; this balances numpy's work against Python's
_MOST_TARGETS = 512  # at a time, so that their table of distances stays in the cache
_PIECE = 2**14  # places that one thread takes at a time
_COINCIDENT = 2.0**-200  # stands for a distance of 0, and cancels between the product and the sum
_GROUP = 8  # distances that can be multiplied with no underflow, to save logarithms

_PROXIES = chebpts1(_ORDER)
_TO_SERIES = np.linalg.inv(chebvander(_PROXIES, _ORDER - 1))
_TO_HALF = {side: chebvander((_PROXIES + side) / 2, _ORDER - 1) @ _TO_SERIES for side in (-1, 1)}


class _Box(NamedTuple):
    centre: float
    radius: float
    parent: int
    side: int  # which half of its parent it is
    near: slice
    newly_far: Indices  # the indices of the nodes that are near its parent, but not near it


class NodeTree:
    """For increasing nodes u_i, with l(u) the product of 2 (u - u_i): log |l(u)|, and sums c_i/(u - u_i).

    The factor 2 keeps l near 1 in size when the nodes are spread over [-1, 1] as Chebyshev's are.
    """

    def __init__(self, nodes: Vector) -> None:
        self.nodes = nodes
        self._boxes: list[_Box] = []
        self._leaves: list[int] = []  # from left to right
        self._grow(0.0, 1.0, -1, 0, slice(0, len(nodes)))
        leaves = [self._boxes[k] for k in self._leaves]
        self._centres = np.array([box.centre for box in leaves])
        self._radii = np.array([box.radius for box in leaves])
        self._far_logs = self._far_field(lambda gaps, _: _log_product(gaps))

    def _grow(self, centre: float, radius: float, parent: int, side: int, outer: slice) -> None:
        first, last = self.nodes.searchsorted([centre - 3 * radius, centre + 3 * radius]).tolist()
        newly_far = np.concatenate([np.arange(outer.start, first), np.arange(last, outer.stop)])
        index, near = len(self._boxes), slice(first, last)
        self._boxes.append(_Box(centre, radius, parent, side, near, newly_far))
        if last - first <= _MOST_NEAR:
            self._leaves.append(index)
            return
        for half in (-1, 1):
            self._grow(centre + half * radius / 2, radius / 2, index, half, near)

    def _far_field(self, summed: Callable[[Vector, Indices], Vector]) -> Vector:
        """Each leaf's Chebyshev series of what `summed` makes of the distances to its far nodes."""
        values = np.zeros((len(self._boxes), _ORDER))
        for index, box in enumerate(self._boxes):
            if box.side:
                values[index] = _TO_HALF[box.side] @ values[box.parent]
            if len(box.newly_far):
                gaps = (box.centre - self.nodes[box.newly_far])[:, None] + box.radius * _PROXIES
                values[index] += summed(gaps, box.newly_far)
        return values[self._leaves] @ _TO_SERIES.T

    def _blocks(self, places: Vector) -> Iterator[tuple[int, slice, slice, Vector]]:
        """For increasing places in [-1, 1]: a leaf, some of its places, its near nodes, and the distances."""
        ends = [*places.searchsorted(self._centres - self._radii).tolist(), len(places)]
        for leaf in np.flatnonzero(np.diff(ends)).tolist():
            near = self._boxes[self._leaves[leaf]].near
            for start in range(ends[leaf], ends[leaf + 1], _MOST_TARGETS):
                block = slice(start, min(start + _MOST_TARGETS, ends[leaf + 1]))
                yield leaf, block, near, places[block] - self.nodes[near, None]

    def _local_terms(self, places: Vector) -> Vector:
        leaves = (self._centres - self._radii).searchsorted(places, "right") - 1
        return np.asarray(chebvander((places - self._centres[leaves]) / self._radii[leaves], _ORDER - 1))

    @cached_property
    def log_derivatives(self) -> Vector:
        """log |l'(u_i)| at each node."""
        nodes, logs = self.nodes, np.empty(len(self.nodes))
        inner = _inner(nodes)
        terms, inner_logs = self._local_terms(nodes[inner]), logs[inner]
        for leaf, block, _, gaps in self._blocks(nodes[inner]):
            gaps[gaps == 0] = 1
            inner_logs[block] = _log_product(gaps) + terms[block] @ self._far_logs[leaf]
        outer = np.abs(nodes) > 1
        gaps = nodes[outer] - nodes[:, None]
        logs[outer] = _log_product(np.where(gaps == 0, 1, gaps))
        return logs

    def interpolant(self, charges: Vector) -> Callable[[Vector], tuple[Vector, Vector]]:
        """For charges that add up to 0: increasing places -> log |l|, and the sum times the sign of l."""
        far_sums = self._far_field(lambda gaps, far: charges[far] @ (1 / gaps))
        far = np.stack([self._far_logs, far_sums], axis=2)

        def at_inner(places: Vector) -> Vector:
            found, terms = np.empty((len(places), 2)), self._local_terms(places)
            with np.errstate(all="ignore"):  # each thread has its own
                for leaf, block, near, gaps in self._blocks(places):
                    gaps += _COINCIDENT
                    found[block] = terms[block] @ far[leaf]
                    found[block, 0] += _log_product(gaps)
                    found[block, 1] += charges[near] @ np.reciprocal(gaps, out=gaps)
            return found

        def evaluate(places: Vector) -> tuple[Vector, Vector]:
            found, inner = np.empty((len(places), 2)), _inner(places)
            pieces = np.split(places[inner], range(_PIECE, len(places[inner]), _PIECE))
            found[inner] = np.concatenate(list(in_threads(at_inner, pieces)))
            if (outer := np.abs(places) > 1).any():
                gaps = places[outer] - self.nodes[:, None] + _COINCIDENT
                found[outer, 0] = _log_product(gaps)
                # The terms c_i/u add up to 0, and far out they would swamp the rest.
                found[outer, 1] = (charges * self.nodes) @ (1 / gaps) / places[outer]
            nodes_above = len(self.nodes) - self.nodes.searchsorted(places, "right")
            return found[:, 0], np.where(nodes_above % 2, -found[:, 1], found[:, 1])

        return evaluate


def _inner(places: Vector) -> slice:
    return slice(places.searchsorted(-1), places.searchsorted(1, "right"))


def _log_product(gaps: Vector) -> Vector:
    """For each column, the logarithm of the product of 2 |gap|."""
    rows, columns = len(gaps) // _GROUP, gaps.shape[1]
    grouped = gaps[: rows * _GROUP].reshape(_GROUP, rows, columns).prod(axis=0) * 2.0**_GROUP
    rest = (2 * gaps[rows * _GROUP :]).prod(axis=0)
    return np.asarray(np.log(np.abs(grouped)).sum(axis=0) + np.log(np.abs(rest)))
