"""What a report says, and results as workbooks and CSV files.

Uses `presenters` and no Qt.
"""
