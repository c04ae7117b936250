"""Spells a solver's call as text. Two calls with the same text ask the same question, on any machine.

A file stands for its contents. Only values whose whole meaning can be spelt are taken: a function, or a table
with labels, might change unseen.
"""

import dataclasses
import hashlib
import json
import os
import sys
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from flint import acb, acb_poly, arb, arb_poly, fmpq, fmpq_poly, fmpz, fmpz_poly

from ..formats.files import read_bytes
from ..formats.objects import NUMPY_SERIES
from ..formats.reading import names_a_file
from ..kernel.errors import InputError, excerpt
from ..kernel.limits import within
from ..messages import Message
from ..numeric.symbolic import is_sympy
from ..polynomial import ComplexNumber, ComplexPolynomial, Polynomial
from ..results import Angles, Result

_MAY_BE_FILES = ("polynomial", "phases", "target", "zeros")
_LONGEST = 400  # characters of an argument that are kept for a person to read; a longer one is digested
_OF_A_RELEASE = ("version", "proof")  # the keys of a document that a later release may rewrite


def digest(data: str | bytes) -> str:
    return hashlib.sha256(data.encode() if isinstance(data, str) else data).hexdigest()


def document_digest(document: Any) -> str:
    """It ignores layout, so git may change the ends of lines."""
    return digest(json.dumps(document, sort_keys=True))


def spelt_call(solver: str, arguments: Mapping[str, Any], defaults: Mapping[str, Any]) -> str:
    """The call with each argument that is not at its default, in the order of the alphabet.

    >>> spelt_call("step", {"eps": Fraction(1, 10), "degree": 9, "form": "sign"}, {"form": "sign"})
    'step(degree=9, eps=Fraction(1, 10))'
    """
    texts = []
    for name, value in sorted(arguments.items()):
        default = defaults.get(name)
        if type(value) is type(default) and value == default:
            continue
        text = _file(value) if name in _MAY_BE_FILES and _is_file(value) else _spelt(value, 0)
        texts.append(f"{name}={text if len(text) <= _LONGEST else f'sha256({digest(text)})'}")
    return f"{solver}({', '.join(texts)})"


def _is_file(value: Any) -> bool:
    if isinstance(value, str):
        return (value == "-" or os.path.exists(value)) and names_a_file(value)
    return isinstance(value, os.PathLike)


def _file(path: Any) -> str:
    if path == "-" or (os.path.exists(path) and not os.path.isfile(path)):
        raise InputError(Message("{--keep} must read its input twice, so {} must be a file", excerpt(path)))
    return f"file({digest(read_bytes(path))})"


def _spelt(value: Any, depth: int) -> str:
    if value is None or isinstance(value, bool):
        return repr(value)
    if isinstance(value, str):
        return ascii(str(value))
    if isinstance(value, int | fmpz):
        return str(fmpz(value))  # which has no limit on its digits
    if type(value) in (float, complex, Decimal, range):
        return repr(value)
    if is_sympy(value):
        return _from_sympy(value)
    within("nesting", depth, "the nesting of an argument")
    name, parts = _taken_apart(value)
    return f"{name}({', '.join(_spelt(part, depth + 1) for part in parts)})"


def _taken_apart(value: Any) -> tuple[str, Iterable[Any]]:
    """The name of the value's kind, and the simpler values that fix it."""
    name = type(value).__name__
    if isinstance(value, list | tuple):
        return name, value
    if isinstance(value, Mapping):
        return "dict", value.items()
    if isinstance(value, Fraction | fmpq):
        return "Fraction", (value.numerator, value.denominator)
    if isinstance(value, Result):
        claimed = {key: entry for key, entry in value.document.items() if key not in _OF_A_RELEASE}
        return "Result", [document_digest(claimed)]
    if isinstance(value, Polynomial):
        return name, (value.coefficients, value.basis, value.domain)
    if isinstance(value, ComplexPolynomial):
        return name, (value.coefficients, value.lowest_power)
    if isinstance(value, ComplexNumber | Angles):
        return name, (getattr(value, field.name) for field in dataclasses.fields(value))
    if isinstance(value, fmpz_poly | fmpq_poly | arb_poly | acb_poly):
        return name, value.coeffs()
    if isinstance(value, arb) and value.is_finite():
        return name, (*value.mid().man_exp(), *value.rad().man_exp())
    if isinstance(value, acb) or hasattr(value, "_mpc_"):
        return name, (value.real, value.imag)
    if type(value).__module__.startswith("mpmath") and hasattr(value, "_mpf_"):
        return name, map(int, value._mpf_)
    if "numpy" in sys.modules and (parts := _from_numpy(value)) is not None:
        return f"numpy.{name}", parts
    raise InputError(
        Message(
            "{--keep} cannot tell whether a {} is the same as in an earlier call; give text, a list, a numpy "
            "array, a sympy expression, or the result of symqsp.read_polynomial",
            name,
        )
    )


def _from_numpy(value: Any) -> Iterable[Any] | None:
    """A subclass of an array is not taken, since it may have a mask or a unit."""
    import numpy as np

    if type(value) is np.ndarray or isinstance(value, np.generic):
        if value.dtype.hasobject:
            return value.shape, value.tolist()
        return value.shape, str(value.dtype), digest(value.tobytes())
    if type(value) is np.poly1d:
        return [value.coeffs]
    if type(value) in (getattr(np.polynomial, kind) for kind in NUMPY_SERIES):
        return value.coef, value.domain, value.window
    return None


def _from_sympy(value: Any) -> str:
    """As `sympy.srepr`, which cannot print a number of over 4300 digits."""
    import sympy

    if isinstance(value, sympy.Rational):
        return f"Rational({fmpz(value.p)}, {fmpz(value.q)})"
    if isinstance(value, sympy.Expr) and value.args:
        return f"{type(value).__name__}({', '.join(map(_from_sympy, value.args))})"
    return str(sympy.srepr(value))
