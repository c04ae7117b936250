"""Finds the least and the greatest value of a polynomial, or of any target."""
