"""Text that assigns several variables, as a script does: theta = [...], phi = [...], lambda = 0.5."""

import re
from functools import partial

from ..kernel.errors import InputError, excerpt
from .arrays import Array, Budget, choose, skipped
from .data import Data, read_placed
from .labels import is_setting, prose
from .lists import looks_like_list, read_list
from .spellings import Line, is_spelt_number, plain_number
from .tables import is_heading
from .unused import title_notes, unused_notes

_ASSIGNMENT = re.compile(r"\s*([^\W\d][\w.]*)\s*=(.*)")


def from_assignments(lines: list[Line], select: str | None, for_angles: bool) -> Data | None:
    """The data of the variable that `choose` picks, with notes on the others.

    None if the text is no such script: a list's assignment must be followed by another assignment, and
    only titles may come before the first one.
    """
    before: list[Line] = []
    statements: dict[str, list[Line]] = {}
    current, depth, has_list, follows_list = before, 0, False, False
    for line in lines:
        if depth == 0 and (match := _ASSIGNMENT.fullmatch(line.text)):
            if has_list and match[1] in statements:
                raise InputError(f"line {line.number}: {excerpt(match[1])} is assigned a second time")
            if match[1] in statements:
                return None
            follows_list = has_list
            has_list = has_list or looks_like_list(match[2])
            current = statements[match[1]] = [line._replace(text=match[2])]
        else:
            current.append(line)
        if statements:
            depth += sum(map(line.text.count, "([{")) - sum(map(line.text.count, ")]}"))
    if not follows_list or not all(
        is_heading(line.text) and not looks_like_list(line.text) for line in before
    ):
        return None
    Budget().open(len(statements), 0)  # refuses too many variables
    read: set[str] = set()
    notes = list(title_notes(before))

    def load(variable: Array) -> Data:
        read.add(variable.name)
        data = variable.load()
        notes.extend(data.notes)
        return data

    variables = [_variable(name, value) for name, value in statements.items()]
    data = choose([each._replace(load=partial(load, each)) for each in variables], select, for_angles)
    others = [
        (value[0].number, f"{name} =" + " ".join(line.text for line in value))
        for name, value in statements.items()
        if name not in read
    ]
    labels = data.labels + prose(line.text for line in before)
    return data._replace(notes=(*notes, *unused_notes(others, "another variable")), labels=labels)


def _variable(name: str, lines: list[Line]) -> Array:
    def written() -> str:
        return " ".join(line.text for line in lines).strip("; ")

    if looks_like_list(lines[0].text):
        # The length is unknown until the list is read. 2 stands in, as any size above 1 marks a list.
        return Array(name, 2, partial(read_list, lines), text=written if is_setting(name) else None)
    place, text = f"line {lines[0].number}", lines[0].text.strip().removesuffix(";")
    if len(lines) > 1:
        raise InputError(f"line {lines[1].number}: {excerpt(lines[1].text)} belongs to no variable")
    if not is_spelt_number(text):
        return skipped(name, "neither a list nor a number", written)
    return Array(name, 1, partial(read_placed, [(place, plain_number(text, place))]), text=written)
