"""The manual's examples run, and print what it shows."""

import doctest
import json
import re
import shlex
import shutil
from decimal import Decimal
from itertools import islice

import pytest
from click.testing import CliRunner

import symqsp
from proofs_checks.__main__ import main as proofs_checks_main
from symqsp.cli.commands import symqsp_group
from symqsp.kernel.limits import DEFAULTS
from symqsp.results import KINDS

from .support import DATA, ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
COSTLY = {"circuit.md", "constructions.md"}  # their examples take over five seconds
BLOCK = re.compile(r"^```(console|pycon|python)\n(.*?)^```", re.M | re.S)
NUMBER = re.compile(r"(\d+\.\d+(?:e-?\d+)?|\d+e-\d+)")


def agree(shown, printed):
    """Whether the words are the same, and each pair of numbers is close."""
    first, second = NUMBER.split(shown.strip()), NUMBER.split(printed.strip())
    return first[::2] == second[::2] and all(map(is_close, first[1::2], second[1::2]))


def is_close(shown, printed):
    """Searches start from doubles, so a rounding bound varies with the machine.

    So do the three digits that a bound shows beyond those that were asked for.
    """
    a, b = Decimal(shown), Decimal(printed)
    digits = a.as_tuple()
    if len(digits.digits) <= 2 and a < Decimal("1e-9"):
        return a / 4 <= b <= a * 4
    return abs(a - b) <= min(a / 10**6, Decimal(1000).scaleb(digits.exponent))


@pytest.mark.parametrize(
    ("shown", "printed", "agrees"),
    [
        ("3.3e-62", "4.1e-62", True),
        ("3.3e-62", "1e-900", False),
        ("3.3e-62", "3.3e-61", False),
        ("0.12345678901234567890", "0.12345678901234567891", True),
        ("0.12345678901234567890", "0.12345678901234587890", False),
        ("0.25", "0.26", False),
        ("at most 0.25", "at least 0.25", False),
    ],
)
def test_the_comparison_can_fail(shown, printed, agrees):
    assert agree(shown, printed) == agrees


def agree_in_part(shown, printed):
    """Whether they agree line by line, where a line of dots stands for at least one that is left out."""
    if "...\n" not in shown.splitlines(keepends=True):
        return agree(shown, printed)
    remaining = iter(printed.splitlines())
    is_skipping = False
    for line in shown.splitlines():
        if line == "...":
            is_found = next(remaining, None) is not None
        else:
            candidates = remaining if is_skipping else islice(remaining, 1)
            is_found = any(agree(line, candidate) for candidate in candidates)
        if not is_found:
            return False
        is_skipping = line == "..."
    return is_skipping or next(remaining, None) is None


@pytest.mark.parametrize(
    ("shown", "agrees"),
    [
        ("a\n...\nd\n", True),
        ("...\nb\nc\n...\n", True),
        ("...\nb\nd\n", False),
        ("...\nc\n", False),
        ("a\n...\nb\n...\n", False),
        ("...\ne\n...\n", False),
    ],
)
def test_dots_stand_only_for_lines_left_out(shown, agrees):
    assert agree_in_part(shown, "a\nb\nc\nd\n") == agrees


def without_layout(table):
    """The table of `proofs_checks`, less its padding and its times."""
    return re.sub(r" {2,}", "  ", re.sub(r"\d+\.\d\ds$", "", table, flags=re.M))


def check_console(block):
    assert block.startswith("$ ")
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
        words = shlex.split(command)
        if words[0] == "symqsp":
            printed = run(*words[1:]).output
        else:
            assert words[:3] == ["python", "-m", "proofs_checks"]
            table = CliRunner().invoke(proofs_checks_main, words[3:]).output
            shown, printed = without_layout(shown), without_layout(table)
        assert agree_in_part(shown, printed), printed


@pytest.mark.parametrize(
    "page",
    [pytest.param(page, marks=[pytest.mark.slow] if page.name in COSTLY else []) for page in PAGES],
    ids=lambda page: page.name,
)
def test_examples(page, tmp_path, monkeypatch):
    if "import pennylane" in (text := page.read_text()):
        pytest.importorskip("pennylane")
    if "from qiskit import" in text:
        pytest.importorskip("qiskit")
    if "qsppack_filter_d60_even.mat" in text:  # which is in HDF5
        pytest.importorskip("h5py")
    shutil.copytree(DATA, tmp_path / "tests" / "data")
    monkeypatch.chdir(tmp_path)
    names = {"symqsp": symqsp}
    for language, block in BLOCK.findall(text):
        if language == "console":
            check_console(block)
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert doctest.DocTestRunner().run(example, clear_globs=False).failed == 0
            names = example.globs
        else:  # a user's test file
            recipe = tmp_path / f"test_{page.stem.replace('-', '_')}_recipe.py"  # a module is imported once
            recipe.write_text(block)
            assert pytest.main(["-q", "-p", "no:cacheprovider", "--rootdir", str(tmp_path), recipe.name]) == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists()
        assert not anchor or anchor in [
            re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-")
            for h in re.findall(r"^#+ (.*)", path.read_text(), re.M)
        ]


def unnamed(names, text):
    """Those that the text does not give as code: in backquotes, or in an indented block."""
    code = " ".join(re.findall(r"`[^`]+`|^    .*", BLOCK.sub("", text), re.M))
    return sorted(set(names) - set(re.findall(r"[\w-]+", code)))


def test_a_word_of_prose_names_nothing():
    assert unnamed(["range", "--on", "step"], "The range is for `--only`, and for `symqsp step`.") == [
        "--on",
        "range",
    ]


def test_the_reference_names_everything():
    options = [option for command in symqsp_group.commands.values() for option in command.params]
    flags = [flag for option in options for flag in option.opts if flag.startswith("--")]
    reference = (ROOT / "docs" / "reference.md").read_text()
    assert unnamed([*symqsp.__all__, *symqsp_group.commands, *flags], reference) == []
    limits = (ROOT / "docs" / "limits.md").read_text()
    assert [name for name, value in DEFAULTS.items() if f"| `{name}` | {value:,} |" not in limits] == []


def test_the_readme_leads_to_every_page():
    unlinked = [page.name for page in PAGES[1:] if f"docs/{page.name}" not in PAGES[0].read_text()]
    assert unlinked == ["index.md"]  # which is the README, on the site


def test_the_site_documents_every_public_name():
    api = (ROOT / "docs" / "api.rst").read_text()
    assert sorted(re.findall(r"^\.\. auto\w+:: (\w+)", api, re.M)) == sorted(symqsp.__all__)


def test_each_kind_of_document_has_a_valid_example():
    specification = (ROOT / "docs" / "document.md").read_text()
    examples = list(map(json.loads, re.findall(r"^```json\n(.*?)^```", specification, re.M | re.S)))
    assert {example["kind"] for example in examples} == set(KINDS)
    assert [example for example in examples if not symqsp.check(example)] == []
