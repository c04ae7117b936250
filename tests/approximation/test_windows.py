"""Kaiser windows, Bessel functions and sinc as targets, from the text to the checked document."""

import mpmath
import pytest
import sympy

import symqsp
from symqsp.kernel.exact.text import write
from symqsp.kernel.targets.expressions import parse

from ..support import altered, assert_refused, largest_sampled_error, run, times, x

KAISER = "0.98 besseli(0, 8 sqrt(1 - asin(x)^2))/besseli(0, 8)"


def kaiser(beta, inner=lambda t: t):
    return lambda t: mpmath.besseli(0, beta * mpmath.sqrt(1 - inner(t) ** 2)).real / mpmath.besseli(0, beta)


@pytest.fixture(scope="module")
def window():
    return symqsp.approx(KAISER, "qsp", on="0:sin(1)", error="1e-6")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("target", "class_", "on", "function"),
    [
        (KAISER, "qsp", "0:sin(1)", lambda t: kaiser(8, mpmath.asin)(t) * 49 / 50),
        ("besseli(0, 100 sqrt(1 - x^2))/besseli(0, 100)", "qsp", "-1:1", kaiser(100)),
        ("besseli(0, sqrt(9 - 9x^2))/besseli(0, 3)", "any", "-2:2", kaiser(3)),
        ("besselj(-7, 20x)", "qsp", "-1:1", lambda t: -mpmath.besselj(7, 20 * t)),
        ("besselj(1, 9x)/x", "any", "-1:1", lambda t: mpmath.j1(9 * t) / t if t else 4.5),
        ("besselj(0, 12 sqrt(x))", "any", "0:1", lambda t: mpmath.j0(12 * mpmath.sqrt(t))),
        ("sinc(9x)^2", "nonnegative", "-1:1", lambda t: mpmath.sinc(9 * t) ** 2),
        ("sinc(9 asin(x))", "qsp", "-0.8:0.8", lambda t: mpmath.sinc(9 * mpmath.asin(t))),
        ("1/sinc(pi x/2)", "any", "-1:1", lambda t: 1 / mpmath.sinc(mpmath.pi * t / 2)),
    ],
)
def test_the_proved_error_is_the_true_one(target, class_, on, function):
    result = symqsp.approx(target, class_, on=on, error="1e-9", digits=4)
    assert result.document["defined"]
    assert result.document["least_degree"] == result.degree
    assert result.error * 9 / 10 < largest_sampled_error(result, function) <= result.error


@pytest.mark.slow
@pytest.mark.parametrize("target", ["besselj(4, 150x)", "sinc(150x)", "2 besselj(1, 150x)/(151x)"])
def test_entire_targets_are_proved_by_series(target):
    result = symqsp.approx(target, "qsp", error="1e-4", digits=3)
    assert "ellipse" in result.document["proof"]["error"]
    assert_refused(result, "error", times("0.99"))
    assert_refused(result, "target", target.replace("150", "150.1"))


@pytest.mark.parametrize(
    ("path", "change"),
    [
        ("error", times("0.999")),
        ("best_possible", times("1.001")),
        ("target", KAISER.replace("besseli", "besselj")),
        ("target", KAISER.replace("(0, 8 ", "(2, 8 ")),
        ("target", KAISER.replace("(0, 8 ", "(1/2, 8 ")),
        ("target", KAISER.replace("8 sqrt", "8.0001 sqrt")),
        ("target", KAISER.replace("besseli(0, 8 sqrt(1 - asin(x)^2))", "hyp0f1(16 - 16 asin(x)^2)")),
    ],
)
def test_altered_claims_are_refused(window, path, change):
    assert_refused(window, path, change)


def test_a_quotient_needs_its_limit_listed():
    result = symqsp.approx("besselj(1, 3x)/x", degree=6)
    assert result.document["limits_at"] == ["0"]
    assert not symqsp.check(altered(result, "limits_at", []))


def test_phases_are_verified_against_a_window(window):
    angles = symqsp.phases(window, "wx")
    assert symqsp.verify_phases(angles, KAISER, on="0:sin(1)", tolerance="1e-6")
    assert not symqsp.verify_phases(angles, KAISER, on="0:sin(1)", tolerance="9e-7")


