"""From cells and a plan to a typed table and its problems. Nothing is guessed here.

Uses `model`, `values` and `detect`.
"""
