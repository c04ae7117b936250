"""Angles written with pi, or in another unit. Each becomes a rational, and the largest rounding is kept."""

import re
from typing import Any

from flint import fmpq

from ..kernel.arithmetic.numbers import floor_log10, power_of_ten, round_up
from ..kernel.errors import InputError, excerpt
from ..numeric.constants import constant
from ..numeric.rationals import format_number, round_to, to_rational
from ..numeric.symbolic import is_sympy
from .spellings import Line
from .vocabulary import ANGLE_HEADER, plain_words

MULTIPLES_OF_PI = {"degrees": fmpq(1, 180), "turns": fmpq(2), "multiples of pi": fmpq(1)}

_PI = re.compile(r"(?i)(?<![a-z_])pi\b|\N{GREEK SMALL LETTER PI}")
_MODULE = re.compile(r"\b(?:(?:np|numpy|pnp|jnp|math|torch|sympy|sp|mp|mpmath|qml)\.)+(?=[a-z])")
_CELL = re.compile(r"""[^,;\t\[\]{}"'=]+""")
_WORD = re.compile(r"(?i)(?<![\w.])(?!pi\b)[a-z]\w+\b(?!\()")  # makes a cell a heading, as in "phase / pi"
# Spaces that could part two angles. Between commas, "2 pi" is one.
_APART_BY_SPACES = re.compile(r"[\w.)]\s+[-+]?[\w.(]")
_APART = re.compile(r"[\w.)]\s+[0-9.]|(?:[^\W\d]|\)|/\s*[0-9.]+)\s+[\w(]")


class AngleReader:
    """Reads the entries of one list, to so many digits."""

    def __init__(self, digits: int) -> None:
        self._digits, self.radius = digits, fmpq(0)

    def _value(self, text: str) -> fmpq:
        around = constant(_PI.sub("pi", _MODULE.sub("", text)), self._digits)
        self.radius = max(self.radius, round_up(around.radius, 1))
        return around.centre

    def from_unit(self, values: list[fmpq], unit: str) -> list[fmpq]:
        """The angles in radians."""
        multiples = [value * MULTIPLES_OF_PI[unit] for value in values]
        largest = max(map(abs, multiples))
        if not largest:
            return multiples
        step = power_of_ten(-self._digits)
        pi = constant("pi", self._digits + max(floor_log10(largest), 0) + 2)
        self.radius = max(self.radius, round_up(largest * pi.radius + step / 2, 1))
        return [round_to(multiple * pi.centre, step) for multiple in multiples]

    def item(self, item: Any) -> Any:
        """An entry of a list of objects. One that holds no pi is left for the usual reader."""
        if isinstance(item, list | tuple):  # a row of angles
            return [self.item(each) if not isinstance(each, list | tuple) else each for each in item]
        if not ((isinstance(item, str) and _PI.search(item)) or (is_sympy(item) and _PI.search(str(item)))):
            return item
        try:
            return self._value(str(item))
        except InputError as error:
            raise InputError(f"cannot read the angle {excerpt(item)}: {error}") from None

    def lines(self, lines: list[Line]) -> list[Line]:
        """The text, with a number in place of each cell that holds pi."""
        by_spaces = not any(re.search(r"[,{]", line.text) for line in lines)

        def number(match: re.Match[str]) -> str:
            cell = match[0]
            if not _PI.search(cell) or _WORD.search(_MODULE.sub("", cell)):
                return cell
            # A tuple's own brackets stay.
            extra, cell = cell.count("(") - cell.count(")"), cell.strip()
            start = int(extra > 0 and cell.startswith("("))
            end = len(cell) - (extra < 0 and cell.endswith(")"))
            pieces = cell[start:end].split()
            if not by_spaces or any(re.search(r"^[*/^)]|[-+*/^(]$", piece) for piece in pieces):
                if (_APART_BY_SPACES if by_spaces else _APART).search(cell):
                    raise InputError(f"{excerpt(cell)} could be one angle or several; separate with commas")
                pieces = [cell[start:end]]
            values = (format_number(to_rational(self.item(p))) if _PI.search(p) else p for p in pieces)
            return " " * match[0].startswith(" ") + cell[:start] + " ".join(values) + cell[end:]

        return [
            line._replace(text=_CELL.sub(number, line.text)) if _holds_pi(line.text) else line
            for line in lines
        ]


def _holds_pi(line: str) -> bool:
    """As a number, and not as the unit in a header such as phase [pi]."""
    return bool(_PI.search(line)) and not ANGLE_HEADER.search(plain_words(line))
