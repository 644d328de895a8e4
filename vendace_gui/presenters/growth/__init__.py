"""Views of growth, the life table and first-year mortality."""
