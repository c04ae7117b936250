"""The `sos` command."""

from typing import TYPE_CHECKING, Any, Literal

from ..circuits.complements import complement
from ..formats.files import PathLike
from ..formats.reading import ReadOptions
from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.membership import Member
from ..kernel.classes import DEFINITIONS, GQSP, P, PolynomialClass, Q
from ..kernel.errors import InputError
from ..kernel.exact.circles import ComplexPoly
from ..kernel.exact.polynomials import RealPoly
from ..kernel.records import Claim
from ..messages import Message
from ..positivity.exact_verdicts import exact_verdict
from ..positivity.membership import verdict
from ..results import Squares
from ..runtime.calls import command, keepable
from ..runtime.limits import whole_number
from ..squares.exact import verdict_by_squares
from ..squares.identities import identities
from ..squares.markov_lukacs import sums_of_squares
from .classes import asked_class, refuse_on_circle, repair_notes
from .conventions import names_gqsp
from .options import deliver, one_of
from .reading import read_written
from .stated import stated_in

if TYPE_CHECKING:
    from typing_extensions import Unpack

_CLASSES = [P.name, Q.name, GQSP.name, *(name for name, row in DEFINITIONS.items() if row.parameter == "on")]


@command
@keepable
def sos(
    polynomial: Any,
    class_: Literal["P", "Q", "nonnegative", "gqsp"] | None = None,
    *,
    on: Any = None,
    exact: bool = False,
    digits: int = 30,
    keep: PathLike | None = None,
    **reading: "Unpack[ReadOptions]",
) -> Squares[Any]:
    """Write a member of P, Q, nonnegative or gqsp as sums of squares. A non-member gets its witness instead.

    With no class, it is that of a result or a saved document, or else the one that the degree allows.
    In P and Q the squares are by default the a, b, c and d of Sarkar and Yoder's Lemmas 1.4 and 1.5, with a
    proved `residual` of at most 10^-digits. With `exact` they are `weighted_squares` for both sign
    conditions, which prove membership by expansion alone. In the class nonnegative, `on` an interval that is
    by default [-1, 1], they are always exact, and `sums` holds them with the factors of the ends.
    In gqsp the result has the `complement` Q, and `residual` bounds |P|^2 + |Q|^2 - 1 on the unit circle.

    >>> result = sos("x (3 - 4x)^2")
    >>> print(result.squares["c"], "|", result.squares["d"], "|", result.residual)
    -3x + 4x^3 | 0 | 0
    """
    digits = whole_number(digits, "digits", 1)
    p, source = read_written(polynomial, reading, names_gqsp(class_))
    stated = stated_in(source)
    name = None if class_ is None else one_of(class_, "class", _CLASSES)
    if name is None and stated.class_ and stated.class_.name not in _CLASSES:
        raise InputError(
            Message(
                "the document is about the class {}, and these squares are for P and Q, or nonnegative; to "
                "ask about one of those, give {--class:P}, {--class:Q} or {--class:nonnegative}",
                stated.class_.name,
            )
        )
    chosen, _, class_notes = asked_class(p, stated, name, on)
    if isinstance(p, RealPoly):
        claims = _claims(p, chosen, exact, digits)
    else:
        refuse_on_circle(exact=exact)
        claims = _claims_on_circle(p, chosen, digits)
    notes = source.notes + class_notes + repair_notes(claims[0])
    return deliver(Squares, "squares", claims, notes)


def _claims(p: RealPoly, class_: PolynomialClass, is_exact: bool, digits: int) -> list[Claim]:
    """The verdict, and then a member's squares unless they are its proof."""
    decided: Claim
    if not (isinstance(p, Poly) and class_.is_rational):
        decided = exact_verdict(p, class_)
    elif is_exact and class_.has_tails:
        return [verdict_by_squares(p, class_)]
    else:
        decided = verdict(p, class_)
    if not isinstance(decided, Member):
        return [decided]
    is_rounded = class_.has_tails and not is_exact
    return [decided, identities(decided, digits) if is_rounded else sums_of_squares(decided)]


def _claims_on_circle(p: ComplexPoly, class_: PolynomialClass, digits: int) -> list[Claim]:
    """The verdict, and then a member's complement."""
    decided: Claim
    if isinstance(p, CirclePoly) and class_.is_rational:
        decided = verdict(p, class_)
    else:
        decided = exact_verdict(p, class_)
    return [decided, complement(p, digits)] if isinstance(decided, Member) else [decided]
