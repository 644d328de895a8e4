"""The Harvest tab: watch one lake, see one strategy's futures, compare them all, or play the class game.

Uses the tab pattern of `tabs`, `core.harvest` and `core.simulated`.
"""
