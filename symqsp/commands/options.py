"""What the commands share: validating options, and passing a new document through the checker."""

from collections.abc import Collection, Iterable
from typing import Any, TypeVar

from flint import fmpq

from ..kernel.classes import DEFINITIONS
from ..kernel.errors import InputError, excerpt, own_proof
from ..kernel.exact.constants import Real, text_of
from ..kernel.records import Claim
from ..messages import Message, Option
from ..numeric.constants import DIGITS, constant, option_number
from ..numeric.rationals import approximately, format_number
from ..numeric.reals import beside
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


def positive_number(value: Any, option: str, below: fmpq | None = None) -> fmpq:
    """The same, rounded down if it is irrational."""
    return beside(positive_real(value, option, below), -1, DIGITS)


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


def class_bound(value: Any, name: str) -> fmpq | None:
    """The same, rounded down if it is irrational."""
    bound = exact_bound(value, name)
    return None if bound is None else beside(bound, -1, DIGITS)


def rounding_notes(**options: Any) -> tuple[str, ...]:
    """Say which of these options `positive_number` rounded."""
    notes = []
    for name, value in options.items():
        if value is None:
            continue
        enclosure = constant(value)
        if enclosure.radius:
            given = Option(name.replace("_", "-"), str(value))
            notes.append(Message("{} was rounded down, to {}", given, format_number(enclosure.lower)))
    return tuple(notes)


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
