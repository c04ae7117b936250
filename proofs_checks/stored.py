"""Documents kept from each format version. They must pass the checker in every later release."""

import json
from pathlib import Path
from typing import Any

import symqsp
from symqsp.kernel.documents import KINDS

from .statements import Scope, Strength, hold, statement

DOCUMENTS = sorted(Path(__file__).parent.glob("documents/*/*.json"))


@statement("The stored documents replay", Strength.INSTANCES, change={"member": False})
def documents(scope: Scope, change: dict[str, Any] | None = None) -> str:
    stored = {path: json.loads(path.read_text()) for path in DOCUMENTS}
    hold({document["kind"] for document in stored.values()} == set(KINDS), "there is one of each kind")
    for path, document in stored.items():
        hold(outcome := symqsp.check(document | (change or {})), f"{path.name}: {outcome}")
    return f"{len(stored)} documents"
