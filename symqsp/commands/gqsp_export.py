"""What `export` writes for a complex polynomial or its angles, and what rounding does to the claims."""

from collections.abc import Iterator
from typing import Any

from ..circuits.gqsp import angle_fit, converted_angles
from ..exports.formulas import write_complex_formula
from ..exports.lists import LISTS, readings, write_angles, write_complex_list
from ..exports.qasm import GQSP_FACTORS, as_written, write_gqsp_qasm
from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.gqsp import GQSP_CONVENTIONS
from ..kernel.arithmetic.numbers import abbreviate, round_up, upward
from ..kernel.arithmetic.poly import Poly, pack
from ..kernel.claims.gqsp import Angles, aim_of
from ..kernel.errors import InputError
from ..kernel.records import Document
from ..numeric.polynomials import in_doubles
from ..positivity.membership import verdict
from ..results import Membership
from .options import deliver, one_of

Written = tuple[bytes, tuple[str, ...]]


def export_circle(
    fields: Document, to: str, basis: str | None, domain: Any, convention: str | None, exact: bool
) -> Written:
    if to in ("coq", "proof"):
        raise InputError(
            f"the format {to} does not cover complex polynomials; `symqsp check` replays their proofs"
        )
    if to == "qsvt":
        raise InputError("qml.QSVT takes the phases of a real polynomial; for qml.GQSP, use --to gqsp")
    if domain is not None or str(basis).lower() not in ("none", "circle"):
        raise InputError("a complex polynomial has only the basis circle, and no domain")
    of_polynomial = to in ("sympy", "latex") or basis is not None
    has_angles = "angles" in fields and fields.read(str, "kind") != "response"
    if to in ("gqsp", "qasm") or convention is not None or (has_angles and not of_polynomial):
        if of_polynomial:
            raise InputError("ask either for the angles, or for the polynomial in a --basis, not for both")
        return _angles(fields, to, convention, exact)
    p = fields.read(CirclePoly, "polynomial")
    if to not in LISTS:
        return write_complex_formula(p, to), ()
    notes = (f"these are the coefficients from z^{p.lowest_power} up", *_rounding_notes(fields, p, to, exact))
    return write_complex_list(p, to, exact), notes


def _rounding_notes(fields: Document, p: CirclePoly, to: str, exact: bool) -> Iterator[str]:
    real, imag = (
        [in_doubles(part)]
        if to == "npy"
        else [Poly(pack(c)) for c in readings(part.coefficients(), to, exact)]
        for part in (p.real, p.imag)
    )
    rounded = [CirclePoly(a, b, p.lowest_power) for a, b in zip(real, imag, strict=True)]
    if all(q == p for q in rounded):
        return
    shift = round_up(max(q.less(p).l1_norm() for q in rounded), 2)
    yield f"rounding moves the values on the unit circle by up to {abbreviate(shift)}"
    if not fields.read(bool | None, "member"):
        return
    for q, reading in zip(rounded, ("the doubles", "the decimals, read exactly,"), strict=False):
        if q == p or deliver(Membership, "membership", [verdict(q)]):
            yield f"{reading} are still in gqsp"
        else:
            repair = ", or `symqsp repair --doubles` first" * (q is rounded[0])
            yield f"WARNING: {reading} are NOT in gqsp; use --exact{repair}"


def _angles(fields: Document, to: str, convention: str | None, exact: bool) -> Written:
    if "angles" not in fields:
        raise InputError("the document holds no angles; find them with `symqsp phases`")
    own, given = fields.read(str, "convention"), fields.read(Angles, "angles")
    convention = one_of(convention or ("gqsp" if to == "gqsp" else own), "convention", GQSP_CONVENTIONS)
    if convention != "gqsp" and to not in ("json", "qasm"):
        raise InputError(
            "an array of angles is for qml.GQSP, in the convention gqsp; give --convention gqsp, or --to json"
        )
    digits = max(17, *(angle.q.bit_length() * 3 // 10 for angle in (*given.theta, *given.phi, given.lambda_)))
    angles, p = converted_angles(given, own, convention, digits), fields.read(CirclePoly, "polynomial")
    rows = angles.theta, angles.phi, [angles.lambda_]
    if to == "qasm":
        written = list(map(as_written, rows, GQSP_FACTORS[convention]))
    else:
        written = [readings(row, to, exact) for row in rows]
    error = max(
        angle_fit(Angles(theta, phi, first), convention, p, digits + 4).error
        for theta, phi, (first,) in zip(*written, strict=True)
    )
    note = f"as written, these {convention} angles realise {aim_of(p)} to within {upward(error)}"
    data = (
        write_gqsp_qasm(angles, convention) if to == "qasm" else write_angles(angles, convention, to, exact)
    )
    return data, (note,)
