"""Angles of generalised QSP for a member of gqsp, by the same completion and stripping as real phases."""

from collections.abc import Iterator, Sequence
from functools import cache

from flint import acb, arb, ctx

from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.circuits import Row
from ..kernel.arithmetic.gaussian import Gaussian, flipped, parts
from ..kernel.arithmetic.gqsp import to_xz
from ..kernel.arithmetic.numbers import log2, power_of_ten
from ..kernel.circuits.gqsp import AngleCircuit, AnyAngles, GqspAngles, rational_gqsp_angles
from ..kernel.claims.circuits import Fit
from ..kernel.conventions import ANGLE_CONVENTIONS
from ..kernel.exact.circles import ComplexPoly
from ..kernel.limits import afford
from ..numeric.rationals import bits_for
from ..squares.members import rational_circle_member
from ..squares.outer import OuterFactor
from .complements import outer_complement
from .completion import completed
from .phases import fit_of, in_decimals, places_for, product_bits, rounded_angles, stripping_bits
from .stripping import rotations_of

Triple = tuple[list[arb], list[arb], arb]


def from_xz(theta: Sequence[arb], phi: Sequence[arb], lam: arb) -> Triple:
    """Angles of gqsp with the same U00 as these angles of gqsp-xz."""
    right = arb.pi() / 2
    new_phi = [*(2 * (t + right) for t in theta[-2::-1]), arb(0)]
    new_lambda = lam + theta[-1] + right - sum(new_phi, arb(0)) / 2 - len(new_phi) * right
    return list(phi[::-1]), new_phi, new_lambda


def _euler_angles(rows: list[tuple[acb, acb]]) -> Triple:
    """gqsp-xz for a product of rotations with these top rows. Each is e^(i l Z) e^(i phi X) e^(i r Z)."""
    lefts, tilts, rights = [], [], []
    for alpha, beta in rows:
        total, difference = alpha.mid().arg().mid(), acb(beta.imag, -beta.real).mid().arg().mid()
        lefts.append((total + difference) / 2)
        tilts.append(arb.atan2(abs(beta).mid(), abs(alpha).mid()))
        rights.append((total - difference) / 2)
    return [right + left for right, left in zip(rights, [*lefts[1:], arb(0)], strict=True)], tilts, lefts[0]


def _stripped(row: Row, bits: int) -> Triple:
    a, b, degree = row
    is_swapped = not any(parts(b))  # then a is one power of z, and only its highest term tells anything
    *inner, (c, s) = rotations_of(Row(b, flipped(a, degree), degree) if is_swapped else row, bits)
    first = (c.conjugate(), s.conjugate()) if is_swapped else (-s, c)
    return _euler_angles([first, *((c.conjugate(), s.conjugate()) for c, s in reversed(inner))])


def _rounded(angles: Triple, places: int) -> GqspAngles:
    theta, phi, lam = angles
    return GqspAngles(
        rounded_angles(theta, places), rounded_angles(phi, places), *rounded_angles([lam], places)
    )


def candidate_angles(p: CirclePoly, convention: str, digits: int) -> Iterator[GqspAngles]:
    """Ever dearer angles for a member of gqsp, with the decimal places that `digits` needs."""
    start, degree = max(p.lowest_power, 0), p.width + max(p.lowest_power, 0)
    afford(degree, 0, "the polynomial")

    @cache
    def outer() -> OuterFactor:
        return outer_complement(p.terms(min(p.lowest_power, 0)), degree)

    places = places_for(digits, 2 * degree + 3)
    for bits in stripping_bits(digits, degree + 1):
        a = Gaussian(p.real.scaled_integers(bits), p.imag.scaled_integers(bits)).left_shift(start)
        row = completed(a, degree, bits, outer)
        with ctx.workprec(bits + degree.bit_length() + 8):
            found = _stripped(row, bits)
            if ANGLE_CONVENTIONS[convention].factors == "M":
                found = from_xz(*found)
            angles = _rounded(found, places)
        yield angles


def fitting_angles(p: ComplexPoly, convention: str, digits: int) -> Fit:
    """Angles, and their error, for a member of gqsp."""
    member = rational_circle_member(p, places_for(digits, 2 * p.width + 3))
    for angles in candidate_angles(member, convention, digits):
        count = len(angles.theta)
        fit = fit_of(
            AngleCircuit(angles, p, product_bits(places_for(digits, 2 * count + 1), count)), convention
        )
        if fit.error <= power_of_ten(-digits):
            break
    return fit


def converted_angles(exact: AnyAngles, convention: str, to: str, digits: int) -> GqspAngles:
    """Angles with the same U00 in another convention, rounded to move it by under 10^-digits."""
    factors = ANGLE_CONVENTIONS[to].factors
    places = places_for(digits, 2 * len(exact.theta) + 1)
    if ANGLE_CONVENTIONS[convention].factors == factors:
        theta, phi = in_decimals(exact.theta, places), in_decimals(exact.phi, places)
        return GqspAngles(theta, phi, *in_decimals([exact.lambda_], places))
    angles, _ = rational_gqsp_angles(exact, bits_for(places) + 64)
    largest = max(map(abs, [*angles.theta, *angles.phi, angles.lambda_]))
    with ctx.workprec(bits_for(places) + max(log2(largest + 1), 0) + 64):
        given = list(map(arb, angles.theta)), list(map(arb, angles.phi)), arb(angles.lambda_)
        return _rounded((from_xz if factors == "M" else to_xz)(*given), places)
