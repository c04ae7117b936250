"""Every example in a help text runs, and succeeds."""

import re
import shlex

import pytest

from symqsp.cli.commands import symqsp_group

from ..support import run

EXAMPLE = re.compile(r"`symqsp ([^`]*)`")


def help_of(command):
    texts = [command.help, *(getattr(option, "help", None) or "" for option in command.params)]
    return " ".join(" ".join(texts).split())


HELP = {command.name: help_of(command) for command in (symqsp_group, *symqsp_group.commands.values())}


@pytest.mark.parametrize(
    "example", sorted({each for text in HELP.values() for each in EXAMPLE.findall(text)})
)
def test_an_example_succeeds(example):
    outcome = run(*shlex.split(example))
    assert outcome.exit_code == 0, outcome.output
    assert "WARNING" not in outcome.output


@pytest.mark.parametrize("name", HELP)
def test_every_example_is_a_whole_command(name):
    """A fragment could not be run, and so could be wrong unnoticed."""
    assert re.findall(r'["`]|such as|e\.g\.|for example', EXAMPLE.sub("", HELP[name])) == []
