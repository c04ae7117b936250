"""Measures the kernel: `python -m tests.kernel_coverage` prints the figures of docs/trust.md.

For each kind of document, it lists the files and counts the lines that replaying the stored samples runs.
It exits with code 1 if those samples, and altered copies of them, run under 95% of the kernel's statements.
Beside `check`, only `circuit` runs, and it counts towards that share alone.
"""

import argparse
import ast
import importlib
import io
import json
import os
import sys
import tokenize
from collections import defaultdict
from contextlib import suppress
from itertools import product
from pathlib import Path

import coverage

ROOT = Path(__file__).parent.parent
KERNEL = ROOT / "symqsp" / "kernel"
FILES = sorted(KERNEL.rglob("*.py"))
DOCUMENTS = sorted((ROOT / "proofs_checks" / "documents").glob("*/*.json"))
PAGE = ROOT / "docs" / "trust.md"
START, END = "<!-- start of the measured figures -->\n", "<!-- end of the measured figures -->\n"
LEAST_SHARE = 95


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


def import_kernel():
    names = [".".join(path.relative_to(ROOT).with_suffix("").parts) for path in FILES]
    return [importlib.import_module(name.removesuffix(".__init__")) for name in names]


def clear_caches(modules):
    """Otherwise only the first kind that needs a cached function would be seen to run it."""
    from symqsp.kernel.records import Record

    for value in [Record.layout, *(value for module in modules for value in vars(module).values())]:
        if hasattr(value, "cache_clear"):
            value.cache_clear()


def kind_of(document):
    is_complex = document.get("polynomial", {}).get("basis") == "circle"
    return f"`{document['kind']}`, complex" if is_complex else f"`{document['kind']}`"


def places(value, prefix=""):
    """The dotted path of every key, and of the first entry of every list."""
    if not value or not isinstance(value, dict | list):
        return
    keys = list(value) if isinstance(value, dict) else [0]
    for key in keys:
        yield f"{prefix}{key}"
        yield from places(value[key], f"{prefix}{key}.")


def altered_copies(document, seen):
    """Copies with one thing changed. Each place is altered once for each kind, and then added to `seen`."""
    from .kernel.test_fuzz import nudged
    from .support import DELETE, altered

    text = json.dumps(document)
    yield text[:-1]
    yield text[:-1] + ', "version": 1}'
    for place in places(document):
        if (kind_of(document), place) not in seen:
            seen.add((kind_of(document), place))
            for change in (DELETE, None, "0", "sine(x)", [], nudged(-1), nudged(2)):
                yield altered(document, place, change)


def build_circuits(documents):
    """Their bounds are claims that no document stores. An empty encoding is its own inverse."""
    from qiskit import QuantumCircuit

    import symqsp

    for document, ancillas in product(documents, (0, 1)):
        if document["kind"] in ("design", "verification"):
            with suppress(symqsp.InputError):  # the convention is zy, or a function of z has ancillas
                symqsp.circuit(document, QuantumCircuit(2), ancillas)


def replay_and_tamper(measured):
    """Replay each kind of document in a context of its own, and then the altered copies."""
    import symqsp

    modules = import_kernel()
    kinds = defaultdict(list)
    for path in sorted(DOCUMENTS, key=lambda path: path.stat().st_size):  # short ones are cheaper to alter
        document = json.loads(path.read_text())
        kinds[kind_of(document)].append(document)
    seen = set()
    for kind, documents in kinds.items():
        clear_caches(modules)
        measured.switch_context(kind)
        for document in documents:
            assert symqsp.check(json.dumps(document))
            assert symqsp.check(document, balls=True)
        measured.switch_context("circuits")
        build_circuits(documents)
        measured.switch_context("altered")
        for document in documents:
            for copy in altered_copies(document, seen):
                with suppress(symqsp.SymqspError):
                    symqsp.check(copy)
    return sorted(kinds)


def lines_run(data, kind):
    """How many lines of each file the replay runs. Those that merely load the file do not count."""
    data.set_query_context(kind)
    counts = {path: len(data.lines(str(path)) or ()) for path in FILES}
    data.set_query_contexts(None)
    return {path: count for path, count in counts.items() if count}


def listed(paths):
    folders = defaultdict(list)
    for path in sorted(paths, key=lambda path: (path.parent, path.name)):
        folders[path.parent].append(path.stem)
    return "; ".join(f"**{folder.name}/** {', '.join(names)}" for folder, names in folders.items())


def figures(runs, share):
    """The part of docs/trust.md that is measured."""
    common = set.intersection(*map(set, runs.values()))
    total = sum(len(path.read_text().splitlines()) for path in FILES)
    code = sum(map(code_lines, FILES))
    lines = [
        f"The kernel has {len(FILES)} files and {total} lines, of which {code} are code.",
        f"The stored documents and their altered copies run {share:.1f}% of its statements.",
        "",
        f"Every replay runs parts of: {listed(common)}.",
        "",
        "| Kind | Lines run | Files | The further files |",
        "|---|---|---|---|",
    ]
    for kind, run in runs.items():
        lines.append(f"| {kind} | {sum(run.values())} | {len(run)} | {listed(run.keys() - common)} |")
    return "\n".join(lines) + "\n"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help="rewrite the figures in docs/trust.md")
    parser.add_argument("--missing", action="store_true", help="list the lines that were not run")
    options = parser.parse_args()

    os.environ["COVERAGE_CORE"] = "ctrace"  # the core sysmon cannot switch contexts
    measured = coverage.Coverage(data_file=None, include=[str(path) for path in FILES])
    with measured.collect():
        kinds = replay_and_tamper(measured)
    report = sys.stdout if options.missing else io.StringIO()
    share = measured.report(show_missing=True, skip_covered=True, file=report)
    text = figures({kind: lines_run(measured.get_data(), kind) for kind in kinds}, share)
    print(text, end="")
    if options.write:
        before, _, rest = PAGE.read_text().partition(START)
        _, _, after = rest.partition(END)
        PAGE.write_text(before + START + text + END + after)
    if share < LEAST_SHARE:
        sys.exit(f"that is under {LEAST_SHARE}%; store a sample that runs some of what --missing lists")


if __name__ == "__main__":
    main()
