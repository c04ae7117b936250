"""What consoles print around a list: prompts, sizes, MATLAB's scale and blocks of columns, YAML's dashes.

Each is checked against the numbers and applied to them, or else named in a note.
"""

import re

from ..kernel.arithmetic.numbers import DECIMAL
from ..kernel.errors import InputError, excerpt
from .formulas import is_formula, parses
from .lists import joined_complex
from .spellings import VARIABLE, Line, is_number, plain_number
from .unused import unused_notes

_PROMPT = re.compile(r"\s*Out ?\[\d+\](?://\w+)?\s*[:=]")
_JULIA_SIZE = re.compile(
    r"\s*(\d{1,18})(?:-element|\N{MULTIPLICATION SIGN}(\d{1,18})) [A-Za-z].*[})\w]:\s*",
)
_SCALE = re.compile(r"\s*1(?:\.0*)?(e[+-]?\d+)\s*\*\s*")
_COLUMNS = re.compile(r"\s*Columns? (\d{1,18})(?: (?:through|and) (\d{1,18}))?:?\s*")
_DASH = re.compile(r"\s*-\s+(?=\S)")
_JULIA_UNIT = re.compile(r"(?<=[0-9.])\*?im\b")
_MATHEMATICA_UNIT = re.compile(rf"(\s*-?{DECIMAL}(?: [+-] {DECIMAL})?)[ *]I\s*")


def without_console_marks(lines: list[Line]) -> tuple[list[Line], tuple[str, ...]]:
    """The same numbers, as a plain list or table under its titles; and notes."""
    lines, prompts = _without_prompt(lines)
    if "im" in (text := "".join(line.text for line in lines)) or "I" in text:
        lines = [line._replace(text=_with_plain_unit(line.text)) for line in lines]
    start = next((k for k, line in enumerate(lines) if not _is_title(line.text)), len(lines))
    titles, body = lines[:start], lines[start:]
    goes_on = bool(body) and not (_JULIA_SIZE.fullmatch(body[0].text) or _COLUMNS.fullmatch(body[0].text))
    if goes_on and any(is_formula(line.text) or parses(line.text) for line in titles):  # an expression
        return lines, prompts
    body, dashes = _without_dashes(body)
    if body and (size := _JULIA_SIZE.fullmatch(body[0].text)):
        body = _of_stated_size(body[0], body[1:], int(size[1]) * int(size[2] or 1))
    if len(body) > 1 and (scale := _SCALE.fullmatch(body[0].text)):
        body = _scaled(_side_by_side(body[1:]), scale[1]) or body
    return titles + _side_by_side(body), prompts + dashes


def _is_title(text: str) -> bool:
    return text.lstrip()[0].isalpha() and not _COLUMNS.fullmatch(text)


def _with_plain_unit(text: str) -> str:
    match = _MATHEMATICA_UNIT.fullmatch(text)
    return match[1] + "i" if match else _JULIA_UNIT.sub("i", text)


def _without_prompt(lines: list[Line]) -> tuple[list[Line], tuple[str, ...]]:
    """Only the first, so that a second output is never joined to it."""
    for k, line in enumerate(lines):
        if prompt := _PROMPT.match(line.text):
            rest = line.text[prompt.end() :]
            kept = [line._replace(text=rest)] if rest.strip() else []
            return lines[:k] + kept + lines[k + 1 :], unused_notes([(line.number, prompt[0])], "a prompt")
        if not _is_title(line.text):
            break
    return lines, ()


def _without_dashes(lines: list[Line]) -> tuple[list[Line], tuple[str, ...]]:
    items = lines[1:] if lines and lines[0].text.strip() == "---" else lines
    if not items or not all(_DASH.match(line.text) and not VARIABLE.search(line.text) for line in items):
        return lines, ()
    if len(lines) == 1:
        return lines, (f"line {lines[0].number}: the dash was read as a minus sign, not as YAML's mark",)
    bare = [line._replace(text=_DASH.sub("", line.text, count=1).strip().strip("'")) for line in items]
    if nested := next((line for line in bare if _DASH.match(line.text) or line.text[:1] in "[{"), None):
        raise InputError(f"line {nested.number}: this YAML list holds more than numbers; give one flat list")
    indented = [line._replace(text=f" {line.text}") for line in bare]  # so that a first 0 is no header
    return indented, (
        "the dash that starts each line was read as the mark of a YAML list, not as a minus sign",
    )


def _cells(line: Line) -> list[str]:
    return joined_complex(line.text, may_pad=False).split()


def _of_stated_size(header: Line, lines: list[Line], size: int) -> list[Line]:
    count = 0
    for line in lines:
        count += len([plain_number(cell, f"line {line.number}") for cell in _cells(line)])
    if count != size:
        raise InputError(f"line {header.number} announces {size} numbers, but {count} follow")
    return lines


def _scaled(lines: list[Line], exponent: str) -> list[Line] | None:
    """With MATLAB's common power of ten on every number. None if these are no such numbers."""
    if not all(is_number(cell) and not re.search("[eE/]", cell) for line in lines for cell in _cells(line)):
        return None
    return [line._replace(text=re.sub(DECIMAL, lambda m: m[0] + exponent, line.text)) for line in lines]


def _side_by_side(lines: list[Line]) -> list[Line]:
    """MATLAB prints a wide array in blocks of columns. Put the rows together again."""
    if not lines or not _COLUMNS.fullmatch(lines[0].text):
        return lines
    blocks: list[list[Line]] = []
    first, last = 1, 0
    for line in lines:
        if label := _COLUMNS.fullmatch(line.text):
            first = int(label[1])
            if first != last + 1:
                raise InputError(f"line {line.number}: column {last + 1} should come next, not {first}")
            last = int(label[2] or first)
            blocks.append([])
        elif len(_cells(line)) == last - first + 1:
            blocks[-1].append(line)
        else:
            raise InputError(
                f"line {line.number}: {excerpt(line.text.strip())} is not columns {first} to {last}"
            )
    if not blocks[0] or len(set(map(len, blocks))) > 1:
        raise InputError(f"line {lines[0].number}: some block of columns lacks a row; is the text cut short?")
    return [row[0]._replace(text="  ".join(part.text for part in row)) for row in zip(*blocks, strict=True)]
