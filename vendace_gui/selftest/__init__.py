"""The selftest's way through the real window, and what it measures.

Uses `shell`. The command itself is in `cli`.
"""
