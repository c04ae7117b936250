"""Exact types and the arithmetic that both the searches and the checker stand on."""
