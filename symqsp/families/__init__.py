"""Searches for the values of parameters that give members of a class."""
