"""Real numbers as they are written, such as 3 sqrt(3)/2, and polynomials that have them as coefficients.

Start at `constants`. A ball shows that a number is not 0, and a `Tower` of algebraic relations shows that
it is. docs/arguments.md has the argument.
"""
