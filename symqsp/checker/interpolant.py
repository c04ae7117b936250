"""Replays the claims about a polynomial of Lemma 3.3: its coefficients, its peaks, and the verdict."""

from collections.abc import Iterator
from itertools import pairwise

from flint import fmpq

from ..core import balls, steps
from ..core.document import Fields
from ..core.interpolant import BallInterpolant
from ..core.intervals import Interval
from ..core.numbers import HALF
from ..core.polynomial import Polynomial, coefficient_list, reflect, span_of, value_at
from .membership import replay_verdict
from .refusal import require
from .steps import read_form


def replay_interpolant(document: Fields) -> Iterator[str]:
    form, zeros = read_form(document), document.numbers("zeros")
    ends = [fmpq(0), *zeros]
    require(bool(zeros) and all(a < b for a, b in pairwise([*ends, HALF])), "zeros must increase in (0, 1/2)")
    given = document.polynomial("polynomial")
    require(document.count("degree") == 4 * len(zeros) + 1 >= given.degree, "the degree must be 4l + 1")
    true = BallInterpolant(zeros, document.fields("proof").bits("bits"))

    peaks = document.records("peaks")
    heights: list[Interval] = []
    require(len(peaks) == len(zeros), "there must be one peak for each zero")
    for (a, b), peak in zip(pairwise(ends), peaks, strict=True):
        bracket, claimed = peak.enclosure("x"), peak.enclosure("value")
        require(a < bracket.lower < bracket.upper < b, "a peak must lie between neighbouring zeros")
        height = true.peak_height(bracket)
        require(height is not None and claimed.covers(height), f"peak {len(heights) + 1} is not enclosed")
        heights.append(claimed)
    highest = Interval(max(h.lower for h in heights), max(h.upper for h in heights))
    require(document.enclosure("ripple").covers(highest), "ripple does not enclose the highest peak")
    yield f"the {len(zeros)} peaks and the ripple are enclosed"

    if "radius" in document.fields("polynomial"):
        yield _replay_coefficients(given, document.fields("polynomial").number("radius"), true, form)
        yield _replay_enclosed_verdict(document, true, highest, form)
    else:
        _replay_exact(steps.from_form(given, form), zeros)
        yield "p is the polynomial of Lemma 3.3 for these zeros"
        yield replay_verdict(document, given, steps.FORMS[form])


def _replay_exact(p: Polynomial, zeros: list[fmpq]) -> None:
    """The lemma says that these conditions determine p."""
    slope = p.derivative()
    require(reflect(p, fmpq(1)) == 1 - p, "p(x) + p(1 - x) is not 1")
    require(value_at(p, fmpq(0)) == 0, "p(0) is not 0")
    require(all(value_at(p, a) == 0 == value_at(slope, a) for a in zeros), "a zero is not a double zero")


def _replay_coefficients(given: Polynomial, radius: fmpq, true: BallInterpolant, form: str) -> str:
    centre, spread = true.rounded()
    centre, spread = steps.in_form(centre, form), spread * steps.error_scale(form)
    require(span_of(given) == span_of(centre), "enclosed coefficients must be in the form's own basis")
    distance = max(map(abs, coefficient_list(given - centre)))
    require(distance + spread <= radius, "a coefficient is not within radius of the true one")
    return "the coefficients enclose those of the polynomial of Lemma 3.3"


def _replay_enclosed_verdict(document: Fields, true: BallInterpolant, highest: Interval, form: str) -> str:
    """By the lemma, only a peak above 1 can keep the polynomial out of its class."""
    class_ = steps.FORMS[form]
    if document.flag("member"):
        require(highest.upper <= 1, "a peak may be above 1")
        return f"that polynomial is in {class_}"
    witness = document.fields("witness")
    x, claimed = witness.number("x"), witness.enclosure("value")
    ball = true.value((1 + x) / 2 if form == "sign" else x)
    ends = [balls.lower(ball), balls.upper(ball)]
    value = Interval(*(2 * end - 1 if form == "sign" else end for end in ends))
    require(claimed.covers(value), "the witness's value is not enclosed")
    broken = [str(c) for c in class_.conditions() if all(c.broken_by(x, end) for end in claimed)]
    require(witness.text("condition") in broken, "the witness does not break the condition that it names")
    return f"that polynomial is not in {class_}"
