"""Circuits, the ways to read their angles, and the distance of an entry from what is wanted of it."""
