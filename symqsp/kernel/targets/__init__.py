"""Expressions in x, and their enclosures."""
