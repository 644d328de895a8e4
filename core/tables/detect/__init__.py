"""From cells to a plan: the layout, the role of each column, and the questions that are left.

All the guessing of an import is here. Uses `model` and `values`.
"""
