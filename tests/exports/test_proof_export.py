"""The LaTeX section: it compiles, what it prints is true, and a user's text stays text."""

import hashlib
import json
import re
import shutil
import subprocess
from functools import cache

import pytest
import sympy
from sympy.parsing.sympy_parser import parse_expr

import symqsp
from symqsp.exports.proof import write_proof
from symqsp.exports.typesetting import literal, prose
from symqsp.kernel.claims.expansions import NamedFit
from symqsp.kernel.claims.exports import RoundingShift, StillMember, WrittenAngles
from symqsp.kernel.claims.interpolants import StandIn
from symqsp.kernel.claims.matrices import BlockError
from symqsp.kernel.claims.shifts import WrittenShift
from symqsp.kernel.documents import open_document, read_claims
from symqsp.kernel.records import Claim

from ..support import ROOT, near_least_cosine, x

y = sympy.Symbol("y")
PATHS = sorted((ROOT / "proofs_checks").glob("documents/*/*.json"))
# A circuit with names has no section. What a family's section prints is tested in test_families.py.
STORED = {path.stem: path for path in PATHS if not path.stem.startswith("expansion-")}
ABOUT_ONE = [name for name in STORED if not name.startswith("family-")]
MADE = {
    "smoothstep": lambda: symqsp.certify("10x^3 - 15x^4 + 6x^5"),
    "in Q": lambda: symqsp.certify("3x (1 - x)"),
    "zero": lambda: symqsp.certify("0"),
    "qsp": lambda: symqsp.certify("T_3(x)/2", "qsp"),
    "half line": lambda: symqsp.certify("x^3 - x + 1", "nonnegative", on="-1:inf"),
    "left": lambda: symqsp.certify("2 - x^3", "nonnegative", on="-inf:1"),
    "segment": lambda: symqsp.certify("x^3 - 2", "nonnegative", on="2:5"),
    "line": lambda: symqsp.certify("x^4 - x + 1", "nonnegative", on="-inf:inf"),
    "witness": lambda: symqsp.certify("3x^2 - 2x^3"),
    "step": lambda: symqsp.step(degree=5, eps="1/10"),
    "sign": lambda: symqsp.step(degree=5, eps="1/10", form="sign"),
    "bernstein": lambda: symqsp.step(degree=5, eps="1/10", method="bernstein"),
    "touching": lambda: symqsp.certify("(3 sqrt(3)/2) x (1 - x^2)", "qsp"),
    "exact bound": lambda: symqsp.certify("x - x^3", "qsp", bound="2 sqrt(3)/9"),
    "exact ends": lambda: symqsp.certify("x^3 - 2", "nonnegative", on="sqrt(2):pi"),
    "exact ray": lambda: symqsp.certify("e - x^3 + x/pi", "nonnegative", on="-inf:2^(1/3)"),
    "root": lambda: symqsp.certify("(x^2 + x + CRootOf(x^5 - x - 1, 0))/1e9", "nonnegative", on="-inf:inf"),
    "exact witness": lambda: symqsp.certify("sqrt(7) x (1 - x^2)", "qsp"),
    "exact contact": lambda: symqsp.certify("x (x - sqrt(2)/2)^2/(1 - sqrt(2)/2)^2", "P", strict=True),
    "exact sums": lambda: symqsp.certify("x^2/pi - cos(pi/7)/2", "qsp", method="sos"),
    "sums on a ray": lambda: symqsp.sos("x^3 - 2", class_="nonnegative", on="sqrt(2):inf"),
    "long": lambda: symqsp.step(degree=101, eps="1/20"),
}
# These are only compiled. Between them and the stored documents, every kind of claim is stated.
WORDY = {
    "limit": lambda: symqsp.approx("sin(x)/x", degree=2, digits=2),
    "relative": lambda: symqsp.approx("sin(x)", degree=3, weight="1/abs(sin(x))", digits=2),
    # Given alone, e would be read as a polynomial.
    "e": lambda: symqsp.load(
        symqsp.verify_phases([0, 0], "e + exp(x)/10^40", "wx", digits=2).document | {"target": "e"}
    ),
    "phases at a limit": lambda: symqsp.verify_phases([0, 0, 0], "sin(x)/x", "wx", digits=2),
    "irrational": lambda: symqsp.response(["pi/5", 1], "wx"),
    "rounded": lambda: symqsp.verify_phases(["0.524", "0", "0.524"], "T_2(x)/2", "wx"),
    "not strict": lambda: symqsp.certify("x (3 - 4x)^2", "P", strict=True),
    "strict": lambda: symqsp.certify("x", "P", strict=True),
    "sturm": lambda: symqsp.certify("x (1 + x^2)^2/4", "P", method="sturm", strict=True),
    "sturm, wide": lambda: symqsp.certify("T_9(x)/3 + T_4(x)/7 + x/11", "bounded", method="sturm"),
    "sturm in balls": lambda: symqsp.certify("T_45(x)/2 + x/3", "qsp", method="sturm"),
    "exact and strict": lambda: symqsp.certify("pi x (1 - x)", "Q", strict=True),
    "exact parity": lambda: symqsp.certify("x/pi + x^2/e", "qsp"),
    "fixed point": lambda: symqsp.certify("1 - T_5(cosh(acosh(10)/5) sqrt(1 - x))^2/100", "P"),
    "family-of values": lambda: symqsp.certify("a x", "qsp", for_="a"),
    "family-of members": lambda: symqsp.certify("a x", "qsp", for_all="a=0:1"),
    "family-that fails": lambda: symqsp.certify("a x", "qsp", for_all="a=0:2"),
    "family-that divides": lambda: symqsp.certify("a x/a", "qsp", for_all="a=0:1"),
    "family-of steps": lambda: symqsp.step(zeros="a"),
    "squares in Q": lambda: symqsp.sos("3x (1 - x)", digits=3),
    "at least": lambda: near_least_cosine(100),
}
AWKWARD = "\\input{x} $ & # ^^5c _ % ~ } { \n é ∞"


