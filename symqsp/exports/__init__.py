"""Lists, formulas and circuits for other tools."""
