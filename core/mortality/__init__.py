"""Total mortality from the ages of caught fish.

Uses `samples`.
"""
