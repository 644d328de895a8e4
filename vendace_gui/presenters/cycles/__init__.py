"""Views of the cycle test and the stock-recruit curves.

Uses `core.cycles` and the view types.
"""
