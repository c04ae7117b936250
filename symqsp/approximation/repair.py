"""Moves a polynomial into a class, by as little as a few simple remedies allow."""

from collections.abc import Callable, Iterator
from functools import partial

from flint import fmpq

from ..kernel.arithmetic.chebyshev import l1_norm
from ..kernel.arithmetic.intervals import SYMMETRIC, UNIT
from ..kernel.arithmetic.numbers import log2, power_of_two, round_down, round_up
from ..kernel.arithmetic.poly import Poly, X
from ..kernel.claims.repairs import Distance, InDoubles
from ..kernel.classes import QSP, Condition, PolynomialClass, at_least, closeness, parity_breaker
from ..kernel.errors import InputError
from ..kernel.records import Claim
from ..numeric.members import interior_member, part_of_parity, with_end_values
from ..numeric.polynomials import LONGEST_LISTED, exact_doubles, in_doubles, rounded_to
from ..numeric.searching import first_true
from ..positivity.charts import Chart
from ..positivity.extremes import estimate_norm, locate_minimum
from ..positivity.membership import is_member, meets, prove_conditions, verdict
from ..positivity.witnesses import margin_at
from .best.members import nearest_member

_STEPS = 4  # amounts tried for each doubling
_SMALLEST_AMOUNT = 20_000  # in bits
_HIGHEST_EXCHANGE = 200  # the degree up to which the nearest member is worth solving for


def repair_claims(p: Poly, class_: PolynomialClass, doubles: bool) -> tuple[Claim, Distance, InDoubles]:
    doubles = doubles or (bool(p.doubles) and p.degree > LONGEST_LISTED)  # so that the answer packs too
    candidates = (doubles and list(_Repairs(p, class_, True))) or list(_Repairs(p, class_, False))
    size, q = min(((_distance(q - p, class_), q) for q in candidates), key=lambda pair: pair[0])
    error = round_up(size * fmpq(1001, 1000), 4)
    distance = Distance(class_, error, q, p, prove_conditions(q - p, closeness(error, class_.home())))
    return verdict(q, class_), distance, InDoubles(exact_doubles(q) is not None, q)


def _distance(difference: Poly, class_: PolynomialClass) -> fmpq:
    """On an unbounded region only a constant is ever added."""
    return estimate_norm(difference, class_.home().bounded() or UNIT, 4)


def _depth(p: Poly, condition: Condition) -> fmpq:
    """A little more than how far p breaks a condition on a bounded region."""
    if meets(p, [condition]):
        return fmpq(0)
    chart, side = Chart(p, condition.region.bounded() or UNIT), condition.side
    if chart.rough and p.degree > LONGEST_LISTED:  # a finer grid would take minutes, to gain a few per cent
        slack = chart.rough.slack * power_of_two(-chart.rough.scale)
        if (depth := -margin_at(p, condition, chart.lowest(side, slack))) > 8 * slack:
            return depth + 3 * slack
    _, value, tolerance = locate_minimum(chart, side, 3, -side * condition.bound)
    return -round_down(value - tolerance, 6)


class _Repairs:
    """Members near a polynomial. With `doubles` their coefficients are doubles, and there may be none."""

    def __init__(self, p: Poly, class_: PolynomialClass, doubles: bool) -> None:
        self.original, self.class_, self.doubles = p, class_, doubles
        if class_ == QSP and parity_breaker(p) is not None:
            p = max(
                (part_of_parity(p, parity) for parity in (0, 1)),
                key=lambda f: l1_norm(f.on(SYMMETRIC).terms),
            )
        self.p = with_end_values(p, class_.name) if class_.name in ("P", "Q") else p

    def __iter__(self) -> Iterator[Poly]:
        plain = self._finished(self.p)
        return (q for q in (self._remedies() if plain is None else [plain]) if q is not None)

    def _remedies(self) -> Iterator[Poly | None]:
        p, name, interval = self.p, self.class_.name, self.class_.home().bounded()
        if interval is None:
            self._require_a_floor()
            enough = first_true(
                lambda k: (self.doubles and k > 1024) or self._lifted(power_of_two(k)) is not None, 0
            )
            yield self._least(self._lifted, enough)
        elif name == "nonnegative":
            yield self._from(self._lifted, _depth(p, at_least(0, interval)))
        elif name in ("bounded", "qsp"):
            overshoot = max(_depth(p, condition) for condition in self.class_.conditions())
            yield self._from(
                lambda excess: self._finished(p * -round_up(-1 / (1 + excess), 4 + abs(log2(excess)) // 3)),
                overshoot,
            )
        else:
            degree = p.degree + (p.degree + (name == "P")) % 2
            mixes = [
                self._least(partial(self._mixed, m), 0)
                for m in (interior_member(name, degree), X * int(name == "P"))
            ]
            yield from mixes
            least = max(_depth(self.original, condition) for condition in self.class_.conditions()[:2])
            if degree <= _HIGHEST_EXCHANGE and all(
                q is None or _distance(q - p, self.class_) > 2 * least for q in mixes
            ):
                nearest = p * 0 + nearest_member(self.original, self.class_, degree)
                yield self._finished(nearest) or self._least(
                    partial(self._mixed, interior_member(name, degree), start=nearest), 0
                )

    def _lifted(self, amount: fmpq) -> Poly | None:
        q = self._finished(self.p + amount)
        return q if q is None or self.class_.home().bounded() or (q - self.p).degree == 0 else None

    def _mixed(self, member: Poly, amount: fmpq, start: Poly | None = None) -> Poly | None:
        p = self.p if start is None else start
        return self._finished(p - (p - member) * amount)

    def _from(self, remedy: Callable[[fmpq], Poly | None], enough: fmpq) -> Poly | None:
        """The remedy with an amount that is just enough, or with more if rounding to doubles needs it."""
        amount, extra = round_up(enough, 4), max(enough / 64, power_of_two(-60))
        for _ in range(128):
            if (q := remedy(amount)) is not None:
                break
            amount, extra = amount + extra, 2 * extra
        return q

    def _least(self, remedy: Callable[[fmpq], Poly | None], top: int) -> Poly | None:
        """The remedy with about the least amount that works, from 2^top down."""

        def below_top(steps: int) -> Poly | None:
            doublings, part = divmod(top * _STEPS - steps, _STEPS)
            return remedy(power_of_two(doublings) * (1 + fmpq(part, _STEPS)))

        fails = first_true(lambda steps: steps > _SMALLEST_AMOUNT * _STEPS or below_top(steps) is None, 0)
        return below_top(fails - 1) if fails else None

    def _require_a_floor(self) -> None:
        degree, top, region = self.p.degree, self.p.coefficients()[-1], self.class_.home()
        if degree and (
            (region.upper is None and top < 0) or (region.lower is None and top * (-1) ** degree < 0)
        ):
            raise InputError(f"p falls without bound on {region}, so no nonnegative polynomial is near it")

    def _finished(self, q: Poly) -> Poly | None:
        """q, rounded to doubles if they are wanted, provided that it is then a member."""
        name = self.class_.name
        if self.doubles and exact_doubles(q) is None:
            if q.top_bit() > 1000:
                return None
            if name in ("P", "Q"):  # on one grid of multiples, the values at 0 and 1 can be mended exactly
                q = with_end_values(rounded_to(q, power_of_two(q.top_bit() - 50)), name)
            else:
                q = in_doubles(q)
            if exact_doubles(q) is None:
                return None
        return q if is_member(q, self.class_) else None
