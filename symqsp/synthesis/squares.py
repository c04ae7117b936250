"""Writes a polynomial that is nonnegative on the whole line as two squares, to any accuracy."""

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly

from ..core import squares
from ..core.document import Json, encode_polynomial
from ..core.intervals import REAL_LINE, UNIT
from ..core.limits import doubling
from ..core.numbers import bits_for, format_number, power_of_ten, power_of_two, round_up
from ..core.polynomial import Polynomial, X, on_span, reflect, rounded_to, series_of, span_of
from ..core.products import fixed_point, interleaved_product
from ..positivity.signs import split_square
from .roots import Roots

Pair = tuple[Polynomial, Polynomial]


def half_product(series: fmpq_poly, roots: list[acb], bits: int) -> tuple[fmpq_poly, fmpq_poly]:
    """Series u and v with u^2 + v^2 near a positive series: u + iv takes its roots above the axis."""
    half = series.degree() // 2
    with ctx.workprec(bits + 64):
        upper = sorted(roots, key=lambda t: t.imag.mid())[half:]
        factors = [acb_poly([1, -2 * t, 1]) for t in sorted(upper, key=lambda t: t.real.mid())]
        top = arb(abs(series.leading_coefficient()) / (2 if half else 1)).sqrt()
        terms = interleaved_product([acb_poly([top]), *factors]).coeffs()[half:]
        parts = (fixed_point([c.real for c in terms], bits), fixed_point([c.imag for c in terms], bits))
    u, v = ((2 * fmpq_poly(part) - part[0]) * power_of_two(-bits) for part in parts)
    return u, v


class TwoSquares:
    """A Chebyshev series f as u^2 + v^2. Its exact square factor is taken out first, so roots are simple."""

    def __init__(self, f: Polynomial) -> None:
        self._span = span_of(f)
        self._root, positive = split_square(f, REAL_LINE) if f else (f, f + 1)
        self._series = series_of(positive)
        self._roots = Roots(self._series)

    def to(self, bits: int) -> Pair:
        u, v = half_product(self._series, self._roots.to(bits), bits)
        return on_span(u, self._span) * self._root, on_span(v, self._span) * self._root


class Amplitudes:
    """For a member of P or Q, both whole-line factors as two squares of Chebyshev series on [0, 1]."""

    def __init__(self, p: Polynomial, name: str) -> None:
        factors = squares.whole_line_factors(p.to_chebyshev(UNIT), name)
        assert factors is not None
        self._first = TwoSquares(factors[0])
        self._second = None if reflect(factors[0], fmpq(1)) == factors[1] else TwoSquares(factors[1])

    def to(self, bits: int) -> tuple[Pair, Pair]:
        u, v = self._first.to(bits)
        return (u, v), self._second.to(bits) if self._second else (reflect(u, fmpq(1)), reflect(v, fmpq(1)))


def lemma_claims(p: Polynomial, name: str, digits: int) -> Json:
    """The claims `squares` and `residual` for a member, in the basis that p came in."""
    amplitudes, unit = Amplitudes(p, name), power_of_ten(-digits - len(str(p.degree)) - 3)
    for bits in doubling(bits_for(digits) + 128):
        (c, d), (a, b) = amplitudes.to(bits)
        if name == "P":
            four = [squares.of_square(f) * X for f in (reflect(a, fmpq(1)), reflect(b, fmpq(1)), c, d)]
        else:
            four = [squares.of_square(f) for f in (a, b, c, d)]
        named = {key: rounded_to(f, unit) for key, f in zip(squares.NAMES, four, strict=True)}
        if (residual := round_up(squares.residual_bound(p, name, named), 2)) <= power_of_ten(-digits):
            break
    written = {key: encode_polynomial(f if span_of(p) else f.to_monomial()) for key, f in named.items()}
    return {"squares": written, "residual": format_number(residual)}
