"""Every check passes, and fails when its statement is falsified or the function it is about is broken."""

import dataclasses
import json
import pkgutil
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from click.testing import CliRunner
from flint import fmpq, fmpq_poly

import symqsp
from proofs_checks import STATEMENTS, Failed, Scope
from proofs_checks.__main__ import main
from proofs_checks.statements import Strength
from proofs_checks.stored import DOCUMENTS
from proofs_checks.tools import positive_inside, x
from symqsp.upgrading import upgraded

from .support import ROOT, run

# These take seconds each: five checks, and two documents to draw.
COSTLY = {
    "density.theorems",
    "darlington.examples",
    "darlington.ratios",
    "ripples.optimality",
    "nonnegative.gain_of_the_optimum",
    "membership-enclosed-witness",
    "step-turns",
}
BY_NAME = {s.name: s for s in STATEMENTS}


def case(value, name):
    return pytest.param(value, id=name, marks=[pytest.mark.slow] if name in COSTLY else [])


class Altered:
    """A result with some attributes changed after the checker has seen it, as a fault there would allow."""

    def __init__(self, result, **changes):
        self.result = result
        vars(self).update({name: change(getattr(result, name)) for name, change in changes.items()})

    def __getattr__(self, name):
        return getattr(self.result, name)


def output(change):
    return lambda f: lambda *args, **options: change(f(*args, **options))


def attributes(**changes):
    return output(lambda result: Altered(result, **changes))


def given(**wrong):
    return lambda f: lambda *args, **options: f(*args, **options | wrong)


def method(old, new):
    """One method's work is done by another."""
    return lambda f: (
        lambda *args, **options: f(
            *args, **options | ({"method": new} if options.get("method") == old else {})
        )
    )


def scaled(factor):
    return lambda value: value * Fraction(factor)


def peaks_times(factor):
    def change(peak):
        value = symqsp.Enclosure(peak.value.lower * factor, peak.value.upper * factor)
        return dataclasses.replace(peak, value=value)

    return attributes(peaks=lambda peaks: tuple(map(change, peaks)))


STAGES = "symqsp.approximation.density.stages:"
WEIGHTS = "symqsp.approximation.nonnegative.direct:jackson_weights"
FEJER = "symqsp.approximation.nonnegative.fejer:fejer_form"
EIGENVECTOR = "symqsp.approximation.darlington.eigenvector:"
PAIR = "symqsp.approximation.darlington.families:ripple_pair"
ITERATE = "symqsp.steps.algorithm1:_iterate"
APPROX, CERTIFY, STEP = "symqsp:approx", "symqsp:certify", "symqsp:step"

heavier_last = output(lambda weights: [*weights[:-1], weights[-1] + 1])
shrunk = output(lambda p: p * fmpq(99, 100))
far_off = attributes(error=lambda error: error + 100)
# This stays far inside any error, but spoils the sign for large x.
bad_tail = attributes(
    polynomial=lambda p: p + symqsp.read_polynomial(f"x^{p.degree | 1} (1 - x)^2 (2x - 1)^2/10^30") * -1
)
never_strict = given(strict=False)

