"""The a, b, c and d of Sarkar and Yoder's Lemmas 1.4 and 1.5, to any number of digits."""

from flint import fmpq

from ..kernel.arithmetic.chebyshev import height
from ..kernel.arithmetic.grid import LONG
from ..kernel.arithmetic.intervals import UNIT
from ..kernel.arithmetic.numbers import power_of_ten, round_up
from ..kernel.arithmetic.poly import Poly, X
from ..kernel.claims.membership import Member
from ..kernel.claims.squares import FourSquares, Identities
from ..kernel.classes import at_least
from ..kernel.exact.neighbours import rounded_polynomial
from ..kernel.exact.polynomials import RealPoly
from ..numeric.polynomials import constant, of_square, rounded_to
from ..numeric.rationals import bits_for
from ..numeric.reals import top_bit
from ..numeric.regions import REAL_LINE
from ..numeric.searching import doubling
from ..positivity.membership import meets
from .attempts import attempts
from .guesses import is_short
from .markov_lukacs import PositivePart, positive_parts
from .members import rational_member
from .two_squares import Amplitudes, Pair

_SPARE_BITS = 32  # these cost a short series less than a second attempt would


class _RoundedAmplitudes(Amplitudes):
    """For irrational coefficients. Each square factor is rounded apart, so that the product stays >= 0."""

    def __init__(self, member: Member[RealPoly]) -> None:
        self._parts = list(positive_parts(member))

    def to(self, bits: int) -> tuple[Pair, Pair]:
        self._take([_nonnegative_near(part, bits).on(UNIT) for part in self._parts])
        return super().to(bits)


def _nonnegative_near(part: PositivePart, bits: int) -> Poly:
    """A rational polynomial near the square times g, which is positive."""
    h, g = part.factors.square or constant(1), part.g
    bits += max(2 * top_bit(h) + top_bit(g), 0)  # so many cancel in the product
    roundings = (rounded_polynomial(g, places - top_bit(g)).polynomial for places in doubling(bits))
    root = rounded_polynomial(h, bits - top_bit(h)).polynomial
    return root * root * next(f for f in roundings if meets(f, [at_least(0, REAL_LINE)]))


def identities(member: Member[RealPoly], digits: int) -> Identities:
    """The four squares of a member, in the basis that p came in."""
    p, class_ = member.polynomial, member.class_
    places = digits + len(str(p.degree)) + 3  # the roundings of all the coefficients add up
    if isinstance(p, Poly) or p.degree > LONG:
        amplitudes = Amplitudes(rational_member(p, class_, places), class_)
    else:
        amplitudes = _RoundedAmplitudes(member)
    terms = rounded_polynomial(p, bits_for(digits)).polynomial.terms
    unit = power_of_ten(-places)
    spare = 3 * p.degree.bit_length() + (_SPARE_BITS if is_short(terms) else 0)
    for bits in attempts(bits_for(digits) + spare, height(terms) + p.degree, "squares"):
        (c, d), (a, b) = amplitudes.to(bits)
        if class_.ends.degree_parity:
            four = [of_square(f) * X for f in (a.reflected(fmpq(1)), b.reflected(fmpq(1)), c, d)]
        else:
            four = [of_square(f) for f in (a, b, c, d)]
        rounded = [rounded_to(f, unit) for f in four]
        residual = round_up(FourSquares(*rounded).residual(p, class_, bits), 2)
        if residual <= power_of_ten(-digits):
            break
    squares = FourSquares(*(f if p.span else f.on(None) for f in rounded))
    return Identities(class_, residual, squares, p, None if isinstance(p, Poly) else bits)
