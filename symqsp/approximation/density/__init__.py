"""Sarkar and Yoder's construction of a member near any function."""
