"""How the checker says no."""

from ..core.errors import SymqspError


class Refusal(SymqspError):
    """A claim does not follow from the document."""


def require(holds: bool, otherwise: str) -> None:
    """Refuse unless `holds`. Pass ball comparisons as they are: they are true only when certain."""
    if not holds:
        raise Refusal(otherwise)
