"""How the results on mortality and sex ratio are worded and drawn.

Uses `core.mortality`, `core.sex_ratio` and the view types.
"""