# The check, the function that it is about, and how that function is broken.
BREAKS = [
    ("bernstein.membership", STEP, attributes(polynomial=lambda p: p * p)),
    ("bernstein.membership", STEP, attributes(member=lambda member: True)),
    ("bernstein.error_bound", STEP, attributes(error=scaled("1/2"))),
    ("correction.shape", STAGES + "correction", lambda f: lambda alpha, beta: f(alpha + 1, beta)),
    ("correction.shape", CERTIFY, attributes(member=lambda member: not member)),
    ("correction.comparisons", CERTIFY, given(on="-inf:inf")),
    ("darlington.ripple_identity", PAIR, lambda f: lambda d, degree, power: f(d, degree, 3 - power)),
    ("darlington.ripple_count", PAIR, lambda f: lambda d, degree, power: f(d, degree + 1, power)),
    (
        "darlington.modulation",
        EIGENVECTOR + "dominant_pair",
        output(lambda pair: (pair[0], [pair[1][0] * 2, *pair[1][1:]])),
    ),
    ("darlington.weight_factors", EIGENVECTOR + "weight_factor", output(lambda e: e * e)),
    ("darlington.examples", APPROX, given(weight=None)),
    ("darlington.ratios", APPROX, method("truncate", "darlington")),
    ("darlington.figure_3", EIGENVECTOR + "weight_factor", output(lambda e: e * e)),
    ("darlington.figure_4", APPROX, method("truncate", "interpolate")),
    ("darlington.ratio_formula", APPROX, method("truncate", "darlington")),
    ("density.weierstrass", STAGES + "bernstein", lambda f: lambda values: f(values[::-1])),
    ("density.monotone", "symqsp.approximation.density.monotone:monotone_interpolant", shrunk),
    (
        "density.first_stage",
        STAGES + "bernstein_stage",
        lambda f: lambda problem, error: f(problem, 4 * error),
    ),
    ("density.second_stage", STAGES + "monotone_stage", lambda f: lambda p, name, error: p),
    ("density.theorems", APPROX, attributes(error=scaled("1/2"))),
    ("density.theorems", APPROX, bad_tail),
    ("density.strict_p", CERTIFY, never_strict),
    ("density.strict_p", APPROX, attributes(polynomial=lambda p: symqsp.read_polynomial("x (3 - 4x)^2"))),
    ("density.strict_q", CERTIFY, never_strict),
    ("density.closed_sets_p", APPROX, attributes(polynomial=lambda p: symqsp.read_polynomial("x"))),
    ("density.closed_sets_q", APPROX, attributes(polynomial=scaled("1/2"))),
    ("nonnegative.jackson_coefficients", WEIGHTS, heavier_last),
    ("nonnegative.jackson_kernel", WEIGHTS, heavier_last),
    ("nonnegative.second_kind_nodes", WEIGHTS, heavier_last),
    ("nonnegative.second_kind_nodes", APPROX, given(nodes="first")),
    (
        "nonnegative.jackson_rate",
        WEIGHTS,
        output(lambda weights: list(range(len(weights), 0, -1))),
    ),  # Fejer's
    ("nonnegative.node_formula", APPROX, given(nodes="second")),
    ("nonnegative.fejer_lemma", FEJER, output(lambda series: series + fmpq_poly([0, 1]))),
    ("nonnegative.symmetric_fejer", FEJER, lambda f: lambda c: f(c.right_shift(1))),
    ("nonnegative.interpolation_bound", APPROX, given(degree=4)),
    ("nonnegative.root_bound", APPROX, method("square-root", "jackson")),
    ("nonnegative.printed_root_bound", APPROX, method("square-root", "jackson")),
    ("nonnegative.ellipse_theorem", APPROX, attributes(best_possible=scaled(2))),
    ("nonnegative.squared_root_nodes", APPROX, method("square-root", "jackson")),
    ("nonnegative.root_factor", APPROX, far_off),
    ("nonnegative.difference_of_squares", APPROX, given(nodes="first")),
    (
        "nonnegative.gain_of_optimising",
        "symqsp.approximation.nonnegative.fejer:_descent",
        lambda f: lambda *args: fmpq_poly([]),
    ),
    ("nonnegative.gain_of_the_optimum", APPROX, method("best", "square-root")),
    ("ripples.interpolation", STEP, attributes(polynomial=lambda p: 1 - p)),
    ("ripples.shape", STEP, attributes(polynomial=scaled(-1))),
    ("ripples.small_zeros", STEP, attributes(polynomial=scaled(3))),
    ("ripples.peak_bounds", STEP, peaks_times(10**6)),
    ("ripples.printed_exponent", STEP, peaks_times(Fraction(1, 10**6))),
    ("ripples.algorithm1", ITERATE, lambda f: lambda zeros, kappa: f(zeros, 4 * kappa)),
    ("ripples.collapse", ITERATE, lambda f: lambda zeros, kappa: zeros),
    ("ripples.optimality", "symqsp.kernel.claims.steps:Alternation.floor", output(lambda floor: 2 * floor)),
    ("ripples.optimality", STEP, attributes(best_possible=scaled(2))),
    ("ripples.optimality", STEP, attributes(best_possible=scaled("1/2"), error=scaled("1/2"))),
    ("ripples.nothing_gained", APPROX, attributes(best_possible=scaled(2))),
    ("ripples.ripple_law", STEP, given(method="bernstein")),
    (
        "squares.members_have_squares",
        "symqsp:sos",
        attributes(weighted_squares=lambda parts: parts and parts[::-1]),
    ),
    (
        "squares.members_have_squares",
        "symqsp:sos",
        attributes(squares=lambda four: four and {**four, "a": four["a"] * 2, "b": four["b"] * 2}),
    ),
    ("stored.documents", "symqsp.kernel.claims.steps:Alternation.floor", output(lambda floor: floor / 2)),
    ("unitaries.sufficient", "symqsp:constructible", attributes(phases=lambda phases: phases[::-1])),
    ("unitaries.complex_coefficients", "symqsp:constructible", lambda f: lambda *args, **options: True),
    ("unitaries.range_of_angles", "symqsp:constructible", given(uses=2)),
    ("unitaries.sign_of_t", "symqsp:unitary", lambda f: lambda rotations: f(rotations=rotations[::-1])),
]


