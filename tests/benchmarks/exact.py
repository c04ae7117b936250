"""Times exact numbers and families, beside QEPCAD and z3, and writes their page."""

import json
import random
import tempfile
from pathlib import Path

import click
import sympy

import symqsp

from ..families import qepcad
from ..families.qepcad import a, x
from .__main__ import run
from .jobs import Job
from .page import PEER_HEADS, beside, prose, table, time_row
from .peers import Peer, answer

PAGE = Path(__file__).parents[2] / "docs" / "benchmarks-exact.md"
_INTRODUCTION = """
The method and the machine are those of the [other benchmarks](benchmarks.md). A *list* is a Chebyshev
series of random three-digit decimals, which stays clear of 1. A *random family* is a Chebyshev series whose
coefficients are quadratic in a, with one-digit integers, divided by twice the number of terms. It is asked
for which a it is `bounded`.
"""
_PEERS = """
QEPCAD 1.74 gets the same question. z3 is asked only whether some value gives a member. Each may take {cap:g}
seconds, or twice our time if that is more. A ratio above 1 means that symqsp is faster.
"""
_SEARCH = "1 - T_43(cosh(acosh(sqrt(1000))/43) sqrt(1 - x))^2/1000"
_SURDS = "(sqrt(2) + sqrt(3) + sqrt(5))/10"


def random_family(degree):
    draw = random.Random(degree)
    return [sum(draw.randint(-9, 9) * a**j for j in range(3)) / (2 * degree + 2) for _ in range(degree + 1)]


def solvers(degree):
    def polynomial():
        return sympy.expand(sum(c * sympy.chebyshevt(k, x) for k, c in enumerate(random_family(degree))))

    def z3_script(_):
        scale, whole = sympy.Poly(polynomial(), x, a).clear_denoms()
        return (
            f"import z3\nx, a = z3.Reals('x a')\np, s = {whole.as_expr()}, z3.SolverFor('NRA')\n"
            f"s.add(z3.ForAll(x, z3.Implies(z3.And(-1 <= x, x <= 1), z3.And(-{scale} <= p, p <= {scale}))))\n"
            "print('answer', s.check())"
        )

    def same_set(output, document, _):
        return qepcad.agrees(output, symqsp.load(document()).values)

    def same_emptiness(output, document, _):
        return ["unsat", "sat"].index(answer(output)) == bool(document()["values"])

    return [
        Peer("QEPCAD", "qepcad", lambda _: qepcad.question(polynomial(), "bounded"), same_set),
        Peer("z3", "z3", z3_script, same_emptiness),
    ]


def constants():
    for title, command, code in [
        ("(3√3/2) x (1 - x²) in `qsp`", 'certify "(3 sqrt(3)/2) x (1 - x^2)" --class qsp', 0),
        ("πx(1 - x) in Q", 'certify "pi x (1 - x)" --class Q', 0),
        ("fixed-point search of degree 43 in P", f'certify "{_SEARCH}" --class P', 0),
        ("2x - 1 from cos(π/3) on", 'certify "2x - 1" --class nonnegative --on "cos(pi/3):1"', 0),
        ("the zero (5 - √5)/8 + 1e-25", 'step --zeros "(5 - sqrt(5))/8 + 1e-25"', 1),
        ("the zeros sin²(π/9) and sin²(2π/9)", 'step --zeros "sin(pi/9)^2,sin(2pi/9)^2"', 0),
        ("the zero (2 - √2)/4, 100 digits", 'step --zeros "(2 - sqrt(2))/4" --digits 100', 0),
        ("a phase of acos(1/3)", 'response "[0, acos(1/3), 0]" --convention wx', 0),
        (
            "tangency at degree 100, in a field of degree 8",
            f'certify "T_100({_SURDS} + x/3)" --class bounded',
            0,
        ),
    ]:
        yield Job(title, 0, command, code=code)
    for title, factor in (("rational", "0.70710678118654752"), ("irrational", "sqrt(2)/2")):
        yield Job(
            f"sparse series, {title}", 10**5, f'certify "{factor} (T_100000(x) + T_2(x)/3)" --class qsp'
        )
    for kind, title in (
        ("rounded", "rounded"),
        ("surds", "times √2"),
        ("cosines", "each times its own cosine"),
    ):
        yield Job(f"list, {title}", 10**5, f"certify {kind}.json --basis chebyshev --class bounded")


def families():
    yield Job("the step of degree 5, for which zero", 0, "step --zeros a --for a")
    yield Job("the step with three named zeros", 0, "step --zeros a,b,c")
    for degree in (11, 21, 61):
        command = f"certify family-{degree}.json --basis chebyshev --class bounded --for a"
        is_empty = degree == 11  # no value gives a member there, which is the exit code 1
        yield Job("random family", degree, command, solvers(degree) if degree < 61 else (), int(is_empty))
    box = "--for-all a=-1:1 --for-all b=-1:1"
    yield Job("box of two parameters", 2001, f"certify box.json --basis chebyshev --class bounded {box}")


def write_inputs(folder):
    draw = random.Random(0)
    decimals = [f"{draw.randint(-999, 999)}e-9" for _ in range(10**5 + 1)]
    lists = {
        "rounded": [f"{float(c) * 2**0.5:.16e}" for c in decimals],
        "surds": [f"{c}*sqrt(2)" for c in decimals],
        "cosines": [f"{c}*cos({k})" for k, c in enumerate(decimals)],
        "box": [f"({draw.randint(-9, 9)} a + {draw.randint(-9, 9)} b + a b)/3000" for _ in range(2002)],
        **{f"family-{degree}": list(map(str, random_family(degree))) for degree in (11, 21, 61)},
    }
    for name, entries in lists.items():
        (folder / f"{name}.json").write_text(json.dumps(entries))


@click.command()
@click.option(
    "--cap", default=20.0, show_default=True, help="Seconds that a peer may take, or twice our time."
)
def main(cap):
    """Run these benchmarks, and rewrite their page. Exits 1 if ours fails."""
    results = []
    with tempfile.TemporaryDirectory() as scratch:
        write_inputs(Path(scratch))
        for job in (*constants(), *families()):
            results.append((job, run(job, Path(scratch), cap, no_peers=False)))
            click.echo(f"{job.title}: {results[-1][1]}", err=True)
    sections = [
        "# Benchmarks of exact numbers and families",
        "One run of `python -m tests.benchmarks.exact` writes this page.",
        prose(_INTRODUCTION),
        table(["Command", "Input", "Seconds:"], [time_row(*pair)[:3] for pair in results]),
        prose(_PEERS, cap=cap),
        table(PEER_HEADS, [beside(job, ours, peer) for job, ours in results for peer in ours["peers"]]),
    ]
    PAGE.write_text("\n\n".join(sections) + "\n")
    raise SystemExit(any(ours["code"] != job.code for job, ours in results))


if __name__ == "__main__":
    main()
