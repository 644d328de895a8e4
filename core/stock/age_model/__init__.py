"""The catch-at-age model: its `equations`, its `inputs`, `filtering` them with `kalman`, and the `fit`.

Uses the record and the estimate types of `core.stock`.
"""
