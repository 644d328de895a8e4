"""Two-year cycles (Marjomäki et al. 2021) and the curves that link spawners to recruits.

Uses `samples`.
"""
