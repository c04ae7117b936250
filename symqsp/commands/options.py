"""What the commands share: validating options, and passing a new document through the checker."""

from collections.abc import Collection, Iterable
from typing import Any, TypeVar

from flint import fmpq

from ..kernel.classes import DEFINITIONS
from ..kernel.errors import InputError, excerpt, own_proof
from ..kernel.exact.constants import Real, text_of
from ..kernel.records import Claim
from ..messages import Message, Option
from ..numeric.constants import option_number
from ..numeric.rationals import approximately
from ..results import Result, checked_result
from ..results.writing import new_document

R = TypeVar("R", bound=Result)


def positive_real(value: Any, option: str, below: fmpq | None = None) -> Real:
    """A number or a constant expression, exactly."""
    try:
        number = option_number(value)
    except InputError as error:
        raise InputError(Message("{}: {}", Option(option), error)) from None
    if number <= 0 or (below is not None and number >= below):
        wanted = "be positive" if below is None else f"lie strictly between 0 and {below}"
        shown = approximately(number) if isinstance(number, fmpq) else number
        raise InputError(Message("{} must {}, but is {}", Option(option), wanted, shown))
    return number


def exact_bound(value: Any, name: str) -> Real | None:
    """The value of --bound for the class of this name. It is None for 1, which the class has anyway."""
    if value is None:
        return None
    if DEFINITIONS[name].parameter != "bound":
        raise InputError(
            Message("{--bound} belongs to the classes bounded, qsp and gqsp, and not to {}", name)
        )
    bound = positive_real(value, "bound")
    if bound > 1:
        raise InputError(Message("{--bound} must be at most 1, but is {}", text_of(bound)))
    return None if bound == 1 else bound


def one_of(value: Any, option: str, choices: Collection[str], scope: str = "") -> str:
    """The choice as it is listed, whatever the letter case of `value`. `scope` is where the list holds."""
    for choice in choices:
        if isinstance(value, str) and value.lower() == choice.lower():
            return choice
    raise InputError(
        Message("{}{} is one of {}, not {}", Option(option), scope, ", ".join(choices), excerpt(value))
    )


def deliver(result_type: type[R], kind: str, claims: Iterable[Claim], notes: tuple[str, ...] = ()) -> R:
    """Nothing leaves a search without passing the checker."""
    with own_proof():
        result = checked_result(new_document(kind, claims), notes)
    assert isinstance(result, result_type)
    return result
