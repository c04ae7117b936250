"""Step polynomials: Section 3 of Sarkar and Yoder."""
