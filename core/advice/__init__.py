"""The lake as a whole: its state, the simulator fitted to it, and the rule that suits it.

Uses any of the sciences. None of them uses this.
"""
