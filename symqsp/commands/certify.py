"""The `certify` command."""

from typing import TYPE_CHECKING, Any

from ..formats.reading import ReadOptions, read_with_notes
from ..helpers.turns import in_turn
from ..positivity.membership import verdict
from ..results import Membership
from .options import chosen_class, deliver, one_of, repair_notes

if TYPE_CHECKING:
    from typing_extensions import Unpack


@in_turn
def certify(
    polynomial: Any,
    class_: str | None = None,
    *,
    on: Any = None,
    method: str = "auto",
    **reading: "Unpack[ReadOptions]",
) -> Membership:
    """Decide whether a polynomial is in a class: P, Q, bounded, qsp, or nonnegative `on` an interval.

    With no class, odd degree means P and even degree Q. `method` is auto, sturm, subdivision or sos;
    each always decides. The other keywords are those of `read_polynomial`.

    >>> print(certify("3x^2 - 2x^3", "P"))
    Not a member of P, degree 3
      p =      3x^2 - 2x^3
      refuted  p is not in P: it needs p(x) <= 0 on (-inf, 0], but p(-1) = 5
    """
    one_of(method, "method", ["auto", "sturm", "subdivision", "sos"])
    p, notes = read_with_notes(polynomial, reading)
    chosen, defaulted = chosen_class(p, class_, on)
    if method == "sos":
        from ..synthesis.exact_squares import verdict_by_squares  # brings numpy

        decided = verdict_by_squares(p, chosen)
    else:
        decided = verdict(p, chosen, method)
    return deliver(Membership, "membership", [decided], notes + defaulted + repair_notes(decided))
