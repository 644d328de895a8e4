"""A whole `View` on the screen, or a report on paper.

Uses `plots`, `widgets`, `export` and `presenters`.
"""
