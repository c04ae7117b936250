"""The one way in: any file, text or object becomes a polynomial, or a list of phases.

Every number in the input is used, or is named in a note, or the input is refused. A reader may leave
something out in only three ways, each of which writes the note: text through `unused`, a variable or a
column through `arrays`, and a key through `records.Watched`. Words are kept too: each reader hands over
the `labels` that stand beside the numbers, and `meanings` obeys or refuses what they say.
"""

import os
import re
from collections.abc import Iterable, Mapping
from itertools import takewhile
from typing import Any, NamedTuple, TypedDict

from flint import fmpq

from ..kernel.arithmetic.intervals import SYMMETRIC
from ..kernel.arithmetic.poly import DoublePoly
from ..kernel.conventions import ANGLE_CONVENTIONS
from ..kernel.documents import FORMAT
from ..kernel.errors import InputError, LimitExceeded, excerpt
from ..kernel.exact.circles import ComplexPoly
from ..kernel.exact.polynomials import RealPoly, in_basis, polynomial_with
from ..kernel.exact.regions import ExactRegion
from ..kernel.records import WrittenPoly
from ..kernel.targets.expressions import parse
from ..messages import Call, Message
from ..numeric.hints import parse_typed
from ..numeric.polynomials import BASES, basis_span, laurent_of_series
from ..numeric.rationals import nearest_double
from ..numeric.reals import as_double, from_exact_domain, trimmed
from ..numeric.regions import to_domain
from ..numeric.symbolic import is_sympy, sympy_node
from .arrays import listing
from .assignments import from_assignments
from .binary import from_binary
from .circles import circle_polynomial, from_steps, holds_gqsp_angles, in_three_rows
from .constant_cells import in_our_spelling, is_one_number, with_sealed_constants
from .data import Data, Numbers, labelled, noted, of_one_parity, only_real, rearranged
from .files import decode, decode_document, read_bytes
from .formulas import comment_notes, from_cosine, is_expression, parses, read_expression, refuse_lost_terms
from .labels import Label, named, prose, value_text
from .laurent import from_circle, laurent_of
from .lists import joined_complex, looks_like_list, read_list
from .meanings import as_labelled, in_radians, with_convention
from .objects import as_numpy, from_object
from .octave import from_octave, is_octave
from .pasted import without_console_marks
from .records import Watched, parse_record, phases_from_record, polynomial_from_record
from .sizes import afford_text
from .spellings import VARIABLE, Line, content_lines, is_number
from .tables import is_heading, read_table
from .unused import refuse_labelled_entry, title_notes, unused_notes

IN_COSINE = "the polynomial in x was read on the unit circle, with x = (z + 1/z)/2"

_RECORD = re.compile(r'\s*\{\s*"[^"]*"\s*:')
_SAVED_DOCUMENT = re.compile(rb'{\s*"format": "%b"' % FORMAT.encode())  # how the file that -o writes begins
_IMAGINARY = re.compile(r"[0-9.][ij]\b")
_FILE_NAME = re.compile(r"[\w./\\~ :-]*[\w-]\.(?:[A-Za-z]{1,4}[a-z]|h5|hdf5)|[./~\\].*[A-Za-z]{2}.*")


class ReadOptions(TypedDict, total=False):
    """The keywords of `read_polynomial`, which every command that takes a polynomial passes on."""

    basis: str | None
    domain: Any
    order: str | None
    parity: str | None
    doubles: bool
    select: Any
    lowest_power: int | None


class _Request(NamedTuple):
    """How to read one source."""

    doubles: bool
    select: str | None
    basis: str | None = None
    for_angles: bool = False
    real: bool = True  # only one list of real numbers will do


def read_coefficients(source: Any, options: ReadOptions, on_circle: bool | None) -> Data:
    """The numbers of a polynomial on the circle or a real one. If `on_circle` is None, the input decides."""
    if options.get("basis") not in (None, *BASES, "circle"):
        raise InputError(f"unknown basis {excerpt(options['basis'])}; choose monomial, chebyshev or circle")
    if _names_the_circle(options):
        if on_circle is False:
            raise InputError(
                Message("{--basis:circle} and {--lowest-power} belong to the class gqsp and its conventions")
            )
        on_circle = True
    basis = "circle" if on_circle else options.get("basis")
    is_real = on_circle is False or basis in BASES
    data = _read(source, _Request(options.get("doubles", False), options.get("select"), basis, real=is_real))
    return as_labelled(data, options, bool(on_circle)) if data.literal and data.document is None else data


