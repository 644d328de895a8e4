"""Functions from a result to a `View`, which the window, the PDF and the workbook all draw."""
