"""The kernel's proofs that take nearly linear time: arcs, series, tails and the weights of a reference."""

import json
from fractions import Fraction

import mpmath
import pytest
from flint import ctx, fmpq, fmpq_poly
from hypothesis import given, settings
from hypothesis import strategies as st

import symqsp
from symqsp.kernel.arithmetic import balls, differences
from symqsp.kernel.arithmetic.intervals import SYMMETRIC, Interval
from symqsp.kernel.arithmetic.poly import Poly, X
from symqsp.kernel.arithmetic.tails import decide_tail
from symqsp.kernel.targets.ellipses import interpolant, interpolation_error, largest_on_ellipse
from symqsp.kernel.targets.error_models import ErrorModels, Stretch
from symqsp.kernel.targets.expressions import parse
from symqsp.kernel.targets.functions import Singular
from symqsp.kernel.targets.models import ONE, Target
from symqsp.numeric.rationals import to_fraction

from ..support import DELETE, ROOT, assert_refused, mp, plus, times


def stored(name):
    return json.loads((ROOT / "proofs_checks" / "documents" / f"{name}.json").read_text())


@settings(max_examples=12)
@given(st.integers(300, 700), st.integers(-9, 3), st.integers(4, 6), st.booleans())
def test_an_arc_decides_an_error_that_is_known(degree, start, length, is_even):
    """p is a cubic, or its even part, plus a small multiple of T_n: so that multiple is the error."""
    text, degree = ("x^2/3", degree - degree % 2) if is_even else ("x^3/2 + x^2/3", degree)
    target, error = Target(parse(text)), fmpq(1, 10**9)
    p = Poly(fmpq_poly([error]).left_shift(degree), SYMMETRIC) + target.as_polynomial()
    models = ErrorModels(p, target, ONE, 200)
    stretch = Stretch(Interval(fmpq(start, 9), fmpq(start + length, 9)), 4, 70)
    assert models.is_long(stretch, error)
    assert not models.failures(stretch, error * (1 + fmpq(1, 10**8)))
    assert models.failures(stretch, error * (1 - fmpq(1, 10**8)))


@pytest.mark.parametrize("end", [-1, 1])
def test_an_arc_sees_the_very_end_of_its_segment(end):
    p = Poly(fmpq_poly([fmpq(1, 10**30)]).left_shift(401), SYMMETRIC) + X * end
    span = Interval(*sorted([fmpq(0), end * fmpq(7, 10)]))
    models, stretch = ErrorModels(p, Target(parse("0")), ONE, 200), Stretch(span, 1, 70)
    assert models.is_long(stretch, fmpq(1))
    assert not models.failures(stretch, fmpq(7, 10) + fmpq(1, 10**15))
    assert models.failures(stretch, fmpq(7, 10) - fmpq(1, 10**15))


@pytest.mark.parametrize(
    ("text", "function", "rho"),
    [
        ("cos(40x + 1)", lambda x: mpmath.cos(40 * x + 1), "1.5"),
        ("erf(3x) exp(-x^2)/pi", lambda x: mpmath.erf(3 * x) * mpmath.exp(-x * x) / mpmath.pi, "2"),
        ("log(3 + x) sqrt(3 - x)", lambda x: mpmath.log(3 + x) * mpmath.sqrt(3 - x), "2"),
        ("(3 + x)^x + tanh(x) - (x - 4)^-2", lambda x: (3 + x) ** x + mpmath.tanh(x) - (x - 4) ** -2, "1.5"),
    ],
)
@pytest.mark.parametrize(("order", "bits"), [(32, 30), (64, 20), (128, 200)])
def test_an_interpolant_is_within_its_bound(text, function, rho, order, bits):
    span, node = Interval(fmpq(-1), fmpq(3, 2)), Target(parse(text)).node
    series, rounding = interpolant(node, span, order, bits, bits)
    with ctx.workprec(bits), mpmath.workdps(90):
        bound = rounding + balls.upper(
            interpolation_error(node, span, order, fmpq(*Fraction(rho).as_integer_ratio()))
        )
        for k in range(-10, 11):
            x = span.at(fmpq(k, 10))
            assert abs(mp(to_fraction(series(x))) - function(mp(to_fraction(x)))) <= mp(to_fraction(bound))


@pytest.mark.parametrize(
    "text",
    [
        "1/(1 + 25x^2)",
        "sqrt(x + 1.01)",
        "log(x + 1.01)",
        "abs(x + 3)",
        "(x - 5)^(1/3)",
        "tanh(20x)",
        "sin(x)/x",
    ],
)
def test_a_singularity_inside_the_ellipse_is_seen(text):
    with ctx.workprec(64), pytest.raises(Singular):
        largest_on_ellipse(parse(text), SYMMETRIC, fmpq(3, 2))


