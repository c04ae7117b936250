"""What the angles of generalised QSP realise. The two conventions are defined in docs/conventions.md."""

from collections.abc import Sequence

from flint import arb, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly

from ..limits import afford, within, working_bits
from ..memory import remembered
from ..progress import track
from .circle import CirclePoly
from .circuits import Row, drift, multiply_out, nearest_integer
from .gaussian import Gaussian, by_parts
from .numbers import power_of_two

GQSP_CONVENTIONS = ("gqsp", "gqsp-xz")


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
    count, unit, rows = len(theta), fmpz(2) ** working_bits(bits), []
    afford(8 * within("degree", count - 1, "the degree"), bits, "the product of the angles")
    largest = int(max(map(abs, [*theta, *phi, lam])))
    with ctx.workprec(working_bits(bits + 16 + 2 * count.bit_length() + largest.bit_length())):
        angles = list(map(arb, theta)), list(map(arb, phi)), arb(lam)
        about_z, about_x, first = to_xz(*angles) if convention == "gqsp" else angles
        for k, (turn, tilt) in enumerate(zip(track(about_z, "multiplying out"), about_x, strict=True)):
            # The top row of e^(i tilt X) e^(i turn Z) is (cos(tilt) e^(i turn), i sin(tilt) e^(-i turn)).
            (sine, cosine), (s, c) = tilt.sin_cos(), (turn if k else turn + first).sin_cos()
            t, d = (s, c) if k else (turn - first).sin_cos()
            entries = [nearest_integer(v * unit) for v in (cosine * c, cosine * s, sine * t, sine * d)]
            polys = [fmpz_poly([0, entry] if k else [entry]) for entry in entries]
            rows.append(Row(Gaussian(*polys[:2]), Gaussian(*polys[2:]), min(k, 1)))
    entry = by_parts(fmpq_poly, multiply_out(rows, unit).a) * power_of_two(-bits)
    return CirclePoly.of(entry), drift(count, bits)
