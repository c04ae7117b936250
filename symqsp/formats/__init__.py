"""Reads users' files and objects."""
