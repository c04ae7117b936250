"""Lemmas about p, each with the certificate that the checker in squares.v runs on."""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz

from ...kernel.arithmetic.chebyshev import scaled_integers
from ...kernel.arithmetic.intervals import SYMMETRIC, UNIT, Interval, Region
from ...kernel.arithmetic.numbers import log2, power_of_two
from ...kernel.arithmetic.poly import Poly, X
from ...kernel.classes import Condition, at_least
from ...kernel.exact.polynomials import RealPoly
from ...numeric.polynomials import local_variable
from ...numeric.rationals import round_nearest
from ...numeric.regions import REAL_LINE
from ...positivity.charts import Chart
from ...positivity.extremes import locate_minimum
from ...positivity.membership import meets
from ...positivity.signs import split_square
from ...squares.slack import SlackSquares, squares_on_interval, squares_on_line
from .targets import NotCovered
from .terms import expression, formula, inequality, integers, membership, num, real, series

_SHORT = 60  # a degree up to which an exact change of interval is quick in Coq


class View(NamedTuple):
    """p at x = place(t): its name as an expr, and the same polynomial as a series in t."""

    name: str
    place: str
    local: Poly


class Symmetry(NamedTuple):
    """The name of a lemma that p(total - x) = constant + sign p(x)."""

    lemma: str
    constant: fmpq
    sign: int


def certificate(f: Poly, whole: bool) -> str:
    """For a series that is nonnegative on the whole line, or else on [-1, 1]."""
    half = (f.degree + 1) // 2
    if not f:
        return "(Slack (Num 0 1) 0 1 0)"
    region = REAL_LINE if whole else Region(*SYMMETRIC)
    root, g = split_square(f, region)
    factors = [f"(Square {series(root.on(SYMMETRIC))})"] if root.degree > 0 else []
    for name, end in () if whole else (("Above", -1), ("Below", 1)):
        if g(fmpq(end)) == 0:
            g, factors = g.quotient(1 - X * end) or g, [*factors, name]
    if factors:
        return f"(Factor {reduce('(Mul {} {})'.format, factors)} {series(g)} {certificate(g, whole)})"
    found = squares_on_line(f) if whole else squares_on_interval(f)
    return f"(Slack {_squares(found, whole)} {found.slack.p} {found.slack.q} {half if whole else 0})"


def _squares(found: SlackSquares, whole: bool) -> str:
    first, second = (f"(Square {series(f)})" for f in (found.u, found.v))
    return f"(Add {first} {second if whole else f'(Mul (Mul Above Below) {second})'})"


def _margin(view: View, side: int, bound: fmpq) -> tuple[str, Poly]:
    text = f"(Sub {view.name} {num(bound)})" if side > 0 else f"(Sub {num(bound)} {view.name})"
    return text, (view.local - bound) * side


