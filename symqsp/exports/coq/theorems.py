"""States judgements as a theorem about p, and proves it from the facts."""

from collections.abc import Sequence
from functools import reduce
from itertools import count, groupby
from typing import NamedTuple

from flint import fmpq, fmpz

from ...kernel.arithmetic import balls
from ...kernel.arithmetic.intervals import UNIT, Interval, Region
from ...kernel.arithmetic.numbers import HALF, floor_log10, log2, power_of_ten, power_of_two, round_down
from ...kernel.arithmetic.values import values_at
from ...kernel.classes import BOUNDED, VALUE, Condition, P, PolynomialClass
from ...kernel.proofs.floors import Rivals
from ...kernel.proofs.gaps import Alternation, Gap, Rival, error_scale
from ...kernel.proofs.witnesses import Breach, WrongParity
from ...numeric.members import class_with_tails
from ...numeric.rationals import round_to
from .facts import Facts
from .targets import NotCovered
from .terms import inequality, membership, real

_AND = "/\\"


class Theorem(NamedTuple):
    """The statement may use its `definitions`. The `notes` say where it differs from the document's claim."""

    statement: str
    steps: list[str]
    definitions: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    name: str = ""  # that of its claim

    def noting(self, *notes: str) -> "Theorem":
        return self._replace(notes=(*self.notes, *notes))


def _definition(conditions: Sequence[Condition], has_parity: bool, p: str = "p") -> list[str]:
    """The parts of the definition of a class. Bounds on the same region make one part."""
    if any(condition.quantity is not VALUE for condition in conditions):
        raise NotCovered
    parts = []
    for region, together in groupby(conditions, key=lambda condition: condition.region):
        bounds = sorted(together, key=lambda condition: -condition.side)
        if [bound.side for bound in bounds] not in ([1], [-1], [1, -1]):
            raise NotCovered
        lower = "".join(f"{each.bound} <= " for each in bounds if each.side > 0)
        upper = "".join(f" <= {each.bound}" for each in bounds if each.side < 0)
        parts.append(f"forall x, {membership(region)}{lower}{p} x{upper}")
    parity = f"(forall x, {p} (- x) = {p} x) \\/ (forall x, {p} (- x) = - {p} x)"
    return [*parts, parity] if has_parity else parts


def all_of(parts: Sequence[str]) -> str:
    return parts[0] if len(parts) == 1 else " /\\\n  ".join(f"({part})" for part in parts)


def _from_facts(names: Sequence[str]) -> str:
    return "".join(f"pose proof ({name} x); " for name in names) + "lra"


def member(facts: Facts, conditions: list[Condition], has_parity: bool) -> Theorem:
    statement = all_of(_definition(conditions, has_parity))
    if class_ := class_with_tails(conditions):
        return Theorem(statement, _by_factors(facts, class_))
    return Theorem(statement, _by_conditions(facts, conditions, has_parity))


def _by_factors(facts: Facts, class_: PolynomialClass) -> list[str]:
    """In P and Q, p and 1 - p are each a fixed factor times something that is never negative."""
    is_rising = class_.ends.at_one == 1
    of_p, of_rest = (divisor.terms for divisor in class_.ends.divisors)
    low = facts.multiple(0, of_p)
    steps = ["split; [| split]; intros x X;", f"destruct ({low} x) as (g & G & E);"]
    mirror = facts.mirror(fmpq(1)) if is_rising else None
    if mirror:
        steps.append(
            f"destruct ({low} (1 - x)) as (h & H & F); pose proof ({mirror.lemma} x (1 - x) ltac:(lra));"
        )
    else:
        high = facts.multiple(1, of_rest)
        steps.append(f"destruct ({high} x) as (h & H & F);")
    if is_rising:
        return [*steps, "try split; nra."]
    return [
        *steps,
        "replace (_ * g) with (x * (1 - x) * g) in E by ring;",
        "[assert (0 <= x * (1 - x)) by nra; split | assert (x * (1 - x) <= 0) by nra ..]; nra.",
    ]


def _by_conditions(facts: Facts, conditions: list[Condition], has_parity: bool) -> list[str]:
    lemmas = [facts.condition(condition) for condition in conditions]
    bounds = f"intros; {_from_facts(lemmas)}."
    mirror = facts.mirror(fmpq(0)) if has_parity else None
    if mirror is None:
        return [bounds]
    case = "left" if mirror.sign > 0 else "right"
    return ["split.", f"- {bounds}", f"- {case}; intro x; pose proof ({mirror.lemma} x (- x)); lra."]


