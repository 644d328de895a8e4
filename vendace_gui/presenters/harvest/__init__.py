"""The views of the harvest simulator.

Uses `core.harvest` and the view types.
"""
