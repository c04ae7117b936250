"""The `sos` command."""

from typing import TYPE_CHECKING, Any

from ..formats.reading import ReadOptions
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.membership import Member
from ..kernel.classes import P, Q
from ..kernel.errors import InputError
from ..messages import Message
from ..positivity.membership import verdict
from ..results import Squares
from ..runtime.limits import whole_number
from ..runtime.lock import exclusively
from ..squares.exact import verdict_by_squares
from ..squares.two_squares import identities
from .classes import asked_class, repair_notes
from .options import deliver, one_of
from .reading import read_either
from .stated import stated_in

if TYPE_CHECKING:
    from typing_extensions import Unpack


@exclusively
def sos(
    polynomial: Any,
    class_: str | None = None,
    *,
    exact: bool = False,
    digits: int = 30,
    **reading: "Unpack[ReadOptions]",
) -> Squares:
    """Write a member of P or Q as sums of squares. A non-member gets its witness instead.

    With no class, it is that of a result or a saved document, or else the one that the degree allows.
    By default the squares are the a, b, c and d of Sarkar and Yoder's Lemmas 1.4 and 1.5, with a proved
    `residual` of at most 10^-digits. With `exact` they are rational `weighted_squares` for both sign
    conditions, which prove membership by expansion alone.

    >>> result = sos("x (3 - 4x)^2")
    >>> print(result.squares["c"], "|", result.squares["d"], "|", result.residual)
    -3x + 4x^3 | 0 | 0
    """
    digits = whole_number(digits, "digits", 1)
    p, source = read_either(polynomial, reading, on_circle=False)
    stated = stated_in(source)
    if class_ is not None:
        class_ = one_of(class_, "class", [P.name, Q.name])
    elif stated.class_ and not stated.class_.has_tails:
        raise InputError(
            Message(
                "the document is about the class {}, and these squares are for P and Q; to ask about "
                "one of those, give {--class:P} or {--class:Q}",
                stated.class_.name,
            )
        )
    chosen, _, class_notes = asked_class(p, stated, class_)
    assert isinstance(p, Poly)
    decided = verdict_by_squares(p, chosen) if exact else verdict(p, chosen)
    squares = [identities(p, chosen, digits)] if isinstance(decided, Member) else []
    notes = source.notes + class_notes + repair_notes(decided)
    return deliver(Squares, "squares", [decided, *squares], notes)
