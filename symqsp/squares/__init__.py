"""Writes a nonnegative polynomial as squares, or as the squared modulus of its spectral factor."""
