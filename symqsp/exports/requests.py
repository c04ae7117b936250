"""What an export is made from, what is asked of it, and what it gives."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ..kernel.records import Document, WrittenPoly

Written = tuple[bytes, tuple[str, ...]]  # a file, and notes on it


class ExportRequest(NamedTuple):
    """The format `to`, and the options of `symqsp.export` that shape what is written. Names are valid."""

    to: str
    basis: str | None
    domain: Any
    convention: str | None
    exact: bool
    select: str | None = None


class Source(NamedTuple):
    """A checked document, and its `text` as it is saved.

    `stand_in` finds an exact polynomial, with notes on it, for a document whose coefficients are enclosed.
    """

    document: Document
    text: str
    stand_in: Callable[[], tuple[WrittenPoly, tuple[str, ...]]]

    def polynomial(self) -> tuple[WrittenPoly, tuple[str, ...]]:
        if "polynomial.radius" in self.document:
            return self.stand_in()
        return self.document.read(WrittenPoly, "polynomial"), ()
