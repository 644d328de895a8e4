"""Measurements of speed, memory and statistical accuracy. Run one with `python -m benchmarks.NAME`."""
