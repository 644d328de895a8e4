"""What all the sciences start from: counts by age, age groups from lengths, indices and yearly series.

Uses only the ground of `core`.
"""
