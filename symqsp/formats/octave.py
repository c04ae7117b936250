"""The variables of Octave's text format, in which comments give each one's name, type and size."""

import re
from collections.abc import Iterator
from functools import partial

from ..kernel.errors import InputError, excerpt
from .arrays import Array, Budget, choose, skipped
from .data import Data, labelled, noted, read_placed, read_rows
from .labels import prose
from .spellings import content_lines, plain_number
from .unused import unused_notes

_VARIABLE = re.compile(r"^[#%] name: (.*?)\r?\n[#%] type: (?:global )?(.*?)\r?$", re.M)
_SIZE = re.compile(r"[#%] rows: (\d{1,18})\s+[#%] columns: (\d{1,18})\s")
_NUMERIC = re.compile(r"(?:float )?(?:complex )?(?:scalar|matrix)|u?int\d+ scalar")
_DESCRIPTION = re.compile(r"[#%] (?:name|type|rows|columns|ndims|length|elements|nnz): .*")
_PAIR = re.compile(r"\((.*),(.*)\)")


def is_octave(text: str) -> bool:
    first = _VARIABLE.search(text)
    return first is not None and all(line[0] in "#%" for line in text[: first.start()].splitlines() if line)


def from_octave(text: str, select: str | None, for_angles: bool) -> Data:
    data = choose(list(_arrays(text)), select, for_angles)
    comments = content_lines(text)[1]
    unused = [(line.number, line.text) for line in comments if not _DESCRIPTION.fullmatch(line.text)]
    data = labelled(data, *prose(text for _, text in unused))
    return noted(data, *unused_notes(unused, "a comment"))


def _arrays(text: str) -> Iterator[Array]:
    Budget().open(text.count(" name: "), 0)
    pieces = _VARIABLE.split(text)
    for name, kind, body in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
        size = _SIZE.match(body := body.strip() + "\n")
        if kind == "scalar struct":  # its fields follow, as variables
            continue
        if name == "<cell-element>":
            yield skipped(name, "part of a cell; save the file with -v7")
        elif not _NUMERIC.fullmatch(kind) or (kind.endswith("matrix") and not size):
            text_of = partial(_without_comments, body) if kind.endswith(("string", "bool")) else None
            yield skipped(name, f"of Octave's type {excerpt(kind)}", text_of)
        else:
            rows, columns = (int(size[1]), int(size[2])) if size else (1, 1)
            load = partial(_load, name, body[size.end() if size else 0 :], rows, columns)
            yield Array(name, rows * columns, load) if rows * columns else skipped(name, "empty")


def _without_comments(body: str) -> str:
    return re.sub(r"[#%].*", "", body).strip()


def _load(name: str, body: str, rows: int, columns: int) -> Data:
    cells = _without_comments(body).split()
    if len(cells) != rows * columns:
        raise InputError(f"{excerpt(name)} should have {rows * columns} numbers, but has {len(cells)}")
    placed = []
    for k, cell in enumerate(cells):
        place = f"entry {k} of {excerpt(name)}"
        real, imag = pair.groups() if (pair := _PAIR.fullmatch(cell)) else (cell, "0")
        placed.append((place, {"re": plain_number(real, place), "im": plain_number(imag, place)}))
    if min(rows, columns) == 1:
        return read_placed(placed)
    table = [placed[k : k + columns] for k in range(0, len(placed), columns)]
    return read_rows(table, f"the array has shape {rows, columns}; give one row or one column")
