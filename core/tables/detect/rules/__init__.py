"""The named rules that give each column its role and the table its kind. `roles.py` has their order.

A rule tests one reading against the values and the rest of the table. It then gives a role, takes one away
or asks. Uses `model`, `values` and the helpers of `detect`.
"""
