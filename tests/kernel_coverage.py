"""Measures the kernel: `python -m tests.kernel_coverage` prints the figures of docs/trust.md.

Only `check` runs, on the stored documents and on copies with one value altered. No search takes part.
"""

import ast
import io
import json
import tokenize
from contextlib import suppress
from pathlib import Path

import coverage

ROOT = Path(__file__).parent.parent
FILES = sorted((ROOT / "symqsp" / "kernel").rglob("*.py"))


def code_lines(path):
    """Those that are not blank, comments, docstrings or imports."""
    text = path.read_text()
    tokens = tokenize.generate_tokens(io.StringIO(text).readline)
    lines = {token.start[0] for token in tokens if token.string.strip() and token.type != tokenize.COMMENT}
    for node in ast.walk(ast.parse(text)):
        is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        if is_docstring or isinstance(node, ast.Import | ast.ImportFrom):
            lines -= set(range(node.lineno, node.end_lineno + 1))
    return len(lines)


def replay_and_tamper():
    import symqsp

    from .kernel.test_fuzz import nudged, paths
    from .support import DELETE, altered

    changes = [DELETE, None, "0", "x", [], nudged(-1), nudged(2)]
    for path in sorted((ROOT / "proofs_checks" / "documents").glob("*/*.json")):
        assert symqsp.check(path)
        assert symqsp.check(path, balls=True)
        document = json.loads(path.read_text())
        for place in paths(document):
            for change in changes if place.count(".") < 4 else changes[-1:]:
                with suppress(symqsp.SymqspError):
                    symqsp.check(altered(document, place, change))


def main():
    measured = coverage.Coverage(data_file=None, include=[str(path) for path in FILES])
    with measured.collect():
        replay_and_tamper()
    share = measured.report(show_missing=True, skip_covered=True)
    total = sum(len(path.read_text().splitlines()) for path in FILES)
    print(f"{len(FILES)} files, {total} lines, {sum(map(code_lines, FILES))} of code, {share:.1f}% run")


if __name__ == "__main__":
    main()
