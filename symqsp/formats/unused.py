"""Text that is no part of the list. All of it passes through here, so that its numbers are named."""

import re
from collections.abc import Iterable

from ..kernel.arithmetic.numbers import DECIMAL
from ..kernel.errors import InputError, excerpt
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
_LIST_NAME = re.compile(r"(?i)(?:[acp]|ans|coef\w*|poly|phases?|angles?|phis?|thetas?|lambdas?|values?)_?\d*")
_SETTING = re.compile(
    r"(?i)(?:\w+_)?(?:[dn]|deg|degree|order|length|size|count|parity|kappa|eps|epsilon|delta|tau|beta|t|time"
    r"|tol|tolerance|err|error|precision|digits|cutoff|gap|width|threshold|version|seed|run|date|year"
    r"|iterations|domain|interval|scale|scaling|norm|alpha|gamma|sigma|bound|samples|points|qubits|sheet)"
)


def unused_notes(pieces: Iterable[tuple[int, str]], role: str) -> tuple[str, ...]:
    """Name each piece of text that holds a number. A piece comes with the number of its line."""
    found = [(number, text.strip()) for number, text in pieces if _HAS_NUMBER.search(text)]
    notes = [
        f"line {number}: {excerpt(text, _WIDTH)} was read as {role}" for number, text in found[:_NOTES_SHOWN]
    ]
    if rest := found[_NOTES_SHOWN:]:
        notes.append(f"so were {len(rest)} more with numbers in them, in lines {rest[0][0]} to {rest[-1][0]}")
    return tuple(notes)


def heading_notes(headings: list[Line], is_bracketed: bool = False) -> tuple[str, ...]:
    """Name the titles that hold numbers, and refuse one that could be a label before the list's first.

    Above a list that `is_bracketed`, none could.
    """
    for line in () if is_bracketed else headings:
        for match in _LABELLED.finditer(line.text):
            if _could_be_an_entry(match, line is headings[-1]):
                raise InputError(
                    f"line {line.number}: {excerpt(match['number'])} in {excerpt(line.text.strip())} "
                    "could be part of a title or of the list; "
                    "put # before a title, or the number on a line of its own"
                )
    return unused_notes(((line.number, line.text) for line in headings), "a title")


def _could_be_an_entry(match: re.Match[str], is_beside_list: bool) -> bool:
    names_a_list = bool(_LIST_NAME.fullmatch(match["word"]))
    if _SETTING.fullmatch(match["word"]) or not (names_a_list or is_beside_list):
        return False
    before, after = match.string[: match.start()].strip(), match.string[match.end() :].strip(" \t,;\"'")
    if match["sign"]:
        return names_a_list or not (before and after)
    if match["number"].lstrip("+-").isdigit():  # "Table 1" and "phase 1,phase 2" are titles
        return names_a_list and not (before or after)
    if names_a_list:
        return True
    if re.match(r"[+-]?\.?[0-9]", after):  # a row with words in its first cell, unless it is an interval
        return not after.endswith(("]", ")"))
    return not (before or after)  # "a filter for 0.25" is a title
