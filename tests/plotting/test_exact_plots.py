"""Pictures of irrational numbers and of families show what numpy computes from the formulas."""

import math

import numpy as np
import pytest

import symqsp
from symqsp import certify, plot

CUBIC = "x + a x (1 - x)(1 - 2x)"


def curves(axes):
    return {line.get_label(): line.get_data() for line in axes.lines if line.get_label()[0] != "_"}


def labels(axes):
    return [text.get_text() for text in axes.texts]


def test_a_polynomial_and_its_bound_are_drawn_as_written():
    (axes,) = plot(certify("x^3/pi", "qsp", bound="1/sqrt(2)")).axes
    xs, ys = curves(axes)["p(x)"]
    assert ys == pytest.approx(np.array(xs) ** 3 / math.pi)
    assert labels(axes) == ["1/sqrt(2)", "-1/sqrt(2)"]


@pytest.mark.parametrize(
    ("polynomial", "options"),
    [
        ("(1 + 1e-90) (3 sqrt(3)/2) x (1 - x^2)", {"class_": "qsp"}),
        ("x^2 - 2", {"class_": "nonnegative", "on": "sqrt(2) - 1e-40:inf"}),
        ("x (1 + 1e-60)/sqrt(2)", {"class_": "qsp", "bound": "1/sqrt(2)"}),
    ],
)
def test_a_tiny_breach_of_irrational_numbers_is_seen_in_close_up(polynomial, options):
    heights = plot(certify(polynomial, **options)).axes[1].lines[0].get_ydata()
    assert abs(heights[len(heights) // 2]) == pytest.approx(1, rel=1e-3)
    assert min(heights) < 0 < max(heights)


def test_a_relative_error_is_right_up_to_an_irrational_zero():
    result = symqsp.approx("cos(x)", on="0:pi/2", degree=3, weight="1/abs(cos(x))", digits=4)
    top, bottom = plot(result).axes
    xs, exponents = bottom.lines[1].get_data()
    assert (xs[-1], labels(top)) == (math.pi / 2, ["pi/2"])
    assert 10 ** exponents[-1] == pytest.approx(float(result.error), rel=1e-2)
    assert 10 ** max(exponents) == pytest.approx(float(result.error), rel=1e-2)


def test_a_formula_that_stops_at_an_irrational_end():
    (axes,) = plot(symqsp.range("sqrt(pi - x)", on="0:pi", digits=2)).axes
    xs, ys = curves(axes)["f(x)"]
    assert ys == pytest.approx(np.sqrt(math.pi - np.array(xs)), abs=1e-7)


def test_the_gap_of_a_sign_form_is_labelled():
    assert labels(plot(symqsp.step(degree=5, eps="pi/30", form="sign")).axes[0]) == ["-pi/15", "pi/15"]


def ends_on(line):
    """Each marker's label, shape and whether it is filled."""
    ticks = dict(enumerate(label.get_text() for label in line.get_xticklabels()))
    dots = [each for each in line.lines if each.get_marker() != "None"]
    return [(ticks.get(d.get_xdata()[0]), d.get_marker(), d.get_markerfacecolor() != "white") for d in dots]


@pytest.mark.parametrize(
    ("family", "options", "expected"),
    [
        (CUBIC, {"class_": "P", "strict": True}, [("0", "o", True), ("8", "o", False)]),
        ("(x - a)(x - pi^0)", {"class_": "nonnegative", "on": "-inf:inf"}, [("1", "o", True)] * 2),
        ("x^2 + 1/a", {"class_": "nonnegative", "on": "0:1"}, [("0", "o", False), (None, ">", True)]),
        ("2 + a x", {"class_": "bounded"}, []),
        ("(1 + a z)/2", {"class_": "gqsp"}, [("-1", "o", True), ("1", "o", True)]),
    ],
)
def test_the_set_on_its_line(family, options, expected):
    assert ends_on(plot(certify(family, for_="a", **options)).axes[0]) == expected


def test_a_family_is_drawn_at_its_ends_and_inside():
    drawn = curves(plot(certify("a x (1 - x^2)", "qsp", for_="a")).axes[1])
    assert list(drawn) == ["a = -3*sqrt(3)/2", "a = 0", "a = 3*sqrt(3)/2"]
    for a, (xs, ys) in zip((-1.5 * 3**0.5, 0, 1.5 * 3**0.5), drawn.values(), strict=True):
        assert ys == pytest.approx(a * np.array(xs) * (1 - np.array(xs) ** 2), abs=1e-7)


def test_a_step_with_a_name_is_drawn_with_its_double_zero():
    for result in (symqsp.step(zeros="a"), symqsp.step(zeros="a", for_="a")):
        drawn = curves(plot(result).axes[-1])
        label = next(label for label in drawn if label.startswith("a = 0."))
        assert np.interp(float(label[4:]), *drawn[label]) == pytest.approx(0, abs=1e-3)
    with pytest.raises(symqsp.InputError, match="no step to draw"):
        plot(symqsp.step(zeros="2a,a"))


def test_a_box_is_drawn_at_its_corners_or_at_its_witness():
    (axes,) = plot(certify("(a + b z)/5", "gqsp", for_all={"a": (0, 1), "b": (1, "pi")})).axes
    angles, moduli = curves(axes)["a = 1, b = pi"]
    assert moduli == pytest.approx(abs(1 + math.pi * np.exp(1j * angles)) / 5)
    assert len(curves(axes)) == 4
    (axes,) = plot(certify(CUBIC, "P", for_all={"a": (0, 9)})).axes
    assert axes.lines[0].get_xydata().tolist() == [[0.75, -3 / 32]]
    assert "for a = 9" in axes.get_title()
    assert "divides by 0 for a = 0" in plot(certify("a x/a", "qsp", for_all="a")).axes[0].get_title()
