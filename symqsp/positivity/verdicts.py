"""The verdict on any polynomial and any class, whether or not their numbers are rational."""

from typing import Any

from ..kernel.arithmetic.circle import AnyPoly
from ..kernel.classes import PolynomialClass
from ..kernel.records import Claim, WrittenPoly
from .exact_verdicts import exact_verdict, strict_exact_verdict
from .membership import verdict
from .strict import strict_verdict


def any_verdict(
    p: WrittenPoly, class_: PolynomialClass, method: str = "auto", is_strict: bool = False
) -> Claim:
    decided: Any
    if isinstance(p, AnyPoly) and class_.is_rational:
        decided = verdict(p, class_, method)
        return strict_verdict(decided) if is_strict else decided
    decided = exact_verdict(p, class_, method)
    return strict_exact_verdict(decided, method) if is_strict else decided
