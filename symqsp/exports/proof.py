"""A checked document as a section of a paper: its objects, its claims, and why each is true."""

import hashlib
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TypeVar

from flint import fmpq

from .. import __version__
from ..kernel.circuits.comparisons import Wanted
from ..kernel.circuits.gqsp import AngleCircuit, AnyAngles
from ..kernel.circuits.hardware import HeldAngles, HeldPhases
from ..kernel.circuits.parts import PART_NAMES, SplitCircuit
from ..kernel.circuits.phases import PhaseCircuit
from ..kernel.claims.bernstein import Bernstein
from ..kernel.claims.interpolants import Zeros
from ..kernel.claims.squares import Complement, FourSquares
from ..kernel.claims.target_ranges import RangedTarget
from ..kernel.classes import PolynomialClass
from ..kernel.conventions import ALL_CONVENTIONS
from ..kernel.documents import judgements_in
from ..kernel.exact.circles import ComplexPoly, parts_of
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import RealPoly
from ..kernel.judgements import Cited, Entry, Lemma
from ..kernel.proofs.aims import Aim
from ..kernel.proofs.gaps import Formed, Gap
from ..kernel.proofs.originals import Original
from ..kernel.records import Claim, Record, WrittenPoly
from ..kernel.wording import Expression, Proviso
from .arguments import by_hand
from .methods import by_computer
from .products import product_sentence
from .sturm import by_sturm
from .typesetting import complex_polynomial, displayed, literal, number, numbers, polynomial, prose

R = TypeVar("R", bound=Record)

# A polynomial or a list is printed only if it has at most this many numbers, and this many bits in all.
_MOST_NUMBERS = 26
_MOST_BITS = 6000

_INSIDE = r"real polynomials with $0 \le p \le 1$ on $[0, 1]$, $p \le 0$ on $(-\infty, 0]$ and"
_CLASSES = {
    "P": rf"The class $\mathcal{{P}}$ holds the {_INSIDE} $p \ge 1$ on $[1, \infty)$.",
    "Q": rf"The class $\mathcal{{Q}}$ holds the {_INSIDE} $p \le 0$ on $[1, \infty)$.",
    "qsp": r"The class \texttt{qsp} holds the even or odd real polynomials with $|p| \le 1$ on $[-1, 1]$.",
    "bounded": r"The class bounded holds the real polynomials with $|p| \le 1$ on $[-1, 1]$.",
    "gqsp": r"The class \texttt{gqsp} holds the polynomials in $z$ and $1/z$ with $|P| \le 1$ on $|z| = 1$.",
}
_PAPER = (
    r"Rahul Sarkar and Theodore J. Yoder, "
    r"\emph{Density theorems with applications in quantum signal processing}, arXiv:2111.07182"
)


def write_proof(claims: list[Claim], document_text: str) -> tuple[bytes, tuple[str, ...]]:
    """A LaTeX section on claims that were replayed, and notes for the terminal.

    `document_text` is the file that a reader will be given. The section names it by its SHA-256.
    """
    candidates = (vars(part).get("polynomial") for part in _parts(claims, Record))
    p = next((candidate for candidate in candidates if isinstance(candidate, WrittenPoly)), None)
    stated = [claim for claim in claims if claim.sentence() and not claim.is_trivial]
    # An argument by hand needs all its polynomials on the page.
    is_printed = p is not None and all(map(_is_printed, [p, *_originals(claims)]))
    arguments = [by_hand(claim, p) if is_printed and isinstance(p, RealPoly) else None for claim in stated]
    reasons = [text or by_computer(claim) for claim, text in zip(stated, arguments, strict=True)]
    # Sturm's theorem can be asked for only in `certify`, whose verdict is the document's one statement.
    if len(stated) == 1 and (sturm := by_sturm(stated[0], is_printed)):
        if arguments[0]:
            reasons = [f"{sturm.text}\nThere is also a proof without Sturm's theorem. {arguments[0]}"]
        elif sturm.is_by_hand:
            arguments, reasons = [sturm.text], [sturm.text]
        else:
            reasons = [f"{reasons[0]}\n{sturm.text}"]
    digest = hashlib.sha256(document_text.encode()).hexdigest()
    lines = [
        f"% Written by symqsp {__version__}. It needs amsmath, amssymb and amsthm.",
        rf"\section{{A certified {'range' if p is None else 'polynomial'}}}",
        r"\begingroup\sloppy",
        *_objects(claims, p),
        *_definitions(claims, "f" if p is None else "p"),
    ]
    if stated:
        lines += [r"\paragraph{Theorem.}", "The following hold."]
        lines += _listed([_statement(claim) for claim in stated])
        lines += [r"\begin{proof}", "We take the statements in turn."]
        lines += _listed(reasons)
        rest = "The proofs by computer are in" if None in arguments else "A computer can also check"
        lines += [f"{rest} the document below.", r"\end{proof}"]
    lines += [
        r"\paragraph{The document.}",
        f"This section was written by symqsp {__version__}.",
        "The exact data and the certificates are in a JSON document, whose SHA-256 is",
        rf"\begin{{center}}\small\texttt{{{digest}}}\end{{center}}",
        r"The command \texttt{sha256sum FILE} recomputes this from the file as symqsp saves it,",
        r"and \texttt{symqsp check FILE} replays every proof in it.",
        r"\par\endgroup",
    ]
    notes = [
        "the section needs the LaTeX packages amsmath, amssymb and amsthm",
        f"statements with an argument by hand: {len(stated) - arguments.count(None)} of {len(stated)}",
        f"publish the document with it; its SHA-256 is {digest}",
    ]
    if not all(aim.defined for aim in _parts(claims, Aim)):
        notes.append("the section assumes that the target and the weight are defined throughout")
    if not all(function.defined for function in _parts(claims, RangedTarget)):
        notes.append("the section assumes that the function is defined throughout")
    section = "\n".join(lines) + "\n"
    if isinstance(p, ComplexPoly):  # in the kernel's sentences P is then the polynomial, and not the class
        section = section.replace(r"\mathcal{P}", "P")
    return section.encode("ascii"), tuple(notes)


