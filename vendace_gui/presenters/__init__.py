"""Functions from a result to a `View`, which the window, the PDF and the workbook all draw.

Uses `core` and no Qt. Each folder here presents the folder of `core` with its name.
"""