@pytest.mark.parametrize("statement", [case(s, s.name) for s in STATEMENTS])
def test_it_holds_and_can_fail(statement):
    assert (detail := statement.check(Scope()))
    if statement.strength is Strength.REFUTED:  # the manual gives its correction
        assert detail.replace("|", "\\|") in (ROOT / "docs" / "proofs.md").read_text()
    assert statement.falsified
    for change in statement.falsified:
        with pytest.raises(Failed):
            statement.check(Scope(), **change)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "target", "breaking"), BREAKS, ids=[name for name, *_ in BREAKS])
def test_it_fails_when_the_package_is_broken(name, target, breaking, monkeypatch):
    for public in symqsp.__all__:  # a module first imported under the patch would keep the broken function
        getattr(symqsp, public)
    original, attribute = pkgutil.resolve_name(target), target.replace(":", ".").rpartition(".")[2]
    broken = breaking(original)
    # A module that imported the function by name holds a reference of its own.
    for key, module in list(sys.modules.items()):
        if key.startswith(("symqsp", "proofs_checks")) and vars(module).get(attribute) is original:
            monkeypatch.setattr(module, attribute, broken)
    monkeypatch.setattr(target.replace(":", "."), broken)
    with pytest.raises(Failed):
        BY_NAME[name].check(Scope())


UNBROKEN = [s for s in STATEMENTS if s.name not in {name for name, *_ in BREAKS}]


@pytest.mark.slow
@pytest.mark.parametrize("statement", UNBROKEN, ids=lambda s: s.name)
def test_a_check_with_nothing_to_break_runs_no_code_of_the_package(statement):
    package, called = str(Path(symqsp.__file__).parent), set()
    assert symqsp.Polynomial  # loading it would count as a call

    def trace(frame, event, argument):
        if frame.f_code.co_filename.startswith(package):
            called.add(frame.f_code.co_name)

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        statement.check(Scope())
    finally:
        sys.settrace(before)
    assert not called


@pytest.mark.parametrize(
    ("f", "lower", "upper", "positive"),
    [
        (x * (1 - x), 0, 1, True),
        ((3 * x - 1) ** 2, 0, 1, False),
        ((x * x - 2) ** 2, 1, None, False),
        ((x * x - 2) ** 2, None, -2, True),
        ((3 * x - 1) ** 2 + Fraction(1, 10**60), 0, 1, True),
        (x - Fraction(1, 10**60), 0, 1, False),
        (0 * x, 0, 1, False),
    ],
)
def test_the_independent_sign_test(f, lower, upper, positive):
    assert positive_inside(f, lower, upper) is positive


@pytest.mark.slow
@pytest.mark.parametrize("statement", STATEMENTS, ids=lambda s: s.name)
def test_it_holds_further_out(statement):
    assert statement.check(Scope(digits=40, depth=2))


def test_the_runner(monkeypatch):
    def invoke(*args):
        return CliRunner().invoke(main, args)

    passed = invoke("squares.two_squares", "--digits", "20", "--depth", "2")
    assert (passed.exit_code, "proved for all parameters" in passed.stdout) == (0, True)
    assert invoke("nonesuch").exit_code == 2
    original = next(s for s in STATEMENTS if s.name == "squares.two_squares")
    broken = dataclasses.replace(original, check=lambda scope: original.check(scope, opposite=1))
    monkeypatch.setattr("proofs_checks.__main__.STATEMENTS", [broken, original])
    failed = invoke()
    assert (failed.exit_code, "FAILED" in failed.stdout, "1 of 2" in failed.stdout) == (1, True, True)


def test_the_docs_list_every_statement_with_its_strength():
    page = (ROOT / "docs" / "proofs.md").read_text()
    rows = [
        f"| {s.title.replace('|', chr(92) + '|')} | {s.strength.value} | `{s.name}` |" for s in STATEMENTS
    ]
    assert [row for row in rows if row not in page] == []
    corrections = page.partition("## Corrections")[2]
    assert all(
        (f"**{s.title}.**".replace("|", "\\|") in corrections) == (s.strength is Strength.REFUTED)
        for s in STATEMENTS
    )


@pytest.mark.parametrize("path", DOCUMENTS, ids=lambda path: path.stem)
def test_a_stored_document_opens_whole(path):
    assert symqsp.load(path).to_json() == json.dumps(upgraded(json.loads(path.read_text())), indent=1) + "\n"
    assert run("check", path).exit_code == 0
    assert run("export", path, "--to", "sympy").exit_code == 0


def slow_if_long(path):
    return pytest.param(path, id=path.stem, marks=[pytest.mark.slow] if path.stat().st_size > 1500 else [])


@pytest.mark.slow
@pytest.mark.parametrize("path", list(map(slow_if_long, DOCUMENTS)))
def test_a_stored_document_has_a_range_and_a_picture(path):
    kind = json.loads(path.read_text())["kind"]
    assert run("range", path, "--digits", 3).exit_code == (2 if kind in ("family", "expansion") else 0)
    assert kind == "expansion" or symqsp.plot(path).axes
