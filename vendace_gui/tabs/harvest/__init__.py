"""The Harvest tab: watch one lake, see one strategy's futures, or compare them all.

Uses the tab pattern of `tabs`, and `core.harvest`.
"""
