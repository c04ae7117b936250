"""Messages name keywords in Python, and flags on the command line."""

import re

import click
import pytest

import symqsp
from symqsp.cli.commands import symqsp_group
from symqsp.runtime.keywords import SWITCHES, VALUES, for_caller

from ..support import run


@pytest.mark.parametrize(
    ("written", "in_python"),
    [
        ("give --eps with --degree or --last-zero", "give eps= with degree= or last_zero="),
        ("give --class qsp; or --from wx-im", 'give class_="qsp"; or from_="wx-im"'),
        ("--basis says so (--on can)", "basis= says so (on= can)"),
        ("say it with --on A:B", 'say it with on="A:B"'),
        ("--exact decides it, and --no-exact not", "exact=True decides it, and exact=False not"),
        ("raise it with --limit search=N", "raise it with symqsp.limits(search=N)"),
        ("`symqsp repair --class P --doubles`", '`symqsp.repair(..., class_="P", doubles=True)`'),
        ("`step --form sign`, `symqsp phases`", '`symqsp.step(..., form="sign")`, `symqsp.phases`'),
        ("--select '--on': each term's --order", "select='--on': each term's order="),
        ("""P' is not "it's --on", nor x--on or --pi""", """P' is not "it's --on", nor x--on or --pi"""),
    ],
)
def test_the_rewriting(written, in_python):
    assert for_caller(written) == in_python
    assert for_caller(in_python) == in_python


def test_every_option_of_the_command_line_is_known():
    only_there = {"json", "output", "limit", "timeout"}
    for command in symqsp_group.commands.values():
        for option in command.params:
            name = option.opts[-1].removeprefix("--")
            if isinstance(option, click.Option) and name not in only_there:
                assert name in (SWITCHES if option.is_flag else VALUES)
                assert set(getattr(option.type, "choices", ())) <= set(VALUES.get(name, "").split())


def test_errors():
    with pytest.raises(symqsp.InputError, match=r"^degree= must be at least 1$"):
        symqsp.step(degree=0, eps="0.1")
    with pytest.raises(symqsp.InputError, match=r"^jobs= must"):
        symqsp.check("{}", jobs=0)
    assert run("step", "--degree", 0, "--eps", 0.1).stderr == "error: --degree must be at least 1\n"


def test_limits_even_outside_a_command():
    remedy = re.escape("symqsp.limits(degree=N)")
    with symqsp.limits(degree=2), pytest.raises(symqsp.LimitExceeded, match=remedy):
        symqsp.Polynomial([0, 0, 0, 1])
    assert "--limit degree=N" in run("certify", "x^3", "--limit", "degree=2").stderr


def test_notes():
    assert 'give class_="qsp"' in str(symqsp.certify("x"))
    assert "give --class qsp" in run("certify", "x").stdout
    assert symqsp.sweep(degree=5, eps="pi/30").notes[0].startswith("eps='pi/30' was rounded down")


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_failure_of_a_row(jobs):
    (row,) = symqsp.sweep(degree=5, last_zero="0.3", method="bernstein", jobs=jobs).rows
    assert "give eps= instead of last_zero=" in row.failure
    printed = run("sweep", "--degree", 5, "--last-zero", 0.3, "--method", "bernstein", "--jobs", jobs).stdout
    assert "give --eps instead of --last-zero" in printed


def test_a_users_own_text_is_not_rewritten(tmp_path):
    with pytest.raises(symqsp.InputError, match=r"^method= is one of .*, not 'a --degree b'$"):
        symqsp.certify("x", method="a --degree b")
    path = tmp_path / "run --degree 'five.csv"
    path.write_text("a,b,c\n1,2,3\n4,5,6\n")
    with pytest.raises(symqsp.InputError, match=rf"^{re.escape(str(path))}: .* with select=$"):
        symqsp.read_polynomial(path, basis="monomial")
