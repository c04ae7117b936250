"""Arithmetic that the searches share. No proof rests on it, and it knows nothing of files or results."""