def _parts(records: Sequence[object], kind: type[R]) -> Iterator[R]:
    """The records of a kind among these, and within them, outermost first."""
    for record in records:
        if isinstance(record, kind):
            yield record
        # The aim of a `Wanted` is only a tool.
        if isinstance(record, Record) and not isinstance(record, Wanted):
            yield from _parts(list(vars(record).values()), kind)


def _originals(claims: list[Claim]) -> list[WrittenPoly]:
    """The polynomial that a repair started from, if there is one."""
    return [each.polynomial for each in _parts(judgements_in(claims), Original)]


def _is_printed(p: WrittenPoly) -> bool:
    if isinstance(p, RealPoly):
        return p.degree < _MOST_NUMBERS and _fits(p.coefficients())
    return p.width < _MOST_NUMBERS and _fits([c for part in parts_of(p) for c in part])


def _fits(data: Sequence[Real]) -> bool:
    bits = (c.height_bits() if isinstance(c, fmpq) else 8 * len(str(c)) for c in data)
    return len(data) <= _MOST_NUMBERS and sum(bits) <= _MOST_BITS


def _introduced(name: str, p: WrittenPoly, key: str, role: str = "polynomial") -> str:
    if not isinstance(p, RealPoly):
        name = name.upper()
        if _is_printed(p):
            return f"Let ${name}$ be the {role}{displayed(f'{name}(z) = {complex_polynomial(p)}')}".rstrip()
        return f"Let ${name}$ be the {role} in $z$ under {literal(key)} in the document below."
    if not _is_printed(p):
        return (
            f"Let ${name}$ be the {role} of degree ${p.degree}$ under {literal(key)} in the document below."
        )
    chebyshev = r"Here $T_k(\cos\theta) = \cos k\theta$." if p.span and p.degree else ""
    return f"Let ${name}$ be the {role}{displayed(f'{name}(x) = {polynomial(p)}')}{chebyshev}".rstrip()


def _given(values: Sequence[Real], key: str) -> str:
    if _fits(values):
        return numbers(values).rstrip()
    return f" the {len(values)} numbers under {literal(key)} in the document below."


def _objects(claims: list[Claim], p: WrittenPoly | None) -> Iterator[str]:
    """Everything that the statements name."""
    if p is None:
        yield f"Let $f(x)$ be the function {literal(next(_parts(claims, RangedTarget)).target)}."
    else:
        yield _introduced("p", p, "polynomial")
    if method := next((vars(claim)["method"] for claim in claims if "method" in vars(claim)), None):
        yield f"The document labels its method {literal(method)}; no statement below rests on that."
    for original in _originals(claims):
        yield _introduced("p_0", original, "original", "original polynomial")
    for squares in _parts(claims, FourSquares):
        yield from (_introduced(name, f, f"squares.{name}") for name, f in vars(squares).items())
    for each in _parts(claims, Complement):
        yield _introduced("q", each.complement, "complement")
    if given := next(_parts(claims, Zeros), None):
        yield f"The zeros $a_i$ are{_given(given.zeros, 'zeros')}"
        yield (
            rf"The \emph{{true polynomial}} is the one $f$ of degree ${given.degree}$ with"
            " $f(x) + f(1 - x) = 1$ and $f(0) = f(a_i) = f'(a_i) = 0$"
            + (", taken in its sign form $2f((1 + x)/2) - 1$." if given.step.form == "sign" else ".")
        )
    if step := next(_parts(claims, Bernstein), None):
        yield (
            r"The \emph{true polynomial} is $f(x) = \sum_{k > L/2} \binom{L}{k} x^k (1 - x)^{L - k}$"
            f" with $L = {step.degree}$"
            + (", taken in its sign form $2f((1 + x)/2) - 1$." if step.step.form == "sign" else ".")
        )
    yield from _angles(claims) if isinstance(p, ComplexPoly) else _phases(claims)


