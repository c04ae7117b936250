"""What the user may have meant, where the kernel refuses an expression that was typed."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from ..kernel.errors import InputError
from ..kernel.targets.expressions import ON_CIRCLE, REAL, Node, NotPolynomial, UnknownName, parse
from ..kernel.targets.table import FOLDING, FUNCTIONS, WITH_ORDER
from ..messages import Call, Message, Option

_MISNAMED = {
    "E": "did you mean exp(...)?",
    **dict.fromkeys(["step", "heaviside", "Heaviside"], "write a step at a as (1 + sign(x - a))/2"),
    **dict.fromkeys(["np", "numpy", "math"], "write a function without its module, as in tanh(x)"),
}
_LIKENESS = 0.7  # by difflib's measure; one wrong letter in four passes


@contextmanager
def hints() -> Iterator[None]:
    """Add a hint to the errors of parsing and expanding. It also serves as a decorator."""
    try:
        yield
    except UnknownName as error:
        raise InputError(Message("{}; {}", error, _meant(error.name, error.symbols))) from None
    except NotPolynomial as error:
        raise InputError(Message("{}; see {}", error, Call("approx"))) from None


def parse_typed(text: str, symbols: Mapping[str, str] = REAL) -> Node:
    """Parse a user's expression.

    >>> parse_typed("tahn(x)")
    Traceback (most recent call last):
    symqsp.kernel.errors.InputError: unknown name 'tahn' at character 1; did you mean tan?
    """
    with hints():
        return parse(text, symbols)


def _meant(name: str, symbols: Mapping[str, str]) -> str:
    from difflib import get_close_matches

    if name in _MISNAMED:
        return _MISNAMED[name]
    similar = get_close_matches(name.lower(), [*FUNCTIONS, *FOLDING, *WITH_ORDER, "pi"], 1, _LIKENESS)
    if similar:
        return f"did you mean {similar[0]}?"
    variable = next((each for each, meaning in symbols.items() if meaning == "x"), None)
    hint = f"the variable is {variable}" if variable else "a number has no variable"
    if name in ON_CIRCLE and symbols == REAL:
        return f"{hint}, and complex polynomials belong to the class gqsp"
    return Message("{}; {}", hint, offer_of_parameter(name[:40]))


def offer_of_parameter(name: str = "NAME") -> str:
    return Message("to declare a parameter, see {}", Call("certify", (Option("for", name),)))
