"""Polynomials that the checks write out as expressions."""

from typing import Any

import symqsp


def real_polynomial(expression: Any) -> symqsp.Polynomial:
    p = symqsp.read_polynomial(expression)
    assert isinstance(p, symqsp.Polynomial)
    return p
