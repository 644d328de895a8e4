"""Differences in mortality between the sexes, read from sex ratios.

Uses `samples` and `mortality`.
"""
