"""From the bytes of a file to sheets of cells.

Uses `model`, and `values` to tell which delimiter gives a header.
"""