@cache
def document(name):
    return (symqsp.load(STORED[name]) if name in STORED else (MADE | WORDY)[name]()).to_json()


def written(text):
    data, notes = write_proof(read_claims(open_document(json.loads(text))), text)
    return data.decode(), notes


@cache
def section(name):
    if name.startswith("family-"):
        return symqsp.export(json.loads(document(name)), "proof").data.decode()
    return written(document(name))[0]


def altered(name, **fields):
    return written(json.dumps({**json.loads(document(name)), **fields}))


def formula(latex, **names):
    """Read back the little of LaTeX that the identities use. Groups are read from the innermost out."""
    latex = re.sub(r"\\penalty5000\n|\\allowbreak ", "", latex)
    latex = re.sub(r"\\operatorname\{(\w+)\}", r" \1", latex)
    previous = None
    while latex != previous:
        previous = latex
        for pattern, replacement in [
            (r"T_\{(\d+)\}\(", r"T(\1, "),
            (r"\\t?frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))"),
            (r"\\sqrt\[(\d+)\]\{([^{}]*)\}", r"((\2)**(1/\1))"),
            (r"\\sqrt\{([^{}]*)\}", r" sqrt(\1)"),
            (r"\^\{([^{}]*)\}", r"**(\1)"),
        ]:
            latex = re.sub(pattern, replacement, latex)
    for pattern, replacement in [
        (r"\\cdot", "*"),
        (r"\\big[lr]|\\,|\n", " "),
        (r"\\arc", " a"),
        (r"\\", " "),
        (r"\[", "("),
        (r"\]", ")"),
        (r"\(p - p_0\)", "D"),
    ]:
        latex = re.sub(pattern, replacement, latex)
    known = {"x": x, "y": y, "z": x, "T": sympy.chebyshevt, "e": sympy.E, "i": sympy.I}
    return parse_expr(latex.strip(), known | names, "all")


def as_function(expression):
    return sympy.Lambda(x, sympy.expand(expression))