def not_member(facts: Facts, class_: PolynomialClass, witness: Breach | WrongParity) -> Theorem:
    p, parts = facts.p, _definition(class_.conditions(), class_.has_parity)
    names = [f"H{k}" for k in range(len(parts))]
    opening = f"intros ({' & '.join(names)})" if len(names) > 1 else "intros H0"
    if isinstance(witness, Breach):
        side, bound, *_ = next(each for each in class_.conditions() if str(each) == witness.condition)
        fact = facts.at_point(witness.x, -side, bound - side * round_down(abs(p(witness.x) - bound), 2))
        if class_.has_parity:  # the second hypothesis is the parity
            opening += "; clear H1"
            names = names[:1]
        uses = "".join(f"specialize ({name} {real(witness.x)}); " for name in names)
        steps = [f"{opening}; {uses}pose proof {fact}; lra."]
    else:
        x = next(x for x in (fmpq(1, k) for k in count(2)) if abs(p(x)) != abs(p(-x)))
        unit = power_of_ten(floor_log10(abs(abs(p(x)) - abs(p(-x)))) - 1)
        known = [
            facts.at_point(y, side, round_to(p(y), unit) - side * unit, spelling)
            for y, spelling in ((x, real(x)), (-x, f"(- {real(x)})"))
            for side in (1, -1)
        ]
        steps = [
            f"intros (_ & [H | H]); specialize (H {real(x)}); "
            + "".join(f"pose proof {name}; " for name in known)
            + "lra."
        ]
    return Theorem(f"~ ({all_of(parts)})", steps)


def extreme(facts: Facts, on: Interval, side: int, enclosure: Interval, at: fmpq) -> Theorem:
    """The minimum (side 1) or maximum (side -1): a bound everywhere, and a point that comes near it."""
    outer, inner = enclosure[::side]
    bound = facts.condition(Condition(side, outer, Region(*on)))
    reached = facts.at_point(at, -side, inner)
    everywhere = f"forall x, {membership(on)}{inequality(side, outer, 'p x')}"
    somewhere = f"exists x, {membership(on, _AND)}{inequality(-side, inner, 'p x')}"
    return Theorem(
        all_of([everywhere, somewhere]),
        [f"split; [exact {bound} | exists {real(at)}; pose proof {reached}; lra]."],
    )


def norm(facts: Facts, on: Interval, enclosure: Interval, at: fmpq) -> Theorem:
    """From the theorems `minimum` and `maximum`, and the value at a point."""
    side = 1 if facts.p(at) >= 0 else -1
    reached = facts.at_point(at, side, side * enclosure.lower)
    everywhere = f"forall x, {membership(on)}Rabs (p x) <= {real(enclosure.upper)}"
    somewhere = f"exists x, {membership(on, _AND)}{real(enclosure.lower)} <= Rabs (p x)"
    steps = [
        "destruct minimum as (A & _), maximum as (C & _); split.",
        "- intros x X; specialize (A x X); specialize (C x X); apply Rabs_le; lra.",
        f"- exists {real(at)}; pose proof {reached}; split; [lra | split_Rabs; lra].",
    ]
    return Theorem(all_of([everywhere, somewhere]), steps)


def _error_statement(form: str, p: str, error: str, member: bool) -> list[str]:
    if form == "sign":
        bands, low = ("-1 <= x <= - 2 * eps", "2 * eps <= x <= 1"), f"-1 + {error}"
    else:
        bands, low = ("0 <= x <= 1/2 - eps", "1/2 + eps <= x <= 1"), error
    if member:
        return [f"forall x, {bands[0]} -> {p} x <= {low}", f"forall x, {bands[1]} -> 1 - {error} <= {p} x"]
    floor = f"-1 - {error}" if form == "sign" else f"- {error}"
    return [
        f"forall x, {bands[0]} -> {floor} <= {p} x <= {low}",
        f"forall x, {bands[1]} -> 1 - {error} <= {p} x <= 1 + {error}",
    ]


