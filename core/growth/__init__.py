"""Growth, the life table and first-year mortality (Marjomäki et al. 2024).

Uses `samples` and `mortality`.
"""
