"""What a source says beside its numbers. Every reader gathers labels, and here they become statements."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from enum import IntEnum
from typing import Any, NamedTuple

from ..kernel.conventions import ALL_CONVENTIONS
from ..kernel.errors import InputError, excerpt
from ..kernel.limits import within
from ..numeric.constants import as_printed
from ..numeric.rationals import format_number, to_rational
from .vocabulary import (
    ANGLE_HEADER,
    ANGLES,
    COEFFICIENTS,
    DESCRIPTIONS,
    FILLERS,
    NOUNS,
    PHRASES,
    SETTINGS,
    KnownKey,
    Phrase,
    plain_words,
)

LONGEST_VALUE = 10_000  # entries or characters; anything longer is data, and describes nothing
UNREADABLE = "?"  # stands for a value that we cannot read
_WIDTH = 80  # characters quoted

_OWNER = rf"(?:(?:(?P<angles>{ANGLES})|(?P<coefficients>{COEFFICIENTS}|cheb\w*)|x|basis|sort|storage) )?"
_PATTERNS = [
    (phrase, is_alone, re.compile(rf"(?:(?<![a-z])|(?![a-z]))(?:{words})(?![a-z])"))
    for phrase in PHRASES
    for is_alone, words in enumerate((phrase.anywhere, phrase.alone))
]
_NUMBER = r"[-+]?[0-9.]{1,400}(?:[eE][-+]?\d+|/\d+)?"
_PAIR = rf"{_NUMBER}(?:\s*[,;:]\s*|\s+to\s+|\s+){_NUMBER}"
_SIGN = r"""["']?\s{0,20}(?::=|<-|[:=])"""
_WORD = r"[^\W\d][\w.-]{0,40}"
_ASSIGNED = re.compile(
    rf"(?<![\w.-])(?P<name>(?:{_WORD} )?{_WORD}){_SIGN}[\s,;]{{0,40}}"
    rf"(?P<value>[\[(][^\])]{{0,900}}[\])]|{_PAIR}|[^\s,;]+(?: (?!{_WORD}{_SIGN})[^\s,;]+)*)"
)
_CELLS = re.compile(rf"\W*(?P<name>{_WORD}(?: {_WORD})?)\"?[,;\t](?P<value>.*)")
_ON = re.compile(rf"(?i)\b(?:on|over|x in|domain|interval)(?: is)? ?[\[(]\s*({_PAIR})\s*[\])]")
_BETWEEN = re.compile(rf"(?<![\w.])({_NUMBER}) ?<=? ?x ?<=? ?({_NUMBER})")
_CALL = re.compile(rf"(?i)\b(?!{NOUNS}\()[a-z]\w{{0,40}}\([^()]*\)")  # whose bracket holds no unit
_BRACKET = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_QUANTITY = re.compile(r"(?<![\w.])[0-9.]+ ?(?:degrees?|degs?|radians?|rad|turns)\b")  # which names no unit
_DEGREE = re.compile(r"(?i)(?<!in )\bdegrees?[\s:=,;]{1,20}\d")  # of a polynomial
_TERM = re.compile(r"(?P<stem>[xz]\^|[xz]\*\*|t ?|[ac] ?|coef[a-z]* ?)(?P<index>\d{1,9})")
_YES, _NO, _NOTHING = ("true", "yes"), ("false", "no", "0"), ("", "none", "null", "false", "mixed", "no")


class Label(NamedTuple):
    """Prose, such as a title or a comment; or the name of the numbers; or a key with its `value`."""

    text: str
    value: str | None = None
    is_name: bool = False


class Clarity(IntEnum):
    HINT = 0  # it may speak of something else, so it is checked but never obeyed
    WORDS = 1  # a name or a label that says nothing else
    SETTING = 2  # a key with its value, which settles any hint


class Statement(NamedTuple):
    subject: str
    value: str | None  # None if it is not understood
    clarity: Clarity
    quote: str
    owner: str | None = None  # "angles" or "coefficients", if it names them


def named(name: str) -> Label:
    return Label(name, is_name=True)


def prose(texts: Iterable[str]) -> tuple[Label, ...]:
    return tuple(map(Label, dict.fromkeys(texts)))


def value_text(value: Any, depth: int = 0) -> str:
    """Any value as text, with floats as options take them. A list of equal entries is that one entry."""
    within("nesting", depth, "the nesting of the object")
    if getattr(value, "size", 0) > LONGEST_VALUE:
        return UNREADABLE
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if isinstance(value, Mapping):
        value = list(value.values())
    if isinstance(value, list | tuple):
        if len(value) > LONGEST_VALUE:
            return UNREADABLE
        return ", ".join(dict.fromkeys(value_text(each, depth + 1) for each in value))
    if not isinstance(value, str):
        with suppress(InputError):
            return format_number(to_rational(as_printed(value)))
    return str(value)


def _setting(name: str) -> tuple[KnownKey, str | None] | None:
    """The row for this name, and whether the name gives it to the angles or to the coefficients."""
    words = plain_words(name)
    for setting in SETTINGS:
        if match := re.fullmatch(f"{_OWNER}(?:{setting.names})", words):
            return setting, match.lastgroup
    return None


def _leaf(path: str) -> str:
    return re.split("[/@]", path)[-1]


def is_setting(path: str) -> bool:
    """Whether a variable of this name describes a list, and so is not the list itself."""
    return _setting(_leaf(path)) is not None


def may_describe(path: str, is_list: bool = False) -> bool:
    """Whether a variable of this name should be looked at, although another one is wanted."""
    if is_setting(path) or is_setting(path.rpartition("_")[2]):  # as in c_domain
        return True
    words = plain_words(_leaf(path))
    return not is_list and bool(re.fullmatch(DESCRIPTIONS, words) or _flag(words))


def labels_of(path: str, lists: Collection[str], values: Iterable[tuple[str, str]]) -> tuple[Label, ...]:
    """The labels of one list: the names on its path, and the `values` that belong to no other of the `lists`.

    A path is like out/phi, and that of an attribute is like out/phi@unit.
    """
    own_holders = set(_holders(path))
    other_holders = {holder for other in lists for holder in _holders(other)} - own_holders
    other_holders = {each for each in other_holders if not re.fullmatch(DESCRIPTIONS, _leaf(each))}
    other_names = {_leaf(other) for other in lists} - {_leaf(path)}
    is_beside_angles = any(map(_names_angles, other_names)) and not _names_angles(path)
    labels = [named(name) for name in path.split("/")]
    for place, value in values:
        name = _leaf(place)
        is_elsewhere = not other_holders.isdisjoint(_holders(place)[:-1])
        if is_elsewhere or name.rpartition("_")[0] in other_names:
            continue
        name = name.removeprefix(f"{_leaf(path)}_")
        if is_beside_angles and plain_words(name) in ("unit", "units"):
            name = f"angle {name}"
        labels.append(Label(name, value))
    return tuple(labels)


def _holders(path: str) -> list[str]:
    """Each container on the way, and the path itself."""
    return [path[: end.start()] for end in re.finditer("[/@]|$", path)]


def _names_angles(name: str) -> bool:
    return bool(re.search(rf"\b(?:{ANGLES})\b", plain_words(name)))


def together(groups: list[tuple[Label, ...]]) -> tuple[Label, ...]:
    """The labels of lists that are read as one, such as theta, phi and lambda."""
    units = {
        frozenset(each.value for each in statements(labels) if each.subject == "unit") - {"radians"}
        for labels in groups
    }
    if len(units) > 1:
        raise InputError("the lists of angles do not all name the same unit; give each the same one")
    return tuple(label for labels in groups for label in labels)


def statements(labels: Iterable[Label]) -> Iterator[Statement]:
    for label in dict.fromkeys(labels):
        if label.value is None:
            yield from _in_text(label.text, label.is_name)
        else:
            yield from _in_key(label.text, label.value)


def _in_key(name: str, value: str) -> Iterator[Statement]:
    quote = excerpt(f"{name}: {value}", _WIDTH)
    words, answer = plain_words(name), plain_words(value).strip("; ")
    if found := _setting(name):
        setting, owner = found
        if setting.subject == "scale" and re.search(r"pi\b", answer):
            yield from (Statement(each, None, Clarity.HINT, quote) for each in ("scale", "unit"))
        elif not _says_nothing(setting, answer):
            clarity = Clarity.SETTING if setting.is_clear else Clarity.HINT
            yield Statement(setting.subject, _value(setting.subject, value), clarity, quote, owner)
    elif (flag := _flag(words)) and answer in (*_YES, *_NO, "1", UNREADABLE):
        if answer in _YES:
            yield Statement(flag.subject, flag.value, Clarity.SETTING, quote)
        elif answer not in _NO and not re.fullmatch("deg|degree", words):  # a 1 may be a count
            yield Statement(flag.subject, flag.value, Clarity.HINT, quote)
        elif flag.value in ("radians", "ascending"):
            yield Statement(flag.subject, None, Clarity.SETTING, quote)
    elif words == "kind" and answer in ("2", "second"):  # of Chebyshev polynomial
        yield Statement("basis", None, Clarity.SETTING, quote)
    elif re.fullmatch(DESCRIPTIONS, words):
        yield from _in_text(value, is_name=False)
    else:
        for each in _in_text(value, is_name=answer.isalpha() and "pi" not in answer):
            yield each._replace(clarity=Clarity.HINT, quote=quote)


def _says_nothing(setting: KnownKey, answer: str) -> bool:
    is_a_degree = setting.subject == "order" and answer.isdigit() and answer not in ("0", "1")
    is_a_name = not setting.is_clear and not re.search(r"[\d?]", answer)  # as in window: kaiser
    is_a_usual_end = setting.subject == "domain" and not setting.is_clear and answer in ("-1", "1")
    return answer in _NOTHING or is_a_degree or is_a_name or is_a_usual_end


def _flag(words: str) -> Phrase | None:
    """The phrase that a name such as in_degrees consists of."""
    found, others = _phrases(words)
    return found[0][0] if len(found) == 1 and _are_fillers(others) else None


def _value(subject: str, text: str) -> str | None:
    """The value of a setting: a phrase's, or else its numbers, with spaces between."""
    bare = text.strip("[](){}\"';, \t")
    if re.fullmatch(f"{_PAIR}|{_NUMBER}", bare):
        return " ".join(re.findall(_NUMBER, bare))
    words = plain_words(bare)
    if subject == "unit" and words in ("dimensionless", "unitless"):
        return "1"
    found, others = _phrases(words)
    values = {phrase.value if phrase.subject == subject else None for phrase, _ in found}
    return values.pop() if len(values) == 1 and _are_fillers(others) else None


def _phrases(words: str) -> tuple[list[tuple[Phrase, bool]], list[str]]:
    """The phrases, each with whether it counts only alone; and the other words and signs."""
    found = []
    for phrase, is_alone, pattern in _PATTERNS:
        words, count = pattern.subn("~", words)
        if count:
            found.append((phrase, bool(is_alone)))
    return found, re.findall(r"\w+|[-+*=<>]", words)


def _are_fillers(words: list[str]) -> bool:
    return all(re.fullmatch(FILLERS, word) for word in words)


def _in_text(text: str, is_name: bool) -> Iterator[Statement]:
    if not any(map(str.isalpha, text.replace("\N{DEGREE SIGN}", "d"))):
        return
    quote = excerpt(text.strip(), _WIDTH)
    yield from _in_numbered_terms(text, quote)
    if _has_unknown_unit(text):
        yield Statement("unit", None, Clarity.HINT, quote)
    row = _CELLS.fullmatch(text)
    in_row = _in_key(row["name"], row["value"]) if row and is_setting(row["name"]) else ()
    if understood := [each for each in in_row if each.value]:  # or else it is a header, like order,value
        yield from understood
        return
    rest = _DEGREE.sub(",", text)
    for match in _ASSIGNED.finditer(text):
        if is_setting(match["name"]) or plain_words(match["value"]) in (*_YES, "false"):
            yield from _in_key(match["name"], match["value"])
            rest = rest.replace(match[0], ",")
    for pair in (*_ON.findall(rest), *map(" ".join, _BETWEEN.findall(rest))):
        yield Statement("domain", _value("domain", pair), Clarity.HINT, quote)
    if not is_name:
        rest = _CALL.sub(" function ", rest)
    bracketed = [piece for piece in _BRACKET.findall(rest) if "pi" not in piece or "," not in piece]
    for piece in re.split(r"[,;:\t]|\.\s", _BRACKET.sub(",", rest).lstrip("%/ ")):
        is_whole = piece == text if is_name else plain_words(text.lstrip("%/ ")) == "deg"
        yield from _in_piece(piece, is_whole, quote)
    outside = _phrases(plain_words(_BRACKET.sub(" ", rest)))[1]
    is_about_the_list = _are_fillers(outside) or any(re.fullmatch(NOUNS, word) for word in outside)
    for piece in bracketed:
        for each in _in_piece(piece, True, quote):
            yield each if is_about_the_list else each._replace(clarity=Clarity.HINT)


def _has_unknown_unit(text: str) -> bool:
    """Whether a header of angles has words that we do not know where its unit would be."""
    header = ANGLE_HEADER.fullmatch(plain_words(text).rstrip(",;"))
    if header is None or text.lstrip().startswith("#"):  # a comment is free prose
        return False
    others = _phrases(plain_words(header["unit"]))[1]
    conventions = plain_words(" ".join(ALL_CONVENTIONS)).split()
    return not _are_fillers([word for word in others if word not in (*conventions, "convention")])


def _in_piece(piece: str, is_name: bool, quote: str) -> Iterator[Statement]:
    """A piece is a part of a sentence. What stands in brackets counts as a name."""
    words = _QUANTITY.sub("0", plain_words(piece))
    found, others = _phrases(words)
    if any(re.fullmatch(COEFFICIENTS, word) for word in others):  # as in "polynomial degree"
        found = [(phrase, is_alone) for phrase, is_alone in found if phrase.subject != "unit" or not is_alone]
    is_plain = _are_fillers(others)
    is_label = is_name or any(re.fullmatch(NOUNS, word) for word in others)
    is_identifier = is_name and piece.isidentifier()
    for phrase, is_alone in found:
        if is_plain and (is_label or not is_alone):
            yield Statement(phrase.subject, phrase.value, Clarity.WORDS, quote)
        elif is_identifier or not is_alone:
            yield Statement(phrase.subject, phrase.value, Clarity.HINT, quote)
    if is_name and re.fullmatch(
        rf"(?:{ANGLES}) ?[*x]? ?(?:two)?pi", words
    ):  # multiplied, or to be multiplied?
        yield Statement("unit", None, Clarity.HINT, quote)


def _in_numbered_terms(text: str, quote: str) -> Iterator[Statement]:
    """A header that names each term, as x^2 x^1 x^0 or T1,T3,T5 does."""
    words = plain_words(text)
    terms = list(_TERM.finditer(words))
    if len(terms) < 2 or _TERM.sub("", words).strip(",;% "):
        return
    indices, letter = [int(term["index"]) for term in terms], terms[0]["stem"][0]
    if letter in "xt":
        yield Statement("basis", "chebyshev" if letter == "t" else "monomial", Clarity.HINT, quote)
    count = len(indices)
    if indices[0] > indices[-1]:
        yield Statement("order", "descending", Clarity.HINT, quote)
        indices.reverse()
    if indices == list(range(indices[0] % 2, 2 * count, 2)):
        yield Statement("parity", "odd" if indices[0] else "even", Clarity.HINT, quote)
    elif indices != list(range(indices[0], indices[0] + count)):
        yield Statement("order", None, Clarity.HINT, quote)
    elif letter in "xzt" or indices[0] > 1:  # c1, c2, ... may only count the entries
        yield Statement("lowest power", str(indices[0]), Clarity.HINT, quote)
