"""The selftest's tour of the real window, and what it measures.

Uses `shell`. The command itself is in `cli`.
"""