def in_sympy(p):
    """With x in place of z, if it is complex."""
    if p.basis != "circle":
        return p.to_sympy().as_expr()
    return sum((c.real + sympy.I * c.imag) * x**k for k, c in enumerate(p.coefficients, p.lowest_power))


def is_zero(expression):
    """Exactly, if it is rational. With constants it must vanish to 50 digits, at two points."""
    if all(atom.is_Rational or atom.is_Symbol for atom in expression.atoms()) and not (
        expression.atoms(sympy.Function, sympy.CRootOf)
        or any(not power.exp.is_Integer for power in expression.atoms(sympy.Pow))
    ):
        return sympy.cancel(expression) == 0
    points = (sympy.Rational(3, 7), sympy.Rational(-11, 5))
    return all(abs(expression.subs({x: t, y: t}).evalf(20, maxn=80)) < 1e-50 for t in points)


@pytest.mark.slow
@pytest.mark.skipif(shutil.which("pdflatex") is None, reason="pdflatex is not installed")
def test_every_section_compiles_and_fits_the_page(tmp_path):
    labelled, _ = altered("approximation-best", method="méthode", defined=False)
    body = "\n".join([*map(section, [*STORED, *MADE, *WORDY]), labelled, literal(AWKWARD)])
    preamble = r"\documentclass{article}\usepackage{amsmath,amssymb,amsthm}\begin{document}"
    (tmp_path / "paper.tex").write_text(f"{preamble}\n{body}\n\\end{{document}}\n")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "paper.tex"]
    outcome = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert outcome.returncode == 0, outcome.stdout[-2000:]
    assert "Overfull" not in outcome.stdout


@pytest.mark.slow
@pytest.mark.parametrize("name", [*ABOUT_ONE, *MADE])
def test_the_printed_identities_are_true(name):
    text, names, checked = section(name), {}, 0
    for before, display in re.findall(r"([^\n]*)\n\\begin\{quote\}\\raggedright\n\$([^$]*=[^$]*)\$", text):
        left, right = display.removesuffix(r" \ge 0").split(" = ")
        if re.search(r"Let \$\w+\$ be [a-z ,]*$", before):
            names[left.partition("(")[0]] = as_function(formula(right))
            continue
        p = names["p"]
        functions = {
            **names,
            "q": as_function((1 + p(2 * x - 1)) / 2),
            "D": as_function(p(x) - names.get("p_0", p)(x)),
        }
        value = formula(left, **functions)
        if substitution := re.search(r"Put \$x = (.*?)\$", before):
            value = value.subs(x, formula(substitution[1]))
        assert is_zero(value - formula(right, **functions))
        checked += 1
    if printed := names.get("p") or names.get("P"):
        assert is_zero(printed(x) - in_sympy(symqsp.load(json.loads(document(name))).polynomial))
    assert checked or name in STORED or name in ("long", "step", "sign")


@pytest.mark.parametrize("name", ["exact ray", "root", "membership-sums", "interpolant-surd"])
def test_a_rounded_cofactor_lies_below_the_true_one(name):
    pattern = r"\$g\(x\) = (.*?)\$.*?enough that \$g \\ge 0\$ on \$(.*?)\$.*?\$r\(x\) = (.*?)\$"
    found = re.findall(pattern, section(name), re.DOTALL)
    assert found
    for g, region, r in found:
        lower, upper = (
            formula(end.replace(r"\infty", "1000")) for end in region[1:-1].split(r",\allowbreak")
        )
        for k in range(21):
            t = lower + (upper - lower) * k / 20
            assert formula(g).subs(x, t).evalf(30) > formula(r).subs(x, t).evalf(30) > -1e-25


def test_a_proof_by_rounding_is_described_as_it_is():
    by_square = "exact division by a square"
    assert "rounding any irrational numbers" in section("fixed point")
    assert by_square in section("fixed point")
    assert by_square not in section("exact and strict")
    assert "multiple roots" not in section("exact and strict")
    assert "rounding any irrational numbers" in section("membership-circle-rounded")
    assert r"\mathcal{P}" not in section("membership-circle-rounded")
    assert "By computer" not in section("touching") + section("exact sums") + section("range-exact-extreme")


