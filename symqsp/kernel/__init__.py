"""All that a proof rests on, and nothing else. Start reading at `documents.replay` and `judgements`.

A document makes `claims`, and each is a short list of `judgements`. Those rest on `proofs` and `circuits`,
and these on the expressions of `targets` and on exact and ball `arithmetic`. Nothing here imports from the
rest of symqsp. docs/document.md is the specification.
"""
