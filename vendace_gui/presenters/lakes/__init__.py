"""A lake as the home tab and the meeting sheet tell of it: no symbol, option name or statistical term.

Uses `presenters.season` and the view types.
"""
