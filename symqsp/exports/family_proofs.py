"""A checked family as a section of a paper. docs/arguments.md has the arguments."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

from flint import fmpq, fmpq_poly

from .. import __version__
from ..kernel.arithmetic.intervals import ValueBounds
from ..kernel.claims.families import (
    Always,
    ByCells,
    ByControls,
    Case,
    Counterexample,
    FailsAt,
    GenericStep,
    MemberValues,
    OneParameter,
    Question,
    WrittenFamily,
)
from ..kernel.documents import read_claims
from ..kernel.exact.constants import Constant, Real, digits_of
from ..kernel.exact.polynomials import RealPoly
from ..kernel.exact.regions import holds
from ..kernel.families.cells import ParameterLine, ValuePiece
from ..kernel.families.controls import Controls
from ..kernel.proofs.intervals import finite_ends
from ..kernel.proofs.witnesses import AnyWitness, Contact, ModulusBreach
from ..kernel.records import WrittenPoly
from ..kernel.targets.roots import ROOT_OF
from ..numeric.searching import doubling
from .formula_trees import latex_name
from .formulas import write_formula
from .requests import Source, Written
from .typesetting import displayed, literal, number, powers, prose, symbols

_HIGHEST_DEGREE = 25  # of a polynomial that is printed
_LONGEST_FORMULA = 1500  # characters of LaTeX, which fill about a quarter of a page
_LONGEST_NUMBER = 60  # characters of LaTeX, which fit in a line of a theorem
_MOST_CELLS = 200  # rows of the table, which fill about six pages
_MOST_CONTROLS = 16  # that are printed
_DIGITS = 10  # of a critical value, if that tells it from the next
_PAPER = r"Sarkar and Yoder, \emph{Density theorems with applications in quantum signal processing}"

_PROJECTION = r"""Each inequality of the class says that a polynomial in $x$, its \emph{margin}, is
nonnegative on a region. Multiply the margin by the linear factors that vanish at the region's finite ends.
Multiply together its conjugates over any algebraic constants, leaving out those that are $0$, and keep each
distinct factor once. That gives a polynomial $S$ in $x$ and the parameter, with rational coefficients.
The critical values include the real roots of its leading coefficient and of its discriminant in $x$, and
every value at which the family is undefined.

