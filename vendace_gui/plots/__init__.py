"""Drawing a `Chart`, on screen and on paper.

Uses `widgets` and the chart types of `presenters`.
"""
