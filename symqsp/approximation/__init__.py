"""Searches for a member near a polynomial or near a function."""
