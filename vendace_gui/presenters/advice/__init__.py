"""The state of the lakes, the fit to one lake, and the advice for it.

Uses `core.advice` and the view types.
"""
