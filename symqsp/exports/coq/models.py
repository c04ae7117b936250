"""Rehearses the arithmetic of models.v and functions.v, to find the hints and the precision that it needs.

Nothing here is trusted, and the roundings need not be those of Coq: they only have to be about as large.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from flint import arb, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly

from ...kernel.arithmetic import balls
from ...kernel.arithmetic.chebyshev import from_palindrome, scaled_integers, to_palindrome
from ...kernel.arithmetic.numbers import power_of_two
from .cosines import series_through, values_at_roots
from .targets import NotCovered, Term
from .terms import integers

_LONGEST = 2**13  # terms in a model or a hint; Coq multiplies two such series in several minutes
_SPARE_HALVINGS = 12  # so that arguments up to about 2^12 are brought near enough to 0
_EXTRA_BITS = 32
_ATTEMPTS = 5  # each with twice the extra bits
_DOUBLED = {"Pi", "Cos", "Sin", "Exp", "Sqrt"}  # these keep only half of the bits


class Model(NamedTuple):
    """A Chebyshev series in fixed point, and a bound on its error."""

    terms: fmpz_poly
    radius: fmpz = fmpz(0)

    def plus(self, other: "Model") -> "Model":
        return Model(self.terms + other.terms, self.radius + other.radius)

    def opposite(self) -> "Model":
        return Model(-self.terms, self.radius)

    def minus(self, other: "Model") -> "Model":
        return self.plus(other.opposite())

    def widened(self, error: fmpz) -> "Model":
        return Model(self.terms, self.radius + error)

    def over(self, divisor: fmpz | int) -> "Model":
        terms = (self.terms // divisor).coeffs()
        while terms and abs(terms[-1]) <= 1:
            terms.pop()
        return Model(fmpz_poly(terms), self.radius // divisor + 1 + 2 * len(self.terms))

    @property
    def reach(self) -> fmpz:
        return sum(map(abs, self.terms.coeffs()), self.radius)

    @property
    def lowest(self) -> fmpz:
        return self.terms[0] + abs(self.terms[0]) - self.reach


class Precision(NamedTuple):
    """Results are in units of 2^-bits, and a term is evaluated with `extra` bits more."""

    bits: int
    extra: int

    @property
    def halvings(self) -> int:
        return (self.bits + self.extra) // 4 + _SPARE_HALVINGS

    def half_pi(self) -> fmpz:
        with ctx.workprec(self.bits + self.extra + 16):
            return (balls.midpoint(arb.pi()) * power_of_two(self.bits + self.extra - 1)).floor()

    def __str__(self) -> str:
        return f"Build_precision (2 ^ {self.bits}) (2 ^ {self.extra}) {self.halvings} {self.half_pi()}"


class Rehearsed(NamedTuple):
    """A term as Coq is to read it, with its hints; and its Chebyshev series."""

    text: str
    series: fmpq_poly


class _Imprecise(Exception):
    """More bits may help."""


def precisions(terms: Sequence[Term], bits: int) -> Iterator[Precision]:
    is_doubled = any(map(_is_doubled, terms))
    first = bits + 4 * _SPARE_HALVINGS + _EXTRA_BITS if is_doubled else _EXTRA_BITS
    return (Precision(bits, first << attempt) for attempt in range(_ATTEMPTS))


def _is_doubled(term: Term) -> bool:
    return term.constructor in _DOUBLED or any(map(_is_doubled, term.arguments))


def rehearse(
    term: Term, places: Sequence[fmpq_poly], bits: int, tolerance: fmpq
) -> tuple[Precision, list[Rehearsed]]:
    """The term at each of these x, which are linear in t, to well within the tolerance. Or NotCovered."""
    for precision in precisions([term], bits):
        try:
            return precision, [_Arithmetic(precision).rehearsed(term, x, tolerance) for x in places]
        except _Imprecise:
            continue
    raise NotCovered


def constant_text(term: Term, precision: Precision) -> str:
    """A term with no x, as Coq is to read it. NotCovered unless it is good to the precision's last bit."""
    try:
        return _Arithmetic(precision).rehearsed(term, fmpq_poly(), power_of_two(-precision.bits)).text
    except _Imprecise:
        raise NotCovered from None


