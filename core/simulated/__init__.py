"""Invented lakes whose truth is known, and the records that an officer would have of them.

Uses `harvest` and `season`. The example, the class game and some benchmarks are made from it.
"""
