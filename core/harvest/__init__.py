"""The harvest simulator of Marjomäki (2005), Boreal Environment Research 10: 255–273.

Worker processes import `engine`, `pool` and what they use, so those modules keep clear of pandas.
Uses only the ground of `core`.
"""
