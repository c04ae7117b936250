"""The `repair` command."""

from typing import TYPE_CHECKING, Any, Literal, overload

from flint import fmpq

from ..approximation.repair import repair_claims
from ..formats.files import PathLike
from ..formats.reading import ReadOptions
from ..kernel.arithmetic.intervals import UNIT, Region
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.repairs import InDoubles
from ..kernel.errors import InputError
from ..kernel.exact.neighbours import rounded_polynomial
from ..kernel.exact.polynomials import RealPoly
from ..messages import Message, Option
from ..numeric.rationals import Number, approximately, to_rational
from ..polynomial import ComplexPolynomial, Polynomial
from ..results import Repair
from ..runtime.calls import command, keepable
from .classes import ClassName, RealClass, asked_class, class_of_degree, guess_note
from .conventions import names_gqsp
from .options import deliver
from .reading import read_written
from .stated import stated_in

if TYPE_CHECKING:
    from typing_extensions import Unpack

_LARGEST_GUESSED_MOVE = fmpq(1, 1000)  # past any rounding: the polynomial was meant for another class
_PLACES = 64  # binary ones, to which an irrational coefficient is rounded for a comparison with that


@overload
def repair(
    polynomial: Any,
    class_: RealClass,
    *,
    on: Any = ...,
    bound: Number | None = ...,
    keep: PathLike | None = ...,
    **reading: "Unpack[ReadOptions]",
) -> Repair[Polynomial]: ...


@overload
def repair(
    polynomial: Any,
    class_: Literal["gqsp"],
    *,
    on: Any = ...,
    bound: Number | None = ...,
    keep: PathLike | None = ...,
    **reading: "Unpack[ReadOptions]",
) -> Repair[ComplexPolynomial]: ...


@overload
def repair(
    polynomial: Any,
    class_: ClassName | None = ...,
    *,
    on: Any = ...,
    bound: Number | None = ...,
    keep: PathLike | None = ...,
    **reading: "Unpack[ReadOptions]",
) -> Repair: ...


@command
@keepable
def repair(
    polynomial: Any,
    class_: str | None = None,
    *,
    on: Any = None,
    bound: Number | None = None,
    keep: PathLike | None = None,
    **reading: "Unpack[ReadOptions]",
) -> Repair:
    """A nearby exact member of the class, with a proved bound `error` on the distance.

    It drops terms of the wrong parity, restores the end values, and then scales, lifts or mixes as little
    as it can. With `doubles` the new coefficients are doubles too, wherever the class allows.
    Without it, a member is returned as it is, even if its coefficients are irrational.
    In bounded, qsp and gqsp, a `bound` of at most 1 takes the place of 1 in |p| <= 1.
    The class is chosen as in `certify`. If only the degree chose it, a move above 1e-3 is an InputError.

    >>> result = repair("1.001 x + 1e-17", "qsp")
    >>> result.member, float(result.error) < 0.002
    (True, True)
    """
    p, source = read_written(polynomial, reading, names_gqsp(class_))
    doubles = reading.get("doubles", False)
    stated = stated_in(source)
    asked = asked_class(p, stated, class_, on, bound)
    if asked.is_guessed and isinstance(p, RealPoly):
        _require_a_small_move(p, _miss_at_the_ends(p))  # which spares the search
    claims = repair_claims(p, asked.class_, doubles)
    notes = source.notes + asked.notes
    if stated.strict and class_ is None:
        notes += (f"the document is about {stated.class_}', but a repair may take the values 0 and 1",)
    if doubles and any(isinstance(claim, InDoubles) and not claim.doubles for claim in claims):
        kept = "exact rationals" if isinstance(p, Poly) else "exact numbers"
        notes += (f"no member was found with doubles for coefficients in this basis, so these are {kept}",)
    result = deliver(Repair, "repair", claims, notes)
    if asked.is_guessed and isinstance(p, RealPoly):
        _require_a_small_move(p, to_rational(result.error))
    return result


def _miss_at_the_ends(p: RealPoly) -> fmpq:
    """Every member of P, or of Q, has the same values at 0 and 1, so none is nearer than this."""
    near = rounded_polynomial(p, _PLACES)
    at_zero, at_one = map(near.polynomial, UNIT)
    slack, _ = near.error_on(Region(*UNIT))
    return max(abs(at_zero), abs(at_one - class_of_degree(p).ends.at_one)) - slack


def _require_a_small_move(p: RealPoly, move: fmpq) -> None:
    if move > _LARGEST_GUESSED_MOVE:
        raise InputError(
            Message(
                "{}, but that repair would move p by more than {}; for QSP or QSVT give {--class:qsp}, "
                "or to accept the move give {}",
                guess_note(p),
                approximately(_LARGEST_GUESSED_MOVE),
                Option("class", class_of_degree(p).name),
            )
        )
