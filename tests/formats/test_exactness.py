"""No radius is dropped, and no tiny double is taken for 0."""

import platform
import subprocess
import sys
from fractions import Fraction

import pytest
from flint import acb, acb_poly, arb, arb_poly
from mpmath import iv

import symqsp
from symqsp import ComplexPolynomial, InputError, Polynomial

BALLS = [arb(1, 0.5), arb("0.1"), acb(arb(1, 0.5)), acb(1, arb(0, 0.5)), iv.mpf([0.5, 1]), iv.mpc(1, [0, 1])]
USES = [
    lambda ball: symqsp.certify([0, ball], "qsp", basis="monomial"),
    lambda ball: symqsp.certify("x/2", "qsp", bound=ball),
    lambda ball: symqsp.certify("x", "nonnegative", on=(0, ball)),
    lambda ball: symqsp.read_polynomial(ball),
    lambda ball: symqsp.read_polynomial({"coefficients": [ball]}, basis="circle"),
    lambda ball: symqsp.response([0, ball], "wx"),
    lambda ball: symqsp.constructible(ball, 0, 0, 0, uses=0),
    lambda ball: Polynomial([ball]),
]


@pytest.mark.parametrize("use", USES)
def test_a_ball_is_refused(use):
    for ball in BALLS:
        with pytest.raises(InputError, match=r"has a radius|imaginary part"):
            use(ball)


def test_a_value_never_drops_a_radius():
    *of_flint, real_interval, complex_interval = BALLS
    assert all(Polynomial([0, 1])(ball).contains(ball) for ball in of_flint)
    for interval in (real_interval, complex_interval):
        with pytest.raises(InputError, match=r"has a radius|imaginary part"):
            Polynomial([0, 1])(interval)


def test_polynomials_of_balls():
    for inexact in (arb_poly([0, arb(1, 0.5)]), acb_poly([0, acb(1, arb(0, 0.5))])):
        with pytest.raises(InputError, match="has a radius"):
            symqsp.read_polynomial(inexact, basis="circle")
    assert symqsp.read_polynomial(arb_poly([0, 0.1])) == Polynomial([0, Fraction(0.1)])
    assert symqsp.read_polynomial(acb_poly([1, 0.5j]), basis="circle") == ComplexPolynomial([1], [0, 0.5])


def test_a_point_is_read_exactly():
    points = [arb(2**200 + 1), arb((-3, -2000)), acb(0.5), iv.mpf(0.25), iv.mpc(2, 0)]
    assert Polynomial(points) == Polynomial([2**200 + 1, Fraction(-3, 2**2000), 0.5, 0.25, 2])
    for endless in (arb("nan"), arb("inf"), iv.mpf("inf")):
        with pytest.raises(InputError, match="finite"):
            Polynomial([endless])


FLUSHING = """
import ctypes, ctypes.util
from fractions import Fraction
import numpy as np, pytest, scipy.sparse, symqsp
from symqsp.formats.reading import read_angles
from symqsp.numeric.constants import option_number

def read(source, **options):
    return symqsp.read_polynomial(source, **{"basis": "monomial", **options})

least = Fraction(1, 2**1074)
pair, negative, imaginary = [1.0, 5e-324], [-5e-324], [complex(1, 5e-324)]
doubles, complexes, singles = np.array(pair), np.array(imaginary), np.array([1, 1e-45], np.float32)
packed, sparse = read(doubles), scipy.sparse.csc_array([pair])

# In glibc's environment for x86-64, the last word is the register MXCSR. These bits are FTZ and DAZ.
libm, environment = ctypes.CDLL(ctypes.util.find_library("m")), (ctypes.c_uint32 * 8)()
libm.fegetenv(environment)
environment[7] |= 0x8040
libm.fesetenv(environment)
assert pair[1] == 0

assert not symqsp.certify(pair, "bounded", basis="monomial").member
for p in (read(pair), read(doubles), read("[1, 5e-324]", doubles=True), symqsp.Polynomial(doubles)):
    assert p.coefficients == (1, least)
assert option_number(pair[1]) > 0
assert read(negative).coefficients == (-least,)
assert read(imaginary, basis="circle").imag == read(complexes, basis="circle").imag == (least,)
assert read_angles(doubles, False).rationals()[1] > 0
with pytest.raises(symqsp.InputError, match="imaginary"):
    symqsp.Polynomial(imaginary)
for source in (singles, sparse, packed):
    with pytest.raises(symqsp.Undecided, match="flushes"):
        read(source)
"""


@pytest.mark.skipif(
    (platform.machine(), platform.libc_ver()[0]) != ("x86_64", "glibc"), reason="sets a register of x86-64"
)
def test_with_subnormals_flushed_to_zero():
    finished = subprocess.run([sys.executable, "-c", FLUSHING], capture_output=True, text=True, timeout=120)
    assert finished.returncode == 0, finished.stderr
