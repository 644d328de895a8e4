"""Views of the imported data and of the preview of an import.

Uses `core.tables` and the view types.
"""
