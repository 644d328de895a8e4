"""Everything a person touches: the window, the reports and the command line.

Uses `core`. This file imports nothing, so that the command line starts without Qt.
"""
