"""From the bytes of a file to sheets of cells. `formats` chooses the reader.

Calamine gives the values of xlsx and xls files; `xlsx` and `xls` find what it does not tell.
Uses `model`, and `values` to tell which delimiter gives a header.
"""
