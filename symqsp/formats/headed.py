"""CSV tables whose header has known names, also as a spreadsheet saves them, and below any titles."""

import csv
import io
import re
from collections.abc import Collection
from typing import NamedTuple

from ..kernel.errors import InputError
from .unused import unused_notes

_SEPARATOR_LINE = re.compile(r"sep=.\r?\n")  # which Excel reads, and some programs write for it
_COMMENT_MARKS = ("#", "```")  # a paste may keep its Markdown fence
_DELIMITERS = "\t;,"


class Headed(NamedTuple):
    """The rows that are not empty, from the header on, each with the number of its line."""

    rows: list[tuple[int, list[str]]]
    delimiter: str
    notes: tuple[str, ...]  # on the titles and the comments


def column_name(cell: str) -> str:
    return cell.strip(' "\n').lower().removeprefix("--")


def read_headed(text: str, names: Collection[str]) -> Headed:
    """The header is the first line with the most of these `names`."""
    lines = io.StringIO(_SEPARATOR_LINE.sub("\n", text, count=1), newline=None).readlines()
    comments = [(number, line) for number, line in enumerate(lines, 1) if line.startswith(_COMMENT_MARKS)]
    lines = ["\n" if line.startswith(_COMMENT_MARKS) else line for line in lines]
    filled = [k for k, line in enumerate(lines) if line.strip(f"{_DELIMITERS} \n")]
    if not filled:
        return Headed([], ",", ())
    start = max(filled, key=lambda k: _count_names(lines[k], names))
    delimiter = next((mark for mark in _DELIMITERS if mark in lines[start]), ",")
    reader = csv.reader(lines[start:], delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        rows = [(start + reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise InputError(f"line {start + reader.line_num} of the table: {error}") from None
    titles = [(k + 1, lines[k].strip(f"{_DELIMITERS} \n")) for k in filled if k < start]
    notes = unused_notes(titles, "a title") + unused_notes(comments, "a comment")
    return Headed([(number, cells) for number, cells in rows if any(cells)], delimiter, notes)


def _count_names(line: str, names: Collection[str]) -> int:
    return len({column_name(cell) for cell in re.split(f"[{_DELIMITERS}]", line)}.intersection(names))
