"""Lists, formulas, circuits and proofs for other tools. `documents.export_document` is the way in."""
