"""What a document can claim. Each claim stands beside its keys, its judgements and its sentence."""
