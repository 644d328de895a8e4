"""The Data tab: importing, seeing what there is, and correcting it.

Uses the tab pattern of `tabs`, and `core.tables`.
"""