@pytest.mark.parametrize(
    ("path", "change"),
    [
        ("error", times("0.99")),
        ("target", "0.5 cos(120.001x)"),
        ("target", "0.5 cos(120x) + exp(-10^9 (x - 0.3)^2)/100"),
        ("polynomial.coefficients.2", plus("1e-4")),
        ("proof.error.order", 128),
        ("proof.error.ellipse", "1"),
        ("proof.error.ellipse", "1.000001"),
        ("proof.error.ellipse", "-3"),
        ("proof.error.scale", 5),
        ("proof.error.bits", 8),
        ("intervals.0.1", "1.01"),
        ("weight", "2"),
    ],
)
def test_an_altered_proof_by_series_is_refused(path, change):
    assert_refused(stored("v3/approximation-series"), path, change)


def by_series(target, coefficients=("0", "1"), **proof):
    return {
        "format": "symqsp",
        "version": 4,
        "kind": "approximation",
        "method": "best",
        "class": "any",
        "degree": len(coefficients) - 1,
        "intervals": [["-1", "1"]],
        "member": True,
        "target": target,
        "defined": True,
        "error": "1e-6",
        "polynomial": {"basis": "chebyshev", "coefficients": list(coefficients)},
        "proof": {
            "member": [],
            "error": {"order": 32, "ellipse": "100", "bits": 64, "scale": 60, "grid_bits": 64, **proof},
        },
    }


@pytest.mark.parametrize("constant", ["acos(1 + 1e-40)", "sqrt(sin(pi) - 1e-40)", "(sin(pi) - 1e-40)^(1/2)"])
def test_a_constant_just_outside_its_domain_is_not_called_defined(constant):
    assert symqsp.check(by_series("x + acos(1 - 1e-15)"))
    assert not symqsp.check(by_series(f"x + {constant}"))


@pytest.mark.parametrize(
    "document",
    [by_series("exp(5000000) sin(x)", order=4096), by_series("x", ["1"] * 6000, scale=3_000_000)],
    ids=["a huge target", "a huge scale"],
)
def test_a_short_proof_by_series_cannot_ask_for_all_the_memory(document):
    with pytest.raises(symqsp.LimitExceeded):
        symqsp.check(document)


@pytest.mark.parametrize("bits", [2, 8, 9])
def test_weights_at_absurdly_low_precision(bits):
    nodes = [fmpq(k, 701) for k in range(603)]
    with ctx.workprec(bits):
        assert len(differences.weights(nodes, bits)) == len(nodes)


@settings(max_examples=25)
@given(
    st.lists(st.integers(-9, 9), max_size=20), st.fractions(1, 40, max_denominator=1000), st.integers(1, 6)
)
def test_a_tail_sees_a_shallow_dip(terms, place, digits):
    """(s^2 + 1)((t - place)^2 + shift) has the sign of its last factor."""
    s, gap = Poly(fmpq_poly(terms), SYMMETRIC), X - fmpq(*place.as_integer_ratio())
    above, below = ((s * s + 1) * (gap * gap + fmpq(side, 10**digits)) for side in (1, -1))
    assert decide_tail(above, 128) is True
    w = decide_tail(below, 128)
    assert below((w + 1 / w) / 2) < 0
    assert decide_tail(below, 4) is not True


@pytest.mark.parametrize(
    ("path", "change"),
    [
        ("class", "Q"),
        ("polynomial.domain", ["0", "1.1"]),
        ("proof.member.0", {"method": "subdivision", "cuts": [], "segments": [{"test": "tail", "bits": 96}]}),
        ("proof.member.2.segments.0.bits", 2),
        ("proof.member.3.segments.0", DELETE),
    ],
)
def test_an_altered_proof_of_a_tail_is_refused(path, change):
    assert_refused(stored("v3/membership-tails"), path, change)


@pytest.mark.parametrize("size", ["1e-20", "-1e-20"])
def test_a_long_series_that_fails_only_in_a_tail_is_refuted(size):
    """x plus a tiny multiple of T_401 - T_1, which is 0 at both ends, and decides the sign far out."""
    terms = ["1/2", Fraction(1, 2) - Fraction(size), *[0] * 399, size]
    result = symqsp.certify(symqsp.Polynomial(terms, basis="chebyshev", domain=(0, 1)), "P")
    assert result.member == (Fraction(size) > 0)


@pytest.mark.parametrize("outliers", [[], [fmpq(-50), fmpq(10**20)]])
def test_the_tree_gives_the_weights_of_the_plain_products(outliers):
    """The inner nodes are Chebyshev's, with a hole among them."""
    inner = [fmpq(int(10**12 * mpmath.cospi(k / 705)), 10**12) for k in range(705) if not 200 <= k < 205]
    nodes = [*inner, *outliers]
    with ctx.workprec(80):
        assert differences._by_tree(sorted(nodes), 80) is not None
        weights = differences.weights(nodes, 80)
    for k in (0, 1, 350, 699, len(nodes) - 1):
        exact = fmpq(1)
        for other in nodes[:k] + nodes[k + 1 :]:
            exact *= nodes[k] - other
        assert balls.lower(weights[k]) <= 1 / exact <= balls.upper(weights[k])
        assert weights[k].rel_accuracy_bits() > 60
    assert not differences.weights([*inner, inner[5]], 53)[5].is_finite()
