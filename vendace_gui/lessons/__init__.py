"""Lessons in the side panel: their files, and playing them.

Uses `tabs`, which it steers through a `TabHost`.
"""
