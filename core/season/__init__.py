"""Next season's decision: a rule that can be drawn on a flip chart, applied afresh each year.

`rule` is the rule itself, and `decision` the analysis. Uses `stock`.
"""
