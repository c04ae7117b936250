"""Whole circuits around a user's block encoding: one sequence of gates, and an adapter for each toolkit."""
