"""Judging the size of a text before it is split, since its pieces take many times its own room."""

from ..kernel.limits import in_force, within
from .data import afford_numbers

_DIGITS = b"0123456789"
_LINE_ENDS = b"\n\r\v\f\x1c\x1d\x1e"
_SEPARATORS = b" \t,;"
_MARKS = bytes.maketrans(
    _DIGITS + _LINE_ENDS + _SEPARATORS,
    b"0" * len(_DIGITS) + b"\n" * len(_LINE_ENDS) + b" " * len(_SEPARATORS),
)
_OTHERS = bytes(set(range(256)) - set(_DIGITS + _LINE_ENDS + _SEPARATORS))
_WORDS = bytes(ord("0" if chr(code).isalnum() else " ") for code in range(256))
_BLOCK = 2**22  # characters counted at a time, so that a huge text is refused at its start
_ROOM_FOR_TITLES = 1000  # characters before and after a long list
_SPACES_PER_CELL = 20  # that pad a table
_CELLS_PER_VALUE = 2  # a value may have an index beside it, or a blank line after it


def afford_text(text: str, is_record: bool = False) -> None:
    """Refuse a text with more numbers, cells or lines than would fit."""
    # Of a bracketed list or a single row, every number is kept.
    is_row = text.find("\n", _ROOM_FOR_TITLES, -_ROOM_FOR_TITLES) < 0
    is_one_list = not is_record and (is_row or any(mark in text[-_ROOM_FOR_TITLES:] for mark in "]}"))
    numbers = lines_with_numbers = gaps = 0
    for start in range(0, len(text), _BLOCK):
        block = text[start : start + _BLOCK].encode("ascii", "replace")
        marks = block.translate(_MARKS, _OTHERS)
        numbers += marks.count(b"0 ") + marks.count(b"0\n")
        lines_with_numbers += marks.replace(b" ", b"").count(b"0\n")
        gaps += max(block.count(b" ") // _SPACES_PER_CELL, *map(block.count, b"\n\r,;\t"))
        afford_numbers(max(lines_with_numbers, gaps // _CELLS_PER_VALUE))
        afford_numbers(numbers if is_one_list else numbers // _CELLS_PER_VALUE)
        longest = in_force.get()["length"]
        if len(block) > longest and b"0" * (longest + 1) in (words := block.translate(_WORDS)):
            within("length", max(map(len, words.split())), "the length of a number or word")
