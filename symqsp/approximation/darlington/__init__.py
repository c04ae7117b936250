"""Darlington's near-minimax method, and his families of equal ripples."""