def _angles(claims: list[Claim]) -> Iterator[str]:
    """Those of generalised QSP."""
    angles: AnyAngles | None
    if held := next(_parts(claims, HeldAngles), None):
        angles, bits = held.angles or held.multiples, held.bits
    else:
        angles, bits = next((circuit.angles for circuit in _parts(claims, AngleCircuit)), None), None
    if angles is None:
        return
    key, unit = "angles" if bits is None else "multiples", _unit(bits)
    yield f"The circuit has $d = {len(angles.theta) - 1}$ signals."
    for name, values in (("theta", angles.theta), ("phi", angles.phi)):
        yield rf"The angles $\{name}_0, \dots, \{name}_d$ are{unit}{_given(values, f'{key}.{name}')}"
    last = f"${number(angles.lambda_)}$" if _fits([angles.lambda_]) else literal(f"{key}.lambda")
    yield rf"The angle $\lambda$ is{unit} {last}."


def _unit(bits: int | None) -> str:
    return "" if bits is None else rf" $2\pi/2^{{{bits}}}$ times"


def _phases(claims: list[Claim]) -> Iterator[str]:
    lists: Sequence[Sequence[Real]]
    if held := next(_parts(claims, HeldPhases), None):
        lists, bits = [each.phases or each.multiples or [] for each in held.parts or [held.whole]], held.bits
    elif split := next(_parts(claims, SplitCircuit), None):
        lists, bits = [part.phases for part in split.parts], None
    else:
        lists, bits = [circuit.phases for circuit in _parts(claims, PhaseCircuit)][:1], None
    if len(lists) == 2:
        yield "There are two circuits, for the even and the odd part of $p$, each with its own $U$."
    for index, values in enumerate(lists):
        key = "phases" if bits is None else "multiples"
        whose = ""
        if len(lists) == 2:
            key, whose = f"parts[{index}].{key}", f" of the {PART_NAMES[index]} circuit"
        name = rf"The phases $\phi_0, \dots, \phi_d${whose}, $d = {len(values) - 1}$,"
        yield f"{name} are{_unit(bits)}{_given(values, key)}"


def _definitions(claims: list[Claim], name: str) -> Iterator[str]:
    """The terms that the statements use. `name` is that of the function whose range may be stated."""
    judgements = judgements_in(claims)
    lemmas = {each.lemma for each in judgements if isinstance(each, Cited)}
    classes = {class_.name for class_ in _parts(claims, PolynomialClass)}
    if any(step.form == "sign" for step in _parts(claims, Formed)):
        yield r"A \emph{sign form} $s$ has the \emph{probability form} $(1 + s(2x - 1))/2$."
        yield "Here $p$ is a sign form, and $q$ is its probability form."
        classes.add("P")
    yield from (text for class_, text in _CLASSES.items() if class_ in classes)
    if any(class_.bound is not None for class_ in _parts(claims, PolynomialClass)):
        yield "A bound in brackets after the name of a class takes the place of $1$ in its definition."
    for class_ in sorted(classes & {"P", "Q"}):
        yield rf"The definition of $\mathcal{{{class_}}}$ is from {_PAPER}."
    if lemmas & {Lemma.INTERPOLANT, Lemma.TILTS}:
        yield f"Lemma 3.3 is that of {_PAPER}."
    if Lemma.BERNSTEIN in lemmas:
        yield f"Lemma 3.1 is that of {_PAPER}."
    if any(gap.step.form != "sign" for gap in _parts(claims, Gap)):
        yield r"The \emph{step} is $0$ below $1/2$ and $1$ above."
    if any(_parts(claims, Gap)) or any(_parts(claims, Aim)):
        has_weight = any(aim.weight is not None for aim in _parts(claims, Aim))
        weighted = ", times the weight," if has_weight else ""
        yield rf"The \emph{{error}} is the largest distance from the target{weighted} on the set named."
    if Lemma.NORM in lemmas:
        norm = rf"the \emph{{norm}} is the supremum of $|{name}|$"
        yield f"The minimum and the maximum are those of ${name}$, and {norm}."
    used = {each.comparison.variant.convention for each in judgements if isinstance(each, Entry)}
    yield from (product_sentence(each) for each in ALL_CONVENTIONS if each in used)
    if used:
        yield "Here $X$, $Y$ and $Z$ are the Pauli matrices, and rows and columns count from $0$."


def _listed(items: list[str]) -> list[str]:
    return [r"\begin{enumerate}", *(rf"\item {item}".rstrip() for item in items), r"\end{enumerate}"]


def _statement(claim: Claim) -> str:
    """The claim's own sentence. A user's expressions are kept from the typesetter, and set as plain text."""
    text = ""
    for kind, parts in groupby(claim.wording(), type):
        words = "".join(parts)
        if kind is Expression:
            text += literal(words)
        elif kind is Proviso:
            text += rf", \textbf{{assuming}} that {prose(words)}"
        else:
            text += prose(words)
    return f"{text[0].upper()}{text[1:]}."