def _names_the_circle(options: ReadOptions) -> bool:
    return options.get("basis") == "circle" or options.get("lowest_power") is not None


def as_polynomial(data: Data, options: ReadOptions, on_circle: bool | None) -> tuple[WrittenPoly, Data]:
    """The polynomial that those numbers and the options describe, and the data with all its notes."""
    if on_circle or _names_the_circle(options) or data.basis == "circle":
        if "chebyshev" in (data.basis, options.get("basis")):
            return _series_on_circle(data, options), noted(data, IN_COSINE)
        p, notes = circle_polynomial(data, options)
        return p, data._replace(notes=notes)
    return _real_polynomial(data, options), data


def _series_on_circle(data: Data, options: ReadOptions) -> ComplexPoly:
    """A Chebyshev series in x = (z + 1/z)/2, whose coefficients may be complex."""
    if options.get("lowest_power") is not None or (options.get("basis") == "circle" and data.literal):
        raise InputError(
            Message("{--basis:circle} and {--lowest-power} describe powers of z, not a Chebyshev series")
        )
    if len(data.shape) == 2 and min(data.shape) > 1:
        raise InputError(f"the array has shape {data.shape}; give one list")
    as_series: ReadOptions = {**options, "basis": "chebyshev"}
    parts = (data._replace(values=values) for values in (data.values, data.imag or [fmpq(0)]))
    real, imag = (in_basis(_real_polynomial(part, as_series), SYMMETRIC) for part in parts)
    return laurent_of_series(real, imag, max(real.degree, imag.degree))


def _real_polynomial(data: Data, options: ReadOptions) -> RealPoly:
    values = _arranged(data, options.get("order"), options.get("parity"))
    basis, domain = options.get("basis") or data.basis, options.get("domain")
    if basis is None and len(values) > 1:
        raise InputError(
            Message("a bare list of coefficients needs {--basis:monomial} or {--basis:chebyshev}")
        )
    if data.basis not in (None, basis):
        raise InputError(
            Message("the input is in the {} basis, but {--basis} says {}", data.basis, excerpt(basis))
        )
    region = data.domain if domain is None else to_domain(domain)
    if data.domain not in (None, region):
        raise InputError(Message("the input has the domain {}, but {--domain} says otherwise", data.domain))
    if isinstance(region, ExactRegion) and basis == "chebyshev":
        return from_exact_domain(Data(values).reals(), region)
    span = basis_span(basis or "monomial", region)
    return trimmed(polynomial_with(values, span)) if isinstance(values, list) else DoublePoly(values, span)


def read_angles(
    source: Any,
    doubles: bool,
    select: str | None = None,
    may_pass: bool = False,
    on_circle: bool | None = False,
    by_steps: bool = False,
) -> Data:
    """Phases in radians, exactly. With `may_pass`, `select` may be meant for another input.

    Unless `on_circle` is False, they may be the three rows of generalised QSP. With `by_steps`, a bare
    matrix of those is known to have one row for each step.
    """
    if hasattr(source, "lambda_"):  # the angles of a result
        source = vars(source)
    data = _read(
        source,
        _Request(doubles, select, "circle" if on_circle else None, True, on_circle is False),
        may_pass,
    )
    data = with_convention(data)
    if own := ANGLE_CONVENTIONS.get(data.convention or ""):
        by_steps = by_steps or own.shape == "steps"
    data = from_steps(data) if by_steps else in_three_rows(data, bool(on_circle))
    if data.basis is not None and len(data.values) > 1:
        raise InputError("expected a list of phases, but this is a polynomial")
    data = in_radians(data)
    return data._replace(radius=None) if doubles else data


def require_one_list(data: Data) -> None:
    if data.odd_part is not None:
        raise InputError(
            Message("the document holds two lists of phases; name one with {--select}: even or odd")
        )


def read_exact_phases(source: Any) -> Data:
    data = read_angles(source, doubles=False)
    require_one_list(data)
    if data.radius:
        raise InputError(
            Message("these phases are known only to within a radius, which {} allows for", Call("response"))
        )
    return data


