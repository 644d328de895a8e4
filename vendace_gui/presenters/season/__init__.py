"""The stock through the years and next season's decision, in words for officers and water owners.

Uses `core.stock`, `core.season` and the view types.
"""