def _eps_notes(gap: Gap) -> tuple[str, ...]:
    if isinstance(gap.eps, fmpq):
        return ()
    return (
        f"the theorems' eps is a rational just below {gap.eps}; "
        "that makes a bound on the error of p stronger, and a bound on its rivals weaker",
    )


def error_bound(facts: Facts, gap: Gap, error: fmpq, member: bool) -> Theorem:
    conditions = gap.conditions(error, member)
    if gap.step.form == "sign":
        conditions = [
            Condition(side, 2 * bound - 1, Region(*(2 * x - 1 for x in region.ends())))
            for side, bound, region, _ in conditions
        ]
    steps = [f"unfold eps, error; split; intros x X; {_from_facts(list(map(facts.condition, conditions)))}."]
    definitions = (f"Definition eps : R := {HALF - gap.edge}.", f"Definition error : R := {error}.")
    statement = all_of(_error_statement(gap.step.form, "p", "error", member))
    return Theorem(statement, steps, definitions, _eps_notes(gap))


def _sharpened(proof: Alternation) -> Alternation:
    """The same points in narrower balls, which leave room even for a claim at the kernel's very bound."""
    return Alternation(proof.points, 2 * proof.bits + 64)


def against_rivals(
    facts: Facts, gap: Gap, rivals: Rivals, error: fmpq, rival: Rival, is_strict: bool
) -> Theorem:
    """Every list of coefficients that is a rival has an error e of at least `error`, or above it.

    Members of P are stated in probability form, whatever the form of the step.
    """
    p, eps, degree, proof = rival.polynomial, HALF - gap.edge, rivals.degree, _sharpened(rival.alternation)
    floor = error / error_scale(gap.step.form)
    spare = proof.floor(p, eps) - floor
    if spare <= 0:  # the bound is met exactly, which leaves no room for Coq's rounding
        raise NotCovered
    form = "probability" if rivals.class_.has_tails else "sign"
    conclusion = f"{real(floor * error_scale(form))} {'<' if is_strict else '<='} e"
    # With t = 1 - 2x, the sign form 1 - 2p is t G(2t^2 - 1). Dividing by t is a recurrence on coefficients.
    odd = (p.on(UNIT).terms * 2).coeffs()[1::2]
    g = [fmpq(0)] * (len(proof.points) - 1)
    for k in reversed(range(len(odd))):
        g[k] = 2 * odd[k] - (g[k + 1] if k + 1 < len(g) else 0)
    g[0] /= 2
    scale = power_of_two(len(g).bit_length() + 8 - min(log2(spare), 0))
    values = [1 - 2 * balls.midpoint(value) for value in values_at(p, tuple(proof.points), proof.bits + 16)]
    rounding = 4 * len(g) + 4
    high = (min(values[::2]) * scale).floor() - rounding
    low = max((max(values[1::2]) * scale).ceil() + rounding, fmpz(0))
    ts = [1 - 2 * x for x in proof.points]
    d = reduce(fmpz.lcm, (t.q for t in [*ts, 2 * eps]))
    top, *others = [(t * d).p for t in ts]
    swing = facts.define_integers("swing", [(c * scale).floor() for c in g])
    points = facts.define_integers("points", others)
    edge = (2 * eps * d).p
    facts.uses.add("rivals")
    check = facts.computed(f"Rivals.alternation {swing} {d} {edge} {high} {low} {top}%bigZ {points}")
    class_, lemma = (BOUNDED, "bound_for_sign") if form == "sign" else (P, "bound_in_P")
    hypotheses = [
        *_definition(class_.conditions(), False, "horner cs"),
        *_error_statement(form, "horner cs", "e", True),
    ]
    statement = f"forall (cs : list R) (e : R), (length cs <= {degree + 1})%nat ->\n  "
    statement += "".join(f"({hypothesis}) ->\n  " for hypothesis in hypotheses) + conclusion
    names = " ".join(f"H{k}" for k in range(len(hypotheses)))
    steps = [
        f"intros cs e L {names}.",
        f"refine (_ (Rivals.{lemma} _ _ _ _ _ _ _ cs e eps {check} _ _ _ {names}));",
        "[intro; lra | | unfold eps; lra ..].",
        "apply (Nat.le_trans _ _ _ L), Nat.leb_le; by_computation.",
    ]
    return Theorem(statement, steps, notes=_eps_notes(gap))
