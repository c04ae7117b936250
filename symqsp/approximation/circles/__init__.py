"""Searches for a member of gqsp near a complex target, on arcs of the unit circle."""
