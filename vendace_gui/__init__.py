"""Everything a person touches: the window, the reports and the command line.

Uses `core`. This file imports no Qt, so that the command line starts without it.
"""

# Qt loads the system's libexpat. If that comes first and is older than Python's own, no workbook can be read.
import pyexpat  # noqa: F401
