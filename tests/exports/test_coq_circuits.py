"""Coq's theorems about circuits and targets: they compile, they say what they should, and lies fail."""

import math
import random
import re
from fractions import Fraction

import mpmath
import pytest

import symqsp
from symqsp import approx, design, export, phases
from symqsp.exports.coq.entries import entry_definition
from symqsp.exports.coq.library import CHECKERS, DEFINITIONS, source
from symqsp.exports.coq.targets import spelling, term_of
from symqsp.kernel.conventions import PHASE_CONVENTIONS
from symqsp.kernel.targets.expressions import parse

from ..circuits import toolkits
from ..designs.independent import function_of
from ..support import DATA, realised
from .coq import assert_rests_on_the_listed_axioms, needs_coq, theorems

WITH_RIVALS = ["circuit_error", "least_degree", "member"]
OF_APPROXIMATION = ["member", "error_bound", "best_possible"]
CASES = {
    "phases": (lambda: phases("x/2 - x^3/4", "wx"), ["member", "circuit_error"]),
    "probability": (lambda: phases("x^3", "zy", digits=9), ["member", "circuit_error"]),
    "inverse": (lambda: design("1/x", on="0.4:1", peak="1/2", error="0.02", convention="qrisp"), WITH_RIVALS),
    "two lists, few bits": (
        lambda: design("exp(2x)/(2 exp(2))", peak="0.9", error="1e-3", bits=20, convention="classiq"),
        WITH_RIVALS,
    ),
    "wave": (lambda: design("sin(pi x)/sqrt(2)", error="1e-5", convention="wx-im"), WITH_RIVALS),
    "gain": (
        lambda: design("min(0.9, 3x)", on=["0:0.2", "0.5:1"], error="0.02", convention="pyliqtr"),
        WITH_RIVALS,
    ),
    "on the bound": (
        lambda: design(
            "0.9 sign(x)", on=["-0.7:-0.3", "0.3:0.6"], bound="0.9", error="0.01", convention="qetu"
        ),
        WITH_RIVALS,
    ),
    "approximation": (lambda: approx("T_3(x)/(3 + x^2)", "qsp", degree=5), OF_APPROXIMATION),
}
LONGER_CASES = {
    "threshold in P": (
        lambda: design("(1 + sign(x - 0.3))/2", on=["0:0.2", "0.4:1"], error="1e-3", convention="zy"),
        ["circuit_error", "member"],
    ),
    "square wave": (
        lambda: approx("0.9 sign(cos(3 pi x))", "qsp", on=["0:0.1", "0.25:0.4", "0.6:0.75"], degree=20),
        OF_APPROXIMATION,
    ),
    "left of 0": (lambda: approx("1/x", "qsp", on="-1:-0.3", peak="0.5", degree=11), OF_APPROXIMATION),
    "no class": (
        lambda: approx("tanh(3x) - 2x + e^(-x^2)/x^-2", "any", on="1:3", degree=12),
        ["error_bound"],
    ),
    "root": (lambda: approx("abs(x) sqrt(x + 1)", "any", on="0:1", degree=6), ["error_bound"]),
    "pyqsp": (
        lambda: symqsp.verify_phases(DATA / "angles" / "pyqsp_cos_d26.json", "cos(10x)/2", "wx-im"),
        ["circuit_error"],
    ),
    "large angles": (lambda: symqsp.verify_phases([0.1, 2, -3, 1e6], "x^3", "reflection"), ["circuit_error"]),
    "response": (lambda: symqsp.response("pi/3, 0, 1", "wz"), ["circuit_error"]),
    "split": (lambda: phases("0.2 + 0.3x", split=True), ["member", "circuit_error"]),
    "degree 131": (lambda: design("1/(20x)", on="0.1:1", error="1e-6"), WITH_RIVALS),
    "simulation": (lambda: design("0.5 cos(100x)", error="1e-10"), WITH_RIVALS),
}


def coq_text(result):
    return str(export(result, "coq"))


def defined(name, text):
    return " ".join(re.search(rf"^Definition {name}\b[^=]*:=(.*?)\.$", text, re.M | re.S)[1].split())


@needs_coq
@pytest.mark.slow
@pytest.mark.parametrize("cases", [CASES, LONGER_CASES], ids=len)
def test_every_kind_compiles(compiled, cases):
    texts = {name: coq_text(make()) for name, (make, _) in cases.items()}
    assert {name: theorems(text) for name, text in texts.items()} == {k: v[1] for k, v in cases.items()}
    outcome = compiled(*texts.values())
    assert outcome.returncode == 0, outcome.stderr