Between two critical values the roots of $S$ move continuously, and neither meet nor escape to infinity.
The roots of the margin are among them, so each keeps its multiplicity, stays real or not, and stays on its
side of each end. So the margin keeps its pattern of signs, and one sample decides the whole interval."""
_ON_CIRCLE = r"""On the circle the margin is the square of the bound less $|P|^2$, written as a real
polynomial in a cosine or in the tangent of a half angle; that variable is called $x$ here."""
_PARITY = r"""The critical values also include the zeros of one coefficient of each parity, if it has both.
Between them the polynomial is neither even nor odd."""
_ORDER = r"""They also include the values at which two neighbours meet among $0$, the zeros and $1/2$."""
_CLOSED = r"""A limit of members is a member. So is the polynomial at a critical value beside an interval of
members, if that value is not excluded."""
_CONVEXITY = r"""Write the family in the Bernstein basis of {box}, as a polynomial in its parameters.
Its coefficients there are the \emph{{control polynomials}}. The Bernstein basis is nonnegative and sums
to $1$, so each polynomial of the family is a convex combination of control polynomials."""


def _formula(p: WrittenPoly) -> str | None:
    """None if it is too long to print."""
    if (p.degree if isinstance(p, RealPoly) else p.width) > _HIGHEST_DEGREE:
        return None
    text = write_formula(p, "latex").decode().strip()
    return text if len(text) <= _LONGEST_FORMULA else None


def family_proof(source: Source) -> Written:
    """A LaTeX section on a family whose claims were replayed, and notes for the terminal."""
    document = source.document
    family: WrittenFamily = document.read(WrittenFamily)
    lines = [
        f"% Written by symqsp {__version__}. It needs amsmath, amssymb and amsthm.",
        r"\section{A certified family}",
        r"\begingroup\sloppy",
        *_family(family),
    ]
    if "class" in document:
        lines += _class(document.read(Question))
    for claim in read_claims(document):
        match claim:
            case GenericStep():
                lines += _step(claim)
            case MemberValues():
                lines += _values(claim.asked, claim.cases, [each.piece() for each in claim.values])
            case Always(question, ByControls() as proof):
                lines += _theorem(_for_all(question), _by_controls(question, proof))
            case Always(question, ByCells(cases)):
                lines += _values(OneParameter(question), cases, None)
            case Counterexample():
                lines += _counterexample(claim)
    digest = hashlib.sha256(source.text.encode()).hexdigest()
    lines += [
        r"\paragraph{The document.}",
        f"This section was written by symqsp {__version__}, from a JSON document with the SHA-256",
        rf"\begin{{center}}\small\texttt{{{digest}}}\end{{center}}",
        r"It holds the exact data and the certificates, and \texttt{symqsp check FILE} replays every proof.",
        r"\par\endgroup",
    ]
    notes = (
        "the section needs the LaTeX packages amsmath, amssymb and amsthm",
        f"publish the document with it; its SHA-256 is {digest}",
    )
    return ("\n".join(lines) + "\n").encode("ascii"), notes


def _theorem(statement: str, proof: Iterable[str]) -> list[str]:
    return [r"\paragraph{Theorem.}", statement, r"\begin{proof}", *proof, r"\end{proof}"]


def _letter(family: WrittenFamily) -> str:
    return "p" if isinstance(family.polynomial.generic, RealPoly) else "P"


def _family(family: WrittenFamily) -> Iterator[str]:
    p, letter = family.polynomial.generic, _letter(family)
    names = ", ".join(map(latex_name, family.parameters))
    opening = f"For real ${names}$, let ${letter}$ be the polynomial"
    if formula := _formula(p):
        variable = "x" if isinstance(p, RealPoly) else "z"
        yield opening + displayed(f"{letter}({variable}) = {formula}").rstrip()
    else:
        yield f"{opening} under {literal('polynomial')} in the document below."
    if "T_{" in (formula or ""):
        yield r"Here $T_k(\cos\theta) = \cos k\theta$."
    divisors = "$ or $".join(f"{text} = 0" for text in dict.fromkeys(map(number, family.polynomial.divisors)))
    if len(divisors) > _LONGEST_FORMULA:
        yield f"It is undefined where it divides by $0$, or one of its {literal('denominators')} is $0$."
    elif divisors:
        yield f"It is undefined, and so is no member of any class, where ${divisors}$."


def _class(question: Question) -> Iterator[str]:
    class_, letter = question.class_, _letter(question.family)
    if class_.is_on_circle:
        demands = [rf"$|P(z)| \le {number(class_.exact_ceiling)}$ for $|z| = 1$"]
    else:
        demands = [prose(str(condition)) for condition in class_.exact_conditions()]
    if class_.has_parity:
        demands.append("$p$ is even or odd")
    if question.strict:
        demands.append("$p(x)$ is neither $0$ nor $1$ unless $x$ is $0$ or $1$")
    name = literal(class_.name + ("'" if question.strict else ""))
    yield rf"Call ${letter}$ a \emph{{member}}, of the class {name}, if {'; and '.join(demands)}."


def _step(step: GenericStep) -> list[str]:
    zeros = ", ".join(map(number, step.family.zeros(step.zeros)))
    form = "$(1 + p(2x - 1))/2$" if step.form == "sign" else "$p$"
    statement = (
        f"Wherever it is defined, {form} is the polynomial of Lemma 3.3 in {_PAPER},\n"
        f"for the zeros ${zeros}$. "
        rf"That is, its degree is at most ${4 * len(step.zeros) + 1}$, its values at $x$ and $1 - x$ "
        "add up to $1$, it vanishes at $0$, and it vanishes with its derivative at each of those zeros."
    )
    return _theorem(statement, ["Each of these is an identity in the parameters, as expanding shows."])


class _CriticalNames:
    """Each critical value is written out if that is short, and otherwise has a number."""

    def __init__(self, line: ParameterLine) -> None:
        self._line, self.parameter = line, latex_name(line.name)
        self._texts = [number(value) for value in line.critical]

    def _is_short(self, index: int) -> bool:
        return len(self._texts[index]) <= _LONGEST_NUMBER and ROOT_OF not in self._texts[index]

    def at(self, index: int) -> str:
        return self._texts[index] if self._is_short(index) else f"{self.parameter}^{{({index + 1})}}"

    def of(self, value: Real) -> str:
        """A critical value, which the document may write in radicals."""
        own = number(value)
        is_short = len(own) <= _LONGEST_NUMBER and ROOT_OF not in own
        return own if is_short else self.at(self._line.cell_of(value) // 2)

    def enclosures(self) -> list[ValueBounds]:
        """They are disjoint."""
        lists = ([digits_of(value, digits) for value in self._line.critical] for digits in doubling(_DIGITS))
        return next(each for each in lists if all(a.upper < b.lower for a, b in pairwise(each)))

    def definitions(self, ends: Sequence[Real]) -> Iterator[str]:
        """The polynomial whose roots they are, and where each lies that has only a number."""
        name, critical = self.parameter, self._line.critical
        roots = [value for value in critical if not any(value is end for end in ends)]
        factors = {str(f): f for f in map(_minimal_polynomial, roots)}.values()
        yield r"\paragraph{The critical values.}"
        if not critical:
            yield "There are none."
            return
        if roots:
            text = r"\,".join(rf"\bigl({powers(f, name)}\bigr)" for f in factors)
            degree = sum(f.degree() for f in factors)
            yield f"The real roots of a polynomial $C$ of degree ${degree}$ are called critical."
            yield "Its factors are those of the polynomials named in the proof that have a real root."
            if len(text) <= _LONGEST_FORMULA:
                yield f"We have{displayed(f'C({name}) = {text}')}".rstrip()
        if ends:
            yield f"Each finite end of the range of ${name}$ is critical."
        yield f"The number of critical values is ${len(critical)}$."
        numbered = [
            rf"${self.at(index)} \in {symbols(str(enclosure))}$"
            for index, enclosure in enumerate(self.enclosures())
            if not self._is_short(index)
        ]
        if numbered:
            yield "Counted from the least, they include " + ",\n".join(numbered) + "."

    def inequalities(self, piece: ValuePiece) -> str:
        lower, upper, is_lower_open, is_upper_open = piece
        if lower is not None and upper is not None and not (is_lower_open or lower < upper):
            return f"${self.parameter} = {self.of(lower)}$"
        if lower is None and upper is None:
            return rf"$-\infty < {self.parameter} < \infty$"
        relations = ["<" if is_open else r"\le" for is_open in (is_lower_open, is_upper_open)]
        below = "" if lower is None else f"{self.of(lower)} {relations[0]} "
        above = "" if upper is None else f" {relations[1]} {self.of(upper)}"
        return f"${below}{self.parameter}{above}$"


def _minimal_polynomial(root: Real) -> fmpq_poly:
    """A critical value is a rational, or is written as a root of that."""
    if isinstance(root, Constant):
        return fmpq_poly([c.value for c in root.node.arguments])
    return fmpq_poly([-root.p, root.q])


def _box(family: WrittenFamily) -> str:
    return " and ".join(
        rf"${latex_name(name)} \in {symbols(str(region))}$" for name, region in family.parameters.items()
    )


def _for_all(question: Question) -> str:
    return f"The polynomial ${_letter(question.family)}$ is a member for all {_box(question.family)}."


def _values(asked: OneParameter, cases: list[Case], pieces: list[ValuePiece] | None) -> list[str]:
    """With no `pieces`, the claim is about all the values in the region."""
    question, names = asked.question, _CriticalNames(asked.line)
    (region,) = question.family.parameters.values()
    subject = f"${_letter(question.family)}$ is a member"
    if asked.zeros is not None:
        subject = f"the zeros increase strictly within $(0, 1/2)$ and {subject}"
    if pieces is None:
        statement = _for_all(question)
    elif pieces:
        conditions = " or ".join(map(names.inequalities, pieces))
        statement = f"For {_box(question.family)}, {subject} if and only if {conditions}."
    else:
        statement = f"There is no {_box(question.family)} for which {subject}."
    return [*names.definitions(region.ends()), *_theorem(statement, _by_cells(asked, cases, names))]


def _by_cells(asked: OneParameter, cases: list[Case], names: _CriticalNames) -> Iterator[str]:
    question, line = asked.question, asked.line
    remarks = [
        (question.class_.is_on_circle, _ON_CIRCLE),
        (question.class_.has_parity, _PARITY),
        (asked.zeros is not None, _ORDER),
        (not question.strict, _CLOSED),
    ]
    yield _PROJECTION
    yield from (text for applies, text in remarks if applies)
    yield "Each verdict on a single polynomial has an exact certificate in the document below."
    if len(line.cells) > _MOST_CELLS:
        yield f"It lists the cases, for the ${len(line.cells)}$ critical values and intervals."
        return
    by_cell = {case.cell(line): case for case in cases}
    members = line.members(lambda cell: by_cell[cell].witness is None, is_closed=not question.strict)
    (region,) = question.family.parameters.values()
    yield r"These are the cases.\par\medskip"
    yield _row(r"\textbf{Values}", r"\textbf{Sample}", r"\textbf{Verdict}")
    for cell in line.cells:
        if not holds(region, line.sample(cell)):
            continue
        case, is_interval = by_cell.get(cell), cell % 2 == 0
        values = names.inequalities(ValuePiece(*line.ends(cell), is_interval, is_interval))
        sample = f"${number(case.at)}$" if case and is_interval and isinstance(case.at, fmpq) else ""
        if case:
            verdict = (
                "A member." if case.witness is None else f"No member: {_reason(question, case.witness)}."
            )
        elif members[cell]:
            verdict = "A member, as a limit of members."
        elif question.family.polynomial.is_defined_at({line.name: line.sample(cell)}):
            verdict = "Excluded: the zeros are not in order."
        else:
            verdict = "Excluded: the family is undefined."
        yield _row(values, sample, verdict)
    yield r"\medskip\noindent These cover every value."


def _row(*cells: str) -> str:
    """Each row is a table of its own, so that a page may end between two."""
    columns = "".join(rf"p{{{share}\linewidth}}" for share in (0.27, 0.14, 0.48))
    entries = " & ".join(rf"\raggedright {cell}" for cell in cells)
    return rf"\noindent\begin{{tabular}}{{{columns}}}{entries}\tabularnewline\hline\end{{tabular}}\par"


def _reason(question: Question, witness: Contact | AnyWitness) -> str:
    if isinstance(witness, ModulusBreach):  # in its sentence P is the polynomial, and not the class
        (condition,) = question.class_.exact_conditions()
        return prose(witness.reason(str(condition))).replace(r"\mathcal{P}", "P")
    return prose(witness.reason())


def _by_controls(question: Question, proof: ByControls) -> Iterator[str]:
    family = question.family
    controls = Controls(family.polynomial, list(map(finite_ends, family.parameters.values())))
    if proof.pieces > 1:
        yield f"Cut each side of the box into ${proof.pieces}$ equal parts."
    yield _CONVEXITY.format(box="each of the small boxes" if proof.pieces > 1 else "the box")
    if max(controls.degrees) <= 1:
        yield "With degree at most $1$ in each parameter, they are its polynomials at the corners."
    if question.class_.has_parity:
        yield "They are all even, or all odd, and the members of one parity are a convex set."
    else:
        yield "The members are a convex set."
    yield "So it is enough that each control polynomial is a member."
    yield f"Their number is ${len(proof.controls)}$, and each has an exact certificate in the document below."
    if len(proof.controls) <= _MOST_CONTROLS:
        formulas = list(dict.fromkeys(map(_formula, controls.polynomials(proof.pieces))))
        if None not in formulas:
            yield "Without repeats, they are these."
            yield from (
                r"\begin{itemize}",
                *(rf"\item ${formula}$" for formula in formulas),
                r"\end{itemize}",
            )


def _place(values: Mapping[str, Real]) -> str:
    return " and ".join(f"${latex_name(name)} = {number(value)}$" for name, value in values.items())


def _counterexample(claim: Counterexample) -> list[str]:
    question, letter = claim.question, _letter(claim.question.family)

    def argument() -> Iterator[str]:
        yield f"Take {_place(claim.values)}."
        if not isinstance(claim, FailsAt):
            yield f"There ${letter}$ is undefined."
            return
        if formula := _formula(question.family.polynomial.at(claim.values)):
            yield f"Then ${letter}$ is{displayed(formula)}".rstrip()
        yield f"It is no member: {_reason(question, claim.witness)}."

    return _theorem(f"It is false that ${letter}$ is a member for all {_box(question.family)}.", argument())
