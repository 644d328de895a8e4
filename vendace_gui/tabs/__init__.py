"""The tabs, which mostly declare pages. `registry` lists them.

Uses `views` and all below it, and knows nothing of the window around it.
"""
