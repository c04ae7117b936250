"""CSV, TSV and space-separated tables: one row, one column, or an index beside the values."""

import csv
import re
from collections.abc import Iterable
from typing import NamedTuple

from flint import fmpq

from ..kernel.errors import InputError, excerpt
from ..kernel.limits import afford, within
from ..messages import Message
from ..numeric.polynomials import power_of_z
from .arrays import listing, others_note
from .circles import ANGLE_NAMES, angle_names, angle_rows
from .data import (
    Data,
    afford_numbers,
    bits_of,
    labelled,
    noted,
    only_real,
    read_placed,
    read_rows,
    rearranged,
    with_parts,
)
from .labels import labels_of, may_describe, named, prose, value_text
from .spellings import Line, comma_notes, is_missing, is_number, plain_number

_COMMA_DECIMAL = re.compile(r"[+-]?[0-9]+,[0-9]+(?:[eE][+-]?[0-9]+)?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_PART = re.compile(r"(?i)(?<![a-z])(?:re(?:al)?|im(?:ag(?:inary)?)?)(?![a-z])")
_POWER = re.compile(r"(?i)\bpower\b")
# A letter for a first digit; or accented letters for a sign, as in text that was read in the wrong code page.
_DAMAGED_NUMBER = re.compile(r"[A-Za-z]\.[0-9]|[\x80-\u02ff][^\x00-\x7f]*(?:[-+./ ]?[0-9]|pi\b)")
_WORD = re.compile(r"[^\W\d_]+")
_PHRASE = re.compile(r"[^\W\d_]{3,}\.? +\w")  # a word that is longer than pi, and more after it
_LONGEST_DOUBLE = 26  # characters, even in numpy's format
_INDEX = re.compile(r"(?i)index|power|degree|k|n")


class Cell(NamedTuple):
    place: str
    text: str


def is_heading(line: str) -> bool:
    """Whether a line before the data is a title or a header. A damaged number must not pass for one."""
    cells = [cell.strip(" \"'") for cell in re.split(r"[,;\t]", line)]
    first = next((cell for cell in cells if cell), "")
    words = first.split()
    if not first:
        return len(cells) > 2  # a spreadsheet's empty row; in one or two columns it could hide a value
    if not first[0].isalpha() or _DAMAGED_NUMBER.match(first) or any(map(is_missing, cells)):
        return False
    if len(words) > 2 and all(map(is_number, words[1:])):
        return False
    # One word before numbers may label a row of them. A phrase, as in "Phases, March 3, 2026", does not.
    has_phrase = len(words) > 1 or any(map(_PHRASE.match, cells))
    return has_phrase or not any(map(is_number, cells))


def read_table(
    headings: list[Line],
    lines: list[Line],
    select: str | None = None,
    for_angles: bool = False,
    on_circle: bool = False,
    caption: str = "",
) -> Data:
    """`on_circle`, unnamed columns are parts of complex coefficients, or the angles of generalised QSP.

    `caption` is the comment above the table, which is where numpy's savetxt puts a header.
    """
    delimiter = next((mark for mark in ";\t," if any(mark in line.text.strip(" ") for line in lines)), " ")
    if delimiter == "\t" and any(re.search(r",\s|\s,", line.text) for line in lines):
        delimiter = ","
    if delimiter == ",":
        delimiter = _settle_commas(headings, lines)
    rows = _without_decimal_commas([_cells(line, delimiter) for line in lines], delimiter)
    while rows and not any(cell.text for cell in rows[-1]):
        rows.pop()
    width = max((k + 1 for row in rows for k, cell in enumerate(row) if cell.text), default=0)
    is_a_count = len(rows) > 2 and _counts(row[0] for row in rows)
    if width == 1 and is_a_count and (headings or len(rows[0]) > 1):
        raise InputError(f"{rows[0][0].place}: this column looks like an index, and has no values beside it")
    rows = [row[:width] for row in rows]
    names = _column_names(headings[-1] if headings else None, delimiter, width)
    notes: tuple[str, ...] = ()
    if not headings:
        rows, notes = _without_pandas_header(rows, lines[0], delimiter, select, for_angles and on_circle)
    if select in names:
        data = _column(rows, names, names.index(str(select)))._replace(selected=True)
    else:
        roles = _roles(names, [*(line.text for line in headings[-1:]), caption], on_circle)
        special = (
            _angle_columns(rows, roles, on_circle) if for_angles else _complex_columns(rows, roles, on_circle)
        )
        data = (special or _one_list(rows, names, lines[0], delimiter))._replace(names=names)
    if width == 1:
        data = labelled(data, named(names[0]))
    # Once a column is singled out, the names of the others say nothing of it.
    has_other_names = bool(data.labels) and width > 1 and not all(map(str.isdigit, names))
    titles = headings[:-1] if has_other_names else headings
    return noted(labelled(data, *prose(line.text for line in titles)), *notes)


def _counts(cells: Iterable[Cell]) -> bool:
    """Whether they are 0, 1, 2 and so on."""
    return all(cell.text == str(k) for k, cell in enumerate(cells))


def _one_list(rows: list[list[Cell]], names: tuple[str, ...], first_line: Line, delimiter: str) -> Data:
    width = len(names)
    has_index = width == 2 and _INDEX.fullmatch(names[0]) and not is_number(names[1])
    if len(rows) == 1 and has_index and rows[0][0].text.isdigit():
        return labelled(_indexed(rows[0][:1], rows[0][1:]), named(names[1]))
    if width > 1 and len(rows) != 1:
        return _index_and_values(rows, names, delimiter)
    data = _numbers([cell for row in rows for cell in row])
    return noted(data, *comma_notes(first_line.text)) if delimiter == "," else data


def _without_pandas_header(
    rows: list[list[Cell]], first_line: Line, delimiter: str, select: str | None, is_gqsp: bool
) -> tuple[list[list[Cell]], tuple[str, ...]]:
    """pandas heads unnamed columns 0, 1, ..., which could as well be the first numbers."""
    if len(rows) < 2:
        return rows, ()
    first, *others = ([cell.text for cell in row] for row in rows)
    counting = list(map(str, range(len(first))))
    if first == ["", "0"]:  # with an index, above which no number can be missing
        return rows[1:], (f"{rows[0][1].place}: '0' was read as the header that pandas writes",)
    if first not in (counting, ["", *counting[:-1]]):
        return rows, ()
    column = [row[0] for row in others]
    if len(first) == 1:
        if select == "1":
            return rows, ()
        if first_line.text.startswith(" ") or not _may_be_from_pandas(column, delimiter):
            return rows, ("the first row, '0', was read as data, and not as the header that pandas writes",)
        advice: str = Message("write it as 0.0, or give {--select:1}")
    else:
        has_index = first == ["0", "1"] and all(map(str.isdigit, filter(None, column))) and "0" not in column
        is_index_row = first == counting and len(others) == 1 and len(first) > 2 and not (select or is_gqsp)
        if has_index or is_index_row:
            return rows, ()
        advice = "put a header above it"
    raise InputError(
        Message(
            "line {}: {} may be the header that pandas writes, which would shift every number; "
            "if so, delete it or save with header=False; if it is data, {}",
            first_line.number,
            excerpt(", ".join(first)),
            advice,
        )
    )


def _may_be_from_pandas(column: list[str], delimiter: str) -> bool:
    """Among decimals, pandas writes 0 as 0.0, and it writes no fraction. A spreadsheet forgets the .0."""
    is_whole = [text.lstrip("-").isdigit() for text in column if text]
    if any("/" in text or len(text) > _LONGEST_DOUBLE for text in column):
        return False
    return delimiter == ";" or "0.0" in column or all(is_whole) or not any(is_whole)


def _index_and_values(rows: list[list[Cell]], names: tuple[str, ...], delimiter: str) -> Data:
    width = len(names)
    hint = Message("; or name one of the columns {} with {--select}", listing(names))
    rows = [row for row in rows if any(cell.text for cell in row)]  # the index will show any gap
    if [cell.text for cell in rows[0]] == ["", "0"]:  # pandas's header, below a title
        rows = rows[1:]
    if short := next((row for row in rows if len(row) != width), None):
        if _WORD.fullmatch(rows[0][0].text):
            raise InputError(
                f"{rows[0][0].place}: {excerpt(rows[0][0].text)} could begin a title or label the numbers "
                "beside it; put # before a title, or delete a label"
            )
        has_commas = delimiter == "," and not any("." in cell.text for row in rows for cell in row)
        advice = "; if commas are decimal marks, end each line with a semicolon" if has_commas else ""
        raise InputError(f"{short[0].place}: this row has {len(short)} of {width} cells{advice}")
    if not rows:
        raise InputError("the input holds no numbers")
    if len(rows) == 2 and width > 2 and _counts(rows[0]):
        return _indexed(rows[0], rows[1])
    if width != 2:
        problem = "a table must be one row, one column, or index and value"
        raise InputError(Message("{}: {}{}", rows[0][2].place, problem, hint))
    first, second = ([row[k] for row in rows] for k in (0, 1))
    is_named_index = [bool(_INDEX.fullmatch(name)) for name in names]
    is_swapped = is_named_index[1] if sum(is_named_index) == 1 else _counts(second) and not _counts(first)
    data = _indexed(second, first, hint) if is_swapped else _indexed(first, second, hint)
    return labelled(data, named(names[0 if is_swapped else 1]))


def _column_names(heading: Line | None, delimiter: str, width: int) -> tuple[str, ...]:
    """Those of the header if it has one for each column, and otherwise numbers from 1."""
    header = [cell.text for cell in _cells(heading, delimiter)] if heading else []
    if len(header) < width or any(header[width:]) or len(set(header[:width])) < width:
        header = [""] * width
    return tuple(name or str(k) for k, name in enumerate(header[:width], 1))


def _roles(names: tuple[str, ...], texts: list[str], may_be_prose: bool) -> tuple[str, ...]:
    """What the columns hold. If they have no names, a text above may still list their parts or angles."""
    if not all(map(str.isdigit, names)):
        return names
    for text in texts:
        if not may_be_prose and len(re.findall(r"\w+", text)) > 2 * len(names):  # "real part" has two words
            continue
        for patterns in ((_PART, _POWER), ANGLE_NAMES):
            found = sorted((match.start(), match[0]) for each in patterns for match in each.finditer(text))
            words = tuple(word for _, word in found)
            if len(words) == len(names) > 1 and len(set(words)) == len(words):
                return words
    return names


def _angle_columns(rows: list[list[Cell]], names: tuple[str, ...], is_gqsp: bool) -> Data | None:
    """Columns that are headed theta, phi and lambda; or, if `is_gqsp`, three bare rows or columns."""
    if places := angle_names(names):
        data = angle_rows(*(_column(rows, names, k) for k in places))
        return noted(data, *others_note([names[k] for k in places], names, "columns"))
    if all(any(map(angle.search, names)) for angle in ANGLE_NAMES[:2]) and len(names) == 2:
        raise InputError(
            Message(
                "the angles need a column lambda beside {}; or name one column with {--select}",
                listing(names),
            )
        )
    if not is_gqsp or len(rows) == 1 or 3 not in (len(rows), len(names)):
        return None
    is_headed = not all(map(str.isdigit, names))
    if len(rows) > 3 and _counts(row[0] for row in rows):
        raise InputError("the first column looks like an index; head the angles theta, phi and lambda")
    if is_headed and (len(rows) != 3 or any(angle.search(name) for angle in ANGLE_NAMES for name in names)):
        raise InputError(f"the columns are {listing(names)}; head them theta, phi and lambda")
    placed = [[(place, plain_number(text, place)) for place, text in row] for row in rows]
    return read_rows(placed, "the rows of angles must have one length")


def _column(rows: list[list[Cell]], names: tuple[str, ...], k: int) -> Data:
    """One column, which may end early. A first column of distinct whole numbers is its index."""
    width = len(names)
    rows = [row for row in rows if any(cell.text for cell in row)] if width > 1 else rows
    if short := next((row for row in rows if len(row) != width), None):
        raise InputError(f"{short[0].place}: this row has {len(short)} of {width} cells")
    while rows and not rows[-1][k].text:
        rows.pop()
    first, column = ([row[j] for row in rows] for j in (0, k))
    is_index = k and len({cell.text for cell in first if cell.text.isdigit()}) == len(first) > 1
    cells = {name: [row[j].text for row in rows if row[j].text] for j, name in enumerate(names) if j != k}
    settings = [(name, value_text(texts)) for name, texts in cells.items() if _is_a_setting(name, texts)]
    labels = (named(names[k]), *labels_of("", (), settings))
    if not is_index or any(angle.search(names[0]) for angle in ANGLE_NAMES):
        return noted(labelled(_numbers(column), *labels), *others_note([names[k]], names, "column"))
    others = others_note([names[0], names[k]], names, "columns")
    data = labelled(_indexed(first, column), *labels)
    return noted(data, f"the column {excerpt(names[0])} was read as the index", *others)


def _is_a_setting(name: str, texts: list[str]) -> bool:
    """Whether a column describes the others. An index that is headed `order` does not."""
    return may_describe(name) and texts != list(map(str, range(len(texts))))


def _settle_commas(headings: list[Line], lines: list[Line]) -> str:
    """Tell commas between cells from decimal commas, or say that nothing in the file does."""
    texts = [line.text.strip() for line in lines]
    if not all(_COMMA_DECIMAL.fullmatch(text) for text in texts):
        return ","
    if headings and re.fullmatch(r"[^,]*,[^, ][^,]*|\S*, \S*", headings[-1].text.strip()):
        return ","
    raise InputError(
        f"line {lines[0].number}: {excerpt(texts[0])} is either one number with a decimal comma or two "
        "numbers; write a decimal point, or put a space after the comma"
    )


def _cells(line: Line, delimiter: str) -> list[Cell]:
    if delimiter == " ":
        texts = [text.strip('"') for text in line.text.split()]
    elif '"' in line.text:
        try:
            texts = next(csv.reader([line.text], delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"line {line.number}: {error}") from None
    else:  # the csv module refuses very long numbers
        texts = line.text.split(delimiter)
    return [Cell(f"line {line.number}, cell {k}", text.strip()) for k, text in enumerate(texts, 1)]


def _without_decimal_commas(rows: list[list[Cell]], delimiter: str) -> list[list[Cell]]:
    with_commas = [cell for row in rows for cell in row if "," in cell.text]
    if not with_commas:
        return rows
    has_points = any("." in cell.text for row in rows for cell in row)
    could_be_grouping = delimiter != ";" and all(_GROUPED.fullmatch(cell.text) for cell in with_commas)
    if has_points or could_be_grouping:
        place, text = with_commas[0]
        raise InputError(
            f"{place}: cannot tell what the comma in {excerpt(text)} means; use decimal points only"
        )
    return [[Cell(place, text.replace(",", ".")) for place, text in row] for row in rows]


def _numbers(cells: list[Cell]) -> Data:
    return read_placed((place, plain_number(text, place)) for place, text in cells)


def _values(cells: list[Cell]) -> list[fmpq]:
    return only_real(_numbers(cells)).rationals()


def _complex_columns(rows: list[list[Cell]], names: tuple[str, ...], on_circle: bool) -> Data | None:
    """Real and imaginary parts, perhaps after their powers. None for one row, or an index beside values."""
    kinds = [match[0].lower() if (match := _PART.search(name)) else "" for name in names[-2:]]
    is_named = sorted(kind[:2] for kind in kinds) == ["im", "re"]
    if len(names) not in (2, 3) or not (is_named or on_circle):
        return None
    if (len(rows) == 1 and not is_named) or any(len(row) != len(names) for row in rows):
        return None
    *index, first, second = (_numbers([row[k] for row in rows]) for k in range(len(names)))
    if not (index or is_named):
        if first.imag or second.imag or _INDEX.fullmatch(names[0]):
            return None
        if any(not name.isdigit() for name in names):
            raise InputError(
                Message("head the columns real and imag, or pick one of {} with {--select}", listing(names))
            )
        if len({c for c in first.reals() if isinstance(c, fmpq) and c.q == 1}) == len(rows):
            raise InputError(
                f"{rows[0][0].place}: this column could be an index or the real parts; "
                "head the columns real and imag, or index and value"
            )
    if index and not is_named:
        raise InputError(
            Message(
                "head three columns power, real and imag, or pick one of {} with {--select}", listing(names)
            )
        )
    real, imag = (only_real(part).reals() for part in (first, second)[:: -1 if kinds[0][:2] == "im" else 1])
    data = with_parts(Data(real), Data(imag))
    if not index:
        return data if is_named else noted(data, "the two columns were read as real and imaginary parts")
    powers = list(map(power_of_z, only_real(index[0]).values))
    if powers != list(range(powers[0], powers[0] + len(powers))):
        raise InputError(f"{rows[0][0].place}: the powers in this column must go up in steps of 1")
    if powers[0] == 1 and names[0].lower() != "power":
        raise InputError(
            f"{rows[0][0].place}: 1 may be a row number or a power; if a power, head the column so"
        )
    if powers[0] and not on_circle:
        raise InputError(
            Message("{}: powers that start at {} need {--basis:circle}", rows[0][0].place, powers[0])
        )
    return data._replace(ordered=True, lowest_power=powers[0])


def _indexed(index_cells: list[Cell], value_cells: list[Cell], hint: str = "") -> Data:
    by_degree: dict[int, int] = {}
    indices, data = _values(index_cells), _numbers(value_cells)
    for row, (cell, index) in enumerate(zip(index_cells, indices, strict=True)):
        if index < 0 or index.q != 1 or int(index.p) in by_degree:
            problem = f"{cell.place}: {excerpt(cell.text)} is not a new index"
            raise InputError(Message("{}; two columns are index and value{}", problem, hint))
        by_degree[within("degree", int(index.p), "the degree")] = row
    if sorted(by_degree) == list(range(1, len(by_degree) + 1)):
        raise InputError(
            f"{index_cells[0].place}: the index starts at 1, which may be a row number or a degree; "
            "number the rows from 0, or add a row for degree 0"
        )
    afford_numbers(max(by_degree) + 1)
    # Any arithmetic on the polynomial fills the gaps with numbers as long as the longest.
    afford(max(by_degree) + 1, max(map(bits_of, data.reals())), "the polynomial")
    rows = [by_degree.get(k) for k in range(max(by_degree) + 1)]
    return rearranged(data, lambda part: [fmpq(0) if k is None else part[k] for k in rows])._replace(
        ordered=True
    )
