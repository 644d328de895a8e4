"""Invented lakes whose truth is known, and the records that an officer would have of them.

Uses `harvest`. The example and some benchmarks are made from it.
"""
