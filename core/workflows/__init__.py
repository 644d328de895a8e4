"""Work on a project that spans several analyses, as the window's buttons and pages do.

Uses `project` and all below it.
"""