def test_other_kinds_take_these_functions_too(window):
    verdict = symqsp.verify_phases(symqsp.phases(window, "wx"), "sinc(x)")
    assert any("sin(x)/x" in note for note in verdict.notes)
    assert symqsp.check(verdict, symqsp.approx("i sinc(x)/2", "gqsp", degree=2))


def test_latex_shows_the_target(window):
    assert "besseli" in str(symqsp.export(window, "proof")).replace("\\allowbreak{}%\n", "")


def test_weights_and_ends():
    result = symqsp.approx("exp(x)", on="besselj(0, 3):sinc(1)", weight="besseli(0, x)", degree=4)
    assert float(result.intervals[0][0]) == pytest.approx(float(mpmath.j0(3)))
    assert largest_sampled_error(result, mpmath.exp, lambda t: mpmath.besseli(0, t)) <= result.error


def test_relative_error_at_a_zero():
    result = symqsp.approx("besselj(2, x)", weight="1/besselj(2, x)", degree=6)
    assert result.document["zeros"] == ["0", "0"]


def test_a_complex_target_takes_real_arguments():
    result = symqsp.approx("0.9 exp(3 i x) besselj(-2, 5x) + i sinc(x)/9", "gqsp", error="1e-6")
    z, t = complex(mpmath.expj(1)), mpmath.cos(1)
    wanted = 0.9 * mpmath.expj(3 * t) * mpmath.besselj(2, 5 * t) + 1j * mpmath.sinc(t) / 9
    assert abs(result.polynomial(z) - wanted) <= 1e-6
    with pytest.raises(symqsp.InputError, match="i and z may stand only"):
        symqsp.approx("besselj(0, i x)", "gqsp", degree=4)


def test_sympy_means_the_same():
    expression = sympy.besseli(0, 8 * sympy.sqrt(1 - x**2)) / 500 + sympy.besselj(-2, x) * sympy.sinc(x)
    text = "besseli(0, 8 sqrt(1 - x^2))/500 + besselj(2, x) sinc(x)"
    first, second = (symqsp.approx(target, degree=8) for target in (expression, text))
    assert float(first.error) == pytest.approx(float(second.error))
    with pytest.raises(symqsp.InputError, match="besselj takes a whole number"):
        symqsp.approx(sympy.besselj(sympy.Rational(1, 3), x), degree=3)


def test_text_is_written_back():
    node = parse("besselj(-6/2, 2x) besseli(2.0, x)")
    assert parse(write(node)) == node == parse("besselj(-3, 2x) besseli(2, x)")


def test_the_note_says_which_sinc():
    assert "sinc(x) was read as sin(x)/x" in run("approx", "sinc(2x)", "--degree", 2).output
    assert "was read as" not in run("approx", "sin(2x)", "--degree", 2).output


@pytest.mark.parametrize(
    "arguments", ["1/2, x", "x, x", "pi, x", "2^(1/2), x", "1/0, x", "i, x", "x", "", "0, x, 1"]
)
def test_one_message_for_a_wrong_call(arguments):
    with pytest.raises(symqsp.InputError, match="besseli takes a whole number, its order, and then one"):
        symqsp.approx(f"besseli({arguments})", "gqsp", degree=2)


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["approx", "sinc(x, 2)", "--degree", 2], 2, "sinc takes one argument"),
        (["approx", "besselj(-1001, x)", "--degree", 2], 3, "between -1000 and 1000"),
        (["approx", "x", "--on", "0:besselj(1/2, 1)", "--degree", 2], 2, "besselj takes a whole number"),
        pytest.param(
            ["approx", "1/sinc(4x)", "--degree", 2], 2, "undefined or unbounded", marks=pytest.mark.slow
        ),
        (["certify", "besselj(0, x)"], 2, "it uses besselj; see `symqsp approx`"),
    ],
)
def test_refusals(arguments, code, message):
    outcome = run(*arguments)
    assert (outcome.exit_code, message in outcome.output) == (code, True), outcome.output


def test_sinc_is_still_a_title_and_a_comment():
    expected = symqsp.Polynomial([0, "1/2"])
    assert symqsp.read_polynomial("sinc(x)\n0\n0.5", basis="monomial") == expected
    assert symqsp.read_polynomial("x/2 // sinc filter", basis="monomial") == expected