class Facts:
    """Each method returns the name of a lemma, which it adds to `text`. `uses` names the checkers needed."""

    def __init__(self, p: RealPoly) -> None:
        self.written = p
        self.text: list[str] = []
        self.uses = {"definitions", "squares"}
        self._views: dict[str, View] = {}
        self._proved: dict[Condition, str] = {}
        self._mirrors: dict[fmpq, Symmetry | None] = {}

    @property
    def p(self) -> Poly:
        """The checkers take only rational coefficients."""
        if not isinstance(self.written, Poly):
            raise NotCovered
        return self.written

    def lemma(self, statement: str, *steps: str) -> str:
        name = f"fact{len(self.text)}"
        self.text.append(f"Lemma {name} : {statement}.\nProof.\n  " + "\n  ".join(steps) + "\nQed.")
        return name

    def define(self, kind: str, value: str) -> str:
        name = f"{kind}{len(self.text)}"
        self.text.append(f"Definition {name} := {value}.")
        return name

    def define_integers(self, kind: str, values: Sequence[fmpz]) -> str:
        return self.define(kind, integers(values))

    def computed(self, check: str) -> str:
        return self.lemma(f"{check} = true", "by_computation.")

    def _view(self, x: fmpq_poly, place: str = "") -> View:
        """`place` is how x is spelt, where that matters."""
        p, place = self.p, place or formula(x, "t")
        if place not in self._views:
            t = local_variable(p.span)(x) if p.span else x
            kind, outer = (
                ("Chebyshev", "chebyshev 0 coefficients")
                if p.span
                else ("Monomials", "horner (map real coefficients)")
            )
            is_own = p.span is not None and t.is_gen()
            name = self.define(
                "p_at",
                "Series coefficients denominator"
                if is_own
                else f"{kind} coefficients denominator {expression(t)}",
            )
            self.text.append(
                f"Lemma {name}_ok t : meaning {name} t = p {place}.\nProof.\n"
                f"  unfold {name}, p; cbn [meaning].\n"
                f"  apply (f_equal (fun y => {outer} y / real denominator)); literals; field.\nQed."
            )
            self._views[place] = View(
                name, place, Poly(p.terms, SYMMETRIC) if is_own else Poly(p.substitute(x)).on(SYMMETRIC)
            )
        return self._views[place]

    def view_on(self, span: Interval) -> View:
        return self._view(fmpq_poly([span.centre, span.radius]))

    def nonnegative(self, text: str, f: Poly, whole: bool) -> str:
        """A Coq term that proves 0 <= meaning text t, given `t` and the hypothesis `W`."""
        flag = str(whole).lower()
        name = self.define("squares", certificate(f, whole))
        return f"(proves_ok _ _ _ {self.computed(f'proves {flag} {text} {name}')} t W)"

    @staticmethod
    def _change(view: View, t: str, whole: bool) -> str:
        """The step from x to t."""
        wanted = f"exists t, within {str(whole).lower()} t /\\ x = {view.place}"
        found = (
            f"exists {t}; cbn [within]; rewrite ?Rmult_assoc, ?sqrt_sqrt by lra; split; [easy || lra | lra]"
        )
        return f"assert (E : {wanted}) by ({found}); destruct E as (t & W & ->)."

    def at_point(self, x: fmpq, side: int, bound: fmpq, spelling: str = "") -> str:
        """side (p(x) - bound) >= 0."""
        view = self._view(fmpq_poly([x]), spelling or real(x))
        proof = self.nonnegative(*_margin(view, side, bound), True)
        return self.lemma(
            inequality(side, bound, f"p {view.place}"),
            "pose (t := 0); assert (W : within true t) by easy.",
            f"pose proof {proof} as H; cbn [meaning] in H; rewrite {view.name}_ok in H; lra.",
        )

    def mirror(self, total: fmpq) -> Symmetry | None:
        """The symmetry of p about total/2, if it has one."""
        if total not in self._mirrors:
            self._mirrors[total] = None
            p, centre = self.p, total / 2
            span = p.span if p.span and p.span.centre == centre else Interval(centre - 1, centre + 1)
            for sign in (-1, 1):
                rest = p.on(span).reflected(total) - p * sign
                if rest.degree == 0:
                    constant = rest.terms[0]
                    self._mirrors[total] = Symmetry(self._mirror(span, total, constant, sign), constant, sign)
        return self._mirrors[total]

    def _mirror(self, span: Interval, total: fmpq, constant: fmpq, sign: int) -> str:
        view, t = self.view_on(span), formula(local_variable(span), "x")
        check = self.computed(f"same (Flip {view.name}) (Add {num(constant)} (Mul {num(sign)} {view.name}))")
        return self.lemma(
            f"forall x y, x + y = {real(total)} -> p y = {real(constant)} + {real(sign)} * p x",
            f"intros x y S; pose proof (same_ok _ _ {check} {t}) as H; cbn [meaning] in H.",
            f"assert (meaning {view.name} {t} = p x) by (rewrite {view.name}_ok; apply f_equal; lra).",
            f"assert (meaning {view.name} (- {t}) = p y) by (rewrite {view.name}_ok; apply f_equal; lra).",
            "lra.",
        )

    def condition(self, condition: Condition) -> str:
        side, bound, region, _ = condition
        statement = f"forall x, {membership(region)}{inequality(side, bound, 'p x')}"
        steps = self._by_mirror(condition) or self._by_multiplier(condition) or self._directly(condition)
        name = self.lemma(statement, "intros.", *steps)
        self._proved[condition] = name
        return name

    def _by_mirror(self, condition: Condition) -> list[str]:
        for earlier, name in self._proved.items():
            for total in (fmpq(0), fmpq(1)):
                if earlier.side != condition.side and earlier.region.reflected(total) == condition.region:
                    found = self.mirror(total)
                    if found and found.sign < 0 and found.constant - earlier.bound == condition.bound:
                        y = f"({real(total)} - x)"
                        return [f"pose proof ({name} {y}); pose proof ({found.lemma} x {y}); lra."]
        return []

    def _directly(self, condition: Condition) -> list[str]:
        """A half-line is the whole line in t, with x = end + t^2 or end - t^2."""
        side, bound, region, _ = condition
        ends = region.ends()
        if len(ends) == 1:
            direction = 1 if region.upper is None else -1
            view = self._view(fmpq_poly([ends[0], 0, direction]))
            t = f"(sqrt ({direction} * (x - {real(ends[0])})))"
        else:
            span = region.bounded() or self.p.span or SYMMETRIC
            view = self.view_on(span)
            t = formula(local_variable(span), "x")
        whole = len(ends) < 2
        proof = self.nonnegative(*_margin(view, side, bound), whole)
        return [
            self._change(view, t, whole),
            f"pose proof {proof} as P; cbn [meaning] in P; rewrite {view.name}_ok in P; lra.",
        ]

    def _by_multiplier(self, condition: Condition) -> list[str]:
        """A margin that turns negative just past its region, and stays so, is (edge - t) times squares."""
        side, bound, region, _ = condition
        span, part = self.p.span, region.bounded()
        if span is None or part is None or self.p.degree <= _SHORT:
            return []
        shares_one_end = len({*span, *part}) == 3
        if not (span.covers(part) and shares_one_end):
            return []
        local = Interval(*map(span.local, part))
        outward = 1 if part.lower == span.lower else -1  # the direction in which the region stops short
        end = local.upper if outward > 0 else local.lower
        f = (Poly(self.p.terms, SYMMETRIC) - bound) * side
        is_positive_at_ends = f(fmpq(-outward)) > 0 and f(end) > 0
        if not is_positive_at_ends or f.derivative()(end) * outward >= 0:
            return []
        spare = locate_minimum(Chart(f, local), 1, 1)[1] / 2
        if spare <= 0:
            return []
        edge = end + round_nearest((spare - f(end)) / f.derivative()(end), 6)
        quotient = _quotient(f, edge, spare) * -outward
        if abs(edge) >= 1 or not meets(quotient - spare / 64, [at_least(0, SYMMETRIC)]):
            return []
        found = squares_on_interval(quotient, spare / 64)
        view = self.view_on(span)
        squares = self.define("squares", _squares(found, False))
        multiplier = fmpq_poly([edge, -1]) * outward
        rest = f - (found.u * found.u + found.v * found.v * (1 - X * X)) * Poly(multiplier)
        if not meets(rest, [at_least(0, SYMMETRIC)]):
            return []
        text = f"(Sub {_margin(view, side, bound)[0]} (Mul {expression(multiplier)} {squares}))"
        proof = self.nonnegative(text, rest, False)
        plain = self.computed(f"plain false {squares}")
        return [
            self._change(view, formula(local_variable(span), "x"), False),
            f"pose proof {proof} as P; pose proof (plain_ok _ _ {plain} t W) as Q.",
            f"cbn [meaning] in P; rewrite {view.name}_ok in P; revert P Q; generalize (meaning {squares} t).",
            "literals; intros; nra.",
        ]

    def multiple(self, level: int, factor: fmpq_poly) -> str:
        """p at level 0, or 1 - p at level 1, is `factor` times something nonnegative everywhere."""
        span = self.p.span or UNIT
        view = self.view_on(span)
        t = formula(local_variable(span), "x")
        inner = factor(fmpq_poly([span.centre, span.radius]))
        text, f = _margin(view, 1 if level == 0 else -1, fmpq(level))
        g = f.quotient(Poly(inner))
        assert g is not None
        name = self.define("quotient", series(g))
        check = self.computed(f"same {text} (Mul {expression(inner)} {name})")
        proof = self.nonnegative(name, g, True)
        distance = "p x" if level == 0 else "1 - p x"
        return self.lemma(
            f"forall x, exists g, 0 <= g /\\ {distance} = {formula(factor, 'x')} * g",
            "intros.",
            self._change(view, t, True),
            f"exists (meaning {name} t); split; [exact {proof} |].",
            f"pose proof (same_ok _ _ {check} t) as P; cbn [meaning] in P; rewrite {view.name}_ok in P.",
            f"revert P; generalize (meaning {name} t); literals; intros; lra.",
        )


def _quotient(f: Poly, root: fmpq, size: fmpq) -> Poly:
    """(f(t) - f(root))/(t - root) to far within `size`. Its terms are those of Clenshaw's recurrence."""
    bits = 4 * f.degree.bit_length() + 16 - log2(size)
    terms = [fmpz(0), fmpz(0)]
    for c in scaled_integers(f.terms, bits).coeffs()[:0:-1]:
        terms.append(c + 2 * root.p * terms[-1] // root.q - terms[-2])
    return Poly((2 * fmpq_poly(terms[::-1]) - terms[-1]) * power_of_two(-bits), SYMMETRIC)
