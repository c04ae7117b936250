"""The parts of a Coq file that are the same for every document. Each is a file beside this one."""

from collections.abc import Collection
from importlib.resources import files

# A reader must trust the definitions. The checkers are proved sound, and each uses only those before it.
DEFINITIONS = ("definitions", "sign", "matrices")
CHECKERS = ("lists", "squares", "polynomials", "rivals", "models", "functions", "circuits", "references")

_NEEDS = {
    "polynomials": ("lists",),
    "rivals": ("polynomials",),
    "models": ("lists",),
    "functions": ("sign", "models"),
    "circuits": ("matrices", "functions"),
    "references": ("rivals", "functions"),
}


def source(name: str) -> str:
    return files(__package__).joinpath(f"{name}.v").read_text().strip()


def sources(group: tuple[str, ...], used: Collection[str]) -> list[str]:
    """The parts of this group that are used, or that a used one needs, in their order."""
    needed = set(used)
    for name in reversed(CHECKERS):
        if name in needed:
            needed.update(_NEEDS.get(name, ()))
    return [source(name) for name in group if name in needed]
