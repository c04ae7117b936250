"""Constructions that are nonnegative by their form."""
