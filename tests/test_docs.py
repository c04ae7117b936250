"""The manual's examples run, and print what it shows."""

import doctest
import re
import shlex
import shutil
from fractions import Fraction

import pytest

import symqsp
from symqsp.cli.commands import symqsp_group
from symqsp.kernel.limits import DEFAULTS

from .support import DATA, ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(console|pycon|python)\n(.*?)^```", re.M | re.S)
NUMBER = re.compile(r"(\d+\.\d+(?:e-?\d+)?|\d+e-\d+)")
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def agree(shown, printed):
    """Searches start from doubles, so last digits and two-digit rounding bounds vary with the machine."""
    first, second = NUMBER.split(shown.strip()), NUMBER.split(printed.strip())
    if first[::2] != second[::2]:
        return False
    return all(
        abs(Fraction(a) - Fraction(b))
        <= Fraction(a) * (9 if re.fullmatch(r"\d(\.\d)?e-\d\d+", a) else Fraction(1, 10**6))
        for a, b in zip(first[1::2], second[1::2], strict=True)
    )


@each_page
def test_examples(page, tmp_path, monkeypatch):
    if "import pennylane" in (text := page.read_text()):
        pytest.importorskip("pennylane")
    shutil.copytree(DATA, tmp_path / "tests" / "data")
    monkeypatch.chdir(tmp_path)
    names = {"symqsp": symqsp}
    for language, block in BLOCK.findall(text):
        if language == "console":
            for command, shown in re.findall(r"^\$ symqsp (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
                outcome = run(*shlex.split(command))
                assert agree(shown, outcome.output), outcome.output
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert doctest.DocTestRunner().run(example, clear_globs=False).failed == 0
            names = example.globs
        else:  # a user's test file
            (tmp_path / "test_recipe.py").write_text(block)
            assert (
                pytest.main(["-q", "-p", "no:cacheprovider", "--rootdir", str(tmp_path), "test_recipe.py"])
                == 0
            )


@each_page
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists()
        assert not anchor or anchor in [
            re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-")
            for h in re.findall(r"^#+ (.*)", path.read_text(), re.M)
        ]


def test_the_reference_names_everything():
    reference = (ROOT / "docs" / "reference.md").read_text()
    flags = {
        flag
        for command in symqsp_group.commands.values()
        for p in command.params
        for flag in p.opts
        if flag.startswith("--")
    }
    assert [
        name
        for name in [*symqsp.__all__, *symqsp_group.commands, *flags]
        if not re.search(rf"{name}\b", reference)
    ] == []
    limits = (ROOT / "docs" / "limits.md").read_text()
    assert [name for name, value in DEFAULTS.items() if f"| `{name}` | {value:,} |" not in limits] == []
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in PAGES[0].read_text()] == []
