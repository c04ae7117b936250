"""Builds squares and phases. Nothing here needs to be rigorous: the checker bounds what comes out."""
