"""Every figure of docs/speed.md, measured beside its baseline: ``python -m benchmarks``."""
