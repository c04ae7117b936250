"""The `sos` command."""

from typing import TYPE_CHECKING, Any

from ..formats.reading import ReadOptions
from ..kernel.claims.membership import Member
from ..positivity.membership import verdict
from ..results import Squares
from ..runtime.limits import whole_number
from ..runtime.lock import exclusively
from ..squares.exact import verdict_by_squares
from ..squares.two_squares import identities
from .classes import chosen_class, repair_notes
from .options import deliver, one_of
from .reading import read_real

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

    By default these are the a, b, c and d of Sarkar and Yoder's Lemmas 1.4 and 1.5, with a proved
    `residual` of at most 10^-digits. With `exact` they are rational `weighted_squares` for both sign
    conditions, which prove membership by expansion alone.

    >>> result = sos("x (3 - 4x)^2")
    >>> print(result.squares["c"], "|", result.squares["d"], "|", result.residual)
    -3x + 4x^3 | 0 | 0
    """
    digits = whole_number(digits, "digits", 1)
    p, notes = read_real(polynomial, reading)
    if class_:
        class_ = one_of(class_, "class", ["P", "Q"])
    chosen, class_notes = chosen_class(p, class_)
    decided = verdict_by_squares(p, chosen) if exact else verdict(p, chosen)
    squares = [identities(p, chosen, digits)] if isinstance(decided, Member) else []
    return deliver(Squares, "squares", [decided, *squares], notes + class_notes + repair_notes(decided))
