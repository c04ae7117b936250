"""The `certify` command."""

from typing import TYPE_CHECKING, Any

from ..formats.reading import ReadOptions, read_either
from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.errors import InputError
from ..positivity.membership import verdict
from ..positivity.strict import strict_verdict
from ..results import Membership
from ..runtime.lock import exclusively
from .options import (
    chosen_class,
    circle_notes,
    circle_repair_notes,
    deliver,
    names_gqsp,
    one_of,
    repair_notes,
)

if TYPE_CHECKING:
    from typing_extensions import Unpack


@exclusively
def certify(
    polynomial: Any,
    class_: str | None = None,
    *,
    on: Any = None,
    method: str = "auto",
    strict: bool = False,
    **reading: "Unpack[ReadOptions]",
) -> Membership:
    """Decide whether a polynomial is in a class: P, Q, bounded, qsp, gqsp, or nonnegative `on` an interval.

    With no class, odd degree means P and even degree Q, and a polynomial in z means gqsp.
    `method` is auto, sturm, subdivision or sos; each always decides.
    With `strict`, P and Q mean the paper's P' and Q', whose members are 0 or 1 nowhere
    but at 0 and 1. The other keywords are those of `read_polynomial`.

    >>> print(certify("3x^2 - 2x^3", "P"))
    Not a member of P, degree 3
      p =      3x^2 - 2x^3
      refuted  p is not in P: it needs p(x) <= 0 on (-inf, 0], but p(-1) = 5
    """
    method = one_of(method, "method", ["auto", "sturm", "subdivision", "sos"])
    p, source = read_either(polynomial, reading, names_gqsp(class_))
    notes = source.notes
    if isinstance(p, CirclePoly):
        from ..positivity.circles import circle_verdict  # brings numpy

        notes += circle_notes(class_, on=on, strict=strict, method=method != "auto")
        found = circle_verdict(p)
        return deliver(Membership, "membership", [found], notes + circle_repair_notes(found))
    chosen, defaulted = chosen_class(p, class_, on)
    if strict and chosen.name not in ("P", "Q"):
        raise InputError("--strict belongs to the classes P and Q")
    if method == "sos":
        from ..squares.exact import verdict_by_squares  # brings numpy

        decided = verdict_by_squares(p, chosen)
    else:
        decided = verdict(p, chosen, method)
    claim = strict_verdict(decided) if strict else decided
    return deliver(Membership, "membership", [claim], notes + defaulted + repair_notes(decided))