@pytest.mark.parametrize(("name", "scale"), [("step", 1), ("sign", 2)])
def test_the_alternation_points_give_the_bound(name, scale):
    text, result = section(name), symqsp.load(json.loads(document(name)))
    p = as_function(result.polynomial.to_sympy().as_expr())
    listed = re.search(r"x_\{3\}\$ be\n(.*?)\\end", text, re.DOTALL)[1]
    points = [formula(point) for point in re.findall(r"\$(.*?)\$", listed, re.DOTALL)]
    values = [p(t) if scale == 1 else (1 + p(2 * t - 1)) / 2 for t in points]
    z, m = (formula(re.search(rf" {letter} = (.*?)\$", text, re.DOTALL)[1]) for letter in "zm")
    assert len(points) == 4
    assert 0 <= points[0] < points[1] < points[2] < points[3] <= sympy.Rational(2, 5)
    assert max(values[::2]) <= z < m <= min(values[1::2])
    assert scale * (m - z) / (1 - 2 * z) >= formula(
        re.search(r"has error below \$(.*?)\$", text, re.DOTALL)[1]
    )


def test_low_degree_is_argued_by_hand_and_high_degree_by_computer():
    assert r"x^{2}\,\bigl(6\,\bigl(x - \tfrac{5}{4}\bigr)^{2} + \tfrac{5}{8}" in " ".join(
        section("smoothstep").split()
    )
    assert "By computer" not in section("smoothstep") + section("witness") + section("bernstein")
    assert "p(-1) = 5" in section("witness")
    assert section("long").count("By computer") == 3
    assert "degree $101$" in section("long")


@pytest.mark.parametrize("name", STORED)
def test_the_hash_is_that_of_the_file(name):
    assert hashlib.sha256(STORED[name].read_bytes()).hexdigest() in str(symqsp.export(STORED[name], "proof"))


def test_every_kind_of_claim_is_among_the_sections():
    def kinds(parent):
        return {kind for child in parent.__subclasses__() for kind in (child, *kinds(child))}

    stated = {kind for kind in kinds(Claim) if "wording" in vars(kind)}
    # No document holds the claims of notes, or those of whole circuits.
    stated -= {BlockError, RoundingShift, StandIn, StillMember, WrittenAngles, WrittenShift}
    stated.remove(NamedFit)  # that of a circuit with names
    documents = (json.loads(document(name)) for name in [*STORED, *MADE, *WORDY])
    found = {type(claim) for each in documents for claim in read_claims(open_document(each))}
    assert stated <= {kind for child in found for kind in child.__mro__}


def test_a_target_is_never_found_inside_a_word():
    assert "In the convention \\texttt{wx}, the largest distance" in section("e")
    assert f"from {literal('e')} on" in section("e")


def test_the_version_and_the_paper_are_named():
    assert f"symqsp {symqsp.__version__}" in section("step")
    assert "arXiv:2111.07182" in section("step")


def test_an_assumption_is_marked():
    text, notes = altered("approximation-best", defined=False)
    assert r"\textbf{assuming}" in text
    assert "assumes" in notes[-1]
    assert "assuming" not in altered("approximation-best", defined=True)[0]


def test_a_users_text_stays_text():
    assert re.fullmatch(
        r"\\texttt\{(\\symbol\{\d+\}|\\allowbreak\{\}%\n|\\ |[A-Za-z0-9+])*\}", literal(AWKWARD)
    )
    text, _ = altered("approximation-best", target="T_2(x)^2", method=AWKWARD)
    assert literal("T_2(x)^2") in text
    assert literal(AWKWARD) in text
    assert r"\input" not in text


def test_formulas_in_a_sentence_are_set_as_mathematics():
    assert prose("p is not in P': it needs p(x) <= 1e-5 on (-inf, 0]") == (
        r"$p$ is not in $\mathcal{P}'$: it needs $p(x) \le 10^{-5}$ on $(-\infty,\allowbreak 0]$"
    )
