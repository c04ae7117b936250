"""Cuts text at its commas, where an entry may be an expression with commas of its own."""

import re


def entries_of(text: str) -> list[str]:
    """The parts between the commas that no bracket holds."""
    entries, depth = [""], 0
    for piece in re.split(r"([(),\[\]])", text):
        depth += (piece in ("(", "[")) - (piece in (")", "]"))
        if piece == "," and depth == 0:
            entries.append("")
        else:
            entries[-1] += piece
    return [entry.strip().strip("'\"") for entry in entries]
