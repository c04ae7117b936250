"""What a document can claim. Each claim stands beside its keys, its sentence and its replay."""
