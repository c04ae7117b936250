"""The result of `approx --estimate`, which has no polynomial and proves nothing."""

import json
from dataclasses import dataclass

from ..formats.files import PathLike, write_atomically
from .display import summary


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

    def __str__(self) -> str:
        rows = [
            ("estimate", f"it needs about degree {self.degree}"),
            *(("note", note) for note in self.notes),
        ]
        return summary(self.job, rows)
