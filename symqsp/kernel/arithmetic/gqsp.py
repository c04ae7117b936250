"""What the angles of generalised QSP realise. The conventions are defined in docs/conventions.md."""

from collections.abc import Sequence

from flint import arb, ctx, fmpq, fmpq_poly

from ..conventions import ANGLE_CONVENTIONS, angle_convention
from ..limits import afford, within, working_bits
from ..memory import remembered
from ..progress import track
from .circle import CirclePoly
from .fixed_point import nearest_integers
from .gaussian import Gaussian, by_parts
from .numbers import power_of_two
from .rotations import drift, fixed_product

GQSP_CONVENTIONS = tuple(ANGLE_CONVENTIONS)


def to_xz(theta: Sequence[arb], phi: Sequence[arb], lam: arb) -> tuple[list[arb], list[arb], arb]:
    """Angles of gqsp-xz with the same U00 as these angles of gqsp."""
    right = arb.pi() / 2
    overall = sum(phi, arb(0)) / 2 + len(phi) * right  # each rotation is i e^(i phi/2) times one in SU(2)
    return (
        [*(p / 2 - right for p in phi[-2::-1]), arb(0)],
        list(theta[::-1]),
        lam + overall + phi[-1] / 2 - right,
    )


@remembered
def realised_by(
    theta: Sequence[fmpq], phi: Sequence[fmpq], lam: fmpq, convention: str, bits: int
) -> tuple[CirclePoly, fmpq]:
    """A polynomial near U00, and a bound on their distance on the circle."""
    count = len(theta)
    parts: list[arb] = []
    afford(8 * within("degree", count - 1, "the degree"), bits, "the product of the angles")
    largest = int(max(map(abs, [*theta, *phi, lam])))
    with ctx.workprec(working_bits(bits + 16 + 3 * count.bit_length() + largest.bit_length())):
        angles = list(map(arb, theta)), list(map(arb, phi)), arb(lam)
        about_z, about_x, first = to_xz(*angles) if angle_convention(convention).factors == "M" else angles
        for k, (z_angle, x_angle) in enumerate(zip(track(about_z, "taking sines"), about_x, strict=True)):
            # The top row of e^(i x X) e^(i z Z) is (cos(x) e^(i z), i sin(x) e^(-i z)).
            # The first factor is also multiplied by e^(i first Z) from the left.
            sine, cosine = x_angle.sin_cos()
            sin_a, cos_a = (z_angle if k else z_angle + first).sin_cos()
            sin_b, cos_b = (sin_a, cos_a) if k else (z_angle - first).sin_cos()
            parts += (cosine * cos_a, cosine * sin_a, sine * sin_b, sine * cos_b)
        integers = nearest_integers(parts, bits)
    numbers = list(map(Gaussian, integers[::2], integers[1::2]))
    rotations = list(zip(numbers[::2], numbers[1::2], strict=True))
    entry = by_parts(fmpq_poly, fixed_product(rotations, bits, entries=1)[0]) * power_of_two(-bits)
    return CirclePoly.of(entry), drift(count, bits)
