"""The `certify` command, and the working of its method sturm."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal, overload

from ..formats.files import PathLike
from ..formats.reading import ReadOptions
from ..kernel.arithmetic.circle import AnyPoly
from ..kernel.arithmetic.signs import ChainTooLong
from ..kernel.claims.membership import Verdict
from ..kernel.claims.strict import StrictMember
from ..kernel.classes import PolynomialClass
from ..kernel.errors import InputError, LimitExceeded
from ..kernel.exact.polynomials import RealPoly
from ..kernel.records import Claim, WrittenPoly
from ..messages import Message
from ..numeric.rationals import Number
from ..polynomial import ComplexPolynomial, Polynomial
from ..positivity.exact_verdicts import exact_verdict, strict_exact_verdict
from ..positivity.membership import verdict
from ..positivity.sequences import with_exact_sequence
from ..positivity.strict import strict_verdict
from ..results import Membership, SturmWorking
from ..results.membership import with_working, working_in
from ..runtime.calls import command, keepable
from .check import load
from .classes import ClassName, RealClass, asked_class, refuse_on_circle, repair_notes
from .conventions import names_gqsp
from .options import deliver, one_of
from .reading import read_written
from .stated import stated_in
from .symbols import in_callers_symbols

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ..results import Family


@overload
def certify(
    polynomial: Any,
    class_: ClassName | None = ...,
    *,
    for_: Any,
    on: Any = ...,
    strict: bool | None = ...,
    bound: Number | None = ...,
    keep: PathLike | None = ...,
    **reading: "Unpack[ReadOptions]",
) -> "Family": ...


@overload
def certify(
    polynomial: Any,
    class_: ClassName | None = ...,
    *,
    for_all: Any,
    on: Any = ...,
    strict: bool | None = ...,
    bound: Number | None = ...,
    keep: PathLike | None = ...,
    **reading: "Unpack[ReadOptions]",
) -> "Family": ...


@overload
def certify(
    polynomial: Any,
    class_: RealClass,
    *,
    on: Any = ...,
    method: str = ...,
    strict: bool | None = ...,
    bound: Number | None = ...,
    keep: PathLike | None = ...,
    **reading: "Unpack[ReadOptions]",
) -> Membership[Polynomial]: ...


@overload
def certify(
    polynomial: Any,
    class_: Literal["gqsp"],
    *,
    on: Any = ...,
    method: str = ...,
    strict: bool | None = ...,
    bound: Number | None = ...,
    keep: PathLike | None = ...,
    **reading: "Unpack[ReadOptions]",
) -> Membership[ComplexPolynomial]: ...


@overload
def certify(
    polynomial: Any,
    class_: ClassName | None = ...,
    *,
    on: Any = ...,
    method: str = ...,
    strict: bool | None = ...,
    bound: Number | None = ...,
    keep: PathLike | None = ...,
    **reading: "Unpack[ReadOptions]",
) -> Membership: ...


@command
@in_callers_symbols
@keepable
def certify(
    polynomial: Any,
    class_: str | None = None,
    *,
    on: Any = None,
    method: str = "auto",
    strict: bool | None = None,
    bound: Number | None = None,
    for_: Any = None,
    for_all: Any = None,
    keep: PathLike | None = None,
    **reading: "Unpack[ReadOptions]",
) -> "Membership | Family":
    """Decide whether a polynomial is in a class: P, Q, bounded, qsp, gqsp, or nonnegative `on` an interval.

    A result or a saved document supplies the class, interval, bound and strictness that are left out.
    Otherwise, with no class, odd degree means P and even degree Q, and a polynomial in z means gqsp.
    `method` is auto, sturm, subdivision or sos; each always decides. sturm shows its `working`, and
    sos its `sums` of squares.
    With `strict`, P and Q mean the paper's P' and Q', whose members are 0 or 1 nowhere
    but at 0 and 1. In bounded, qsp and gqsp, a `bound` of at most 1 takes the place of 1 in |p| <= 1.
    `for_` names a parameter of the polynomial, and asks for the `values` of it that give members.
    `for_all` maps names to intervals, and asks whether all those values do. The result is then a
    `Family`. The other keywords are those of `read_polynomial`.

    >>> print(certify("3x^2 - 2x^3", "P"))
    Not a member of P, degree 3
      p =      3x^2 - 2x^3
      refuted  p is not in P: it needs p(x) <= 0 on (-inf, 0], but p(-1) = 5
    """
    method = one_of(method, "method", ["auto", "sturm", "subdivision", "sos"])
    if for_ is not None or for_all is not None:
        from .families import certify_family

        if method != "auto":
            raise InputError(Message("{--method} belongs to one polynomial, and not to a family"))
        return certify_family(polynomial, class_, for_, for_all, on, strict, bound, reading)
    p, source = read_written(polynomial, reading, names_gqsp(class_))
    if not isinstance(p, RealPoly):
        refuse_on_circle(strict=bool(strict), method=method != "auto")
    stated = stated_in(source)
    chosen, _, class_notes = asked_class(p, stated, class_, on, bound)
    if strict and not chosen.has_tails:
        raise InputError(Message("{--strict:True} belongs to the classes P and Q"))
    if strict is None and stated.strict and chosen.has_tails:
        strict = True
        class_notes += ("the class is strict, as the document's is",)
    try:
        decided, claims = _verdicts(p, chosen, method, bool(strict))
    except ChainTooLong as error:
        raise LimitExceeded(Message("{}; or {}", error, _other_method(method))) from None
    notes = source.notes + class_notes + repair_notes(decided)
    result = deliver(Membership, "membership", claims, notes)
    return with_working(result) if method == "sturm" else result


def _verdicts(
    p: WrittenPoly, class_: PolynomialClass, method: str, is_strict: bool
) -> tuple[Claim, list[Claim]]:
    """The verdict on the class, and the claims that were asked for."""
    if isinstance(p, AnyPoly) and class_.is_rational:
        decided = _verdict(p, class_, method)
        return decided, [strict_verdict(decided) if is_strict else decided]
    search = "auto" if method == "sos" else method
    exact: Any = exact_verdict(p, class_, search)
    claim = strict_exact_verdict(exact, search) if is_strict else exact
    if claim.is_refutation:
        return exact, [claim]
    if method == "sos":
        from ..squares.markov_lukacs import sums_of_squares  # brings numpy

        return exact, [claim, sums_of_squares(exact)]
    return exact, [_with_exact_sequences(claim) if method == "sturm" else claim]


def _with_exact_sequences(claim: Any) -> Any:
    if isinstance(claim, StrictMember):
        return StrictMember(_with_exact_sequences(claim.member))
    pairs = zip(claim.class_.exact_conditions(), claim.proofs, strict=True)
    return replace(claim, proofs=[with_exact_sequence(claim.polynomial, *pair) for pair in pairs])


def _verdict(p: Any, class_: PolynomialClass, method: str) -> Verdict:
    if method == "sos":
        from ..squares.exact import verdict_by_squares  # brings numpy

        return verdict_by_squares(p, class_)
    return verdict(p, class_, method)


def _other_method(method: str) -> str:
    """What to do when a Sturm sequence would pass a limit."""
    without_any = Message("{--method:subdivision} needs no Sturm sequence")
    if method != "sturm":
        return Message("change the method: {}", without_any)
    return Message("leave out {--method:sturm}, and the default method will decide ({})", without_any)


@command
def sturm_working(document: Any) -> SturmWorking:
    """The working of a result of `certify` that was proved by Sturm's theorem, or of its saved document.

    InputError if the document holds some other proof.

    >>> saved = certify("x^2 - x + 1", "nonnegative", on="0:inf", method="sturm").to_json()
    >>> (step,) = sturm_working(saved).steps
    >>> step.count.signs, step.count.sign_changes, step.count.roots
    (((1, -1, -1), (1, 1, -1)), (1, 1), 0)
    """
    working = working_in(load(document))
    if working is None:
        raise InputError(
            Message(
                "the document is not a proof of membership by Sturm's theorem alone; "
                "certify its polynomial with {--method:sturm}"
            )
        )
    return working
