"""What a reader found, before the user's options are applied to it."""

from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence, Sized
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, cast

from flint import fmpq

from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import NUMBER
from ..kernel.errors import InputError, excerpt
from ..kernel.exact.constants import Constant, Real
from ..kernel.exact.regions import ExactRegion
from ..kernel.limits import afford, within
from ..messages import Message
from ..numeric.constants import to_real
from ..numeric.rationals import approximately, is_complex, to_rational
from ..polynomial import ComplexNumber
from .constant_cells import constant_parts, is_marked
from .labels import Label
from .spellings import complex_parts

if TYPE_CHECKING:
    from ..kernel.claims.interpolants import Enclosed

Numbers: TypeAlias = "list[Real] | list[fmpq] | array[float]"

_BITS_PER_NUMBER = 512  # Python's share, beside the digits


class Data(NamedTuple):
    """A list of numbers, and whatever its source said about them."""

    values: Numbers  # an array of doubles stays packed, since it may be very long
    basis: str | None = None
    domain: Interval | ExactRegion | None = None
    ordered: bool = False  # the source fixes each number's degree
    literal: bool = True  # the numbers are as written, not worked out from an expression
    convention: str | None = None  # of phases
    document: Mapping[str, Any] | None = None  # of ours, from which the numbers were taken
    notes: tuple[str, ...] = ()
    radius: fmpq | None = None  # how far each phase may be from the one that was written
    names: tuple[str, ...] = ()  # of the source's arrays or columns
    selected: bool = False  # the name asked for was among them
    imag: "Numbers | None" = None  # as many as `values`, unless all are 0
    lowest_power: int | None = None
    shape: tuple[int, ...] = ()  # of a matrix, whose `values` run row by row
    unreal: str | None = None  # why this will not do as one list of real numbers
    odd_part: list[fmpq] | None = None  # a second list of phases, beside the even one in `values`
    scale: fmpq | None = None  # by which a design's target was multiplied
    enclosed: "Enclosed | None" = None  # a checked step, which stands in place of `values`
    labels: tuple[Label, ...] = ()  # which may say what the numbers mean, and are not yet obeyed

    def reals(self) -> list[Real]:
        return list(self.values if isinstance(self.values, list) else map(to_rational, self.values))

    def rationals(self) -> list[fmpq]:
        """For a use that takes no irrational number."""
        found = self.reals()
        if irrational := [each for each in found if isinstance(each, Constant)]:
            raise InputError(f"{excerpt(irrational[0])} is not a rational number, as it must be here")
        return cast(list[fmpq], found)


def afford_numbers(count: int) -> None:
    """Refuse a list of so many exact numbers before any of them is made."""
    afford(count, _BITS_PER_NUMBER - 64, "the list of numbers")  # `afford` adds a word to each


def read_values(items: Iterable[Any], what: str = "entry") -> list[Real]:
    """Convert real items exactly, naming the place of a bad one."""
    return only_real(read_numbers(items, what)).reals()


def only_real(data: Data) -> Data:
    if data.unreal:
        raise InputError(data.unreal)
    return data


def read_numbers(items: Iterable[Any], what: str = "entry") -> Data:
    if isinstance(items, Sized):
        afford_numbers(len(items))
    return read_placed((f"{what} {k}", item) for k, item in enumerate(items))


def _parts(item: Any) -> tuple[Any, Any]:
    if isinstance(item, str):
        if parts := complex_parts(item):
            return parts
        is_plain = NUMBER.fullmatch(item) or not is_marked(item)
        return (to_rational(item), 0) if is_plain else constant_parts(item)
    if isinstance(item, Mapping):  # nlft-qsp's tagged number
        if item.keys() - {"@type"} != {"re", "im"}:
            return item, 0
        return item.get("re"), item.get("im")
    if getattr(item, "is_number", False) and hasattr(item, "as_real_imag"):  # sympy's
        return (item, 0) if item.is_real else tuple(item.as_real_imag())
    return (item.real, item.imag) if is_complex(item) or isinstance(item, ComplexNumber) else (item, 0)


def read_placed(items: Iterable[tuple[str, Any]]) -> Data:
    values: list[Real] = []
    imag: dict[int, Real] = {}
    bits, unreal = 0, None
    for place, item in items:
        within("degree", len(values), "the degree")
        try:
            real, other = _parts(item)
            if part := to_real(other):
                imag[len(values)], bits = part, bits + bits_of(part) + _BITS_PER_NUMBER
                unreal = unreal or _unreal(place, part)
            values.append(to_real(real))
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        bits += bits_of(values[-1])
        afford(1, bits + _BITS_PER_NUMBER * len(values), "the list of numbers")
    if not values:
        raise InputError("the input holds no numbers")
    zero = fmpq(0)
    return Data(values, imag=[imag.get(k, zero) for k in range(len(values))] if imag else None, unreal=unreal)


def bits_of(value: Real) -> int:
    return value.height_bits() if isinstance(value, fmpq) else 8 * _BITS_PER_NUMBER  # for a short tree


def read_rows(rows: Sequence[Sequence[tuple[str, Any]]], unreal: str) -> Data:
    """A matrix, which only complex polynomials and their angles can use. `unreal` is the message if not."""
    if len({len(row) for row in rows}) > 1:
        raise InputError(unreal)
    data = read_placed(cell for row in rows for cell in row)
    return data._replace(shape=(len(rows), len(rows[0])), unreal=unreal)


def transposed(data: Data) -> Data:
    rows, columns = data.shape

    def by_columns(part: Any) -> Any:
        result = part[:0]
        for k in range(columns):
            result += part[k::columns]
        return result

    return rearranged(data, by_columns)._replace(shape=(columns, rows))


def with_parts(real: Data, imag: Data) -> Data:
    """Complex numbers, from their real and their imaginary parts."""
    k = next((k for k, part in enumerate(imag.values) if part), None)
    if k is None:
        return real
    unreal = real.unreal or _unreal(f"entry {k}", to_real(imag.values[k]))
    if type(real.values) is not type(imag.values):  # MATLAB may store either part as integers
        return real._replace(values=real.reals(), imag=imag.reals(), unreal=unreal)
    return real._replace(imag=imag.values, unreal=unreal)


def noted(data: Data, *notes: str) -> Data:
    return data._replace(notes=data.notes + notes)


def labelled(data: Data, *labels: Label) -> Data:
    return data._replace(labels=data.labels + labels)


def of_one_parity(values: Numbers, parity: str) -> Numbers:
    """All the coefficients, from those of the even or of the odd terms."""
    zero: Any = [fmpq(0)] if isinstance(values, list) else array("d", [0])
    spread = zero * (2 * len(values))
    spread[1::2] = values
    return spread[1:] if parity == "even" else spread  # type: ignore[no-any-return]


def rearranged(data: Data, change: Callable[[Any], Any]) -> Data:
    """With the same change made to the real and to the imaginary parts."""
    return data._replace(values=change(data.values), imag=data.imag and change(data.imag))


def _unreal(place: str, part: Real) -> str:
    return Message(
        "{} has the nonzero imaginary part {}; complex polynomials belong to the class gqsp, "
        "and to {--basis:circle}",
        place,
        str(part) if isinstance(part, Constant) else approximately(part),
    )