@needs_coq
@pytest.mark.slow
def test_random_designs_compile(compiled):
    dice = random.Random(29)

    def drawn():
        a, rate, height = round(dice.uniform(0.1, 0.4), 3), round(dice.uniform(1, 25), 2), dice.random()
        target, on = dice.choice(
            [
                (f"{a / 2:.4f}/x", f"{a}:{dice.choice([1, 0.8])}"),
                (f"{a}x/(x^2 + {a}^2)", "-1:1"),
                (f"{height:.2f} cos({rate}x - {a})", "-1:1"),
                (f"{height:.2f} sin({rate}x)", f"0:{1 - a:.3f}"),
                (f"0.9 exp(-{rate}(x + 1))", "-1:1"),
                (f"{height:.2f} (1 - sign(x - 0.5))/2", [f"0:{a}", "0.6:1"]),
            ]
        )
        digits, convention = (
            dice.randint(2, 10),
            dice.choice([name for name in PHASE_CONVENTIONS if name != "zy"]),
        )
        bits = dice.choice([None, 4 * digits + 10])
        return design(target, on=on, error=f"1e-{digits}", convention=convention, bits=bits)

    texts = [coq_text(drawn()) for _ in range(10)]
    assert all("circuit_error" in theorems(text) for text in texts)
    outcome = compiled(*texts)
    assert outcome.returncode == 0, outcome.stderr


@needs_coq
@pytest.mark.slow
def test_a_whole_file_rests_on_the_listed_axioms(tmp_path):
    assert_rests_on_the_listed_axioms(tmp_path, coq_text(CASES["two lists, few bits"][0]()))


def test_the_statement_is_that_of_the_contract():
    result = design("sin(37x)/2", error="1e-3")
    text = coq_text(result)
    statement = "forall x, (-1) <= x <= 1 -> Rabs (entry phases x - target x) <= error."
    assert f"Theorem circuit_error :\n  {statement}" in text
    assert defined("target", text) == "sin (37 * x) / 2"
    assert tuple(map(Fraction, defined("phases", text).strip("[]").split(";"))) == result.phases
    assert Fraction(defined("error", text)) == result.error


def test_two_lists_add_and_are_divided_by_the_scale():
    text = coq_text(design("exp(x)", peak="1/2", error="1e-2"))
    assert "Rabs ((entry even_phases x + entry odd_phases x) / (183/1000) - target x) <= error" in text


def test_a_larger_error_is_declared_and_meets_the_goal():
    result = approx("1/(5x)", "qsp", on="0.4:1", error="1e-3", digits=20)
    exported = export(result, "coq")
    assert result.error < Fraction(defined("error", str(exported))) < result.error * Fraction("1.01")
    assert "a little above the document's" in exported.notes[0]
    tight = approx("1/(5x)", "qsp", on="0.4:1", error=result.error * Fraction("1.000001"), digits=20)
    assert Fraction(defined("error", coq_text(tight))) <= tight.goal


@pytest.mark.parametrize(
    ("target", "options"),
    [
        ("erf(x)", {}),
        ("abs(x)/2", {}),
        ("sin(x)/(2x)", {}),
        ("2^x/4", {}),
        ("x^3/(1 + x^2)", {"weight": "2"}),
    ],
)
def test_what_has_no_model_is_left_out_by_name(target, options):
    exported = export(approx(target, "bounded", degree=4, digits=3, **options), "coq")
    assert "error_bound" not in theorems(str(exported))
    assert any(note.startswith("not proved in Coq: the error is at most") for note in exported.notes)


@pytest.mark.parametrize(
    ("target", "on"),
    [
        ("sin(x - 0.5)/(2x - 1)", "-1:1"),
        ("x^3 x^-1/(2 + x)", "-1:1"),
        ("x/(2 tan(x))", "-1:1"),
        ("sqrt(sin(4x) sin(4x))/2", "0:1"),  # which is only assumed to be defined
    ],
)
def test_a_formula_that_coq_would_read_as_another_function_is_left_out(target, on):
    exported = export(approx(target, "bounded", on=on, degree=2, digits=2), "coq")
    assert theorems(str(exported)) == ["member"]
    assert any(note.startswith("not proved in Coq: no member of bounded") for note in exported.notes)


@pytest.mark.parametrize(("on", "expected"), [("-1:1", ["member"]), ("0.1:1", WITH_RIVALS)])
def test_a_quotient_has_theorems_only_away_from_its_limit(on, expected):
    """Coq's target is 0 at 0, so no polynomial is near it, and any lower bound would hold."""
    exported = export(design("(exp(x) - 1)/(4x)", on=on, error="1e-2"), "coq")
    assert theorems(str(exported)) == expected


@pytest.mark.parametrize(
    "text",
    ["1 - 2*x^2/3 - (x - 1)", "-x^2 + (-x)^3", "2/(3*x)/x*0.25", "-(1 + x)*(-2)", "x^-2 - 1.5", "(x^2)^3/-4"],
)
def test_a_target_is_spelt_with_the_brackets_that_it_needs(text):
    """Coq's precedences are Python's here, but for a sign, which binds more tightly than a product."""
    spelt = spelling(term_of(parse(text)))
    assert mpmath.almosteq(function_of(spelt)(mpmath.mpf(0.7)), function_of(text)(mpmath.mpf(0.7)))


