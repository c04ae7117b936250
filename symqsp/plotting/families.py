"""Draws a family: the values of its parameter on a line, and its polynomials at a few of them."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, count, islice, pairwise, product
from typing import Any, NamedTuple, TypeVar

from flint import fmpq
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..kernel.arithmetic.chebyshev import l1_norm
from ..kernel.arithmetic.intervals import SYMMETRIC, UNIT
from ..kernel.arithmetic.numbers import HALF
from ..kernel.claims.families import GenericStep, MemberValues, Misses, WrittenFamily
from ..kernel.classes import PolynomialClass
from ..kernel.documents import is_on_circle
from ..kernel.errors import InputError
from ..kernel.exact.circles import ComplexPoly
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import RealPoly
from ..kernel.families.cells import ValuePiece
from ..kernel.families.parameters import substituted
from ..kernel.proofs.gaps import FORMS
from ..kernel.proofs.witnesses import Breach
from ..kernel.records import Document, WrittenPoly
from ..numeric.rationals import round_nearest
from ..numeric.reals import approximant
from ..positivity.charts import Chart
from .circles import draw_circle, draw_modulus, frame_circle
from .exact import drawn_on_circle, drawn_polynomial, label_of, nearby, region_inside
from .figure import draw_real, frame_curves, margin_for
from .layout import CURVE, GUIDE, Sheet, mark_constants, stacked_panels
from .sampling import RESOLUTION, Curve, Scene, continued, points_on, sampler, window_in, with_tails

T = TypeVar("T")
Values = Mapping[str, Real]

_MOST_CURVES = 8  # more could not be told apart by their colours
_COLOURS = colormaps["Dark2"]
_STEP_CURVES = 4
_STEP_PARTS = (1000, 25, 10)  # into which (0, 1/2) is cut, for one name, two, or more
_STEP_TRIALS = 1000  # values of the parameters at which a step's zeros are tested for their order
_STEP_CANDIDATES = 24  # of which the flatter half is drawn: a step is huge if its zeros are near 1/2
_MOST_LEVEL_LABELS = 70  # characters that fit side by side under the line
_FARTHEST = 100  # the values at a witness that is further from 0 would dwarf the rest


class Shown(NamedTuple):
    """Values whose polynomial is drawn. It is dashed if it is known to be no member."""

    values: Values
    is_outside: bool = False

    @property
    def label(self) -> str:
        return _in_words(self.values) + (" (no member)" if self.is_outside else "")


def _in_words(values: Values) -> str:
    return ", ".join(f"{name} = {label_of(value)}" for name, value in values.items())


def draw_family(document: Document, sheet: Sheet) -> Figure:
    family: WrittenFamily = document.read(WrittenFamily)
    if "witness.parameters" in document:
        values = document.read(dict[str, Real], "witness.parameters")
        if "witness.undefined" not in document:
            return _counterexample(
                document, family.polynomial.at(values), sheet.continued(f"for {_in_words(values)}")
            )
        sheet = sheet.continued(f"it divides by 0 for {_in_words(values)}")
    figure, panels = stacked_panels(2 if "values" in document else 1, sheet, main=-1)
    if "values" in document:
        claim: MemberValues = document.read(MemberValues)
        shown = _on_line(claim)
        _line(panels[0], claim, shown)
        if not sheet.axes:
            panels[0].get_gridspec().set_height_ratios([1, 6])  # type: ignore[union-attr]
    elif "class" in document:
        shown = _in_box(family)
    else:
        shown = _with_zeros_in_order(document.read(GenericStep))
    polynomials = [family.polynomial.at(each.values) for each in shown]
    class_ = document.read(PolynomialClass) if "class" in document else FORMS[document.read(str, "form")]
    if is_on_circle(document):
        _moduli(panels[-1], shown, polynomials, class_)
    else:
        _curves(panels[-1], shown, polynomials, class_, _witness_places(document))
    panels[-1].legend(
        loc="upper center", bbox_to_anchor=(0.5, -0.17), ncols=3, fontsize="small", frameon=False
    )
    if not sheet.axes:
        figure.set_figheight(5 + len(panels) / 2)
    return figure


def _counterexample(document: Document, p: WrittenPoly, sheet: Sheet) -> Figure:
    return (
        draw_real(Scene(document, p), sheet) if isinstance(p, RealPoly) else draw_circle(document, p, sheet)
    )


def _spread(items: Sequence[T], most: int) -> list[T]:
    """At most so many, from the first to the last."""
    if len(items) <= most:
        return list(items)
    return [items[k * (len(items) - 1) // (most - 1)] for k in range(most)]


def _inner_value(lower: Real | None, upper: Real | None) -> fmpq:
    """A short decimal that is well inside an interval."""
    if lower is not None and upper is not None:
        width = nearby(upper - lower)
        middles = (round_nearest(approximant((lower + upper) / 2, 4 * digits), digits) for digits in count(1))
        return next(x for x in chain([fmpq(0)], middles) if lower + width / 4 < x < upper - width / 4)
    end, side = (upper, -1) if lower is None else (lower, 1)
    if end is None:
        return fmpq(0)
    return round_nearest(nearby(end) + side * max(abs(nearby(end)), fmpq(1)), 1)


def _telling_values(lower: Real | None, upper: Real | None) -> list[Real]:
    """The finite ends of an interval and a value inside it, in order; or three values of the whole line."""
    if lower is None and upper is None:
        return [fmpq(-1), fmpq(0), fmpq(1)]
    if lower is not None and lower == upper:
        return [lower]
    return [value for value in (lower, _inner_value(lower, upper), upper) if value is not None]


def _holds(piece: ValuePiece, value: Real) -> bool:
    lower, upper, is_lower_open, is_upper_open = piece
    is_above = lower is None or (lower < value if is_lower_open else lower <= value)
    return is_above and (upper is None or (value < upper if is_upper_open else value <= upper))


def _distinct(values: Sequence[Real]) -> list[Real]:
    ordered = sorted(values)
    return ordered[:1] + [b for a, b in pairwise(ordered) if a < b]


def _on_line(claim: MemberValues) -> list[Shown]:
    """The ends of the set and values inside it. If it is empty, the samples that the proof refutes."""
    family, pieces = claim.asked.question.family, [each.piece() for each in claim.values]
    (name,) = family.parameters
    values = [value for piece in pieces for value in _telling_values(piece.lower, piece.upper)]
    values = _distinct(values or [case.at for case in claim.cases if isinstance(case.at, fmpq)])
    defined = [value for value in values if family.polynomial.is_defined_at({name: value})]
    # At an open end of a step's set two zeros may meet, which leaves its polynomial in the class.
    is_judged = claim.asked.zeros is None or not pieces
    return [
        Shown({name: value}, is_judged and not any(_holds(piece, value) for piece in pieces))
        for value in _spread(defined, _MOST_CURVES)
    ]


def _in_box(family: WrittenFamily) -> list[Shown]:
    """The corners of a finite box. One parameter has a value between them too."""
    sides = [_telling_values(*region) for region in family.parameters.values()]
    if len(sides) > 1:
        sides = [_spread(side, 2) for side in sides]
    corners = (dict(zip(family.parameters, corner, strict=True)) for corner in product(*sides))
    defined = list(filter(family.polynomial.is_defined_at, islice(corners, _MOST_CURVES**2)))
    return list(map(Shown, _spread(defined, _MOST_CURVES)))


def _with_zeros_in_order(step: GenericStep) -> list[Shown]:
    family, positive = step.family, step.family.in_order(step.zeros)

    def is_admissible(values: Values) -> bool:
        is_in_order = all(substituted(each, values) > 0 for each in positive)
        return is_in_order and family.polynomial.is_defined_at(values)

    def size(values: Values) -> fmpq:
        p, window = family.polynomial.at(values), SYMMETRIC if step.form == "sign" else UNIT
        assert isinstance(p, RealPoly)
        return l1_norm(drawn_polynomial(p, window).on(window).terms)

    parts = _STEP_PARTS[: len(family.parameters)][-1]
    shares = [fmpq(k, parts) for k in range(1, parts)]

    def admissible_in(grid: list[fmpq]) -> list[Values]:
        points = islice(product(grid, repeat=len(family.parameters)), _STEP_TRIALS)
        trials = (dict(zip(family.parameters, each, strict=True)) for each in points)
        return list(filter(is_admissible, trials))

    # A name mostly stands for a zero itself. Otherwise the whole line is tried, as for 1/n.
    whole_line = [(2 * t - 1) / (t * (1 - t)) for t in shares]
    found = admissible_in([HALF * t for t in shares]) or admissible_in(whole_line)
    if not found:
        raise InputError("there is no step to draw: no values were found that put the zeros in order")
    candidates = sorted(_spread(found, _STEP_CANDIDATES), key=size)
    return list(map(Shown, _spread(candidates[: len(candidates) // 2 + 1], _STEP_CURVES)))


def _line(axes: Axes, claim: MemberValues, shown: list[Shown]) -> None:
    """The numbers are in order, at equal steps: the ends may be far closer than a pixel, or far apart."""
    ((name, region),) = claim.asked.question.family.parameters.items()
    pieces = [each.piece() for each in claim.values]
    ends = [end for piece in pieces for end in piece[:2] if end is not None]
    ticks = _distinct([*ends, *region.ends(), *(each.values[name] for each in shown)])
    left, right = -1, len(ticks)

    def span(lower: Real | None, upper: Real | None) -> tuple[int, int]:
        return left if lower is None else ticks.index(lower), right if upper is None else ticks.index(upper)

    axes.plot(span(*region), [0, 0], color=GUIDE, linewidth=0.8)
    for piece in pieces:
        places = span(piece.lower, piece.upper)
        axes.plot(places, [0, 0], color=CURVE, linewidth=3.5, label="members")
        for place, is_open in zip(places, piece[2:], strict=True):
            marker = {left: "<", right: ">"}.get(place, "o")
            face = "white" if is_open and marker == "o" else CURVE
            axes.plot(
                place, 0, marker, color=CURVE, markerfacecolor=face, markersize=9, clip_on=False, zorder=5
            )
    labels = list(map(label_of, ticks))
    is_crowded = (len(labels) + 1) * max(map(len, labels), default=0) > _MOST_LEVEL_LABELS
    axes.set_xticks(range(len(ticks)), labels, rotation=30 if is_crowded else 0, fontsize="small")
    axes.set(xlim=(left, right), ylim=(-1, 1), yticks=[], frame_on=False)
    caption = (
        f"the values of {name} that give members (not to scale)" if pieces else f"no {name} gives a member"
    )
    axes.set_xlabel(caption)


def _witness_places(document: Document) -> Iterator[fmpq]:
    """Where a condition fails just beyond each end, and so about where it is tight at that end."""
    if "beyond" in document:
        witnesses = (miss.witness for miss in document.read(Misses).beyond)
        yield from (witness.x for witness in witnesses if isinstance(witness, Breach))


def _style(index: int, shown: Shown) -> dict[str, Any]:
    """Each curve is thinner than the one under it, so that equal polynomials can all be seen."""
    return {
        "color": _COLOURS(index),
        "linewidth": 2.4 * 0.8**index,
        "linestyle": "--" if shown.is_outside else "-",
        "label": shown.label,
    }


def _curves(
    axes: Axes,
    shown: list[Shown],
    polynomials: list[WrittenPoly],
    class_: PolynomialClass,
    places: Iterator[fmpq],
) -> None:
    written = class_.exact_conditions()
    real = [p for p in polynomials if isinstance(p, RealPoly)]
    span = real[0].span if real else None
    window = window_in(region_inside(written[0].region), span, [x for x in places if abs(x) < _FARTHEST])
    margin = margin_for(window, written)
    curves: list[Curve] = []
    for index, (each, p) in enumerate(zip(shown, real, strict=True)):
        chart = Chart(drawn_polynomial(p, with_tails(window, p.degree)).on(window), window)
        evaluate = sampler(chart, (chart.size or fmpq(1)) / RESOLUTION**2)
        curves.append(continued(evaluate, points_on(window, p.degree), window, margin))
        axes.plot(*curves[-1], **_style(index, each))
    frame_curves(axes, curves, window, margin, written)
    mark_constants(axes, written[0].region)


def _moduli(axes: Axes, shown: list[Shown], polynomials: list[WrittenPoly], class_: PolynomialClass) -> None:
    highest = 0.0
    for index, (each, p) in enumerate(zip(shown, polynomials, strict=True)):
        assert isinstance(p, ComplexPoly)
        _, values = draw_modulus(axes, drawn_on_circle(p), **_style(index, each))
        highest = max(highest, values.max())
    frame_circle(axes, highest, class_)
    axes.set_ylabel("|P(z)|")
