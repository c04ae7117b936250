"""Every number in the input is used, or is named in a note, or the input is refused.

Each generated file is written from known numbers, no two alike, so any that is lost can be seen.
"""

import io
import json
from fractions import Fraction
from importlib.util import find_spec

import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st

from symqsp import InputError
from symqsp.commands.reading import read_written
from symqsp.formats.reading import read_angles

pytestmark = pytest.mark.slow

# Odd multiples of 1/64 are doubles, and have six decimals, so none is part of another's text.
NUMBERS = st.lists(
    st.integers(-32, 31).map(lambda k: (2 * k + 1) / 64), min_size=8, max_size=8, unique_by=abs
)
WORDS = st.sampled_from(
    ["c", "phases", "kappa", "degree", "foo", "my filter", "Table", "a0", "c(1)", "scale"]
)
LAYOUTS = {
    "column": lambda cells: "\n".join(cells),
    "row": ", ".join,
    "spaced": " ".join,
    "python": lambda cells: f"[{', '.join(cells)}]",
    "wrapped": lambda cells: "[" + ",\n".join(cells) + "]",
    "numpy": lambda cells: f"array([{', '.join(cells)}], shape=({len(cells)},))",
    "matlab": lambda cells: f"c = [{' '.join(cells)}].';",
    "yaml": lambda cells: "\n".join(f"- {cell}" for cell in cells),
    "indexed": lambda cells: "\n".join(f"{k},{cell}" for k, cell in enumerate(cells)),
    "julia": lambda cells: f"{len(cells)}-element Vector{{Float64}}:\n " + "\n ".join(cells),
    "blocks": lambda cells: "\n".join(f"Column {k}\n\n  {cell}" for k, cell in enumerate(cells, 1)),
}
STRAYS = [
    "{word} = {number}",
    "{word}: {number}",
    "{word} {number}",
    "{word},{number}",
    "{word}{number}",
    "{number} {word}",
    "{word} is {number} here",
    "# {word} {number}",
    "% {number}",
    "(* {number} *)",
    "Out[3]: {number}",
    "{word} = [{number}]",
    "- {number}",
    "({number})",
    "```{number}",
]


def outcome(path, as_angles=False, select=None):
    """The numbers and the notes, or None if the input is refused."""
    try:
        if as_angles:
            data = read_angles(path, False, select)
        else:
            data = read_written(path, {"basis": "monomial", "select": select}, False)[1]
    except InputError:
        return None
    return [Fraction(int(c.p), int(c.q)) for c in data.rationals()], "\n".join(data.notes)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("generated") / "input"


@settings(max_examples=600)
@given(NUMBERS, st.sampled_from(sorted(LAYOUTS)), st.booleans(), st.data())
def test_text(path, numbers, layout, as_angles, data):
    values = numbers[: data.draw(st.integers(2, 5))]
    strays = numbers[5 : data.draw(st.integers(5, 7))]
    lines = LAYOUTS[layout](list(map(str, values))).split("\n")
    for number in strays:
        stray = data.draw(st.sampled_from(STRAYS)).format(word=data.draw(WORDS), number=number)
        place = data.draw(st.just(0) | st.integers(0, len(lines)))
        if place < len(lines) and data.draw(st.booleans()):
            lines[place] += " " + stray
        else:
            lines.insert(place, stray)
    path.write_text("\n".join(lines))
    found = outcome(path, as_angles)
    if not strays:
        assert found[0] == values
    elif found:
        used, notes = found
        assert [value for value in used if value in values] == values
        assert [n for n in strays if n not in used and -n not in used and str(abs(n)) not in notes] == []


def cell(*members):
    holder = np.empty(len(members), dtype=object)
    for k, member in enumerate(members):
        holder[k] = member
    return holder


def write_matlab(path, variables, **options):
    scipy.io.savemat(path, variables, appendmat=False, **options)


def write_hdf5(path, variables):
    with pytest.importorskip("h5py").File(path, "w") as file:
        file.update(variables)


def write_npz(path, variables):
    with open(path, "wb") as file:
        np.savez(file, **variables)


def write_octave(path, variables):
    text = "# Created by Octave 9.2.0\n"
    for name, value in variables.items():
        if isinstance(value, str):
            body = f"string\n# elements: 1\n# length: {len(value)}\n{value}"
        elif isinstance(value, list):
            body = f"matrix\n# rows: 1\n# columns: {len(value)}\n " + " ".join(map(str, value))
        else:
            body = f"scalar\n{value}"
        text += f"# name: {name}\n# type: {body}\n\n\n"
    path.write_text(text)


def write_workbook(path, variables):
    book = openpyxl.Workbook()
    for name, value in variables.items():
        sheet = book.create_sheet(name)
        for entry in value if isinstance(value, list) else [value]:
            sheet.append([entry])
    book.save(contents := io.BytesIO())
    path.write_bytes(contents.getvalue())


PLAIN = {"vector": list, "text": lambda values: " ".join(map(str, values))}
COMPOUND = {"compound": lambda values: np.array([(0, v) for v in values], [("im", float), ("re", float)])}
TABLE = {"table": lambda values: np.array([(v, 0) for v in values], [("value", float), ("error", float)])}
SPARSE = {"sparse": lambda values: scipy.sparse.csc_array([values])}
MATLAB = {
    "cell": cell,
    "cell of numbers": lambda values: cell(*values),
    "cell in two": lambda values: cell(values[0], values[1:]),
    "struct": lambda values: {"inner": {"c": values}},
    "struct array": lambda values: np.array([(v,) for v in values], [("c", object)]),
}
UNREAD = ("text", "table", "cell in two")
FILES = {
    "mat": (write_matlab, PLAIN | SPARSE | MATLAB),
    "compressed": (lambda *both: write_matlab(*both, do_compression=True), PLAIN | SPARSE | MATLAB),
    "mat 4": (lambda *both: write_matlab(*both, format="4"), PLAIN | SPARSE),
    "hdf5": (write_hdf5, PLAIN | COMPOUND | TABLE),
    "npz": (write_npz, PLAIN | COMPOUND | TABLE),
    "octave": (write_octave, PLAIN),
    "json": (lambda path, variables: path.write_text(json.dumps(variables)), PLAIN),
    "xlsx": (write_workbook, {"vector": list}),
}
if not find_spec("h5py"):  # so that the other formats are still drawn
    del FILES["hdf5"]


@settings(max_examples=300)
@given(NUMBERS, st.sampled_from(sorted(FILES)), st.booleans(), st.data())
def test_named_variables(path, numbers, format_, as_angles, data):
    write, kinds = FILES[format_]
    kind, other = (data.draw(st.sampled_from(sorted(kinds))) for _ in range(2))
    beside = {"kappa": numbers[4], "other": kinds[other](numbers[5:])}
    names = data.draw(st.lists(st.sampled_from(sorted(beside)), unique=True))
    variables = [("main", kinds[kind](numbers[:4])), *((name, beside[name]) for name in names)]
    write(path, dict(data.draw(st.permutations(variables))))
    select = data.draw(st.sampled_from([None, "main"])) if kind == "vector" else None
    found = outcome(path, as_angles, select)
    if select or (kind not in UNREAD and "other" not in names and (format_ != "xlsx" or not names)):
        assert found[0] == numbers[:4]
    if found:
        used, notes = found
        assert used in (numbers[:4], numbers[5:])
        left = {"main", *names} - {"main" if used == numbers[:4] else "other"}
        assert [name for name in left if f"'{name}" not in notes] == []
