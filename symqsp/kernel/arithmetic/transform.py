"""A cosine sum at equally spaced angles, in fixed point. docs/rounding.md proves the bound.

This is the four-step FFT (Bailey, "FFTs in external or hierarchical memory", 1990): transform the columns of
a table, multiply by twiddle factors, and transform the rows. Many short transforms then share their roots of
unity, so they run side by side on packed integers.
"""

from collections.abc import Sequence

from flint import arb, ctx, fmpq, fmpz

from ..limits import working_bits
from ..progress import track
from .fixed_point import Packing, nearest_integer

Vector = tuple[fmpz, fmpz]  # packed real parts, and packed imaginary parts
Roots = list[tuple[int, int]]

_LANES = 128  # transforms side by side: enough to hide Python's cost per call, and few enough for the cache
_ERROR_PER_POINT = 4  # by the theorem, each output is within 4N of the truth
_ZERO = fmpz(0), fmpz(0)


def guard_bits(cells: int) -> int:
    """g. Dividing by 2^g brings the transform's error to 1/2, which leaves 1/2 for rounding the sample."""
    transform_error = _ERROR_PER_POINT * 2 * cells
    return transform_error.bit_length()  # it is a power of two, so 2^g is twice as large


def cosine_sums(coefficients: Sequence[int], cells: int) -> list[int]:
    """Integers within 1 of 2^-guard_bits sum c_k cos(pi k j/cells), for j = 0..cells.

    That holds for all real c_k within 1 of the coefficients, of which there are at most `cells`. `cells` is a
    power of two, and at least 32.
    """
    points = 2 * cells  # N
    width = 1 << (points.bit_length() // 2)  # W
    height = points // width  # H
    # S. No number in the transform, exact or computed, exceeds this.
    largest = sum(map(abs, coefficients)) + 2 * _ERROR_PER_POINT * points
    bits = working_bits(largest.bit_length() + 2)  # b, so that 2^-b < 1/4S

    # The cosine is even, so a term may move from k to -k. That empties the right half of the table.
    table = [0] * points
    for k, c in enumerate(coefficients):
        table[k if k % width <= width // 2 else -k] = c

    # Transform the columns, and multiply by the twiddle factors.
    coarse, fine = _roots(height, height // 2, bits), _roots(points, width, bits)
    real: list[list[int]] = [[] for _ in range(height // 2 + 1)]  # the other rows give mirror images
    imag: list[list[int]] = [[] for _ in real]
    used = [k for k in range(width // 2 + 1) if not k or any(table[k::width])]  # an odd series has half
    for batch in track(_batches(len(used)), "transforming"):
        columns = used[batch.start : batch.stop]
        packing = Packing(len(columns), 2 * bits, bits)
        rows = ([table[start + k] for k in columns] for start in range(0, points, width))
        vectors = [(packing.pack(row), fmpz(0)) if any(row) else _ZERO for row in rows]
        for j, vector in enumerate(_fft(vectors, _as_fmpz(coarse), packing)[: len(real)]):
            for k, x, y in zip(columns, *map(packing.unpack, vector), strict=True):
                (a, b), (c, d) = coarse[j * k // width], fine[j * k % width]
                cosine, sine = (a * c - b * d) >> bits, (a * d + b * c) >> bits
                real[j].append((x * cosine - y * sine) >> bits)
                imag[j].append((x * sine + y * cosine) >> bits)

    # Transform the rows. Their real parts, without the guard bits, overwrite the table.
    roots, guard = _as_fmpz(_roots(width, width // 2, bits)), guard_bits(cells)
    # If the series is odd but for its constant, the samples half a turn apart add up to twice that.
    opposite, rest = divmod(2 * table[0], 1 << guard)
    computed = width if rest or any(coefficients[2::2]) else width // 2
    for batch in track(_batches(len(real)), "transforming"):
        packing = Packing(len(batch), 2 * bits, bits)
        unguarded = Packing(len(batch), 2 * bits, guard)
        parts = [map(packing.pack, zip(*part[: len(batch)], strict=True)) for part in (real, imag)]
        packed = dict(zip(used, zip(*parts, strict=True), strict=True))
        vectors = [packed.get(k, _ZERO) for k in range(width)]
        del real[: len(batch)], imag[: len(batch)]
        for i, (sums, _) in enumerate(_fft(vectors, roots, packing)[:computed]):
            samples = unguarded.unpack(unguarded.rounded(sums))
            table[i * height + batch.start : i * height + batch.stop] = samples
            if computed < width:
                start = cells + i * height + batch.start
                table[start : start + len(batch)] = [opposite - sample for sample in samples]
    for j in range(height // 2 + 1, height):  # the output at j is that at -j
        table[j:cells:height] = table[points - j : cells : -height]
    del table[cells + 1 :]
    return table


def _batches(count: int) -> list[range]:
    """range(count), cut into nearly equal parts of about _LANES."""
    parts = max(count // _LANES, 1)
    return [range(count * k // parts, count * (k + 1) // parts) for k in range(parts)]


def _roots(order: int, count: int, bits: int) -> Roots:
    """2^bits exp(2 pi i k/order) for k below `count`. Each part is within 1."""
    with ctx.workprec(bits + 16):
        unit = arb(2) ** bits
        pairs = (arb.sin_cos_pi_fmpq(fmpq(2 * k, order)) for k in range(count))
        return [(int(nearest_integer(c * unit)), int(nearest_integer(s * unit))) for s, c in pairs]


def _as_fmpz(roots: Roots) -> list[Vector]:
    return [(fmpz(cosine), fmpz(sine)) for cosine, sine in roots]


def _fft(vectors: list[Vector], roots: list[Vector], packing: Packing) -> list[Vector]:
    """Output j is the sum of vectors[k] z^(jk), by radix 2. `roots` has the first half of the powers of z."""
    if all(vector is _ZERO for vector in vectors[1:]):
        return vectors[:1] * len(vectors)
    evens, odds = _fft(vectors[::2], roots[::2], packing), _fft(vectors[1::2], roots[::2], packing)
    sums, differences = [], []
    for k, ((a, b), (x, y), (cosine, sine)) in enumerate(zip(evens, odds, roots, strict=True)):
        if k and (x or y):  # the first root is 1
            x, y = packing.rounded(x * cosine - y * sine), packing.rounded(x * sine + y * cosine)
        sums.append((a + x, b + y))
        differences.append((a - x, b - y))
    return sums + differences
