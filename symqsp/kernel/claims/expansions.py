"""What a circuit realises, for all values of the names in its angles."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import zip_longest
from typing import Annotated

from flint import fmpq

from ..circuits.expansions import named_entry, named_gqsp_entry, with_pythagoras
from ..conventions import ANGLE_CONVENTIONS, phase_convention
from ..errors import Refusal, require
from ..exact import terms
from ..exact.constants import Real, node_of, real_of
from ..exact.polynomials import RealPoly, polynomial_with, with_parts
from ..families.parameters import divisors_in, has_parameter, is_parameter, parse_with, require_free
from ..judgements import Cited, Lemma
from ..limits import within
from ..records import Claim, Document, Judgement, Record, WrittenPoly
from ..targets.expressions import Node
from ..wording import Wording
from .families import ListedFamily


class NamedCircuit(Record):
    """One list of phases; or for generalised QSP, the lists theta and phi, and a list of lambda alone."""

    convention: str
    names: list[str]
    rows: Annotated[list[list[str]], "circuit"]

    def __post_init__(self) -> None:
        for name in self.names:
            require_free(name)

    def number(self, text: str) -> Real:
        node = parse_with(text, self.names, {})
        _require_polynomial(node)
        return real_of(node)

    def angles(self) -> list[list[Real]]:
        within("degree", max(map(len, self.rows), default=0) - 1, "the degree")
        return [list(map(self.number, row)) for row in self.rows]

    @cached_property
    def entry(self) -> WrittenPoly:
        match self.angles(), self.convention in ANGLE_CONVENTIONS:
            case [theta, phi, [lam]], True:
                return named_gqsp_entry(theta, phi, lam, self.convention)
            case [[_, *_] as phases], False:
                return named_entry(list(phases), self.convention)
        raise Refusal("the lists of angles do not fit the convention")


def _require_polynomial(node: Node) -> None:
    """In the names, and in cosines and sines. It is then defined for all values, and no sign is chosen."""
    if not has_parameter(node) or is_parameter(node):
        return
    if node.operation not in ("cos", "sin"):
        outer = node._replace(arguments=tuple(map(_outermost, node.arguments)))
        require(not divisors_in(outer), "an angle may not divide by a name")
    for argument in node.arguments:
        _require_polynomial(argument)


def _outermost(node: Node) -> Node:
    """A name in place of any expression that holds one."""
    while has_parameter(node) and not is_parameter(node):
        node = next(filter(has_parameter, node.arguments))
    return node


class NamedFit(Claim):
    circuit: Annotated[NamedCircuit, ""]
    listed: Annotated[ListedFamily, "polynomial"]

    @cached_property
    def polynomial(self) -> WrittenPoly:
        def read(texts: Sequence[str]) -> RealPoly:
            return polynomial_with(map(self.circuit.number, texts))

        match self.listed:
            case ListedFamily("monomial", None, [_, *_] as texts, None, None, None):
                return read(texts)
            case ListedFamily("circle", None, None, [_, *_] as real, [_, *_] as imag, 0):
                return with_parts(read(real), read(imag))
        raise Refusal("the polynomial must be in powers of x or of z, from the power 0")

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.ADDITION, self._is_the_entry)]

    def _is_the_entry(self) -> None:
        stated, true = _parts(self.polynomial), _parts(self.circuit.entry)
        require(len(stated) == len(true), "the polynomial's variable does not fit the convention")
        differences = [
            terms.total(node_of(a), terms.negated(node_of(b)))
            for f, g in zip(stated, true, strict=True)
            for a, b in zip_longest(f.coefficients(), g.coefficients(), fillvalue=fmpq(0))
        ]
        ring = with_pythagoras(differences)
        are_equal = all(ring.reduced(ring.of(each).top).is_zero() for each in differences)
        require(are_equal, "the polynomial is not the entry of the product")

    def wording(self) -> Wording:
        convention, names = self.circuit.convention, ", ".join(self.circuit.names)
        if convention in ANGLE_CONVENTIONS:
            equation = "U00 is P"
        else:
            row = phase_convention(convention)
            equation = f"{'Re U00' if row.part == 'complex' else row.entry} is p"
        return [f"in the convention {convention}, {equation} for all real {names}"]


def _parts(p: WrittenPoly) -> list[RealPoly]:
    return [p] if isinstance(p, RealPoly) else [p.real, p.imag]


def read_expansion(document: Document) -> Iterator[Claim]:
    yield document.read(NamedFit)
