"""Messages name keywords in Python, and flags on the command line."""

import ast
import pickle
import re
from string import Formatter

import pytest

import symqsp
from symqsp.cli.commands import symqsp_group
from symqsp.cli.flags import with_flags
from symqsp.kernel.limits import Limit
from symqsp.messages import Call, Message, Option

from .support import ROOT, run


@pytest.mark.parametrize(
    ("message", "in_python", "typed"),
    [
        (Message("{--eps} or {--last-zero}"), "eps= or last_zero=", "--eps or --last-zero"),
        (Message("{--class:qsp}, {--on:A:B}"), 'class_="qsp", on="A:B"', "--class qsp, --on A:B"),
        (Message("{--exact:True}, {--exact:False}"), "exact=True, exact=False", "--exact, --no-exact"),
        (Message("{}", Option("eps", "sqrt(2)/9")), 'eps="sqrt(2)/9"', "--eps 'sqrt(2)/9'"),
        (Message("{}", Limit("search")), "symqsp.limits(search=N)", "--limit search=N"),
        (Message("{}", Call("phases")), "`symqsp.phases`", "`symqsp phases`"),
        (
            Message("{}", Call("repair", (Option("class", "P"), Option("doubles", True)))),
            '`symqsp.repair(..., class_="P", doubles=True)`',
            "`symqsp repair --class P --doubles`",
        ),
        (
            Message("{}: {}", "{--on} --on", symqsp.InputError(Message("{--on}"))),
            "{--on} --on: on=",
            "{--on} --on: --on",
        ),
    ],
)
def test_the_two_wordings(message, in_python, typed):
    for each in (message, pickle.loads(pickle.dumps(message))):
        assert (each, with_flags(each)) == (in_python, typed)


def texts(path):
    """The strings of a module but its docstrings, each with any call of Message that fills it in."""
    nodes = list(ast.walk(ast.parse(path.read_text())))
    docstrings = [node.value for node in nodes if isinstance(node, ast.Expr)]
    calls = {node.args[0]: node for node in nodes if getattr(getattr(node, "func", 0), "id", 0) == "Message"}
    for node in nodes:
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in docstrings:
            yield node.value, calls.get(node)


def test_templates_name_real_options_and_nothing_else_names_a_flag():
    options = [option for command in symqsp_group.commands.values() for option in command.params]
    only_there = {"--json"}
    templates = 0
    for path in (ROOT / "symqsp").rglob("*.py"):
        for text, call in texts(path) if path.parent.name != "cli" and path.stem != "pytest_plugin" else ():
            if call is None:
                assert set(re.findall(r"(?<![\w-])--[a-z]+", text)) <= only_there, (path, text)
                continue
            templates += 1
            fields = [(field, value) for _, field, value, _ in Formatter().parse(text) if field is not None]
            if not any(isinstance(argument, ast.Starred) for argument in call.args):
                assert fields.count(("", "")) == len(call.args) - 1, text
            for flag, value in fields:
                named = [option for option in options if flag in option.opts]
                assert not flag or any(option.is_flag == (value in ("True", "False")) for option in named), (
                    text
                )
    assert templates > 100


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
