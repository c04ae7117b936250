"""All that a proof rests on, and nothing else. Start reading at `documents.replay`.

`arithmetic` has exact and ball arithmetic, `targets` has expressions, and `claims` has what a document can
say. Nothing here imports from the rest of symqsp. docs/document.md is the specification.
"""
