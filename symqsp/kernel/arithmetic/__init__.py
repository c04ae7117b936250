"""Numbers, balls, polynomials and their local models."""
