"""The `step` command."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any, overload

from ..formats.files import PathLike
from ..formats.named import named_rows
from ..kernel.arithmetic.numbers import HALF
from ..kernel.claims.steps import METHODS
from ..kernel.errors import InputError
from ..kernel.proofs.gaps import FORMS
from ..messages import Message, Option
from ..numeric.constants import DIGITS
from ..numeric.reals import beside
from ..polynomial import Given
from ..results import Step
from ..runtime.calls import command, keepable
from ..runtime.limits import whole_number
from ..steps.methods import Settings, step_at_degree, step_from_zeros, step_to_goal, step_to_last_zero
from .options import deliver, one_of, positive_real
from .step_zeros import names_a_file, read_zeros
from .symbols import in_callers_symbols, symbols_in

_DEFINING_OPTIONS = (
    ["degree", "eps"],
    ["eps", "error"],
    ["degree", "last-zero"],
    ["zeros"],
    ["eps", "zeros"],
)
_DEGREE_OF_ONE_ZERO = 5  # l double zeros make degree 4l + 1


@overload
def step(
    *,
    eps: "Given",
    error: "Given",
    method: str | None = ...,
    form: str = ...,
    digits: int | None = ...,
    exact: bool | None = ...,
    kappa: "Given | None" = ...,
    keep: PathLike | None = ...,
) -> Step[Fraction]: ...


@overload
def step(
    *,
    eps: "Given",
    degree: int,
    method: str | None = ...,
    form: str = ...,
    digits: int | None = ...,
    exact: bool | None = ...,
    kappa: "Given | None" = ...,
    keep: PathLike | None = ...,
) -> Step[Fraction]: ...


@overload
def step(
    *,
    degree: int | None = ...,
    eps: "Given | None" = ...,
    error: "Given | None" = ...,
    last_zero: "Given | None" = ...,
    method: str | None = ...,
    form: str = ...,
    digits: int | None = ...,
    exact: bool | None = ...,
    kappa: "Given | None" = ...,
    keep: PathLike | None = ...,
) -> Step: ...


@overload
def step(
    *,
    zeros: "Iterable[Given] | PathLike",
    eps: "Given | None" = ...,
    select: str | None = ...,
    for_: Any = ...,
    method: str | None = ...,
    form: str = ...,
    digits: int | None = ...,
    exact: bool | None = ...,
    kappa: "Given | None" = ...,
    keep: PathLike | None = ...,
) -> Step | Any: ...


@command
@in_callers_symbols
@keepable
def step(
    *,
    degree: int | None = None,
    eps: "Given | None" = None,
    error: "Given | None" = None,
    last_zero: "Given | None" = None,
    zeros: "Iterable[Given] | PathLike | None" = None,
    method: str | None = None,
    form: str = "probability",
    digits: int | None = None,
    exact: bool | None = None,
    kappa: "Given | None" = None,
    select: str | None = None,
    for_: Any = None,
    keep: PathLike | None = None,
) -> Step | Any:
    """A polynomial that steps from 0 to 1 at x = 1/2, with proofs. Give one of:

    - `eps` and `degree`: the least error outside the gap of half-width eps;
    - `eps` and `error`: the least degree that reaches the error;
    - `degree` and `last_zero`: level ripples up to that double zero;
    - `zeros`: the polynomial of Lemma 3.3 with these double zeros, `exact` while that is cheap; with
      `eps`, its error too. For the method algorithm1 they are the zeros to start from. They may be in a
      file, of which `select` names one array or column. Zeros that hold up to three names give a `Family`,
      and `for_` then asks for the values of its one name that put it in P.

    `method` is equiripple (the default), bernstein, or algorithm1 with its smallest move `kappa`.
    A Bernstein step, too, is `exact` while that is cheap, and otherwise has enclosed coefficients.
    `form` "sign" gives the odd polynomial on [-1, 1]. `digits` defaults to 8, or 30 with `zeros`.
    Any number may be irrational, such as "sin(pi/9)^2", and the claims are about it as written.

    >>> result = step(degree=25, eps="1/20")
    >>> f"{float(result.best_possible):.8f} {float(result.error):.8f}"
    '0.03507278 0.03507278'

    See Sarkar and Yoder, "Density theorems with applications in quantum signal processing", Section 3.
    """
    _require_a_definition(degree=degree, eps=eps, error=error, last_zero=last_zero, zeros=zeros)
    form = one_of(form, "form", list(FORMS))
    method = method and one_of(method, "method", METHODS)
    is_fixed_by_zeros = zeros is not None and not method
    if digits is None:
        digits = 30 if is_fixed_by_zeros else 8
    digits = whole_number(digits, "digits", 1)
    if kappa is not None and method != "algorithm1":
        raise InputError(Message("{--kappa} belongs to {--method:algorithm1}"))
    if zeros is not None and method not in (None, "algorithm1"):
        raise InputError(Message("{--zeros} fixes the polynomial, so its only {--method} is algorithm1"))
    if exact is False and not (is_fixed_by_zeros or method == "bernstein"):
        raise InputError(
            Message(
                "{--exact:False} belongs to {--zeros} with no {--method}, or to bernstein; every other "
                "step is exact"
            )
        )
    if select is not None and zeros is None:
        raise InputError(Message("{--select} belongs to {--zeros}"))
    zeros = list(zeros) if isinstance(zeros, Iterator) else zeros  # they are read twice
    named = None if zeros is None or names_a_file(zeros) else named_rows(zeros)
    if named is not None:
        from .named import step_with_names

        if method or eps is not None or exact is False:
            raise InputError(Message("zeros that hold a name take no {--method}, {--eps} or {--exact:False}"))
        return step_with_names(named, for_, form, symbols_in(zeros, for_))
    if for_ is not None:
        raise InputError(Message("{--for} needs {--zeros} that hold its name"))
    # The algorithm moves in doubles, and no claim rests on its moves.
    smallest_move = beside(positive_real("1e-4" if kappa is None else kappa, "kappa"), -1, DIGITS)
    settings = Settings(method, form, digits, smallest_move, exact)

    notes: tuple[str, ...] = ()
    if zeros is not None:
        points, notes = read_zeros(zeros, select)
        half_width = None if eps is None else positive_real(eps, "eps", HALF)
        found = step_from_zeros(points, half_width, settings)
    elif degree is None:
        found = step_to_goal(positive_real(eps, "eps", HALF), positive_real(error, "error"), settings)
    elif eps is None:
        degree = whole_number(degree, "degree", _DEGREE_OF_ONE_ZERO)
        found = step_to_last_zero(degree, positive_real(last_zero, "last-zero", HALF), settings)
    else:
        degree = whole_number(degree, "degree", _DEGREE_OF_ONE_ZERO if method == "algorithm1" else 1)
        found = step_at_degree(degree, positive_real(eps, "eps", HALF), settings)
    return deliver(Step, found.kind, found.claims, notes + found.notes)


def _require_a_definition(**options: object) -> None:
    """Refuse any combination of these options that does not define one step."""
    names = [name.replace("_", "-") for name, value in options.items() if value is not None]
    if names in _DEFINING_OPTIONS:
        return
    advice = Message(
        "give {--eps} with {--degree} or {--error}; or {--degree} with {--last-zero}; or {--zeros}"
    )
    if not names:
        raise InputError(advice)
    given = "{} alone" if len(names) == 1 else " with ".join(["{}"] * len(names))
    raise InputError(Message(given + " does not define a step: {}", *map(Option, names), advice))