def test_no_checker_hides_a_name_that_the_theorems_use():
    def names_in(group):
        text = "\n".join(map(source, group))
        return set(re.findall(r"^(?:Definition|Fixpoint|Notation|Record|Inductive) (\w+)", text, re.M))

    stated = {"p", "phases", "even_phases", "odd_phases", "entry", "target", "error", "eps"}
    assert names_in(CHECKERS).isdisjoint(stated | names_in(DEFINITIONS))


@needs_coq
@pytest.mark.slow
@pytest.mark.parametrize(
    ("true", "false"),
    [
        (r"(?<=list R :=\n  \[)(-?\d+)", lambda number: str(int(number[0]) + 1)),
        (r"sin \(3 \* x\) / 2\.", "sin (3 * x) / 3."),
        (r"sin \(3 \* x\) / 2\.", "cos (3 * x) / 2."),
        (r"(?<=Definition error : R := )\d+", lambda number: str(int(number[0]) * 99 // 100)),
        (r"Re \(U00 \(interleaved \(signal_W x\) \(map exp_iZ angles\)\)\)\.\n\nDefinition target", None),
        (r"(?<=length cs <= )7(?=\)%nat ->\n  \(forall x, \(-1\))", "8"),
    ],
    ids=["angle", "height", "function", "error", "entry", "degree"],
)
def test_coq_refuses_an_altered_definition(compiled, true, false):
    text = coq_text(design("sin(3x)/2", error="1e-4"))
    changed, count = re.subn(true, false or (lambda found: found[0].replace("Re", "Im")), text)
    assert count == 1
    assert "Error" in compiled(changed).stderr


@needs_coq
@pytest.mark.slow
@pytest.mark.parametrize("kind", ["angle", "target", "error"])
def test_the_computation_refuses_a_lie_that_is_told_throughout(compiled, kind):
    """The number is changed in the proof too, so that only the checker can notice."""
    result = design("sin(3x)/2", error="1e-4")
    text = coq_text(result)
    if kind == "angle":
        numerator = result.phases[1].numerator
        changed = text.replace(str(numerator), str(numerator + numerator // 100))
    elif kind == "target":
        changed = text.replace("sin (3 * x)", "sin (4 * x)").replace("(Int (3))", "(Int (4))")
    else:
        changed = re.sub(rf"\b{result.error.numerator}/", f"{result.error.numerator * 9 // 10}/", text)
    assert changed != text
    assert "Error" in compiled(changed).stderr


ROTATIONS = {"a": (3, 4, 5), "b": (12, -5, 13), "c": (-8, 15, 17)}  # a cosine and a sine, over the third
BY_HAND = """
  intros a b c Ca Sa Cb Sb Cc Sc.
  unfold entry, signal_W, signal_R, signal_minus_iR, signal_D, signal_D_inverse, signal_S; cbn [map rev app].
  repeat match goal with |- context [sqrt ?y] =>
    first [replace y with (4/5 * (4/5)) by lra | replace y with (3/5 * (3/5)) by lra];
    rewrite sqrt_square by lra end.
  unfold exp_iZ, exp_iX; rewrite Ca, Sa, Cb, Sb, Cc, Sc; cbv -[Rplus Rminus Rmult Rdiv Ropp IZR]; field.
Qed.
"""


@needs_coq
@pytest.mark.slow
def test_each_entry_is_its_conventions_product(compiled):
    """At these angles and this x every number is rational, so Coq can find the entry exactly."""
    texts, denominator = [], (5 * 13 * 17 * 25) ** 2
    for name, row in PHASE_CONVENTIONS.items():
        angles = [row.factor * math.atan2(sine, cosine) for cosine, sine, _ in ROTATIONS.values()]
        x = Fraction(9, 25) if row.is_probability else Fraction(3, 5)
        if name in toolkits.FOR_PHASES:
            value = toolkits.FOR_PHASES[name](angles, float(x))
        else:
            value = realised(angles, name, float(x))
        exact = Fraction(round(float(value.real) * denominator), denominator)
        given = ""
        for letter, (cosine, sine, length) in ROTATIONS.items():
            angle = f"(- {letter} / 2)" if row.lists_gates else letter
            given += f"cos {angle} = {cosine}/{length} -> sin {angle} = {sine}/{length} -> "
        goal = f"Goal forall a b c, {given}entry [a; b; c] ({x}) = {exact}."
        texts.append(f"{entry_definition(row)}\n{goal}{BY_HAND}")
    outcome = compiled(*texts)
    assert outcome.returncode == 0, outcome.stderr


@needs_coq
@pytest.mark.slow
@pytest.mark.parametrize(("name", "closed_form"), [("wx", "x * cos (a + b)"), ("wx-im", "x * sin (a + b)")])
def test_an_entry_in_closed_form(compiled, name, closed_form):
    text = (
        f"{entry_definition(PHASE_CONVENTIONS[name])}\n"
        f"Goal forall a b x, entry [a; b] x = {closed_form}.\n"
        "intros; rewrite ?cos_plus, ?sin_plus; cbv -[Rplus Rminus Rmult Ropp IZR cos sin sqrt]; ring. Qed.\n"
    )
    assert compiled(text).returncode == 0
    assert compiled(text.replace("a + b", "a + a")).returncode != 0
