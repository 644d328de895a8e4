"""The Lakes tab, where the window opens: all the lakes, the page of each, and the evidence behind it.

Uses the tab pattern of `tabs`, and `presenters.lakes`.
"""
