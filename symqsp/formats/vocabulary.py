"""The words with which a source can say what its numbers mean. A new word is a new row here.

The patterns are matched against `plain_words`: lower case, with spaces between the words of a name.
"""

import re
from typing import NamedTuple

ANGLES = r"phases?|angles?|phis?|thetas?|lambdas?|lam|phiset"
COEFFICIENTS = r"coef\w*|poly\w*|terms?|series|expansion"
NOUNS = rf"(?:{ANGLES}|{COEFFICIENTS}|values?|list|data|[acp])\d*"
ANGLE_HEADER = re.compile(rf"\b(?:{ANGLES})\d* ?[(\[](?P<unit>[^\d()\[\]]{{2,}})[)\]]")  # as in phase (deg)
# Words that can stand beside a phrase and leave its meaning whole.
FILLERS = (
    rf"(?:{NOUNS}|all|the|these|is|are|in|of|use|given|listed|stored|sorted|written|measured|with|and|only"
    r"|units?|order|ordering|basis|parity|first|kind|factors?|rotation|qsp|qsvt|gqsp|real|imag|[ktx])\d*"
)
# Containers and texts that speak of the numbers beside them.
DESCRIPTIONS = (
    r"meta\w*|info\w*|settings?|options?|opts|param\w*|config\w*|attr\w*|desc\w*|comments?|notes?|title"
    r"|readme|header|kind|columns?|label|(?:long )?name"
)


class KnownKey(NamedTuple):
    """The name of a key or a variable whose value says something of the `subject`."""

    subject: str
    names: str
    is_clear: bool = True  # or else the name is also used for other things


class Phrase(NamedTuple):
    """Words that give the `subject` a value. With None, they name something that we cannot read."""

    subject: str
    value: str | None
    anywhere: str
    alone: str = (
        "(?!)"  # words that count only in a name or a short label, since prose has other uses for them
    )


SETTINGS = (
    KnownKey("unit", rf"(?:angular )?units?|(?:{ANGLES}) (?:scale|scaling|measure)"),
    KnownKey("order", r"order|ordering|sort|sorted|sorting"),
    KnownKey("basis", r"basis"),
    KnownKey("parity", r"parity"),
    KnownKey("domain", r"domain"),
    KnownKey(
        "domain", r"interval|range|on|span|support|bounds|limits|x ?(?:lim|range|min|max)", is_clear=False
    ),
    KnownKey("window", r"window", is_clear=False),
    KnownKey("scale", r"normali[sz]ation"),
    KnownKey("scale", r"(?:re)?scal(?:e|ed|ing)(?: factor| by)?|(?:pre)?factor|multiplier", is_clear=False),
    KnownKey("lowest power", r"(?:lowest|first|start|min) (?:power|exponent)|support start"),
    KnownKey("lowest power", r"offset|(?:lowest|first|start) (?:degree|index)", is_clear=False),
    KnownKey("radius", r"radius|radii|uncertaint(?:y|ies)"),
)

_RANK = r"(?:degrees?|powers?|orders?|terms?|coef\w*)"
_SERIES = r"(?:basis|coef\w*|series|expansion)"
_OTHER_BASES = r"legendre|hermite|laguerre|jacobi|gegenbauer|bernstein|lagrange|fourier"
_PER = r"(?:(?:units?|multiples?|fractions?) of|over|in|per|divided by) "
_RADIANS = r"(?: ?rad(?:ian)?s?)?"

