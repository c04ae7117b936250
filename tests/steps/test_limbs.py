"""Products in arrays of limbs, against exact ones."""

import math
import random

import pytest
from flint import ctx, fmpq, fmpz_poly

from symqsp.steps import limbs


def middles_for(count, bits, widest_angle):
    """Of factors whose roots are spread over an arc, as a step's are."""
    generator = random.Random(count)
    cosines = (math.cos(widest_angle * (k + 0.5) / count) for k in range(count))
    return [(int(-2 * c * 2**40) << bits - 40) + generator.getrandbits(bits - 40) for c in cosines]


@pytest.mark.parametrize("count", [1, 2, 3, 64, 65, 100])
@pytest.mark.parametrize(("bits", "widest_angle"), [(63, 3.1), (64, 2.0), (300, 0.01)])
@pytest.mark.parametrize("highest_degree", [8, 2**15])
def test_partial_products_multiply_to_the_exact_one(count, bits, widest_angle, highest_degree, monkeypatch):
    monkeypatch.setattr(limbs, "_HIGHEST_DEGREE", highest_degree)
    middles = middles_for(count, bits, widest_angle)
    exact = math.prod(fmpz_poly([1 << bits, middle, 1 << bits]) for middle in middles)
    found = math.prod(limbs.partial_products(middles, bits))
    top = max(range(len(exact)), key=lambda k: abs(exact[k]))
    for k in range(2 * count + 1):
        assert abs(fmpq(found[k], found[top]) - fmpq(exact[k], exact[top])) < fmpq(1, 2 ** (bits - 16))


def test_the_threads_do_not_change_the_product():
    middles, threads, found = middles_for(20_000, 100, 3.14), ctx.threads, []
    try:
        for ctx.threads in (1, 3):
            found.append(limbs.partial_products(middles, 100))
    finally:
        ctx.threads = threads
    assert found[0] == found[1]
