"""The set of values is the one that QEPCAD's quantifier elimination finds."""

import random
import shutil
import subprocess

import pytest
import sympy

from symqsp import certify

from . import qepcad
from .qepcad import a, x

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not shutil.which("qepcad"), reason="needs QEPCAD")]


def answer(p, class_):
    text = qepcad.question(p, class_)
    return subprocess.run(qepcad.COMMAND, input=text, capture_output=True, text=True, check=True).stdout


def drawn(class_, seed):
    """It has the class's fixed values, and is often a member, or just fails to be one."""
    draw = random.Random(seed)
    coefficients = (sum(draw.randint(-3, 3) * a**j for j in range(draw.randint(2, 3))) for _ in range(3))
    wobble = sum(c * x**k for k, c in enumerate(coefficients))
    touching = (x - a) ** 2 if seed % 3 == 0 else 1
    return {
        "bounded": touching * wobble / 8,
        "nonnegative": touching * (2 + wobble),
        "P": x + x * (1 - x) * wobble * (2 * x - 1),
        "Q": x * (1 - x) * touching * (3 + wobble),
    }[class_]


@pytest.mark.parametrize("class_", ["bounded", "nonnegative", "P", "Q"])
@pytest.mark.parametrize("seed", range(6))
def test_a_random_family(class_, seed):
    p = drawn(class_, seed)
    assert qepcad.agrees(answer(p, class_), certify(p, class_, for_=a).values)


def test_the_comparison_sees_a_wrong_end():
    output = answer(x + a * x * (1 - x) * (1 - 2 * x), "P")
    assert qepcad.agrees(output, sympy.Interval(0, 8))
    for wrong in (
        sympy.Interval.Ropen(0, 8),
        sympy.Interval(0, 9),
        sympy.Interval(0, 8) | sympy.FiniteSet(9),
    ):
        assert not qepcad.agrees(output, wrong)
