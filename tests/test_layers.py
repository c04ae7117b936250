"""Imports point one way, and the kernel stands alone."""

import ast
import subprocess
import sys
from collections import Counter
from importlib.util import resolve_name

import pytest

import symqsp

from .support import ROOT

# A package may import only those in earlier groups.
LAYERS = [
    {"kernel"},
    {"messages"},
    {"numeric"},
    {"polynomial"},
    {"positivity"},
    {"families", "steps", "squares", "approximation"},
    {"circuits", "ranges"},
    {"designs"},
    {"upgrading"},
    {"formats", "exports", "plotting", "toolkits"},
    {"results"},
    {"runtime"},
    {"commands"},
    {"cli", "pytest_plugin"},
]
MODULES = sorted(path for path in (ROOT / "symqsp").rglob("*.py") if not path.match("symqsp/__*__.py"))
SEARCHES = {"positivity", "families", "steps", "squares", "circuits", "approximation", "designs", "ranges"}
HEAVY = {"numpy", "scipy", "sympy", "mpmath", "matplotlib"}


def imports(path):
    package = ".".join(path.relative_to(ROOT).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom):
            yield resolve_name("." * node.level + (node.module or ""), package)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


@pytest.mark.parametrize("path", MODULES, ids=lambda p: f"{p.parent.name}/{p.name}")
def test_imports_point_down(path):
    own = path.relative_to(ROOT).parts[1].removesuffix(".py")
    rank = next(k for k, layer in enumerate(LAYERS) if own in layer)
    used = {name.split(".")[1] for name in imports(path) if name.startswith("symqsp.")}
    assert used <= {own}.union(*LAYERS[:rank])
    if own == "kernel":
        libraries = {name.split(".")[0] for name in imports(path)} - sys.stdlib_module_names
        libraries -= {
            "typing_extensions"
        }  # for type checkers only; the next test shows that it is not loaded
        assert libraries <= {"symqsp", "flint", *["numpy"] * (path.name == "doubles.py")}


def test_check_in_balls_loads_no_search_and_no_heavy_library(tmp_path):
    symqsp.step(degree=25, eps="1/20").save(tmp_path / "step.json")
    documents = [tmp_path / "step.json", *(ROOT / "proofs_checks").glob("documents/*/*.json")]
    script = (
        "import sys; from symqsp.cli.commands import symqsp_group\n"
        "code = symqsp_group(['check', '--balls', *sys.argv[1:]], standalone_mode=False)\n"
        "print(code, *sys.modules)"
    )
    output = subprocess.run(
        [sys.executable, "-c", script, *documents], capture_output=True, text=True, check=True, cwd=ROOT
    )
    code, *modules = output.stdout.splitlines()[-1].split()
    assert code == "0"
    assert "symqsp.kernel.documents" in modules
    unwanted = {f"symqsp.{name}" for name in SEARCHES}.union(HEAVY, ["chardet", "typing_extensions"])
    assert not unwanted.intersection(modules)


def test_the_public_names_are_documented():
    assert set(symqsp.__all__) <= set(dir(symqsp))
    assert all(getattr(symqsp, name).__doc__ for name in symqsp.__all__)


def test_the_name_of_a_class_has_one_meaning():
    nodes = (node for path in MODULES for node in ast.parse(path.read_text()).body)
    names = Counter(node.name for node in nodes if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []
