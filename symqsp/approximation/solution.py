"""What a method hands back, and the claims that are then made about it."""

from typing import NamedTuple

from flint import fmpq

from ..core.document import Json, encode_polynomial, merge
from ..core.errors import Undecided
from ..core.numbers import parse_number
from ..core.polynomial import Polynomial
from ..positivity.membership import class_claims, verdict
from .errors import error_claims
from .problem import Problem


class Solution(NamedTuple):
    """A polynomial, about how large its error is, and whichever claims the method has already made."""

    polynomial: Polynomial
    expected: fmpq
    claims: Json = {}  # noqa: RUF012 (never altered)
    notes: tuple[str, ...] = ()

    @property
    def error(self) -> fmpq:
        """The bound, or for a plain function the estimate, once `with_error` has supplied it."""
        return parse_number(self.claims.get("error") or self.claims["estimates"]["error"])


def with_error(problem: Problem, solution: Solution, digits: int) -> Solution:
    if "error" in solution.claims or "error" in solution.claims.get("estimates", {}):
        return solution
    return solution._replace(
        claims=merge(error_claims(problem, solution.polynomial, digits, solution.expected), solution.claims)
    )


def all_claims(problem: Problem, solution: Solution, digits: int) -> Json:
    p, claims = solution.polynomial, with_error(problem, solution, digits).claims
    is_proved = "member" in claims.get("proof", {})
    membership = class_claims(problem.class_) | {"member": True} if is_proved else verdict(p, problem.class_)
    if not membership["member"]:
        raise Undecided(f"the polynomial found is not in {problem.class_}")
    return merge(membership, claims, {"polynomial": encode_polynomial(p)})
