"""Speed and memory beside the peers. Run `python -m tests.benchmarks`; docs/benchmarks.md has the figures."""