def _arranged(data: Data, order: str | None, parity: str | None) -> Numbers:
    if order not in (None, "ascending", "descending") or parity not in (None, "even", "odd"):
        raise InputError(Message("{--order} is ascending or descending, and {--parity} is even or odd"))
    if data.ordered and (order == "descending" or (parity and data.basis)):
        raise InputError(
            Message("{--order} and {--parity} describe a bare list; this input gives each term's degree")
        )
    values = data.values[::-1] if order == "descending" else data.values
    return values if parity is None else of_one_parity(values, parity)


def _read(source: Any, request: _Request, may_pass: bool = False) -> Data:
    source = getattr(source, "document", source)  # a result stands for its document
    if isinstance(source, os.PathLike) or (isinstance(source, str) and names_a_file(source)):
        contents = read_bytes(source)
        try:
            data = _from_file(contents, request)
            _refuse_unreal(data, request)
        except InputError as error:
            raise InputError(
                Message("{}: {}", "standard input" if source == "-" else source, error)
            ) from None
    elif isinstance(source, str):
        data = _from_text(source, request, False)
    elif isinstance(source, Mapping):
        data = _from_record(source, request)
    elif request.basis == "circle" and is_sympy(source) and not isinstance(source, Iterable):
        is_in_x = any(str(symbol) == "x" for symbol in source.free_symbols)
        node = sympy_node(source)
        data = from_cosine(node) if is_in_x else from_circle(laurent_of(node))
    else:
        data = labelled(_from_object(source, request), *_attributes(source))
    _refuse_unreal(data, request)
    if request.select is not None and not (data.selected or may_pass):
        there = f"only {listing(data.names)}" if data.names else "no named arrays or columns"
        raise InputError(Message("{--select} names {}, but the input has {}", excerpt(request.select), there))
    if request.doubles and data.literal and isinstance(data.values, list):
        data = rearranged(data, lambda part: list(map(as_double, part)))
        return data._replace(odd_part=data.odd_part and list(map(nearest_double, data.odd_part)))
    return data


def _from_file(contents: bytes, request: _Request) -> Data:
    def read_text(text: str, select: str | None) -> Data:
        return _from_text(text, request._replace(select=select), True)

    data = from_binary(contents, request.select, request.for_angles, read_text)
    if data:
        return data
    text = decode_document(contents) if _SAVED_DOCUMENT.match(contents) else decode(contents)
    return read_text(text, request.select)


def _attributes(source: Any) -> list[Label]:
    """The name and the attributes that pandas, xarray and h5py keep with an array."""
    name, attributes = getattr(source, "name", None), getattr(source, "attrs", None)
    if not isinstance(attributes, Mapping):
        return []
    labels = [Label(str(key), value_text(value)) for key, value in attributes.items()]
    return [*labels, named(name)] if isinstance(name, str) else labels


def _from_object(source: Any, request: _Request) -> Data:
    if hasattr(source, "iloc"):  # pandas's, whose labels numpy would drop
        if list(source.index) != list(range(len(source))):
            data = _from_object(source.reset_index(drop=True), request)
            return noted(data, "the rows were read in their order, and their index was passed over")
        columns = list(getattr(source, "columns", ()))
        if len(set(columns)) == len(columns) > 0 and all(isinstance(name, str) for name in columns):
            return _from_record({name: source[name] for name in columns}, request)
    return from_object(as_numpy(source))


def _refuse_unreal(data: Data, request: _Request) -> None:
    """Complex numbers and matrices pass only if they were asked for, or if the input says what they are."""
    is_named = holds_gqsp_angles(in_three_rows(data, False)) if request.for_angles else data.basis == "circle"
    if request.real or not (is_named or request.basis == "circle"):
        only_real(data)


def names_a_file(text: str) -> bool:
    if text == "-" or not os.path.exists(text):
        return text == "-" or (
            len(text) < 1000 and bool(_FILE_NAME.fullmatch(text)) and not text.endswith(".pi")
        )
    try:
        parse(text)
    except (InputError, LimitExceeded):
        return True
    if os.path.isdir(text):
        return False
    raise InputError(f"{excerpt(text)} is both a file and an expression; write ./{text} or ({text})")


