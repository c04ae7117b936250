"""The public functions, one for each command: they validate options, run a search, and check its result."""
