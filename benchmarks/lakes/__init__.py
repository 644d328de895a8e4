"""Simulated test lakes that share no code with the estimators or with `core.harvest`.

`traits` draws a lake, `population` runs it, and `records` gives what an office would have on file.
Only `records` uses `core`, for the layout of the tables.
"""
