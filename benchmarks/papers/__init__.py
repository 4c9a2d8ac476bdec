"""The experiments of the papers. Run ``python -m benchmarks.papers``."""
