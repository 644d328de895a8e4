"""What the text of one cell or header means: a number, date, age, sex, unit or name.

Uses `model`. Knows nothing of files or of whole tables.
"""
