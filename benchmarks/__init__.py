"""Measurements against published results and PyVRP. Run `python -m benchmarks --help`."""
