"""A polynomial on a bounded interval, seen through the cell models of its Chebyshev series."""

from flint import arb, ctx, fmpq

from ..helpers.searching import doubling
from ..kernel.arithmetic import balls
from ..kernel.arithmetic.cells import Layout, angle_window, cell_models
from ..kernel.arithmetic.chebyshev import height, l1_norm
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import log2, power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.signs import Cells
from ..kernel.claims.trees import Tree
from ..kernel.limits import working_bits
from .trees import grow_tree, lowest_point


class Chart:
    """Uses the polynomial's own Chebyshev domain if that covers the interval, to save a change of basis."""

    def __init__(self, f: Poly, part: Interval) -> None:
        span = f.span
        self.f, self.part = f, part
        # On a small part f may be far smaller than elsewhere, and then needs fewer bits there.
        worth_changing = span is not None and f.degree <= 2000 and 8 * part.radius < span.radius
        self.domain = span if span and span.covers(part) and not worth_changing else part
        self.series = f.on(self.domain).terms
        self.size = l1_norm(self.series)

    def _point(self, angle: fmpq, bits: int) -> fmpq:
        with ctx.workprec(bits + 2 * self.f.degree.bit_length() + 16):
            x = self.domain.at(balls.midpoint(arb.cos_pi_fmpq(angle)))
        return max(self.part.lower, min(self.part.upper, x))

    def prove_positive(self) -> Cells | fmpq:
        """A segment's proof, or a point where f is negative. f must have no multiple root in the part."""
        guard, resolution = self.f.degree.bit_length() + 40, height(self.f.terms) // 2
        # Long data need not come near to zero at all, so it starts with a rough attempt.
        attempts = doubling(guard if resolution > 128 else resolution + guard)
        while True:
            bits = next(attempts)
            # Rounded data often comes as near to zero as its last digit. Exact data can be far longer.
            if 128 + guard < bits < resolution < 8 * self.f.degree and self.domain == self.f.span:
                bits = next(attempts := doubling(resolution + guard))
            layout, window = Layout.choose(self.series, bits), angle_window(self.domain, self.part, bits)
            outcome = grow_tree(cell_models(self.series, layout, window), window)
            if isinstance(outcome, Tree):
                return Cells(self.domain, bits, *layout, outcome)
            if outcome is not None:
                return self._point(outcome, bits)

    def bits_to_resolve(self, tolerance: fmpq) -> int:
        return max(log2(self.size / tolerance), 0) + 32

    def lowest(self, tolerance: fmpq) -> fmpq:
        """Estimate a point where f is within `tolerance` of its minimum."""
        candidates = list(self.part)
        if self.f.degree > 1:
            bits = working_bits(self.bits_to_resolve(tolerance))
            layout, window = Layout.choose(self.series, bits), angle_window(self.domain, self.part, bits)
            scaled = (tolerance * power_of_two(layout.scale)).floor()
            if found := lowest_point(cell_models(self.series, layout, window), window, scaled):
                candidates.append(self._point(found[1], bits))
        return min(candidates, key=lambda x: self.f(x))
