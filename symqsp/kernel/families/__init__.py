"""Polynomials whose coefficients hold parameters. docs/families.md has the arguments."""
