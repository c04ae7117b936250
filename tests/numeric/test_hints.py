"""The kernel says what it cannot read, and the hints are added outside it."""

import pickle

import pytest

import symqsp
from symqsp.kernel.targets.expressions import REAL, UnknownName, parse

READERS = {
    "target": lambda text: symqsp.approx(text, degree=2),
    "weight": lambda text: symqsp.approx("x", degree=2, weight=text),
    "complex target": lambda text: symqsp.approx(text, "gqsp", degree=2),
    "design": lambda text: symqsp.design(text, error="0.1"),
    "polynomial": symqsp.certify,
    "verification": lambda text: symqsp.verify_phases([0, 0], text, "wx"),
}


def test_the_kernels_error_holds_data_and_no_hint():
    with pytest.raises(UnknownName) as caught:
        parse("1 + erff(x)")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.name, error.column, error.symbols) == ("erff", 5, REAL)
    assert str(error) == "unknown name 'erff' at character 5"


@pytest.mark.parametrize("read", READERS.values(), ids=READERS)
@pytest.mark.parametrize(
    ("text", "hint"),
    [("sqr(x)", "did you mean sqrt"), ("x + y", "the variable is x"), ("np.sin(x)", "without its module")],
)
def test_every_command_gives_the_hint(read, text, hint):
    with pytest.raises(symqsp.InputError, match=hint):
        read(text)
