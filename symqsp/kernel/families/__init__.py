"""Polynomials whose coefficients hold parameters. docs/arguments.md has the arguments."""
