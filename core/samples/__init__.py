"""What all the sciences start from: counts by age, age-length keys, indices and yearly series.

Uses only the ground of `core`.
"""
