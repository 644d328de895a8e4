"""The window around the tabs: menus, opening and saving, autosave, help and the report dialog.

Uses `lessons` and all below it.
"""
