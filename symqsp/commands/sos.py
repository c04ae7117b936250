"""The `sos` command."""

from typing import TYPE_CHECKING, Any

from ..core.document import encode_polynomial
from ..core.turns import in_turn
from ..formats.reading import ReadOptions, read_with_notes
from ..positivity.membership import verdict
from ..results import Squares
from ..synthesis.exact_squares import verdict_by_squares
from ..synthesis.squares import lemma_claims
from .options import chosen_class, deliver, one_of, repair_notes, whole_number

if TYPE_CHECKING:
    from typing_extensions import Unpack


@in_turn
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
    p, notes = read_with_notes(polynomial, reading)
    chosen, defaulted = chosen_class(p, class_ and one_of(class_, "class", ["P", "Q"]))
    claims = verdict_by_squares(p, chosen) if exact else verdict(p, chosen)
    squares = lemma_claims(p, chosen.name, digits) if claims["member"] and not exact else {}
    notes += defaulted + repair_notes(p, chosen, claims)
    return deliver(Squares, "squares", claims, squares, {"polynomial": encode_polynomial(p)}, notes=notes)