# The first row that matches takes the words.
PHRASES = (
    Phrase(
        "order",
        "descending",
        rf"(?:descending|decreasing) {_RANK}|descending|(?:highest|leading)(?: {_RANK}){{0,2}} first"
        rf"|(?:from )?high(?:est)?(?: {_RANK})? to low(?:est)?|(?:lowest|constant)(?: {_RANK}){{0,2}} last",
        r"decreasing|desc",
    ),
    Phrase(
        "order",
        "ascending",
        rf"(?:ascending|increasing) {_RANK}|ascending|(?:lowest|constant)(?: {_RANK}){{0,2}} first"
        rf"|(?:from )?low(?:est)?(?: {_RANK})? to high(?:est)?",
        r"increasing|asc",
    ),
    Phrase("order", None, r"reversed? order|in reverse|last to first", r"reversed?|flipped|backwards?"),
    Phrase("parity", "even", rf"even {_RANK} only|only (?:the )?even(?: {_RANK})?", rf"even(?: {_RANK})?"),
    Phrase("parity", "odd", rf"odd {_RANK} only|only (?:the )?odd(?: {_RANK})?", rf"odd(?: {_RANK})?"),
    Phrase(
        "basis",
        None,
        rf"(?:{_OTHER_BASES}) {_SERIES}|shifted cheb\w*|cheb\w* u|cheb\w* (?:\w+ ){{0,3}}(?:second|2nd) kind",
        _OTHER_BASES,
    ),
    Phrase("basis", "chebyshev", rf"t?cheb\w* {_SERIES}", r"t?cheb\w*"),
    Phrase("basis", "monomial", rf"monomial {_SERIES}|power basis", r"mono(?:mials?)?"),
    Phrase("basis", "circle", r"circle basis", r"circle|laurent"),
    Phrase("scale", None, r"(?:c ?0|a ?0|(?:first|constant) (?:term|coef\w*)) (?:is )?(?:halved|doubled)"),
    Phrase("unit", "multiples of pi", r"half (?:turns|cycles)", r"half turn"),
    Phrase("unit", None, rf"(?:{_PER}|/ ?)pi ?/ ?\d+|(?:units|multiples) of [0-9.]+ ?\S*", r"^pi ?/ ?\d+$"),
    Phrase("unit", "turns", rf"(?:{_PER}|/ ?)twopi{_RADIANS}", rf"^(?:[x*] ?)?twopi{_RADIANS}$"),
    Phrase("unit", "multiples of pi", rf"(?:{_PER}|/ ?)pi{_RADIANS}", rf"^(?:[x*] ?)?pi{_RADIANS}$"),
    Phrase("unit", "turns", r"in (?:turns|cycles)|revolutions", r"(?:turns?|cycles?|revs?)$"),
    Phrase(
        "unit", None, r"m(?:illi)?rad(?:ian)?s?|gradians|arc ?(?:min|sec)\w*|percent", r"(?:grads?|gon|%)$"
    ),
    Phrase("unit", "degrees", r"degrees(?![ :=,;]*\d)|degs", r"(?<!of )deg(?:ree)?$|^deg(?= \D)"),
    Phrase("unit", "radians", r"radians?", r"rads?"),
)

_SPELLINGS = str.maketrans(
    {
        "\N{GREEK SMALL LETTER PI}": "pi",
        "\N{GREEK SMALL LETTER PHI}": "phi",
        "\N{GREEK PHI SYMBOL}": "phi",
        "\N{GREEK SMALL LETTER THETA}": "theta",
        "\N{GREEK SMALL LETTER LAMDA}": "lambda",
        "\N{DEGREE SIGN}": " degrees ",
        "\N{MASCULINE ORDINAL INDICATOR}": " degrees ",
        "\N{MULTIPLICATION SIGN}": "*",
    }
    | dict.fromkeys("_\"'#$\\", " ")
)
_JOINT = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[A-Za-z])[-.](?=[A-Za-z])|\.$")
_RUN_TOGETHER = re.compile(rf"\b({ANGLES})(?=deg|rad)")
_TWO_PI = re.compile(r"\b(?:2|two) ?\*? ?pi\b")


def plain_words(text: str) -> str:
    """The text in the spelling that the patterns expect.

    >>> plain_words("# phaseAngles_over_2pi")
    'phase angles over twopi'
    """
    spaced = _JOINT.sub(" ", text.translate(_SPELLINGS)).lower()
    spaced = _RUN_TOGETHER.sub(r"\1 ", spaced)
    return _TWO_PI.sub("twopi", " ".join(spaced.split()))
