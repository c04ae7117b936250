"""Packed integers, and the transform, values and products built on them, against slower plain methods."""

import random

import pytest
from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly, fmpz
from hypothesis import given
from hypothesis import strategies as st

from symqsp.kernel.arithmetic import transform
from symqsp.kernel.arithmetic.fixed_point import Packing, nearest_integer
from symqsp.kernel.arithmetic.gaussian import Gaussian, parts
from symqsp.kernel.arithmetic.grid import Grid
from symqsp.kernel.arithmetic.intervals import Interval
from symqsp.kernel.arithmetic.poly import Poly
from symqsp.kernel.arithmetic.rotations import drift, fixed_product


@given(st.data(), st.integers(1, 70))
def test_packed_entries_do_not_disturb_each_other(data, bits):
    most, shift = 2**bits - 1, data.draw(st.integers(1, bits))
    entry = st.sampled_from([-most, -1, 0, most]) | st.integers(-most, most)
    entries = data.draw(st.lists(entry, min_size=1, max_size=6))
    packing = Packing(len(entries), bits, shift)
    vector = packing.pack(entries)
    assert packing.unpack(vector) == entries
    assert packing.unpack(packing.reversed(vector)) == entries[::-1]
    assert packing.unpack(packing.rounded(vector)) == [(v + 2 ** (shift - 1)) >> shift for v in entries]


@pytest.mark.parametrize("cells", [32, 64, 512, 2**16])  # the last takes several batches
@pytest.mark.parametrize(
    ("kind", "bits"),
    [("random", 3), ("random", 300), ("equal", 120), ("one", 120), ("odd", 120), ("step", 120)],
)
def test_the_transform_is_within_1_of_arbs(cells, kind, bits):
    generator, count = random.Random(cells), cells if cells < 100 else cells // 4
    coefficients = {
        "random": [generator.randrange(-(2**bits), 2**bits) for _ in range(count)],
        "equal": [1 - 2**bits] * count,
        "odd": [generator.randrange(2**bits) if k % 2 or not k else 0 for k in range(count)],
        "step": [2**bits, *(generator.randrange(2**bits) * (k % 2) for k in range(1, count))],
        "one": [0] * (count - 1) + [2**bits - 1],
    }[kind]
    samples = transform.cosine_sums(coefficients, cells)
    assert len(samples) == cells + 1
    with ctx.workprec(bits + 64):
        exact = acb.dft([c + 1 for c in coefficients] + [0] * (2 * cells - count))
        unit = arb(2) ** -transform.guard_bits(cells)
        assert all(abs(ball.real * unit - sample) < 1 for ball, sample in zip(exact, samples, strict=False))


@pytest.mark.parametrize("bits", [None, 8, 96, 256])
@pytest.mark.parametrize("stride", [1, 2])
def test_values_on_the_grid_are_sharp_enclosures(bits, stride):
    generator, span = random.Random(stride), Interval(fmpq(-1, 3), fmpq(5))
    terms = [generator.randrange(-999, 999) * (k % stride == 0) for k in range(255)]
    p, tiny = Poly(fmpq_poly(terms, 1000), span), fmpq(1, 10**90)
    ts = [0, 1, -1, tiny, 1 - tiny, tiny - 1, *(fmpq(generator.randrange(-999, 999), 999) for _ in range(20))]
    xs, grid = [span.at(fmpq(t)) for t in ts], Grid(p, bits)
    for x, ball in zip(xs, grid.values(xs), strict=True):
        assert abs(ball.mid().fmpq() - p(x)) <= ball.rad().fmpq() <= 2 * grid.slack / fmpq(2) ** grid.scale


def matrix_product(rows):
    """The top row of R_0 diag(z, 1) R_1 ... in balls."""
    a, b = (acb_poly([entry]) for entry in rows[0])
    for c, s in rows[1:]:
        a, b = a.left_shift(1) * c - b * s.conjugate(), a.left_shift(1) * s + b * c.conjugate()
    return a, b


@pytest.mark.parametrize("count", [1, 2, 3, 4, 5, 32, 33, 70, 135])
@pytest.mark.parametrize("kind", ["real", "complex", "symmetric", "nearly symmetric", "equal"])
@pytest.mark.parametrize("bits", [12, 77, 3000])
def test_a_product_is_within_its_drift(count, kind, bits):
    generator = random.Random(count)
    angles = [generator.uniform(-4, 4) for _ in range(count)]
    if kind == "equal":
        angles = [0.001] * count
    elif kind.endswith("symmetric"):
        angles[1:-1] = [angles[min(k, count - 1 - k)] for k in range(1, count - 1)]
        angles[count // 3] += kind == "nearly symmetric"
    with ctx.workprec(bits + 2 * count + 64):
        rows, unit = [(acb(arb(t).cos()), acb(arb(t).sin())) for t in angles], arb(2) ** bits
        if kind == "complex":
            rows = [tuple(v * acb(0, generator.uniform(-4, 4)).exp() for v in row) for row in rows]

        def rounded(v):
            real, imag = nearest_integer(v.real * unit), nearest_integer(v.imag * unit)
            return Gaussian(real, imag) if kind == "complex" else real

        found = fixed_product([(rounded(c), rounded(s)) for c, s in rows], bits)
        errors = [
            sum(acb_poly(part) * factor for part, factor in zip(parts(f), (1, acb(0, 1)), strict=False))
            - exact * acb(unit)
            for f, exact in zip(found, matrix_product(rows), strict=True)
        ]
        for k in range(7):
            z = acb(0, k).exp()
            assert sum(abs(error(z)) for error in errors) < drift(count, bits) * fmpz(2) ** bits / 2
