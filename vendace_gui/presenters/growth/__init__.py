"""Views of growth, the life table and first-year mortality.

Uses `core.growth` and the view types.
"""
