"""Finds the proof of a sign, or a point where it fails."""