class _Arithmetic:
    def __init__(self, precision: Precision) -> None:
        self._precision, self._bits = precision, precision.bits + precision.extra
        self._one = fmpz(1) << self._bits
        self._unit = Model(fmpz_poly([self._one]))

    def rehearsed(self, term: Term, x: fmpq_poly, tolerance: fmpq) -> Rehearsed:
        text, model = self._evaluated(term, Model(scaled_integers(x, self._bits), fmpz(len(x) + 3)))
        if 2**_SPARE_HALVINGS * model.radius > tolerance * self._one:
            raise _Imprecise
        return Rehearsed(text, fmpq_poly(model.terms) / self._one)

    def _evaluated(self, term: Term, x: Model) -> tuple[str, Model]:
        constructor, value = term.constructor, term.value
        if constructor == "X":
            return "X", x
        if constructor == "Pi":
            return "Pi", self._half_pi().plus(self._half_pi())
        if constructor in ("Int", "Ratio"):
            text = f"(Int ({value}))" if constructor == "Int" else f"(Ratio ({value.p}) {value.q})"
            return text, Model(self._unit.terms * value.p).over(value.q)
        texts, models = zip(*(self._evaluated(argument, x) for argument in term.arguments), strict=True)
        model, hints = self._applied(term, *models)
        words = [*texts, *(integers(hint.coeffs()) for hint in hints)]
        if constructor in ("Power", "Cheb"):
            words.insert(1 if constructor == "Power" else 0, str(value))
        return f"({constructor} {' '.join(words)})", model

    def _applied(self, term: Term, *operands: Model) -> tuple[Model, list[fmpz_poly]]:
        """The model of one operation, and its hints."""
        m, n = operands[0], operands[-1]
        match term.constructor:
            case "Plus":
                return m.plus(n), []
            case "Minus":
                return m.minus(n), []
            case "Opposite":
                return m.opposite(), []
            case "Times":
                return self._times(m, n), []
            case "Power" | "Cheb":
                return self._recurrence(m, int(term.value), term.constructor == "Cheb"), []
            case "Cos":
                return self._cosine(m), []
            case "Sin":
                return self._cosine(self._half_pi().minus(m)), []
            case "Exp":
                return self._exponential(m), []
            case "Over":
                inverse, hint = self._inverse(n)
                return self._times(m, inverse), [hint]
            case "Sqrt":
                return self._square_root(m)
            case "Sign":
                return self._signum(m)
            case "Abs":
                return self._absolute(m)
        distance, hints = self._absolute(m.minus(n))
        return m.plus(n).plus(distance if term.constructor == "Max" else distance.opposite()).over(2), hints

    def _times(self, m: Model, n: Model) -> Model:
        if len(m.terms) + len(n.terms) > 2 * _LONGEST:
            raise NotCovered
        twice = 2 * from_palindrome(to_palindrome(fmpq_poly(m.terms)) * to_palindrome(fmpq_poly(n.terms)))
        radius = 2 * (m.radius * n.reach + (m.reach - m.radius) * n.radius)
        if radius.bit_length() > 4 * self._bits + _LONGEST:  # it would only go on squaring
            raise _Imprecise
        return Model(twice.numer(), radius).over(2 * self._one)

    def _recurrence(self, m: Model, count: int, is_chebyshev: bool) -> Model:
        current, following = self._unit, m
        for _ in range(count):
            step = self._times(m, following)
            current, following = following, step.plus(step).minus(current) if is_chebyshev else step
        return current

    def _cosine(self, m: Model) -> Model:
        halvings = self._precision.halvings
        u = m.over(2**halvings).widened(fmpz(4 * len(m.terms)))
        square = self._times(u, u)
        c = self._unit.minus(square.over(2)).widened(2 * self._times(square, square).reach)
        for _ in range(halvings):
            square = self._times(c, c)
            c = square.plus(square).minus(self._unit)
        return c

    def _exponential(self, m: Model) -> Model:
        halvings = 2 * self._precision.halvings
        u = m.over(2**halvings).widened(fmpz(4 * len(m.terms)))
        e = self._unit.plus(u).widened(2 * self._times(u, u).reach)
        for _ in range(halvings):
            e = self._times(e, e)
        return e

    def _half_pi(self) -> Model:
        guess = Model(fmpz_poly([self._precision.half_pi()]))
        return guess.widened(2 * self._cosine(guess).reach)

    def _inverse(self, m: Model) -> tuple[Model, fmpz_poly]:
        if 4 * m.radius >= abs(m.terms[0]):
            raise _Imprecise
        side = 1 if m.terms[0] > 0 else -1
        accuracy = self._precision.bits + self._precision.extra // 2
        h = self._interpolated(Model(m.terms * side), lambda y: self._one**2 / y, accuracy) * side
        defect = self._unit.minus(self._times(Model(h), m)).reach
        if 4 * defect > self._one:
            raise _Imprecise
        return Model(h, 2 * Model(h).reach * defect // self._one + 1), _as_hint(h, m)

    def _square_root(self, m: Model) -> tuple[Model, list[fmpz_poly]]:
        root = Model(self._interpolated(m, lambda y: (y * self._one).sqrt(), self._bits - _EXTRA_BITS))
        defect = m.minus(self._times(root, root)).reach
        model, hints = self._absolute(root)
        return model.widened((defect * self._one).isqrt() + 1), [_as_hint(root.terms, m), *hints]

    def _floor(self, m: Model) -> tuple[Model, fmpz, fmpz_poly]:
        """The model with a positive mean, a lower bound on that, and the hint that gives the bound."""
        upright = m if m.terms[0] >= 0 else m.opposite()
        if upright.lowest + 2 * m.radius >= 0:
            return upright, upright.lowest, fmpz_poly()
        with ctx.workprec(self._bits + _EXTRA_BITS):
            least = balls.midpoint(min(values_at_roots(upright.terms, 8 * len(m.terms)))).floor()
        lowered = Model(upright.terms - least // 2)
        accuracy = m.reach.bit_length() - least.bit_length() + _SPARE_HALVINGS
        h = Model(self._interpolated(lowered, lambda y: (y * self._one).sqrt(), accuracy))
        return upright, upright.minus(self._times(h, h)).lowest, h.terms

    def _absolute(self, m: Model) -> tuple[Model, list[fmpz_poly]]:
        upright, floor, hint = self._floor(m)
        return upright.widened(abs(floor) - floor), [hint]

    def _signum(self, m: Model) -> tuple[Model, list[fmpz_poly]]:
        _, floor, hint = self._floor(m)
        if floor <= 2**_SPARE_HALVINGS * m.radius:
            raise _Imprecise
        return self._unit if m.terms[0] >= 0 else self._unit.opposite(), [hint]

    def _interpolated(self, m: Model, function: Callable[[arb], arb], accuracy: int) -> fmpz_poly:
        """A series for the function of a positive model, cut where its terms fall to 2^-accuracy of it."""
        count = 2 << len(m.terms).bit_length()
        while count <= 2 * _LONGEST:
            with ctx.workprec(2 * self._bits + _EXTRA_BITS):
                values = values_at_roots(m.terms, count)
                if not all(value > 0 for value in values):
                    break
                series = series_through(list(map(function, values)))
            negligible = max(abs(series[0]) >> accuracy, fmpz(1))
            length = max(k + 1 for k in range(count) if k == 0 or abs(series[k]) > negligible)
            if 4 * length <= 3 * count:
                return series.truncate(length)
            count *= 2
        raise NotCovered


def _as_hint(series: fmpz_poly, argument: Model) -> fmpz_poly:
    """For a constant argument Coq finds the hint itself, so the same term serves at every point."""
    return series if len(argument.terms) > 1 else fmpz_poly()
