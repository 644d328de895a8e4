"""The data that pass between the steps of an import: cells, settings, plans and problems.

Uses only the ground of `core`.
"""
