"""Text beside a list of numbers, such as titles and other variables.

So that no number is dropped in silence, text that holds one gets a note, and a title that may hold the
list's first entry is refused.
"""

import re
from collections.abc import Iterable

from ..kernel.arithmetic.numbers import DECIMAL
from ..kernel.errors import InputError, excerpt
from .labels import is_setting
from .spellings import Line

_NOTES_SHOWN = 3  # beyond which lines are only listed
_WIDTH = 80  # characters quoted
_PI = r"(?<![A-Za-z_])pi\b|\N{GREEK SMALL LETTER PI}"
_HAS_NUMBER = re.compile(rf"\d|{_PI}", re.I)
# A word, perhaps an index and a sign of assignment, and a number that is no part of a name, date or time.
_LABELLED = re.compile(
    r"(?<!\w)(?P<word>[^\W\d]\w*)(?P<index>\([^()]{0,40}\)|\[[^\[\]]{0,40}\])?"
    r"(?:[\"')\]]?\s*(?P<sign>:=|<-|->|[=:])[\s\"'\[({]*|[\s,;\"']+[\[({]?)"
    rf"(?P<number>[+-]?(?:{DECIMAL}(?:[dD][+-]?\d+)?(?:/\d+|[+-]{DECIMAL}[ij])?[ij]?|(?:\w+\.)?pi\b(?:/\d+)?))"
    r"(?![\w]|[.:/-]\d)"
)
_WHOLE = re.compile(r"[+-]?[0-9]+|pi")  # which may number a title, or name a unit
_MORE_NUMBERS = re.compile(r"[-+.,;\s0-9eE]*")
_CELL_MARK = re.compile("[,;\t]")


def unused_notes(pieces: Iterable[tuple[int, str]], role: str) -> tuple[str, ...]:
    """Name each piece of text that holds a number. A piece comes with the number of its line."""
    found = [(number, text.strip()) for number, text in pieces if _HAS_NUMBER.search(text)]
    notes = [
        f"line {number}: {excerpt(text, _WIDTH)} was read as {role}" for number, text in found[:_NOTES_SHOWN]
    ]
    if rest := found[_NOTES_SHOWN:]:
        notes.append(f"so were {len(rest)} more with numbers in them, in lines {rest[0][0]} to {rest[-1][0]}")
    return tuple(notes)


def title_notes(titles: list[Line]) -> tuple[str, ...]:
    return unused_notes(((line.number, line.text) for line in titles), "a title")


def refuse_labelled_entry(title: Line, first_row: str) -> None:
    """Refuse the line just above a column or a row, if it could as well be a label and the first number.

    Only its shape counts: nothing tells `kappa = 0.9` from `c = 0.9`.
    """
    names, cells = (_CELL_MARK.split(text.strip(" \t,;")) for text in (title.text, first_row))
    has_name_for_each_column = len(cells) > 1 and len(names) == len(cells)
    if has_name_for_each_column and names[-1].strip(' "')[:1].isalpha():  # it heads the columns
        return
    for match in _LABELLED.finditer(title.text):
        if _could_be_an_entry(match):
            raise InputError(
                f"line {title.number}: {excerpt(match['number'])} in {excerpt(title.text.strip())} "
                "could be part of a title or of the list; "
                "put # before a title, or the number on a line of its own"
            )


def _could_be_an_entry(match: re.Match[str]) -> bool:
    before, after = match.string[: match.start()].strip(), match.string[match.end() :].strip(" \t,;\"'")
    if is_setting(match["word"]) or is_setting(f"{before} {match['word']}"):  # which is obeyed or refused
        return False
    opens_line, ends_line = not before, bool(_MORE_NUMBERS.fullmatch(after))
    if _WHOLE.fullmatch(match["number"]) and not match["sign"]:  # "of degree 5" and "phase [pi]" are titles
        return opens_line and not after
    return opens_line or ends_line
