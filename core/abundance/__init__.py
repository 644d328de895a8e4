"""How many fish there are, from what was removed.

Uses `core.samples` and the ground of `core`.
"""
