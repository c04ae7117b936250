"""A goal may be irrational. A search aims just below it, and the claims then hold it as it is written."""

from dataclasses import replace

from flint import fmpq

from ..kernel.claims.degrees import GOAL_DIGITS, DegreeClaim
from ..kernel.claims.steps import Goal
from ..kernel.exact.constants import Real
from ..kernel.records import Claim
from ..numeric.reals import beside


def goal_for_search(goal: Real, digits: int) -> fmpq:
    """So near below the goal that no bound of these digits falls between the two."""
    return beside(goal, -1, digits + GOAL_DIGITS)


def with_goal(claims: list[Claim], goal: Real) -> list[Claim]:
    """The claims of such a search, about the goal as it is written."""

    def restated(claim: Claim) -> Claim:
        if isinstance(claim, Goal):
            return Goal(claim.error, goal)
        return replace(claim, goal=goal) if isinstance(claim, DegreeClaim) else claim

    return list(map(restated, claims))