def _from_record(record: Mapping[str, Any], request: _Request) -> Data:
    select = request.select
    is_document = record.get("format") == "symqsp"  # whose other numbers are claims and proofs
    watched = record if is_document else Watched(record)
    data = (
        phases_from_record(watched, select) if request.for_angles else polynomial_from_record(watched, select)
    )
    if isinstance(watched, Watched):
        return noted(labelled(data, *watched.labels()), *watched.notes())
    domain = data.domain or (SYMMETRIC if data.basis == "chebyshev" else None)
    return data._replace(ordered=True, domain=domain, document=record)


def _from_text(text: str, request: _Request, in_file: bool) -> Data:
    if _RECORD.match(text):
        return _from_record(parse_record(text.replace("\N{MINUS SIGN}", "-")), request)
    afford_text(text)
    if is_octave(text):
        return from_octave(text, request.select, request.for_angles)
    lines, comments = content_lines(text)
    if lines and _RECORD.match(content := "\n".join(line.text for line in lines)):  # after comments
        data = _from_record(parse_record(content), request)
    else:
        lines, notes = without_console_marks(lines)
        data = noted(_from_lines(lines, comments, request, in_file), *notes)
    quoted = "".join(data.notes)  # a comment beside an expression has a note already
    unquoted = [(line.number, line.text) for line in comments if excerpt(line.text) not in quoted]
    data = labelled(data, *prose(line.text for line in comments))
    return noted(data, *unused_notes(unquoted, "a comment"))


def _from_lines(lines: list[Line], comments: list[Line], request: _Request, in_file: bool) -> Data:
    if not lines:
        raise InputError("the input is empty")
    on_circle = request.basis == "circle"
    written = lines
    lines = _with_constants(lines, on_circle)
    if assigned := from_assignments(lines, request.select, request.for_angles):
        return assigned
    content = "\n".join(line.text for line in lines)
    has_variable = VARIABLE.search(content) or (on_circle and "z" in content)
    may_be_complex = _IMAGINARY.search(content) and not has_variable
    if may_be_complex and not any(looks_like_list(line.text) for line in lines):
        # A column as MATLAB prints it is no sum.
        lines = [line._replace(text=joined_complex(line.text, may_pad=False)) for line in lines]
    if is_expression(lines, on_circle):
        return read_expression(lines, request.doubles, request.basis, in_file)
    # One number is an expression as well as a list.
    notes = tuple(comment_notes(lines, in_file)) if is_number(content.strip()) else ()
    headings = _headings(lines)
    if not (lines := lines[len(headings) :]):
        if len(headings) == 1 and VARIABLE.search(content) and re.search(r"\w[(\[]", content):
            parse_typed(content)  # which names the function that it does not know
        refuse_labelled_entry(written[-1], "")
        raise InputError(
            f"line {headings[0].number}: found only text, {excerpt(headings[0].text)}, and no numbers"
        )
    headings = written[: len(headings)]  # where pi is still a word
    notes += title_notes(headings)
    if looks_like_list(lines[0].text):
        data = labelled(read_list(lines), *prose(line.text for line in headings))
    else:
        if headings:
            refuse_labelled_entry(headings[-1], lines[0].text)
        above = [comment.text for comment in comments if comment.number < lines[0].number]
        data = read_table(headings, lines, request.select, request.for_angles, on_circle, "".join(above[-1:]))
    refuse_lost_terms(headings, len(data.values))
    return noted(data, *notes)


def _with_constants(lines: list[Line], on_circle: bool) -> list[Line]:
    """An expression in our spelling, or else a list or a table with its constants sealed."""
    respelt = [line._replace(text=in_our_spelling(line.text)) for line in lines]
    text = "\n".join(line.text for line in respelt)
    is_column = len(lines) > 1 and all(is_one_number(line.text) for line in respelt)
    return respelt if parses(text, on_circle) and not is_column else with_sealed_constants(lines)


def _headings(lines: list[Line]) -> list[Line]:
    """The titles and headers before the data, with any empty rows between them."""

    def is_text(line: Line) -> bool:
        return is_heading(line.text) and not looks_like_list(line.text)

    headings = list(takewhile(lambda line: is_text(line) or not line.text.strip(',; \t"'), lines))
    while headings and not is_text(headings[-1]):
        headings.pop()
    return headings
