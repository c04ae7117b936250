"""Constants in LaTeX."""

import pytest

from symqsp import read_polynomial
from symqsp.exports.typesetting import number, polynomial, prose
from symqsp.kernel.exact.constants import read_real
from symqsp.polynomial import unwrap


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("3 sqrt(3)/2", r"\tfrac{3\,\sqrt{3}}{2}"),
        ("(5 - sqrt(5))/8", r"\tfrac{5 - \sqrt{5}}{8}"),
        ("-2^(1/3)", r"-\sqrt[3]{2}"),
        ("3 * 2^(2/3)", r"3 \cdot 2^{\frac{2}{3}}"),
        ("cos(pi/7)^2", r"\cos(\tfrac{\pi}{7})^{2}"),
        ("1/(1 + pi)^2", r"\tfrac{1}{(1 + \pi)^{2}}"),
        ("1 - (pi - e)", r"1 - (\pi - e)"),
        ("cosh(acosh(10)/5)", r"\cosh(\tfrac{\operatorname{acosh}(10)}{5})"),
        ("CRootOf(x^5 - x - 1, 0)", r"\operatorname{CRootOf}(x^{5} - x - 1, 0)"),
        ("pi - 1e-60", r"\pi - 10^{-60}"),
    ],
)
def test_a_constant_is_set_from_its_tree_alone_and_in_a_sentence(text, latex):
    value = read_real(text)
    assert number(value) == latex
    assert number(-value) != latex
    if "CRootOf" in text or "2^" not in text:
        assert prose(f"p is nonnegative on (-inf, {value}]") == (
            rf"$p$ is nonnegative on $(-\infty,\allowbreak {latex}]$"
        )


def test_the_brackets_of_a_value_and_of_a_class_stay():
    assert prose("p(pi/4) <= pi on [0, 1]").startswith(r"$p(\tfrac{\pi}{4}) \le \pi$ on")
    assert prose("(|p| <= 2*sqrt(3)/9)") == r"$(|p| \le \tfrac{2\,\sqrt{3}}{9})$"
    assert prose("u = sqrt(1 - x)") == r"$u = \sqrt{1 - x}$"
    assert prose(r"pi*\input").startswith(r"\texttt")


def test_a_polynomial_keeps_its_constants():
    p = unwrap(read_polynomial("(1 - sqrt(2)) x^2 - pi x + 1/3"))
    assert polynomial(p).split("\n") == [r"(1 - \sqrt{2})\,x^{2}", r"- \pi\,x", r"+ \tfrac{1}{3}"]
