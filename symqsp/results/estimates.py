"""The result of `approx --estimate`, which has no polynomial and proves nothing."""

import json
from dataclasses import dataclass

from ..formats.files import PathLike, write_atomically
from .display import Row, html_summary, summary


@dataclass(frozen=True)
class DegreeEstimate:
    """About the `degree` that an error needs. `job` says in words what was asked."""

    degree: int
    job: str
    notes: tuple[str, ...] = ()

    @property
    def estimates(self) -> dict[str, int]:
        return {"degree": self.degree}

    @property
    def refuted(self) -> bool:
        return False

    def to_json(self) -> str:
        return json.dumps({"estimates": self.estimates}) + "\n"

    def save(self, path: PathLike) -> None:
        """Write the JSON, atomically. It is no document, since it claims nothing."""
        write_atomically(path, self.to_json().encode())

    def _rows(self) -> list[Row]:
        return [
            ("estimate", f"it needs about degree {self.degree}"),
            *(("note", note) for note in self.notes),
        ]

    def __str__(self) -> str:
        return summary(self.job, self._rows())

    def _repr_html_(self) -> str:
        return html_summary(self.job, self._rows())
