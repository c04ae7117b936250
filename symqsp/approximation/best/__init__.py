"""The best member of a class, by exchange."""
